//! Settings that contradict each other, or that could never take effect. Silence about those would
//! leave users believing in a check that does not run.

use super::constraint::{Assertion, Constraint, Member, Subject, Test};
use super::definitions::{PropertyDefinition, ValueRules};
use super::error::{RuleFileError, refuse_if};
use super::file::{ComponentEntry, ConstraintEntry, PropertyEntry};
use super::set::RuleSet;
use crate::base::names::is_name;
use crate::base::scan::is_among;
use crate::model::known;
use crate::value::ValueType;

const ADDS_NOTHING: &str =
    "adds to what is allowed, and these are allowed already; to narrow it, write a constraint";

/// `types` are those that the value can have; empty if that is not known.
pub(super) fn value(rules: Option<&ValueRules>, types: &[ValueType]) -> Result<(), RuleFileError> {
    use ValueType::{DateTime, Duration, Float, Integer, Period};
    let Some(rules) = rules else { return Ok(()) };
    let is_none_of =
        |wanted: &[ValueType]| !types.is_empty() && !types.iter().any(|found| wanted.contains(found));
    for (key, bound) in [("min", rules.min), ("max", rules.max)] {
        refuse_if(bound.is_some_and(|bound| !bound.is_finite()), key, "must be a finite number")?;
        let is_unordered = bound.is_some() && is_none_of(&[Integer, Float, Duration]);
        refuse_if(is_unordered, key, "needs a value of type INTEGER, FLOAT or DURATION")?;
    }
    let key = if rules.max.is_some() { "max" } else { "min" };
    refuse_if(
        rules.has_duration_limit && is_none_of(&[Duration]),
        key,
        "is a duration, but the value is a number",
    )?;
    refuse_if(rules.min.zip(rules.max).is_some_and(|(min, max)| min > max), "min", "is greater than `max`")?;
    refuse_if(
        rules.form.is_some() && is_none_of(&[DateTime, Period]),
        "form",
        "needs a value of type DATE-TIME or PERIOD",
    )?;
    refuse_if(rules.open && rules.values.is_empty(), "open", "needs `values`")?;
    for (_, right) in &rules.misspellings {
        refuse_if(!rules.values.has(right), right, "is not among the `values`")?;
    }
    for token in rules.not_values.iter() {
        refuse_if(rules.values.has(token), token, "is in both `values` and `not-values`")?;
    }
    Ok(())
}

pub(super) fn parameter_value(
    rules: Option<&ValueRules>,
    value_type: ValueType,
) -> Result<(), RuleFileError> {
    refuse_if(rules.is_some_and(|rules| rules.form.is_some()), "form", "does not apply to parameters")?;
    value(rules, &[value_type])
}

/// Catches the belief that `values` in a second definition replaces the first one's.
pub(super) fn added_values(earlier: Option<&ValueRules>, given: &[String]) -> Result<(), RuleFileError> {
    let is_subset = |rules: &ValueRules| {
        given.len() < rules.values.len() && given.iter().all(|token| rules.values.has(token))
    };
    refuse_if(!given.is_empty() && earlier.is_some_and(is_subset), "values", ADDS_NOTHING)
}

/// `property` is already amended, and `given` are the entry's types.
pub(super) fn property(
    entry: &PropertyEntry,
    given: &[ValueType],
    property: &PropertyDefinition,
    had: usize,
) -> Result<(), RuleFileError> {
    refuse_if(!given.is_empty() && given.len() < had && property.types.len() == had, "types", ADDS_NOTHING)?;
    refuse_if(property.list && !property.parts.is_empty(), "list", "cannot be combined with `parts`")?;
    let parts = entry.parts.as_deref().unwrap_or_default();
    for (index, part) in parts.iter().enumerate() {
        refuse_if(!is_name(&part.name), "parts", "needs a `name` for each part, of letters, digits and `-`")?;
        let follows_optional = index > 0 && parts[index - 1].optional && !part.optional;
        refuse_if(follows_optional, &part.name, "follows an optional part, so it must be optional too")?;
    }
    property.parts.iter().try_for_each(|part| value(part.value.as_deref(), &property.types))?;
    value(property.value.as_deref(), &property.types)
}

pub(super) fn component(entry: &ComponentEntry) -> Result<(), RuleFileError> {
    let overlaps = [
        ("optional", &entry.optional, &entry.required),
        ("repeatable", &entry.repeatable, &entry.optional),
        ("repeatable", &entry.repeatable, &entry.required),
    ];
    for (key, names, others) in overlaps {
        for name in names.iter() {
            let message =
                "is in two lists; for \"at least once\", make it repeatable and `require` it in a constraint";
            refuse_if(is_among(name, others), name, message).map_err(|error| error.under(key))?;
        }
    }
    Ok(())
}

pub(super) fn constraint(
    set: &RuleSet,
    entry: &ConstraintEntry,
    constraint: &Constraint,
) -> Result<(), RuleFileError> {
    if constraint.assertions.is_empty() && constraint.types.is_empty() && constraint.value.is_none() {
        return Err(RuleFileError::new(
            "",
            "this constraint asserts nothing; add `require`, `forbid`, `values` or the like",
        ));
    }
    about_time(entry, constraint)?;
    keys_about_properties(entry, constraint)?;
    keys_about_members(entry, constraint)?;
    templates(entry, constraint)?;
    conditions(set, constraint)?;
    value_types(set, constraint)
}

