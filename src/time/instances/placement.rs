//! What one event, task or journal entry says of its times, read as leniently as possible.

use super::time::Time;
use crate::base::limits::RULES_PER_SERIES;
use crate::base::quote;
use crate::civil::DAY;
use crate::diagnostic::Safety;
use crate::model::{Component, Property, PropertyId, known};
use crate::time::moment::{Anchor, Moment};
use crate::time::series::{Length, Listed, Series, SeriesRule, listed_items};
use crate::time::timeline::{Timeline, midnight_from};
use crate::time::zone::{ZoneId, Zones};
use crate::value::recur::Reading;
use crate::value::{DateTime, Duration, Parsed, ValueType, spelling};

/// It borrows nothing, so it can outlive its component.
pub(crate) struct Placement {
    pub is_cancelled: bool,
    pub recurrence_id: Option<Moment>,
    /// RANGE=THISANDFUTURE.
    pub changes_future: bool,
    /// `None` if it cannot be read.
    pub sequence: Option<i64>,
    /// `None` without a start. A task that is only due starts then.
    pub series: Option<Series>,
    /// It has a sound rule that is left out of the series.
    pub has_unfollowed_rule: bool,
    pub length: Option<Length>,
    is_event: bool,
}

/// Whatever stands for a component.
pub(crate) trait Placed {
    fn placement(&self) -> &Placement;

    /// Escaped.
    fn uid(&self) -> Option<&str>;
}

/// The value, or what a safe fix would make of it.
fn fixed<T>(text: &str, parse: impl Fn(&str) -> Parsed<T>) -> Option<T> {
    parse(text).map_or_else(
        |fault| parse(&fault.fixed(text).filter(|(safety, _)| *safety == Safety::Safe)?.1).ok(),
        Some,
    )
}

fn date_or_time(text: &str) -> Option<DateTime> {
    DateTime::read(text)
        .or_else(|| fixed(text, DateTime::parse_date_time))
        .or_else(|| fixed(text, DateTime::parse_date))
}

/// Why a text is neither a date nor a date-time.
fn time_fault(text: &str) -> String {
    let is_date = spelling::date_or_date_time(text.trim()) == ValueType::Date;
    let parse = if is_date { DateTime::parse_date } else { DateTime::parse_date_time };
    parse(text).err().map(|fault| fault.message).unwrap_or_default()
}

/// Why a time is not placed by the calendar's own definition of its zone.
fn zone_doubt(time: Moment, property: Option<&Property<'_>>, zones: &Zones) -> Option<String> {
    let is_placed = || time.instant(zones).is_some();
    let floating = "is listed in floating time, as";
    match time.anchor {
        Anchor::UnknownZone => {
            let name = quote(&property?.parameter_value(known::TZID_PARAMETER)?);
            Some(format!("{floating} neither a VTIMEZONE nor the IANA database defines {name}"))
        }
        Anchor::Zone(ZoneId::Own(index)) => {
            let zone = &zones.own()[index as usize];
            let name = || quote(&zone.name);
            match (zone.stand_in, &zone.clock) {
                (Some(_), _) => {
                    Some(format!("is listed by the IANA database, as the VTIMEZONE {} is faulty", name()))
                }
                (None, None) => Some(format!("{floating} the VTIMEZONE {} is faulty", name())),
                _ => (!is_placed())
                    .then(|| format!("{floating} the VTIMEZONE {} takes too long to work out", name())),
            }
        }
        _ => None,
    }
}

fn moment(property: &Property<'_>, zones: &Zones) -> Option<Moment> {
    let value = date_or_time(&property.value)?;
    let moment = Moment::new(value, property, zones);
    Some(match (moment.anchor, zones.floating()) {
        (Anchor::Floating, Some((zone, _))) => Moment { anchor: Anchor::Zone(zone), ..moment },
        _ => moment,
    })
}

