//! iCalendar (RFC 5545), with the parameter encoding of RFC 6868.

use std::borrow::Cow;

use super::carried::{Carried, check_characters};
use super::typed;
use super::writer::Writer;
use crate::base::splice::spliced;
use crate::model::{Component, Property, known};
use crate::read::ics::fold_points;
use crate::rules::{PropertyDefinition, RuleSet};
use crate::value::{ValueType, text};

impl Writer<'_> {
    pub(super) fn ics_component(&mut self, component: &Component<'_>) {
        let name = component.name.to_ascii_uppercase();
        push_folded(&mut self.out, &format!("BEGIN:{name}"));
        self.new_line(0);
        for property in component.properties {
            self.property(property);
            self.new_line(0);
        }
        for child in component.components {
            self.component(child, 0);
            self.new_line(0);
        }
        push_folded(&mut self.out, &format!("END:{name}"));
    }
}

pub(super) fn property(out: &mut String, rules: &RuleSet, property: &Property<'_>) -> Carried<()> {
    let mut line = property.name.to_ascii_uppercase();
    for parameter in property.parameters {
        let value_type = parameter.id.map(|id| rules.parameter(id).value_type);
        line.extend([";", &parameter.name.to_ascii_uppercase(), "="]);
        for (index, (mut plain, value)) in
            typed::parameter_values(rules, parameter).into_iter().zip(parameter.values).enumerate()
        {
            if parameter.id == Some(known::VALUE) {
                plain = plain.to_ascii_uppercase().into();
            }
            let is_uri = value_type.is_some_and(ValueType::is_uri);
            let spelled = parameter_value(&plain, is_uri);
            check_characters(&spelled, value.text, "iCalendar", text::is_control)?;
            line.extend([if index > 0 { "," } else { "" }, &spelled]);
        }
    }
    check_characters(&property.value, property.value, "iCalendar", text::is_control)?;
    line.extend([":", &value(rules, property)]);
    push_folded(out, &line);
    Ok(())
}

/// With carets, and with quotes if it needs them.
pub(crate) fn parameter_value(plain: &str, always_quoted: bool) -> String {
    let value = plain.replace('^', "^^").replace('"', "^'").replace("\r\n", "^n").replace('\n', "^n");
    if always_quoted || value.contains([',', ';', ':']) { format!("\"{value}\"") } else { value }
}

/// The model's value, but for two liberties that readers take and writers must not.
fn value<'p>(rules: &RuleSet, property: &Property<'p>) -> Cow<'p, str> {
    let value = property.value.as_str();
    let definition = property.id.map(|id| rules.property(id));
    match rules.value_type(property) {
        Some(ValueType::Recur) if definition.is_some() => {
            let mut parts: Vec<&str> = value.split(';').collect();
            let is =
                |part: &str, name| part.split('=').next().is_some_and(|own| own.eq_ignore_ascii_case(name));
            if is(parts[0], "FREQ") {
                return value.into();
            }
            parts.sort_by_key(|part| (!is(part, "RSCALE"), !is(part, "FREQ")));
            parts.join(";").into()
        }
        Some(escaped) if escaped.is_escaped() && text::faults(value).next().is_some() => {
            let escape = |item| text::escape(&text::unescape(item)).into_owned();
            match definition.is_some_and(|definition| !definition.parts.is_empty()) {
                true => text::split(value, b';').map(escape).collect::<Vec<_>>().join(";").into(),
                false => {
                    let items = text::items(value, PropertyDefinition::is_list(definition, Some(escaped)));
                    items.map(escape).collect::<Vec<_>>().join(",").into()
                }
            }
        }
        _ => value.into(),
    }
}

fn push_folded(out: &mut String, line: &str) {
    out.extend(spliced(line, fold_points(line).map(|at| (at..at, "\r\n "))));
}
