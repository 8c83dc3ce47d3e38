//! One series with its overrides, as listed occurrences and as streams that each run in time order.

use foldhash::HashSet;

use super::entry::Entry;
use super::expansion::Window;
use super::item::end_of;
use super::time::Time;
use crate::time::recurrence::{Budget, LAST_TIME, Recurrence, Search};
use crate::time::{Anchor, Exclusions, Length, Moment, Series, Timeline, Zones, midnight, same_form};

/// An occurrence that does not own its text yet.
#[derive(Clone, Copy)]
pub(super) struct Found<'a> {
    pub entry: &'a Entry,
    pub start: Time,
    pub end: Option<Time>,
}

impl<'a> Found<'a> {
    pub fn new(entry: &'a Entry, start: Moment, zones: &Zones) -> Self {
        let (start, end) = entry.extent.times(start, zones);
        Self { entry, start, end }
    }

    pub fn is_in(&self, window: &Window) -> bool {
        window.to.is_none_or(|to| to.distance_to(self.start) < 0)
            && window.from.is_none_or(|from| {
                from.distance_to(self.start) >= 0 || self.end.is_some_and(|end| from.distance_to(end) > 0)
            })
    }
}

/// The instances from a local time on, which take their details from the master or from an override
/// with RANGE=THISANDFUTURE.
#[derive(Clone, Copy)]
struct Stretch<'a> {
    from: i64,
    entry: &'a Entry,
    shift: i64,
    anchor: Anchor,
}

impl Stretch<'_> {
    fn moved(&self, local: i64) -> Moment {
        let local = local + self.shift;
        Moment {
            local: if self.anchor == Anchor::Date { midnight(local) } else { local },
            anchor: self.anchor,
        }
    }
}

pub(super) struct Family<'a> {
    pub master: &'a Entry,
    series: &'a Series,
    timeline: Timeline<'a>,
    rules: Vec<Recurrence<'a>>,
    exclusions: Exclusions<'a>,
    /// The keys of the instances that are overridden or already listed.
    taken: HashSet<i64>,
    /// In order.
    stretches: Vec<Stretch<'a>>,
}

/// What is left of one rule in one stretch.
pub(super) struct Stream {
    rule: usize,
    stretch: usize,
    from: i64,
    to: i64,
    /// Another rule gives its last find too. It is dropped only in its turn, as a rule that
    /// another covers would otherwise be searched to its end.
    pub is_at_repeat: bool,
}

