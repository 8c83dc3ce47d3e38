//! One rule: its grammar, its calendar, and its form against the start (RFC 5545 3.3.10, RFC 7529).

use super::{not_verified, pattern};
use crate::check::timing::Stamp;
use crate::check::{Context, View};
use crate::diagnostic::{Finding, Findings, quote};
use crate::fix::{Change, Safety};
use crate::model::Property;
use crate::rules::{Rule, known};
use crate::time::civil::DAY;
use crate::time::recurrence::{Budget, LAST_TIME, Scale, SeriesRule, Timeline, midnight};
use crate::time::{Anchor, Moment};
use crate::value::recur::{Frequency, Part, Reading, Written};
use crate::value::{DateTime, Fault, Recur, TimeForm, utc_offset};

/// A rule in its place.
#[derive(Clone, Copy)]
pub(super) struct Site<'s> {
    pub cx: &'s Context<'s>,
    pub view: &'s View<'s>,
    pub property: &'s Property<'s>,
    pub start: Stamp<'s>,
    pub is_observance: bool,
}

pub(super) struct Checked {
    pub rule: Option<SeriesRule>,
    pub is_partial: bool,
    /// It is an RRULE that is known to give instances.
    pub is_sound: bool,
}

impl Site<'_> {
    pub fn part(&self, part: Part) -> Option<Written<'_>> {
        part.find(self.property.value.as_str())
    }

    /// A finding on the first of these parts that the rule has, or else on all of it.
    pub fn finding(&self, rule: Rule, parts: &[Part], message: String) -> Finding {
        let value = self.property.value;
        let text =
            parts.iter().find_map(|&part| self.part(part)).map_or(value, |part| value.slice(part.range()));
        Finding::new(rule, text.span(), message)
    }

    pub fn with_start(&self, finding: Finding, label: impl Into<String>) -> Finding {
        finding.related(self.start.property.value.span(), label)
    }

    #[cold]
    pub fn report_unverified(&self, findings: &mut Findings<'_>) {
        findings.add(not_verified(self.property.value.span(), "when this rule occurs"));
    }

    fn without(&self, finding: Finding, part: Part, safety: Safety) -> Finding {
        let Some(written) = self.part(part) else { return finding };
        let change = Change::Value(written.with_separator(&self.property.value), "");
        finding.fix(
            safety,
            format!("remove {}", part.name()),
            self.cx.editor.change(self.property, &[change]),
        )
    }
}

/// For a RECUR value that belongs to no start.
pub(in crate::check) fn grammar(cx: &Context<'_>, property: &Property<'_>, findings: &mut Findings<'_>) {
    for fault in read(cx, property, findings).faults {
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
    let Some(start) = start else {
        grammar(cx, property, findings);
        return unusable;
    };
    let site = Site { cx, view, property, start, is_observance: view.component.is_observance() };
    let Reading { rule, faults, is_partial } = read(cx, property, findings);
    let mut is_bound_certain = true;
    let mut rule = rule.map(|recur| {
        let bound = recur.until.map(|until| check_until(site, until, findings));
        is_bound_certain = bound.is_none_or(|(_, is_certain)| is_certain);
        SeriesRule { recur, until: bound.map(|(until, _)| until), excludes: property.is(known::EXRULE) }
    });
    for fault in faults {
        let mut finding = fault_finding(cx, property, fault);
        if let (Rule::COUNT_WITH_UNTIL, Some(rule), false) = (finding.rule, &rule, is_partial)
            && ends_agree(rule, start.moment, budget)
        {
            finding = site.without(
                finding.help("both give the same instances: remove UNTIL"),
                Part::Until,
                Safety::Safe,
            );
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
        let is_barren = pattern::check(site, usable, budget, findings);
        return Checked { rule, is_partial: is_barren == Some(true), is_sound: is_barren == Some(false) };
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

/// Returns the last local time that it admits, and whether that is certain.
#[inline]
fn check_until(site: Site<'_>, until: DateTime, findings: &mut Findings<'_>) -> (i64, bool) {
    let anchor = site.start.moment.anchor;
    let timeline = Timeline { anchor, zones: &site.cx.zones };
    let wanted = match anchor {
        _ if site.is_observance => TimeForm::Utc,
        Anchor::Date => TimeForm::Date,
        Anchor::Floating => TimeForm::Local,
        _ => TimeForm::Utc,
    };
    let (bound, is_certain) = timeline.bound(until);
    if until.form != wanted {
        let offset = || utc_offset::read(&site.view.get(known::TZOFFSETFROM)?.value);
        let meant = match wanted {
            TimeForm::Utc if site.is_observance => offset().map(|offset| bound - i64::from(offset)),
            TimeForm::Utc => timeline.moment(bound).instant(timeline.zones),
            TimeForm::Date => Some(midnight(bound)),
            TimeForm::Local => Some(bound),
        };
        match until_form(site, until, wanted, meant) {
            // A generator that gets this wrong does so in each of a zone's many observances.
            Some(finding) if site.is_observance => findings.add_to_group("time zone", finding),
            Some(finding) => site.cx.report(site.property, finding, findings),
            None => {}
        }
    }
    (bound, is_certain && !site.is_observance)
}

#[cold]
fn until_form(site: Site<'_>, until: DateTime, wanted: TimeForm, meant: Option<i64>) -> Option<Finding> {
    let written = site.part(Part::Until).filter(|written| DateTime::read(written.value).is_some())?;
    let in_words = |form| {
        Anchor::in_words(match form {
            TimeForm::Date => Anchor::Date,
            TimeForm::Local => Anchor::Floating,
            TimeForm::Utc => Anchor::Utc,
        })
    };
    let (found, start) = (in_words(until.form), site.start.moment.anchor.in_words());
    let span = site.property.value.span_of(written.value);
    let mut finding = match site.is_observance {
        true => Finding::new(
            Rule::UNTIL_FORM,
            span,
            format!("UNTIL is {found}, but in a time zone's rule it must be in UTC"),
        ),
        false => site.with_start(
            Finding::new(Rule::UNTIL_FORM, span, format!("UNTIL is {found}, but DTSTART is {start}")),
            format!("starts with {start}"),
        ),
    };
    finding = finding.label(format!("must be {}", in_words(wanted)));
    let Some(meant) = meant else { return Some(finding) };
    let value = DateTime::new(meant.min(LAST_TIME), wanted).to_string();
    let edits = site.cx.editor.change(site.property, &[Change::Value(written.value_range(), &value)]);
    let title = format!("write UNTIL={value}");
    Some(finding.help(&title).fix(Safety::Unsafe, title, edits))
}

/// Whether COUNT alone and UNTIL alone give the same instances.
#[cold]
fn ends_agree(rule: &SeriesRule, start: Moment, budget: &mut Budget) -> bool {
    let counted = SeriesRule { until: None, ..rule.clone() };
    let bounded = SeriesRule { recur: Recur { count: None, ..rule.recur.clone() }, ..rule.clone() };
    let mut last = |rule: &SeriesRule| {
        let mut recurrence = rule.recurrence(start)?;
        recurrence.contains(start.local, budget).ok().filter(|&is_on_rule| is_on_rule)?;
        recurrence.previous(LAST_TIME, budget).ok()?
    };
    rule.recur.count != Some(0) && last(&counted).is_some_and(|time| last(&bounded) == Some(time))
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
