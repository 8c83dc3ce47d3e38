//! EXDATE and RDATE against the series that they belong to (RFC 5545 3.8.5.1, 3.8.5.2).

use foldhash::{HashMap, HashMapExt};

use super::nearest;
use crate::base::limits::FINDINGS_PER_RULE_AND_COMPONENT;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::stamp::Stamp;
use crate::check::view::View;
use crate::check::work::not_verified;
use crate::diagnostic::{Finding, Findings, Safety};
use crate::edit::Change;
use crate::model::{Property, known};
use crate::time::recurrence::{Budget, LAST_TIME, Search, Unverified};
use crate::time::{Anchor, Instances, Moment, Series, listed_items, midnight, same_form};

const VALUES_IN_HELP: usize = 8;

/// Adds the listed dates to the series, and checks them.
#[inline]
pub(super) fn check(
    cx: &Context<'_>,
    view: &View<'_>,
    start: Stamp<'_>,
    series: &mut Series,
    budget: &mut Budget,
    findings: &mut Findings<'_>,
) {
    for property in view.all(known::RDATE) {
        let known = series.added.len();
        series.add_dates(property, &cx.zones);
        series.is_partial |= property.is_faulty();
        let first = series.added.get(known).filter(|_| !property.is_faulty());
        if let Some((first, _)) =
            first.filter(|(first, _)| !same_form(first.moment.anchor, start.moment.anchor))
        {
            findings.add(form_differs(Rule::RDATE_FORM_DIFFERS, property, first.moment.anchor, start));
        }
    }
    let mut misfits = Vec::new();
    for property in view.all(known::EXDATE).filter(|property| !property.is_faulty()) {
        let known = series.excluded.len();
        series.add_dates(property, &cx.zones);
        let mut anchors = series.excluded[known..].iter().map(|listed| listed.moment.anchor);
        if let Some(anchor) = anchors.find(|&anchor| !same_form(anchor, start.moment.anchor)) {
            misfits.push((property, anchor));
            series.excluded.truncate(known);
        }
    }
    if series.excluded.is_empty() && misfits.is_empty() {
        return;
    }
    let mut instances = series.instances(&cx.zones);
    for (property, anchor) in misfits {
        let mut finding = form_differs(Rule::EXDATE_FORM_DIFFERS, property, anchor, start);
        if anchor == Anchor::Date
            && start
                .moment
                .instant(&cx.zones)
                .is_some_and(|utc| midnight(utc) != midnight(start.moment.local))
        {
            finding = finding.form("date-for-other-day");
        }
        findings.add(with_start_form(cx, finding, property, start, &mut instances, budget));
    }
    let is_rising = |pair: &[crate::time::Listed]| {
        pair[0].moment.anchor == pair[1].moment.anchor && pair[0].moment.local < pair[1].moment.local
    };
    if !series.excluded.windows(2).all(is_rising) && findings.wants(Rule::REPEATED_EXDATE) {
        check_repeats(cx, view, series, findings);
    }
    if !series.is_partial {
        check_exclusions(series, &mut instances, budget, findings);
        if is_emptied(cx, series, &mut instances, budget) == Ok(true) {
            let span = series.excluded[0].span;
            let message = "every instance of the series is excluded, so it never occurs";
            findings.add(Finding::new(Rule::ALL_INSTANCES_EXCLUDED, span, message));
        }
    }
}

#[inline]
fn check_exclusions(
    series: &Series,
    instances: &mut Instances<'_>,
    budget: &mut Budget,
    findings: &mut Findings<'_>,
) {
    let mut misses = Vec::new();
    for (index, &listed) in series.excluded.iter().enumerate() {
        match instances.has(listed.moment, budget) {
            Ok(Some(false)) => misses.push(listed),
            Ok(_) => {}
            Err(Unverified) => {
                let finding = not_verified(listed.span, "whether this EXDATE is an instance");
                findings.add(Finding { count: series.excluded.len() - index, ..finding });
                break;
            }
        }
    }
    // The verdicts come first, as naming the nearest instance may use up the budget.
    let shown = misses.len().min(FINDINGS_PER_RULE_AND_COMPONENT);
    for (index, &listed) in misses[..shown].iter().enumerate() {
        let finding = nearest::finding(&nearest::EXDATE, listed, instances, budget);
        findings.add(Finding { count: if index + 1 == shown { misses.len() - index } else { 1 }, ..finding });
    }
}

