//! A property as xCal and jCal see it: unescaped, split into its values, and with its type apart.

use std::borrow::Cow;

use base64::Engine;
use smallvec::SmallVec;

use super::carried::{Carried, cannot};
use super::recur;
use super::scalar::{Scalar, scalar};
use crate::base::names::is_name;
use crate::base::quote;
use crate::model::{Parameter, Property, known};
use crate::rules::{PropertyDefinition, RuleSet};
use crate::value::recur::Part;
use crate::value::text::{self, items};
use crate::value::{ValueType, evident_type, spelling};

#[derive(Debug)]
pub(crate) struct Typed<'p> {
    pub name: &'p str,
    given: &'p [Parameter<'p>],
    is_decoded: bool,
    /// In any case.
    pub type_name: &'p str,
    pub values: Values<'p>,
}

/// Nearly always there is one, which then needs no allocation.
type Values<'p> = SmallVec<[Value<'p>; 1]>;
pub(super) type ParameterValues<'p> = SmallVec<[Cow<'p, str>; 1]>;

#[derive(Debug)]
pub(crate) enum Value<'p> {
    Single(Scalar<'p>),
    /// The parts of GEO and the like.
    Parts(Vec<(&'p str, Scalar<'p>)>),
    Period(Vec<(&'static str, Scalar<'p>)>),
    Recur(Vec<(Part, Vec<Scalar<'p>>)>),
}

pub(crate) const UNKNOWN: &str = "unknown";

impl<'p> Typed<'p> {
    /// The value as it stands in iCalendar, which is how both formats carry what they cannot type.
    pub fn untyped(property: &Property<'p>) -> Self {
        Self {
            name: property.name.as_str(),
            given: property.parameters,
            is_decoded: false,
            type_name: UNKNOWN,
            values: one(Value::Single(Scalar::String(property.value.as_str().into()))),
        }
    }

    /// Without VALUE, and without an ENCODING that has been undone.
    pub fn parameters(&self) -> impl Iterator<Item = &'p Parameter<'p>> {
        self.given.iter().filter(|parameter| match parameter.id {
            Some(known::VALUE) => false,
            Some(known::ENCODING) => !self.is_decoded,
            _ => true,
        })
    }

    /// Calls `write` with the typed property, which may borrow from a value decoded on the way.
    pub fn with<T>(
        rules: &RuleSet,
        property: &Property<'_>,
        write: impl FnOnce(&Typed<'_>) -> Carried<T>,
    ) -> Carried<T> {
        let definition = property.id.map(|id| rules.property(id));
        let decoded;
        let mut typed = Typed::untyped(property);
        let stated = stated_type(property)?;
        let is_encoded = property.is_base64();
        let evident = || evident_type(property, &definition?.types);
        let value_type = match (stated, definition) {
            (Some(name), _) => ValueType::named(name),
            (None, Some(definition)) if definition.explicit_type => evident(),
            (None, Some(_)) if is_encoded && evident() == Some(ValueType::Binary) => Some(ValueType::Binary),
            (None, definition) => definition.map(|definition| definition.types[0]),
        };
        let Some(value_type) = value_type else {
            typed.type_name = stated.unwrap_or(UNKNOWN);
            return write(&typed);
        };
        let mut value = property.value.as_str();
        if is_encoded && value_type != ValueType::Binary {
            decoded = decode(property, definition, value_type)?;
            value = &decoded;
            typed.is_decoded = true;
        }
        let typed_as =
            |value_type: ValueType| Some((value_type.name(), values(value, definition, value_type)?));
        // A date that is called a date-time, or the like, loses nothing by getting its true type.
        let true_type = || evident().filter(|evident| !evident.is_escaped() && *evident != ValueType::Uri);
        if let Some(fitting) = typed_as(value_type).or_else(|| typed_as(true_type()?)) {
            (typed.type_name, typed.values) = fitting;
        } else if definition.is_some_and(|known| known.implies(value_type))
            || (value.is_empty() && !spelling::has_two_spellings(value_type))
        {
            typed.values = one(Value::Single(Scalar::String(value.into())));
        } else if spelling::has_two_spellings(value_type) {
            // Readers take a misspelt date as it is, so it comes back unchanged.
            let carried = |item| scalar(item, value_type).unwrap_or(Scalar::String(item.into()));
            typed.type_name = value_type.name();
            typed.values = items(value, PropertyDefinition::is_list(definition, Some(value_type)))
                .map(carried)
                .map(Value::Single)
                .collect();
        } else {
            let message = format!(
                "{} cannot be written as the {} that it is said to be",
                quote(value),
                value_type.name()
            );
            return Err(cannot(property.value, message));
        }
        write(&typed)
    }
}

fn one<T>(item: T) -> SmallVec<[T; 1]> {
    SmallVec::from_buf([item])
}

/// What VALUE says, if that can be a type's name.
fn stated_type<'p>(property: &Property<'p>) -> Carried<Option<&'p str>> {
    let parameters = property.parameters.iter().filter(|parameter| parameter.id == Some(known::VALUE));
    let mut names = parameters.flat_map(|parameter| parameter.values).map(|value| value.text);
    let Some(first) = names.next() else { return Ok(None) };
    if let Some(other) = names.find(|other| !other.is(&first)) {
        return Err(cannot(other, "a property can be written with only one type"));
    }
    let is_reserved = first.is(UNKNOWN) || first.is("parameters");
    if is_reserved || !is_name(&first) || !first.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return Err(cannot(first, format!("{} cannot be written as a type", quote(&first))));
    }
    Ok(Some(first.as_str()))
}

