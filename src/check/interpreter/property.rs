//! One property: its parameters, its value type, its value, and the constraints on it.

use super::attribution::Attribution;
use super::membership::{Reported, unknown};
use super::value::{self, Verdict};
use super::{constraints, parameters};
use crate::base::names::is_experimental;
use crate::base::{alternatives, closest};
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::plan::Plan;
use crate::check::plan::conditions::{Place, applies};
use crate::check::plan::shortcut::bit;
use crate::check::values::{addresses, damaged_text, links};
use crate::check::view::View;
use crate::diagnostic::{Finding, Findings, Safety};
use crate::edit::Change;
use crate::model::{Property, Syntax, known};
use crate::rules::{Constraint, PropertyDefinition};
use crate::value::{ValueType, evident_type};

/// Without a `plan`, no constraint applies: the property is out of place.
pub(in crate::check) fn check(
    cx: &Context<'_>,
    view: &View<'_>,
    property: &Property<'_>,
    plan: Option<&Plan>,
    findings: &mut Findings<'_>,
) {
    if property.is_faulty() {
        return;
    }
    let definition = property.id.map(|id| cx.rules.property(id));
    let mut reported = Reported::default();
    let mut value_type = definition.map(|definition| definition.types[0]);
    let bits = property.parameters.iter().fold(0, |bits, parameter| bits | parameter.id.map_or(0, bit));
    if !property.parameters.is_empty() {
        parameters::check(cx, property, definition, &mut reported, findings);
    }
    if bits & bit(known::VALUE) != 0 {
        value_type = stated_type(cx, property, definition, findings).or(value_type);
    }
    if view.parent.is_some() && value_type == Some(ValueType::Uri) {
        links::check_alarm_sound(cx, view, property, findings);
    }
    let mut verdict = Verdict::Clean;
    if let Some(value_type) = &mut value_type
        && !property.is_faulty()
    {
        verdict = value::check(cx, view, property, definition, value_type, findings);
        // A component's own rules are checked with its start.
        let is_own_rule =
            || view.parent.is_some() && matches!(property.id, Some(known::RRULE | known::EXRULE));
        if *value_type == ValueType::Recur && !property.is_faulty() && !is_own_rule() {
            crate::check::series::grammar(cx, property, findings);
        }
    }
    if value_type.is_none() && !property.is_faulty() && cx.editor.syntax != Syntax::Ics {
        value::check_controls(cx, property, property.value, false, findings);
    }
    if !property.is_faulty() {
        check_content(cx, view, property, value_type, findings);
    }
    let Some(plan) = plan else { return };
    let own = property.id.map_or(&[][..], |id| plan.on_property(id));
    let on_parameters = if bits == 0 { &[][..] } else { &plan.on_parameters };
    let on_parameters = on_parameters.iter().filter(|&&(bit, _)| bits & bit != 0).map(|(_, index)| index);
    for constraint in own.iter().chain(on_parameters).map(|&index| &cx.rules.constraints[index]) {
        let is_concerned = constraint.parameter.is_none_or(|parameter| {
            let named = &constraint.properties;
            (named.is_empty() || property.id.is_some_and(|id| named.contains(&id)))
                && property.parameter(parameter).is_some()
        });
        if !is_concerned
            || property.is_faulty()
            || !applies(cx.rules, &cx.calendar, constraint, Place { view, property: Some(property) })
        {
            continue;
        }
        constraints::on_property(cx, constraint, (view, property), &mut reported, findings);
        if let Some(id) = constraint.parameter {
            parameters::restrict(cx, property, id, constraint, &mut reported, findings);
        } else if let Some(value_type) = value_type {
            restrict_value(cx, property, (definition, value_type), constraint, &mut verdict, findings);
        }
    }
}

