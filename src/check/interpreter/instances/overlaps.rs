//! `no-overlap`: the events that book one room, person or thing, compared by a sweep.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use foldhash::{HashMap, HashMapExt};

use super::event::{Booking, Demand, Event};
use super::followed::{Endless, Followed, Work, joined};
use super::report::{self, Extent, Words, zone_of};
use super::sweep::{Interval, sweep};
use crate::base::limits::FINDINGS;
use crate::base::quote;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::civil::DAY;
use crate::diagnostic::{Finding, Findings};
use crate::rules::TimeAssertion;
use crate::time::instances::Instance;
use crate::time::recurrence::Budget;
use crate::time::{Anchor, ZoneId};

/// For an instance in one lane.
const SWEEP_STEPS: u64 = 4;

pub(super) struct Overlaps<'e> {
    cx: &'e Context<'e>,
    /// The events that book anything, in file order.
    owners: Vec<Owner<'e>>,
    /// The series without an end, to be followed to the events beyond their horizon.
    endless: Vec<Followed<'e>>,
}

struct Owner<'e> {
    event: &'e Event,
    /// The instances that take any time, each with the date that gives it.
    instances: Vec<(Extent, Span)>,
    endless: Option<Endless<'e>>,
}

/// All the events that book the same item under one assertion.
struct Lane<'e> {
    /// The first, for its spelling.
    booking: &'e Booking,
    /// In order.
    owners: Vec<u32>,
}

/// The instances of one event that overlap those of another.
struct Clash<'e> {
    first: Interval,
    other: Interval,
    count: usize,
    booking: &'e Booking,
    /// The further items that the two have in common.
    other_items: usize,
}

/// By assertion, later owner and earlier owner.
type Clashes<'e> = BTreeMap<(Demand, u32, u32), Clash<'e>>;

impl<'e> Overlaps<'e> {
    pub fn new(cx: &'e Context<'e>, events: impl Iterator<Item = &'e Event>) -> Self {
        let booked = events.filter(|event| !event.bookings.is_empty());
        let owners = booked.map(|event| Owner { event, instances: Vec::new(), endless: None }).collect();
        Self { cx, owners, endless: Vec::new() }
    }

    pub fn add(&mut self, mut followed: Followed<'e>) {
        self.add_instances(std::mem::take(&mut followed.instances));
        if let Some(number) = followed.endless.and_then(|endless| self.number(endless.event)) {
            self.owners[number].endless = followed.endless;
            self.endless.extend((!followed.is_stopped()).then_some(followed));
        }
    }

    fn number(&self, event: &Event) -> Option<usize> {
        self.owners.binary_search_by_key(&event.spans.whole, |owner| owner.event.spans.whole).ok()
    }

    fn add_instances(&mut self, instances: Vec<Instance<'e, Event>>) {
        for run in instances.chunk_by(|a, b| std::ptr::eq(a.item, b.item)) {
            let Some(number) = self.number(run[0].item) else { continue };
            let placed = run.iter().map(|it| (Extent::of(it), it.listed.unwrap_or(it.item.spans.start)));
            let lasting = placed.filter(|(extent, _)| extent.end > extent.start);
            self.owners[number].instances.reserve(run.len());
            self.owners[number].instances.extend(lasting);
        }
    }

    pub fn check(mut self, work: &mut Work, findings: &mut Findings<'_>) {
        let lanes = self.lanes();
        self.follow_to_far_events(&lanes, work, findings);
        let (mut budget, usual_zone) = (self.budget(), self.usual_zone());
        let (mut clashes, mut stopped) = (Clashes::new(), BTreeMap::new());
        for lane in &lanes {
            let demand = lane.booking.demand;
            if self.afford(lane, &mut budget) && clashes.len() <= FINDINGS {
                let zone = zone_of(demand.constraint(self.cx.rules), &self.cx.zones);
                self.sweep_lane(lane, zone.or(usual_zone), &mut clashes);
            } else {
                stopped.entry(demand.rule(self.cx.rules)).or_insert_with(|| self.busiest(lane));
            }
        }
        for (rule, event) in stopped {
            findings.add(report::not_verified(
                rule,
                event,
                "calint stopped comparing instances at its limit on work",
            ));
        }
        for clash in clashes.values() {
            if findings.is_full() {
                break;
            }
            findings.add(self.finding(clash));
        }
    }

