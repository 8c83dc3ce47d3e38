//! The recurrence set of a component: its start, rules and listed dates (RFC 5545 3.8.5).

use super::moment::{Anchor, Moment};
use super::recurrence::{Budget, Recurrence, Search};
use super::timeline::{Timeline, converted_day, midnight};
use super::zone::Zones;
use crate::base::limits::RULES_PER_SERIES;
use crate::base::span::Span;
use crate::civil::DAY;
use crate::model::{Property, known};
use crate::value::{DateTime, Duration, Recur};

/// It borrows nothing, so it can outlive its component.
#[derive(Clone, Debug)]
pub(crate) struct Series {
    pub start: Moment,
    pub rules: Vec<SeriesRule>,
    /// RDATE.
    pub added: Vec<(Listed, Option<Length>)>,
    /// EXDATE.
    pub excluded: Vec<Listed>,
    /// Some rule or RDATE could not be used in full, so there may be instances that it does not know.
    pub is_partial: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SeriesRule {
    pub recur: Recur,
    /// UNTIL on the clock of the start.
    pub until: Option<i64>,
    /// EXRULE.
    pub excludes: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Listed {
    pub moment: Moment,
    pub span: Span,
}

/// The second half of a period.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Length {
    Until(Moment),
    Lasting(Duration),
}

/// Each item of an RDATE or EXDATE, with its start if that can be read.
#[inline]
pub(crate) fn listed_items<'p>(
    property: &'p Property<'p>,
    zones: &'p Zones,
) -> impl Iterator<Item = (&'p str, Option<Moment>)> {
    let mut place = Moment::placing(property, zones);
    property.value.as_str().split(',').map(move |item| {
        let value = DateTime::read(item).or_else(|| DateTime::read(item.split('/').next()?.trim()));
        (item, value.map(&mut place))
    })
}

impl Series {
    pub fn new(start: Moment) -> Self {
        Self { start, rules: Vec::new(), added: Vec::new(), excluded: Vec::new(), is_partial: false }
    }

    pub fn timeline<'z>(&self, zones: &'z Zones) -> Timeline<'z> {
        Timeline { anchor: self.start.anchor, zones }
    }

    pub fn add_rule(&mut self, rule: SeriesRule) {
        if self.rules.len() == RULES_PER_SERIES
            || rule.recur.scale.is_some_and(|scale| !scale.is_calculable())
        {
            self.is_partial = true;
        } else {
            self.rules.reserve_exact(1);
            self.rules.push(rule);
        }
    }

    /// Takes what can be read of an RDATE or EXDATE.
    pub fn add_dates(&mut self, property: &Property<'_>, zones: &Zones) {
        let (excludes, mut place) = (property.is(known::EXDATE), Moment::placing(property, zones));
        for (item, moment) in listed_items(property, zones) {
            let Some(moment) = moment else {
                self.is_partial |= !excludes && !item.is_empty();
                continue;
            };
            let listed = Listed { moment, span: property.value.span_of(item) };
            if excludes {
                self.excluded.push(listed);
                continue;
            }
            let length = item.split_once('/').and_then(|(_, end)| match DateTime::read(end) {
                Some(end) => Some(Length::Until(place(end))),
                None => Duration::read(end).map(Length::Lasting),
            });
            self.added.push((listed, length));
        }
    }

    /// The key that an RDATE or RECURRENCE-ID most likely means. A date takes the start's time of day.
    pub fn likely_key(&self, moment: Moment, zones: &Zones) -> i64 {
        let time = if moment.anchor == Anchor::Date { self.start.local.rem_euclid(DAY) } else { 0 };
        self.timeline(zones).likely_key(Moment { local: moment.local + time, ..moment })
    }

    /// Its RRULEs, or its EXRULEs.
    #[inline]
    pub fn recurrences(&self, excludes: bool) -> impl Iterator<Item = Recurrence<'_>> {
        let rules = self.rules.iter().filter(move |rule| rule.excludes == excludes);
        rules.filter_map(|rule| rule.recurrence(self.start))
    }

    /// What the start, the RRULEs and the RDATEs give, before anything is excluded.
    pub fn instances<'s>(&'s self, zones: &'s Zones) -> Instances<'s> {
        let mut added: Vec<i64> =
            self.added.iter().map(|(listed, _)| self.likely_key(listed.moment, zones)).collect();
        added.sort_unstable();
        let rules = self.recurrences(false).collect();
        Instances { timeline: self.timeline(zones), start: self.start.local, rules, added }
    }

    pub fn exclusions<'s>(&'s self, zones: &'s Zones) -> Exclusions<'s> {
        let timeline = self.timeline(zones);
        let (mut keys, mut days) = (Vec::new(), Vec::new());
        for &Listed { moment, span } in &self.excluded {
            match moment.anchor {
                Anchor::Date => days.push((moment.local, span)),
                _ => keys.push((timeline.likely_key(moment), span)),
            }
        }
        keys.sort_unstable();
        days.sort_unstable();
        Exclusions { keys, days, rules: self.recurrences(true).collect() }
    }
}

