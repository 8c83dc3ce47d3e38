//! The instances of a recurrence rule, as seconds on the clock of its start.
//!
//! Any period of a rule can be made directly, so no question walks there from the start. Only COUNT
//! may need the periods before, and those are counted in runs, once.

mod budget;
mod days;
mod emptiness;
mod pattern;
mod sets;

#[cfg(test)]
mod tests;

pub(crate) use budget::{Budget, Search, Unverified};
use pattern::{ENDLESS, Pattern};

use crate::value::recur::{Recur, Skip};

/// The end of the year 9999, after which iCalendar can write no time.
pub(crate) const LAST_TIME: i64 = 253_402_300_799;

/// A rule and its start. The start is an instance only if the rule gives it.
#[derive(Clone, Debug)]
pub(crate) struct Recurrence<'r> {
    pattern: Pattern<'r>,
    start: i64,
    /// No instance is later. It moves up to the last one once COUNT has been counted out.
    end: i64,
    tally: Option<Tally>,
}

/// How far COUNT has been counted.
#[derive(Clone, Copy, Debug)]
struct Tally {
    left: i64,
    /// The first period not counted. With SKIP, whose periods overlap, the first such time.
    next: i64,
}

impl<'r> Recurrence<'r> {
    /// `until` is the rule's UNTIL on the clock of the start, which only the caller can tell. With
    /// `is_date`, instances are at midnight. `None` if the rule's calendar cannot be calculated.
    #[inline]
    pub fn new(rule: &'r Recur, start: i64, is_date: bool, until: Option<i64>) -> Option<Self> {
        let pattern = Pattern::new(rule, start, is_date)?;
        let next = if pattern.skip == Skip::Omit { 0 } else { start };
        // Clients read COUNT=0 as no limit or as no instance; the start alone is what both show.
        let tally = rule.count.map(|count| Tally { left: count.max(1).into(), next });
        Some(Self { pattern, start, end: until.map_or(LAST_TIME, |until| until.min(LAST_TIME)), tally })
    }

    /// Lets a start that is off the rule use up one of COUNT, as RFC 5545 has it. Call it first.
    pub fn count_start(&mut self, budget: &mut Budget) -> Search<()> {
        if self.tally.is_some()
            && self.first_in(self.start, self.start, budget)?.is_none()
            && let Some(tally) = &mut self.tally
        {
            tally.left -= 1;
            if tally.left == 0 {
                self.close(self.start);
            }
        }
        Ok(())
    }

    #[inline]
    pub fn contains(&mut self, time: i64, budget: &mut Budget) -> Search<bool> {
        Ok(self.first_between(time, time, budget)?.is_some())
    }

    /// The first instance at or after a time.
    pub fn next(&mut self, from: i64, budget: &mut Budget) -> Search<Option<i64>> {
        self.first_between(from, LAST_TIME, budget)
    }

    /// The first instance from one time to another, both included.
    #[inline]
    pub fn first_between(&mut self, from: i64, to: i64, budget: &mut Budget) -> Search<Option<i64>> {
        let Some(time) = self.first_in(from, to, budget)? else { return Ok(None) };
        self.count_to(time, budget)?;
        Ok((time <= self.end).then_some(time))
    }

    /// The last instance at or before a time.
    pub fn previous(&mut self, to: i64, budget: &mut Budget) -> Search<Option<i64>> {
        if to.min(self.end) < self.start {
            return Ok(None);
        }
        self.count_to(to.min(self.end), budget)?;
        let (pattern, to) = (&self.pattern, to.min(self.end));
        if to < self.start {
            return Ok(None);
        }
        let (mut number, mut floor) = (pattern.periods(to, to).end - 1, 0);
        let (mut best, mut tries) = (None, 0);
        while number >= floor {
            budget.spend(pattern.cost())?;
            let period = pattern.period(number);
            let rank = period.rank(&pattern.clock, to + 1);
            if rank > 0 {
                best = best.max(Some(period.nth(&pattern.clock, rank - 1)));
                floor = floor.max(number - i64::from(pattern.skip != Skip::Omit));
            }
            number = if period.len == 0 { period.alike.start } else { number } - 1;
            tries += 1;
            if tries == TRIES_BEFORE_PROOF && best.is_none() && pattern.yields_nothing(budget)? {
                break;
            }
        }
        Ok(best.filter(|&time| time >= self.start))
    }

