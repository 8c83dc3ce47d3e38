//! A series' later instances against its zone. Only the times at which the zone is faulty are
//! asked about, so a sound zone costs no expansion.

use std::ops::Range;

use super::fault::{FaultyTime, ZoneFault};
use super::times;
use super::usage::ZoneUsage;
use crate::base::limits::SERIES_YEARS_IN_ZONE;
use crate::base::quote;
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::series::Series;
use crate::check::stamp::Stamp;
use crate::check::view::View;
use crate::check::work::budget;
use crate::civil::{DAY, Date, new_year};
use crate::diagnostic::{Finding, Findings};
use crate::model::known;
use crate::time::recurrence::{Budget, LAST_TIME};
use crate::time::{Anchor, ZoneId};
use crate::value::recur::Frequency;

/// How far a series that starts in this year is compared with its zone.
pub(super) fn horizon(cx: &Context<'_>, year: i32) -> i64 {
    new_year(year.max(cx.zones.database().year()) + SERIES_YEARS_IN_ZONE + 1)
}

/// The instances that the rules give after the start.
struct Later<'l> {
    cx: &'l Context<'l>,
    series: &'l Series,
    /// Local times, from 1970 at the earliest.
    within: Range<i64>,
    budget: Budget,
}

impl<'l> Later<'l> {
    fn new(cx: &'l Context<'l>, view: &View<'_>, series: &'l Series, end: i64) -> Self {
        let start = series.start.local;

        let within = (start + 1).max(0)..horizon(cx, Date::of(start).year).min(end + 1);
        Self { cx, series, within, budget: budget(cx, view.component.span.len()) }
    }

    /// The first that is not excluded. `None` also if the budget runs out.
    #[cold]
    fn first_in(&mut self, locals: Range<i64>) -> Option<i64> {
        let (mut from, to) = (locals.start.max(self.within.start), locals.end.min(self.within.end) - 1);
        let (series, zones, budget) = (self.series, &self.cx.zones, &mut self.budget);
        let mut rules: Vec<_> = series.recurrences(false).collect();
        let mut exclusions = None;
        loop {
            let firsts = rules.iter_mut().filter_map(|rule| rule.first_between(from, to, budget).ok()?);
            let local = firsts.min()?;
            let exclusions = exclusions.get_or_insert_with(|| series.exclusions(zones));
            if !exclusions.has(local, series.timeline(zones).key(local), budget).ok()? {
                return Some(local);
            }
            from = local + 1;
        }
    }
}

#[inline]
pub(super) fn check(
    cx: &Context<'_>,
    view: &View<'_>,
    start: Stamp<'_>,
    series: &Series,
    usage: &mut ZoneUsage,
    findings: &mut Findings<'_>,
) {
    if view.get(known::RRULE).is_none() {
        return;
    }
    let end = series.rules.iter().map(|rule| rule.until.unwrap_or(LAST_TIME)).max().unwrap_or(LAST_TIME);
    let named = match (start.moment.anchor, start.property.parameter_value(known::TZID_PARAMETER)) {
        (Anchor::Zone(zone), Some(tzid)) => Some((zone, usage.of(Some(zone), &tzid))),
        (Anchor::Floating, _) => usage.of_floating(cx),
        (Anchor::Utc, _) if cx.zones.hinted().is_some() && !series.is_partial => {
            return drift(start, Later::new(cx, view, series, end), findings);
        }
        _ => None,
    };
    let Some((zone, used)) = named else { return };
    used.cover(end);
    let Some(clock) = cx.zones.clock(zone).filter(|_| !series.is_partial) else { return };
    let mut later = Later::new(cx, view, series, end);
    let is_start_flawed =
        clock.stretch(start.moment.local).and_then(|it| ZoneFault::at(clock, it, start.moment.local));
    if is_start_flawed.is_some() || later.within.is_empty() {
        return;
    }
    let mut faulty = |local| {
        let Some(fault) = clock.stretch(local).and_then(|stretch| ZoneFault::at(clock, stretch, local))
        else {
            return;
        };
        used.note_fault(
            FaultyTime { fault, local, span: start.property.value.span(), is_instance: true },
            findings,
        );
    };
    for stretch in clock.stretches(later.within.start, later.within.end) {
        if let Some(local) = stretch.differences.iter().find_map(|locals| later.first_in(locals.clone())) {
            return faulty(local);
        }
    }
    if let Some(until) = clock.definition().and_then(|definition| definition.valid_until) {
        later.within.end = end + 1;
        later.first_in(until + DAY..LAST_TIME).into_iter().for_each(faulty);
    }
}

/// A series in UTC, in a calendar that says which zone its readers are in.
fn drift(start: Stamp<'_>, mut later: Later<'_>, findings: &mut Findings<'_>) {
    let zones = &later.cx.zones;
    let Some(zone) = zones.hinted().filter(|_| findings.wants(Rule::SERIES_IN_UTC)) else { return };
    let Some(clock) = zones.clock(zone) else { return };
    if later.series.rules.iter().any(|rule| rule.recur.frequency < Frequency::Daily) {
        return;
    }
    let mut shifts =
        clock.stretches(later.within.start, later.within.end).flat_map(|stretch| &stretch.shifts);
    let Some(shift) = shifts.find(|shift| shift.at > start.moment.local) else { return };
    let instance = later.first_in(shift.at..LAST_TIME);
    let Some(instant) = instance.filter(|&instant| clock.offset_at(instant) == Some(shift.after)) else {
        return;
    };
    findings.once(Rule::SERIES_IN_UTC, "", || {
        let name = match zone {
            ZoneId::Own(index) => &zones.own()[index as usize].name,
            ZoneId::Database(zone) => zone.name(),
        };
        let moved = times::say(instant + i64::from(shift.after));
        let message =
            format!("the series is in UTC, so in {} it moves with the clocks, to {moved}", quote(name));
        let finding = Finding::new(Rule::SERIES_IN_UTC, start.property.value.span(), message);
        // No measured reader knows CALENDAR-TZID.
        if zones.floating().is_none() { finding.form("with-calendar-zone") } else { finding }
    });
}
