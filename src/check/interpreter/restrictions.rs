//! The value keys of rule files, applied to one item of a property's or a parameter's value.

use std::borrow::Cow;

use crate::base::limits::SUGGESTED_TOKENS;
use crate::base::names::{is_experimental, is_name};
use crate::base::{alternatives, closest, quote};
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::values::xml_element;
use crate::civil::DAY;
use crate::diagnostic::{Finding, Safety};
use crate::edit::Change;
use crate::model::{Property, Text, known};
use crate::rules::{Form, Format, ValueRules};
use crate::time::Moment;
use crate::value::{DateTime, Duration, TimeForm, ValueType, format, text};

#[derive(Clone, Copy)]
pub(super) struct Subject<'s> {
    /// For messages.
    pub name: &'s str,
    pub value_type: ValueType,
    /// `None` for a parameter's value, which has no escapes.
    pub property: Option<&'s Property<'s>>,
}

pub(super) struct RestrictionFault {
    pub finding: Finding,
    /// What the whole item should be.
    pub replacement: Option<(Safety, String)>,
}

impl From<Finding> for Box<RestrictionFault> {
    fn from(finding: Finding) -> Self {
        Box::new(RestrictionFault { finding, replacement: None })
    }
}

/// The item is known to fit its type's grammar.
#[inline]
pub(super) fn check(
    cx: &Context<'_>,
    rules: &ValueRules,
    item: Text<'_>,
    subject: Subject<'_>,
) -> Option<Box<RestrictionFault>> {
    if let (Some(form), Some(property)) = (rules.form, subject.property)
        && let Some(finding) = check_form(cx, form, item, property, subject.value_type)
    {
        return Some(finding.into());
    }
    let plain = || match subject.property {
        Some(_) if subject.value_type.is_escaped() => text::unescape(item.as_str()),
        _ => Cow::Borrowed(item.as_str()),
    };
    if !rules.values.is_empty()
        && !rules.values.has(&item)
        && let Some(fault) = not_listed(rules, item, &plain(), subject.name)
    {
        return Some(fault);
    }
    let report = |rule, cause: &str| {
        Some(Finding::new(rule, item.span(), format!("{} {} {cause}", subject.name, quote(&item))).into())
    };
    if rules.not_values.has(&item) {
        return report(Rule::INVALID_TOKEN, "is not allowed");
    }
    if (rules.min.is_some() || rules.max.is_some())
        && let Some(cause) = out_of_range(rules, &item, subject.value_type)
    {
        return report(Rule::VALUE_OUT_OF_RANGE, &cause);
    }
    if let Some(most) = rules.max_length.filter(|&most| item.len() > most)
        && let length = plain().chars().count()
        && length > most
    {
        return report(
            Rule::VALUE_TOO_LONG,
            &format!("has {length} characters, but may have at most {most}"),
        );
    }
    if let Some(pattern) = rules.pattern.as_ref().filter(|pattern| !pattern.matches(&plain())) {
        return report(Rule::PATTERN_MISMATCH, &format!("does not match the pattern `{}`", pattern.source));
    }
    if let Some(pattern) = rules.not_pattern.as_ref().filter(|pattern| pattern.matches(&plain())) {
        return report(Rule::PATTERN_MISMATCH, &format!("must not match the pattern `{}`", pattern.source));
    }
    let is_noted_with_zones =
        |property: &Property<'_>| cx.rules.zone_references.iter().any(|&id| property.is(id));
    match rules.format? {
        Format::LanguageTag => report(Rule::INVALID_FORMAT, &format::language_tag(&plain())?),
        Format::MediaType => report(Rule::INVALID_FORMAT, &format::media_type(&plain())?),
        Format::XmlElement if subject.value_type == ValueType::Binary => {
            report(Rule::INVALID_FORMAT, &xml_element::check_encoded(&item)?)
        }
        Format::XmlElement if subject.value_type != ValueType::Text => None,
        Format::XmlElement => report(Rule::INVALID_FORMAT, &xml_element::check(&plain())?),
        // `zones` reports it together with the TZIDs that name the same zone.
        Format::ZoneReference if subject.property.is_some_and(is_noted_with_zones) => None,
        Format::ZoneReference if cx.zones.defines(&plain()) => None,
        Format::ZoneReference => report(Rule::UNDEFINED_TZID, "names no VTIMEZONE of this calendar"),
    }
}

