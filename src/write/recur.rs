//! A recurrence rule, taken apart.

use super::typed::{Scalar, scalar};
use crate::rules::is_name;
use crate::value::ValueType;
use crate::value::spelling::{PartForm, RulePart, rule_part};

/// `None` if a part is unknown, repeated or not of its form.
pub(super) fn parts(rule: &str) -> Option<Vec<(RulePart, Vec<Scalar<'_>>)>> {
    let mut parts: Vec<(RulePart, Vec<Scalar<'_>>)> = Vec::new();
    for written in rule.split(';').filter(|written| !written.is_empty()) {
        let (name, items) = written.split_once('=')?;
        let part = rule_part(name)?;
        if parts.iter().any(|(earlier, _)| earlier.name == part.name)
            || (!part.is_list && items.contains(','))
        {
            return None;
        }
        parts.push((part, items.split(',').map(|text| item(part.form, text)).collect::<Option<_>>()?));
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
