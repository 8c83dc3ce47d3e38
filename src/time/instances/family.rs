//! One series with its overrides, as listed occurrences and as streams that each run in time order.

use foldhash::HashSet;

use super::instance::Instance;
use super::placement::Placed;
use super::time::Bound;
use super::window::Window;
use crate::civil::DAY;
use crate::time::moment::{Anchor, Moment};
use crate::time::recurrence::{Budget, LAST_TIME, Recurrence, Search};
use crate::time::series::{Exclusions, Series};
use crate::time::timeline::{Timeline, midnight, same_form};
use crate::time::zone::Zones;

/// The instances from a local time on, which take their details from the master or from an override
/// with RANGE=THISANDFUTURE.
struct Stretch<'a, T> {
    from: i64,
    item: &'a T,
    shift: i64,
    anchor: Anchor,
}

impl<T> Stretch<'_, T> {
    fn moved(&self, local: i64) -> Moment {
        let local = local + self.shift;
        Moment {
            local: if self.anchor == Anchor::Date { midnight(local) } else { local },
            anchor: self.anchor,
        }
    }
}

pub(crate) struct Family<'a, T> {
    pub master: &'a T,
    series: &'a Series,
    timeline: Timeline<'a>,
    rules: Vec<Recurrence<'a>>,
    exclusions: Exclusions<'a>,
    /// The keys of the instances that are overridden or already listed.
    taken: HashSet<i64>,
    /// In order.
    stretches: Vec<Stretch<'a, T>>,
}

/// A rule that lasts into the year 9999 is one way to write "for ever".
const NO_REAL_END: i64 = LAST_TIME - 367 * DAY;
/// For building and keeping an instance, beyond the search for it.
const STEPS_PER_INSTANCE: u64 = 10;

/// What is left of one rule in one stretch.
pub(crate) struct Stream {
    rule: usize,
    stretch: usize,
    from: i64,
    to: i64,
    /// Another rule gives its last find too. It is dropped only in its turn, as a rule that
    /// another covers would otherwise be searched to its end.
    pub is_at_repeat: bool,
}