impl<'a> Family<'a> {
    /// `overrides` have their keys on the master's timeline, and are in that order.
    pub fn new(
        master: &'a Entry,
        series: &'a Series,
        overrides: &[(i64, &'a Entry)],
        zones: &'a Zones,
    ) -> Self {
        let timeline = series.timeline(zones);
        let mut stretches =
            vec![Stretch { from: i64::MIN, entry: master, shift: 0, anchor: timeline.anchor }];
        for &(key, entry) in overrides.iter().filter(|(_, entry)| entry.changes_future) {
            let Some(start) = entry.extent.start else { continue };
            let from = timeline.local(key);
            let (local, anchor) = match timeline.exact_key(start).filter(|_| start.anchor != timeline.anchor)
            {
                Some(key) if same_form(start.anchor, timeline.anchor) => {
                    (timeline.local(key), timeline.anchor)
                }
                _ if start.anchor == Anchor::Date => (start.local + from - midnight(from), start.anchor),
                _ => (start.local, start.anchor),
            };
            stretches.push(Stretch { from, entry, shift: local - from, anchor });
        }
        Self {
            master,
            series,
            timeline,
            rules: series.recurrences(false).collect(),
            exclusions: series.exclusions(zones),
            taken: overrides.iter().map(|&(key, _)| key).collect(),
            stretches,
        }
    }

    /// Adds DTSTART and the RDATEs. It must come before any stream is read.
    pub fn list(&mut self, found: &mut Vec<Found<'a>>, budget: &mut Budget) -> Search<()> {
        let (series, timeline) = (self.series, self.timeline);
        let added = series.added.iter().map(|&(listed, length)| (listed.moment, length));
        // A period states its own length, so it goes before the same instance without one.
        let periods = added.clone().filter(|(_, length)| length.is_some());
        for (moment, length) in periods.chain([(series.start, None)]).chain(added) {
            let key = series.likely_key(moment, timeline.zones);
            let local = if moment.anchor == timeline.anchor { moment.local } else { timeline.local(key) };
            if !self.taken.insert(key) || self.exclusions.has(local, key, budget)? {
                continue;
            }
            let index = self.stretches.partition_point(|stretch| stretch.from <= local) - 1;
            let stretch = self.stretches[index];
            // Only UTC can name the second pass of an overlap.
            let is_hidden = index == 0 && timeline.key(local) != key;
            let start =
                if is_hidden { Moment { local: key, anchor: Anchor::Utc } } else { stretch.moved(local) };
            let mut occurrence = Found::new(stretch.entry, start, timeline.zones);
            if let Some(length) = length.filter(|_| index == 0) {
                occurrence = with_period(
                    occurrence,
                    if timeline.anchor == Anchor::Date { moment } else { start },
                    length,
                    timeline.zones,
                );
            }
            found.push(occurrence);
        }
        self.rules.iter_mut().try_for_each(|rule| rule.count_start(budget))
    }

    pub fn streams(&self, window: &Window) -> Vec<Stream> {
        let mut streams = Vec::new();
        for (index, stretch) in self.stretches.iter().enumerate() {
            let clock = Timeline { anchor: stretch.anchor, ..self.timeline };
            let mut from = stretch.from.max(self.series.start.local);
            let mut to = self.stretches.get(index + 1).map_or(LAST_TIME, |next| next.from - 1);
            if let Some(bound) = window.from {
                let (start, end) = stretch.entry.extent.times(stretch.moved(from), clock.zones);
                let length = end.map_or(0, |end| end.order() - start.order());
                // Days that follow the clock differ in length.
                let slack = if length >= 20 * 3600 { 2 * 3600 } else { 0 };
                from = from.max(bound.on(clock, -length - slack).0 - stretch.shift);
            }
            if let Some(bound) = window.to {
                let slack = if stretch.anchor == Anchor::Date { crate::civil::DAY } else { 0 };
                to = to.min(bound.on(clock, slack).1 - stretch.shift);
            }
            if from <= to && (window.with_cancelled || !stretch.entry.is_cancelled) {
                streams.extend((0..self.rules.len()).map(|rule| Stream {
                    rule,
                    stretch: index,
                    from,
                    to,
                    is_at_repeat: false,
                }));
            }
        }
        streams
    }

    pub fn next(
        &mut self,
        stream: &mut Stream,
        window: &Window,
        budget: &mut Budget,
    ) -> Search<Option<Found<'a>>> {
        while let Some(local) = self.rules[stream.rule].first_between(stream.from, stream.to, budget)? {
            stream.from = local + 1;
            // Placing it in its zone is work too.
            budget.spend(4)?;
            let key = self.timeline.key(local);
            if self.taken.contains(&key) || self.exclusions.has(local, key, budget)? {
                continue;
            }
            stream.is_at_repeat = self.is_repeat(stream.rule, local, key, budget)?;
            let stretch = self.stretches[stream.stretch];
            let found = Found::new(stretch.entry, stretch.moved(local), self.timeline.zones);
            if found.is_in(window) {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// Whether an earlier rule gives it too, or a gap has moved it onto another instance.
    fn is_repeat(&mut self, rule: usize, local: i64, key: i64, budget: &mut Budget) -> Search<bool> {
        let shown = self.timeline.local(key);
        for (index, other) in self.rules.iter_mut().enumerate() {
            if (index < rule && other.contains(local, budget)?)
                || (shown != local && other.contains(shown, budget)?)
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn with_period<'a>(found: Found<'a>, start: Moment, length: Length, zones: &Zones) -> Found<'a> {
    Found { start: Time::of(start, zones), end: Some(end_of(start, length, start, zones)), ..found }
}
