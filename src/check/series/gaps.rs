//! Instances at a time that the clocks skip (RFC 5545 3.3.10).

use super::site::{HORIZON, Site};
use crate::catalog::Rule;
use crate::civil;
use crate::diagnostic::Findings;
use crate::time::recurrence::{Budget, LAST_TIME, Search};
use crate::time::{Anchor, Moment, Series, SeriesRule};
use crate::value::recur::{Frequency, Part};

/// Clocks change at night. A rule that runs round the clock is bound to meet that, and loses nothing.
#[inline]
pub(super) fn may_meet(rule: &SeriesRule, start: Moment) -> bool {
    let is_nightly = rule.recur.hours != 0 || !(5..22).contains(&civil::clock(start.local).0);
    is_nightly && rule.recur.frequency >= Frequency::Daily
}

/// A start that is itself in a gap is reported as that.
pub(super) fn check(
    site: Site<'_>,
    rule: &SeriesRule,
    series: &Series,
    budget: &mut Budget,
    findings: &mut Findings<'_>,
) -> Search<()> {
    let (start, zones) = (series.start, &site.cx.zones);
    let Anchor::Zone(zone) = start.anchor else { return Ok(()) };
    let (Some(clock), Some(mut recurrence)) = (zones.clock(zone), rule.recurrence(start)) else {
        return Ok(());
    };
    let end = rule.until.unwrap_or(LAST_TIME).min(start.local + HORIZON);
    let shifts = clock.stretches(start.local, end).flat_map(|stretch| &stretch.shifts);
    let (timeline, mut exclusions) = (series.timeline(zones), None);
    for gap in shifts.filter(|shift| shift.is_gap()).map(|shift| shift.locals()) {
        if gap.contains(&start.local) {
            break;
        }
        let Some(local) = recurrence.first_between(gap.start, gap.end - 1, budget)? else { continue };
        if exclusions.get_or_insert_with(|| series.exclusions(zones)).has(
            local,
            timeline.key(local),
            budget,
        )? {
            continue;
        }
        let [given, moved] =
            [local, local + gap.end - gap.start].map(|local| timeline.moment(local).spoken());
        let message = format!("the rule gives {given}, a time that the clocks skip");
        let finding = site.finding(Rule::INSTANCE_IN_GAP, &[Part::ByHour], message);
        findings.add(
            site.with_start(
                finding.label(format!("that instance moves to {moved}")),
                "the series starts here",
            ),
        );
        break;
    }
    Ok(())
}
