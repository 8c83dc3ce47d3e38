//! One rule: its grammar, its calendar, and its form against the start (RFC 5545 3.3.10, RFC 7529).

use super::site::Site;
use super::{embedded, pattern, until};
use crate::base::quote;
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::stamp::Stamp;
use crate::check::view::View;
use crate::civil::DAY;
use crate::civil::scale::Scale;
use crate::diagnostic::{Finding, Findings, Safety};
use crate::model::{Property, known};
use crate::time::recurrence::{Budget, LAST_TIME};
use crate::time::{Anchor, Moment, SeriesRule};
use crate::value::recur::{Frequency, Part, Reading};
use crate::value::{Fault, Recur};

pub(super) struct Checked {
    pub rule: Option<SeriesRule>,
    pub is_partial: bool,
    /// It is an RRULE that is known to give instances.
    pub is_sound: bool,
}

/// For a RECUR value that belongs to no start.
pub(in crate::check) fn grammar(cx: &Context<'_>, property: &Property<'_>, findings: &mut Findings<'_>) {
    report_faults(cx, property, read(cx, property, findings).faults, findings);
}

fn report_faults(cx: &Context<'_>, property: &Property<'_>, faults: Vec<Fault>, findings: &mut Findings<'_>) {
    for fault in faults {
        cx.report(property, fault_finding(cx, property, fault), findings);
    }
}

#[inline]
fn read(cx: &Context<'_>, property: &Property<'_>, findings: &mut Findings<'_>) -> Reading {
    let mut reading = Reading::new(&property.value, cx.rules.rscale_draft);
    if cx.editor.syntax == crate::model::Syntax::Jcal {
        // The members of an object have no order.
        reading.faults.retain(|fault| fault.rule != Rule::FREQ_NOT_FIRST);
    }
    if let Some(scale) = reading.rule.as_ref().and_then(|rule| rule.scale) {
        check_scale(cx, property, scale, reading.is_partial, findings);
    }
    reading
}

#[cold]
fn fault_finding(cx: &Context<'_>, property: &Property<'_>, fault: Fault) -> Finding {
    let finding = cx.value_finding(property, &property.value, Box::new(fault));
    match property.value.is_empty() {
        true => Finding { span: property.span, ..finding }.fix(
            Safety::Safe,
            "remove the empty rule",
            cx.editor.remove(property.span),
        ),
        false => finding,
    }
}

#[inline]
pub(super) fn check(
    cx: &Context<'_>,
    view: &View<'_>,
    start: Option<Stamp<'_>>,
    property: &Property<'_>,
    budget: &mut Budget,
    findings: &mut Findings<'_>,
) -> Checked {
    let unusable = Checked { rule: None, is_partial: true, is_sound: false };
    if property.is_faulty() {
        return unusable;
    }
    let Reading { rule, faults, is_partial } = read(cx, property, findings);
    if let Some(first) = faults.first().filter(|_| is_partial)
        && let Some(misplaced) = embedded::findings(cx, view, property, first.rule)
    {
        misplaced.into_iter().for_each(|finding| cx.report(property, finding, findings));
        return unusable;
    }
    let Some(start) = start else {
        report_faults(cx, property, faults, findings);
        return unusable;
    };
    let site = Site { cx, view, property, start, is_observance: view.component.is_observance() };
    let mut is_bound_certain = true;
    let mut rule = rule.map(|recur| {
        let bound = recur.until.map(|until| until::check_form(site, &recur, until, budget, findings));
        is_bound_certain = bound.is_none_or(|bound| bound.is_certain);
        SeriesRule { recur, until: bound.map(|bound| bound.local), excludes: property.is(known::EXRULE) }
    });
    for fault in faults {
        let mut finding = fault_finding(cx, property, fault);
        if let (Rule::COUNT_WITH_UNTIL, Some(rule), false) = (finding.rule, &rule, is_partial) {
            finding = with_both_ends(site, finding, rule, budget);
        }
        cx.report(property, finding, findings);
    }
    let Some(usable) = &mut rule else { return unusable };
    // Whichever way a client reads the end, nothing more is said of what lies near it.
    if !is_bound_certain {
        usable.until = usable.until.map(|until| until + DAY);
    }
    let is_unclear = is_partial | check_parts(site, &usable.recur, findings);
    if !is_unclear && !usable.excludes && view.get(known::RECURRENCE_ID).is_none() {
        let yields_nothing = pattern::check(site, usable, budget, findings);
        if yields_nothing == Some(false) && is_bound_certain {
            // This is advice, so it is left out if it takes too long.
            until::check_last_day(site, usable, budget, findings).unwrap_or_default();
        }
        return Checked {
            rule,
            is_partial: yields_nothing == Some(true),
            is_sound: yields_nothing == Some(false),
        };
    }
    Checked { rule, is_partial: is_unclear, is_sound: false }
}