impl Placement {
    /// With the reasons why it may not be listed as its author meant.
    pub fn read(component: &Component<'_>, zones: &Zones, rscale_draft: bool) -> (Self, Vec<String>) {
        let time = |id: PropertyId| moment(component.property(id)?, zones);
        let end = time(known::DTEND).or_else(|| time(known::DUE));
        let duration = || fixed(&component.property(known::DURATION)?.value, Duration::parse);
        let recurrence_id = time(known::RECURRENCE_ID);
        let start = match component.property(known::DTSTART) {
            Some(start) => moment(start, zones),
            None => time(known::DUE).or(recurrence_id),
        };
        let range = component.property(known::RECURRENCE_ID).and_then(|id| id.parameter_value(known::RANGE));
        let mut placement = Self {
            is_cancelled: component
                .property(known::STATUS)
                .is_some_and(|status| status.value.is("CANCELLED")),
            recurrence_id,
            changes_future: range.is_some_and(|range| range.is("THISANDFUTURE")),
            sequence: component
                .property(known::SEQUENCE)
                .map_or(Some(0), |sequence| sequence.value.parse().ok()),
            series: start.map(Series::new),
            has_unfollowed_rule: false,
            length: end.map(Length::Until).or_else(|| duration().map(Length::Lasting)),
            is_event: component.is(known::VEVENT),
        };
        let mut doubts = Vec::new();
        let written_start = component.property(known::DTSTART);
        match (start, written_start) {
            (Some(start), _) => {
                doubts.extend(zone_doubt(start, written_start.or(component.property(known::DUE)), zones));
                doubts.extend(component.properties.iter().find_map(|it| placement.unread_time(it)));
                doubts.extend(placement.read_series(component, zones, rscale_draft));
            }
            (None, Some(start)) => {
                doubts.push(format!("is not listed, as its DTSTART {}", time_fault(&start.value)))
            }
            (None, None) if component.is(known::VEVENT) => {
                doubts.push("is not listed, as it has no DTSTART".to_owned())
            }
            (None, None) => {}
        }
        (placement, doubts)
    }

    fn unread_time(&self, property: &Property<'_>) -> Option<String> {
        let fault = match property.id? {
            known::DTEND | known::DUE if self.length.is_none() => time_fault(&property.value),
            known::RECURRENCE_ID if self.recurrence_id.is_none() => time_fault(&property.value),
            known::DURATION if self.length.is_none() => {
                Duration::parse(&property.value).err().map(|fault| fault.message).unwrap_or_default()
            }
            _ => return None,
        };
        Some(format!("is listed without its {}: {fault}", property.name.to_ascii_uppercase()))
    }

    /// Returns the first thing that had to be left out, and why.
    fn read_series(
        &mut self,
        component: &Component<'_>,
        zones: &Zones,
        rscale_draft: bool,
    ) -> Option<String> {
        let series = self.series.as_mut().filter(|_| self.recurrence_id.is_none())?;
        let mut first_doubt = None;
        for property in component.properties {
            let doubt = match property.id {
                Some(known::RDATE | known::EXDATE) => add_dates(series, property, zones),
                Some(known::RRULE | known::EXRULE) => {
                    let followed = series.rules.len();
                    let doubt = add_rule(series, property, zones, rscale_draft);
                    self.has_unfollowed_rule |= series.rules.len() == followed && !property.is_faulty();
                    doubt
                }
                _ => None,
            };
            first_doubt = first_doubt.or(doubt);
        }
        first_doubt.map(|doubt| format!("is listed without {doubt}"))
    }

    /// Whether it has more than its start to say when it takes place.
    pub fn recurs(&self) -> bool {
        let has_more = |it: &Series| !(it.rules.is_empty() && it.added.is_empty() && it.excluded.is_empty());
        self.has_unfollowed_rule || self.series.as_ref().is_some_and(has_more)
    }

