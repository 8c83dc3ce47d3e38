//! When a component takes place, and whether that has changed in meaning and not just in spelling.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;

use crate::civil::DAY;
use crate::expand::Item;
use crate::model::{Component, PropertyId, known};
use crate::time::instances::Time;
use crate::time::recurrence::{Budget, LAST_TIME, Recurrence, Search};
use crate::time::{Anchor, Length, Listed, Moment, Series, SeriesRule, Zones};

/// How many instances of two rules that are written differently must agree, besides the last.
const COMPARED_INSTANCES: usize = 100;

#[derive(Debug, PartialEq)]
pub(super) struct Schedule {
    /// `None` without a start, or with one that cannot be trusted.
    times: Option<Times>,
    is_cancelled: bool,
    /// It comes with METHOD:CANCEL.
    pub is_cancellation: bool,
}

#[derive(Debug, PartialEq)]
struct Times {
    start: Time,
    end: Option<Time>,
    /// New zone rules move an event without a change to these.
    written: WrittenTimes,
    /// Some rule or RDATE could not be used in full.
    is_partial: bool,
    repeats: Option<Box<Repeats>>,
}

#[derive(Debug, PartialEq)]
struct Repeats {
    /// What the rules count from.
    start: Moment,
    rules: Vec<SeriesRule>,
    /// The RDATEs, in order.
    added: Vec<Date>,
    /// The EXDATEs, in order.
    excluded: Vec<Date>,
    drift: Drift,
}

/// How far an instance in each season has moved against UTC since the start.
type Drift = [Option<i64>; 4];

static NO_REPEATS: Repeats = Repeats {
    start: Moment { local: 0, anchor: Anchor::Utc },
    rules: Vec::new(),
    added: Vec::new(),
    excluded: Vec::new(),
    drift: [None; 4],
};

/// As hashes.
#[derive(Debug, PartialEq)]
struct WrittenTimes {
    start: Option<u64>,
    /// Of DTEND, DUE and DURATION.
    end: u64,
    /// That of the start.
    zone: u64,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Date {
    key: i64,
    /// From the start, by its clock.
    distance: i64,
    /// Of a period.
    length: Option<i64>,
}

pub(super) struct Change {
    pub words: String,
    /// It is shown at the first of these that the new component has.
    pub properties: &'static [PropertyId],
}

impl Change {
    fn new(words: impl Into<String>, properties: &'static [PropertyId]) -> Self {
        Self { words: words.into(), properties }
    }
}

impl Schedule {
    pub fn new(item: Item<'_>, is_cancellation: bool) -> Self {
        Self { is_cancelled: item.is_cancelled || is_cancellation, is_cancellation, times: Times::new(item) }
    }

    pub fn start(&self) -> Option<Time> {
        self.times.as_ref().map(|times| times.start)
    }
}

impl Times {
    fn new(item: Item<'_>) -> Option<Self> {
        let (start, end) = item.times(item.series.as_ref()?.start, item.zones);
        let (recurs, series) = (item.recurs(), item.placement.series?);
        let (written, is_partial) = (WrittenTimes::of(item.component), series.is_partial);
        let repeats = recurs.then(|| Box::new(Repeats::new(series, item.zones)));
        Some(Self { start, end, written, is_partial, repeats })
    }

