//! iCalendar (RFC 5545), with the parameter encoding of RFC 6868.

use std::borrow::Cow;

use super::carried::{Carried, check_characters};
use super::typed;
use super::writer::{Writer, push_upper};
use crate::base::scan::first_of;
use crate::base::splice::spliced;
use crate::model::{Component, Property, known};
use crate::read::ics::fold_points;
use crate::rules::{PropertyDefinition, RuleSet};
use crate::value::{ValueType, text};

impl Writer<'_> {
    pub(super) fn open_ics(&mut self, component: &Component<'_>) {
        self.ics_delimiter("BEGIN:", component);
        for property in component.properties {
            self.new_line(0);
            self.property(property);
        }
    }

    pub(super) fn close_ics(&mut self, component: &Component<'_>) {
        self.new_line(0);
        self.ics_delimiter("END:", component);
    }

    fn ics_delimiter(&mut self, keyword: &str, component: &Component<'_>) {
        let start = self.out.len();
        self.out.push_str(keyword);
        push_upper(&mut self.out, &component.name);
        fold_from(&mut self.out, start);
    }
}

pub(super) fn property(out: &mut String, rules: &RuleSet, property: &Property<'_>) -> Carried<()> {
    let start = out.len();
    push_upper(out, &property.name);
    for parameter in property.parameters {
        let is_uri = parameter.id.is_some_and(|id| rules.parameter(id).value_type.is_uri());
        out.push(';');
        push_upper(out, &parameter.name);
        out.push('=');
        let values = typed::parameter_values(rules, parameter);
        for (index, (plain, value)) in values.iter().zip(parameter.values).enumerate() {
            if index > 0 {
                out.push(',');
            }
            let is_type = parameter.id == Some(known::VALUE);
            let plain =
                if is_type { Cow::Owned(plain.to_ascii_uppercase()) } else { Cow::Borrowed(&**plain) };
            let is_bare = !is_uri && first_of(plain.as_bytes(), b"^\"\n,;:") == plain.len();
            let spelled = if is_bare { plain } else { parameter_value(&plain, is_uri).into() };
            check_characters(&spelled, value.text, "iCalendar", text::is_control)?;
            out.push_str(&spelled);
        }
    }
    check_characters(&property.value, property.value, "iCalendar", text::is_control)?;
    out.push(':');
    out.push_str(&value(rules, property));
    fold_from(out, start);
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

/// Folds the last line, which begins at `start`.
fn fold_from(out: &mut String, start: usize) {
    if fold_points(&out[start..]).next().is_some() {
        let line = out.split_off(start);
        out.extend(spliced(line.as_str(), fold_points(&line).map(|at| (at..at, "\r\n "))));
    }
}
