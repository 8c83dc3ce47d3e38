//! Whether a sound rule gives what its author will have meant.

use super::miss::spoken;
use super::not_verified;
use super::rule::Site;
use crate::diagnostic::{Finding, Findings};
use crate::rules::Rule;
use crate::time::civil::{self, DAY, Date, MONTH_NAMES};
use crate::time::recurrence::{Budget, LAST_TIME, Recurrence, Search, SeriesRule, Unverified};
use crate::time::{Anchor, Moment};
use crate::value::Recur;
use crate::value::recur::{Frequency, Part, Skip};

/// How far from its start a series is searched for instances that go missing or move.
const HORIZON: i64 = 12 * 366 * DAY;

/// Returns whether the rule was reported as giving nothing.
#[inline]
pub(super) fn check(
    site: Site<'_>,
    rule: &SeriesRule,
    budget: &mut Budget,
    findings: &mut Findings<'_>,
) -> bool {
    examine(site, rule, budget, findings).unwrap_or_else(|Unverified| {
        findings.add(not_verified(site.property.value.span(), "when this rule occurs"));
        false
    })
}

#[inline]
fn examine(
    site: Site<'_>,
    rule: &SeriesRule,
    budget: &mut Budget,
    findings: &mut Findings<'_>,
) -> Search<bool> {
    let (start, recur) = (site.start.moment, &rule.recur);
    if rule.until.is_some_and(|until| until < start.local) {
        let message = "the rule ends before the series starts".to_owned();
        findings.add(
            site.with_start(site.finding(Rule::UNTIL_BEFORE_START, &[Part::Until], message), "starts here"),
        );
        return Ok(true);
    }
    if !recur.surely_gives(start.local) {
        let Some(mut recurrence) = rule.recurrence(start) else { return Ok(false) };
        if !recurrence.contains(start.local, budget)?
            && check_first(site, rule, &mut recurrence, budget, findings)?
        {
            return Ok(true);
        }
    }
    if site.is_observance {
        return Ok(false);
    }
    if recur.frequency >= Frequency::Monthly {
        check_open_parts(site, recur, findings);
        if may_skip(recur, start) && site.part(Part::Skip).is_none() {
            check_skipping(site, rule, budget, findings)?;
        }
    }
    // Clocks change at night. A rule that runs round the clock is bound to meet that, and loses nothing.
    let is_nightly = recur.hours != 0 || !(5..22).contains(&civil::clock(start.local).0);
    if is_nightly && recur.frequency >= Frequency::Daily {
        check_gaps(site, rule, budget, findings)?;
    }
    Ok(false)
}

/// For a start that is off its rule. Returns whether the rule gives nothing at all.
fn check_first(
    site: Site<'_>,
    rule: &SeriesRule,
    recurrence: &mut Recurrence<'_>,
    budget: &mut Budget,
    findings: &mut Findings<'_>,
) -> Search<bool> {
    let start = site.start.moment;
    let spoken = |local| spoken(Moment { local, ..start });
    let off_rule = |first: &str| {
        let message = format!("DTSTART is {}, which the rule does not give", spoken(start.local));
        Finding::new(Rule::START_OFF_RULE, site.start.property.value.span(), message)
            .related(site.property.value.span(), first)
    };
    let first = recurrence.next(start.local, budget);
    match first {
        // Zones commonly start on a round date long ago, such as 1601-01-01.
        Ok(Some(_)) if site.is_observance => {}
        Ok(Some(first)) => findings.add(off_rule(&format!("first gives {}", spoken(first)))),
        Err(Unverified) if !site.is_observance => findings.add(off_rule("the rule")),
        Err(Unverified) => {}
        Ok(None) => {
            let endless = SeriesRule { until: None, ..rule.clone() };
            let later = match (rule.until, endless.recurrence(start)) {
                (Some(_), Some(mut endless)) => endless.next(start.local, budget).ok().flatten(),
                _ => None,
            };
            let (parts, cause) = match later {
                Some(_) if site.is_observance => return Ok(false),
                Some(later) => {
                    (&[Part::Until][..], format!("it ends before its first instance, {}", spoken(later)))
                }
                None => (&[][..], "no date from DTSTART on fits all its parts".to_owned()),
            };
            findings.add(site.finding(
                Rule::RULE_NEVER_OCCURS,
                parts,
                format!("the rule never occurs: {cause}"),
            ));
        }
    }
    Ok(first?.is_none())
}

