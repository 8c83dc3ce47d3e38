//! jCal (RFC 7265), one property to a line.

use std::borrow::Cow;

use super::carried::{Carried, cannot};
use super::scalar::Scalar;
use super::typed::{Typed, Value, parameter_values};
use super::writer::Writer;
use crate::diagnostic::Finding;
use crate::model::{Component, Parameter, Property};
use crate::rules::RuleSet;

impl Writer<'_> {
    pub(super) fn jcal_component(&mut self, component: &Component<'_>, level: usize) {
        self.out.push('[');
        name(&mut self.out, &component.name);
        self.jcal_list(component.properties, level + 1, Self::property);
        self.jcal_list(component.components, level + 1, |writer, child| writer.component(child, level + 2));
        self.new_line(level);
        self.out.push(']');
    }

    fn jcal_list<T>(&mut self, items: &[T], level: usize, write: impl Fn(&mut Self, &T)) {
        self.out.push(',');
        self.new_line(level);
        self.out.push('[');
        for (index, item) in items.iter().enumerate() {
            self.out.push_str(if index > 0 { "," } else { "" });
            self.new_line(level + 1);
            write(self, item);
        }
        if !items.is_empty() {
            self.new_line(level);
        }
        self.out.push(']');
    }
}

pub(super) fn property(out: &mut String, rules: &RuleSet, property: &Property<'_>) -> Carried<()> {
    Typed::with(rules, property, |property| typed(out, rules, property, Repeats::Gather))
}

/// What becomes of a repeated parameter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Repeats {
    Gather,
    /// As members of their own, to mirror a source that has them so.
    Keep,
}

pub(crate) fn typed(
    out: &mut String,
    rules: &RuleSet,
    property: &Typed<'_>,
    repeats: Repeats,
) -> Carried<()> {
    out.push('[');
    name(out, property.name);
    out.push_str(", ");
    list(out, "{}", members(rules, &property.parameters, repeats)?, |out, (parameter, values)| {
        name(out, &parameter.name);
        out.push_str(": ");
        one_or_many(out, &values, |out, value| string(out, value));
    });
    out.push_str(", ");
    name(out, property.type_name);
    for value in &property.values {
        out.push_str(", ");
        match value {
            Value::Single(single) => scalar(out, single),
            // Only GEO and the like are arrays; a range of versions is plain text.
            Value::Parts(parts)
                if rules
                    .property_id(property.name)
                    .is_some_and(|id| rules.property(id).has_joined_parts()) =>
            {
                string(out, &parts.iter().map(|(_, part)| part.text()).collect::<Vec<_>>().join(";"));
            }
            Value::Parts(parts) => list(out, "[]", parts, |out, (_, part)| scalar(out, part)),
            Value::Period(ends) => list(out, "[]", ends, |out, (_, end)| scalar(out, end)),
            Value::Recur(parts) => list(out, "{}", parts, |out, (part, items)| {
                name(out, part.name());
                out.push_str(": ");
                one_or_many(out, items, scalar);
            }),
        }
    }
    out.push(']');
    Ok(())
}

type Member<'p> = (&'p Parameter<'p>, Vec<Cow<'p, str>>);

/// An object has each name once, so the values of a parameter that may have several are gathered.
fn members<'p>(
    rules: &RuleSet,
    parameters: &[&'p Parameter<'p>],
    repeats: Repeats,
) -> Carried<Vec<Member<'p>>> {
    let mut members: Vec<Member<'_>> = Vec::new();
    for &parameter in parameters {
        let values = parameter_values(rules, parameter);
        let is_list = parameter.id.is_none_or(|id| rules.parameter(id).list);
        match members
            .iter_mut()
            .find(|(first, _)| repeats == Repeats::Gather && first.name.is(&parameter.name))
        {
            None => members.push((parameter, values)),
            Some((_, gathered)) if is_list => gathered.extend(values),
            Some((_, gathered)) if *gathered == values => {}
            Some((first, _)) => {
                let message =
                    format!("a JSON object cannot carry a second {}", parameter.name.to_ascii_uppercase());
                let finding = Finding { span: parameter.span, ..*cannot(parameter.name, message) };
                return Err(Box::new(finding.related(first.span, "first given here")));
            }
        }
    }
    Ok(members)
}

fn list<T>(
    out: &mut String,
    brackets: &str,
    items: impl IntoIterator<Item = T>,
    write: impl Fn(&mut String, T),
) {
    out.push_str(&brackets[..1]);
    for (index, item) in items.into_iter().enumerate() {
        out.push_str(if index > 0 { ", " } else { "" });
        write(out, item);
    }
    out.push_str(&brackets[1..]);
}

fn one_or_many<T>(out: &mut String, items: &[T], write: impl Fn(&mut String, &T)) {
    match items {
        [only] => write(out, only),
        _ => list(out, "[]", items, write),
    }
}

fn scalar(out: &mut String, scalar: &Scalar<'_>) {
    match scalar {
        Scalar::String(text) => string(out, text),
        Scalar::Bare(text) => out.push_str(text),
    }
}

fn name(out: &mut String, name: &str) {
    let start = out.len();
    string(out, name);
    out[start..].make_ascii_lowercase();
}

fn string(out: &mut String, text: &str) {
    if text.bytes().any(|byte| matches!(byte, b'"' | b'\\' | ..b' ')) {
        out.push_str(&serde_json::Value::from(text).to_string());
    } else {
        out.extend(["\"", text, "\""]);
    }
}
