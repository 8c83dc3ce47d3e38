//! A component's start and end, and whether they fit together (RFC 5545 3.8.2.2, 3.8.2.3, 3.8.2.5).

use super::context::Context;
use super::stamp::{Stamp, Timing, stamp};
use super::unlikely_times;
use super::view::View;
use crate::catalog::Rule;
use crate::civil::{DAY, HOUR, length_in_words};
use crate::diagnostic::{Finding, Findings, Safety};
use crate::edit::Change;
use crate::model::{Property, PropertyId, known};
use crate::rules::Cardinality;
use crate::time::{Anchor, Moment, is_edge_of_day, midnight, midnight_from, same_form};
use crate::value::{DateTime, Duration, TimeForm};

pub(super) fn check<'v>(cx: &Context<'_>, view: &View<'v>, findings: &mut Findings<'_>) -> Timing<'v> {
    let is_listed = |property: PropertyId| {
        view.component
            .id
            .is_some_and(|id| cx.rules.component(id).cardinality[property.index()] != Cardinality::Unlisted)
    };
    let start = stamp(cx, view, known::DTSTART);
    let end =
        [known::DTEND, known::DUE].into_iter().filter(|&id| is_listed(id)).find_map(|id| stamp(cx, view, id));
    if let Some(start) = start {
        if let Some(end) = end {
            compare(cx, view, start, end, findings);
        }
        if let (Anchor::Date, Some(duration)) = (start.moment.anchor, view.sound(known::DURATION)) {
            check_whole_days(cx, start, duration, findings);
        }
    }
    let timing = Timing { start, end };
    unlikely_times::check(view, &timing, findings);
    timing
}

#[inline]
fn compare(cx: &Context<'_>, view: &View<'_>, start: Stamp<'_>, end: Stamp<'_>, findings: &mut Findings<'_>) {
    if !same_form(start.moment.anchor, end.moment.anchor) {
        return findings.add(forms_differ(cx, start, end));
    }
    let on_the_clock = end.moment.local - start.moment.local;
    let tzid = |stamp: Stamp<'_>| {
        stamp.property.parameter_value(known::TZID_PARAMETER).map(|tzid| tzid.as_str().to_owned())
    };
    let same_clock = start.moment.anchor == end.moment.anchor;
    // A start in a gap moves forward and may pass the end; that is reported as the gap.
    if same_clock && on_the_clock > 0 {
        return;
    }
    let length = match (start.moment.instant(&cx.zones), end.moment.instant(&cx.zones)) {
        (Some(start), Some(end)) => end - start,
        _ if same_clock && tzid(start) == tzid(end) => on_the_clock,
        _ => return,
    };
    let is_leap =
        |stamp: Stamp<'_>| DateTime::read(&stamp.property.value).is_some_and(|value| value.leap_second);
    if length < 0 || (length == 0 && (is_leap(start) || !is_leap(end))) {
        findings.add(not_after(cx, view, start, end, length));
    }
}

