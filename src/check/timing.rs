//! A component's start and end, and whether they fit together (RFC 5545 3.8.2.2, 3.8.2.3, 3.8.2.5).

use super::{Context, View};
use crate::diagnostic::{Finding, Findings};
use crate::fix::{Change, Edit, Safety};
use crate::limits::COPIED_PARAMETER_BYTES;
use crate::model::Property;
use crate::rules::{Cardinality, PropertyId, Rule, known};
use crate::time::civil::{DAY, length_in_words};
use crate::time::recurrence::{midnight_from, same_form};
use crate::time::{Anchor, Moment};
use crate::value::{DateTime, Duration, TimeForm};

/// A sound date or date-time, and where it stands.
#[derive(Clone, Copy)]
pub(super) struct Stamp<'v> {
    pub moment: Moment,
    pub property: &'v Property<'v>,
}

impl Stamp<'_> {
    /// The edits that give another property this one's VALUE and TZID, and a new value.
    pub fn give_form_to(self, cx: &Context<'_>, other: &Property<'_>, value: &str) -> Vec<Edit> {
        let mut changes = Vec::new();
        for id in [known::VALUE, known::TZID_PARAMETER] {
            changes.extend(match self.property.parameter_value(id) {
                Some(wanted) if wanted.len() > COPIED_PARAMETER_BYTES => return Vec::new(),
                Some(wanted) => {
                    Some(Change::SetParameter(&cx.rules.parameter(id).about.name, wanted.as_str()))
                }
                None => other.parameter(id).map(Change::RemoveParameter),
            });
        }
        changes.push(Change::Value(0..other.value.len(), value));
        cx.editor.change(other, &changes)
    }
}

/// Parsed once for all the checks of a component.
pub(super) struct Timing<'v> {
    pub start: Option<Stamp<'v>>,
    /// DTEND or DUE.
    pub end: Option<Stamp<'v>>,
}

#[inline]
pub(super) fn stamp<'v>(cx: &Context<'_>, view: &View<'v>, id: PropertyId) -> Option<Stamp<'v>> {
    let property = view.sound(id)?;
    Some(Stamp { moment: Moment::of(property, &cx.zones)?, property })
}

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
    Timing { start, end }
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
        return finding;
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

#[cold]
fn forms_differ(cx: &Context<'_>, start: Stamp<'_>, end: Stamp<'_>) -> Finding {
    let (start_form, end_form) = (start.moment.anchor.in_words(), end.moment.anchor.in_words());
    let name = end.property.name.to_ascii_uppercase();
    let message = format!("{name} is {end_form}, but DTSTART is {start_form}");
    let finding = Finding::new(Rule::END_FORM_DIFFERS, end.property.value.span(), message)
        .related(start.property.value.span(), format!("starts with {start_form}"))
        .cite(section(end));
    let local =
        if start.moment.anchor == Anchor::Date { midnight_from(end.moment.local) } else { end.moment.local };
    if local <= start.moment.local {
        return finding;
    }
    let edits = start.give_form_to(cx, end.property, &Moment { local, ..start.moment }.written());
    finding.fix(Safety::Unsafe, format!("make {name} {start_form}"), edits)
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
            .help(format!("give it in days or weeks, such as {days}"))
            .fix(
                safety,
                format!("write {days}"),
                cx.editor.change(property, &[Change::Value(0..property.value.len(), &days)]),
            ),
    );
}
