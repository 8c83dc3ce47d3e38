//! The parameters that iCalendar needs, and that xCal and jCal only imply.

use bumpalo::Bump;

use crate::base::span::Span;
use crate::model::{Parameter, ParameterId, ParameterValue, Text, known};
use crate::rules::{PropertyDefinition, RuleSet};
use crate::value::ValueType;

/// A parameter that iCalendar needs, and that xCal or jCal only implies at `span`.
#[inline]
pub(super) fn implied_parameter<'a>(
    rules: &'a RuleSet,
    id: ParameterId,
    text: Text<'a>,
    span: Span,
    arena: &'a Bump,
) -> Parameter<'a> {
    let values = arena.alloc([ParameterValue { text, quoted: false }]);
    Parameter { name: Text::new(&rules.parameter(id).about.name, span), id: Some(id), span, values }
}

/// The parameters, with their values, that iCalendar needs where xCal and jCal name a type.
#[inline(always)]
pub(super) fn implied_by_type(
    definition: Option<&PropertyDefinition>,
    value_type: ValueType,
    given: &[Parameter<'_>],
) -> [Option<(ParameterId, &'static str)>; 2] {
    // The example of a binary value in RFC 7265 has no ENCODING.
    let lacks_encoding =
        value_type == ValueType::Binary && given.iter().all(|it| it.id != Some(known::ENCODING));
    let is_default = definition.is_some_and(|definition| definition.implies(value_type));
    [
        lacks_encoding.then_some((known::ENCODING, "BASE64")),
        (!is_default).then(|| (known::VALUE, value_type.name())),
    ]
}
