//! From text to the light tree. roxmltree is the judge of well-formedness; plain stretches, which
//! it would certainly accept, take a quicker way.

use std::borrow::Cow;

use bumpalo::Bump;
use roxmltree::{Document, Error, ParsingOptions};

use super::content::Decoder;
use super::dtd::Dtd;
use super::ill_formed::IllFormed;
use super::markup::{self, Attribute, Kind, is_space};
use super::tree::{Namespace, Node};
use super::{guard, plain};
use crate::base::limits::{self, Refusal};
use crate::base::span::Span;

pub(super) type Parsed = Result<Result<Vec<Node>, IllFormed>, Refusal>;

pub(super) fn document(text: &str, dtd: &Dtd<'_>) -> Parsed {
    match dtd.doctype.is_none().then(|| plain_document(text)).flatten() {
        Some(nodes) => Ok(Ok(nodes)),
        None => strictly(text, dtd),
    }
}

/// The parser judges the root's tags and all outside them; what is between must be plain.
pub(super) fn plain_document(text: &str) -> Option<Vec<Node>> {
    let root = markup::tokens(text, Span::new(0, text.len())).find(|token| token.kind == Kind::Start)?.span;
    let content = Span::new(root.end(), root.end() + text[root.end()..].rfind("</")?);
    let shell = [&text[..content.start()], &text[content.end()..]].concat();
    let mut nodes = strictly(&shell, &Dtd::default()).ok()?.ok().filter(|nodes| nodes.len() == 1)?;
    if nodes[0].content != Span::at(content.start())
        || memchr::memchr_iter(b'<', text.as_bytes()).count() > limits::XML_NODES
    {
        return None;
    }
    nodes[0].content = content;
    nodes[0].span.end += content.len() as u32;
    plain::read(text, content, &prefixes(text, &[root]), limits::MARKUP_DEPTH - 1, &mut nodes)?;
    Some(nodes)
}

/// The elements of a stretch that stands inside these start tags, under one node for the stretch
/// itself. `None` if it is ill-formed by itself, or beyond a limit.
pub(super) fn fragment(text: &str, span: Span, around: &[Span]) -> Option<Vec<Node>> {
    let depth = around.len();
    let room = limits::MARKUP_DEPTH.checked_sub(depth)?;
    if span.len() <= limits::XML_NODES {
        let mut nodes = Vec::with_capacity(span.len() / 24);
        let (name, namespace) = (Span::at(span.start()), Namespace::None);
        nodes.push(Node { span, name, content: span, size: 1, first_text: 0, namespace, is_plain: true });
        if plain::read(text, span, &prefixes(text, around), room, &mut nodes).is_some() {
            return Some(nodes);
        }
    }
    let mut wrapped: String = around.iter().map(|tag| &text[tag.range()]).collect();
    let opening = wrapped.len() as u32;
    wrapped.push_str(&text[span.range()]);
    wrapped.extend(around.iter().rev().flat_map(|&tag| ["</", markup::tag_name(text, tag), ">"]));
    let mut nodes = strictly(&wrapped, &Dtd::default()).ok()?.ok()?;
    let holder = nodes.get(depth.checked_sub(1)?)?;
    if holder.content != Span::new(opening as usize, opening as usize + span.len()) {
        return None;
    }
    nodes.drain(..depth - 1);
    nodes
        .iter_mut()
        .for_each(|node| node.relocate(|offset, _| (offset + span.start).saturating_sub(opening)));
    Some(nodes)
}

fn prefixes<'a>(text: &'a str, tags: &[Span]) -> Vec<(&'a str, Namespace)> {
    let decoder = Decoder { text, dtd: &Dtd::default(), arena: &Bump::new() };
    let bound =
        |it: Attribute<'a>| Some((it.declared_prefix()?, Namespace::of(&decoder.attribute(it.value))));
    tags.iter().flat_map(|&tag| markup::declarations(text, tag)).filter_map(bound).collect()
}

pub(super) fn strictly(text: &str, dtd: &Dtd<'_>) -> Parsed {
    let guard::Hazards { unclosed, unbalanced } = guard::check(text, dtd)?;
    if let Some(offset) = unbalanced {
        return Ok(Err(IllFormed::unbalanced_entity(offset)));
    }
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
            Err(Refusal::new("namespaces in one document", limits::XML_NAMESPACES_IN_ALL))
        }
        Err(error) => Ok(Err(IllFormed::new(&input, error))),
    }
}

fn too_many_nodes() -> Refusal {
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
    let name = Span::of(text, name);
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
