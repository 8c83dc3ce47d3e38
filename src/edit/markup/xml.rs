//! Finding places in XML that is known to be well-formed. A parser's tree would not do: it needs the
//! whole document, for its namespaces and entities, and hides how the text is spelt.

use super::tree::{Shape, Tree};
use crate::base::span::Span;
use crate::read::xml::markup::{Kind, Token, split_name, tag_name, tokens};

struct Tag {
    kind: Kind,
    span: Span,
    local_name: Span,
}

fn tags(text: &str, span: Span) -> impl Iterator<Item = Tag> {
    let tags = tokens(text, span).filter(|token| matches!(token.kind, Kind::Start | Kind::End | Kind::Empty));
    tags.map(|Token { kind, span }| Tag {
        kind,
        span,
        local_name: Span::of(text, split_name(tag_name(text, span)).1),
    })
}

pub(super) fn tree(text: &str, span: Span) -> Option<Tree<'_>> {
    let mut open: Vec<Tree<'_>> = Vec::new();
    for tag in tags(text, span) {
        if tag.kind != Kind::End {
            open.push(Tree {
                key: &text[tag.local_name.range()],
                key_spans: vec![tag.local_name],
                text: &text[tag.span.range()],
                span: tag.span,
                content: Span::at(tag.span.end()),
                shape: Shape::EmptyTag,
                children: Vec::new(),
            });
        }
        if tag.kind == Kind::Start {
            continue;
        }
        let mut element = open.pop()?;
        if tag.kind == Kind::End {
            element.key_spans.push(tag.local_name);
            (element.span.end, element.content.end) = (tag.span.end, tag.span.start);
            element.text = &text[element.span.range()];
            element.shape = if element.children.is_empty() { Shape::Leaf } else { Shape::Elements };
        }
        match open.last_mut() {
            Some(parent) => parent.children.push(element),
            None => return Some(element),
        }
    }
    None
}

/// The offset after the start tag of the component's child `name`. `after` is the end of its last
/// property; starting there spares reading them all.
pub(super) fn list(text: &str, component: Span, after: Option<usize>, name: &str) -> Option<usize> {
    let (start, mut depth) = after.map_or((component.start(), 0), |end| (end, 2));
    for tag in tags(text, Span::new(start, component.end())) {
        match tag.kind {
            Kind::Start if depth == 1 && text[tag.local_name.range()] == *name => {
                return Some(tag.span.end());
            }
            Kind::Start => depth += 1,
            Kind::End => depth -= 1,
            _ => {}
        }
    }
    None
}

/// The prefix, with its colon, of the tag that `text` starts with.
pub(super) fn prefix(text: &str) -> &str {
    let name = tag_name(text, Span::new(0, text.len()));
    &name[..name.find(':').map_or(0, |colon| colon + 1)]
}

/// For XML that calint wrote, in which every `<` starts a tag.
pub(super) fn with_prefix(xml: &str, prefix: &str) -> String {
    let mut pieces = xml.split('<');
    let mut prefixed = pieces.next().unwrap_or_default().to_owned();
    for tag in pieces {
        let (slash, rest) = tag.split_at(usize::from(tag.starts_with('/')));
        prefixed.extend(["<", slash, prefix, rest]);
    }
    prefixed
}
