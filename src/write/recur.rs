//! A recurrence rule, taken apart.

use super::scalar::{Scalar, scalar};
use crate::base::names::is_name;
use crate::value::ValueType;
use crate::value::recur::{Part, PartForm};

/// `None` if a part is unknown, repeated or not of its form.
pub(super) fn parts(rule: &str) -> Option<Vec<(Part, Vec<Scalar<'_>>)>> {
    let mut parts: Vec<(Part, Vec<Scalar<'_>>)> = Vec::new();
    for written in rule.split(';').filter(|written| !written.is_empty()) {
        let (name, items) = written.split_once('=')?;
        let part = Part::named(name)?;
        if parts.iter().any(|&(earlier, _)| earlier == part) || (!part.is_list() && items.contains(',')) {
            return None;
        }
        parts.push((part, items.split(',').map(|text| item(part.form(), text)).collect::<Option<_>>()?));
    }
    (!parts.is_empty()).then_some(parts)
}

fn item(form: PartForm, text: &str) -> Option<Scalar<'_>> {
    let word = || is_name(text.strip_prefix('+').unwrap_or(text)).then(|| Scalar::String(text.into()));
    match form {
        PartForm::Word => word(),
        PartForm::Month if text.ends_with(['L', 'l']) => word(),
        PartForm::Number | PartForm::Month => scalar(text, ValueType::Integer),
        PartForm::Time => scalar(text, ValueType::DateTime).or_else(|| scalar(text, ValueType::Date)),
    }
}