    fn repeats(&self) -> &Repeats {
        self.repeats.as_deref().unwrap_or(&NO_REPEATS)
    }
}

impl Repeats {
    fn new(series: Series, zones: &Zones) -> Self {
        let added = dates(series.added.iter().copied(), &series, zones);
        let excluded = dates(series.excluded.iter().map(|&listed| (listed, None)), &series, zones);
        Self { start: series.start, added, excluded, drift: drift(&series, zones), rules: series.rules }
    }
}

impl WrittenTimes {
    fn of(component: &Component<'_>) -> Self {
        let written = |id| {
            let property = component.property(id)?;
            Some((
                property.value.as_str(),
                property.parameter_value(known::TZID_PARAMETER).map(|it| it.as_str()),
            ))
        };
        let (start, hasher) = (written(known::DTSTART), FixedState::default());
        Self {
            start: start.map(|start| hasher.hash_one(start)),
            end: hasher.hash_one([known::DTEND, known::DUE, known::DURATION].map(written)),
            zone: hasher.hash_one(start.and_then(|(_, zone)| zone)),
        }
    }
}

impl Date {
    fn new(moment: Moment, length: Option<Length>, series: &Series, zones: &Zones) -> Self {
        let key = series.likely_key(moment, zones);
        let length = length.map(|length| match length {
            Length::Until(end) => series.likely_key(end, zones) - key,
            Length::Lasting(duration) => duration.total_seconds(),
        });
        Self { key, distance: series.timeline(zones).local(key) - series.start.local, length }
    }
}

fn dates(
    listed: impl Iterator<Item = (Listed, Option<Length>)>,
    series: &Series,
    zones: &Zones,
) -> Vec<Date> {
    let mut dates =
        Vec::from_iter(listed.map(|(listed, length)| Date::new(listed.moment, length, series, zones)));
    dates.sort_unstable();
    dates.dedup();
    dates
}

fn drift(series: &Series, zones: &Zones) -> Drift {
    let Some(mut rule) = series.recurrences(false).next() else { return [None; 4] };
    let offset = |local: i64| Some(local - Moment { local, ..series.start }.instant(zones)?);
    let mut budget = Budget::new(200);
    [1, 2, 3, 4].map(|season| {
        let next = rule.next(series.start.local + season * 75 * DAY, &mut budget).ok()?;
        let instance = next.or_else(|| rule.previous(LAST_TIME, &mut budget).ok()?)?;
        Some(offset(instance)? - offset(series.start.local)?)
    })
}

/// The first change that RFC 5546 2.1.4 counts as a new revision.
pub(super) fn change(old: &Schedule, new: &Schedule, budget: &mut Budget) -> Option<Change> {
    // A cancellation need not repeat the times and rules.
    if new.is_cancellation {
        let change = Change::new("it is sent with METHOD:CANCEL", &[known::STATUS, known::SEQUENCE]);
        return (!old.is_cancelled).then_some(change);
    }
    let times = old.times.as_ref().zip(new.times.as_ref());
    times.and_then(|(old, new)| time_change(old, new, budget)).or_else(|| status_change(old, new))
}

fn status_change(old: &Schedule, new: &Schedule) -> Option<Change> {
    let words = if new.is_cancelled { "it has been cancelled" } else { "it is no longer cancelled" };
    (old.is_cancelled != new.is_cancelled).then(|| Change::new(words, &[known::STATUS]))
}

fn time_change(old: &Times, new: &Times, budget: &mut Budget) -> Option<Change> {
    if old.written != new.written
        && let Some(change) = start_change(old, new).or_else(|| end_change(old, new))
    {
        return Some(change);
    }
    if old.is_partial || new.is_partial {
        return None;
    }
    rule_change(old.repeats(), new.repeats(), budget)
        .or_else(|| zone_change(old, new))
        .or_else(|| date_change(old.repeats(), new.repeats()))
}

fn start_change(old: &Times, new: &Times) -> Option<Change> {
    // Without DTSTART, the start is taken from another property.
    let is_rewritten = old.written.start != new.written.start || new.written.start.is_none();
    (is_rewritten && !old.start.agrees_with(new.start)).then(|| {
        let words = format!("the start has moved from {} to {}", old.start, new.start);
        Change::new(words, &[known::DTSTART, known::DUE])
    })
}

fn end_change(old: &Times, new: &Times) -> Option<Change> {
    let words = match (old.end, new.end) {
        (None, None) => return None,
        (Some(before), Some(now)) if before.agrees_with(now) => return None,
        (Some(before), Some(now)) => format!("the end has moved from {before} to {now}"),
        _ => "the end has changed".to_owned(),
    };
    Some(Change::new(words, &[known::DTEND, known::DUE, known::DURATION]))
}

fn rule_change(old: &Repeats, new: &Repeats, budget: &mut Budget) -> Option<Change> {
    let words = match (old.rules.is_empty(), new.rules.is_empty()) {
        (true, _) => "it has gained a rule",
        (_, true) => "it has lost its rule",
        _ => "the rule has changed",
    };
    (has_unmatched_rule(old, new, budget) || has_unmatched_rule(new, old, budget))
        .then(|| Change::new(words, &[known::RRULE, known::EXRULE]))
}

fn zone_change(old: &Times, new: &Times) -> Option<Change> {
    let mut seasons =
        old.repeats().drift.iter().zip(new.repeats().drift).filter_map(|(before, now)| before.zip(now));
    (old.written.zone != new.written.zone && seasons.any(|(before, now)| before != now))
        .then(|| Change::new("later instances have moved with the start's time zone", &[known::DTSTART]))
}

fn date_change(old: &Repeats, new: &Repeats) -> Option<Change> {
    if dates_differ(&old.added, &new.added) {
        return Some(Change::new("the added dates have changed", &[known::RDATE]));
    }
    dates_differ(&old.excluded, &new.excluded)
        .then(|| Change::new("the excluded dates have changed", &[known::EXDATE]))
}

/// The start may be the same instant on another clock, and a zone may have new rules, so either the
/// instants or the distances from the start may agree.
fn dates_differ(old: &[Date], new: &[Date]) -> bool {
    let pairs = || old.iter().zip(new);
    old.len() != new.len()
        || pairs().any(|(old, new)| old.length != new.length)
        || (pairs().any(|(old, new)| old.key != new.key)
            && pairs().any(|(old, new)| old.distance != new.distance))
}

/// A rule, with the start that it counts from.
#[derive(Clone, Copy)]
struct StartedRule<'s> {
    rule: &'s SeriesRule,
    start: Moment,
}

