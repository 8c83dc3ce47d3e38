//! One shape for the source of an XML element and of a JSON value.

use crate::base::span::Span;

#[derive(Debug)]
pub(super) struct Tree<'t> {
    /// An element's local name or a member's name. Empty for an item of an array.
    pub key: &'t str,
    /// Where the key is written: twice for an element with an end tag.
    pub key_spans: Vec<Span>,
    /// All of it, a member's name included.
    pub text: &'t str,
    pub span: Span,
    /// An element's content, or a whole JSON value.
    pub content: Span,
    pub shape: Shape,
    pub children: Vec<Tree<'t>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Leaf,
    /// `<name/>`, which has no place for content.
    EmptyTag,
    Elements,
    Array,
    Object,
}

impl<'t> Tree<'t> {
    pub fn content_text(&self) -> &'t str {
        &self.text[self.content.start() - self.span.start()..self.content.end() - self.span.start()]
    }

    pub fn property_name(&self) -> &'t str {
        if self.shape == Shape::Array { self.string_at(0).unwrap_or_default() } else { self.key }
    }

    /// A property's type, or in XML the name of its first part.
    pub fn type_name(&self) -> Option<&'t str> {
        match self.shape {
            Shape::Array => self.string_at(2),
            _ => self.children.iter().map(|child| child.key).find(|&key| key != "parameters"),
        }
    }

    fn string_at(&self, index: usize) -> Option<&'t str> {
        Some(self.children.get(index)?.text.trim_matches('"'))
    }
}
