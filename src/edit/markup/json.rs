//! Finding places in JSON that is known to be valid.

use bumpalo::Bump;

use super::tree::{Shape, Tree};
use crate::base::span::Span;
use crate::model::Component;
use crate::read::jcal::json::{ALL_LEVELS, Node, Parser};

pub(super) fn tree(text: &str, span: Span) -> Option<Tree<'_>> {
    let arena = Bump::new();
    let node = Parser::new(text, span.start(), &arena).value(ALL_LEVELS).ok()?;
    Some(from_node(text, None, &node))
}

fn from_node<'t>(text: &'t str, name: Option<&Node<'_>>, node: &Node<'_>) -> Tree<'t> {
    let (shape, children) = match (node.items(), node.members()) {
        (Some(items), _) => (Shape::Array, items.iter().map(|item| from_node(text, None, item)).collect()),
        (_, Some(members)) => {
            (Shape::Object, members.iter().map(|[name, value]| from_node(text, Some(name), value)).collect())
        }
        _ => (Shape::Leaf, Vec::new()),
    };
    let span = name.map_or(node.span, |name| name.span.to(node.span));
    Tree {
        key: name.map_or("", |name| &text[name.inner().range()]),
        key_spans: name.iter().map(|name| name.inner()).collect(),
        text: &text[span.range()],
        span,
        content: node.span,
        shape,
        children,
    }
}

/// The offset after the `[` of a component's properties or components. `after` is the end of its
/// last property. This reads only the punctuation between, as the component may be the whole file.
pub(super) fn list(
    text: &str,
    component: &Component<'_>,
    after: Option<usize>,
    of_components: bool,
) -> Option<usize> {
    let (start, marks) = match (after, of_components) {
        (Some(end), true) => (end, "],["),
        (None, true) => (component.begin.end(), ",[],["),
        (_, false) => (component.begin.end(), ",["),
    };
    let rest =
        marks.chars().try_fold(&text[start..], |rest, mark| rest.trim_ascii_start().strip_prefix(mark))?;
    Some(text.len() - rest.len())
}
