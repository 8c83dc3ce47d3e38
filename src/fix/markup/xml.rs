//! Finding places in XML that is known to be well-formed. A parser's tree would not do: it needs the
//! whole document, for its namespaces and entities, and hides how the text is spelt.

use super::tree::{Shape, Tree};
use crate::span::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Start,
    End,
    Empty,
}

struct Tag {
    kind: Kind,
    span: Span,
    local_name: Span,
}

fn tags(text: &str, span: Span) -> impl Iterator<Item = Tag> {
    const OTHERS: [(&str, &str); 3] = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
    let (text, mut at) = (&text[..span.end()], span.start());
    std::iter::from_fn(move || {
        at += text[at..].find('<')?;
        while let Some((opening, closing)) =
            OTHERS.iter().find(|(opening, _)| text[at..].starts_with(opening))
        {
            at += opening.len();
            at += text[at..].find(closing)?;
            at += text[at..].find('<')?;
        }
        let (start, mut quote) = (at, None);
        at += 1 + text[at..].bytes().position(|byte| {
            if quote.take_if(|open| *open == byte).is_none() && matches!(byte, b'"' | b'\'') {
                quote = quote.or(Some(byte));
            }
            byte == b'>' && quote.is_none()
        })?;
        let (kind, from) = match &text.as_bytes()[start..at] {
            [_, b'/', ..] => (Kind::End, start + 2),
            [.., b'/', _] => (Kind::Empty, start + 1),
            _ => (Kind::Start, start + 1),
        };
        let name = text[from..at].split(is_past_name).next()?;
        let local_name = Span::new(from + name.find(':').map_or(0, |colon| colon + 1), from + name.len());
        Some(Tag { kind, span: Span::new(start, at), local_name })
    })
}

fn is_past_name(c: char) -> bool {
    c.is_ascii_whitespace() || c == '/' || c == '>'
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
            Kind::Empty => {}
        }
    }
    None
}

/// The prefix, with its colon, of the tag that `text` starts with.
pub(super) fn prefix(text: &str) -> &str {
    let name = text.strip_prefix('<').and_then(|rest| rest.split(is_past_name).next()).unwrap_or_default();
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
