//! The instances of one series with its overrides, as far as the horizon and the limit on work allow.

use std::ops::Range;

use super::event::{Demand, Event};
use super::report;
use crate::base::limits::{HORIZON_YEARS, INSTANCE_STEPS_PER_FILE, RECURRENCE_STEPS_PER_BYTE};
use crate::check::context::Context;
use crate::civil::{DAY, Date, days_in_month};
use crate::diagnostic::Findings;
use crate::time::instances::{Family, Group, Instance};
use crate::time::recurrence::{Budget, Search};

/// Following a series through a shorter gap costs less than seeking past it.
const SHORTEST_GAP: i64 = 31 * DAY;

/// The steps that the series of a calendar share. They draw on them in file order.
pub(super) struct Work {
    reserve: u64,
}

impl Work {
    pub fn new(cx: &Context<'_>) -> Self {
        Self { reserve: Self::share(cx) }
    }

    /// The calendar's part of the file's steps, by size.
    pub fn share(cx: &Context<'_>) -> u64 {
        INSTANCE_STEPS_PER_FILE * cx.calendar.component.span.len() as u64 / cx.file_bytes.max(1) as u64
    }

    /// No series gets more than a part of what is left, so that a costly one does not stop the others.
    fn lend<T>(&mut self, to: &Event, search: impl FnOnce(&mut Budget) -> Search<T>) -> Search<T> {
        let loan = self.reserve / 8;
        let mut budget = Budget::new(loan + RECURRENCE_STEPS_PER_BYTE * to.spans.whole.len() as u64);
        let result = search(&mut budget);
        self.reserve -= loan.saturating_sub(budget.left());
        result
    }
}

pub(super) struct Followed<'e> {
    /// In time order.
    pub instances: Vec<Instance<'e, Event>>,
    pub endless: Option<Endless<'e>>,
    family: Option<Family<'e, Event>>,
    /// There may be instances that were asked for and not found.
    is_stopped: bool,
}

/// The part of a series that has no end.
#[derive(Clone, Copy)]
pub(super) struct Endless<'e> {
    /// The series itself, or its last override with RANGE=THISANDFUTURE.
    pub event: &'e Event,
    /// These two are on its own clock.
    pub start: i64,
    pub horizon: i64,
    /// Of each instance.
    pub length: i64,
}

/// The end of the day that is [`HORIZON_YEARS`] after a time.
pub(super) fn horizon_after(time: i64) -> i64 {
    let Date { year, month, day } = Date::of(time);
    let year = year + HORIZON_YEARS;
    (Date { year, month, day: day.min(days_in_month(year, month)) }.to_days() + 1) * DAY
}

/// In order, and apart by more than [`SHORTEST_GAP`].
pub(super) fn joined(mut spans: Vec<Range<i64>>) -> Vec<Range<i64>> {
    spans.sort_unstable_by_key(|span| span.start);
    spans.dedup_by(|next, last| {
        let is_near = next.start - last.end <= SHORTEST_GAP;
        last.end = if is_near { last.end.max(next.end) } else { last.end };
        is_near
    });
    spans
}

impl<'e> Followed<'e> {
    pub fn new(group: Group<'e, Event>, work: &mut Work) -> Self {
        let mut instances = group.lone;
        let mut family = group.family.filter(|family| family.items().any(Event::is_asked_about));
        let endless = family.as_ref().and_then(Family::endless_part).map(|first| Endless {
            event: first.item,
            start: first.start.local(),
            horizon: horizon_after(first.start.local()),
            length: first.length().unwrap_or(0),
        });
        let is_stopped = family.as_mut().is_some_and(|family| {
            let (master, until) = (family.master, endless.map(|endless| endless.horizon));
            let search = |budget: &mut Budget| {
                family.list(&mut instances, budget)?;
                family.starting_in(None, until, usize::MAX, &mut instances, budget)
            };
            work.lend(master, search).is_err()
        });
        instances.retain(|instance| instance.item.is_asked_about());
        instances.sort_by_key(|instance| instance.start.order());
        Self { instances, endless, family, is_stopped }
    }

    /// The instances that start in these spans of time beyond the horizon, up to `most` in each.
    pub fn further(
        &mut self,
        spans: impl IntoIterator<Item = Range<i64>>,
        most: usize,
        work: &mut Work,
    ) -> Vec<Instance<'e, Event>> {
        let mut found = Vec::new();
        if let (Some(family), Some(endless), false) = (&mut self.family, self.endless, self.is_stopped) {
            let search = |budget: &mut Budget| {
                let spans = spans.into_iter().map(|span| budget.spend(1).map(|()| span));
                let mut spans: Vec<_> = spans.collect::<Search<_>>()?;
                spans.retain(|span| span.end > endless.horizon);
                joined(spans).into_iter().try_for_each(|span| {
                    family.starting_in(
                        Some(span.start.max(endless.horizon)),
                        Some(span.end),
                        most,
                        &mut found,
                        budget,
                    )
                })
            };
            self.is_stopped = work.lend(endless.event, search).is_err();
        }
        found.sort_by_key(|instance| instance.start.order());
        found
    }

    /// The components that give its instances, some of them more than once.
    pub fn events(&self) -> impl Iterator<Item = &'e Event> {
        let runs = self.instances.chunk_by(|a, b| std::ptr::eq(a.item, b.item));
        runs.map(|run| run[0].item).chain(self.endless.map(|endless| endless.event))
    }

    pub fn is_stopped(&self) -> bool {
        self.is_stopped
    }

    /// Says so under each rule that could not be settled, as severely as a fault.
    pub fn report_if_stopped(&self, cx: &Context<'_>, findings: &mut Findings<'_>) {
        let Some(family) = &self.family else { return };
        let cause = match family.master.placement.has_unfollowed_rule {
            _ if self.is_stopped => "calint stopped following this series at its limit on work",
            true => "calint cannot work out all the instances of this series",
            false => return,
        };
        let booked = |event: &'e Event| event.bookings.iter().map(|booking| booking.demand);
        let mut demands: Vec<Demand> =
            family.items().flat_map(|event| event.demands.iter().copied().chain(booked(event))).collect();
        demands.sort_unstable();
        demands.dedup_by(|later, earlier| later.shares_constraint(*earlier));
        demands.sort_by_key(|demand| demand.rule(cx.rules));
        demands.dedup_by_key(|demand| demand.rule(cx.rules));
        for demand in demands {
            findings.add(report::not_verified(demand.rule(cx.rules), family.master, cause));
        }
    }
}
