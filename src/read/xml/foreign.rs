//! Elements of other namespaces, which the model keeps as XML properties (RFC 6321 4.1, 4.2).

use base64::Engine;
use foldhash::HashSet;

use super::markup::{self, Kind};
use super::reader::Reader;
use super::tree::Node;
use crate::base::limits::XML_ENTITY_DEPTH;
use crate::base::span::Span;
use crate::model::{Text, known};
use crate::value::{ValueType, text};

impl Reader<'_, '_, '_> {
    pub fn foreign_property(&mut self, node: &Node) {
        let xml = self.self_contained(node);
        let value = if xml.contains('\x7F') {
            self.imply_type(None, ValueType::Binary, node.start_tag());
            base64::engine::general_purpose::STANDARD.encode(&xml).into()
        } else {
            text::escape(&xml)
        };
        let value = self.decoder.arena.alloc_str(&value);
        // No part of the value stands for a part of the element, whatever their lengths.
        let span = if value.len() == node.span.len() && *value != self.decoder.text[node.span.range()] {
            node.start_tag()
        } else {
            node.span
        };
        self.finish_property(
            Text::new("XML", node.start_tag()),
            Some(known::XML),
            node.span,
            Text::new(value, span),
        );
    }

    /// The element as written, with the declarations and entities that it takes from around it.
    fn self_contained(&mut self, node: &Node) -> String {
        let mut xml = String::with_capacity(node.span.len() + 64);
        self.expand(node.span, 0, &mut xml);
        let mut needed = undeclared_prefixes(&xml);
        let mut declarations = String::new();
        for declaration in self.scope.iter().rev() {
            if declaration
                .declared_prefix()
                .is_some_and(|prefix| prefix.len() < xml.len() && needed.remove(prefix))
            {
                declarations.push(' ');
                self.expand(declaration.span, 0, &mut declarations);
            }
        }
        if self.spend(declarations.len()) {
            xml.insert_str(node.name.end() - node.span.start(), &declarations);
        }
        if xml.contains('\r') { xml.replace("\r\n", "\n").replace('\r', "\n") } else { xml }
    }

    /// Copies XML, with the document's own entities resolved.
    fn expand(&self, within: Span, depth: usize, xml: &mut String) {
        let (text, entities) = (self.decoder.text, &self.decoder.dtd.entities);
        let mut copied = within.start();
        let tokens =
            markup::tokens(text, within).take_while(|_| !entities.is_empty() && depth <= XML_ENTITY_DEPTH);
        for token in tokens.filter(|token| !matches!(token.kind, Kind::Cdata | Kind::Comment)) {
            for (name, span) in markup::references(text, token.span) {
                let Some(&value) = entities.get(name).filter(|_| markup::character(name).is_none()) else {
                    continue;
                };
                xml.push_str(&text[copied..span.start()]);
                copied = span.end();
                let mut inner = String::new();
                self.expand(value, depth + 1, &mut inner);
                // Text without markup may be in an attribute, which a quote would end.
                if !inner.contains('<') {
                    inner = inner.replace('"', "&quot;").replace('\'', "&apos;");
                }
                xml.push_str(&inner);
            }
        }
        xml.push_str(&text[copied..within.end()]);
    }
}

/// The prefixes that an element uses without declaring them; the empty one is the default namespace.
fn undeclared_prefixes(xml: &str) -> HashSet<&str> {
    let mut needed = HashSet::default();
    // With the depth of the element that declares each.
    let mut declared: Vec<(usize, &str)> = Vec::new();
    markup::walk(xml, Span::new(0, xml.len()), |token, open| {
        if matches!(token.kind, Kind::Start | Kind::Empty) {
            declared.retain(|&(depth, _)| depth < open.len());
            let own = markup::attributes(xml, token.span).filter_map(|attribute| attribute.declared_prefix());
            declared.extend(own.map(|prefix| (open.len(), prefix)));
            let of_attributes =
                markup::attributes(xml, token.span).map(|attribute| markup::split_name(attribute.name).0);
            let of_element = markup::split_name(markup::tag_name(xml, token.span)).0;
            let used = of_attributes.filter(|prefix| !prefix.is_empty()).chain([of_element]);
            needed.extend(used.filter(|used| declared.iter().all(|(_, prefix)| prefix != used)));
        }
        std::ops::ControlFlow::<()>::Continue(())
    });
    needed
}