#[cold]
fn check_scale(
    cx: &Context<'_>,
    property: &Property<'_>,
    scale: Scale,
    is_reported: bool,
    findings: &mut Findings<'_>,
) {
    let Some(written) = Part::Rscale.find(&property.value) else { return };
    let (name, span) = (written.value, property.value.span_of(written.value));
    let is_same = |listed: &String| listed.eq_ignore_ascii_case(name) || Scale::named(listed) == Some(scale);
    match &cx.rules.recipe.supported_rscale {
        Some(supported) if !supported.iter().any(is_same) => {
            let help = match supported.is_empty() {
                true => "it takes no RSCALE at all: list the dates in RDATE".to_owned(),
                false => format!(
                    "it supports {}; use one of those, or list the dates in RDATE",
                    supported.join(", ")
                ),
            };
            let message = format!("the server does not support the calendar {}", quote(name));
            findings.add(Finding::new(Rule::UNSUPPORTED_RSCALE, span, message).help(help));
        }
        _ if !(scale.is_calculable() || (is_reported && scale == Scale::Unknown)) => {
            let message = format!(
                "the dates of {} cannot be calculated, so the rule is not expanded and only its syntax is checked",
                quote(name)
            );
            let finding = Finding::new(Rule::RSCALE_NOT_EXPANDABLE, span, message);
            findings.add(match scale {
                Scale::Unknown => finding,
                _ => finding.help(
                    "ISLAMIC-UMALQURA, ISLAMIC-CIVIL and ISLAMIC-TBLA give every client the same dates",
                ),
            });
        }
        _ => {}
    }
}

/// Says where COUNT alone and UNTIL alone end the series.
#[cold]
fn with_both_ends(site: Site<'_>, finding: Finding, rule: &SeriesRule, budget: &mut Budget) -> Finding {
    let start = site.start.moment;
    let counted = SeriesRule { until: None, ..rule.clone() };
    let bounded = SeriesRule { recur: Recur { count: None, ..rule.recur.clone() }, ..rule.clone() };
    let mut last = |rule: &SeriesRule| {
        let mut recurrence = rule.recurrence(start)?;
        recurrence.contains(start.local, budget).ok().filter(|&is_on_rule| is_on_rule)?;
        recurrence.previous(LAST_TIME, budget).ok()?
    };
    let say = |local| Moment { local, ..start }.spoken();
    match last(&counted).filter(|_| rule.recur.count != Some(0)).zip(last(&bounded)) {
        Some((by_count, by_until)) if by_count == by_until => site.without(
            finding.help("both give the same instances: remove UNTIL"),
            Part::Until,
            Safety::Safe,
        ),
        Some((by_count, by_until)) => finding.help(format!(
            "remove UNTIL to end on {}, or COUNT to end on {}",
            say(by_count),
            say(by_until)
        )),
        None => finding,
    }
}

/// Returns whether clients may disagree on all of the rule.
#[inline]
fn check_parts(site: Site<'_>, recur: &Recur, findings: &mut Findings<'_>) -> bool {
    if recur.count == Some(0) {
        let message = "COUNT=0 allows no occurrence, yet DTSTART always counts as the first".to_owned();
        findings.add(site.finding(Rule::ZERO_COUNT, &[Part::Count], message));
        return true;
    }
    if site.start.moment.anchor != Anchor::Date {
        return false;
    }
    let masks = [
        (Part::ByHour, recur.hours.into()),
        (Part::ByMinute, recur.minutes),
        (Part::BySecond, recur.seconds),
    ];
    for (part, _) in masks.into_iter().filter(|&(_, mask)| mask != 0) {
        let message = format!("{} is not allowed when DTSTART is a date", part.name());
        let finding =
            site.with_start(site.finding(Rule::TIME_PART_ON_DATE, &[part], message), "has no time of day");
        // BYSETPOS may have nothing else to choose from.
        let safety = if recur.set_positions.is_empty() { Safety::Safe } else { Safety::Unsafe };
        site.cx.report(site.property, site.without(finding, part, safety), findings);
    }
    let is_too_fine = recur.frequency < Frequency::Daily;
    if is_too_fine {
        let message = format!("the rule counts in {}s, but DTSTART is a date", recur.frequency.unit());
        findings.add(site.with_start(
            site.finding(Rule::SUB_DAILY_RULE_ON_DATE, &[Part::Freq], message),
            "has no time of day",
        ));
    }
    is_too_fine
}
