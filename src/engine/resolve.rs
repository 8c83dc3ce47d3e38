//! From findings to diagnostics: in order, grouped, with their events, lines and columns.

use std::collections::hash_map::Entry as Slot;

use foldhash::{HashMap, HashMapExt};
use rayon::prelude::*;

use super::reach::{Entries, later_places};
use crate::base::clean::{shorten, shown_name};
use crate::base::limits::{FINDINGS_PER_RULE_AND_COMPONENT, REPORTED_UID_CHARACTERS};
use crate::catalog::Rule;
use crate::check::{Entry, Index, entry_at};
use crate::diagnostic::{Action, Diagnostic, Finding, LocatedFix, Reach, Related};
use crate::readers::{Effects, Form, Occurrence};
use crate::rules::RuleSet;
use crate::source::{Content, Input, Locator, Source};
use crate::value::text::unescape;

/// Below this many findings, threads cost more than they save.
const PARALLEL_FROM: usize = 2000;

/// The findings have been arranged.
pub(super) fn diagnostics(
    rules: &RuleSet,
    source: &Source<'_>,
    input: Input<'_>,
    findings: Vec<Finding>,
    indexes: &[Index],
) -> Vec<Diagnostic> {
    let spans = findings.iter().flat_map(|finding| {
        let edits = finding.fix.iter().flat_map(|fix| fix.listed_edits());
        [finding.span]
            .into_iter()
            .chain(finding.related.iter().map(|&(span, _)| span))
            .chain(edits.map(|edit| edit.span))
            .chain(later_places(finding))
    });
    let locator = Locator::new(source, spans, input.release);
    let entries = Entries::new(if findings.is_empty() { &[] } else { indexes });
    let finish = |finding: Finding| {
        let reach = entries.reach(&finding, rules, source, &locator);
        let entry = entry_at(indexes, finding.span.start);
        let effects = Effects::new(form(source, &finding, entry), rules.audience.readers);
        Diagnostic { reach, ..diagnostic(rules, &locator, finding, entry, effects) }
    };
    if findings.len() < PARALLEL_FROM {
        return findings.into_iter().map(finish).collect();
    }
    findings.into_par_iter().map(finish).collect()
}

/// Sorts the findings, drops the waived and merges the groups. It works in place, as they are large.
pub(super) fn arrange(rules: &RuleSet, findings: &mut Vec<Finding>, indexes: &[Index]) {
    // The decoder puts that character for the bytes that it has reported.
    if findings.iter().any(|finding| finding.rule == Rule::WRONG_ENCODING) {
        findings.retain(|finding| finding.rule != Rule::REPLACEMENT_CHARACTER);
    }
    // In an unknown code page, a fold could fall inside a character.
    if findings.iter().any(|finding| finding.rule == Rule::WRONG_ENCODING && finding.fix.is_none()) {
        findings.iter_mut().filter(|it| it.rule == Rule::LONG_LINE).for_each(|long| long.fix = None);
    }
    findings.sort_by_cached_key(|finding| (finding.span, finding.rule));
    // Those before it are arranged, and those from there to the one in hand are spent.
    let mut next = 0;
    let mut groups: HashMap<(Rule, String), usize> = HashMap::new();
    // For the component in hand: by rule, how many findings it has and where the last one is.
    let (mut tally, mut tallied) = (HashMap::<Rule, (usize, usize)>::new(), None);
    for index in 0..findings.len() {
        let finding = &mut findings[index];
        let entry = entry_at(indexes, finding.span.start);
        let waived = entry.map_or(&[][..], |entry| rules.waived_for(entry.uid()));
        let is_waived = waived.iter().any(|rule| *rule == finding.rule || finding.formerly.contains(rule));
        finding.rule = rules.severities.configured_as(finding.rule, finding.formerly);
        if is_waived || rules.severity(finding.rule).is_none() {
            continue;
        }
        let place = if let Some(group) = &finding.group {
            match groups.entry((finding.rule, group.clone())) {
                Slot::Occupied(first) => *first.get(),
                Slot::Vacant(slot) => *slot.insert(next),
            }
        } else {
            let component = entry.map(|entry| entry.record.span);
            if std::mem::replace(&mut tallied, component) != component {
                tally.clear();
            }
            let (count, last) = tally.entry(finding.rule).or_default();
            if *count < FINDINGS_PER_RULE_AND_COMPONENT {
                (*count, *last) = (*count + 1, next);
            }
            *last
        };
        if place < next {
            let spent = Finding::new(finding.rule, finding.span, "");
            let further = std::mem::replace(&mut findings[index], spent);
            findings[place].absorb(further);
        } else {
            findings.swap(next, index);
            next += 1;
        }
    }
    findings.truncate(next);
}

/// The readers were given iCalendar, so nothing is known of other formats.
fn form(source: &Source<'_>, finding: &Finding, entry: Option<Entry<'_>>) -> Option<&'static Form> {
    let component = entry.map(|entry| entry.record.span);
    let matching = || {
        Form::matching(
            finding.rule,
            &Occurrence::new(&source.text, finding.span, &finding.message, component),
        )
    };
    (source.content == Content::Lines).then(|| finding.form.or_else(matching))?
}

fn reported_uid(entry: Entry<'_>) -> String {
    unescape(&shorten(entry.uid(), REPORTED_UID_CHARACTERS)).into_owned()
}

fn diagnostic(
    rules: &RuleSet,
    locator: &Locator,
    finding: Finding,
    entry: Option<Entry<'_>>,
    effects: Effects,
) -> Diagnostic {
    let Finding {
        rule, span, mut message, label, related, help, reference, fix, group, count, formerly, ..
    } = finding;
    let info = rules.info(rule);
    let given = |text: &str| (!text.is_empty()).then(|| text.to_owned());
    if count > 1 {
        message = format!("{message} (and {} more like it)", count - 1);
    }
    let mut location = locator.locate(span);
    if fix.as_ref().is_some_and(|fix| matches!(fix.action, Action::DropMark)) {
        // The mark is no part of the decoded text.
        location.start.offset = 0;
    }
    let fix = fix.map(|fix| {
        let is_listed = !fix.listed_edits().is_empty();
        let (edits, rewrite) = match fix.action {
            Action::Edits(edits) if is_listed => {
                (edits.into_iter().map(|edit| (locator.locate(edit.span), edit.text)).collect(), None)
            }
            Action::DropMark => (vec![(location, String::new())], None),
            rewrite => (Vec::new(), Some(rewrite)),
        };
        LocatedFix { safety: fix.safety, title: fix.title, edits, rewrite }
    });
    Diagnostic {
        rule: rules.shared_name(rule),
        severity: rules.severity_with(rule, effects).expect("`arrange` drops the rules that are off"),
        message,
        location,
        related: related
            .into_iter()
            .map(|(span, message)| Related { message, location: locator.locate(span) })
            .collect(),
        uid: entry.and_then(|entry| given(&reported_uid(entry))),
        help: help.or_else(|| given(info.help)),
        reference: given(reference.as_deref().unwrap_or(info.reference)),
        count,
        effects,
        label,
        component: entry.map(|entry| (shown_name(entry.name()), given(&unescape(entry.summary())))),
        group,
        formerly,
        fixable: fix.as_ref().map(|fix| fix.safety),
        fix,
        part: None,
        reach: Reach::default(),
    }
}
