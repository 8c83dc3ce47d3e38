//! When a component takes place, and whether that has changed in meaning and not just in spelling.

use crate::expand::{Item, Time};
use crate::rules::{PropertyId, known};
use crate::time::civil::DAY;
use crate::time::recurrence::{Budget, LAST_TIME, Length, Listed, Recurrence, Search, Series, SeriesRule};
use crate::time::{Moment, Zones};

/// How many instances of two rules that are written differently must agree, besides the last.
const COMPARED_INSTANCES: usize = 100;

#[derive(Debug)]
pub(super) struct Schedule {
    /// `None` without a start, or with one that cannot be trusted.
    times: Option<Times>,
    is_cancelled: bool,
    /// It comes with METHOD:CANCEL.
    pub is_cancellation: bool,
}

#[derive(Debug)]
struct Times {
    start: Time,
    end: Option<Time>,
    /// The time properties and their zones. New zone rules move an event without a change to it.
    written: [Option<(String, Option<String>)>; 4],
    /// Only its start and rules are kept: the rest refers to its file.
    series: Series,
    /// The RDATEs and the EXDATEs, in order.
    listed: [Vec<Date>; 2],
    /// How far an instance in each season has moved against UTC since the start.
    drift: [Option<i64>; 4],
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

impl Schedule {
    pub fn new(mut item: Item<'_>, is_cancellation: bool) -> Self {
        let (component, zones) = (item.component, item.zones);
        let shown = item.series.as_ref().map(|series| item.times(series.start));
        let times = shown.zip(item.series.take()).map(|((start, end), mut series)| {
            let keys = |listed: &mut dyn Iterator<Item = (Listed, Option<Length>)>| {
                let key = |moment| series.likely_key(moment, zones);
                let seconds = |start, length| match length {
                    Length::Until(end) => key(end) - key(start),
                    Length::Lasting(duration) => duration.total_seconds(),
                };
                let mut keys: Vec<_> = listed
                    .map(|(Listed { moment, .. }, length)| Date {
                        key: key(moment),
                        distance: series.timeline(zones).local(key(moment)) - series.start.local,
                        length: length.map(|it| seconds(moment, it)),
                    })
                    .collect();
                keys.sort_unstable();
                keys.dedup();
                keys
            };
            let excluded = &mut series.excluded.iter().map(|&listed| (listed, None));
            let (listed, drift) =
                ([keys(&mut series.added.iter().copied()), keys(excluded)], drift(&series, zones));
            (series.added, series.excluded) = Default::default();
            let written = [known::DTSTART, known::DTEND, known::DUE, known::DURATION].map(|id| {
                let property = component.property(id)?;
                Some((
                    property.value.to_string(),
                    property.parameter_value(known::TZID_PARAMETER).map(|tzid| tzid.to_string()),
                ))
            });
            Times { start, end, written, series, listed, drift }
        });
        Self { times, is_cancelled: item.is_cancelled || is_cancellation, is_cancellation }
    }

    pub fn start(&self) -> Option<Time> {
        self.times.as_ref().map(|times| times.start)
    }
}

fn drift(series: &Series, zones: &Zones) -> [Option<i64>; 4] {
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
        let words = "it is sent with METHOD:CANCEL".to_owned();
        return (!old.is_cancelled)
            .then_some(Change { words, properties: &[known::STATUS, known::SEQUENCE] });
    }
    let status = || {
        let words = if new.is_cancelled { "it has been cancelled" } else { "it is no longer cancelled" };
        (old.is_cancelled != new.is_cancelled)
            .then(|| Change { words: words.to_owned(), properties: &[known::STATUS] })
    };
    old.times.as_ref().zip(new.times.as_ref()).and_then(|(old, new)| moved(old, new, budget)).or_else(status)
}

fn moved(old: &Times, new: &Times, budget: &mut Budget) -> Option<Change> {
    let change = |words: String, properties| Some(Change { words, properties });
    if old.written != new.written {
        if !old.start.agrees_with(new.start) && (old.written[0] != new.written[0] || new.written[0].is_none())
        {
            return change(
                format!("the start has moved from {} to {}", old.start, new.start),
                &[known::DTSTART, known::DUE],
            );
        }
        const ENDS: &[PropertyId] = &[known::DTEND, known::DUE, known::DURATION];
        match (old.end, new.end) {
            (Some(before), Some(now)) if before.agrees_with(now) => {}
            (Some(before), Some(now)) => {
                return change(format!("the end has moved from {before} to {now}"), ENDS);
            }
            (None, None) => {}
            _ => return change("the end has changed".to_owned(), ENDS),
        }
    }
    if old.series.is_partial || new.series.is_partial {
        return None;
    }
    let (before, now) = (&old.series, &new.series);
    let mut has_stranger = |own: &Series, other: &Series| {
        own.rules.iter().any(|rule| other.rules.iter().all(|it| differ((rule, it), (own, other), budget)))
    };
    let rules_differ = has_stranger(before, now) || has_stranger(now, before);
    if rules_differ {
        let words = match (before.rules.is_empty(), now.rules.is_empty()) {
            (true, _) => "it has gained a rule",
            (_, true) => "it has lost its rule",
            _ => "the rule has changed",
        };
        return change(words.to_owned(), &[known::RRULE, known::EXRULE]);
    }
    let zone = |times: &Times| times.written[0].as_ref().and_then(|(_, tzid)| tzid.clone());
    let mut seasons = old.drift.iter().zip(new.drift).filter_map(|(before, now)| before.zip(now));
    if zone(old) != zone(new) && seasons.any(|(before, now)| before != now) {
        return change("later instances have moved with the start's time zone".to_owned(), &[known::DTSTART]);
    }
    // The start may be the same instant on another clock, and a zone may have new rules.
    let is_changed = |index: usize| {
        let differs = |time: fn(&Date) -> i64| {
            let [before, now] = [old, new].map(|times| times.listed[index].iter());
            let dated = |date: &Date| (time(date), date.length);
            !before.map(dated).eq(now.map(dated))
        };
        differs(|date| date.key) && differs(|date| date.distance)
    };
    if is_changed(0) {
        return change("the added dates have changed".to_owned(), &[known::RDATE]);
    }
    is_changed(1)
        .then(|| Change { words: "the excluded dates have changed".to_owned(), properties: &[known::EXDATE] })
}

/// If the budget runs out, nothing is claimed.
fn differ(
    (old, new): (&SeriesRule, &SeriesRule),
    (before, now): (&Series, &Series),
    budget: &mut Budget,
) -> bool {
    if old.excludes != new.excludes {
        return true;
    }
    let (Some(mut first), Some(mut second)) = (old.recurrence(before.start), new.recurrence(now.start))
    else {
        return false;
    };
    let mut instances = |recurrence: &mut Recurrence<'_>, start: i64| -> Search<Vec<i64>> {
        if !old.excludes {
            recurrence.count_start(budget)?;
        }
        let mut times: Vec<i64> =
            recurrence.iter_from(start, budget).take(COMPARED_INSTANCES).collect::<Search<_>>()?;
        if old.recur.is_finite() || new.recur.is_finite() {
            times.extend(recurrence.previous(LAST_TIME, budget)?);
        }
        Ok(times.into_iter().map(|time| time - start).collect())
    };
    old.recur != new.recur
        && matches!((instances(&mut first, before.start.local), instances(&mut second, now.start.local)), (Ok(a), Ok(b)) if a != b)
}
