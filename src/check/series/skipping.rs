//! Rules on a day that some months or years lack.

use super::site::{HORIZON, Site};
use crate::catalog::Rule;
use crate::civil::scale::month_bit;
use crate::civil::{DAY, Date, MONTH_NAMES};
use crate::diagnostic::{Finding, Findings};
use crate::time::recurrence::{Budget, Search};
use crate::time::{Anchor, Moment, SeriesRule};
use crate::value::Recur;
use crate::value::recur::{Frequency, Part, Skip};

/// Whether the rule names nothing but a day that some months or years may lack.
#[inline]
pub(super) fn may_skip(recur: &Recur, start: Moment) -> bool {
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
pub(super) fn check(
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
            "add SKIP=BACKWARD or SKIP=FORWARD to move the date, or SKIP=OMIT if this is meant".to_owned(),
        ),
        None => {
            let day =
                recur.month_days.first().copied().unwrap_or(Date::of(site.start.moment.local).day.into());
            let name = MONTH_NAMES[usize::from(month) - 1];
            let lack = if day < 0 { format!("fewer than {} days", -day) } else { format!("no day {day}") };
            (
                format!("the rule skips every month that has {lack}, first {name} {year}"),
                help(site, recur, day),
            )
        }
    };
    let finding = site.finding(Rule::SKIPPED_DATES, &[Part::ByMonthDay], message).help(help);
    if recur.month_days.is_empty() { site.with_start(finding, "the day comes from here") } else { finding }
}

/// Each whole rule that may be meant. RSCALE comes last, as not every client knows it.
fn help(site: Site<'_>, recur: &Recur, day: i16) -> String {
    let text = site.property.value.as_str();
    let on = |days: &str| format!("{};{days}", Part::without(text, &[Part::ByMonthDay]));
    let scale = if recur.scale.is_some() { "" } else { "RSCALE=GREGORIAN;" };
    let skipping = |skip: &str| format!("{scale}{text};SKIP={skip}");
    let is_monthly = recur.frequency == Frequency::Monthly;
    let names_times = recur.seconds | recur.minutes | u64::from(recur.hours) != 0;
    let moved = match day {
        ..0 => format!("{} for the first day of those months", skipping("FORWARD")),
        _ if recur.month_days.len() > 1 => {
            format!("{} for the last day of those months", skipping("BACKWARD"))
        }
        29 if !is_monthly && recur.months & !month_bit(2, false) == 0 => {
            let yearly = Part::without(text, &[Part::ByMonth, Part::ByMonthDay]);
            format!(
                "{yearly};BYMONTH=2;BYMONTHDAY=-1 for 28 February in those years, or {yearly};BYYEARDAY=60 for 1 March"
            )
        }
        31 if is_monthly || recur.months != 0 => {
            format!("{} for the last day of the month", on("BYMONTHDAY=-1"))
        }
        29 | 30 if is_monthly && !names_times => {
            let days =
                if day == 29 { "BYMONTHDAY=28,29;BYSETPOS=-1" } else { "BYMONTHDAY=28,29,30;BYSETPOS=-1" };
            format!("{} for the last day of those months", on(days))
        }
        _ => format!("{} for the last day of those months", skipping("BACKWARD")),
    };
    let omit = if site.cx.rules.rscale_draft { "YES" } else { "OMIT" };
    format!("write {moved}, or {} to skip them, if your clients know RSCALE", skipping(omit))
}
