//! One item of a value, as xCal and jCal spell it.

use std::borrow::Cow;

use crate::value::spelling::Spelled;
use crate::value::{ValueType, number, spelling, text};

#[derive(Debug)]
pub(crate) enum Scalar<'p> {
    String(Cow<'p, str>),
    /// A date, a time or an offset.
    Time(Spelled),
    /// A number or a boolean, as JSON writes it.
    Bare(Cow<'p, str>),
}

impl Scalar<'_> {
    pub fn text(&self) -> &str {
        match self {
            Self::String(text) | Self::Bare(text) => text,
            Self::Time(text) => text,
        }
    }
}

pub(super) fn scalar(text: &str, value_type: ValueType) -> Option<Scalar<'_>> {
    Some(match value_type {
        ValueType::Text | ValueType::Uid => Scalar::String(text::unescape(text)),
        ValueType::Boolean => {
            Scalar::Bare(if number::parse_boolean(text).ok()? { "true" } else { "false" }.into())
        }
        ValueType::Integer if matches!(text.as_bytes(), [b'0'..=b'9']) => Scalar::Bare(text.into()),
        ValueType::Integer if text.contains('.') => return None,
        ValueType::Integer | ValueType::Float => {
            number::parse_float(text).ok()?;
            let digits = text.trim_start_matches(['+', '-']).trim_start_matches('0');
            let zero = if digits.is_empty() || digits.starts_with('.') { "0" } else { "" };
            Scalar::Bare(format!("{}{zero}{digits}", if text.starts_with('-') { "-" } else { "" }).into())
        }
        ValueType::Duration => Scalar::String(text.to_ascii_uppercase().into()),
        _ if spelling::has_two_spellings(value_type) => Scalar::Time(spelling::extended(value_type, text)?),
        _ => Scalar::String(text.into()),
    })
}
