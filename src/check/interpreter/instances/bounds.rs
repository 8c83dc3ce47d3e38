//! `length` and `instances`: the bounds that each instance of a series must keep to.

use std::collections::BTreeMap;

use super::event::{Demand, Event, breaks_length};
use super::followed::{Followed, Work, horizon_after};
use super::report::{self, Extent, WallTimes, Words, time_of_day, zone_of};
use crate::base::alternatives;
use crate::base::span::Span;
use crate::check::context::Context;
use crate::civil::{DAY, Date, WEEKDAY_NAMES, length_in_words, weekday};
use crate::diagnostic::{Finding, Findings};
use crate::rules::{Hours, TimeAssertion};
use crate::time::instances::Instance;
use crate::time::recurrence::LAST_TIME;
use crate::time::{ZoneId, midnight};

pub(super) fn check<'e>(
    cx: &Context<'_>,
    followed: &mut Followed<'e>,
    work: &mut Work,
    findings: &mut Findings<'_>,
) {
    let mut demands: Vec<Demand> = followed.events().flat_map(|event| &event.demands).copied().collect();
    demands.sort_unstable();
    demands.dedup();
    for demand in demands {
        let mut judge = Judge::new(cx, demand);
        followed.instances.iter().for_each(|instance| judge.consider(instance));
        let mut horizon = followed.endless.map(|endless| endless.horizon);
        if judge.faults.is_empty() {
            horizon = judge.look_beyond_horizon(followed, work);
        }
        for fault in judge.faults.values() {
            let finding = judge.finding(fault);
            let endless = followed.endless.filter(|it| fault.grows_with(it.event, judge.assertion));
            findings.add(match endless.zip(horizon) {
                Some((endless, horizon)) => report::with_horizon(finding, endless.event, horizon),
                None => finding,
            });
        }
    }
}

/// The instances of one component that break one assertion.
struct Fault<'e> {
    first: Instance<'e, Event>,
    count: usize,
}

impl Fault<'_> {
    /// Whether its count grows for as long as this event's series is followed.
    fn grows_with(&self, event: &Event, assertion: &TimeAssertion) -> bool {
        match assertion {
            TimeAssertion::From(_) => false,
            TimeAssertion::MaxCount(_) => true,
            _ => std::ptr::eq(self.first.item, event),
        }
    }
}

/// Is shown the instances of a series in time order.
struct Judge<'c, 'e> {
    cx: &'c Context<'c>,
    demand: Demand,
    assertion: &'c TimeAssertion,
    zone: Option<ZoneId>,
    seen: usize,
    /// By component. Too many instances are one fault of the whole series, which has no key.
    faults: BTreeMap<Option<Span>, Fault<'e>>,
}

impl<'c, 'e> Judge<'c, 'e> {
    fn new(cx: &'c Context<'c>, demand: Demand) -> Self {
        let (assertion, zone) = (demand.assertion(cx.rules), zone_of(demand.constraint(cx.rules), &cx.zones));
        Self { cx, demand, assertion, zone, seen: 0, faults: BTreeMap::new() }
    }

    fn consider(&mut self, instance: &Instance<'e, Event>) {
        if !instance.item.has(self.demand) {
            return;
        }
        self.seen += 1;
        if self.is_broken_by(instance) {
            let is_own = !matches!(self.assertion, TimeAssertion::MaxCount(_));
            let key = is_own.then_some(instance.item.spans.whole);
            self.faults.entry(key).or_insert(Fault { first: *instance, count: 0 }).count += 1;
        }
    }

    /// A series without an end passes any last day and any count in time. Returns how far it looked.
    fn look_beyond_horizon(&mut self, followed: &mut Followed<'e>, work: &mut Work) -> Option<i64> {
        let endless = followed.endless.filter(|endless| endless.event.has(self.demand))?;
        let (span, most) = match *self.assertion {
            TimeAssertion::To(last) => (last - endless.length - 2 * DAY..horizon_after(last), usize::MAX),
            TimeAssertion::MaxCount(most) => (endless.horizon..LAST_TIME, most + 1 - self.seen),
            _ => return None,
        };
        let further = followed.further([span.clone()], most, work);
        further.iter().take(most).for_each(|instance| self.consider(instance));
        Some(further.get(most - 1).map_or(span.end, |last| last.start.local() + 1))
    }

    fn on_wall(&self, instance: &Instance<'_, Event>) -> WallTimes {
        Extent::of(instance).on_wall(self.zone, &self.cx.zones)
    }

    fn is_broken_by(&self, instance: &Instance<'_, Event>) -> bool {
        match *self.assertion {
            TimeAssertion::MinLength(_) | TimeAssertion::MaxLength(_) => {
                breaks_length(instance, self.assertion, &self.cx.zones)
            }
            TimeAssertion::Weekdays { days, day_starts } => {
                first_other_day(self.on_wall(instance), days, day_starts).is_some()
            }
            TimeAssertion::Hours(hours) => outside(hours, self.on_wall(instance)).is_some(),
            TimeAssertion::From(first) => self.on_wall(instance).start < first,
            TimeAssertion::To(last) => {
                let times = self.on_wall(instance);
                times.start >= last + DAY || times.end > last + DAY
            }
            TimeAssertion::MaxCount(most) => self.seen > most,
            TimeAssertion::NoOverlap(_) => false,
        }
    }

