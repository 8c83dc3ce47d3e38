//! A property's value: its items and parts, each against its type's grammar and its restrictions.

use super::attribution::Attribution;
use super::restrictions::{self, Subject};
use crate::base::clean::shown_name;
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::fixes;
use crate::check::values::{addresses, date_slips, escapes, times};
use crate::check::view::View;
use crate::diagnostic::{Finding, Findings, Safety};
use crate::edit::Change;
use crate::model::{Property, Syntax, Text, known};
use crate::rules::{PropertyDefinition, ValueRules};
use crate::value::{ValueType, binary, evident_type, parse, text, uri};

/// Whether anything has been said of a value. An error also marks the property as faulty.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Verdict {
    Clean,
    Reported,
}

/// Sets `value_type` to the evident one if the VALUE parameter is missing.
#[inline]
pub(super) fn check(
    cx: &Context<'_>,
    view: &View<'_>,
    property: &Property<'_>,
    definition: Option<&PropertyDefinition>,
    value_type: &mut ValueType,
    findings: &mut Findings<'_>,
) -> Verdict {
    if cx.editor.syntax != Syntax::Ics {
        check_controls(cx, property, property.value, false, findings);
    }
    let is_plain = definition.is_some_and(|definition| {
        !definition.list && definition.parts.is_empty() && !definition.explicit_type
    });
    let is_encoded = property.is_base64();
    if !is_plain || is_encoded || parse(*value_type, &property.value).is_err() {
        check_in_general(cx, view, property, definition, value_type, is_encoded, findings);
    }
    if property.is_faulty() {
        return Verdict::Reported;
    }
    date_slips::check_letter_case(cx, property, *value_type, findings);
    let mut verdict = Verdict::Clean;
    if let Some((definition, rules)) =
        definition.and_then(|definition| Some((definition, definition.value.as_deref()?)))
    {
        verdict = restrict(
            cx,
            property,
            Some(definition),
            *value_type,
            (rules, Attribution::Definition(&definition.about)),
            findings,
        );
    }
    if verdict == Verdict::Clean {
        match *value_type {
            ValueType::Text | ValueType::Uid => escapes::check(cx, property, definition, findings),
            ValueType::Date | ValueType::DateTime | ValueType::Time | ValueType::Period => {
                times::check(cx, property, *value_type, findings);
            }
            _ => {}
        }
    }
    verdict
}

fn check_in_general(
    cx: &Context<'_>,
    view: &View<'_>,
    property: &Property<'_>,
    definition: Option<&PropertyDefinition>,
    value_type: &mut ValueType,
    is_encoded: bool,
    findings: &mut Findings<'_>,
) {
    if let Some(definition) = definition.filter(|_| property.parameter(known::VALUE).is_none()) {
        let fits =
            || items(property, Some(definition), *value_type).all(|item| parse(*value_type, item).is_ok());
        if definition.explicit_type || is_encoded || (definition.parts.is_empty() && !fits()) {
            check_missing_type(cx, property, definition, value_type, findings);
        }
    }
    if property.is_faulty() {
        return;
    }
    if is_encoded && *value_type != ValueType::Binary {
        if let Err(fault) = binary::check(&property.value) {
            findings.add(cx.value_finding(property, &property.value, fault));
        }
        // What is inside the encoding is left alone.
        return property.mark_faulty();
    }
    if let Some(definition) = definition.filter(|definition| !definition.parts.is_empty()) {
        return check_parts(cx, property, definition, *value_type, findings);
    }
    let (mut has_empty, mut is_faulty) = (false, false);
    for item in items(property, definition, *value_type) {
        match parse(*value_type, item) {
            Ok(()) => {}
            Err(_) if item.is_empty() => has_empty = true,
            Err(fault) => {
                let finding = cx.value_finding(property, item, fault);
                findings.add(match *value_type {
                    _ if item.len() < property.value.len() => finding,
                    ValueType::CalAddress => addresses::refine(cx, property, finding),
                    ValueType::Date | ValueType::DateTime => date_slips::refine(cx, view, property, finding),
                    _ => finding,
                });
                is_faulty = true;
            }
        }
        if findings.is_full() {
            break;
        }
    }
    if has_empty {
        let finding = fixes::empty_value(cx, property, definition, *value_type);
        findings.add(match *value_type {
            ValueType::CalAddress => addresses::refine_empty(cx, property, finding),
            _ => finding,
        });
    }
    if has_empty || is_faulty {
        property.mark_faulty();
    }
}

fn check_missing_type(
    cx: &Context<'_>,
    property: &Property<'_>,
    definition: &PropertyDefinition,
    value_type: &mut ValueType,
    findings: &mut Findings<'_>,
) {
    if let Some(finding) = fixes::colon_for_semicolon(cx, property) {
        findings.add(finding);
        return property.mark_faulty();
    }
    let evident = evident_type(property, &definition.types);
    let Some(actual) = evident.filter(|&actual| definition.explicit_type || actual != *value_type) else {
        return;
    };
    let (name, type_name) = (&definition.about.name, actual.name());
    let (span, message) = match definition.explicit_type {
        true => (property.name.span(), format!("{name} has no default type, so it needs VALUE={type_name}")),
        false => (
            property.value.span(),
            format!(
                "this is a {type_name}, but without VALUE={type_name}, {name} must be a {}",
                value_type.name()
            ),
        ),
    };
    let finding = Finding::new(Rule::MISSING_VALUE_TYPE, span, message);
    let may_be_link = actual == ValueType::Text
        && definition.types.contains(&ValueType::Uri)
        && (uri::is_link(property.value.trim_start()) || property.value.starts_with("www."));
    let finding = if may_be_link {
        finding.help(format!(
            "write {name};VALUE=URI and a well-formed URI for a link, or {name};VALUE=TEXT for a text"
        ))
    } else {
        let edits = cx.editor.change(property, &[Change::SetParameter("VALUE", type_name)]);
        finding.help(format!("write {name};VALUE={type_name}")).fix(
            Safety::Safe,
            format!("add VALUE={type_name}"),
            edits,
        )
    };
    findings.add(if definition.explicit_type {
        Attribution::Definition(&definition.about).word(finding, "", "")
    } else {
        finding
    });
    *value_type = actual;
}

