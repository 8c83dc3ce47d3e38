//! Which zones a run of components uses, and when.

use std::ops::RangeInclusive;

use foldhash::HashMap;

use super::fault::{FaultyTime, ZoneFault};
use crate::base::limits::SERIES_YEARS_IN_ZONE;
use crate::base::span::Span;
use crate::check::context::Context;
use crate::civil::{Date, new_year};
use crate::diagnostic::Findings;
use crate::model::Text;
use crate::time::ZoneId;
use crate::time::zone::database::Database;
use crate::time::zone::{Clock, Onset, Shift};

#[derive(Default)]
pub(crate) struct ZoneUsage {
    /// By index into the calendar's own zones.
    pub(super) defined: HashMap<u32, Use>,
    pub(super) undefined: HashMap<String, Use>,
    /// A TZID could not be read, so it may name any zone.
    pub(super) has_unreadable: bool,
    /// A floating time may be meant to be in any zone.
    pub(super) has_floating: bool,
}

#[derive(Default)]
pub(super) struct Use {
    /// The earliest and the latest local time.
    pub times: Option<(i64, i64)>,
    /// Some time could not be read, and may turn out to be in any year once it is fixed.
    has_unread_time: bool,
    /// The first TZID parameter, and how many there are.
    pub first: Span,
    pub count: usize,
    /// Their values, if the zone may get another name.
    pub mentions: Vec<Span>,
    /// The first time that the definition gets wrong, and how many there are.
    pub faulty: Option<FaultyTime>,
    pub faulty_count: usize,
    /// The definition is too much work at some time in use.
    pub is_unverified: bool,
    pub contradiction: Option<(Onset, i32)>,
}

impl Use {
    #[inline]
    pub fn cover(&mut self, local: i64) {
        let (from, to) = self.times.unwrap_or((local, local));
        self.times = Some((from.min(local), to.max(local)));
    }

    #[inline]
    pub(super) fn count_at(&mut self, span: Span) {
        if self.count == 0 {
            self.first = span;
        }
        self.count += 1;
    }

    pub fn years(&self) -> RangeInclusive<i32> {
        self.times
            .map_or(Database::built_in().year()..=9999, |(from, to)| Date::of(from).year..=Date::of(to).year)
    }

    /// The years that a new definition must get right. They reach past today, as a rule may yet be
    /// fixed, and back to 1970 if some times are not known. `may_be_more` says that uses were missed.
    pub fn years_to_define(&self, cx: &Context<'_>, may_be_more: bool) -> RangeInclusive<i32> {
        let (first, last) = self.years().into_inner();
        let first = if may_be_more || self.has_unread_time { first.min(1970) } else { first };
        first..=last.max(cx.zones.database().year() + SERIES_YEARS_IN_ZONE)
    }

    /// Notes the value of a faulty property. Nearly every way to misspell a time starts with its year.
    #[cold]
    pub(super) fn unread(&mut self, value: &str) {
        self.has_unread_time = true;
        let years = value.split(',').filter_map(|item| item.trim_start().get(..4)?.parse().ok());
        years.filter(|year| (1900..2200).contains(year)).for_each(|year| self.cover(new_year(year)));
    }

    #[cold]
    pub fn note_fault(&mut self, time: FaultyTime, findings: &Findings<'_>) {
        if findings.wants(time.fault.rule()) {
            self.faulty.get_or_insert(time);
            self.faulty_count += 1;
        }
    }

    fn merge(&mut self, later: &Self) {
        later.times.into_iter().flat_map(<[i64; 2]>::from).for_each(|local| self.cover(local));
        if self.count == 0 {
            self.first = later.first;
        }
        self.count += later.count;
        self.mentions.extend(&later.mentions);
        self.faulty = self.faulty.or(later.faulty);
        self.has_unread_time |= later.has_unread_time;
        self.is_unverified |= later.is_unverified;
        self.faulty_count += later.faulty_count;
        self.contradiction = self.contradiction.or(later.contradiction);
    }

    /// Notes a time that is written out. Returns the gap or overlap that it is in, if it is otherwise sound.
    #[inline]
    pub fn time(
        &mut self,
        clock: Option<&Clock>,
        local: i64,
        text: Text<'_>,
        findings: &Findings<'_>,
    ) -> Option<Shift> {
        self.cover(local);
        let Some((clock, stretch)) = clock.and_then(|clock| Some((clock, clock.stretch(local)?))) else {
            self.is_unverified |= clock.is_some();
            return None;
        };
        if self.contradiction.is_none() {
            self.contradiction = stretch.contradiction;
        }
        if let Some(fault) = ZoneFault::at(clock, stretch, local) {
            self.note_fault(FaultyTime { fault, local, span: text.span(), is_instance: false }, findings);
            return None;
        }
        stretch.shifts.iter().find(|shift| shift.locals().contains(&local)).copied()
    }
}

impl ZoneUsage {
    pub(super) fn merge(&mut self, later: &Self) {
        for (&index, used) in &later.defined {
            self.defined.entry(index).or_default().merge(used);
        }
        for (name, used) in &later.undefined {
            self.undefined.entry(name.clone()).or_default().merge(used);
        }
        self.has_unreadable |= later.has_unreadable;
        self.has_floating |= later.has_floating;
    }

    /// The zone that CALENDAR-TZID gives to floating times, if that is known, and its use.
    pub(super) fn of_floating(&mut self, cx: &Context<'_>) -> Option<(ZoneId, &mut Use)> {
        let (zone, name) = cx.zones.floating()?;
        Some((zone, self.of(Some(zone), name)))
    }

    /// `zone` is what `tzid` was found to name.
    #[inline]
    pub(super) fn of(&mut self, zone: Option<ZoneId>, tzid: &str) -> &mut Use {
        if let Some(ZoneId::Own(index)) = zone {
            return self.defined.entry(index).or_default();
        }
        if !self.undefined.contains_key(tzid) {
            self.undefined.insert(tzid.to_owned(), Use::default());
        }
        self.undefined.get_mut(tzid).expect("it was just added")
    }
}
