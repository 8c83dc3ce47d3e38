//! The clock of a series' start, on which times of any form are compared.

use super::moment::{Anchor, Moment};
use super::zone::Zones;
use crate::civil::{DAY, HOUR};
use crate::value::{DateTime, TimeForm};

/// A time's *key* identifies it: its instant if the start has one, and otherwise its local time.
#[derive(Clone, Copy)]
pub(crate) struct Timeline<'z> {
    pub anchor: Anchor,
    pub zones: &'z Zones,
}

pub(crate) fn midnight(local: i64) -> i64 {
    local - local.rem_euclid(DAY)
}

/// An end as a date: it is exclusive, so any part of a day counts as all of it.
pub(crate) fn midnight_from(local: i64) -> i64 {
    midnight(local + DAY - 1)
}

/// Whether a time is midnight or in the minute before it, as programs write the start or end of a day.
pub(crate) fn is_edge_of_day(local: i64) -> bool {
    !(1..DAY - 60).contains(&local.rem_euclid(DAY))
}

/// A day whose start or end was converted to UTC, and so got the digits of another day.
#[derive(Clone, Copy)]
pub(crate) struct ConvertedDay {
    pub day: i64,
    /// The calendar names the zone, so it is more than a possibility.
    pub is_certain: bool,
}

/// For a time in UTC that stands where a date belongs.
pub(crate) fn converted_day(instant: i64, zones: &Zones) -> Option<ConvertedDay> {
    let (written, time) = (midnight(instant), instant.rem_euclid(DAY));
    let hinted = zones.hinted().and_then(|zone| zones.to_local(zone, instant));
    let (day, is_certain) = match hinted.filter(|&local| is_edge_of_day(local)) {
        _ if is_edge_of_day(instant) => return None,
        Some(local) => (midnight(local), true),
        // Noon is chosen because it is the same day nearly everywhere.
        None if time >= 11 * HOUR && time != 12 * HOUR && time % (HOUR / 4) == 0 => (written + DAY, false),
        None if time < 11 * HOUR && time % (HOUR / 2) >= HOUR / 2 - 60 => (written - DAY, false),
        None => return None,
    };
    (day != written).then_some(ConvertedDay { day, is_certain })
}

/// Dates, floating times and fixed times cannot be compared with one another.
pub(crate) fn same_form(a: Anchor, b: Anchor) -> bool {
    (a == Anchor::Date, a == Anchor::Floating) == (b == Anchor::Date, b == Anchor::Floating)
}

impl Timeline<'_> {
    pub fn moment(self, local: i64) -> Moment {
        Moment { local, anchor: self.anchor }
    }

    #[inline]
    pub fn key(self, local: i64) -> i64 {
        self.moment(local).instant(self.zones).unwrap_or(local)
    }

    #[inline]
    pub fn local(self, key: i64) -> i64 {
        match self.anchor {
            Anchor::Zone(zone) => self.zones.to_local(zone, key).unwrap_or(key),
            _ => key,
        }
    }

    /// The key of a time, if the two clocks can be compared.
    #[inline]
    pub fn exact_key(self, moment: Moment) -> Option<i64> {
        match moment.anchor {
            Anchor::UnknownZone => None,
            anchor if anchor == self.anchor => Some(self.key(moment.local)),
            _ => self.moment(moment.local).instant(self.zones).and(moment.instant(self.zones)),
        }
    }

    /// The key that a time most likely stands for: failing all else, its digits on this clock.
    pub fn likely_key(self, moment: Moment) -> i64 {
        self.exact_key(moment).unwrap_or_else(|| match self.anchor {
            Anchor::Date => midnight(moment.local),
            _ => self.key(moment.local),
        })
    }

    /// The local times that have a key: none in the second pass of an overlap, and two just after a gap.
    pub fn locals(self, key: i64) -> impl Iterator<Item = i64> {
        let (plain, in_gap) = (self.local(key), self.local(key - DAY) + DAY);
        let candidates = [Some(plain), (in_gap != plain).then_some(in_gap)];
        candidates.into_iter().flatten().filter(move |&local| self.key(local) == key)
    }

    /// The last local time that an UNTIL admits, and whether that is certain.
    #[inline]
    pub fn bound(self, until: DateTime) -> (i64, bool) {
        match (until.form, self.anchor) {
            (TimeForm::Date, anchor) => (until.local + DAY - 1, anchor == Anchor::Date),
            (TimeForm::Local, anchor) => (until.local, anchor == Anchor::Floating),
            (TimeForm::Utc, Anchor::Zone(zone)) => match self.zones.to_local(zone, until.local) {
                Some(local) => (self.end_of_overlap(local, until.local), true),
                None => (until.local, false),
            },
            (TimeForm::Utc, anchor) => (until.local, anchor == Anchor::Utc),
        }
    }

    /// An instant in the second pass of an overlap comes after all of the first.
    fn end_of_overlap(self, local: i64, instant: i64) -> i64 {
        let (mut admitted, mut beyond) = (local, local + instant - self.key(local));
        while beyond - admitted > 1 {
            let middle = admitted.midpoint(beyond);
            *(if self.key(middle) <= instant { &mut admitted } else { &mut beyond }) = middle;
        }
        admitted
    }
}