fn section(end: Stamp<'_>) -> &'static str {
    if end.property.is(known::DUE) { "RFC 5545 3.8.2.3" } else { "RFC 5545 3.8.2.2" }
}

#[cold]
fn not_after(cx: &Context<'_>, view: &View<'_>, start: Stamp<'_>, end: Stamp<'_>, length: i64) -> Finding {
    let subject = match view.component.id {
        Some(known::VEVENT) => "the event ends".to_owned(),
        Some(known::VTODO) => "the task is due".to_owned(),
        _ => format!("the {} ends", view.name()),
    };
    let message = match length {
        0 if end.moment.anchor == Anchor::Date => format!("{subject} on the day that it starts"),
        0 => format!("{subject} at the moment that it starts"),
        _ => format!("{subject} {} before it starts", length_in_words(length)),
    };
    let finding = Finding::new(Rule::END_NOT_AFTER_START, end.property.value.span(), message)
        .related(start.property.value.span(), "starts here")
        .cite(section(end));
    if length < 0 || !view.component.is(known::VEVENT) {
        return Finding {
            help: unlikely_times::help_for_zero(end).or_else(|| help_for_night(start, end)),
            ..finding
        };
    }
    if end.moment.anchor != Anchor::Date {
        let help = "move the end later, or leave DTEND out for an event that takes no time";
        return finding.help(help).fix(Safety::Unsafe, "remove DTEND", cx.editor.remove(end.property.span));
    }
    let next_day = DateTime::new(end.moment.local + DAY, TimeForm::Date).to_string();
    let edits = cx.editor.change(end.property, &[Change::Value(0..end.property.value.len(), &next_day)]);
    finding
        .help(format!("DTEND names the day after the last: write {next_day}; longer events in this feed may be a day short too"))
        .fix(Safety::Unsafe, "end on the next day", edits)
}

/// For an evening's end that was given the date of its start. A shorter slip may be one of am and pm.
fn help_for_night(start: Stamp<'_>, end: Stamp<'_>) -> Option<String> {
    let (start, end) = (start.moment, end.moment);
    let is_same_day = start.anchor == end.anchor && midnight(start.local) == midnight(end.local);
    (is_same_day && start.local - end.local > 12 * HOUR).then(|| {
        format!("write {} if it ends after midnight", Moment { local: end.local + DAY, ..end }.written())
    })
}

#[cold]
fn forms_differ(cx: &Context<'_>, start: Stamp<'_>, end: Stamp<'_>) -> Finding {
    let (start_form, end_form) = (start.moment.anchor.in_words(), end.moment.anchor.in_words());
    let name = end.property.name.to_ascii_uppercase();
    let message = format!("{name} is {end_form}, but DTSTART is {start_form}");
    let finding = Finding::new(Rule::END_FORM_DIFFERS, end.property.value.span(), message)
        .related(start.property.value.span(), format!("starts with {start_form}"))
        .cite(section(end));
    if start.moment.anchor == Anchor::Floating && end.moment.anchor != Anchor::Date {
        // Taking the zone from the end would leave none at all.
        let value = Moment { local: start.moment.local, ..end.moment }.written();
        let is_in_order = start.moment.local < end.moment.local;
        let edits = if is_in_order { end.give_form_to(cx, start.property, &value) } else { Vec::new() };
        return finding.fix(Safety::Unsafe, format!("make DTSTART {end_form}"), edits);
    }
    let written = |local| Moment { local, ..start.moment }.written();
    let local = match start.moment.anchor {
        Anchor::Date => match end_dates(cx, end.moment) {
            [earlier, later] if earlier != later && earlier > start.moment.local => {
                let (earlier, later) = (written(earlier), written(later));
                return finding.help(format!(
                    "make it a date, with the value {earlier} if this is midnight in your zone, or {later} if it takes part of that day"
                ));
            }
            [_, later] => later,
        },
        _ => end.moment.local,
    };
    if local <= start.moment.local {
        return finding;
    }
    let edits = start.give_form_to(cx, end.property, &written(local));
    finding.fix(Safety::Unsafe, format!("make {name} {start_form}"), edits)
}

/// The earliest and the latest date that an end with a time of day may stand for.
fn end_dates(cx: &Context<'_>, end: Moment) -> [i64; 2] {
    if end.anchor != Anchor::Utc || is_edge_of_day(end.local) {
        return [midnight_from(end.local); 2];
    }
    match cx.zones.hinted().and_then(|zone| cx.zones.to_local(zone, end.local)) {
        Some(local) => [midnight_from(local); 2],
        // It may be midnight west of Greenwich.
        None if end.local.rem_euclid(DAY) <= 10 * HOUR => [midnight(end.local), midnight_from(end.local)],
        None => [midnight_from(end.local); 2],
    }
}

fn check_whole_days(
    cx: &Context<'_>,
    start: Stamp<'_>,
    property: &Property<'_>,
    findings: &mut Findings<'_>,
) {
    let Some(duration) = Duration::read(&property.value).filter(|duration| duration.has_time) else { return };
    let total = duration.total_seconds();
    let days = format!("P{}D", ((total + DAY - 1) / DAY).max(1));
    let safety = if total > 0 && total % DAY == 0 { Safety::Safe } else { Safety::Unsafe };
    let message = "the duration has a time part, but DTSTART is a date";
    findings.add(
        Finding::new(Rule::DURATION_NOT_WHOLE_DAYS, property.value.span(), message)
            .related(start.property.value.span(), "starts with a date")
            .help(format!("give it in days or weeks, such as {days}, or give DTSTART a time of day"))
            .fix(
                safety,
                format!("write {days}"),
                cx.editor.change(property, &[Change::Value(0..property.value.len(), &days)]),
            ),
    );
}
