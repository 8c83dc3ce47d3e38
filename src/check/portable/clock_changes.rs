//! Events near a change of the clocks, in their own zone or in the viewer's.

use super::event::{Event, VIEWER};
use super::report::{add, add_habit, finding};
use crate::catalog::Rule;
use crate::civil::{DAY, Date};
use crate::diagnostic::{Finding, Findings, Safety};
use crate::model::known;
use crate::readers::VIEWER_ZONE;
use crate::time::recurrence::LAST_TIME;
use crate::time::zone::Shift;
use crate::time::{Anchor, Moment};

const SEPARATE: &str = "exclude that instance with EXDATE, and write it as an event of its own, in UTC";

pub(super) fn check(event: &Event<'_>, findings: &mut Findings<'_>) {
    match event.anchor() {
        Anchor::Date => add_habit(all_day_duration(event).or_else(|| all_day_series(event)), findings),
        Anchor::Floating => add_habit(floating(event), findings),
        Anchor::Utc => add_habit(converted(event), findings),
        Anchor::Zone(_) => {
            add(in_own_zone(event), findings);
            add_habit(converted(event), findings);
        }
        Anchor::UnknownZone => {}
    }
}

/// The first instance that starts before a change and ends after it. The change is on its own clock.
fn spanning(event: &Event<'_>, shift: Shift) -> Option<i64> {
    let before = shift.locals().start;
    let is_nominal = event.anchor() == Anchor::Floating || event.duration.is_some_and(|(it, _)| it.days > 0);
    let earliest = if is_nominal { shift.locals().end } else { shift.at + i64::from(shift.before) };
    event.first_in(earliest - event.length()..before)
}

fn in_own_zone(event: &Event<'_>) -> Option<Finding> {
    let Anchor::Zone(zone) = event.anchor() else { return None };
    let (cx, clock) = (event.cx, event.cx.zones.clock(zone)?);
    let report = |form, span, message: String, help: &str| {
        finding(cx, (Rule::ACROSS_CLOCK_CHANGE, form), span, message, help)
    };
    let spoken = |local| event.timeline().moment(local).spoken();
    let mut overlaps = event.shifts(clock).filter(|shift| event.repeats() && !shift.is_gap());
    // A start there is reported as that.
    if let Some(local) =
        overlaps.find_map(|it| event.first_in(it.locals()).filter(|&it| it != event.start.moment.local))
    {
        let message =
            format!("the instance of {} is at a time that comes twice, as the clocks go back", spoken(local));
        let help = "move the series out of that hour, or write it in UTC";
        return report("instance-twice", event.start.property.value.span(), message, help);
    }
    let span = event.ending()?.value.span();
    let (shift, local) = event.shifts(clock).find_map(|shift| Some((shift, spanning(event, shift)?)))?;
    let has_days = event.duration.is_some_and(|(duration, _)| duration.days > 0) && event.end.is_none();
    if event.repeats() {
        let message = format!("the clocks change during the instance of {}", spoken(local));
        return report(if has_days { "instance-in-days" } else { "instance" }, span, message, SEPARATE);
    }
    let (start, end) = (event.timeline().key(local), event.end_of(local));
    // An end in the skipped hour is reported as that.
    event.end.is_none_or(|end| !shift.locals().contains(&end.moment.local)).then_some(())?;
    // Two changes may cancel out.
    (clock.offset_at(start) != clock.offset_at(end) && end <= LAST_TIME).then_some(())?;
    let form = match event.end {
        Some(_) => "end",
        None if has_days => "days",
        None => "hours",
    };
    let [start, end] = [start, end].map(|local| Moment { local, anchor: Anchor::Utc }.written());
    let message = format!("the clocks change during the event, on {}", Date::of(shift.locals().start));
    let found = report(form, span, message, &format!("write it in UTC, as DTSTART:{start} and DTEND:{end}"))?;
    let lines =
        [(event.start.property, format!("DTSTART:{start}")), (event.ending()?, format!("DTEND:{end}"))];
    let edits = lines.iter().flat_map(|(old, new)| cx.editor.replace_property(old.span, new));
    Some(found.fix(Safety::Safe, "write the times in UTC", edits.collect()))
}

fn for_viewer(
    event: &Event<'_>,
    form: &'static str,
    subject: &str,
    local: i64,
    help: &str,
) -> Option<Finding> {
    let message =
        format!("{subject} the clocks change for a viewer in {VIEWER_ZONE}, around {}", Date::of(local));
    let property = if form == "start" { event.start.property } else { event.ending()? };
    finding(event.cx, (Rule::VIEWER_CLOCK_CHANGE, form), property.value.span(), message, help)
}

/// Thunderbird looks up the viewer's offset by a time's digits in UTC, which is wrong for some hours.
fn converted(event: &Event<'_>) -> Option<Finding> {
    let tzid = event.start.property.parameter_value(known::TZID_PARAMETER);
    tzid.is_none_or(|tzid| *tzid != *VIEWER_ZONE).then_some(())?;
    let (timeline, help) = (event.timeline(), "write the times in the zone that most subscribers are in");
    let first_within = |shift: Shift, lead: i64| {
        let (from, to) = (shift.locals().start, shift.at - i64::from((shift.after - shift.before).max(0)));
        event.first_in(timeline.local(from - lead)..timeline.local(to - lead))
    };
    if let Some(local) = event.shifts(&VIEWER).find_map(|shift| first_within(shift, 0)) {
        return for_viewer(event, "start", "the event starts in the hours before", local, help);
    }
    let local = event.shifts(&VIEWER).find_map(|shift| first_within(shift, event.length()))?;
    for_viewer(event, "end", "the event ends in the hours before", local + event.length(), help)
}

fn floating(event: &Event<'_>) -> Option<Finding> {
    let local = event.shifts(&VIEWER).find_map(|shift| spanning(event, shift))?;
    for_viewer(event, "floating", "the floating event goes on while", local, "write the times in UTC")
}

/// How far the viewer's clocks go forward in some seconds from a local time.
fn gain(local: i64, seconds: i64) -> Option<i32> {
    Some(VIEWER.offset_of_local(local + seconds)? - VIEWER.offset_of_local(local)?)
}

/// node-ical adds days of 24 hours to the viewer's midnight.
fn all_day_duration(event: &Event<'_>) -> Option<Finding> {
    let (start, length) = (event.start.moment.local, event.length());
    (length > DAY && gain(start, length)? < 0 && !event.is_in_series()).then_some(())?;
    event.with_end_date(|help| {
        for_viewer(event, "all-day-duration", "the DURATION goes on while", start, help)
    })
}

/// KCalendarCore gives each instance as many seconds as the first has on the viewer's clock.
fn all_day_series(event: &Event<'_>) -> Option<Finding> {
    let (start, length) = (event.start.moment.local, event.length());
    event.end.filter(|_| event.repeats())?;
    let to_last_day = length - DAY;
    let first_gain = gain(start, to_last_day)?;
    let local = if first_gain > 0 {
        event.first_in(start + 1..LAST_TIME).map(|_| start)?
    } else {
        let mut autumns = event.shifts(&VIEWER).filter(|shift| !shift.is_gap() && first_gain == 0);
        autumns.find_map(|shift| event.first_in(shift.locals().start - to_last_day..shift.locals().start))?
    };
    let help = "write the instance of that day as an event of its own";
    for_viewer(event, "all-day-series", "an all-day instance goes on while", local, help)
}
