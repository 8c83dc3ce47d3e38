//! Strict JSON (RFC 8259), as a tree of spans.

use bumpalo::Bump;

use crate::base::limits::{EXPONENT_DIGITS, MARKUP_DEPTH, Refusal};
use crate::base::quote;
use crate::base::scan::{indent_length, plain_string_length};
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::Finding;
use crate::value::number::is_digits;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node<'t> {
    pub span: Span,
    pub kind: Kind<'t>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind<'t> {
    Null,
    Boolean,
    Number,
    String {
        has_escapes: bool,
    },
    Array(&'t [Node<'t>]),
    /// Names and values, in turn.
    Object(&'t [Node<'t>]),
    /// A valid array or object below the levels that were asked for.
    Unread,
}

impl<'t> Node<'t> {
    pub fn is_string(&self) -> bool {
        matches!(self.kind, Kind::String { .. })
    }

    pub fn items(&self) -> Option<&'t [Node<'t>]> {
        if let Kind::Array(items) = self.kind { Some(items) } else { None }
    }

    pub fn members(&self) -> Option<&'t [[Node<'t>; 2]]> {
        if let Kind::Object(nodes) = self.kind { Some(nodes.as_chunks().0) } else { None }
    }

    /// Without its quotes or brackets.
    pub fn inner(&self) -> Span {
        match self.kind {
            Kind::Null | Kind::Boolean | Kind::Number => self.span,
            _ => Span::new(self.span.start() + 1, self.span.end() - 1),
        }
    }

    pub fn describe(&self) -> &'static str {
        match self.kind {
            Kind::Null => "null",
            Kind::Boolean => "a boolean",
            Kind::Number => "a number",
            Kind::String { .. } => "a string",
            Kind::Array([]) => "an empty array",
            Kind::Array(_) => "an array",
            Kind::Object(_) => "an object",
            Kind::Unread => "an array or object",
        }
    }
}

/// A number's mantissa and exponent. One whose exponent no float has keeps it, and so fails as a value.
pub(super) fn exponent(number: &str) -> Option<(&str, i32)> {
    const LARGEST: u32 = 400;
    let (mantissa, exponent) = number.split_once(['e', 'E'])?;
    Some((mantissa, exponent.parse::<i32>().ok().filter(|exponent| exponent.unsigned_abs() <= LARGEST)?))
}

pub(crate) enum Failure {
    Invalid(Box<Finding>),
    Refused(Refusal),
}

type Outcome<T> = Result<T, Failure>;

pub(crate) const ALL_LEVELS: usize = usize::MAX;

pub(crate) struct Parser<'t> {
    text: &'t str,
    at: usize,
    arena: &'t Bump,
    /// The finished children of the containers that are open.
    pending: Vec<Node<'t>>,
    depth: usize,
    /// Where the innermost open container starts.
    opened: usize,
    added_digits: usize,
    release: &'t (dyn Fn(&[u8]) + Sync),
}

impl<'t> Parser<'t> {
    pub fn new(text: &'t str, at: usize, arena: &'t Bump) -> Self {
        Self { text, at, arena, pending: Vec::new(), depth: 0, opened: at, added_digits: 0, release: &|_| {} }
    }

    /// Tells `release` of each value of the last level that is kept.
    pub fn releasing(self, release: &'t (dyn Fn(&[u8]) + Sync)) -> Self {
        Self { release, ..self }
    }