/// A start that is itself in a gap is reported as that.
fn check_gaps(
    site: Site<'_>,
    rule: &SeriesRule,
    budget: &mut Budget,
    findings: &mut Findings<'_>,
) -> Search<()> {
    let (start, zones) = (site.start.moment, &site.cx.zones);
    let Anchor::Zone(zone) = start.anchor else { return Ok(()) };
    let (Some(clock), Some(mut recurrence)) = (zones.clock(zone), rule.recurrence(start)) else {
        return Ok(());
    };
    let end = rule.until.unwrap_or(LAST_TIME).min(start.local + HORIZON);
    let shifts = clock.stretches(start.local, end).flat_map(|stretch| &stretch.shifts);
    for gap in shifts.filter(|shift| shift.is_gap()).map(|shift| shift.locals()) {
        if gap.contains(&start.local) {
            break;
        }
        let Some(local) = recurrence.first_between(gap.start, gap.end - 1, budget)? else { continue };
        let moved = Moment { local: local + gap.end - gap.start, ..start };
        if !site.is_excluded(local) {
            let message =
                format!("the rule gives {}, a time that the clocks skip", spoken(Moment { local, ..start }));
            let finding = site.finding(Rule::INSTANCE_IN_GAP, &[Part::ByHour], message);
            findings.add(site.with_start(
                finding.label(format!("that instance moves to {}", spoken(moved))),
                "the series starts here",
            ));
            break;
        }
        // That took a pass over the EXDATEs.
        budget.spend(site.view.component.span.len() as u64 / 16)?;
    }
    Ok(())
}

#[inline]
fn check_open_parts(site: Site<'_>, recur: &Recur, findings: &mut Findings<'_>) {
    let (part, readings, missing) = if recur.leaves_month_open() {
        (Part::ByMonthDay, "the month of DTSTART to some clients and every month", "BYMONTH")
    } else if recur.leaves_weekday_open() {
        (Part::ByWeekNo, "the weekday of DTSTART to some clients and all seven days", "BYDAY")
    } else {
        return;
    };
    let message = format!("a yearly {} without {missing} means {readings} to others", part.name());
    findings.add(site.finding(Rule::AMBIGUOUS_RULE, &[part], message).help(format!("add {missing}")));
}

/// Whether the rule names nothing but a day that some months or years may lack.
#[inline]
fn may_skip(recur: &Recur, start: Moment) -> bool {
    let is_plain = recur.skip == Skip::Omit
        && !recur.has_weekdays()
        && recur.set_positions.is_empty()
        && recur.year_days.is_empty()
        && recur.week_numbers.is_empty();
    is_plain
        && match &*recur.month_days {
            // Whoever names a leap month knows that it comes and goes.
            _ if recur.names_leap_month() => false,
            [] | [_] if recur.scale.is_some_and(|scale| !scale.has_gregorian_months()) => true,
            [] => {
                matches!(Date::of(start.local), Date { day: 29.., month, .. } if month == 2 || recur.months != 0 || recur.frequency == Frequency::Monthly)
            }
            days => days.iter().all(|day| day.abs() >= 29),
        }
}

/// Compares the rule with one that falls back on the nearest day.
#[cold]
fn check_skipping(
    site: Site<'_>,
    rule: &SeriesRule,
    budget: &mut Budget,
    findings: &mut Findings<'_>,
) -> Search<()> {
    let (start, recur) = (site.start.moment, &rule.recur);
    let from_end = recur.month_days.first().is_some_and(|&day| day < 0);
    let skip = if from_end { Skip::Forward } else { Skip::Backward };
    let lenient = SeriesRule { recur: Recur { skip, count: None, ..recur.clone() }, ..rule.clone() };
    let (Some(mut strict), Some(mut lenient)) = (rule.recurrence(start), lenient.recurrence(start)) else {
        return Ok(());
    };
    let mut from = start.local;
    while let Some(time) = lenient.first_between(from, start.local + HORIZON, budget)? {
        match strict.next(time, budget)? {
            Some(next) if next == time => from = time + DAY,
            None if recur.count.is_some() => break,
            _ => {
                findings.add(skipped(site, recur, time));
                break;
            }
        }
    }
    Ok(())
}

fn skipped(site: Site<'_>, recur: &Recur, missing: i64) -> Finding {
    let Date { year, month, .. } = Date::of(missing);
    let periods = if recur.frequency == Frequency::Monthly { "months" } else { "years" };
    let (message, help) = match recur.scale.filter(|scale| !scale.has_gregorian_months()) {
        Some(scale) => (
            format!(
                "the rule skips the {periods} of the {} calendar that lack its date, first around {}",
                scale.name(),
                spoken(Moment { local: missing, anchor: Anchor::Date })
            ),
            "add SKIP=BACKWARD or SKIP=FORWARD to move the date, or SKIP=OMIT if this is meant",
        ),
        None => {
            let day =
                recur.month_days.first().copied().unwrap_or(Date::of(site.start.moment.local).day.into());
            let name = MONTH_NAMES[usize::from(month) - 1];
            let lack = if day < 0 { format!("fewer than {} days", -day) } else { format!("no day {day}") };
            (
                format!("the rule skips every month that has {lack}, first {name} {year}"),
                "for the last day of the month write BYMONTHDAY=-1; RSCALE=GREGORIAN with SKIP=BACKWARD, FORWARD or OMIT states what is meant",
            )
        }
    };
    let finding = site.finding(Rule::SKIPPED_DATES, &[Part::ByMonthDay], message).help(help);
    if recur.month_days.is_empty() { site.with_start(finding, "the day comes from here") } else { finding }
}
