//! A value against any one of the grammars.

use super::date_time::DateTime;
use super::duration::Duration;
use super::fault::Parsed;
use super::period::Period;
use super::value_type::ValueType;
use super::{binary, number, uri, utc_offset};
use crate::model::Property;

/// RECUR passes, as it is checked together with its start, and so does TEXT, whose escapes are apart.
#[inline]
pub(crate) fn parse(value_type: ValueType, text: &str) -> Parsed<()> {
    match value_type {
        ValueType::Text | ValueType::Uid | ValueType::Recur => Ok(()),
        ValueType::DateTime => DateTime::parse_date_time(text).map(drop),
        ValueType::Date => DateTime::parse_date(text).map(drop),
        ValueType::Time => DateTime::parse_time(text).map(drop),
        ValueType::Duration => Duration::parse(text).map(drop),
        ValueType::Period => Period::parse(text).map(drop),
        ValueType::UtcOffset => utc_offset::parse(text).map(drop),
        ValueType::Integer => number::parse_integer(text).map(drop),
        ValueType::Float => number::parse_float(text).map(drop),
        ValueType::Boolean => number::parse_boolean(text).map(drop),
        ValueType::Uri => uri::check(text),
        ValueType::XmlReference => uri::check_xml_reference(text),
        ValueType::CalAddress => uri::check_address(text),
        ValueType::Binary => binary::check(text),
    }
}

/// The one of `types` that the value plainly has.
pub(crate) fn evident_type(property: &Property<'_>, types: &[ValueType]) -> Option<ValueType> {
    if types.contains(&ValueType::Binary) && property.is_base64() {
        return Some(ValueType::Binary);
    }
    // A link fits text as well, but is none.
    let value = property.value.as_str();
    if types[0] == ValueType::Text
        && types.contains(&ValueType::Uri)
        && uri::is_link(value)
        && uri::is_valid(value)
    {
        return Some(ValueType::Uri);
    }
    let fits = |&value_type: &ValueType| match value_type {
        ValueType::Binary => false,
        // Anything at all fits text.
        ValueType::Text | ValueType::Uid | ValueType::Recur => value_type == types[0],
        _ if value_type.can_form_list() => {
            property.value.split(',').all(|item| parse(value_type, item).is_ok())
        }
        _ => parse(value_type, &property.value).is_ok(),
    };
    types.iter().copied().find(fits)
}
