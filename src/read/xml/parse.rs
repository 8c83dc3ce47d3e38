//! From text to the light tree, through roxmltree, which is the judge of well-formedness.

use std::borrow::Cow;

use roxmltree::{Document, Error, ParsingOptions};

use super::dtd::Dtd;
use super::guard;
use super::ill_formed::IllFormed;
use super::markup::{self, Kind, is_space, span_in};
use super::tree::{Namespace, Node};
use crate::limits::{self, Refusal};
use crate::span::Span;

pub(super) type Parsed = Result<Result<Vec<Node>, IllFormed>, Refusal>;

pub(super) fn parse(text: &str, dtd: &Dtd<'_>) -> Parsed {
    let unclosed = guard::check(text, dtd)?;
    let input = blanked(&text[..unclosed.unwrap_or(text.len())], &dtd.unparsable);
    let options =
        ParsingOptions { allow_dtd: true, nodes_limit: limits::XML_NODES as u32, ..Default::default() };
    match Document::parse_with_options(&input, options) {
        Ok(document) if unclosed.is_none() => {
            let mut nodes = Vec::new();
            add(text, document.root_element(), &mut nodes);
            Ok(Ok(nodes))
        }
        Ok(_) => Ok(Err(IllFormed::new(&input, Error::UnexpectedEndOfStream))),
        Err(Error::NodesLimitReached) => Err(too_many_nodes()),
        Err(Error::NamespacesLimitReached) => {
            Err(Refusal::new("namespaces in one document", u16::MAX.into()))
        }
        Err(error) => Ok(Err(IllFormed::new(&input, error))),
    }
}

pub(super) fn too_many_nodes() -> Refusal {
    Refusal::new("XML nodes that must be read at once", limits::XML_NODES)
}

fn blanked<'t>(text: &'t str, spans: &[Span]) -> Cow<'t, str> {
    let mut text = Cow::Borrowed(text);
    for span in spans {
        text.to_mut().replace_range(span.range(), &" ".repeat(span.len()));
    }
    text
}

fn add(text: &str, element: roxmltree::Node<'_, '_>, nodes: &mut Vec<Node>) {
    let span = Span::from(element.range());
    let tag = markup::tokens(text, span).next().map_or(span, |token| token.span);
    let name = markup::split_name(markup::tag_name(text, tag)).1;
    let content_end = text[tag.end()..span.end()].rfind('<').map_or(tag.end(), |at| tag.end() + at);
    let is_lower = name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-'));
    let name = span_in(text, name);
    let index = nodes.len();
    nodes.push(Node {
        span,
        name,
        content: Span::new(tag.end(), content_end),
        size: 0,
        first_text: 0,
        namespace: Namespace::of(element.tag_name().namespace().unwrap_or_default()),
        is_plain: is_lower && matches!(&text[name.end()..tag.end()], ">" | "/>"),
    });
    for child in element.children() {
        if child.is_element() {
            add(text, child, nodes);
        } else if child.is_text()
            && !nodes[index].has_text()
            && child.text().is_some_and(|text| !text.chars().all(is_space))
        {
            nodes[index].first_text = text_start(text, child.range().start) as u32;
        }
    }
    nodes[index].size = (nodes.len() - index) as u32;
}

/// The first character from `from` on that is not white space, or else `from`.
fn text_start(text: &str, from: usize) -> usize {
    let start = text.len() - text[from..].trim_start_matches(is_space).len();
    let first = markup::tokens(text, Span::new(start, text.len())).next();
    if first.is_some_and(|token| matches!(token.kind, Kind::Text | Kind::Cdata)) { start } else { from }
}