/// What is legal in the value or the parameters, and yet not what the author meant.
#[inline]
fn check_content(
    cx: &Context<'_>,
    view: &View<'_>,
    property: &Property<'_>,
    value_type: Option<ValueType>,
    findings: &mut Findings<'_>,
) {
    match value_type {
        Some(ValueType::Text) if property.id.is_some() => damaged_text::check(cx, property, findings),
        Some(ValueType::Uri) if property.id.is_some() => links::check(cx, view, property, findings),
        Some(ValueType::CalAddress) => addresses::check(cx, property, findings),
        // Not standard, but shown by most clients.
        None if property.name.is("X-WR-CALNAME") || property.name.is("X-WR-CALDESC") => {
            damaged_text::check(cx, property, findings);
        }
        _ => {}
    }
    for parameter in property.parameters {
        match parameter.id.map(|id| cx.rules.parameter(id)) {
            Some(known) if known.value_type == ValueType::CalAddress => {
                addresses::check_parameter(cx, property, parameter, findings)
            }
            Some(known) if matches!(&*known.about.name, "CN" | "LABEL") => {
                damaged_text::check_parameter(cx, property, parameter, findings)
            }
            _ => {}
        }
    }
}

#[inline]
fn restrict_value(
    cx: &Context<'_>,
    property: &Property<'_>,
    (definition, value_type): (Option<&PropertyDefinition>, ValueType),
    constraint: &Constraint,
    verdict: &mut Verdict,
    findings: &mut Findings<'_>,
) {
    let attribution = Attribution::Constraint(constraint);
    if !constraint.types.is_empty() && !constraint.types.contains(&value_type) {
        findings.add(attribution.word(
            wrong_type(property, value_type.name(), &constraint.types),
            &property.name,
            &property.value,
        ));
        property.mark_faulty();
    } else if let Some(rules) =
        constraint.value.as_deref().filter(|rules| *verdict == Verdict::Clean || !rules.open)
    {
        *verdict = value::restrict(cx, property, definition, value_type, (rules, attribution), findings)
            .max(*verdict);
    }
}

#[cold]
fn wrong_type(property: &Property<'_>, found: &str, allowed: &[ValueType]) -> Finding {
    let span = property.parameter(known::VALUE).map_or(property.value.span(), |parameter| parameter.span);
    let allowed = alternatives(allowed.iter().map(|allowed| allowed.name()));
    let message =
        format!("{} takes a value of type {allowed}, not {found}", property.name.to_ascii_uppercase());
    Finding::new(Rule::WRONG_VALUE_TYPE, span, message)
}

/// The type that a VALUE parameter names. One that cannot be checked makes the property faulty.
#[inline]
fn stated_type(
    cx: &Context<'_>,
    property: &Property<'_>,
    definition: Option<&PropertyDefinition>,
    findings: &mut Findings<'_>,
) -> Option<ValueType> {
    let name = property.parameter_value(known::VALUE).filter(|_| !property.is_faulty())?;
    let stated = ValueType::named(&name);
    if stated.is_some_and(|stated| definition.is_none_or(|definition| definition.types.contains(&stated))) {
        return stated;
    }
    property.mark_faulty();
    let near = closest(&name, ValueType::ALL.map(ValueType::name)).filter(|_| stated.is_none());
    match definition {
        None if is_experimental(&name) => {}
        Some(definition) if !is_experimental(&name) => {
            let mut finding = wrong_type(property, &name[..name.floor_char_boundary(40)], &definition.types);
            let misspelt = near.filter(|near| definition.types.iter().any(|own| own.name() == *near));
            if let Some(actual) = evident_type(property, &definition.types).map(ValueType::name).or(misspelt)
            {
                let edits = cx.editor.change(property, &[Change::SetParameter("VALUE", actual)]);
                let title = format!("write VALUE={actual}");
                finding = finding.help(&title).fix(Safety::Unsafe, title, edits);
            }
            findings.add(Attribution::Definition(&definition.about).word(finding, "", ""));
        }
        _ => findings.add(unknown(Rule::UNKNOWN_VALUE_TYPE, "value type", &name, name.span(), near)),
    }
    None
}
