//! Whether a sound rule gives what its author will have meant.

use super::rule::Site;
use crate::diagnostic::{Finding, Findings};
use crate::rules::Rule;
use crate::time::civil::{DAY, Date, MONTH_NAMES};
use crate::time::recurrence::{Budget, Recurrence, Search, SeriesRule, Unverified};
use crate::time::{Anchor, Moment};
use crate::value::Recur;
use crate::value::recur::{Frequency, Part, Skip};

/// How far from its start a series is searched for instances that go missing or move.
pub(super) const HORIZON: i64 = 12 * 366 * DAY;

/// Returns whether the rule was reported as giving nothing, unless that is too much work.
#[inline]
pub(super) fn check(
    site: Site<'_>,
    rule: &SeriesRule,
    budget: &mut Budget,
    findings: &mut Findings<'_>,
) -> Option<bool> {
    examine(site, rule, budget, findings).map_err(|Unverified| site.report_unverified(findings)).ok()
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
    let spoken = |local| Moment { local, ..start }.spoken();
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
                Moment { local: missing, anchor: Anchor::Date }.spoken()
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
