//! Components with a RECURRENCE-ID, against one another and against their series (RFC 5545 3.8.4.4).

use super::nearest;
use crate::base::limits::COPIED_PARAMETER_BYTES;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::duplicates::with_copy_removal;
use crate::check::index::Entry;
use crate::check::role::{Master, Override, Role};
use crate::check::stamp::stamp;
use crate::check::view::View;
use crate::check::work::{budget, not_verified};
use crate::diagnostic::{Edit, Finding, Findings, Safety};
use crate::model::{Syntax, known};
use crate::time::recurrence::{Budget, Unverified};
use crate::time::{Anchor, Instances, Listed, Moment, Series, ZoneId, same_form};

pub(super) fn component(cx: &Context<'_>, view: &View<'_>, findings: &mut Findings<'_>) -> Role {
    let Some(id) = stamp(cx, view, known::RECURRENCE_ID) else { return Role::Unclear };
    let has_range = id.property.parameter(known::RANGE).is_some();
    if let Some(rule) = view.sound(known::RRULE).filter(|_| !has_range && states_whole_series(cx)) {
        findings.add(
            Finding::new(
                Rule::OVERRIDE_WITH_RULE,
                rule.span,
                "an override of one instance has a rule of its own",
            )
            .related(id.property.value.span(), "overrides this instance")
            .fix(Safety::Unsafe, "remove the rule", cx.editor.remove(rule.span)),
        );
    }
    let value = id.property.value.span();
    let is_plain = id
        .property
        .parameters
        .iter()
        .all(|parameter| matches!(parameter.id, Some(known::TZID_PARAMETER | known::VALUE)));
    Role::Override(Box::new(Override {
        id: Listed { moment: id.moment, span: value },
        rewritable: is_plain.then(|| match cx.editor.syntax {
            Syntax::Ics => Span::new(id.property.name.span().end(), value.end()),
            _ => id.property.span,
        }),
        is_all_day: view.sound(known::DTSTART).map(|start| !start.value.contains(['T', 't'])),
        is_cancelled: view.get(known::STATUS).is_some_and(|status| status.value.is("CANCELLED")),
        restarts_series: has_range && view.get(known::RRULE).is_some(),
    }))
}

fn overrides<'m>(members: &'m [Entry<'m>]) -> impl Iterator<Item = (Entry<'m>, &'m Override)> {
    members.iter().filter_map(|&entry| match &entry.record.role {
        Role::Override(own) => Some((entry, &**own)),
        _ => None,
    })
}

/// Runs for the top-level components that share a UID, in file order, unless that is one master alone.
pub(in crate::check) fn family(cx: &Context<'_>, members: &[Entry<'_>], findings: &mut Findings<'_>) {
    let Some((_, first)) = overrides(members).next() else { return };
    let repeats = check_repeats(cx, members, findings);
    let distinct =
        overrides(members).map(|(_, own)| own).filter(|own| repeats.binary_search(&own.id.span).is_err());
    let mut masters = members.iter().filter(|entry| !entry.record.is_override);
    let master = match (masters.next(), masters.next()) {
        (Some(master), None) => master,
        (None, _) if cx.calendar.get(known::METHOD).is_none_or(|method| method.value.is("PUBLISH")) => {
            let message = "this overrides an instance of a series that is not in the calendar";
            return findings.add(Finding::new(Rule::OVERRIDE_WITHOUT_MASTER, first.id.span, message));
        }
        // A message may be about single instances, and two masters have been reported.
        _ => return,
    };
    match &master.record.role {
        Role::Master(series) => {
            let mut budget = budget(cx, members.iter().map(|entry| entry.record.span.len()).sum());
            let is_known =
                !series.series.is_partial && !overrides(members).any(|(_, own)| own.restarts_series);
            check_against(cx, series, is_known, distinct, &mut budget, findings);
        }
        Role::Single(start) if states_whole_series(cx) => {
            let timeline = Series::new(*start).timeline(&cx.zones);
            for own in distinct {
                let is_elsewhere = |key| key != timeline.key(start.local);
                if !same_form(own.id.moment.anchor, start.anchor) {
                    findings.add(form_differs(own, *start, master.record.begin));
                } else if timeline.exact_key(own.id.moment).is_some_and(is_elsewhere) {
                    let message = "this RECURRENCE-ID names no instance: the component that it overrides does not repeat";
                    let finding = Finding::new(Rule::UNMATCHED_OVERRIDE, own.id.span, message)
                        .related(master.record.begin, format!("occurs only on {}", start.spoken()));
                    findings.add(finding.help(
                        "give the series its rule, or give this a UID of its own and no RECURRENCE-ID",
                    ));
                }
            }
        }
        _ => {}
    }
}