fn keys_about_properties(entry: &ConstraintEntry, constraint: &Constraint) -> Result<(), RuleFileError> {
    let on_properties = constraint.is_on_properties();
    let property_keys = [
        ("types", !constraint.types.is_empty()),
        ("unique-by", entry.unique_by.is_some()),
        ("once", entry.once),
    ];
    for (key, is_given) in property_keys {
        refuse_if(is_given && constraint.every_property, key, "needs the name of a property, not `*`")?;
        refuse_if(is_given && constraint.properties.is_empty(), key, "needs `property`")?;
        refuse_if(is_given && constraint.parameter.is_some(), key, "cannot be combined with `parameter`")?;
    }
    if constraint.value.is_some() && !on_properties {
        return Err(RuleFileError::new(
            "",
            "this constraint restricts a value, so it needs `property` or `parameter`",
        ));
    }
    refuse_if(
        entry.same.is_some() && on_properties,
        "same",
        "cannot be combined with `property` or `parameter`",
    )
}

fn keys_about_members(entry: &ConstraintEntry, constraint: &Constraint) -> Result<(), RuleFileError> {
    let in_calendar = constraint.components.is_empty() || constraint.components.contains(&known::VCALENDAR);
    refuse_if(
        in_calendar && entry.same.is_some() && !constraint.asserts(&Assertion::Same(known::UID)),
        "same",
        "takes only UID in VCALENDAR",
    )?;
    refuse_if(entry.exclusive.len() == 1, "exclusive", "needs two names or more")?;
    refuse_if(
        constraint.removal.is_some() && entry.forbid.is_empty() && !entry.reject,
        "removal",
        "needs `forbid` or `reject`",
    )?;
    let requires_one_property = entry.require.len() == 1
        && matches!(constraint.assertions[..], [Assertion::Require(Member::Property(_)), ..]);
    refuse_if(
        constraint.placeholder.is_some() && !requires_one_property,
        "placeholder",
        "needs `require` with one property",
    )?;
    for name in &entry.forbid.0 {
        refuse_if(is_among(name, &entry.require.0), name, "is both required and forbidden")
            .map_err(|error| error.under("forbid"))?;
    }
    let both_required = entry.exclusive.iter().filter(|name| is_among(name, &entry.require)).count() > 1;
    refuse_if(both_required, "exclusive", "rules out what `require` demands")
}

fn templates(entry: &ConstraintEntry, constraint: &Constraint) -> Result<(), RuleFileError> {
    for (key, template) in [("message", &entry.message), ("help", &entry.help)] {
        let pieces = template.iter().flat_map(|template| template.split('{').skip(1));
        for (word, _) in pieces.filter_map(|piece| piece.split_once('}')) {
            let is_filled =
                matches!(word, "" | "name" | "value") || (word == "instance" && constraint.is_about_time());
            let is_misspelt = word.bytes().all(|byte| byte.is_ascii_lowercase()) && !is_filled;
            refuse_if(
                is_misspelt,
                key,
                &format!(
                    "has {{{word}}}, but only {{name}} and {{value}} are filled in, and {{instance}} for time"
                ),
            )?;
        }
    }
    Ok(())
}

fn value_types(set: &RuleSet, constraint: &Constraint) -> Result<(), RuleFileError> {
    let types = &constraint.types;
    if let Some(id) = constraint.parameter {
        return parameter_value(constraint.value.as_deref(), set.parameter(id).value_type);
    }
    for property in constraint.properties.iter().map(|&id| set.property(id)) {
        let is_impossible = !types.is_empty()
            && !property.types.is_empty()
            && !types.iter().any(|wanted| property.types.contains(wanted));
        refuse_if(is_impossible, "types", &format!("names no type that {} can have", property.about.name))?;
        value(constraint.value.as_deref(), &property.types)?;
    }
    Ok(())
}

fn about_time(entry: &ConstraintEntry, constraint: &Constraint) -> Result<(), RuleFileError> {
    let key = match entry {
        _ if !constraint.is_about_time() => return Ok(()),
        ConstraintEntry { length: Some(_), .. } => "length",
        ConstraintEntry { instances: Some(_), .. } => "instances",
        _ => "no-overlap",
    };
    let message = "is about a whole event, so it cannot be combined with `property` or `parameter`";
    refuse_if(constraint.is_on_properties(), key, message)?;
    for (name, id) in entry.components.iter().zip(&constraint.components) {
        let has_instances = matches!(*id, known::VEVENT | known::VTODO | known::VJOURNAL);
        refuse_if(
            !has_instances,
            name,
            &format!("has no instances; `{key}` takes VEVENT, VTODO or VJOURNAL"),
        )?;
    }
    Ok(())
}

fn conditions(set: &RuleSet, constraint: &Constraint) -> Result<(), RuleFileError> {
    for (key, condition) in constraint.conditions() {
        let is_presence = matches!(condition.test, Test::Present | Test::Absent);
        match (condition.subject, &condition.test) {
            (Subject::Value | Subject::Member(_, Member::Parameter(_)), _)
                if !constraint.is_on_properties() =>
            {
                refuse_if(true, key, "looks at a value or a parameter, so the constraint needs `property`")?;
            }
            (Subject::Member(_, Member::Component(_) | Member::AnyComponent), _) => {
                refuse_if(!is_presence, key, "can test a component only with `present` or `absent`")?;
            }
            (Subject::ParentName | Subject::Member(_, Member::Parameter(_)), Test::Type(_)) => {
                refuse_if(true, "type", "can test only a property's value")?;
            }
            (Subject::ParentName, Test::OneOf(names) | Test::NoneOf(names)) => {
                if let Some(name) = names.iter().find(|name| set.component_id(name).is_none()) {
                    return Err(RuleFileError::unknown("component", name, set.component_names.names()));
                }
            }
            _ => {}
        }
    }
    Ok(())
}