    /// The one value that the text must be.
    pub fn document(&mut self, levels: usize) -> Outcome<Node<'t>> {
        let node = self.value(levels)?;
        match self.peek() {
            None => Ok(node),
            Some(_) => Err(self.unexpected("nothing after the JSON value")),
        }
    }

    /// The next value. Containers below `levels` are checked but not kept.
    #[inline(always)]
    pub fn value(&mut self, levels: usize) -> Outcome<Node<'t>> {
        let first = self.peek();
        let start = self.at;
        let kind = match first {
            Some(b'"') => self.string()?,
            Some(b'[') => self.container(b']', levels)?,
            Some(b'{') => self.container(b'}', levels)?,
            _ => self.word()?,
        };
        Ok(Node { span: Span::new(start, self.at), kind })
    }

    /// The next byte that is not white space.
    #[inline]
    fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.as_bytes().get(self.at)? {
                b'\n' => self.at += 1 + indent_length(&self.text.as_bytes()[self.at + 1..]),
                b' ' | b'\r' | b'\t' => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    fn container(&mut self, closer: u8, levels: usize) -> Outcome<Kind<'t>> {
        if self.depth == MARKUP_DEPTH {
            return Err(Failure::Refused(Refusal::new("levels of nested JSON values", MARKUP_DEPTH)));
        }
        let (first, outer) = (self.pending.len(), std::mem::replace(&mut self.opened, self.at));
        (self.at, self.depth) = (self.at + 1, self.depth + 1);
        let mut goes_on = self.peek() != Some(closer);
        while goes_on {
            if closer == b'}' {
                if self.peek() != Some(b'"') {
                    return Err(self.unexpected("a name in double quotes"));
                }
                self.child(levels)?;
                if self.peek() != Some(b':') {
                    return Err(self.unexpected("a `:`"));
                }
                self.at += 1;
            }
            self.child(levels)?;
            goes_on = self.separator(closer)?;
        }
        (self.at, self.depth, self.opened) = (self.at + 1, self.depth - 1, outer);
        if levels == 0 {
            return Ok(Kind::Unread);
        }
        let children = self.arena.alloc_slice_copy(&self.pending[first..]);
        self.pending.truncate(first);
        Ok(if closer == b']' { Kind::Array(children) } else { Kind::Object(children) })
    }

    #[inline(always)]
    fn child(&mut self, levels: usize) -> Outcome<()> {
        let child = self.value(levels.saturating_sub(1))?;
        if levels == 1 {
            (self.release)(&self.text.as_bytes()[child.span.range()]);
        }
        if levels > 0 {
            self.pending.extend([child]);
        }
        Ok(())
    }

    /// Whether another child follows.
    #[inline]
    fn separator(&mut self, closer: u8) -> Outcome<bool> {
        match self.peek() {
            Some(b',') => {
                let comma = Span::new(self.at, self.at + 1);
                self.at += 1;
                match self.peek() == Some(closer) {
                    true => Err(invalid(comma, "JSON allows no `,` after the last item", "remove it")),
                    false => Ok(true),
                }
            }
            Some(byte) if byte == closer => Ok(false),
            _ => Err(self.unexpected(if closer == b']' { "a `,` or `]`" } else { "a `,` or `}`" })),
        }
    }

    #[inline]
    fn string(&mut self) -> Outcome<Kind<'t>> {
        let (bytes, mut has_escapes) = (self.text.as_bytes(), false);
        self.at += 1;
        loop {
            self.at += plain_string_length(&bytes[self.at..]);
            self.at += match &bytes[self.at..] {
                [b'"', ..] => break,
                [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => 2,
                [b'\\', b'u', rest @ ..] if rest.get(..4).is_some_and(is_hexadecimal) => 6,
                _ => return Err(self.bad_string()),
            };
            has_escapes = true;
        }
        self.at += 1;
        Ok(Kind::String { has_escapes })
    }

    #[cold]
    fn bad_string(&self) -> Failure {
        let span = |length| Span::new(self.at, self.text.ceil_char_boundary(self.at + length));
        match self.text.as_bytes()[self.at..].trim_ascii_end() {
            [] | [b'\\'] => self.cut_off(),
            [b'\\', b'u', digits @ ..] if is_hexadecimal(digits) => self.cut_off(),
            [b'\\', ..] => invalid(
                span(2),
                &format!("{} is not a JSON escape", quote(&self.text[span(2).range()])),
                "write a backslash as \\\\; \\u takes four hexadecimal digits",
            ),
            [b'\r' | b'\n', ..] => invalid(
                span(1),
                "the line ends inside a string",
                "close the string, or write the line break as \\n",
            ),
            [byte, ..] => invalid(
                span(1),
                &format!("the control character U+{byte:04X} must be escaped in a JSON string"),
                &format!("write \\u{byte:04x}"),
            ),
        }
    }

    fn word_length(&self) -> usize {
        self.text.as_bytes()[self.at..]
            .iter()
            .take_while(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'+' | b'.'))
            .count()
    }

    #[inline(never)]
    fn word(&mut self) -> Outcome<Kind<'t>> {
        let end = self.at + self.word_length();
        let kind = match &self.text[self.at..end] {
            "true" | "false" => Kind::Boolean,
            "null" => Kind::Null,
            word if is_number(word) => {
                self.added_digits +=
                    exponent(word).map_or(0, |(_, exponent)| exponent.unsigned_abs() as usize);
                if self.added_digits > EXPONENT_DIGITS {
                    return Err(Failure::Refused(Refusal::new(
                        "digits that exponents stand for",
                        EXPONENT_DIGITS,
                    )));
                }
                Kind::Number
            }
            _ if end == self.text.len() && self.depth > 0 => return Err(self.cut_off()),
            _ => return Err(self.unexpected("a value")),
        };
        self.at = end;
        Ok(kind)
    }

    #[cold]
    fn unexpected(&self, wanted: &str) -> Failure {
        let rest = &self.text[self.at..];
        if rest.is_empty() {
            return self.cut_off();
        }
        let found = &rest[..rest.ceil_char_boundary(self.word_length().max(1))];
        let help = match rest.as_bytes() {
            [b'/', b'/' | b'*', ..] | [b'#', ..] => "remove the comment; JSON has none",
            [b'\'', ..] => "write strings in double quotes",
            [b'[', ..] if self.depth == 0 => "put several calendars in one array",
            [b'+' | b'-' | b'.' | b'0'..=b'9', ..] if wanted == "a value" => {
                "write a number with digits on both sides of a `.`, and no `+` or leading zero"
            }
            _ => "fix the JSON; nothing else can be checked until then",
        };
        let span = Span::new(self.at, self.at + found.len());
        invalid(span, &format!("found {} where JSON wants {wanted}", quote(found)), help)
    }

    #[cold]
    fn cut_off(&self) -> Failure {
        let end = self.text.trim_end().len();
        let last = Span::new(self.text.floor_char_boundary(end.saturating_sub(1)), end);
        let finding = Finding::new(Rule::CUT_OFF_FILE, last, "the file ends before its JSON is complete")
            .related(Span::new(self.opened, self.opened + 1), "this is never closed")
            .cite("RFC 8259 2");
        Failure::Invalid(Box::new(finding))
    }
}

