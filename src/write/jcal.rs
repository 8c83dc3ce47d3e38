//! jCal (RFC 7265), one property to a line.

use smallvec::SmallVec;

use super::carried::{Carried, cannot};
use super::scalar::Scalar;
use super::typed::{ParameterValues, Typed, Value, parameter_values};
use super::writer::Writer;
use crate::base::scan::plain_string_length;
use crate::diagnostic::Finding;
use crate::model::{Component, Parameter, Property};
use crate::rules::RuleSet;

impl Writer<'_> {
    pub(super) fn open_jcal(&mut self, component: &Component<'_>, level: usize) {
        self.out.push('[');
        name(&mut self.out, &component.name);
        self.open_jcal_list(level + 1);
        for (index, property) in component.properties.iter().enumerate() {
            self.separate(index);
            self.new_line(level + 2);
            self.property(property);
        }
        self.close_jcal_list(level + 1, !component.properties.is_empty());
        self.open_jcal_list(level + 1);
    }

    pub(super) fn close_jcal(&mut self, level: usize, has_children: bool) {
        self.close_jcal_list(level + 1, has_children);
        self.new_line(level);
        self.out.push(']');
    }

    fn open_jcal_list(&mut self, level: usize) {
        self.out.push(',');
        self.new_line(level);
        self.out.push('[');
    }

    fn close_jcal_list(&mut self, level: usize, has_items: bool) {
        if has_items {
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
    let mut members = Members::new();
    for parameter in property.parameters() {
        add_member(&mut members, rules, parameter, repeats)?;
    }
    list(out, "{}", &members, |out, (parameter, values)| {
        name(out, &parameter.name);
        out.push_str(": ");
        one_or_many(out, values, |out, value| string(out, value));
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

type Members<'p> = SmallVec<[(&'p Parameter<'p>, ParameterValues<'p>); 6]>;

/// An object has each name once, so the values of a parameter that may have several are gathered.
fn add_member<'p>(
    members: &mut Members<'p>,
    rules: &RuleSet,
    parameter: &'p Parameter<'p>,
    repeats: Repeats,
) -> Carried<()> {
    let values = parameter_values(rules, parameter);
    let is_list = parameter.id.is_none_or(|id| rules.parameter(id).list);
    match members.iter_mut().find(|(first, _)| repeats == Repeats::Gather && first.name.is(&parameter.name)) {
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
    Ok(())
}

fn list<T>(
    out: &mut String,
    brackets: &str,
    items: impl IntoIterator<Item = T>,
    write: impl Fn(&mut String, T),
) {
    out.push_str(&brackets[..1]);
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            out.push_str(", ");
        }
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
        Scalar::Time(text) => string(out, text),
        Scalar::Bare(text) => out.push_str(text),
    }
}

fn name(out: &mut String, name: &str) {
    let start = out.len();
    string(out, name);
    out[start..].make_ascii_lowercase();
}

fn string(out: &mut String, text: &str) {
    out.push('"');
    let mut rest = text;
    loop {
        let at = plain_string_length(rest.as_bytes());
        out.push_str(&rest[..at]);
        match rest.as_bytes().get(at) {
            None => break,
            Some(b'"') => out.push_str("\\\""),
            Some(b'\\') => out.push_str("\\\\"),
            Some(b'\n') => out.push_str("\\n"),
            Some(_) => out.push_str(serde_json::Value::from(&rest[at..=at]).to_string().trim_matches('"')),
        }
        rest = &rest[at + 1..];
    }
    out.push('"');
}