fn rules(repeats: &Repeats) -> impl Iterator<Item = StartedRule<'_>> {
    repeats.rules.iter().map(|rule| StartedRule { rule, start: repeats.start })
}

fn has_unmatched_rule(own: &Repeats, other: &Repeats, budget: &mut Budget) -> bool {
    rules(own).any(|own| rules(other).all(|other| rules_differ(own, other, budget)))
}

/// If the budget runs out, nothing is claimed.
fn rules_differ(a: StartedRule<'_>, b: StartedRule<'_>, budget: &mut Budget) -> bool {
    if a.rule.excludes != b.rule.excludes {
        return true;
    }
    let (Some(first), Some(second)) = (a.rule.recurrence(a.start), b.rule.recurrence(b.start)) else {
        return false;
    };
    if a.rule.recur == b.rule.recur {
        return false;
    }
    let with_last = a.rule.recur.is_finite() || b.rule.recur.is_finite();
    let samples = (a.sample(first, with_last, budget), b.sample(second, with_last, budget));
    matches!(samples, (Ok(a), Ok(b)) if a != b)
}

impl StartedRule<'_> {
    /// The first instances, as distances from the start.
    fn sample(
        self,
        mut recurrence: Recurrence<'_>,
        with_last: bool,
        budget: &mut Budget,
    ) -> Search<Vec<i64>> {
        let start = self.start.local;
        if !self.rule.excludes {
            recurrence.count_start(budget)?;
        }
        let mut times: Vec<i64> =
            recurrence.iter_from(start, budget).take(COMPARED_INSTANCES).collect::<Search<_>>()?;
        if with_last {
            times.extend(recurrence.previous(LAST_TIME, budget)?);
        }
        Ok(times.into_iter().map(|time| time - start).collect())
    }
}