    /// The start and end of an instance that is as long as the component.
    pub fn times(&self, start: Moment, zones: &Zones) -> (Time, Option<Time>) {
        let own_start = self.series.as_ref().map_or(start, |series| series.start);
        let days = i64::from(start.anchor == Anchor::Date);
        let implied =
            self.is_event.then_some(Length::Lasting(Duration { days, seconds: 0, has_time: false }));
        let end = self.length.or(implied).map(|length| end_of(start, length, own_start, zones));
        (Time::of(start, zones), end)
    }
}

/// Returns what had to be left out, and why.
fn add_dates(series: &mut Series, property: &Property<'_>, zones: &Zones) -> Option<String> {
    series.add_dates(property, zones);
    let (mut place, mut unread) = (Moment::placing(property, zones), None);
    for (item, _) in listed_items(property, zones).filter(|(item, read)| read.is_none() && !item.is_empty()) {
        let span = property.value.span_of(item);
        match date_or_time(item).map(|value| Listed { moment: place(value), span }) {
            Some(listed) if property.is(known::EXDATE) => series.excluded.push(listed),
            Some(listed) => series.added.push((listed, None)),
            None => unread = unread.or(item.split('/').next()),
        }
    }
    unread.map(|item| format!("an {}: {}", property.name.to_ascii_uppercase(), time_fault(item)))
}

/// Returns what had to be left out, and why.
fn add_rule(
    series: &mut Series,
    property: &Property<'_>,
    zones: &Zones,
    rscale_draft: bool,
) -> Option<String> {
    const MOST_FAULTS: usize = 3;
    let Reading { rule, is_partial, faults } = Reading::new(&property.value, rscale_draft);
    series.is_partial |= is_partial;
    let name = if property.is(known::EXRULE) { "EXRULE" } else { "RRULE" };
    let causes = || Vec::from_iter(faults.iter().take(MOST_FAULTS).map(|fault| &*fault.message)).join("; ");
    let Some(recur) = rule else { return Some(format!("its {name}: {}", causes())) };
    let doubt = if recur.scale.is_some_and(|scale| !scale.is_calculable()) {
        Some(format!("its {name}: the dates of its RSCALE cannot be calculated"))
    } else if series.rules.len() == RULES_PER_SERIES {
        Some(format!("its rules after the first {RULES_PER_SERIES}"))
    } else {
        is_partial.then(|| format!("what is faulty in its {name}: {}", causes()))
    };
    let until = recur.until.map(|until| series.timeline(zones).bound(until).0);
    series.add_rule(SeriesRule { recur, until, excludes: property.is(known::EXRULE) });
    doubt
}

/// An end gives an exact length, measured from `base`; a duration's days follow the clock (RFC 5545 3.8.5.3).
pub(super) fn end_of(start: Moment, length: Length, base: Moment, zones: &Zones) -> Time {
    let (days, seconds, anchor) = match length {
        Length::Lasting(duration) => (duration.days, duration.seconds, start.anchor),
        Length::Until(end) => match (base.instant(zones), end.instant(zones)) {
            (Some(from), Some(to)) => (0, to - from, end.anchor),
            _ => (0, end.local - base.local, start.anchor),
        },
    };
    // An end before the start has been reported, and iCalendar can write none after the year 9999.
    let most = (crate::time::recurrence::LAST_TIME + 1 - start.local).max(0);
    let days = days.clamp(0, most / DAY);
    let (moved, seconds) =
        (Moment { local: start.local + days * DAY, ..start }, seconds.clamp(0, most - days * DAY));
    match moved.instant(zones) {
        Some(instant) => Time::at(instant + seconds, Timeline { anchor, zones }),
        None if start.anchor == Anchor::Date => Time::of(
            Moment { local: midnight_from(moved.local + seconds).max(start.local + DAY), ..start },
            zones,
        ),
        None => Time::of(Moment { local: moved.local + seconds, ..start }, zones),
    }
}