#[inline]
fn items<'p>(
    property: &Property<'p>,
    definition: Option<&PropertyDefinition>,
    value_type: ValueType,
) -> impl Iterator<Item = &'p str> + use<'p> {
    let is_list = PropertyDefinition::is_list(definition, Some(value_type));
    text::items(property.value.as_str(), is_list)
}

fn check_parts(
    cx: &Context<'_>,
    property: &Property<'_>,
    definition: &PropertyDefinition,
    value_type: ValueType,
    findings: &mut Findings<'_>,
) {
    let attribution = Attribution::Definition(&definition.about);
    let count = text::split(&property.value, b';').count();
    let least = definition.parts.iter().filter(|part| !part.optional).count();
    if !(least..=definition.parts.len()).contains(&count) {
        findings.add(attribution.word(fixes::wrong_parts(cx, property, definition, value_type), "", ""));
        return property.mark_faulty();
    }
    for (text, part) in text::split(property.value.as_str(), b';').zip(&definition.parts) {
        if let Err(fault) = parse(value_type, text) {
            findings.add(cx.value_finding(property, text, fault));
            property.mark_faulty();
        } else if let Some(rules) = &part.value {
            // A part that is named after its type, as VERSION's are, has no name of its own.
            let name =
                if ValueType::named(&part.name).is_some() { &definition.about.name } else { &part.name };
            let subject = Subject { name, value_type, property: Some(property) };
            restrict_item(cx, property, text, subject, (rules, attribution), findings);
        }
    }
}

/// Applies value keys to each item.
#[inline]
pub(super) fn restrict(
    cx: &Context<'_>,
    property: &Property<'_>,
    definition: Option<&PropertyDefinition>,
    value_type: ValueType,
    rules: (&ValueRules, Attribution<'_>),
    findings: &mut Findings<'_>,
) -> Verdict {
    let name = definition.map_or(property.name.as_str(), |definition| &definition.about.name);
    let subject = Subject { name, value_type, property: Some(property) };
    if definition.is_some_and(|definition| !definition.list) {
        return restrict_item(cx, property, &property.value, subject, rules, findings);
    }
    let mut verdict = Verdict::Clean;
    for item in items(property, definition, value_type) {
        if findings.is_full() {
            break;
        }
        verdict = verdict.max(restrict_item(cx, property, item, subject, rules, findings));
    }
    verdict
}

/// Applies value keys to a value of which it is not known whether it is a list.
pub(super) fn restrict_whole(
    cx: &Context<'_>,
    property: &Property<'_>,
    value_type: ValueType,
    rules: (&ValueRules, Attribution<'_>),
    findings: &mut Findings<'_>,
) -> Verdict {
    let subject = Subject { name: &shown_name(&property.name), value_type, property: Some(property) };
    restrict_item(cx, property, &property.value, subject, rules, findings)
}

#[inline]
fn restrict_item(
    cx: &Context<'_>,
    property: &Property<'_>,
    item: &str,
    subject: Subject<'_>,
    (rules, attribution): (&ValueRules, Attribution<'_>),
    findings: &mut Findings<'_>,
) -> Verdict {
    let range = property.value.range_of(item);
    let Some(fault) = restrictions::check(cx, rules, property.value.slice(range.clone()), subject) else {
        return Verdict::Clean;
    };
    let mut finding = attribution.word(fault.finding, subject.name, item);
    if let Some((safety, new)) = fault.replacement {
        let edits = cx.editor.change(property, &[Change::Value(range, &text::escape(&new))]);
        finding = finding.fix(safety, format!("write {new}"), edits);
    }
    cx.report(property, finding, findings);
    Verdict::Reported
}

/// The iCalendar reader finds control characters as it finds line ends; other formats need this.
#[inline]
pub(super) fn check_controls(
    cx: &Context<'_>,
    property: &Property<'_>,
    text: Text<'_>,
    is_parameter: bool,
    findings: &mut Findings<'_>,
) {
    let is_stray = |c: char| text::is_control(c) && !(is_parameter && c == '\n');
    if crate::base::scan::first_control(text.as_bytes()) < text.len()
        && let Some(at) = text.find(is_stray)
    {
        let edits = (!is_parameter).then(|| {
            cx.editor.change(property, &[Change::Value(0..text.len(), &text::without_controls(&text))])
        });
        let finding = text::control_character(text.as_bytes()[at], text.slice(at..at + 1).span());
        findings.add(finding.fix(Safety::Unsafe, "remove the control character", edits.unwrap_or_default()));
        property.mark_faulty();
    }
}
