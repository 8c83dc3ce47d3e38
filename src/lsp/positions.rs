//! Between byte offsets and the protocol's lines and characters.

use gen_lsp_types::Position;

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

    fn units(self, c: char) -> usize {
        match self {
            Self::Utf8 => c.len_utf8(),
            Self::Utf16 => c.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

/// The protocol ends lines at LF, CRLF and CR alike.
pub(super) struct LineIndex {
    starts: Vec<usize>,
    encoding: Encoding,
    /// The last offset looked up and its character, so that a walk along one long line is linear.
    last: std::cell::Cell<(usize, usize)>,
}

impl LineIndex {
    pub fn new(text: &str, encoding: Encoding) -> Self {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\r', b'\n', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n"));
        Self {
            starts: [0].into_iter().chain(ends.map(|at| at + 1)).collect(),
            encoding,
            last: Default::default(),
        }
    }

    pub fn position(&self, text: &str, offset: usize) -> Position {
        let mut offset = text.floor_char_boundary(offset);
        // No position lies between a CR and its LF.
        offset -= usize::from(text[..offset].ends_with('\r') && text[offset..].starts_with('\n'));
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let start = self.starts[line];
        let units = |stretch: &str| stretch.chars().map(|c| self.encoding.units(c)).sum::<usize>();
        let character = match self.last.get() {
            (last, before) if (start..=offset).contains(&last) => before + units(&text[last..offset]),
            (last, before) if last > offset && self.starts.get(line + 1).is_none_or(|&next| last < next) => {
                before - units(&text[offset..last])
            }
            _ => units(&text[start..offset]),
        };
        self.last.set((offset, character));
        Position { line: line as u32, character: character as u32 }
    }

    /// A position beyond its line, or beyond the text, stands for the end of that.
    pub fn offset(&self, text: &str, position: Position) -> usize {
        let Some(&start) = self.starts.get(position.line as usize) else { return text.len() };
        let mut units = 0;
        let mut chars = text[start..].char_indices();
        let stop = chars.find(|&(_, c)| {
            units += self.encoding.units(c);
            matches!(c, '\r' | '\n') || units > position.character as usize
        });
        stop.map_or(text.len(), |(at, _)| start + at)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_in_the_negotiated_units() {
        let text = "a\r\n🎉é!\rb\n";
        let bang = text.find('!').unwrap();
        for (encoding, character) in [(Encoding::Utf8, 6), (Encoding::Utf16, 3), (Encoding::Utf32, 2)] {
            let index = LineIndex::new(text, encoding);
            assert_eq!(index.position(text, bang + 1), Position { line: 1, character: character + 1 });
            assert_eq!(index.position(text, bang), Position { line: 1, character });
            assert_eq!(index.offset(text, Position { line: 1, character }), bang);
            assert_eq!(index.offset(text, Position { line: 0, character: 99 }), 1);
            assert_eq!(index.position(text, text.len()), Position { line: 3, character: 0 });
        }
    }
}
