//! A component's attendees, descriptions and subcomponents, each against its siblings.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use super::repeats::{self, Repeat};
use crate::base::quote;
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::duplicates::{duplicate_uid, with_copy_removal};
use crate::check::fixes;
use crate::check::role::address_key;
use crate::check::view::View;
use crate::diagnostic::{Finding, Findings, Safety};
use crate::model::{Component, Property, known};

#[inline]
pub(super) fn check(cx: &Context<'_>, view: &View<'_>, findings: &mut Findings<'_>) {
    if repeats::are_possible(view.all(known::ATTENDEE).map(|attendee| address_key(&attendee.value))) {
        attendees(cx, view.component, findings);
    }
    if cx.calendar.get(known::METHOD).is_some_and(|method| method.value.is("REPLY")) {
        answer(view, findings);
    }
    if view.get(known::STYLED_DESCRIPTION).is_some() {
        styled_descriptions(view.component, findings);
    }
    subcomponents(cx, view.component, findings);
}

fn subcomponents(cx: &Context<'_>, parent: &Component<'_>, findings: &mut Findings<'_>) {
    if parent.components.len() > 1 {
        uids(cx, parent, findings);
    }
    for child in parent.components.iter().filter(|child| child.id.is_some()) {
        if child.all(known::ATTENDEE).nth(1).is_some() {
            attendees(cx, child, findings);
        }
        styled_descriptions(child, findings);
        subcomponents(cx, child, findings);
    }
}

#[cold]
fn attendees(cx: &Context<'_>, component: &Component<'_>, findings: &mut Findings<'_>) {
    // These take one attendee, so any second one has been reported.
    let method = cx.calendar.get(known::METHOD);
    if method.is_some_and(|method| method.value.is("REPLY") || method.value.is("REFRESH")) {
        return;
    }
    for Repeat { first, later } in repeats::by_key(component.all(known::ATTENDEE), person) {
        let message = format!("the attendee {} is listed twice", quote(&later.value));
        let finding = Finding::new(Rule::REPEATED_ATTENDEE, later.span, message)
            .related(first.span, "first listed here");
        findings.add(match fixes::are_identical(first, later) {
            true => finding.help("remove this repeat").fix(
                Safety::Safe,
                "remove the repeat",
                cx.editor.remove(later.span),
            ),
            false => finding,
        });
    }
}

/// `None` for a stand-in such as `invalid:nomail`, which clients give to everyone without an address.
fn person(attendee: &Property<'_>) -> Option<String> {
    let address = attendee.value.to_ascii_lowercase();
    let is_personal = address.contains('@') || address.starts_with("urn:") || address.starts_with("tel:");
    (is_personal && !attendee.is_faulty()).then_some(address)
}

fn answer(view: &View<'_>, findings: &mut Findings<'_>) {
    // Further attendees are delegates, or have been reported.
    let Some(attendee) = view.sound(known::ATTENDEE).filter(|_| view.all(known::ATTENDEE).nth(1).is_none())
    else {
        return;
    };
    let reports_failure = view.all(known::REQUEST_STATUS).any(|status| !status.value.starts_with('2'));
    let reports_progress = view.get(known::PERCENT_COMPLETE).or(view.get(known::COMPLETED)).is_some();
    if reports_failure || reports_progress || !matches!(view.component.id, Some(known::VEVENT | known::VTODO))
    {
        return;
    }
    let (span, cause) = match attendee.parameter_value(known::PARTSTAT) {
        None => (attendee.span, "its ATTENDEE has no PARTSTAT"),
        Some(status) if status.is("NEEDS-ACTION") => (status.span(), "its PARTSTAT is still NEEDS-ACTION"),
        Some(_) => return,
    };
    findings.add(Finding::new(
        Rule::REPLY_WITHOUT_ANSWER,
        span,
        format!("the reply gives no answer, as {cause}"),
    ));
}

fn styled_descriptions(component: &Component<'_>, findings: &mut Findings<'_>) {
    let all = || component.all(known::STYLED_DESCRIPTION);
    let is_derived =
        |property: &Property<'_>| property.parameter_value(known::DERIVED).is_some_and(|it| it.is("TRUE"));
    if let (Some(first), Some(second)) = (all().next(), all().nth(1))
        && !component.cut_off
        && all().all(is_derived)
    {
        let message = "every STYLED-DESCRIPTION has DERIVED=TRUE, but one must be the original";
        let finding = Finding::new(Rule::NO_STYLED_ORIGINAL, second.span, message);
        findings.add(finding.related(first.span, "derived too"));
    }
}

fn uid<'c>(component: &Component<'c>) -> Option<&'c Property<'c>> {
    component.property(known::UID).filter(|uid| component.id.is_some() && !uid.is_faulty())
}

/// The UIDs of top-level components are compared in `identity`.
fn uids(cx: &Context<'_>, parent: &Component<'_>, findings: &mut Findings<'_>) {
    let children = || parent.components.iter().filter_map(|child| Some((child, uid(child)?)));
    if !repeats::are_possible(children().map(|(_, uid)| FixedState::default().hash_one(uid.value.as_str()))) {
        return;
    }
    let repeats = repeats::by_key(children(), |(child, uid)| {
        let instance = child.property(known::RECURRENCE_ID).map(|id| id.value.as_str());
        (!child.cut_off).then_some((uid.value.as_str(), instance))
    });
    for Repeat { first: (first, first_uid), later: (later, later_uid) } in repeats {
        let mut finding = duplicate_uid(&later_uid.value, first_uid.value.span(), later_uid.value.span());
        if later.property(known::DTSTART).is_none() || later.property(known::RECURRENCE_ID).is_some() {
            finding = finding.help("give each component its own UID, or keep only one");
        }
        findings.add(with_copy_removal(cx, finding, first.span, later.span));
    }
}