impl SeriesRule {
    #[inline]
    pub fn recurrence(&self, start: Moment) -> Option<Recurrence<'_>> {
        Recurrence::new(&self.recur, start.local, start.anchor == Anchor::Date, self.until)
    }
}

#[inline]
fn any_gives(rules: &mut [Recurrence<'_>], local: i64, budget: &mut Budget) -> Search<bool> {
    for rule in rules {
        if rule.contains(local, budget)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Times are local, on the clock of the start, unless they are called keys.
pub(crate) struct Instances<'s> {
    pub timeline: Timeline<'s>,
    start: i64,
    rules: Vec<Recurrence<'s>>,
    /// Keys, in order.
    added: Vec<i64>,
}

impl Instances<'_> {
    #[inline]
    fn is_given(&mut self, local: i64, budget: &mut Budget) -> Search<bool> {
        Ok(any_gives(&mut self.rules, local, budget)? || local == self.start)
    }

    /// `None` if the time cannot be compared with the start.
    #[inline]
    pub fn has(&mut self, moment: Moment, budget: &mut Budget) -> Search<Option<bool>> {
        if moment.anchor == self.timeline.anchor && self.is_given(moment.local, budget)? {
            return Ok(Some(true));
        }
        self.timeline.exact_key(moment).map(|key| self.has_key(key, budget)).transpose()
    }

    pub fn has_key(&mut self, key: i64, budget: &mut Budget) -> Search<bool> {
        for local in self.timeline.locals(key) {
            if self.is_given(local, budget)? {
                return Ok(true);
            }
        }
        Ok(self.added.binary_search(&key).is_ok())
    }

    /// The first instance from one time to another, both included.
    pub fn first_between(&mut self, from: i64, to: i64, budget: &mut Budget) -> Search<Option<i64>> {
        let timeline = self.timeline;
        let added = self.added.get(self.added.partition_point(|&key| timeline.local(key) < from));
        let listed = added.map(|&key| timeline.local(key)).into_iter().chain([self.start]);
        let mut best = listed.filter(|time| (from..=to).contains(time)).min();
        for rule in &mut self.rules {
            best = rule.first_between(from, best.unwrap_or(to), budget)?.or(best);
        }
        Ok(best)
    }

    /// The last instance at or before a time.
    pub fn previous(&mut self, to: i64, budget: &mut Budget) -> Search<Option<i64>> {
        let timeline = self.timeline;
        let added = self.added[..self.added.partition_point(|&key| timeline.local(key) <= to)].last();
        let mut best =
            added.map(|&key| timeline.local(key)).max(Some(self.start).filter(|&start| start <= to));
        for rule in &mut self.rules {
            best = best.max(rule.previous(to, budget)?);
        }
        Ok(best)
    }

    /// The instance of a day, if it has exactly one.
    pub fn only_on_day(&mut self, day: i64, budget: &mut Budget) -> Search<Option<i64>> {
        let day_end = day + DAY - 1;
        let Some(first) = self.first_between(day, day_end, budget)? else { return Ok(None) };
        Ok(self.first_between(first + 1, day_end, budget)?.is_none().then_some(first))
    }

    /// The instances, at most two, that a time of another form may stand for.
    pub fn matches(&mut self, moment: Moment, budget: &mut Budget) -> Search<Vec<i64>> {
        let Timeline { anchor, zones } = self.timeline;
        let written = self.timeline.likely_key(moment);
        let keys = match (moment.anchor, anchor) {
            (Anchor::Date, _) => return Ok(Vec::from_iter(self.only_on_day(moment.local, budget)?)),
            (Anchor::Utc, Anchor::Date) => match converted_day(moment.local, zones) {
                Some(converted) => [Some(converted.day), (!converted.is_certain).then_some(written)],
                None => [Some(written), None],
            },
            (Anchor::Utc, Anchor::Floating) => {
                let converted = zones.hinted().and_then(|zone| zones.to_local(zone, moment.local));
                [converted.filter(|&local| local != written), Some(written)]
            }
            _ => [Some(written), None],
        };
        let mut matches = Vec::new();
        for key in keys.into_iter().flatten() {
            matches.extend(self.has_key(key, budget)?.then(|| self.timeline.local(key)));
        }
        Ok(matches)
    }
}

/// What the EXDATEs and EXRULEs take out. A date takes out its whole day.
pub(crate) struct Exclusions<'s> {
    keys: Vec<(i64, Span)>,
    days: Vec<(i64, Span)>,
    rules: Vec<Recurrence<'s>>,
}

impl Exclusions<'_> {
    /// The EXDATE that names an instance.
    pub fn listing(&self, local: i64, key: i64) -> Option<Span> {
        let find = |list: &[(i64, Span)], wanted: i64| {
            let entry = list.get(list.partition_point(|&(time, _)| time < wanted))?;
            (entry.0 == wanted).then_some(entry.1)
        };
        find(&self.keys, key).or_else(|| find(&self.days, midnight(local)))
    }

    pub fn has(&mut self, local: i64, key: i64, budget: &mut Budget) -> Search<bool> {
        Ok(any_gives(&mut self.rules, local, budget)? || self.listing(local, key).is_some())
    }
}
