//! A light tree of a document's elements: nothing but their places in the text.

use std::ops::Deref;

use crate::base::span::Span;

pub(crate) const XCAL_NAMESPACE: &str = "urn:ietf:params:xml:ns:icalendar-2.0";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Namespace {
    None,
    /// RFC 6321 and its drafts.
    Xcal,
    /// draft-ietf-calsch-many-xcal.
    Many,
    /// draft-royer-calsch-xcal.
    Royer,
    Other,
}

impl Namespace {
    pub fn of(uri: &str) -> Self {
        match uri {
            "" => Self::None,
            XCAL_NAMESPACE => Self::Xcal,
            "urn:ietf:params:xml:ns:xcal" => Self::Royer,
            // The draft's address changed with each revision, and its examples wrap it.
            _ if uri.len() < 200
                && uri.starts_with("http://www.ietf.org/")
                && uri.contains("ietf-calsch-many-xcal-") =>
            {
                Self::Many
            }
            _ => Self::Other,
        }
    }

    pub fn is_calendar(self) -> bool {
        matches!(self, Self::Xcal | Self::Many | Self::Royer)
    }
}

/// Nodes are kept in document order, each followed by its descendants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Node {
    pub span: Span,
    /// Without the prefix.
    pub name: Span,
    /// Between the tags. For `<a/>` it is empty, and after the tag.
    pub content: Span,
    /// This node and its descendants.
    pub size: u32,
    /// Where the first text directly inside it starts that is not white space; 0 if there is none.
    pub first_text: u32,
    pub namespace: Namespace,
    /// Its name has only lower-case letters, digits and `-`, and its tag has nothing but the name.
    pub is_plain: bool,
}

impl Node {
    pub fn start_tag(&self) -> Span {
        Span { start: self.span.start, end: self.content.start }
    }

    pub fn has_text(&self) -> bool {
        self.first_text != 0
    }

    pub fn is_leaf(&self) -> bool {
        self.size == 1
    }

    /// The name in the end tag, if it has one.
    pub fn closing_name(&self) -> Option<Span> {
        let start = self.content.end() + 1 + (self.name.start() - self.span.start());
        (self.content.end < self.span.end).then(|| Span::new(start, start + self.name.len()))
    }

    /// Moves every offset. `moved` is told whether the offset is where something ends.
    pub fn relocate(&mut self, moved: impl Fn(u32, bool) -> u32) {
        let is_empty_tag = self.content.end == self.span.end;
        for span in [&mut self.span, &mut self.name] {
            *span = Span { start: moved(span.start, false), end: moved(span.end, true) };
        }
        self.content =
            Span { start: moved(self.content.start, true), end: moved(self.content.end, is_empty_tag) };
        if self.has_text() {
            self.first_text = moved(self.first_text, false);
        }
    }
}

/// A node and its descendants.
#[derive(Clone, Copy, Debug)]
pub(super) struct Element<'t> {
    node: &'t Node,
    descendants: &'t [Node],
}

impl<'t> Element<'t> {
    /// The elements at the top level of `nodes`.
    #[inline]
    pub fn all(nodes: &'t [Node]) -> Siblings<'t> {
        Siblings(nodes)
    }

    #[inline]
    pub fn children(self) -> Siblings<'t> {
        Self::all(self.descendants)
    }
}

pub(super) struct Siblings<'t>(&'t [Node]);

impl<'t> Iterator for Siblings<'t> {
    type Item = Element<'t>;

    #[inline(always)]
    fn next(&mut self) -> Option<Element<'t>> {
        let (node, rest) = self.0.split_first()?;
        let descendants;
        (descendants, self.0) = rest.split_at(node.size as usize - 1);
        Some(Element { node, descendants })
    }
}

impl Deref for Element<'_> {
    type Target = Node;

    #[inline]
    fn deref(&self) -> &Node {
        self.node
    }
}
