//! A METHOD that generators mistake for PUBLISH, whose constraints are then left out.

use crate::base::scan::is_among;
use crate::catalog::Rule;
use crate::model::{Component, Property, PropertyId, known};
use crate::rules::{Constraint, Member, RuleSet, Subject, Test};

pub(in crate::check) const REPLACED: &[Rule] =
    &[Rule::MISSING_PROPERTY, Rule::MIXED_UIDS, Rule::REPEATED_COMPONENT];

/// The calendar's METHOD, if it is one that generators mistake for PUBLISH.
pub(in crate::check) fn inviting<'c>(calendar: &Component<'c>) -> Option<&'c Property<'c>> {
    calendar.property(known::METHOD).filter(|method| method.value.is("REQUEST") || method.value.is("ADD"))
}

pub(in crate::check) fn entries<'c>(
    calendar: &Component<'c>,
) -> impl Iterator<Item = &'c Component<'c>> + use<'c> {
    calendar.components.iter().filter(|component| component.is_entry())
}

pub(in crate::check) fn count_with(calendar: &Component<'_>, id: PropertyId) -> usize {
    entries(calendar).filter(|entry| entry.property(id).is_some()).count()
}

fn uids<'c>(calendar: &Component<'c>) -> impl Iterator<Item = &'c str> + use<'c> {
    entries(calendar).filter_map(|entry| Some(entry.property(known::UID)?.value.as_str()))
}

pub(in crate::check) fn has_several_uids(calendar: &Component<'_>) -> bool {
    let first = uids(calendar).next();
    uids(calendar).any(|uid| Some(uid) != first)
}

/// The METHOD of a calendar that invites nobody. The calendar must have been read whole.
pub(in crate::check) fn mistaken<'c>(calendar: &Component<'c>, rules: &RuleSet) -> Option<&'c Property<'c>> {
    let method = inviting(calendar).filter(|_| !calendar.cut_off)?;
    let (all, with_guests) = (entries(calendar).count(), count_with(calendar, known::ATTENDEE));
    let is_feed = match has_several_uids(calendar) {
        true => 2 * with_guests < all,
        false => all > 0 && with_guests == 0 && count_with(calendar, known::ORGANIZER) == 0,
    };
    // Whoever has turned off or waived one of the separate findings goes on getting the others.
    let is_wanted =
        REPLACED.iter().chain([&Rule::FEED_SENT_AS_REQUEST]).all(|&it| rules.severity(it).is_some())
            && uids(calendar).all(|uid| !rules.waived_for(uid).iter().any(|rule| REPLACED.contains(rule)));
    (is_feed && is_wanted).then_some(method)
}

/// Whether a constraint holds because of this METHOD, and would not in a published calendar.
pub(in crate::check) fn brings_in(method: &Property<'_>, constraint: &Constraint) -> bool {
    constraint.calendar_when.iter().chain(&constraint.when).any(|condition| {
        matches!(condition.subject, Subject::Member(_, Member::Property(known::METHOD)))
            && matches!(&condition.test, Test::OneOf(methods)
                if is_among(&method.value, methods) && !is_among("PUBLISH", methods))
    })
}
