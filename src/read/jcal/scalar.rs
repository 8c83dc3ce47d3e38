//! Strings and numbers, and values of the wrong JSON type.

use super::json::{Kind, Node, exponent, is_number};
use super::reader::Reader;
use crate::base::quote;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::{Edit, Finding, Safety};
use crate::model::{Text, TextBuilder};

impl<'a> Reader<'a, '_, '_> {
    pub(super) fn raw(&self, span: Span) -> Text<'a> {
        Text::new(&self.text[span.range()], span)
    }

    /// A string's content.
    #[inline]
    pub(super) fn string(&mut self, node: &Node<'_>) -> Text<'a> {
        match node.kind {
            Kind::String { has_escapes: true } => {
                let mut builder = TextBuilder::new(self.arena, node.span.len(), 4);
                self.push_string(&mut builder, node, b"");
                builder.finish(node.inner())
            }
            _ => self.raw(node.inner()),
        }
    }

    /// Appends a string's content, with iCalendar's escapes for the ASCII characters in `special`.
    pub(super) fn push_string(&mut self, builder: &mut TextBuilder<'a>, node: &Node<'_>, special: &[u8]) {
        let (mut at, end) = (node.inner().start(), node.inner().end());
        let bytes = &self.text.as_bytes()[..end];
        loop {
            let plain =
                bytes[at..].iter().take_while(|&byte| *byte != b'\\' && !special.contains(byte)).count();
            builder.push(&self.text[at..at + plain], Span::new(at, at + plain));
            at += plain;
            if at == end {
                return;
            }
            let (mut c, mut length) = self.character(at);
            if c == '\r' && special.contains(&b'\n') && self.text[at + length..end].starts_with("\\n") {
                (c, length) = ('\n', length + 2);
            }
            let span = Span::new(at, at + length);
            match u8::try_from(c).ok().filter(|byte| special.contains(byte)) {
                Some(b'\n') => builder.push("\\n", span),
                Some(byte) => builder.push(str::from_utf8(&[b'\\', byte]).unwrap_or_default(), span),
                None => builder.push(c.encode_utf8(&mut [0; 4]), span),
            }
            at += length;
        }
    }

    /// The escape or ASCII character at `at` in a valid string, and its length.
    fn character(&mut self, at: usize) -> (char, usize) {
        let unit = |at: usize| u16::from_str_radix(self.text.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
        let escaped = match self.text.as_bytes()[at..] {
            [b'\\', b'b', ..] => '\u{8}',
            [b'\\', b'f', ..] => '\u{C}',
            [b'\\', b'n', ..] => '\n',
            [b'\\', b'r', ..] => '\r',
            [b'\\', b't', ..] => '\t',
            [b'\\', b'u', ..] => {
                if let Some(Ok(c)) = char::decode_utf16([at, at + 6].into_iter().map_while(unit)).next() {
                    return (c, 6 * c.len_utf16());
                }
                let span = Span::new(at, at + 6);
                let message =
                    format!("{} is half of a surrogate pair, and no character", quote(&self.raw(span)));
                let finding = Finding::new(Rule::INVALID_JSON, span, message).cite("RFC 8259 8.2");
                self.findings
                    .add(finding.help("the text was probably cut in the middle of an emoji; remove it"));
                self.is_faulty = true;
                return (char::REPLACEMENT_CHARACTER, 6);
            }
            [b'\\', byte, ..] => char::from(byte),
            _ => return (char::from(self.text.as_bytes()[at]), 1),
        };
        (escaped, 2)
    }

    /// `what` names the place, for the message. A number or boolean is reported, and taken as its text.
    #[inline]
    pub(super) fn want_string(&mut self, node: &Node<'_>, what: &str) -> Option<Text<'a>> {
        if node.is_string() {
            return Some(self.string(node));
        }
        let text = self.raw(node.span);
        let fixed =
            matches!(node.kind, Kind::Number | Kind::Boolean).then(|| format!("\"{}\"", text.as_str()));
        self.wrong_json_type(node, what, "a string", fixed).then_some(text)
    }

    /// Without an exponent, which iCalendar lacks. An integer loses a fraction that is zero.
    pub(super) fn want_number(&mut self, node: &Node<'_>, what: &str, is_integer: bool) -> Option<Text<'a>> {
        let mut text = self.string(node);
        if !matches!(node.kind, Kind::Number) {
            let fixed = (node.is_string() && is_number(&text)).then(|| text.to_string());
            if !self.wrong_json_type(node, what, "a number", fixed) {
                return node.is_string().then_some(text);
            }
        }
        if let Some(plain) = without_exponent(&text) {
            text = Text::new(self.arena.alloc_str(&plain), text.span());
        }
        Some(match text.as_str().split_once('.') {
            Some((whole, zeros)) if is_integer && zeros.bytes().all(|digit| digit == b'0') => {
                Text::new(whole, text.span())
            }
            _ => text,
        })
    }

    pub(super) fn want_boolean(&mut self, node: &Node<'_>) -> Option<Text<'a>> {
        let text = self.string(node);
        if !matches!(node.kind, Kind::Boolean) {
            let fixed = (text.is("true") || text.is("false")).then(|| text.to_ascii_lowercase());
            if !self.wrong_json_type(node, "a boolean value", "true or false", fixed) {
                return node.is_string().then_some(text);
            }
        }
        Some(Text::new(if text.is("true") { "TRUE" } else { "FALSE" }, text.span()))
    }

    /// Returns whether the meaning is evident, as it is if there is a `fixed` spelling.
    #[cold]
    pub(super) fn wrong_json_type(
        &mut self,
        node: &Node<'_>,
        what: &str,
        wanted: &str,
        fixed: Option<String>,
    ) -> bool {
        let message = format!("{what} must be {wanted}, not {}", node.describe());
        let finding = Finding::new(Rule::WRONG_JSON_TYPE, node.span, message);
        let is_evident = fixed.is_some();
        self.findings.add(match fixed {
            Some(fixed) => with_spelling(finding, Safety::Safe, node.span, fixed),
            None => finding,
        });
        self.is_faulty |= !is_evident;
        is_evident
    }
}

/// Advises `new` in place of the text at `span`.
pub(super) fn with_spelling(finding: Finding, safety: Safety, span: Span, new: String) -> Finding {
    let title = format!("write {new}");
    finding.help(&title).fix(safety, title, vec![Edit::replace(span, new)])
}

/// Moves the decimal point of a JSON number, so that no digit is lost.
fn without_exponent(number: &str) -> Option<String> {
    let (mantissa, exponent) = exponent(number)?;
    let (sign, mantissa) = mantissa.split_at(usize::from(mantissa.starts_with('-')));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let zeros = "0".repeat(exponent.unsigned_abs() as usize);
    let digits = if exponent < 0 { [&zeros, whole, fraction] } else { [whole, fraction, &zeros] }.concat();
    let (whole, fraction) = digits.split_at(whole.len() + exponent.max(0) as usize);
    let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
    let point = if fraction.is_empty() { "" } else { "." };
    Some(format!("{sign}{whole:0>1}{point}{fraction}"))
}

#[cfg(test)]
mod tests {
    use super::without_exponent;

    #[test]
    fn exponents_move_the_point() {
        for (number, plain) in
            [("1e2", "100"), ("-1.25E+1", "-12.5"), ("5e-3", "0.005"), ("0.0e0", "0"), ("120e-1", "12")]
        {
            assert_eq!(without_exponent(number).as_deref(), Some(plain));
        }
        assert_eq!(without_exponent("1e999999"), None);
    }
}
