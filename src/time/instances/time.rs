//! Times as they are listed, and as users give them.

use std::fmt;

use crate::civil::{self, DAY, Date};
use crate::time::moment::{Anchor, Moment};
use crate::time::timeline::Timeline;
use crate::time::zone::Zones;
use crate::value::{DateTime, TimeForm, utc_offset};

/// Prints as `2026-01-05`, `2026-01-05T10:00:00`, `…Z` or `…+01:00`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Time {
    local: i64,
    form: TimeForm,
    /// Seconds east of UTC, for a local time in a zone that can be evaluated.
    offset: Option<i64>,
}

impl Time {
    /// A time in a gap becomes the one that clocks show then.
    pub(super) fn of(moment: Moment, zones: &Zones) -> Self {
        match (moment.anchor, moment.instant(zones)) {
            (Anchor::Date, _) => Self { local: moment.local, form: TimeForm::Date, offset: None },
            (anchor, Some(instant)) => Self::at(instant, Timeline { anchor, zones }),
            _ => Self { local: moment.local, form: TimeForm::Local, offset: None },
        }
    }

    /// An instant on a clock that has instants.
    pub(super) fn at(instant: i64, clock: Timeline<'_>) -> Self {
        let local = clock.local(instant);
        match clock.anchor {
            Anchor::Zone(_) => Self { local, form: TimeForm::Local, offset: Some(local - instant) },
            _ => Self { local, form: TimeForm::Utc, offset: None },
        }
    }

    pub fn instant(self) -> Option<i64> {
        (self.form == TimeForm::Utc || self.offset.is_some()).then(|| self.order())
    }

    pub fn local(self) -> i64 {
        self.local
    }

    /// The instant or, without one, the local time.
    pub fn order(self) -> i64 {
        self.local - self.offset.unwrap_or(0)
    }

    /// Whether others see the same time.
    pub fn agrees_with(self, other: Self) -> bool {
        match (self.instant(), other.instant()) {
            (Some(own), Some(others)) => own == others,
            _ => (self.local, self.form) == (other.local, other.form),
        }
    }

    pub fn weekday(self) -> &'static str {
        civil::weekday_name(self.local)
    }

    /// As it prints. `write!` would take a third of the time of a long list.
    pub fn spelled(self) -> String {
        let mut text = String::with_capacity("2026-01-05T10:00:00+01:00".len());
        let push = |text: &mut String, parts: &[(&str, u8)]| {
            for &(lead, number) in parts {
                lead.chars().for_each(|mark| text.push(mark));
                text.push(char::from(b'0' + number / 10 % 10));
                text.push(char::from(b'0' + number % 10));
            }
        };
        match Date::of(self.local) {
            Date { year: year @ 0..=9999, month, day } => {
                push(
                    &mut text,
                    &[("", (year / 100) as u8), ("", (year % 100) as u8), ("-", month), ("-", day)],
                );
            }
            date => text = date.to_string(),
        }
        if self.form != TimeForm::Date {
            let (hour, minute, second) = civil::clock(self.local);
            push(&mut text, &[("T", hour), (":", minute), (":", second)]);
            match self.offset {
                Some(offset) => {
                    let (hours, minutes, seconds) = civil::clock(offset.abs());
                    let parts = [(if offset < 0 { "-" } else { "+" }, hours), (":", minutes), (":", seconds)];
                    push(&mut text, &parts[..if seconds == 0 { 2 } else { 3 }]);
                }
                None => text.extend((self.form == TimeForm::Utc).then_some('Z')),
            }
        }
        text
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spelled())
    }
}

/// An end of a window. Without an offset, it is read on each occurrence's own clock.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bound {
    time: i64,
    is_instant: bool,
    is_date: bool,
}

impl Bound {
    pub(super) fn local(time: i64) -> Self {
        Self { time, is_instant: false, is_date: false }
    }

    /// Takes the forms that [`Time`] prints, with or without separators and seconds.
    pub fn parse(text: &str) -> Result<Self, String> {
        let read = || {
            let (date, rest) = text.split_once(['T', 't', ' ']).unwrap_or((text, ""));
            let date = date.replace('-', "");
            if rest.is_empty() {
                return DateTime::read(&date).map(|date| Self {
                    time: date.local,
                    is_instant: false,
                    is_date: true,
                });
            }
            let rest = rest.replace(':', "");
            let (clock, zone) = rest.split_at(rest.find(['Z', 'z', '+', '-']).unwrap_or(rest.len()));
            let seconds = if clock.len() == 4 { "00" } else { "" };
            let local = DateTime::read(&format!("{date}T{clock}{seconds}"))?.local;
            let offset = if matches!(zone, "" | "Z" | "z") { 0 } else { utc_offset::read(zone)? };
            Some(Self { time: local - i64::from(offset), is_instant: !zone.is_empty(), is_date: false })
        };
        read().ok_or_else(|| "expected a date such as 2026-01-05, or a time such as 2026-01-05T10:00:00, with an optional Z or +01:00".to_owned())
    }

    /// The start of the day that a local time is in.
    pub fn day_of(time: i64) -> Self {
        Self { time: time.div_euclid(DAY) * DAY, is_instant: false, is_date: true }
    }

    pub fn time(self) -> i64 {
        self.time
    }

    /// As an exclusive end: a date includes its whole day.
    pub fn as_end(self) -> Self {
        Self { time: self.time + if self.is_date { DAY } else { 0 }, ..self }
    }

    pub fn leaves_nothing_before(self, end: Self) -> bool {
        self.is_instant == end.is_instant && self.time >= end.time
    }

    /// How many seconds a time lies after the bound.
    pub(super) fn distance_to(self, time: Time) -> i64 {
        (if self.is_instant { time.order() } else { time.local }) - self.time
    }

    /// The earliest and the latest local time on a clock that it can stand for, moved by some seconds.
    pub(super) fn on(self, clock: Timeline<'_>, seconds: i64) -> (i64, i64) {
        let time = self.time + seconds;
        // The offsets before and after any change of the clocks nearby.
        let [before, after] = [time - 2 * DAY, time + 2 * DAY].map(|instant| clock.local(instant) - instant);
        match self.is_instant {
            true => (time + before.min(after), time + before.max(after)),
            false => (time - (after - before).abs(), time),
        }
    }
}