impl<'a, T: Placed> Family<'a, T> {
    /// `overrides` have their keys on the master's timeline, and are in that order.
    pub(super) fn new(
        master: &'a T,
        series: &'a Series,
        overrides: &[(i64, &'a T)],
        zones: &'a Zones,
    ) -> Self {
        let timeline = series.timeline(zones);
        let mut stretches = vec![Stretch { from: i64::MIN, item: master, shift: 0, anchor: timeline.anchor }];
        for &(key, item) in overrides.iter().filter(|(_, item)| item.placement().changes_future) {
            let Some(start) = item.placement().series.as_ref().map(|own| own.start) else { continue };
            let from = timeline.local(key);
            let (local, anchor) = match timeline.exact_key(start).filter(|_| start.anchor != timeline.anchor)
            {
                Some(key) if same_form(start.anchor, timeline.anchor) => {
                    (timeline.local(key), timeline.anchor)
                }
                _ if start.anchor == Anchor::Date => (start.local + from - midnight(from), start.anchor),
                _ => (start.local, start.anchor),
            };
            stretches.push(Stretch { from, item, shift: local - from, anchor });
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
    pub fn list(&mut self, found: &mut Vec<Instance<'a, T>>, budget: &mut Budget) -> Search<()> {
        let (series, timeline) = (self.series, self.timeline);
        let added = series.added.iter().map(|&(listed, length)| (listed.moment, length, Some(listed.span)));
        // A period states its own length, so it goes before the same instance without one.
        let periods = added.clone().filter(|(_, length, _)| length.is_some());
        for (moment, length, listed) in periods.chain([(series.start, None, None)]).chain(added) {
            let key = series.likely_key(moment, timeline.zones);
            let local = if moment.anchor == timeline.anchor { moment.local } else { timeline.local(key) };
            if !self.taken.insert(key) || self.exclusions.has(local, key, budget)? {
                continue;
            }
            let index = self.stretches.partition_point(|stretch| stretch.from <= local) - 1;
            let stretch = &self.stretches[index];
            // Only UTC can name the second pass of an overlap.
            let is_hidden = index == 0 && timeline.key(local) != key;
            let start =
                if is_hidden { Moment { local: key, anchor: Anchor::Utc } } else { stretch.moved(local) };
            let mut occurrence = Instance { listed, ..Instance::new(stretch.item, start, timeline.zones) };
            if let Some(length) = length.filter(|_| index == 0) {
                let start = if timeline.anchor == Anchor::Date { moment } else { start };
                occurrence = occurrence.with_period(start, length, timeline.zones);
            }
            found.push(occurrence);
        }
        self.rules.iter_mut().try_for_each(|rule| rule.count_start(budget))
    }

    pub fn streams(&self, window: &Window) -> Vec<Stream> {
        (0..self.stretches.len()).flat_map(|index| self.streams_of(index, window)).collect()
    }

    fn streams_of(&self, index: usize, window: &Window) -> impl Iterator<Item = Stream> + use<T> {
        let stretch = &self.stretches[index];
        let clock = Timeline { anchor: stretch.anchor, ..self.timeline };
        let mut from = stretch.from.max(self.series.start.local);
        let mut to = self.stretches.get(index + 1).map_or(LAST_TIME, |next| next.from - 1);
        if let Some(bound) = window.from {
            let length = Instance::new(stretch.item, stretch.moved(from), clock.zones).length().unwrap_or(0);
            // Days that follow the clock differ in length.
            let slack = if length >= 20 * 3600 { 2 * 3600 } else { 0 };
            from = from.max(bound.on(clock, -length - slack).0 - stretch.shift);
        }
        if let Some(bound) = window.to {
            let slack = if stretch.anchor == Anchor::Date { DAY } else { 0 };
            to = to.min(bound.on(clock, slack).1 - stretch.shift);
        }
        let is_wanted = from <= to && (window.with_cancelled || !stretch.item.placement().is_cancelled);
        let rules = if is_wanted { self.rules.len() } else { 0 };
        (0..rules).map(move |rule| Stream { rule, stretch: index, from, to, is_at_repeat: false })
    }

    pub fn next(
        &mut self,
        stream: &mut Stream,
        window: &Window,
        budget: &mut Budget,
    ) -> Search<Option<Instance<'a, T>>> {
        while let Some(local) = self.rules[stream.rule].first_between(stream.from, stream.to, budget)? {
            stream.from = local + 1;
            // Placing it in its zone is work too.
            budget.spend(4)?;
            let key = self.timeline.key(local);
            if self.taken.contains(&key) || self.exclusions.has(local, key, budget)? {
                continue;
            }
            stream.is_at_repeat = self.is_repeat(stream.rule, local, key, budget)?;
            let stretch = &self.stretches[stream.stretch];
            let found = Instance::new(stretch.item, stretch.moved(local), self.timeline.zones);
            if found.is_in(window) {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// The master, and its overrides with RANGE=THISANDFUTURE.
    pub fn items(&self) -> impl Iterator<Item = &'a T> {
        self.stretches.iter().map(|stretch| stretch.item)
    }

    /// If the series has no end, the instance with which its last stretch begins.
    pub fn endless_part(&self) -> Option<Instance<'a, T>> {
        let mut rules = self.series.rules.iter().filter(|rule| !rule.excludes && rule.recur.count.is_none());
        let last = self
            .stretches
            .last()
            .filter(|_| rules.any(|rule| rule.until.is_none_or(|until| until > NO_REAL_END)))?;
        Some(Instance::new(
            last.item,
            last.moved(last.from.max(self.series.start.local)),
            self.timeline.zones,
        ))
    }

    /// Adds what the rules give in the last stretch from one local time up to another, and at most `most`
    /// for each rule. Without `from`, it adds all of the earlier stretches too.
    pub fn starting_in(
        &mut self,
        from: Option<i64>,
        to: Option<i64>,
        most: usize,
        found: &mut Vec<Instance<'a, T>>,
        budget: &mut Budget,
    ) -> Search<()> {
        let all = Window { from: None, to: None, limit: most, with_cancelled: false };
        let bounded = Window { from: from.map(Bound::local), to: to.map(Bound::local), ..all };
        let last = self.stretches.len() - 1;
        for stretch in if from.is_some() { last } else { 0 }..=last {
            let window = if stretch == last { &bounded } else { &all };
            budget.spend(STEPS_PER_INSTANCE)?;
            for mut stream in self.streams_of(stretch, window) {
                let enough = found.len().saturating_add(window.limit);
                while found.len() < enough
                    && let Some(instance) = self.next(&mut stream, window, budget)?
                {
                    budget.spend(STEPS_PER_INSTANCE)?;
                    if !stream.is_at_repeat && from.is_none_or(|from| instance.start.local() >= from) {
                        found.push(instance);
                    }
                }
            }
        }
        Ok(())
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