pub(super) fn decode_base64(encoded: &str) -> Option<String> {
    String::from_utf8(base64::engine::general_purpose::STANDARD.decode(encoded).ok()?).ok()
}

/// Only BINARY may stay encoded (RFC 6321 3.1, RFC 7265 3.1). The result has iCalendar's spelling.
fn decode(
    property: &Property<'_>,
    definition: Option<&PropertyDefinition>,
    value_type: ValueType,
) -> Carried<String> {
    let message = "a value that is not BINARY must be decoded, and this is not base64 of UTF-8 text";
    let plain = decode_base64(&property.value).ok_or_else(|| cannot(property.value, message))?;
    if !value_type.is_escaped() && plain.contains(|c: char| c.is_ascii_control()) {
        let message = format!("decoded, this has a control character, which no {} has", value_type.name());
        return Err(cannot(property.value, message));
    }
    let is_single = definition.is_none_or(|known| !known.list && known.parts.is_empty());
    Ok(if value_type.is_escaped() && is_single { text::escape(&plain).into_owned() } else { plain })
}

/// A comma in a parameter that takes one text is part of that text, whose quotes are missing.
pub(super) fn parameter_values<'p>(rules: &RuleSet, parameter: &Parameter<'p>) -> ParameterValues<'p> {
    if let [only] = parameter.values {
        return one(only.text.as_str().into());
    }
    let values: ParameterValues<'p> =
        parameter.values.iter().map(|value| value.text.as_str().into()).collect();
    let is_one_text = parameter
        .id
        .map(|id| rules.parameter(id))
        .is_some_and(|known| !known.list && known.value_type.is_escaped());
    if is_one_text && values.len() > 1 { one(values.join(",").into()) } else { values }
}

/// `None` if the value does not have the shape of the type.
fn values<'p>(
    value: &'p str,
    definition: Option<&'p PropertyDefinition>,
    value_type: ValueType,
) -> Option<Values<'p>> {
    if let Some(definition) = definition.filter(|definition| !definition.parts.is_empty()) {
        let mut given = text::split(value, b';');
        let mut parts = Vec::new();
        for part in &definition.parts {
            match given.next() {
                None | Some("") if part.optional => {}
                text => parts.push((part.name.as_str(), scalar(text?, value_type)?)),
            }
        }
        return given.next().is_none().then(|| one(Value::Parts(parts)));
    }
    let typed = |item| match value_type {
        ValueType::Period => period(item),
        ValueType::Recur => recur::parts(item).map(Value::Recur),
        _ => scalar(item, value_type).map(Value::Single),
    };
    match PropertyDefinition::is_list(definition, Some(value_type)) {
        true => text::split(value, b',').map(typed).collect(),
        false => typed(value).map(one),
    }
}

fn period(text: &str) -> Option<Value<'_>> {
    let (start, end) = text.split_once('/')?;
    let end = match end.starts_with(|c: char| c.is_ascii_digit()) {
        true => ("end", scalar(end, ValueType::DateTime)?),
        false => ("duration", scalar(end, ValueType::Duration)?),
    };
    Some(Value::Period(vec![("start", scalar(start, ValueType::DateTime)?), end]))
}
