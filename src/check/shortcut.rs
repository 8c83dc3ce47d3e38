//! Recognising the commonest faultless values at a glance. Whatever a shortcut does not recognise
//! takes the full path, so a shortcut can only ever save time.

use crate::model::{Parameter, Property};
use crate::rules::{Form, ParameterDefinition, ParameterId, PropertyDefinition, ValueRules, known};
use crate::value::text::blemishes;
use crate::value::{DateTime, TimeForm, ValueType, uri};

#[derive(Clone, Copy)]
pub(super) enum Shortcut {
    None,
    FreeText,
    Token,
    UtcTime,
    AnyTime,
    Uri,
}

/// A parameter's place in a set. Parameters may share one, so only absence from the set is certain.
#[inline(always)]
pub(super) const fn bit(id: ParameterId) -> u64 {
    1 << (id.0 % 64)
}

#[inline(always)]
pub(super) fn parameter_bits(property: &Property<'_>) -> u64 {
    property.parameters.iter().fold(0, |bits, parameter| bits | parameter.id.map_or(0, bit))
}

impl Shortcut {
    pub fn of(definition: &PropertyDefinition) -> Self {
        if definition.list || definition.explicit_type || !definition.parts.is_empty() {
            return Self::None;
        }
        match (definition.types[0], definition.value.as_deref()) {
            (ValueType::Text, None) => Self::FreeText,
            (ValueType::DateTime, None) => Self::AnyTime,
            (ValueType::Uri | ValueType::CalAddress, None) => Self::Uri,
            (value_type, Some(rules @ ValueRules { values, form, .. }))
                if has_only_tokens_and_form(rules) =>
            {
                match (value_type, form) {
                    (ValueType::Text, None)
                        if !values.iter().any(|token| token.contains([',', ';', '\\'])) =>
                    {
                        Self::Token
                    }
                    (ValueType::DateTime, Some(Form::Utc)) if values.is_empty() => Self::UtcTime,
                    _ => Self::None,
                }
            }
            _ => Self::None,
        }
    }

    /// Whether the value surely meets its definition.
    #[inline(always)]
    pub fn accepts(self, property: &Property<'_>, definition: &PropertyDefinition, parameters: u64) -> bool {
        let value = property.value.as_str();
        let has_zone = parameters & bit(known::TZID_PARAMETER) != 0;
        match self {
            _ if parameters & (bit(known::VALUE) | bit(known::ENCODING)) != 0 => false,
            Self::None => false,
            Self::Uri => uri::check(value).is_ok(),
            Self::FreeText => blemishes(value).next().is_none(),
            Self::Token => {
                definition.value.as_ref().is_some_and(|rules| rules.values.iter().any(|token| token == value))
            }
            Self::UtcTime | Self::AnyTime => DateTime::read(value).is_some_and(|time| match time.form {
                _ if time.leap_second => false,
                TimeForm::Utc => !has_zone,
                TimeForm::Local => matches!(self, Self::AnyTime),
                TimeForm::Date => false,
            }),
        }
    }
}

/// Names every field, so that a new value key cannot be overlooked here.
#[inline(always)]
fn has_only_tokens_and_form(rules: &ValueRules) -> bool {
    let ValueRules {
        values: _,
        open: _,
        misspellings: _,
        form: _,
        not_values,
        min,
        max,
        pattern,
        not_pattern,
        format,
    } = rules;
    not_values.is_empty()
        && min.is_none()
        && max.is_none()
        && pattern.is_none()
        && not_pattern.is_none()
        && format.is_none()
}

/// Whether a parameter's value surely meets its definition.
#[inline(always)]
pub(super) fn accepts_parameter(parameter: &Parameter<'_>, definition: &ParameterDefinition) -> bool {
    let [only] = parameter.values else { return false };
    let value = only.text.as_str();
    !only.quoted
        && definition.about.deprecated.is_none()
        && match (definition.value_type, definition.value.as_deref()) {
            (ValueType::Text, None) => true,
            (ValueType::Boolean, None) => matches!(value, "TRUE" | "FALSE"),
            (ValueType::Text, Some(rules)) => {
                rules.values.iter().any(|token| token == value) && has_only_tokens_and_form(rules)
            }
            _ => false,
        }
}