    fn finding(&self, fault: &Fault<'_>) -> Finding {
        let (instance, times) = (&fault.first, self.on_wall(&fault.first));
        let when = times.spoken();
        let message = format!("the {} {when} {}", instance.item.noun, self.complaint(instance, times));
        let value = match self.assertion {
            TimeAssertion::MinLength(_) | TimeAssertion::MaxLength(_) => {
                length_in_words(instance.length().unwrap_or(0))
            }
            _ => when.clone(),
        };
        let finding = Finding::new(self.assertion.rule(), self.span(instance, times), message);
        let words = Words { name: instance.item.name, value: &value, instance: &when };
        report::worded(self.cx, self.demand, Finding { count: fault.count, ..finding }, words)
    }

    fn complaint(&self, instance: &Instance<'_, Event>, times: WallTimes) -> String {
        let length = || match instance.length() {
            Some(0) if instance.item.spans.end.is_none() => "has no end".to_owned(),
            length => format!("lasts {}", exact_length(length.unwrap_or(0))),
        };
        match *self.assertion {
            TimeAssertion::MinLength(least) => {
                format!("{}, but must last at least {}", length(), exact_length(least.total_seconds()))
            }
            TimeAssertion::MaxLength(most) => {
                format!("{}, but may last at most {}", length(), exact_length(most.total_seconds()))
            }
            TimeAssertion::Weekdays { days, day_starts } => {
                let other = WEEKDAY_NAMES[usize::from(first_other_day(times, days, day_starts).unwrap_or(0))];
                let allowed = (0..7).filter(|day| days & 1 << day != 0).map(|day| WEEKDAY_NAMES[day]);
                format!("falls on a {other}, but must be on a {}", alternatives(allowed))
            }
            TimeAssertion::Hours(Hours { opens, closes }) => {
                format!("is outside the hours from {} to {}", time_of_day(opens), time_of_day(closes))
            }
            TimeAssertion::From(first) => format!("starts before the first allowed day, {}", Date::of(first)),
            TimeAssertion::To(last) => format!("ends after the last allowed day, {}", Date::of(last)),
            TimeAssertion::MaxCount(most) => {
                format!("is instance {} of a series that may have {most}", most + 1)
            }
            TimeAssertion::NoOverlap(_) => unreachable!("an event has bookings for these, and no demand"),
        }
    }

    /// The value that an author would change.
    fn span(&self, instance: &Instance<'_, Event>, times: WallTimes) -> Span {
        let spans = &instance.item.spans;
        let (start, end) = (instance.listed.unwrap_or(spans.start), spans.end.unwrap_or(spans.start));
        let own_start = instance.item.placement.series.as_ref().map(|series| series.start.local);
        let is_own_start = own_start == Some(instance.start.local());
        match *self.assertion {
            TimeAssertion::MinLength(_) | TimeAssertion::MaxLength(_) if instance.is_period => start,
            TimeAssertion::MinLength(_) | TimeAssertion::MaxLength(_) => end,
            _ if instance.listed.is_some() => start,
            TimeAssertion::Hours(hours) if outside(hours, times) == Some(Side::End) => end,
            TimeAssertion::Hours(_) => start,
            TimeAssertion::To(last) if is_own_start && times.start < last + DAY => end,
            _ if is_own_start => start,
            _ => spans.rule.unwrap_or(start),
        }
    }
}

/// All its units, so that a length and its limit never read the same.
fn exact_length(seconds: i64) -> String {
    let (large, small) = (seconds - seconds % 3600, seconds % 3600);
    if large == 0 || small == 0 {
        return length_in_words(seconds);
    }
    format!("{} {}", length_in_words(large), length_in_words(small))
}

/// The first weekday, from 0 for Monday, that the instance touches and that is not among `days`.
fn first_other_day(times: WallTimes, days: u8, day_starts: i64) -> Option<u8> {
    let day_of = |time: i64| (time - if times.is_all_day { 0 } else { day_starts }).div_euclid(DAY);
    let touched = day_of(times.start)..=day_of((times.end - 1).max(times.start));
    touched.take(7).map(weekday).find(|day| days & 1 << day == 0)
}

#[derive(PartialEq)]
enum Side {
    Start,
    End,
}

/// An all-day event has no time of day, and so is never outside.
fn outside(hours: Hours, times: WallTimes) -> Option<Side> {
    if times.is_all_day {
        return None;
    }
    let opened = midnight(times.start - hours.opens);
    let closes = opened + hours.closes + if hours.is_overnight() { DAY } else { 0 };
    (times.end.max(times.start) > closes).then_some(if times.start >= closes {
        Side::Start
    } else {
        Side::End
    })
}
