//! TEXT (RFC 5545 3.3.11): escapes, and the separators that they protect.

use std::borrow::Cow;

use crate::base::scan::first_of;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::Finding;

/// An unknown escape keeps its backslash, so that nothing is lost.
pub(crate) fn unescape(text: &str) -> Cow<'_, str> {
    let backslash = |text: &str| Some(first_of(text.as_bytes(), b"\\")).filter(|&at| at < text.len());
    let Some(first) = backslash(text) else { return Cow::Borrowed(text) };
    let (mut plain, mut rest, mut next) = (String::with_capacity(text.len()), text, Some(first));
    while let Some(at) = next {
        let (character, length) = match rest.as_bytes().get(at + 1) {
            Some(b'n' | b'N') => ('\n', 2),
            Some(&escaped @ (b'\\' | b';' | b',')) => (char::from(escaped), 2),
            _ => ('\\', 1),
        };
        plain.push_str(&rest[..at]);
        plain.push(character);
        rest = &rest[at + length..];
        next = backslash(rest);
    }
    Cow::Owned(plain + rest)
}

/// CRLF is one line break. A lone CR stays, to be reported as a control character.
pub(crate) fn escape(text: &str) -> Cow<'_, str> {
    if !text.contains(['\\', ';', ',', '\n']) {
        return Cow::Borrowed(text);
    }
    let mut escaped = String::with_capacity(text.len() + 8);
    for (at, c) in text.char_indices() {
        match c {
            '\r' if text[at + 1..].starts_with('\n') => {}
            '\n' => escaped.push_str("\\n"),
            '\\' | ';' | ',' => escaped.extend(['\\', c]),
            _ => escaped.push(c),
        }
    }
    Cow::Owned(escaped)
}

/// Splits at each `separator` that no backslash protects. Every item is a slice of `text`.
pub(crate) fn split(text: &str, separator: u8) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest?;
        let mut from = 0;
        while let Some(tail) = text.as_bytes().get(from..)
            && let at = from + first_of(tail, &[separator, b'\\'])
            && at < text.len()
        {
            if text.as_bytes()[at] == separator {
                rest = Some(&text[at + 1..]);
                return Some(&text[..at]);
            }
            from = at + 2;
        }
        rest.take()
    })
}

/// The items of a list, or else the whole value.
#[inline]
pub(crate) fn items(value: &str, is_list: bool) -> impl Iterator<Item = &str> {
    is_list.then(|| split(value, b',')).into_iter().flatten().chain((!is_list).then_some(value))
}

/// CONTROL of RFC 5545 3.1, which leaves out the tab.
#[inline]
pub(crate) fn is_control(character: char) -> bool {
    character.is_ascii_control() && character != '\t'
}

pub(crate) fn control_character(byte: u8, span: Span) -> Finding {
    let finding = Finding::new(
        Rule::CONTROL_CHARACTER,
        span,
        format!("the control character U+{byte:04X} is not allowed"),
    );
    if matches!(byte, b'\r' | b'\n' | 0x0B) {
        finding.help("remove it; in text, iCalendar writes a line break as \\n")
    } else {
        finding
    }
}

/// What moves to another line or page becomes a space, lest two words run together.
pub(crate) fn without_controls(text: &str) -> String {
    text.trim_end_matches(is_control).replace(['\r', '\x0B', '\x0C'], " ").replace(is_control, "")
}

/// A place where escaped text breaks the grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TextFault {
    /// A bare `,` or `;` at this offset.
    Delimiter(usize),
    /// A backslash at this offset that starts no escape.
    Backslash(usize),
}

#[inline]
pub(crate) fn faults(text: &str) -> impl Iterator<Item = TextFault> {
    let bytes = text.as_bytes();
    let mut from = 0;
    std::iter::from_fn(move || {
        loop {
            let at = from + first_of(&bytes[from..], b"\\,;");
            from = bytes.len().min(at + 1);
            match (bytes.get(at)?, bytes.get(at + 1)) {
                (b'\\', Some(b'\\' | b',' | b';' | b'n' | b'N')) => from += 1,
                (b'\\', _) => return Some(TextFault::Backslash(at)),
                _ => return Some(TextFault::Delimiter(at)),
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_look_at_escapes_agrees_with_the_slow_one() {
        const MARKS: [char; 4] = ['\\', ',', 'n', 'a'];
        for (before, after) in (0..34).flat_map(|before| [0, 1, 16].map(|after| (before, after))) {
            for digits in 0..MARKS.len().pow(5) {
                let marks = String::from_iter((0..5).map(|place| MARKS[digits >> (2 * place) & 3]));
                let text = ["a".repeat(before), marks, "a".repeat(after)].concat();
                let signs = crate::base::scan::Signs::of(text.as_bytes());
                assert_eq!(signs.has_sound_escapes, faults(&text).next().is_none(), "{text}");
            }
        }
    }

    #[test]
    fn escapes_round_trip_and_protect_separators() {
        let plain = "a,b;c\\d\ne";
        assert_eq!(unescape(&escape(plain)), plain);
        assert_eq!(split(r"a\,b,c\\,,d\", b',').collect::<Vec<_>>(), [r"a\,b", r"c\\", "", r"d\"]);
        let found: Vec<_> = faults(r"a\\,\:\n\").collect();
        assert_eq!(found, [TextFault::Delimiter(3), TextFault::Backslash(4), TextFault::Backslash(8)]);
    }
}