    /// The instances from a time on. It ends after an `Err`.
    pub fn iter_from<'i>(
        &'i mut self,
        from: i64,
        budget: &'i mut Budget,
    ) -> impl Iterator<Item = Search<i64>> + use<'i, 'r> {
        let mut from = Some(from);
        std::iter::from_fn(move || {
            let found = self.next(from.take()?, budget).transpose()?;
            from = found.ok().map(|time| time + 1);
            Some(found)
        })
    }

    /// Without regard to what is not yet counted of COUNT.
    #[inline]
    fn first_in(&self, from: i64, to: i64, budget: &mut Budget) -> Search<Option<i64>> {
        let (pattern, from, to) = (&self.pattern, from.max(self.start), to.min(self.end));
        if from > to {
            return Ok(None);
        }
        let periods = pattern.periods(from, to);
        let (mut number, mut end) = (periods.start, periods.end);
        let (mut best, mut tries) = (i64::MAX, 0);
        while number < end {
            budget.spend(pattern.cost())?;
            let period = pattern.period(number);
            let rank = period.rank(&pattern.clock, from);
            if rank < period.len {
                best = best.min(period.nth(&pattern.clock, rank));
                end = end.min(number + 1 + i64::from(pattern.skip != Skip::Omit));
            }
            number = if period.len == 0 { period.alike.end } else { number + 1 };
            tries += 1;
            if tries == TRIES_BEFORE_PROOF && best == i64::MAX {
                if pattern.yields_nothing(budget)? {
                    break;
                }
                end = end.min(number + pattern.cycle().unwrap_or(ENDLESS));
            }
        }
        Ok((best <= to).then_some(best))
    }

    fn close(&mut self, last: i64) {
        self.end = self.end.min(last);
        self.tally = None;
    }

    /// Counts until COUNT runs out or a time is passed.
    #[inline]
    fn count_to(&mut self, time: i64, budget: &mut Budget) -> Search<()> {
        if self.tally.is_none() || time <= self.start {
            return Ok(());
        }
        if self.pattern.skip != Skip::Omit {
            return self.count_one_by_one(time, budget);
        }
        let end = self.pattern.periods(time, time).end;
        while let Some(Tally { left, next }) = self.tally.filter(|tally| tally.next < end) {
            let pattern = &self.pattern;
            if pattern.unit != 0 && (end - next).saturating_mul(pattern.clock.len * 7) < left {
                // Even full periods would not use it up.
                break;
            }
            budget.spend(pattern.cost())?;
            let period = pattern.period(next);
            // Week 1 of the next year may begin before the start too.
            let before_start = if next <= 1 { period.rank(&pattern.clock, self.start) } else { 0 };
            let (needed, run_end) = (left + before_start, period.alike.end.min(ENDLESS));
            let given = (run_end - next).saturating_mul(period.len);
            if given < needed {
                self.tally = Some(Tally { left: needed - given, next: run_end });
                continue;
            }
            let number = next + (needed - 1) / period.len;
            let is_in_range = number < end || number < pattern.periods(LAST_TIME, LAST_TIME).end;
            let last =
                is_in_range.then(|| pattern.period(number).nth(&pattern.clock, (needed - 1) % period.len));
            self.close(last.unwrap_or(LAST_TIME));
        }
        Ok(())
    }

    /// Two periods may move a date onto the same day, which counts once.
    fn count_one_by_one(&mut self, time: i64, budget: &mut Budget) -> Search<()> {
        while let Some(Tally { left, next }) = self.tally {
            match self.first_in(next, time, budget)? {
                None => break,
                Some(last) if left == 1 => self.close(last),
                Some(found) => self.tally = Some(Tally { left: left - 1, next: found + 1 }),
            }
        }
        Ok(())
    }
}

/// Most searches end sooner, and never pay for a proof that there is nothing to find.
const TRIES_BEFORE_PROOF: u32 = 16;
