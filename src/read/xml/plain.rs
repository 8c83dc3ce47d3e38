//! A quick way to the light tree for the XML that programs write: lower-case names and no attributes.
//! It never reports a fault: whatever it does not know to be well-formed is left to the parser.

use memchr::memmem;

use super::markup::{self, is_space};
use super::tree::{Namespace, Node};
use crate::base::scan;
use crate::base::span::Span;

/// The namespaces of the prefixes in scope; the empty prefix is the default namespace.
pub(super) type Prefixes<'a> = [(&'a str, Namespace)];

/// Reads the content of the element that is last in `nodes`, and appends its descendants.
/// `room` is how many levels they may take.
pub(super) fn read(
    text: &str,
    content: Span,
    prefixes: &Prefixes<'_>,
    room: usize,
    nodes: &mut Vec<Node>,
) -> Option<()> {
    let text = &text[..content.end()];
    if has_forbidden_character(&text.as_bytes()[content.start()..]) {
        return None;
    }
    let namespace =
        |prefix: &str| prefixes.iter().rfind(|(known, _)| *known == prefix).map(|&(_, namespace)| namespace);
    let unprefixed = namespace("").unwrap_or(Namespace::None);
    let (bytes, mut at) = (text.as_bytes(), content.start());
    let mut current = nodes.len().checked_sub(1)?;
    let mut ancestors = Vec::with_capacity(16);
    loop {
        match bytes[at..] {
            [b'<', b'/', ..] => {
                let size = (nodes.len() - current) as u32;
                let node = &mut nodes[current];
                current = ancestors.pop()?;
                let length = node.name.end() - node.span.start();
                if !is_repeated(bytes, node.span.start() + 1, at + 2, length) {
                    return None;
                }
                node.content.end = at as u32;
                at += 2 + length;
                (node.span.end, node.size) = (at as u32, size);
            }
            [b'<', b'a'..=b'z', ..] => {
                let (mut name, mut namespace_of_name) = (name_at(bytes, at + 1), unprefixed);
                if let [b':', b'a'..=b'z', ..] = bytes[name.end()..] {
                    namespace_of_name = namespace(&text[name.range()])?;
                    name = name_at(bytes, name.end() + 1);
                }
                if ancestors.len() >= room {
                    return None;
                }
                let start = at;
                match bytes[name.end()..] {
                    [b'>', ..] => {
                        ancestors.push(std::mem::replace(&mut current, nodes.len()));
                        at = name.end() + 1;
                    }
                    [b'/', b'>', ..] => at = name.end() + 2,
                    _ => return None,
                }
                let (span, content) = (Span::new(start, at), Span::at(at));
                nodes.push(Node {
                    span,
                    name,
                    content,
                    size: 1,
                    first_text: 0,
                    namespace: namespace_of_name,
                    is_plain: true,
                });
            }
            [b'\n', b'<', ..] => at += 1,
            [b'<', ..] => at = comment_or_cdata(text, at, &mut nodes[current])?,
            [] => break,
            _ => at = character_data(text, at, &mut nodes[current])?,
        }
    }
    nodes[current].size = (nodes.len() - current) as u32;
    ancestors.is_empty().then_some(())
}

fn has_forbidden_character(bytes: &[u8]) -> bool {
    let is_control = |byte: u8| (byte < b' ') & (byte != b'\t') & (byte != b'\n') & (byte != b'\r');
    // Without an early exit, the compiler vectorises this.
    bytes.iter().fold(false, |any, &byte| any | is_control(byte) | (byte == 0xEF))
        && (bytes.iter().fold(false, |any, &byte| any | is_control(byte))
            || memmem::find_iter(bytes, b"\xEF\xBF").any(|at| bytes[at + 2] >= 0xBE))
}

#[inline(always)]
fn name_at(bytes: &[u8], start: usize) -> Span {
    Span::new(start, start + scan::lower_name_length(&bytes[start..]))
}

/// Whether the `length` bytes at `first` are at `second` too.
#[inline(always)]
fn is_repeated(bytes: &[u8], first: usize, second: usize, length: usize) -> bool {
    match (bytes[first..].first_chunk(), bytes[second..].first_chunk()) {
        (Some(a), Some(b)) if length <= 16 => scan::shared_length(a, b) >= length,
        _ => bytes.get(second..second + length) == Some(&bytes[first..first + length]),
    }
}

/// Returns the offset of the next markup.
#[inline(always)]
fn character_data(text: &str, mut at: usize, parent: &mut Node) -> Option<usize> {
    let bytes = text.as_bytes();
    if bytes[at] <= b' ' {
        at += scan::space_length(&bytes[at..]);
        if bytes.get(at).is_none_or(|&byte| byte == b'<') {
            return Some(at);
        }
    }
    let start = at;
    loop {
        at += scan::first_of(&bytes[at..], b"<&]");
        match bytes[at..] {
            [] | [b'<', ..] => break,
            [b']', b']', b'>', ..] => return None,
            [b']', ..] => at += 1,
            _ => {
                let length = bytes[at..].iter().take(12).position(|&byte| byte == b';')?;
                let c = markup::character(&text[at + 1..at + length])?;
                let is_allowed = matches!(c, ' '..'\u{FFFE}' | '\u{10000}'..) || is_space(c);
                // Whether such text is blank is not worth working out here.
                if !is_allowed || (is_space(c) && at == start && !parent.has_text()) {
                    return None;
                }
                at += length + 1;
            }
        }
    }
    if !parent.has_text() {
        parent.first_text = start as u32;
    }
    Some(at)
}

#[cold]
fn comment_or_cdata(text: &str, at: usize, parent: &mut Node) -> Option<usize> {
    if let Some(comment) = text[at..].strip_prefix("<!--") {
        let length = comment.find("--")?;
        return comment[length..].starts_with("-->").then_some(at + "<!---->".len() + length);
    }
    let (data, _) = text[at..].strip_prefix("<![CDATA[")?.split_once("]]>")?;
    if !parent.has_text() {
        if data.chars().all(is_space) {
            return None;
        }
        parent.first_text = at as u32;
    }
    Some(at + "<![CDATA[]]>".len() + data.len())
}
