//! Overrides that some reader cannot match with their instance, or applies wrongly.

use super::event::Event;
use super::report::{add, add_habit, finding};
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::index::Entry;
use crate::check::role::{Master, Override, Role};
use crate::check::stamp::stamp;
use crate::diagnostic::{Edit, Finding, Findings, Safety};
use crate::model::{Syntax, known};
use crate::time::{Anchor, Moment, same_form};

const SEPARATE: &str =
    "exclude the instance with EXDATE, and give this event a UID of its own and no RECURRENCE-ID";

pub(super) fn check(event: &Event<'_>, findings: &mut Findings<'_>) {
    let Some(id) = stamp(event.cx, event.view, known::RECURRENCE_ID) else { return };
    let report =
        |form, span, message, help| finding(event.cx, (Rule::UNPORTABLE_OVERRIDE, form), span, message, help);
    if let Some(range) = id.property.parameter(known::RANGE) {
        let timeline = event.timeline();
        let is_moved = timeline.likely_key(id.moment) != timeline.key(event.start.moment.local);
        let message = "the override changes all later instances too";
        let help = "end the series before this instance, and start a new one here with a UID of its own";
        add(report(if is_moved { "future-moved" } else { "future" }, range.span, message, help), findings);
    }
}

/// Runs for the top-level components that share a UID.
pub(in crate::check) fn family(cx: &Context<'_>, members: &[Entry<'_>], findings: &mut Findings<'_>) {
    if !cx.rules.audience.wants_all_checks || cx.editor.syntax != Syntax::Ics {
        return;
    }
    let events = || members.iter().map(|entry| entry.record).filter(|it| it.id == Some(known::VEVENT));
    let Some(master) = events().find(|record| !record.is_override) else { return };
    for record in events() {
        match (&master.role, &record.role) {
            (Role::Master(master), Role::Override(own)) => in_series(cx, master, own, findings),
            (Role::Single(start), Role::Override(own)) => add(of_single(cx, *start, own), findings),
            _ => {}
        }
    }
}

fn of_single(cx: &Context<'_>, start: Moment, own: &Override) -> Option<Finding> {
    let id = own.id.moment;
    // One that names another time is reported as that.
    (id == start || id.instant(&cx.zones).is_some_and(|at| start.instant(&cx.zones) == Some(at)))
        .then_some(())?;
    let message = "this overrides an event that does not repeat";
    let help = "remove the other event, and this RECURRENCE-ID";
    finding(cx, (Rule::UNPORTABLE_OVERRIDE, "single"), own.id.span, message, help)
}

fn in_series(cx: &Context<'_>, master: &Master, own: &Override, findings: &mut Findings<'_>) {
    let (start, id) = (master.series.start, own.id);
    let report =
        |form, message, help: &str| finding(cx, (Rule::UNPORTABLE_OVERRIDE, form), id.span, message, help);
    let timeline = master.series.timeline(&cx.zones);
    let Some(key) = timeline.exact_key(id.moment).filter(|_| same_form(start.anchor, id.moment.anchor))
    else {
        return;
    };
    if own.is_all_day.is_some_and(|is_all_day| is_all_day != (start.anchor == Anchor::Date)) {
        let message = match start.anchor {
            Anchor::Date => "the override gives a time to an all-day instance",
            _ => "the override makes an all-day event of an instance with a time",
        };
        return add(report("all-day-changes", message, SEPARATE), findings);
    }
    let meant = timeline.moment(timeline.local(key));
    let (form, message) = match (start.anchor, id.moment.anchor) {
        (Anchor::Utc, Anchor::Utc) => {
            let help = format!("give the series and its overrides a TZID; or {SEPARATE}");
            return add_habit(
                report("series-in-utc", "this overrides an instance of a series in UTC", &help),
                findings,
            );
        }
        (_, Anchor::Utc) => ("id-in-utc", "RECURRENCE-ID is in UTC, but its series is in a zone"),
        _ if meant.local != id.moment.local => {
            ("id-in-other-zone", "RECURRENCE-ID is in another zone than its series")
        }
        _ => return,
    };
    let help =
        format!("give it the form and parameters of the series' DTSTART, with the value {}", meant.written());
    let parameters = &cx.editor.text[master.start_parameters.range()];
    // In UTC it would only be the next finding.
    let is_fixable = start.anchor != Anchor::Utc && timeline.key(meant.local) == key;
    let span = own
        .rewritable
        .filter(|_| is_fixable && parameters.len() <= crate::base::limits::COPIED_PARAMETER_BYTES);
    let edits = Vec::from_iter(span.map(|span| Edit::replace(span, [parameters, &meant.written()].concat())));
    let found = report(form, message, if start.anchor == Anchor::Utc { SEPARATE } else { &help });
    add(found.map(|found| found.fix(Safety::Safe, "write it in the zone of the series", edits)), findings);
}
