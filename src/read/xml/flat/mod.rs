//! The drafts of 2002 and 2005, where a component holds its properties directly, a property holds
//! its value as text, and parameters are attributes.

mod declared;
mod property;

use super::content::trim;
use super::dialect::Dialect;
use super::markup::{self, Attribute};
use super::reader::Reader;
use super::tree::{Element, Node};
use crate::base::quote;
use crate::catalog::Rule;
use crate::diagnostic::Finding;
use crate::model::{Component, Text, known};
use crate::value::format;

/// The calendar properties that the draft of 2002 writes as attributes.
const CALENDAR_ATTRIBUTES: [&str; 4] = ["version", "prodid", "calscale", "method"];

impl<'a, 't> Reader<'a, 't, '_> {
    /// Checks the `iCalendar` element itself.
    pub(super) fn flat_stream(&mut self, stream: &Node) {
        self.check_doctype();
        self.check_no_text(stream);
        for attribute in self.attributes(stream) {
            if !self.is_calendar_attribute(attribute) && attribute.name != "xml:lang" {
                self.reject_attribute(stream, attribute);
            }
        }
    }

    fn is_calendar_attribute(&self, attribute: Attribute<'_>) -> bool {
        self.setting.dialect == Dialect::Many && CALENDAR_ATTRIBUTES.contains(&attribute.name)
    }

    pub(super) fn flat_calendar(&mut self, element: Element<'t>, stream: Option<&Node>) -> Component<'a> {
        self.check_name(&element);
        let mut attributes = self.attributes(&element);
        if let Some(stream) = stream.filter(|stream| self.spend(stream.start_tag().len())) {
            let is_inherited = |it: &Attribute<'_>| self.is_calendar_attribute(*it) || it.name == "xml:lang";
            let mut inherited: Vec<_> =
                markup::attributes(self.decoder.text, stream.start_tag()).filter(is_inherited).collect();
            inherited.retain(|it| attributes.iter().all(|own| own.name != it.name));
            attributes.splice(..0, inherited);
        }
        self.component_with(&element, |reader| {
            let first = reader.properties.len();
            for attribute in attributes {
                if reader.is_calendar_attribute(attribute) {
                    reader.calendar_property(attribute);
                } else {
                    reader.component_attribute(&element, attribute);
                }
            }
            reader.members_of(element);
            let has_method = reader.properties[first..].iter().any(|property| property.is(known::METHOD));
            if reader.setting.dialect == Dialect::Many && !has_method {
                let tag = element.start_tag();
                reader.finish_property(
                    Text::new("METHOD", tag),
                    Some(known::METHOD),
                    tag,
                    Text::new("PUBLISH", tag),
                );
            }
        })
    }

    fn calendar_property(&mut self, attribute: Attribute<'a>) {
        let id = self.rules.property_id(attribute.name);
        let has_parts = id.is_some_and(|id| !self.rules.property(id).parts.is_empty());
        let value =
            self.decoder.escape(trim(self.decoder.attribute(attribute.value)), has_parts.then_some(b';'));
        self.is_faulty = false;
        self.finish_property(self.decoder.verbatim(attribute.name_span()), id, attribute.span, value);
    }

    /// A component's only attribute is the default language of the text in it.
    fn component_attribute(&mut self, node: &Node, attribute: Attribute<'a>) {
        let is_language = attribute.name == "xml:lang"
            || (attribute.name == "language"
                && self.setting.dialect == Dialect::Many
                && self.is(node, "vcalendar"));
        if !is_language {
            return self.reject_attribute(node, attribute);
        }
        let tag = self.decoder.attribute(attribute.value);
        let fault = format::language_tag(&tag);
        self.setting.language = fault.is_none().then_some(attribute.value);
        if let Some(fault) = fault.filter(|_| !tag.is_empty()) {
            let finding =
                Finding::new(Rule::INVALID_FORMAT, attribute.value, format!("{} {fault}", quote(&tag)));
            self.findings.add_to_group(&tag, finding.cite("RFC 5545 3.2.10"));
        }
    }

    pub(super) fn flat_component(&mut self, element: Element<'t>) -> Component<'a> {
        self.check_flat_name(&element);
        let outer = self.setting.language;
        for attribute in self.attributes(&element) {
            self.component_attribute(&element, attribute);
        }
        let component = self.component_with(&element, |reader| reader.members_of(element));
        self.setting.language = outer;
        component
    }

    fn members_of(&mut self, element: Element<'t>) {
        self.check_no_text(&element);
        for child in element.children() {
            self.is_faulty = false;
            if self.is_done() {
                return;
            } else if self.is_foreign(&child) {
                self.attributes(&child);
                self.foreign_property(&child);
            } else if !self.is(&child, "percent") && self.is_component(child) {
                let component = self.flat_component(child);
                self.components.push(component);
            } else {
                self.flat_property(child);
            }
        }
        self.is_faulty = false;
    }
}
