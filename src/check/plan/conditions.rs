//! The `when`, `when-any` and `unless` of constraints.

use crate::base::scan::is_among;
use crate::check::view::View;
use crate::model::{Parameter, Property, PropertyId, known};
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
    /// A property that is a list. The items of all its occurrences count.
    List(&'p View<'p>, PropertyId),
    Parameter(&'p Parameter<'p>),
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
    all_hold(&constraint.when)
        && (constraint.when_any.is_empty() || constraint.when_any.iter().any(|it| all_hold(it)))
        && (constraint.unless.is_empty() || !all_hold(&constraint.unless))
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
    let test = &condition.test;
    match (find(rules, calendar, condition.subject, place), test) {
        (Found::Nothing, _) => matches!(test, Test::Absent),
        (_, Test::Present) => true,
        (_, Test::Absent) | (Found::Opaque, _) => false,
        (Found::Word(word), _) => words_pass(test, [word]),
        (Found::Parameter(parameter), _) => {
            words_pass(test, parameter.values.iter().map(|it| it.text.as_str()))
        }
        (Found::Property(property), _) => values_pass(rules, test, [property]),
        (Found::List(view, id), _) => {
            view.list_verdicts.get_or_make(std::ptr::from_ref(condition).addr(), |_| {
                values_pass(rules, test, view.all(id).filter(|property| !property.is_faulty()))
            })
        }
    }
}

/// A list is tested as a whole and by item.
fn values_pass<'p>(
    rules: &RuleSet,
    test: &Test,
    properties: impl IntoIterator<Item = &'p Property<'p>>,
) -> bool {
    let mut properties = properties.into_iter();
    if let Test::Type(wanted) = test {
        return properties.next().is_some_and(|first| actual_type(rules, first) == Some(*wanted));
    }
    let words = properties.flat_map(|property| {
        let whole = property.value.as_str();
        let is_list = property.id.is_some_and(|id| rules.property(id).list);
        // People write a space after the comma.
        let items = is_list.then(|| text::split(whole, b',').map(str::trim));
        std::iter::once(whole).chain(items.into_iter().flatten())
    });
    words_pass(test, words)
}

/// Whether any of the words passes or, for `not`, all do.
fn words_pass<'w>(test: &Test, words: impl IntoIterator<Item = &'w str>) -> bool {
    let is_listed = |word: &str, tokens: &[String]| {
        let is_among = |word: &str| match word.is_ascii() {
            true => is_among(word, tokens),
            false => tokens.iter().any(|token| token.to_lowercase() == word.to_lowercase()),
        };
        is_among(word) || (word.contains('\\') && is_among(&text::unescape(word)))
    };
    let mut words = words.into_iter().peekable();
    match test {
        Test::OneOf(tokens) => words.any(|word| is_listed(word, tokens)),
        Test::NoneOf(tokens) => words.peek().is_some() && !words.any(|word| is_listed(word, tokens)),
        Test::Matches(pattern) => words.any(|word| pattern.matches(&text::unescape(word))),
        Test::Present | Test::Absent | Test::Type(_) => false,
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
fn find<'p>(rules: &RuleSet, calendar: &'p View<'p>, subject: Subject, place: Place<'p>) -> Found<'p> {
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
        Member::Property(id) if rules.property(id).list && view.get(id).is_some() => Found::List(view, id),
        Member::Property(id) => of_property(view.get(id)),
        Member::Parameter(id) => {
            let parameter = place.property.and_then(|property| property.parameter(id));
            parameter
                .filter(|parameter| !parameter.values.is_empty())
                .map_or(Found::Nothing, Found::Parameter)
        }
        _ if is_present(member, Place { view, property: None }) => Found::Opaque,
        _ => Found::Nothing,
    }
}
