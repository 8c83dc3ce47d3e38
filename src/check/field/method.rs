//! A feed or a download that calls itself an invitation. Its METHOD is the one fault, and not all
//! that iTIP's tables would then miss in each event.

use crate::check::Context;
use crate::diagnostic::{Finding, Findings};
use crate::expand::Item;
use crate::fix::{Change, Safety};
use crate::model::{Component, Property};
use crate::rules::{Constraint, Member, PropertyId, Rule, RuleSet, Subject, Test, known};
use crate::scan::is_among;

const REPLACED: &[Rule] = &[Rule::MISSING_PROPERTY, Rule::MIXED_UIDS, Rule::REPEATED_COMPONENT];

/// The calendar's METHOD, if it is one that generators mistake for PUBLISH.
pub(in crate::check) fn inviting<'c>(calendar: &Component<'c>) -> Option<&'c Property<'c>> {
    calendar.property(known::METHOD).filter(|method| method.value.is("REQUEST") || method.value.is("ADD"))
}

fn entries<'c>(calendar: &Component<'c>) -> impl Iterator<Item = &'c Component<'c>> + use<'c> {
    calendar.components.iter().filter(|component| Item::is_listed(component))
}

fn count_with(calendar: &Component<'_>, id: PropertyId) -> usize {
    entries(calendar).filter(|entry| entry.property(id).is_some()).count()
}

fn uids<'c>(calendar: &Component<'c>) -> impl Iterator<Item = &'c str> + use<'c> {
    entries(calendar).filter_map(|entry| Some(entry.property(known::UID)?.value.as_str()))
}

fn has_several_uids(calendar: &Component<'_>) -> bool {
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

pub(super) fn check(cx: &Context<'_>, findings: &mut Findings<'_>) {
    let Some(method) = cx.mistaken_method else { return };
    let (calendar, name) = (cx.calendar.component, method.value.to_ascii_uppercase());
    let (fault, to_invite) = match has_several_uids(calendar) {
        true => ("holds several entries, as a feed does", "send each UID on its own, with"),
        false => ("names no organizer and no attendee", "add"),
    };
    let message = format!("METHOD:{name} is for inviting people to one entry, but the calendar {fault}");
    let edits = cx.editor.change(method, &[Change::Value(0..method.value.len(), "PUBLISH")]);
    // A published calendar must not list attendees.
    let edits = if count_with(calendar, known::ATTENDEE) == 0 { edits } else { Vec::new() };
    findings.add(
        Finding::new(Rule::FEED_SENT_AS_REQUEST, method.value.span(), message)
            .help(format!(
                "write METHOD:PUBLISH for a feed or a download; to invite people, {to_invite} ORGANIZER and ATTENDEE"
            ))
            .fix(Safety::Unsafe, "write METHOD:PUBLISH", edits)
            .formerly(REPLACED),
    );
}
