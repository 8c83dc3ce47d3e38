//! The `when` and `unless` of constraints.

use crate::base::scan::is_among;
use crate::check::view::View;
use crate::model::{Property, known};
use crate::rules::{Condition, Constraint, Member, RuleSet, Scope, Subject, Test};
use crate::value::{DateTime, TimeForm, ValueType, text};

/// Where a constraint is being applied.
#[derive(Clone, Copy)]
pub(in crate::check) struct Place<'p> {
    pub view: &'p View<'p>,
    pub property: Option<&'p Property<'p>>,
}

/// What a condition's subject turned out to be.
enum Found<'p> {
    Nothing,
    /// A component, or a property whose value is in doubt.
    Opaque,
    Word(&'p str),
    Property(&'p Property<'p>),
}

/// The calendar's part of `when` has been settled by the plan.
#[inline]
pub(in crate::check) fn applies(
    rules: &RuleSet,
    calendar: &View<'_>,
    constraint: &Constraint,
    place: Place<'_>,
) -> bool {
    let all_hold = |conditions: &[Condition]| {
        conditions.iter().all(|condition| holds(rules, calendar, condition, place))
    };
    all_hold(&constraint.when) && (constraint.unless.is_empty() || !all_hold(&constraint.unless))
}

#[inline]
pub(in crate::check) fn is_present(member: Member, place: Place<'_>) -> bool {
    match member {
        Member::Property(id) => place.view.get(id).is_some(),
        Member::Component(id) => place.view.has_child(id),
        Member::AnyComponent => place.view.children().next().is_some(),
        Member::Parameter(id) => place.property.is_some_and(|property| property.parameter(id).is_some()),
    }
}

/// For a condition on the calendar.
pub(in crate::check) fn holds_in(rules: &RuleSet, condition: &Condition, calendar: &View<'_>) -> bool {
    holds(rules, calendar, condition, Place { view: calendar, property: None })
}

#[inline]
fn holds(rules: &RuleSet, calendar: &View<'_>, condition: &Condition, place: Place<'_>) -> bool {
    let found = find(calendar, condition.subject, place);
    let word = match found {
        Found::Nothing => return matches!(condition.test, Test::Absent),
        Found::Opaque => return matches!(condition.test, Test::Present),
        Found::Word(word) => word,
        Found::Property(property) => property.value.as_str(),
    };
    match (&condition.test, found) {
        (Test::Present, _) => true,
        (Test::OneOf(tokens), _) => is_among(word, tokens),
        (Test::NoneOf(tokens), _) => !is_among(word, tokens),
        (Test::Matches(pattern), _) => pattern.matches(&text::unescape(word)),
        (Test::Type(wanted), Found::Property(property)) => actual_type(rules, property) == Some(*wanted),
        (Test::Absent | Test::Type(_), _) => false,
    }
}

/// A date that lacks its VALUE parameter, which is reported apart, is still a date.
fn actual_type(rules: &RuleSet, property: &Property<'_>) -> Option<ValueType> {
    let stated = rules.value_type(property)?;
    let is_defaulted = matches!(stated, ValueType::DateTime | ValueType::Duration)
        && property.parameter(known::VALUE).is_none();
    Some(match is_defaulted.then(|| DateTime::read(&property.value)).flatten() {
        Some(value) if value.form == TimeForm::Date => ValueType::Date,
        Some(_) => ValueType::DateTime,
        None => stated,
    })
}

#[inline]
fn find<'p>(calendar: &'p View<'p>, subject: Subject, place: Place<'p>) -> Found<'p> {
    let of_property = |property: Option<&'p Property<'p>>| match property {
        None => Found::Nothing,
        Some(property) if property.is_faulty() => Found::Opaque,
        Some(property) => Found::Property(property),
    };
    let (scope, member) = match subject {
        Subject::Value => return of_property(place.property),
        Subject::ParentName => {
            return place
                .view
                .parent
                .map_or(Found::Nothing, |parent| Found::Word(parent.component.name.as_str()));
        }
        Subject::Member(scope, member) => (scope, member),
    };
    let view = match (scope, place.view.parent) {
        (Scope::Parent, None) => return Found::Nothing,
        (Scope::Parent, Some(parent)) => parent,
        (Scope::Calendar, Some(_)) => calendar,
        (Scope::Here | Scope::Calendar, _) => place.view,
    };
    match member {
        Member::Property(id) => of_property(view.get(id)),
        Member::Parameter(id) => {
            let value = place.property.and_then(|property| property.parameter_value(id));
            value.map_or(Found::Nothing, |value| Found::Word(value.as_str()))
        }
        _ if is_present(member, Place { view, property: None }) => Found::Opaque,
        _ => Found::Nothing,
    }
}
