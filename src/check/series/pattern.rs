//! Whether a sound rule gives what its author will have meant.

use super::site::Site;
use super::skipping;
use crate::catalog::Rule;
use crate::civil::scale::month_bit;
use crate::civil::{DAY, Date, MONTH_NAMES, weekday};
use crate::diagnostic::{Finding, Findings, Safety};
use crate::edit::Change;
use crate::time::recurrence::{Budget, Recurrence, Search, Unverified};
use crate::time::{Moment, SeriesRule};
use crate::value::Recur;
use crate::value::recur::{Frequency, Part, WEEKDAYS};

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
        if skipping::may_skip(recur, start) && site.part(Part::Skip).is_none() {
            skipping::check(site, rule, budget, findings)?;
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
        Ok(Some(first)) => {
            let finding = off_rule(&format!("first gives {}", spoken(first)));
            findings.add(with_month(site, finding, &rule.recur, budget));
        }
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
            let finding =
                site.finding(Rule::RULE_NEVER_OCCURS, parts, format!("the rule never occurs: {cause}"));
            findings.add(if later.is_some() {
                with_month(site, finding, &rule.recur, budget)
            } else {
                finding
            });
        }
    }
    Ok(first?.is_none())
}

/// For a yearly rule that counts weekdays in the year, whose start counts them in its month.
#[cold]
fn with_month(site: Site<'_>, finding: Finding, recur: &Recur, budget: &mut Budget) -> Finding {
    let start = site.start.moment;
    let month = Date::of(start.local).month;
    let in_month = SeriesRule {
        recur: Recur { months: month_bit(month, false), ..recur.clone() },
        until: None,
        excludes: false,
    };
    let is_meant = recur.frequency == Frequency::Yearly
        && recur.months == 0
        && recur.scale.is_none_or(|scale| scale.has_gregorian_months())
        && in_month.recurrence(start).is_some_and(|mut it| it.contains(start.local, budget) == Ok(true));
    if !is_meant {
        return finding;
    }
    let (end, name) = (site.property.value.len(), MONTH_NAMES[usize::from(month) - 1]);
    let edits =
        site.cx.editor.change(site.property, &[Change::Value(end..end, &format!(";BYMONTH={month}"))]);
    finding
        .help(format!(
            "add BYMONTH={month} to the rule, which then counts in {name} and not in the whole year"
        ))
        .fix(Safety::Unsafe, format!("add BYMONTH={month}"), edits)
}

#[inline]
fn check_open_parts(site: Site<'_>, recur: &Recur, findings: &mut Findings<'_>) {
    let start = site.start.moment.local;
    let (part, missing, [narrow, wide], [own, all]) = if recur.leaves_month_open() {
        let months = [Date::of(start).month.to_string(), "1,2,3,4,5,6,7,8,9,10,11,12".to_owned()];
        (Part::ByMonthDay, "BYMONTH", ["the month of DTSTART", "every month"], months)
    } else if recur.leaves_weekday_open() {
        let days = [WEEKDAYS[usize::from(weekday(start.div_euclid(DAY)))].to_owned(), WEEKDAYS.join(",")];
        (Part::ByWeekNo, "BYDAY", ["the weekday of DTSTART", "all seven days"], days)
    } else {
        return;
    };
    let message = format!(
        "a yearly {} without {missing} means {narrow} to some clients and {wide} to others",
        part.name()
    );
    // Other calendars number their months in their own ways.
    let has_values = part == Part::ByWeekNo || recur.scale.is_none_or(|scale| scale.has_gregorian_months());
    let help = has_values.then(|| format!("add {missing}={own} for {narrow}, or {missing}={all} for {wide}"));
    findings.add(Finding { help, ..site.finding(Rule::AMBIGUOUS_RULE, &[part], message) });
}
