//! Which zones a run of components uses, and when.

use std::ops::RangeInclusive;

use foldhash::HashMap;

use super::accuracy::{Flaw, FlawedTime};
use super::{names, times};
use crate::check::times::ZONED;
use crate::check::{Context, View};
use crate::diagnostic::Findings;
use crate::limits::SERIES_YEARS_IN_ZONE;
use crate::model::{Property, Text};
use crate::rules::known;
use crate::span::Span;
use crate::time::civil::{Date, new_year};
use crate::time::zone::{Clock, Onset, Shift, database};
use crate::time::{Anchor, Moment, ZoneId};
use crate::value::text::unescape;
use crate::value::{DateTime, TimeForm};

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
    times: Option<(i64, i64)>,
    /// Some time could not be read, and may turn out to be in any year once it is fixed.
    has_unread_time: bool,
    /// The first TZID parameter, and how many there are.
    pub first: Span,
    pub count: usize,
    /// Their values, if the zone may get another name.
    pub mentions: Vec<Span>,
    /// The first time that the definition gets wrong, and how many there are.
    pub flawed: Option<FlawedTime>,
    pub flawed_count: usize,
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
    fn count_at(&mut self, span: Span) {
        if self.count == 0 {
            self.first = span;
        }
        self.count += 1;
    }

    pub fn years(&self) -> RangeInclusive<i32> {
        self.times.map_or(database::year()..=9999, |(from, to)| Date::of(from).year..=Date::of(to).year)
    }

    /// The years that a new definition must get right. They reach past today, as a rule may yet be
    /// repaired, and back to 1970 if some times are not known. `may_be_more` says that uses were missed.
    pub fn years_to_define(&self, may_be_more: bool) -> RangeInclusive<i32> {
        let (first, last) = self.years().into_inner();
        let first = if may_be_more || self.has_unread_time { first.min(1970) } else { first };
        first..=last.max(database::year() + SERIES_YEARS_IN_ZONE)
    }

    /// Notes the value of a faulty property. Nearly every way to misspell a time starts with its year.
    #[cold]
    fn unread(&mut self, value: &str) {
        self.has_unread_time = true;
        let years = value.split(',').filter_map(|item| item.trim_start().get(..4)?.parse().ok());
        years.filter(|year| (1900..2200).contains(year)).for_each(|year| self.cover(new_year(year)));
    }

    #[cold]
    pub fn note_flaw(&mut self, time: FlawedTime, findings: &Findings<'_>) {
        if findings.wants(time.flaw.rule()) {
            self.flawed.get_or_insert(time);
            self.flawed_count += 1;
        }
    }

    fn merge(&mut self, later: &Self) {
        later.times.into_iter().flat_map(<[i64; 2]>::from).for_each(|local| self.cover(local));
        if self.count == 0 {
            self.first = later.first;
        }
        self.count += later.count;
        self.mentions.extend(&later.mentions);
        self.flawed = self.flawed.or(later.flawed);
        self.has_unread_time |= later.has_unread_time;
        self.is_unverified |= later.is_unverified;
        self.flawed_count += later.flawed_count;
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
        if let Some(flaw) = Flaw::at(clock, stretch, local) {
            self.note_flaw(FlawedTime { flaw, local, span: text.span(), is_instance: false }, findings);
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

    /// Notes the zones that the values of properties such as CALENDAR-TZID name.
    #[inline]
    pub(super) fn references(&mut self, cx: &Context<'_>, view: &View<'_>) {
        for &id in &cx.rules.zone_references {
            for property in view.all(id).filter(|property| !property.is_faulty()) {
                let name = unescape(&property.value);
                let zone = cx.zones.find(&name);
                let used = self.of(zone, &name);
                used.mentions.push(property.value.span());
                // A calendar's properties cannot but come before its zones, which is no use too early.
                if !matches!(zone, Some(ZoneId::Own(_))) {
                    used.count_at(property.value.span());
                }
            }
        }
    }

    /// Notes a property's TZID, if it has one. `moment` is its value, if that is already parsed.
    #[inline]
    pub(super) fn property(
        &mut self,
        cx: &Context<'_>,
        property: &Property<'_>,
        moment: Option<Moment>,
        findings: &mut Findings<'_>,
    ) {
        let Some(parameter) = property.parameter(known::TZID_PARAMETER) else {
            // A line that is glued to its value may name a zone.
            self.has_unreadable |= property.is_faulty() && property.value.contains(";TZID=");
            return;
        };
        let [value] = parameter.values else {
            self.has_unreadable = true;
            return;
        };
        let (tzid, anchor) = (value.text, moment.map(|moment| moment.anchor));
        let zone = if let Some(Anchor::Zone(zone)) = anchor { Some(zone) } else { cx.zones.find(&tzid) };
        let own =
            if let Some(ZoneId::Own(index)) = zone { Some(&cx.zones.own()[index as usize]) } else { None };
        let first_item = || DateTime::read(property.value.split(',').next().unwrap_or_default());
        let has_own_error = property.is_faulty()
            || (property.id.is_some()
                && !matches!(anchor, Some(Anchor::Zone(_)))
                && first_item().is_some_and(|first| first.form == TimeForm::Date));
        if own.is_none() && has_own_error && !(zone.is_some() && keeps_its_zone(property)) {
            self.has_unreadable |= zone.is_none();
            return;
        }
        let used = self.of(zone, &tzid);
        used.count_at(parameter.span);
        if own.is_none_or(|own| own.better_name.is_some() || own.is_abbreviation || !own.is_iana_name) {
            used.mentions.push(tzid.span());
        }
        if has_own_error {
            return used.unread(&property.value);
        }
        if let Some(own) = own.filter(|own| own.name != *tzid) {
            names::other_case(cx, property, parameter, &own.name, findings);
        }
        let clock = zone.and_then(|zone| cx.zones.clock(zone));
        let mut note = |local: i64, text: Text<'_>| {
            // An exception only names an instance, which is judged with its series.
            if let Some(shift) = used.time(clock, local, text, findings)
                && let Some(known::DTSTART | known::DTEND | known::DUE | known::RDATE) = property.id
            {
                times::at_shift(shift, &tzid, local, text.span(), findings);
            }
        };
        if let Some(moment) = moment {
            return note(moment.local, property.value);
        }
        for item in property.value.as_str().split([',', '/']) {
            if let Some(time) = DateTime::read(item).filter(|time| time.form == TimeForm::Local) {
                note(time.local, property.value.slice(property.value.range_of(item)));
            }
        }
    }
}

/// Whether a faulty property will still need its zone once it is fixed.
#[cold]
fn keeps_its_zone(property: &Property<'_>) -> bool {
    ZONED.into_iter().any(|id| property.is(id))
        && property.value.contains('T')
        && !property.value.contains('Z')
        && property.parameter_value(known::VALUE).is_none_or(|value_type| !value_type.is("DATE"))
}