/// Returns the RECURRENCE-IDs that repeat an earlier one, in order.
fn check_repeats(cx: &Context<'_>, members: &[Entry<'_>], findings: &mut Findings<'_>) -> Vec<Span> {
    let mut repeats = Vec::new();
    if overrides(members).nth(1).is_none() {
        return repeats;
    }
    // Without an instant, only the same text surely names the same time.
    let identity = |own: &Override| match (own.id.moment.instant(&cx.zones), own.id.moment.anchor) {
        (Some(instant), _) => Some((0, instant, "")),
        (_, Anchor::Date) => Some((1, own.id.moment.local, "")),
        (_, Anchor::Floating) => Some((2, own.id.moment.local, "")),
        _ => own.rewritable.map(|span| (3, own.id.moment.local, &cx.editor.text[span.range()])),
    };
    let mut keyed: Vec<_> =
        overrides(members).filter_map(|(entry, own)| Some((identity(own)?, entry, own))).collect();
    keyed.sort_by_key(|&(identity, ..)| identity);
    for group in keyed.chunk_by(|a, b| a.0 == b.0) {
        let (_, first_entry, first) = group[0];
        for &(_, entry, own) in &group[1..] {
            let message = format!("the instance of {} is already overridden", own.id.moment.spoken());
            let finding = Finding::new(Rule::DUPLICATE_OVERRIDE, own.id.span, message)
                .related(first.id.span, "first overridden here");
            findings.add(with_copy_removal(cx, finding, first_entry.record.span, entry.record.span));
            repeats.push(own.id.span);
        }
    }
    repeats.sort_unstable();
    repeats
}

fn check_against<'o>(
    cx: &Context<'_>,
    master: &Master,
    mut is_known: bool,
    overrides: impl Iterator<Item = &'o Override>,
    budget: &mut Budget,
    findings: &mut Findings<'_>,
) {
    let series = &master.series;
    let mut instances = series.instances(&cx.zones);
    let timeline = instances.timeline;
    let exclusions = (!series.excluded.is_empty()).then(|| series.exclusions(&cx.zones));
    let mut misses = Vec::new();
    for own in overrides {
        if !same_form(own.id.moment.anchor, series.start.anchor) {
            let finding = form_differs(own, series.start, master.start);
            findings.add(with_start_form(cx, finding, own, master, &mut instances, budget));
            continue;
        }
        match if is_known { instances.has(own.id.moment, budget) } else { Ok(None) } {
            Ok(Some(false)) => {
                misses.push(own.id);
                continue;
            }
            Ok(_) => {}
            Err(Unverified) => {
                findings.add(not_verified(
                    own.id.span,
                    "whether this RECURRENCE-ID and the later ones are instances",
                ));
                is_known = false;
            }
        }
        // Excluding an instance and cancelling it say the same.
        if let Some(exclusions) = exclusions.as_ref().filter(|_| !own.is_cancelled)
            && let Some(key) = timeline.exact_key(own.id.moment)
            && let Some(exdate) = exclusions.listing(timeline.local(key), key)
        {
            let message =
                format!("the instance of {} is both excluded and overridden", own.id.moment.spoken());
            findings.add(
                Finding::new(Rule::EXCLUDED_OVERRIDE, own.id.span, message).related(exdate, "excluded here"),
            );
        }
    }
    for id in misses {
        let finding = nearest::finding(&nearest::OVERRIDE, id, &mut instances, budget);
        findings.add(finding.related(master.start, "the series starts here"));
    }
}

#[cold]
fn form_differs(own: &Override, start: Moment, start_span: Span) -> Finding {
    let (found, wanted) = (own.id.moment.anchor.in_words(), start.anchor.in_words());
    let message = format!("RECURRENCE-ID is {found}, but the DTSTART of its series is {wanted}");
    Finding::new(Rule::OVERRIDE_FORM_DIFFERS, own.id.span, message)
        .related(start_span, format!("starts with {wanted}"))
}

#[cold]
fn with_start_form(
    cx: &Context<'_>,
    finding: Finding,
    own: &Override,
    master: &Master,
    instances: &mut Instances<'_>,
    budget: &mut Budget,
) -> Finding {
    let start = master.series.start;
    let matches = instances.matches(own.id.moment, budget).unwrap_or_default();
    let Some(values) = nearest::values_in_words(&matches, start) else { return finding };
    let finding =
        finding.help(format!("give it the form and parameters of that DTSTART, with the value {values}"));
    let [local] = *matches else { return finding };
    let value = Moment { local, ..start }.written();
    let rewrite = |span| match (cx.editor.syntax, start.anchor) {
        (Syntax::Ics, _) => {
            vec![Edit::replace(span, [&cx.editor.text[master.start_parameters.range()], &value].concat())]
        }
        (_, Anchor::Date) => cx.editor.replace_property(span, &format!("RECURRENCE-ID;VALUE=DATE:{value}")),
        (_, Anchor::Utc | Anchor::Floating) => {
            cx.editor.replace_property(span, &format!("RECURRENCE-ID:{value}"))
        }
        (_, Anchor::Zone(ZoneId::Own(index))) => {
            let tzid = &cx.zones.own()[index as usize].name;
            cx.editor.replace_property(span, &format!("RECURRENCE-ID;TZID=\"{tzid}\":{value}"))
        }
        // The zone gets its definition first.
        (_, Anchor::Zone(_) | Anchor::UnknownZone) => Vec::new(),
    };
    finding.fix(
        Safety::Unsafe,
        format!("make RECURRENCE-ID {}", start.anchor.in_words()),
        own.rewritable
            .filter(|_| master.start_parameters.len() <= COPIED_PARAMETER_BYTES)
            .map(rewrite)
            .unwrap_or_default(),
    )
}

pub(super) fn states_whole_series(cx: &Context<'_>) -> bool {
    cx.calendar
        .get(known::METHOD)
        .is_none_or(|method| method.value.is("PUBLISH") || method.value.is("REQUEST"))
}
