//! What one event, task or journal entry says of its times, read as leniently as possible.

use super::time::Time;
use crate::base::limits::RULES_PER_SERIES;
use crate::base::quote;
use crate::civil::DAY;
use crate::diagnostic::Safety;
use crate::model::{Component, Property, PropertyId, known};
use crate::time::{
    Anchor, Length, Listed, Moment, Series, SeriesRule, Timeline, ZoneId, Zones, listed_items, midnight_from,
};
use crate::value::recur::Reading;
use crate::value::{DateTime, Duration, Parsed, ValueType, spelling, text};

pub(crate) struct Item<'a> {
    pub component: &'a Component<'a>,
    pub zones: &'a Zones,
    /// Escaped.
    pub uid: Option<&'a str>,
    summary: Option<&'a str>,
    pub is_cancelled: bool,
    pub recurrence_id: Option<Moment>,
    /// `None` without a start. A task that is only due starts then.
    pub series: Option<Series>,
    pub length: Option<Length>,
    /// Why it may not be listed as its author meant.
    pub(super) doubts: Vec<String>,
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

impl<'a> Item<'a> {
    pub fn new(component: &'a Component<'a>, zones: &'a Zones, rscale_draft: bool) -> Self {
        let time = |id: PropertyId| moment(component.property(id)?, zones);
        let end = time(known::DTEND).or_else(|| time(known::DUE));
        let duration = || fixed(&component.property(known::DURATION)?.value, Duration::parse);
        let recurrence_id = time(known::RECURRENCE_ID);
        let start = match component.property(known::DTSTART) {
            Some(start) => moment(start, zones),
            None => time(known::DUE).or(recurrence_id),
        };
        let mut item = Self {
            component,
            zones,
            uid: component.property(known::UID).map(|uid| uid.value.as_str()),
            summary: component.property(known::SUMMARY).map(|summary| summary.value.as_str()),
            is_cancelled: component
                .property(known::STATUS)
                .is_some_and(|status| status.value.is("CANCELLED")),
            recurrence_id,
            series: start.map(Series::new),
            length: end.map(Length::Until).or_else(|| duration().map(Length::Lasting)),
            doubts: Vec::new(),
        };
        let written_start = component.property(known::DTSTART);
        match (start, written_start) {
            (Some(start), _) => {
                item.doubts.extend(zone_doubt(
                    start,
                    written_start.or(component.property(known::DUE)),
                    zones,
                ));
                item.note_unread_times();
                item.read_series(rscale_draft);
            }
            (None, Some(start)) => {
                item.doubts.push(format!("is not listed, as its DTSTART {}", time_fault(&start.value)))
            }
            (None, None) if component.is(known::VEVENT) => {
                item.doubts.push("is not listed, as it has no DTSTART".to_owned())
            }
            (None, None) => {}
        }
        item
    }

    fn note_unread_times(&mut self) {
        for property in self.component.properties {
            let fault = match property.id {
                Some(known::DTEND | known::DUE) if self.length.is_none() => time_fault(&property.value),
                Some(known::RECURRENCE_ID) if self.recurrence_id.is_none() => time_fault(&property.value),
                Some(known::DURATION) if self.length.is_none() => {
                    Duration::parse(&property.value).err().map(|fault| fault.message).unwrap_or_default()
                }
                _ => continue,
            };
            return self
                .doubts
                .push(format!("is listed without its {}: {fault}", property.name.to_ascii_uppercase()));
        }
    }

    fn read_series(&mut self, rscale_draft: bool) {
        let Some(series) = self.series.as_mut().filter(|_| self.recurrence_id.is_none()) else { return };
        let mut first_doubt = None;
        for property in self.component.properties {
            let doubt = match property.id {
                Some(known::RDATE | known::EXDATE) => add_dates(series, property, self.zones),
                Some(known::RRULE | known::EXRULE) => add_rule(series, property, self.zones, rscale_draft),
                _ => None,
            };
            first_doubt = first_doubt.or(doubt);
        }
        self.doubts.extend(first_doubt.map(|doubt| format!("is listed without {doubt}")));
    }

    pub fn text(&self, id: PropertyId) -> Option<String> {
        self.component.property(id).map(|property| text::unescape(&property.value).into_owned())
    }

    /// For a note: "VEVENT `Review` (UID `a@example.com`)".
    pub(super) fn name(&self) -> String {
        let shown = |label: &str| quote(&text::unescape(&label[..label.floor_char_boundary(500)]));
        let summary = self.summary.map_or(String::new(), |summary| format!(" {}", shown(summary)));
        let uid = self.uid.map_or(String::new(), |uid| format!(" (UID {})", shown(uid)));
        format!("{}{summary}{uid}", self.component.name.to_ascii_uppercase())
    }

    /// The UID and the summary, unescaped.
    pub(super) fn labels(&self) -> [Option<String>; 2] {
        [self.uid, self.summary].map(|label| Some(text::unescape(label?).into_owned()))
    }

    /// `None` if it cannot be read.
    pub fn sequence(&self) -> Option<i64> {
        self.component.property(known::SEQUENCE).map_or(Some(0), |sequence| sequence.value.parse().ok())
    }

    pub(super) fn has_range(&self, range: &str) -> bool {
        let id = self.component.property(known::RECURRENCE_ID);
        id.and_then(|id| id.parameter_value(known::RANGE)).is_some_and(|own| own.is(range))
    }

    /// The start and end of an instance that is as long as this item.
    pub fn times(&self, start: Moment) -> (Time, Option<Time>) {
        let own_start = self.series.as_ref().map_or(start, |series| series.start);
        let days = i64::from(start.anchor == Anchor::Date);
        let implied = self.component.is(known::VEVENT).then_some(Length::Lasting(Duration {
            days,
            seconds: 0,
            has_time: false,
        }));
        let end = self.length.or(implied).map(|length| end_of(start, length, own_start, self.zones));
        (Time::of(start, self.zones), end)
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