    /// In the order in which they are first booked.
    fn lanes(&self) -> Vec<Lane<'e>> {
        let (mut lanes, mut places) = (Vec::<Lane<'e>>::new(), HashMap::new());
        for (owner, number) in self.owners.iter().zip(0..) {
            for booking in &owner.event.bookings {
                let place = *places.entry((booking.demand, comparable(&booking.item))).or_insert(lanes.len());
                match lanes.get_mut(place) {
                    None => lanes.push(Lane { booking, owners: vec![number] }),
                    Some(lane) if lane.owners.last() != Some(&number) => lane.owners.push(number),
                    Some(_) => {}
                }
            }
        }
        lanes
    }

    fn members<'l>(&'l self, lane: &'l Lane<'_>) -> impl Iterator<Item = (u32, &'l Owner<'e>)> {
        lane.owners.iter().map(|&number| (number, &self.owners[number as usize]))
    }

    fn busiest(&self, lane: &Lane<'_>) -> &'e Event {
        let busiest = self.members(lane).min_by_key(|(_, owner)| Reverse(owner.instances.len()));
        busiest.map_or(self.owners[0].event, |(_, owner)| owner.event)
    }

    /// Events that do not recur always fit into it.
    fn budget(&self) -> Budget {
        let bookings: u64 = self.owners.iter().map(|owner| owner.event.bookings.len() as u64).sum();
        Budget::new(Work::share(self.cx) + SWEEP_STEPS * bookings)
    }

    /// A lane that is too costly leaves the budget to the others.
    fn afford(&self, lane: &Lane<'_>, budget: &mut Budget) -> bool {
        let instances: u64 = self.members(lane).map(|(_, owner)| owner.instances.len() as u64).sum();
        SWEEP_STEPS * instances <= budget.left() && budget.spend(SWEEP_STEPS * instances).is_ok()
    }

    /// Where dates and floating times are taken to be: the calendar's zone, or that of most events.
    fn usual_zone(&self) -> Option<ZoneId> {
        let mut uses: BTreeMap<ZoneId, usize> = BTreeMap::new();
        for series in self.owners.iter().filter_map(|owner| owner.event.placement.series.as_ref()) {
            if let Anchor::Zone(zone) = series.start.anchor {
                *uses.entry(zone).or_default() += 1;
            }
        }
        let commonest = uses.into_iter().min_by_key(|&(_, count)| Reverse(count));
        self.cx.zones.hinted().or(commonest.map(|(zone, _)| zone))
    }

    /// Adds the instances of endless series around whatever else their lanes hold beyond their horizon.
    fn follow_to_far_events(&mut self, lanes: &[Lane<'_>], work: &mut Work, findings: &mut Findings<'_>) {
        let (mut budget, mut covers) = (self.budget(), Vec::new());
        let mut covers_of: HashMap<u32, Vec<usize>> = HashMap::new();
        for lane in lanes {
            let endless = Vec::from_iter(self.members(lane).filter(|(_, owner)| owner.endless.is_some()));
            // The sweep reports a lane that is too costly.
            if !endless.is_empty() && self.afford(lane, &mut budget) {
                endless
                    .iter()
                    .for_each(|&(number, _)| covers_of.entry(number).or_default().push(covers.len()));
                covers.push(joined(self.members(lane).flat_map(|(_, owner)| owner.cover()).collect()));
            }
        }
        for mut followed in std::mem::take(&mut self.endless) {
            let Some(endless) = followed.endless else { continue };
            let own = self.number(endless.event).and_then(|number| covers_of.get(&(number as u32)));
            let spans = own.into_iter().flatten().flat_map(|&place| &covers[place]);
            // Two days cover the difference between any two clocks.
            let spans = spans.map(|span| span.start - endless.length - 2 * DAY..span.end + 2 * DAY);
            let further = followed.further(spans, usize::MAX, work);
            self.add_instances(further);
            if followed.is_stopped() {
                followed.report_if_stopped(self.cx, findings);
            }
        }
    }

    fn sweep_lane(&self, lane: &Lane<'e>, zone: Option<ZoneId>, clashes: &mut Clashes<'e>) {
        let mut intervals = Vec::new();
        for (owner, Owner { instances, .. }) in self.members(lane) {
            for (&(extent, _), index) in instances.iter().zip(0..) {
                let zone = zone.filter(|_| extent.is_local());
                let instant =
                    |time| zone.and_then(|zone| self.cx.zones.to_instant(zone, time)).unwrap_or(time);
                let (start, end) = (instant(extent.start), instant(extent.end));
                intervals.extend((start < end).then_some(Interval { start, owner, index, end }));
            }
        }
        let mut in_lane = Clashes::new();
        sweep(&mut intervals, |first, other| {
            let new = Clash { first, other, count: 0, booking: lane.booking, other_items: 0 };
            let clash = in_lane.entry((lane.booking.demand, first.owner, other.owner)).or_insert(new);
            // How far two endless series are followed depends on other events; their count must not.
            let is_counted =
                self.horizon(first, other).is_none_or(|horizon| self.extent(first).start < horizon);
            clash.count += usize::from(is_counted || clash.count == 0);
            if first < clash.first {
                (clash.first, clash.other) = (first, other);
            }
        });
        for (key, clash) in in_lane {
            let other_items = clashes.get(&key).map_or(0, |known| known.other_items + 1);
            let best = clashes.remove(&key).filter(|known| known.count >= clash.count).unwrap_or(clash);
            clashes.insert(key, Clash { other_items, ..best });
        }
    }

    fn owner(&self, interval: Interval) -> &Owner<'e> {
        &self.owners[interval.owner as usize]
    }

    fn extent(&self, interval: Interval) -> Extent {
        self.owner(interval).instances[interval.index as usize].0
    }

    fn span(&self, interval: Interval) -> Span {
        self.owner(interval).instances[interval.index as usize].1
    }

    /// If neither of the two has an end, the later of their horizons.
    fn horizon(&self, one: Interval, other: Interval) -> Option<i64> {
        Some(self.owner(one).endless?.horizon.max(self.owner(other).endless?.horizon))
    }

    fn finding(&self, clash: &Clash<'_>) -> Finding {
        let Clash { first, other, count, booking, other_items } = *clash;
        let (cx, event, other_event) = (self.cx, self.owner(first).event, self.owner(other).event);
        let zone = zone_of(booking.demand.constraint(cx.rules), &cx.zones);
        let [when, other_when] = [first, other].map(|it| self.extent(it).on_wall(zone, &cx.zones).spoken());
        let partner = match &other_event.summary {
            _ if first.owner == other.owner => "an earlier instance of itself".to_owned(),
            Some(summary) => quote(summary),
            None => format!("another {}", other_event.noun),
        };
        let mut message = format!("the {} {when} overlaps {partner}", event.noun);
        let mut name = event.name;
        if let TimeAssertion::NoOverlap(Some(id)) = *booking.demand.assertion(cx.rules) {
            name = &cx.rules.property(id).about.name;
            let more = if other_items > 0 { format!(" and {other_items} more") } else { String::new() };
            message += &format!("; both have {name} {}{more}", quote(&booking.item));
        }
        let mut finding = Finding::new(Rule::OVERLAPPING_EVENTS, self.span(first), message)
            .related(self.span(other), format!("the other is {other_when}"));
        if let Some(horizon) = self.horizon(first, other) {
            finding = report::with_horizon(finding, event, horizon);
        }
        let words = Words { name, value: &booking.item, instance: &when };
        report::worded(cx, booking.demand, Finding { count, ..finding }, words)
    }
}

impl Owner<'_> {
    /// The times that it takes up, as far as it has been followed.
    fn cover(&self) -> Vec<Range<i64>> {
        let endless = self.endless.map(|endless| endless.start..endless.horizon);
        joined(self.instances.iter().map(|(extent, _)| extent.start..extent.end).chain(endless).collect())
    }
}

/// Letter case and spacing make no other room, and no other address.
fn comparable(item: &str) -> String {
    let lower = item.to_lowercase();
    match lower.strip_prefix("mailto:") {
        Some(address) => address.split('?').next().unwrap_or(address).trim().replace("%40", "@"),
        None => lower.split_whitespace().collect::<Vec<_>>().join(" "),
    }
}
