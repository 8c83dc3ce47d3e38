//! Starts and lengths at the edges of what readers take, and times to which they give a zone of their own.

use super::event::{Event, VIEWER};
use super::report::{add, add_habit, finding};
use crate::catalog::Rule;
use crate::civil::DAY;
use crate::diagnostic::{Finding, Findings, Safety};
use crate::edit::Change;
use crate::model::{Property, known};
use crate::time::recurrence::LAST_TIME;
use crate::time::{Anchor, ZoneId};
use crate::value::{DateTime, Recur};

const GIVE_ZONE: &str = "give the times a TZID";

pub(super) fn check(event: &Event<'_>, findings: &mut Findings<'_>) {
    add(length(event), findings);
    if !event.cx.rules.audience.wants_all_checks {
        return;
    }
    if event.start.moment.local < 0 {
        let help = "start a series in 1970 or later; an earlier date cannot be written so that all show it";
        add_habit(at_start(event, "before-1970", "the event starts before 1970", help), findings);
    }
    add(leap_second(event), findings);
    match event.anchor() {
        Anchor::Floating => add_habit(floating_in_zone(event).or_else(|| floating_series(event)), findings),
        Anchor::Utc => add(utc_series(event), findings),
        Anchor::Date => add_habit(all_day_duration(event), findings),
        _ => {}
    }
}

fn at(
    event: &Event<'_>,
    property: &Property<'_>,
    form: &'static str,
    message: &str,
    help: &str,
) -> Option<Finding> {
    finding(event.cx, (Rule::UNPORTABLE_TIME, form), property.value.span(), message, help)
}

fn at_start(event: &Event<'_>, form: &'static str, message: &str, help: &str) -> Option<Finding> {
    at(event, event.start.property, form, message, help)
}

fn length(event: &Event<'_>) -> Option<Finding> {
    let (property, end) = (event.ending()?, event.end_of(event.start.moment.local));
    let earlier = "end it within this century";
    if end > LAST_TIME + DAY {
        return at(event, property, "endless-duration", "the event lasts beyond the year 9999", earlier);
    } else if end > LAST_TIME - DAY {
        return at(
            event,
            property,
            "ends-in-9999",
            "the event ends on the last day of the year 9999",
            earlier,
        );
    }
    event.duration.filter(|(duration, _)| event.anchor() == Anchor::Date && duration.total_seconds() == 0)?;
    let found = at(event, property, "no-days", "the all-day event lasts no days", "write P1D for one day")?;
    let edits = event.cx.editor.change(property, &[Change::Value(0..property.value.len(), "P1D")]);
    Some(found.fix(Safety::Safe, "write P1D", edits))
}

fn all_day_duration(event: &Event<'_>) -> Option<Finding> {
    let (_, property) = event.duration.filter(|_| event.is_in_series() && event.length() > 0)?;
    let message = "an all-day series gives its length as a DURATION";
    event.with_end_date(|help| at(event, property, "all-day-duration", message, help))
}

fn leap_second(event: &Event<'_>) -> Option<Finding> {
    let property = event.start.property;
    DateTime::read(&property.value).filter(|time| time.leap_second)?;
    let found = at_start(event, "leap-second", "the event starts in a leap second", "write second 59")?;
    let edits = event
        .cx
        .editor
        .change(property, &[Change::Value(0..property.value.len(), &event.start.moment.written())]);
    Some(found.fix(Safety::Safe, "write second 59", edits))
}

/// The zone that X-WR-TIMEZONE names.
fn calendar_zone(event: &Event<'_>) -> Option<ZoneId> {
    let properties = event.cx.calendar.component.properties;
    // A calendar has few properties, unless it is damaged.
    properties.iter().take(100).find(|property| property.name.is("X-WR-TIMEZONE"))?;
    event.cx.zones.hinted()
}

fn floating_in_zone(event: &Event<'_>) -> Option<Finding> {
    if calendar_zone(event).is_some() {
        let message = "the time is floating, and some readers take it to be in the zone of X-WR-TIMEZONE";
        return at_start(event, "floating-with-calendar-zone", message, GIVE_ZONE);
    }
    let first = &event.cx.calendar.component.components[event.cx.zones.own().first()?.component];
    (first.span < event.view.component.span).then_some(())?;
    let message = "the time is floating, and some readers take it to be in the calendar's first VTIMEZONE";
    at_start(event, "floating-with-zone", message, GIVE_ZONE)
}

fn first_rule<'e>(event: &Event<'e>) -> Option<&'e Recur> {
    Some(&event.series?.rules.first()?.recur)
}

/// Whether a rule gives other instances on a clock that is this many seconds ahead.
fn depends_on_clock(event: &Event<'_>, recur: &Recur, ahead: i64) -> bool {
    let start = event.start.moment.local;
    let is_other_day = start.div_euclid(DAY) != (start + ahead).div_euclid(DAY);
    (recur.hours != 0 && ahead != 0) || (is_other_day && (recur.names_days() || recur.months != 0))
}

/// node-ical takes the start on the viewer's clock, and then repeats it in UTC.
fn floating_series(event: &Event<'_>) -> Option<Finding> {
    let (recur, start) = (first_rule(event)?, event.start.moment.local);
    let offset = VIEWER.offset_of_local(start)?;
    if depends_on_clock(event, recur, (-offset).into()) {
        return at_start(
            event,
            "floating-days",
            "the series is floating, and its rule names days or hours",
            GIVE_ZONE,
        );
    }
    let has_other_offset = |local| VIEWER.offset_of_local(local) != Some(offset);
    let mut firsts = event.shifts(&VIEWER).filter_map(|shift| event.first_in(shift.locals().end..LAST_TIME));
    if firsts.any(has_other_offset) {
        let message = "the series is floating, and runs across a change of the viewer's clocks";
        return at_start(event, "floating-series", message, GIVE_ZONE);
    }
    let until = recur.until?.local;
    event.first_in(until + i64::from(offset) + 1..until + 1)?;
    let message = "the series is floating, and its last instance is within hours of UNTIL";
    at(
        event,
        event.view.get(known::RRULE)?,
        "floating-until",
        message,
        "end it with COUNT, or give the times a TZID",
    )
}

/// Python's icalendar moves a series in UTC to the zone of X-WR-TIMEZONE, and leaves its rule as it is.
fn utc_series(event: &Event<'_>) -> Option<Finding> {
    let (recur, start) = (first_rule(event)?, event.start.moment.local);
    let ahead = event.cx.zones.to_local(calendar_zone(event)?, start)? - start;
    depends_on_clock(event, recur, ahead).then_some(())?;
    let message = "the series is in UTC, and its rule names other days or hours in the zone of X-WR-TIMEZONE";
    at_start(
        event,
        "utc-days",
        message,
        "write the start in that zone, with a TZID, and the rule for that clock",
    )
}