#[inline]
fn is_emptied(
    cx: &Context<'_>,
    series: &Series,
    instances: &mut Instances<'_>,
    budget: &mut Budget,
) -> Search<bool> {
    let timeline = instances.timeline;
    let is_start = |moment: Moment| match moment.anchor == timeline.anchor {
        true => moment == series.start,
        false => timeline.exact_key(moment) == Some(timeline.key(series.start.local)),
    };
    if !series.excluded.iter().any(|listed| is_start(listed.moment)) {
        return Ok(false);
    }
    let exclusions = series.exclusions(&cx.zones);
    let mut from = i64::MIN;
    while let Some(local) = instances.first_between(from, LAST_TIME, budget)? {
        if exclusions.listing(local, timeline.key(local)).is_none() {
            return Ok(false);
        }
        from = local + 1;
    }
    Ok(true)
}

#[cold]
fn form_differs(rule: Rule, property: &Property<'_>, anchor: Anchor, start: Stamp<'_>) -> Finding {
    let (name, wanted) = (property.name.to_ascii_uppercase(), start.moment.anchor.in_words());
    Finding::new(
        rule,
        property.value.span(),
        format!("{name} is {}, but DTSTART is {wanted}", anchor.in_words()),
    )
    .related(start.property.value.span(), format!("starts with {wanted}"))
}

/// Offers to rewrite an EXDATE whose every item stands for one instance.
#[cold]
fn with_start_form(
    cx: &Context<'_>,
    finding: Finding,
    property: &Property<'_>,
    start: Stamp<'_>,
    instances: &mut Instances<'_>,
    budget: &mut Budget,
) -> Finding {
    let matches =
        listed_items(property, &cx.zones).map(|(_, moment)| instances.matches(moment?, budget).ok());
    let Some(matches) = matches.collect::<Option<Vec<_>>>() else { return finding };
    let help = |value: &str| format!("give it the form and parameters of DTSTART, with the value {value}");
    let values = matches.iter().map(|locals| match **locals {
        [local] => Some(Moment { local, ..start.moment }.written()),
        _ => None,
    });
    let Some(value) = values.collect::<Option<Vec<_>>>().map(|values| values.join(",")) else {
        let choice = nearest::values_in_words(&matches[0], start.moment).filter(|_| matches.len() == 1);
        return Finding { help: choice.as_deref().map(help), ..finding };
    };
    let edits = start.give_form_to(cx, property, &value);
    // A part of the list, taken for all of it, would bring back the other instances.
    Finding { help: (matches.len() <= VALUES_IN_HELP).then(|| help(&value)), ..finding }.fix(
        Safety::Unsafe,
        format!("make EXDATE {}", start.moment.anchor.in_words()),
        edits,
    )
}

#[cold]
fn check_repeats(cx: &Context<'_>, view: &View<'_>, series: &Series, findings: &mut Findings<'_>) {
    let timeline = series.timeline(&cx.zones);
    let mut seen: HashMap<i64, Span> = HashMap::with_capacity(series.excluded.len());
    for property in view.all(known::EXDATE).filter(|property| !property.is_faulty()) {
        // Each repeat with the first of its time, and whether an item before it stays.
        let (mut repeats, mut keeps_any) = (Vec::new(), false);
        for (item, moment) in listed_items(property, &cx.zones) {
            let span = property.value.span_of(item);
            let first = moment
                .and_then(|moment| timeline.exact_key(moment))
                .map(|key| *seen.entry(key).or_insert(span));
            match first.filter(|&first| first != span) {
                Some(first) => repeats.push((property.value.range_of(item), first, keeps_any)),
                None => keeps_any = true,
            }
        }
        let Some((range, first, _)) = repeats.first() else { continue };
        let removal = |(range, _, follows_kept): &(std::ops::Range<usize>, Span, bool)| {
            Change::Value(
                if *follows_kept { range.start - 1..range.end } else { range.start..range.end + 1 },
                "",
            )
        };
        let edits = match keeps_any {
            true => cx.editor.change(property, &repeats.iter().map(removal).collect::<Vec<_>>()),
            false => cx.editor.remove(property.span),
        };
        let span = property.value.slice(range.clone()).span();
        let finding = Finding::new(Rule::REPEATED_EXDATE, span, "this instance is already excluded")
            .related(*first, "first excluded here")
            .fix(Safety::Safe, "remove the repeat", edits);
        findings.add(Finding { count: repeats.len(), ..finding });
    }
}
