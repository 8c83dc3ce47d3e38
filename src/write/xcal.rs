//! xCal (RFC 6321), one property to a line.

use super::carried::{Carried, check_characters, may_lose_characters};
use super::scalar::{Scalar, scalar};
use super::typed::{self, Typed, UNKNOWN, Value};
use super::writer::{Writer, push_lower};
use crate::base::scan::first_of;
use crate::model::{Component, Parameter, Property, known};
use crate::read::xml::{XCAL_NAMESPACE, within_limits};
use crate::rules::RuleSet;
use crate::value::ValueType;
use crate::value::recur::Part;

pub(super) const HEAD: &str = "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<icalendar xmlns=\"urn:ietf:params:xml:ns:icalendar-2.0\">\n";
pub(super) const TAIL: &str = "</icalendar>\n";

impl Writer<'_> {
    pub(super) fn open_xcal(&mut self, component: &Component<'_>, level: usize, has_children: bool) {
        tag(&mut self.out, "<", &component.name);
        self.xcal_line(level + 1, "<properties>");
        for property in component.properties {
            self.new_line(level + 2);
            self.property(property);
        }
        self.xcal_line(level + 1, "</properties>");
        if has_children || component.is(known::VCALENDAR) {
            self.xcal_line(level + 1, "<components>");
        }
    }

    pub(super) fn close_xcal(&mut self, component: &Component<'_>, level: usize, has_children: bool) {
        if has_children || component.is(known::VCALENDAR) {
            self.xcal_line(level + 1, "</components>");
        }
        self.new_line(level);
        tag(&mut self.out, "</", &component.name);
    }

    fn xcal_line(&mut self, level: usize, text: &str) {
        self.new_line(level);
        self.out.push_str(text);
    }
}

pub(super) fn property(out: &mut String, rules: &RuleSet, property: &Property<'_>) -> Carried<()> {
    let is_lost = |c| matches!(c, ..'\t' | '\u{B}' | '\u{C}' | '\u{E}'..' ' | '\u{FFFE}' | '\u{FFFF}');
    for value in property.parameters.iter().flat_map(|parameter| parameter.values) {
        check_characters(&value.text, value.text, "XML", is_lost)?;
    }
    let start = out.len();
    Typed::with(rules, property, |typed_property| {
        match property.is(known::XML).then(|| foreign_element(typed_property)).flatten() {
            Some(element) => out.push_str(&element),
            None => typed(out, rules, typed_property),
        }
        Ok(())
    })?;
    // Only decoding can bring in a character that the value does not show.
    let is_encoded = property.is(known::XML) || property.parameter(known::ENCODING).is_some();
    match is_encoded || may_lose_characters(&property.value) {
        true => check_characters(&out[start..], property.value, "XML", is_lost),
        false => Ok(()),
    }
}

/// The element that an XML property stands for (RFC 6321 4.2), if that is all there is to it.
fn foreign_element(property: &Typed<'_>) -> Option<String> {
    let [Value::Single(value)] = &property.values[..] else { return None };
    if property.parameters().any(|p| p.id != Some(known::ENCODING)) {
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
        if property.parameters().next().is_some() {
            element(out, "parameters", |out| property.parameters().for_each(|p| parameter(out, rules, p)));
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
        for value in &typed::parameter_values(rules, parameter) {
            // A parameter has no backslash escapes.
            if let Some(known) = value_type.filter(|known| known.is_escaped()) {
                leaf(out, known.name(), value);
            } else if let Some((known, scalar)) =
                value_type.and_then(|known| Some((known, scalar(value, known)?)))
            {
                leaf(out, known.name(), scalar.text());
            } else {
                leaf(out, UNKNOWN, value);
            }
        }
    });
}

#[inline]
fn tag(out: &mut String, opening: &str, name: &str) {
    out.push_str(opening);
    push_lower(out, name);
    out.push('>');
}

fn element(out: &mut String, name: &str, content: impl FnOnce(&mut String)) {
    let start = out.len();
    tag(out, "<", name);
    let name_and_bracket = start + 1..out.len();
    content(out);
    out.push_str("</");
    out.extend_from_within(name_and_bracket);
}

/// Line breaks are written as references, which no parser or change of line endings can alter.
fn leaf(out: &mut String, name: &str, text: &str) {
    element(out, name, |out| {
        let mut rest = text;
        loop {
            let at = first_of(rest.as_bytes(), b"&<>\n\r");
            out.push_str(&rest[..at]);
            out.push_str(match rest.as_bytes().get(at) {
                None => break,
                Some(b'&') => "&amp;",
                Some(b'<') => "&lt;",
                Some(b'>') => "&gt;",
                Some(b'\n') => "&#10;",
                Some(_) => "&#13;",
            });
            rest = &rest[at + 1..];
        }
    });
}
