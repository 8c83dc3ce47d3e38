//! What one event, task or journal entry says of its times, read as leniently as possible.

use super::Time;
use crate::diagnostic::quote;
use crate::fix::Safety;
use crate::model::{Component, Property};
use crate::rules::{PropertyId, known};
use crate::time::civil::DAY;
use crate::time::recurrence::{Length, Series, SeriesRule, Timeline, midnight_from};
use crate::time::{Anchor, Moment, Zones};
use crate::value::recur::Reading;
use crate::value::{DateTime, Duration, Parsed, text};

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
fn mended<T>(text: &str, parse: impl Fn(&str) -> Parsed<T>) -> Option<T> {
    parse(text).map_or_else(
        |fault| parse(&fault.repaired(text).filter(|(safety, _)| *safety == Safety::Safe)?.1).ok(),
        Some,
    )
}

fn moment(property: &Property<'_>, zones: &Zones) -> Option<Moment> {
    let text = property.value.as_str();
    let value = DateTime::read(text)
        .or_else(|| mended(text, DateTime::parse_date_time))
        .or_else(|| mended(text, DateTime::parse_date))?;
    let moment = Moment::new(value, property, zones);
    Some(match (moment.anchor, zones.floating()) {
        (Anchor::Floating, Some((zone, _))) => Moment { anchor: Anchor::Zone(zone), ..moment },
        _ => moment,
    })
}

impl<'a> Item<'a> {
    pub fn is_listed(component: &Component<'_>) -> bool {
        matches!(component.id, Some(known::VEVENT | known::VTODO | known::VJOURNAL))
    }

    pub fn new(component: &'a Component<'a>, zones: &'a Zones, rscale_draft: bool) -> Self {
        let time = |id: PropertyId| moment(component.property(id)?, zones);
        let end = time(known::DTEND).or_else(|| time(known::DUE));
        let duration = || mended(&component.property(known::DURATION)?.value, Duration::parse);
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
        match start {
            None if component.is(known::VEVENT) || component.property(known::DTSTART).is_some() => {
                item.doubts.push("is not listed, as it has no start that can be read".to_owned());
            }
            None => {}
            Some(start) => {
                if matches!(start.anchor, Anchor::Zone(_) | Anchor::UnknownZone)
                    && start.instant(zones).is_none()
                {
                    item.doubts.push("is listed in floating time, as its time zone is not known".to_owned());
                }
                item.read_series(rscale_draft);
            }
        }
        item
    }

    fn read_series(&mut self, rscale_draft: bool) {
        let Some(series) = self.series.as_mut().filter(|_| self.recurrence_id.is_none()) else { return };
        let mut doubt = None;
        for property in self.component.properties {
            match property.id {
                Some(known::RDATE | known::EXDATE) => series.add_dates(property, self.zones),
                Some(known::RRULE | known::EXRULE) => {
                    let Reading { rule, is_partial, .. } = Reading::new(&property.value, rscale_draft);
                    series.is_partial |= is_partial;
                    let Some(recur) = rule else {
                        doubt = Some("is listed without a rule that cannot be read");
                        continue;
                    };
                    if recur.scale.is_some_and(|scale| !scale.is_calculable()) {
                        doubt = Some(
                            "is listed without its rule, as the dates of its RSCALE cannot be calculated",
                        );
                    }
                    let until = recur.until.map(|until| series.timeline(self.zones).bound(until).0);
                    series.add_rule(SeriesRule { recur, until, excludes: property.is(known::EXRULE) });
                }
                _ => {}
            }
        }
        let partly = series.is_partial.then_some("is listed by what can be used of its rules and dates");
        self.doubts.extend(doubt.or(partly).map(str::to_owned));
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
