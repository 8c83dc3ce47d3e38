//! Recognising what a faulty property was meant to be, to name the cause and offer a fix.

use super::context::Context;
use super::view::View;
use crate::catalog::Rule;
use crate::civil::DAY;
use crate::diagnostic::{Edit, Finding, Safety};
use crate::edit::Change;
use crate::model::{Parameter, Property, PropertyId, Syntax, known};
use crate::rules::{Cardinality, PropertyDefinition};
use crate::time::{Anchor, Moment};
use crate::value::{Duration, ValueType, parse};

pub(super) fn same_parameter(a: &Parameter<'_>, b: &Parameter<'_>) -> bool {
    a.name.is(&b.name) && same_values(a, b)
}

pub(super) fn same_values(a: &Parameter<'_>, b: &Parameter<'_>) -> bool {
    a.values.iter().map(|item| &*item.text).eq(b.values.iter().map(|item| &*item.text))
}

pub(super) fn are_identical(a: &Property<'_>, b: &Property<'_>) -> bool {
    *a.value == *b.value
        && a.parameters.len() == b.parameters.len()
        && a.parameters.iter().zip(b.parameters).all(|(a, b)| same_parameter(a, b))
}

/// Whether two properties are an end and a duration that agree.
pub(super) fn give_the_same_end(
    cx: &Context<'_>,
    view: &View<'_>,
    a: &Property<'_>,
    b: &Property<'_>,
) -> bool {
    let (duration, end) = if a.is(known::DURATION) { (a, b) } else { (b, a) };
    let agree = || {
        let (start, end) =
            (super::stamp::stamp(cx, view, known::DTSTART)?.moment, Moment::of(end, &cx.zones)?);
        let duration = Duration::read(&duration.value)?;
        // Later instances take DTEND's exact length, but a duration's days by the clock (RFC 5545 3.8.5.3).
        let recurs = view.get(known::RRULE).or(view.get(known::RDATE)).is_some();
        if recurs && duration.days != 0 && matches!(start.anchor, Anchor::Zone(_)) {
            return None;
        }
        let after_days = Moment { local: start.local + duration.days * DAY, ..start };
        Some(match (after_days.instant(&cx.zones), end.instant(&cx.zones)) {
            (Some(from), Some(end)) => from + duration.seconds == end,
            _ => {
                start.anchor == end.anchor
                    && start.anchor != Anchor::UnknownZone
                    && after_days.local + duration.seconds == end.local
            }
        })
    };
    agree() == Some(true)
}

/// `DTSTART:VALUE=DATE:2026-01-05`. The reader sees to lines that have no other fault.
pub(super) fn colon_for_semicolon(cx: &Context<'_>, property: &Property<'_>) -> Option<Finding> {
    let (name, rest) = property.value.split_once('=').filter(|_| cx.editor.syntax == Syntax::Ics)?;
    cx.rules.parameter_id(name).filter(|_| rest.contains(':'))?;
    let colon = cx.editor.text[..property.value.span().start()].rfind(':')?;
    let span = (colon..colon + 1).into();
    let message = format!("the parameter {} must follow a `;`, not a `:`", name.to_ascii_uppercase());
    let is_guess = cx.rules.value_type(property) == Some(ValueType::Text) || rest.contains(';');
    let safety = if is_guess { Safety::Unsafe } else { Safety::Safe };
    let finding = Finding::new(Rule::MALFORMED_PARAMETER, span, message).help("write `;` here");
    Some(finding.fix(safety, "write `;`", vec![Edit::replace(span, ";")]))
}

/// For a value, or items of a list, that are empty where the type has no empty form.
pub(super) fn empty_value(
    cx: &Context<'_>,
    property: &Property<'_>,
    definition: Option<&PropertyDefinition>,
    value_type: ValueType,
) -> Finding {
    let name = property.name.to_ascii_uppercase();
    let value = property.value;
    let kept: Vec<&str> = value.as_str().split(',').filter(|item| !item.is_empty()).collect();
    if kept.is_empty() {
        let finding = Finding::new(
            Rule::EMPTY_VALUE,
            property.span,
            format!("{name} is empty, but needs a value of type {}", value_type.name()),
        );
        let is_required = |id: PropertyId| {
            cx.rules.components.iter().any(|home| home.cardinality[id.index()] == Cardinality::Required)
        };
        // Without its RECURRENCE-ID, an override would claim to be the whole series.
        let is_vital = property.id.is_some_and(is_required) || property.is(known::RECURRENCE_ID);
        // Readers may show a name or a label that has no address.
        let says_more = (property.parameters.iter())
            .any(|parameter| !matches!(parameter.id, Some(known::VALUE | known::TZID_PARAMETER)));
        let safety = if definition.is_some() && !says_more { Safety::Safe } else { Safety::Unsafe };
        return if is_vital {
            finding
        } else {
            finding.fix(safety, format!("remove {name}"), cx.editor.remove(property.span))
        };
    }
    let at =
        value.find(",,").map(|at| at + 1).or(value.starts_with(',').then_some(0)).unwrap_or(value.len() - 1);
    Finding::new(
        Rule::EMPTY_VALUE,
        value.slice(at..at + 1).span(),
        format!("the list in {name} has an empty item"),
    )
    .help("remove the comma")
    .fix(
        Safety::Safe,
        "remove the empty items",
        cx.editor.change(property, &[Change::Value(0..value.len(), &kept.join(","))]),
    )
}

pub(super) fn wrong_parts(
    cx: &Context<'_>,
    property: &Property<'_>,
    definition: &PropertyDefinition,
    value_type: ValueType,
) -> Finding {
    let shape: Vec<String> = (definition.parts.iter())
        .map(|part| if part.optional { format!("[{}]", part.name) } else { part.name.clone() })
        .collect();
    let message = format!("{} has the form {}", definition.about.name, shape.join(";"));
    let finding = Finding::new(Rule::WRONG_PARTS, property.value.span(), message);
    let fixed = property.value.replace("\\;", ";").replace("\\,", ";").replace(',', ";").replace(' ', "");
    let fits = fixed.split(';').count() == shape.len()
        && fixed.split(';').all(|part| parse(value_type, part).is_ok());
    if !fits || value_type.is_escaped() {
        return finding;
    }
    // `48,1` is more likely one number with a decimal comma than two whole degrees.
    if !property.value.contains("\\;") && !fixed.contains('.') {
        return finding;
    }
    let is_certain = property.value.contains("\\;") || fixed.split(';').all(|part| part.contains('.'));
    let edits = cx.editor.change(property, &[Change::Value(0..property.value.len(), &fixed)]);
    finding.help(format!("write {fixed}")).fix(
        if is_certain { Safety::Safe } else { Safety::Unsafe },
        "separate the parts with `;`",
        edits,
    )
}
