//! What a backslash means that starts no escape of iCalendar: an escape of JSON, C or a shell, or itself.

use std::ops::Range;

use super::text::{self, is_control};
use crate::base::scan::first_of;

/// The length and the meaning of another language's escape, given the text from its backslash on.
pub(crate) fn decode(escape: &str) -> Option<(usize, String)> {
    let rest = escape.strip_prefix('\\')?;
    let one = |length: usize, character: char| Some((length, character.to_string()));
    match rest.bytes().next()? {
        b'r' if rest[1..].starts_with("\\n") => one(4, '\n'),
        b'r' => one(2, '\n'),
        b't' => one(2, '\t'),
        // Before a small letter or a digit, these start a name.
        b'0' | b'b' | b'f' | b'v' if rest[1..].starts_with(|c: char| c.is_lowercase() || c.is_numeric()) => {
            None
        }
        b'0' => one(2, '\0'),
        b'b' => one(2, '\x08'),
        b'f' => one(2, '\x0C'),
        b'v' => one(2, '\x0B'),
        b'x' if !rest[1..].starts_with('{') => bytes(escape, ("\\x", 2, 16)),
        b'u' | b'U' | b'x' => code_point(escape).and_then(|(length, character)| one(length, character)),
        b'2' | b'3' => bytes(escape, ("\\", 3, 8)),
        b'\\' => None,
        mark if mark.is_ascii_punctuation() || mark == b' ' => one(2, char::from(mark)),
        _ => None,
    }
}

/// What starts a number, how many digits it has, and their base.
type Notation = (&'static str, usize, u32);

fn number(text: &str, (prefix, length, radix): Notation) -> Option<u32> {
    let digits = text.strip_prefix(prefix)?.get(..length)?;
    digits.chars().try_fold(0, |sum, digit| Some(sum * radix + digit.to_digit(radix)?))
}

/// `\u00e9`, a surrogate pair, `\U0001F600`, `\u{e9}` or `\x{e9}`.
fn code_point(escape: &str) -> Option<(usize, char)> {
    const UNIT: Notation = ("\\u", 4, 16);
    let (length, code) = match number(escape, UNIT) {
        Some(high @ 0xD800..0xDC00) => {
            let low = number(&escape[6..], UNIT).filter(|low| (0xDC00..0xE000).contains(low))?;
            (12, 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00))
        }
        Some(code) => (6, code),
        None if escape.starts_with("\\U") => (10, number(escape, ("\\U", 8, 16))?),
        None => {
            let close = escape.bytes().take(10).position(|byte| byte == b'}')?;
            let braced = |prefix| number(escape, (prefix, close.checked_sub(3)?, 16));
            (close + 1, braced("\\u{").or_else(|| braced("\\x{"))?)
        }
    };
    Some((length, char::from_u32(code)?))
}

/// One character as the bytes of its UTF-8, or as one byte of Latin-1.
fn bytes(escape: &str, notation: Notation) -> Option<(usize, String)> {
    let width = notation.0.len() + notation.1;
    let byte = |index: usize| u8::try_from(number(escape.get(index * width..)?, notation)?).ok();
    let run: Vec<u8> = (0..4).map_while(byte).collect();
    match run.utf8_chunks().next()?.valid().chars().next() {
        Some(character) => Some((character.len_utf8() * width, character.to_string())),
        None => (notation.2 == 16).then(|| (width, char::from(run[0]).to_string())),
    }
}

/// The likeliest meaning of some text that starts with a backslash.
#[derive(Debug)]
pub(crate) struct Reading {
    pub range: Range<usize>,
    /// In iCalendar's spelling. `None` for an escape of what text cannot hold, for half of one, or where
    /// no meaning is likelier than another.
    pub meant: Option<String>,
}

impl Reading {
    pub fn is_literal(&self) -> bool {
        self.meant.as_deref() == Some("\\\\") && self.range.len() == 1
    }
}

/// One for each backslash of an escaped text that needs a change, in order.
pub(crate) fn readings(text: &str) -> impl Iterator<Item = Reading> {
    let (mut from, mut word) = (0, Word::default());
    std::iter::from_fn(move || {
        loop {
            let at = from + first_of(text.as_bytes().get(from..)?, b"\\");
            let next = text.as_bytes().get(at..)?.split_first()?.1.first();
            if at >= word.end {
                word = Word::from(text, at);
            }
            from = at + 2;
            let (length, meant) = match next {
                Some(b'\\') if word.is_path && starts_share(text, at) => (2, Some("\\".repeat(4))),
                Some(b'n' | b'N') if word.is_path => (1, Some("\\\\".to_owned())),
                Some(b'\\' | b',' | b';' | b'n' | b'N') => continue,
                _ if word.is_literal => (1, Some("\\\\".to_owned())),
                _ => meaning(&text[..at], &text[at..]),
            };
            from = at + length;
            return Some(Reading { range: at..from, meant });
        }
    })
}

