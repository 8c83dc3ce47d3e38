//! xCal (RFC 6321), one property to a line.

use super::carried::{Carried, check_characters};
use super::scalar::Scalar;
use super::typed::{self, Typed, UNKNOWN, Value};
use super::writer::{Writer, push_lower};
use crate::model::{Component, Parameter, Property, known};
use crate::read::xml::{XCAL_NAMESPACE, within_limits};
use crate::rules::RuleSet;
use crate::value::ValueType;
use crate::value::recur::Part;

pub(super) const HEAD: &str = "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<icalendar xmlns=\"urn:ietf:params:xml:ns:icalendar-2.0\">\n";
pub(super) const TAIL: &str = "</icalendar>\n";

impl Writer<'_> {
    pub(super) fn xcal_component(&mut self, component: &Component<'_>, level: usize) {
        if self.out.ends_with('\n') {
            self.out.push_str(&super::writer::INDENT.repeat(level));
        }
        tag(&mut self.out, "<", &component.name);
        self.xcal_list("properties", component.properties, level + 1, Self::property);
        if !component.components.is_empty() || component.is(known::VCALENDAR) {
            let write = |writer: &mut Self, child: &Component<'_>| writer.component(child, level + 2);
            self.xcal_list("components", component.components, level + 1, write);
        }
        self.new_line(level);
        tag(&mut self.out, "</", &component.name);
    }

    fn xcal_list<T>(&mut self, name: &str, items: &[T], level: usize, write: impl Fn(&mut Self, &T)) {
        self.new_line(level);
        tag(&mut self.out, "<", name);
        for item in items {
            self.new_line(level + 1);
            write(self, item);
        }
        self.new_line(level);
        tag(&mut self.out, "</", name);
    }
}

pub(super) fn property(out: &mut String, rules: &RuleSet, property: &Property<'_>) -> Carried<()> {
    let is_lost = |c| matches!(c, ..'\t' | '\u{B}' | '\u{C}' | '\u{E}'..' ' | '\u{FFFE}' | '\u{FFFF}');
    for value in property.parameters.iter().flat_map(|parameter| parameter.values) {
        check_characters(&value.text, value.text, "XML", is_lost)?;
    }
    let start = out.len();
    Typed::with(rules, property, |typed_property| {
        match foreign_element(typed_property).filter(|_| property.is(known::XML)) {
            Some(element) => out.push_str(&element),
            None => typed(out, rules, typed_property),
        }
        Ok(())
    })?;
    check_characters(&out[start..], property.value, "XML", is_lost)
}

/// The element that an XML property stands for (RFC 6321 4.2), if that is all there is to it.
fn foreign_element(property: &Typed<'_>) -> Option<String> {
    let [Value::Single(value)] = &property.values[..] else { return None };
    if property.parameters.iter().any(|p| p.id != Some(known::ENCODING)) {
        return None;
    }
    let text = match ValueType::named(property.type_name)? {
        ValueType::Binary => typed::decode_base64(value.text())?,
        ValueType::Text => value.text().to_owned(),
        _ => return None,
    };
    let mut text = text.trim_ascii().to_owned();
    within_limits(&text).ok()?;
    let document = roxmltree::Document::parse(&text).ok()?;
    let root = document.root_element();
    if root.range() != (0..text.len())
        || matches!(root.tag_name().namespace(), None | Some("" | XCAL_NAMESPACE))
    {
        return None;
    }
    // An element without a namespace would take on xCal's.
    let has_default = root.namespaces().any(|namespace| namespace.name().is_none());
    if !has_default
        && root.descendants().any(|node| node.is_element() && node.tag_name().namespace().is_none())
    {
        text.insert_str(text.find(|c: char| c.is_ascii_whitespace())?, " xmlns=\"\"");
    }
    Some(text)
}

pub(crate) fn typed(out: &mut String, rules: &RuleSet, property: &Typed<'_>) {
    element(out, property.name, |out| {
        if !property.parameters.is_empty() {
            element(out, "parameters", |out| {
                property.parameters.iter().for_each(|p| parameter(out, rules, p))
            });
        }
        let fields = |out: &mut String, fields: &[(&str, Scalar<'_>)]| {
            fields.iter().for_each(|(name, field)| leaf(out, name, field.text()));
        };
        for value in &property.values {
            match value {
                Value::Single(single) => leaf(out, property.type_name, single.text()),
                Value::Parts(parts) => fields(out, parts),
                Value::Period(ends) => element(out, "period", |out| fields(out, ends)),
                Value::Recur(parts) => element(out, "recur", |out| {
                    let mut parts: Vec<_> = parts.iter().collect();
                    parts.sort_by_key(|(part, _)| part);
                    for (part, item) in
                        parts.iter().flat_map(|(part, items)| items.iter().map(move |item| (part, item)))
                    {
                        // The grammar of RFC 6321 has its words in upper case; RFC 7529 keeps the case of its own.
                        let name = part.name().to_ascii_lowercase();
                        match part {
                            Part::Rscale | Part::Skip => leaf(out, &name, item.text()),
                            _ => leaf(out, &name, &item.text().to_ascii_uppercase()),
                        }
                    }
                }),
            }
        }
    });
}

fn parameter(out: &mut String, rules: &RuleSet, parameter: &Parameter<'_>) {
    let value_type = parameter.id.map(|id| rules.parameter(id).value_type);
    element(out, &parameter.name, |out| {
        for value in typed::parameter_values(rules, parameter) {
            match value_type.map(|known| (known, super::scalar::scalar(&value, known))) {
                // A parameter has no backslash escapes.
                Some((known, _)) if known.is_escaped() => leaf(out, known.name(), &value),
                Some((known, Some(scalar))) => leaf(out, known.name(), scalar.text()),
                _ => leaf(out, UNKNOWN, &value),
            }
        }
    });
}

fn tag(out: &mut String, opening: &str, name: &str) {
    out.push_str(opening);
    push_lower(out, name);
    out.push('>');
}

fn element(out: &mut String, name: &str, content: impl FnOnce(&mut String)) {
    tag(out, "<", name);
    content(out);
    tag(out, "</", name);
}

/// Line breaks are written as references, which no parser or change of line endings can alter.
fn leaf(out: &mut String, name: &str, text: &str) {
    element(out, name, |out| {
        for c in text.chars() {
            match c {
                '&' => out.push_str("&amp;"),
                '<' => out.push_str("&lt;"),
                '>' => out.push_str("&gt;"),
                '\n' => out.push_str("&#10;"),
                '\r' => out.push_str("&#13;"),
                _ => out.push(c),
            }
        }
    });
}