#[cold]
fn invalid(span: Span, message: &str, help: &str) -> Failure {
    Failure::Invalid(Box::new(Finding::new(Rule::INVALID_JSON, span, message).help(help)))
}

fn is_hexadecimal(digits: &[u8]) -> bool {
    digits.iter().all(u8::is_ascii_hexdigit)
}

pub(crate) fn is_number(word: &str) -> bool {
    let unsigned = word.strip_prefix('-').unwrap_or(word);
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    is_digits(whole)
        && (whole == "0" || !whole.starts_with('0'))
        && is_digits(fraction)
        && is_digits(exponent.strip_prefix(['+', '-']).unwrap_or(exponent))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    proptest! {
        #![proptest_config(Config { cases: 5000, rng_seed: RngSeed::Fixed(8259), failure_persistence: None, ..Config::default() })]

        #[test]
        fn accepts_what_another_strict_parser_accepts(
            body in r#"(\[|\]|\{|\}|,|:|"a"|"é\\n"|"\\x"|"\\u00e9"|"|\\|0|-1|01|1\.|1\.5e\+3|true|nul| |\n|\x0c){0,6}"#
        ) {
            let (text, arena) = (format!("[{body}]"), Bump::new());
            let theirs = serde_json::from_str::<serde::de::IgnoredAny>(&text).is_ok();
            for levels in [0, ALL_LEVELS] {
                prop_assert_eq!(Parser::new(&text, 0, &arena).document(levels).is_ok(), theirs, "{}", text);
            }
        }
    }
}
