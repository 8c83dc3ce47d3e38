//! A document's text, addressed by byte offsets or by the protocol's lines and characters.

use gen_lsp_types::{Position, Range};
use ropey::Rope;

/// What a position's `character` counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
            Self::Utf32 => "utf-32",
        }
    }

    /// The client's first choice among those that it names.
    pub fn negotiate<'n>(offered: impl Iterator<Item = &'n str>) -> Self {
        let mut known = offered.filter_map(|name| {
            [Self::Utf8, Self::Utf16, Self::Utf32].into_iter().find(|one| one.name() == name)
        });
        known.next().unwrap_or_default()
    }

    /// The length of the text's first characters.
    fn units(self, text: &Rope, characters: usize) -> usize {
        match self {
            Self::Utf8 => text.char_to_byte(characters),
            Self::Utf16 => text.char_to_utf16_cu(characters),
            Self::Utf32 => characters,
        }
    }

    /// How many whole characters the text's first units hold.
    fn characters(self, text: &Rope, units: usize) -> usize {
        match self {
            Self::Utf8 => text.byte_to_char(units),
            Self::Utf16 => text.utf16_cu_to_char(units),
            Self::Utf32 => units,
        }
    }
}

/// A text in which changes and look-ups take logarithmic time. Lines end at LF, CRLF and CR alike.
pub(super) struct Buffer {
    rope: Rope,
    encoding: Encoding,
}

impl Buffer {
    pub fn new(text: &str, encoding: Encoding) -> Self {
        Self { rope: Rope::from_str(text), encoding }
    }

    pub fn text(&self) -> String {
        String::from(&self.rope)
    }

    /// Replaces a range, or else everything.
    pub fn replace(&mut self, range: Option<Range>, new: &str) {
        let ends = |range: Range| (self.character(range.start), self.character(range.end));
        let (start, end) = range.map_or((0, self.rope.len_chars()), ends);
        self.rope.remove(start.min(end)..start.max(end));
        self.rope.insert(start.min(end), new);
    }

    pub fn position(&self, offset: usize) -> Position {
        let at = self.rope.byte_to_char(offset.min(self.rope.len_bytes()));
        let line = self.rope.char_to_line(at);
        let content = self.content_of(line);
        let units = |characters| self.encoding.units(&self.rope, characters);
        // No position lies between a CR and its LF.
        Position { line: line as u32, character: (units(at.min(content.end)) - units(content.start)) as u32 }
    }

    pub fn offset(&self, position: Position) -> usize {
        self.rope.char_to_byte(self.character(position))
    }

    /// A position beyond its line, or beyond the text, stands for the end of that.
    fn character(&self, position: Position) -> usize {
        if position.line as usize >= self.rope.len_lines() {
            return self.rope.len_chars();
        }
        let content = self.content_of(position.line as usize);
        let units = |characters| self.encoding.units(&self.rope, characters);
        let wanted = units(content.start).saturating_add(position.character as usize);
        self.encoding.characters(&self.rope, wanted.min(units(content.end)))
    }

    /// The characters of a line, without its ending.
    fn content_of(&self, line: usize) -> std::ops::Range<usize> {
        let (start, next) = (self.rope.line_to_char(line), self.rope.line_to_char(line + 1));
        let backwards = self.rope.chars_at(next).reversed().take(next - start);
        start..next - backwards.take_while(|character| matches!(character, '\r' | '\n')).count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_in_the_negotiated_units() {
        let text = "a\r\n🎉é!\rb\x0C\u{2028}\n";
        let bang = text.find('!').unwrap();
        for (encoding, character) in [(Encoding::Utf8, 6), (Encoding::Utf16, 3), (Encoding::Utf32, 2)] {
            let buffer = Buffer::new(text, encoding);
            assert_eq!(buffer.position(bang + 1), Position { line: 1, character: character + 1 });
            assert_eq!(buffer.position(bang), Position { line: 1, character });
            assert_eq!(buffer.position(2), Position { line: 0, character: 1 });
            assert_eq!(buffer.position(4), Position { line: 1, character: 0 });
            assert_eq!(buffer.position(text.len() + 1), Position { line: 3, character: 0 });
            assert_eq!(buffer.offset(Position { line: 1, character }), bang);
            assert_eq!(buffer.offset(Position { line: 0, character: u32::MAX }), 1);
            assert_eq!(buffer.offset(Position { line: 9, character: 0 }), text.len());
        }
        assert_eq!(Buffer::new(text, Encoding::Utf16).offset(Position { line: 1, character: 1 }), 3);
    }

    #[test]
    fn changes_apply_one_after_another_in_any_order() {
        let mut buffer = Buffer::new("ab\ncd\nef", Encoding::Utf16);
        for (line, from, to, text) in [(2, 0, 1, "E"), (0, 1, 2, "B\n"), (2, 1, 0, "C"), (0, 0, 1, "A")] {
            let at = |character| Position { line, character };
            buffer.replace(Some(Range { start: at(from), end: at(to) }), text);
        }
        assert_eq!(buffer.text(), "AB\n\nCd\nEf");
        buffer.replace(None, "new");
        assert_eq!(buffer.text(), "new");
    }
}