#[cold]
fn not_listed(rules: &ValueRules, item: Text<'_>, plain: &str, name: &str) -> Option<Box<RestrictionFault>> {
    let listed = |word: &str| rules.values.find(word);
    if listed(plain).is_some() || (rules.open && is_experimental(plain) && is_name(plain)) {
        return None;
    }
    let misspelling = rules.misspellings.iter().find(|(wrong, _)| wrong.eq_ignore_ascii_case(plain));
    let certain = misspelling.and_then(|(_, right)| listed(right)).or(listed(plain.trim()));
    let likely = || {
        closest(
            plain,
            Some(&rules.values).filter(|all| all.len() <= SUGGESTED_TOKENS)?.iter().map(String::as_str),
        )
    };
    let meant =
        certain.map(|token| (Safety::Safe, token.as_str())).or_else(|| Some((Safety::Unsafe, likely()?)));
    let (rule, verdict) = match rules.open && is_name(plain) {
        true => (Rule::UNKNOWN_TOKEN, "is not a registered value"),
        false => (Rule::INVALID_TOKEN, "is not a value"),
    };
    let message =
        format!("{} {verdict} of {name}, which takes {}", quote(plain), alternatives(rules.values.iter()));
    let mut finding = Finding::new(rule, item.span(), message);
    finding.help = meant.map(|(_, token)| format!("did you mean {token}?"));
    Some(Box::new(RestrictionFault {
        finding,
        replacement: meant.map(|(safety, token)| (safety, token.to_owned())),
    }))
}

#[inline]
fn out_of_range(rules: &ValueRules, text: &str, value_type: ValueType) -> Option<String> {
    let (number, unit) = match value_type {
        ValueType::Duration if rules.has_duration_limit => (Duration::read(text)?.total_seconds() as f64, ""),
        ValueType::Duration => (Duration::read(text)?.total_seconds() as f64, " seconds"),
        _ if rules.has_duration_limit => return None,
        ValueType::Integer => (f64::from(text.parse::<i32>().ok()?), ""),
        _ => (text.parse().ok()?, ""),
    };
    if rules.min.is_none_or(|min| number >= min) && rules.max.is_none_or(|max| number <= max) {
        return None;
    }
    let shown = |limit: f64| match rules.has_duration_limit {
        true => {
            Duration { days: limit as i64 / DAY, seconds: limit as i64 % DAY, has_time: false }.to_string()
        }
        false => limit.to_string(),
    };
    Some(match (rules.min, rules.max) {
        (Some(min), Some(max)) => format!("is outside the range {} to {}{unit}", shown(min), shown(max)),
        (Some(0.0), None) => "must not be negative".to_owned(),
        (Some(min), None) => format!("must be at least {}{unit}", shown(min)),
        (None, max) => format!("must be at most {}{unit}", shown(max?)),
    })
}

#[inline]
fn check_form(
    cx: &Context<'_>,
    form: Form,
    item: Text<'_>,
    property: &Property<'_>,
    value_type: ValueType,
) -> Option<Finding> {
    let has_tzid = || form == Form::Local && property.parameter(known::TZID_PARAMETER).is_some();
    let is_wrong =
        |time: &str| matches!(time.as_bytes().last(), Some(b'Z' | b'z')) != (form == Form::Utc) || has_tzid();
    let time = match value_type {
        ValueType::DateTime => Some(item.as_str()).filter(|time| is_wrong(time))?,
        ValueType::Period => {
            item.as_str().split('/').find(|half| DateTime::read(half).is_some() && is_wrong(half))?
        }
        _ => return None,
    };
    Some(wrong_form(cx, form, property, time))
}

/// `time` is a slice of the property's value.
#[cold]
fn wrong_form(cx: &Context<'_>, form: Form, property: &Property<'_>, time: &str) -> Finding {
    let name = property.name.to_ascii_uppercase();
    let tzid = property.parameter(known::TZID_PARAMETER);
    let value = DateTime::read(time).unwrap_or(DateTime::new(0, TimeForm::Local));
    let span = property.value.span_of(time);
    let finding = match form {
        Form::Utc => {
            Finding::new(Rule::TIME_NOT_UTC, span, format!("{name} must be in UTC, with a Z at its end"))
        }
        Form::Local => Finding::new(
            Rule::TIME_NOT_LOCAL,
            tzid.filter(|_| value.form == TimeForm::Local).map_or(span, |tzid| tzid.span),
            format!("{name} must be a local time, with no Z and no TZID"),
        ),
    };
    let is_whole = time.len() == property.value.len();
    // The other items of a list still need their TZID.
    if tzid.is_some() && !is_whole {
        return finding;
    }
    let (safety, new) = match (form, Moment::new(value, property, &cx.zones).instant(&cx.zones)) {
        (Form::Utc, Some(instant)) if is_whole => (Safety::Safe, DateTime::new(instant, TimeForm::Utc)),
        (Form::Utc, instant) => {
            (Safety::Unsafe, DateTime::new(instant.unwrap_or(value.local), TimeForm::Utc))
        }
        (Form::Local, _) => (Safety::Unsafe, DateTime::new(value.local, TimeForm::Local)),
    };
    let new = new.to_string();
    let mut changes = vec![Change::Value(property.value.range_of(time), &new)];
    changes.extend(tzid.map(Change::RemoveParameter));
    finding.fix(safety, format!("write {new}"), cx.editor.change(property, &changes))
}