fn meaning(before: &str, escape: &str) -> (usize, Option<String>) {
    let starts_word = before.is_empty() || before.ends_with([' ', '$', '{']);
    // `DOMAIN\tom`, `\times`, `\right` and `this \ that`.
    let is_literal = match escape.as_bytes() {
        [_, b't', b'a'..=b'z', ..] => starts_word || before.ends_with(|c: char| c.is_ascii_uppercase()),
        [_, b'r', b'a'..=b'z', ..] if starts_word => true,
        // `old\reports` or `one\rtwo`.
        [_, b'r', b'a'..=b'z', ..] if before.ends_with(char::is_alphanumeric) => return (2, None),
        [_, b' ', ..] => starts_word,
        _ => before.ends_with('¯'),
    };
    match decode(escape).filter(|_| !is_literal) {
        Some((2, _)) if escape.starts_with("\\r") && before.ends_with("\\n") => (2, Some(String::new())),
        Some((length, plain)) => {
            let meant = text::escape(&plain).into_owned();
            (length, Some(meant).filter(|meant| !meant.contains(is_control)))
        }
        None if number(escape, ("\\u", 4, 16)).is_some() => (6, None),
        // A letter in octal, as in `Caf\351`, or a folder's number.
        None if number(escape, ("\\", 3, 8)).is_some_and(|byte| (0xC0..=0xFF).contains(&byte)) => (4, None),
        None => (1, Some("\\\\".to_owned())),
    }
}

/// Text from a backslash to the end of its word or path. Its backslashes are of one kind.
#[derive(Default)]
struct Word {
    end: usize,
    /// They stand for themselves.
    is_literal: bool,
    /// It starts at a drive or a server and was not escaped, so even `\new` is a name.
    is_path: bool,
}

impl Word {
    fn from(text: &str, start: usize) -> Self {
        let bytes = text.as_bytes();
        let has_drive = match &bytes[..start] {
            [.., before, _, b':']
                if before.is_ascii_alphanumeric() && !text[..start - 2].ends_with("\\n") =>
            {
                false
            }
            [.., drive, b':'] => drive.is_ascii_alphabetic(),
            _ => false,
        };
        let is_rooted = has_drive || starts_share(text, start);
        let (mut at, mut has_invalid, mut has_unknown) = (start, false, false);
        loop {
            at += first_of(&bytes[at..], b"\\ ");
            match &bytes[at..] {
                [b' ', rest @ ..] if is_rooted && has_invalid && continues_path(rest) => at += 1,
                [b'\\', b'\\', ..] => at += 2,
                [b'\\', b'n' | b'N', b'a'..=b'z', ..] if is_rooted => at += 2,
                [b'\\', b'r', b'\\', b'n', ..] | [b'\\', b'n' | b'N' | b',' | b';' | b'"' | b'\'', ..] => {
                    break;
                }
                [b'\\', rest @ ..] => {
                    has_invalid = true;
                    has_unknown |=
                        rest.first().is_some_and(u8::is_ascii_alphabetic) && decode(&text[at..]).is_none();
                    // Both halves of a surrogate pair at once.
                    at += code_point(&text[at..]).map_or(1, |(length, _)| length);
                }
                _ => break,
            }
        }
        let is_path = is_rooted && has_invalid;
        let is_cut_pair = number(&text[start..], ("\\u", 4, 16)).is_some();
        Self { end: at, is_literal: is_path || (has_unknown && !is_cut_pair), is_path }
    }
}

/// `\\server`.
fn starts_share(text: &str, at: usize) -> bool {
    (at == 0 || text[..at].ends_with([' ', '(', '"']) || text[..at].ends_with("\\n"))
        && matches!(text.as_bytes()[at..], [b'\\', b'\\', next, ..] if next.is_ascii_alphanumeric())
}

/// Whether the text after a space is the rest of a folder's name, as in `C:\Program Files\tools`.
fn continues_path(rest: &[u8]) -> bool {
    const LONGEST_NAME: usize = 24;
    let name = &rest[..first_of(&rest[..rest.len().min(LONGEST_NAME)], b"\\:,.")];
    name.iter().filter(|&&byte| byte == b' ').count() < 2
        && matches!(rest[name.len()..], [b'\\', next, ..] if next.is_ascii_alphanumeric() && next != b'n')
}
