//! A forgiving look at XML's tags. It judges nothing: the parser does that. It serves the work that
//! comes before parsing, and the positions that the parser does not keep.

use std::ops::ControlFlow;

use memchr::{memchr, memmem};

use crate::base::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Text,
    Start,
    Empty,
    End,
    /// Or a processing instruction.
    Comment,
    Cdata,
    /// `<!ENTITY …>` and the like; or a DOCTYPE, up to its `[`.
    Declaration,
    /// Markup that runs to the end of the text.
    Unclosed,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub span: Span,
}

pub(crate) fn tokens(text: &str, within: Span) -> impl Iterator<Item = Token> {
    let mut at = within.start();
    std::iter::from_fn(move || {
        let rest = text.as_bytes().get(at..within.end()).filter(|rest| !rest.is_empty())?;
        let (kind, length) = first_token(rest).unwrap_or((Kind::Unclosed, rest.len()));
        at += length;
        Some(Token { kind, span: Span::new(at - length, at) })
    })
}

fn first_token(rest: &[u8]) -> Option<(Kind, usize)> {
    let through = |from: usize, end: &[u8]| Some(from + memmem::find(&rest[from..], end)? + end.len());
    Some(match rest {
        [b'<', b'?', ..] => (Kind::Comment, through(2, b"?>")?),
        [b'<', b'!', b'-', b'-', ..] => (Kind::Comment, through(4, b"-->")?),
        [b'<', b'!', ..] if rest.starts_with(b"<![CDATA[") => (Kind::Cdata, through(9, b"]]>")?),
        [b'<', b'!', ..] => (Kind::Declaration, tag_length(rest, true)?),
        [b'<', b'/', ..] => (Kind::End, tag_length(rest, false)?),
        [b'<', ..] => {
            let length = tag_length(rest, false)?;
            (if rest[..length].ends_with(b"/>") { Kind::Empty } else { Kind::Start }, length)
        }
        _ => (Kind::Text, memchr(b'<', rest).unwrap_or(rest.len())),
    })
}

/// A broken tag ends before the next `<`.
fn tag_length(tag: &[u8], is_declaration: bool) -> Option<usize> {
    let mut quote = None;
    for (at, &byte) in tag.iter().enumerate().skip(1) {
        match (byte, quote) {
            (b'<', _) if !is_declaration => return Some(at),
            (b'"' | b'\'', None) => quote = Some(byte),
            (b'>', None) => return Some(at + 1),
            (b'[', None) if tag.starts_with(b"<!DOCTYPE") => return Some(at + 1),
            _ if quote == Some(byte) => quote = None,
            _ => {}
        }
    }
    None
}

/// Shows `visit` each token with the start tags that are open before it. Stops at an end tag that
/// does not match, as any parser does.
pub(super) fn walk<B>(
    text: &str,
    within: Span,
    mut visit: impl FnMut(Token, &[Span]) -> ControlFlow<B>,
) -> Option<B> {
    let mut open = Vec::new();
    for token in tokens(text, within) {
        if let ControlFlow::Break(result) = visit(token, &open) {
            return Some(result);
        }
        match token.kind {
            Kind::Start => open.push(token.span),
            Kind::End if tag_name(text, open.pop()?) != tag_name(text, token.span) => return None,
            _ => {}
        }
    }
    None
}

pub(super) fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\r' | '\n')
}

/// With its prefix.
pub(crate) fn tag_name(text: &str, tag: Span) -> &str {
    let rest = text[tag.range()].trim_start_matches(['<', '/']);
    &rest[..rest.bytes().position(|byte| byte <= b' ' || matches!(byte, b'>' | b'/')).unwrap_or(rest.len())]
}

/// The prefix, which is empty if there is none, and the local name.
pub(crate) fn split_name(name: &str) -> (&str, &str) {
    name.split_once(':').unwrap_or(("", name))
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Attribute<'a> {
    /// With its prefix.
    pub name: &'a str,
    /// Between the quotes, as written.
    pub value: Span,
    pub span: Span,
}

impl<'a> Attribute<'a> {
    /// If this declares a namespace, its prefix: empty for the default one.
    pub fn declared_prefix(&self) -> Option<&'a str> {
        if self.name == "xmlns" { Some("") } else { self.name.strip_prefix("xmlns:") }
    }

    pub fn name_span(&self) -> Span {
        Span::new(self.span.start(), self.span.start() + self.name.len())
    }
}

pub(super) fn attributes(text: &str, tag: Span) -> impl Iterator<Item = Attribute<'_>> {
    let mut rest = &text[Span::of(text, tag_name(text, tag)).end()..tag.end()];
    std::iter::from_fn(move || {
        let (name, after) = rest.split_once('=')?;
        let (name, after) = (name.trim_matches(is_space), after.trim_start_matches(is_space));
        let quote = after.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
        let (value, after) = after[1..].split_once(quote)?;
        rest = after;
        let value = Span::of(text, value);
        Some(Attribute { name, value, span: Span::new(Span::of(text, name).start(), value.end() + 1) })
    })
}

/// The namespace declarations of a start tag.
pub(super) fn declarations(text: &str, tag: Span) -> impl Iterator<Item = Attribute<'_>> {
    attributes(text, tag).filter(|attribute| attribute.declared_prefix().is_some())
}

/// Each `&name;` in text that holds no CDATA section or comment: the name, and the whole reference.
pub(super) fn references(text: &str, within: Span) -> impl Iterator<Item = (&str, Span)> {
    text[within.range()].split('&').skip(1).filter_map(move |after| {
        let name = after.split_once(';')?.0;
        let span = Span::of(text, name);
        Some((name, Span::new(span.start() - 1, span.end() + 1)))
    })
}

/// What a character reference or a predefined entity stands for.
#[inline]
pub(super) fn character(name: &str) -> Option<char> {
    let number = |digits: &str, radix| {
        u32::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+')).and_then(char::from_u32)
    };
    match name.as_bytes() {
        b"amp" => Some('&'),
        b"lt" => Some('<'),
        b"gt" => Some('>'),
        b"quot" => Some('"'),
        b"apos" => Some('\''),
        [b'#', b'x', ..] => number(&name[2..], 16),
        [b'#', ..] => number(&name[1..], 10),
        _ => None,
    }
}
