//! A feed against its last published version: what hurts subscribers, and no single file shows.

mod schedule;
mod version;

use foldhash::{HashMap, HashSet};
use version::{Identity, Likeness, Version};

use crate::base::limits::RECURRENCE_STEPS_PER_FILE;
use crate::base::quote;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::{Finding, Findings};
use crate::expand::Item;
use crate::model::{Component, PropertyId, known};
use crate::read::Document;
use crate::rules::RuleSet;
use crate::time::Zones;
use crate::time::recurrence::Budget;

/// What is remembered of the previous file.
#[derive(Debug, Default)]
pub(crate) struct Snapshot {
    versions: Vec<Version>,
    has_calendar: bool,
    without_uid: usize,
}

/// The previous file, ready to be held against each document of the new one.
pub(crate) struct Comparison<'s> {
    old: &'s Snapshot,
    old_by_identity: HashMap<&'s Identity, Option<&'s Version>>,
    old_uids: HashSet<&'s str>,
    /// All of the new file, if that has several documents.
    whole: Option<&'s Snapshot>,
    /// The versions whose UID is no more, by likeness. Made for the first document.
    gone: Option<HashMap<Likeness, Vec<&'s Version>>>,
    budget: Budget,
}

/// The events, tasks and journal entries that have a UID.
fn versions<'d>(document: &'d Document<'d>, rules: &RuleSet) -> Vec<(Version, &'d Component<'d>)> {
    let mut versions = Vec::new();
    for calendar in &document.calendars {
        let zones = Zones::new(&calendar.root, rules);
        let is_cancellation = calendar.root.property(known::METHOD).is_some_and(|it| it.value.is("CANCEL"));
        let listed = calendar.root.components.iter().filter(|component| component.is_entry());
        versions.extend(listed.filter_map(|component| {
            Some((
                Version::new(Item::new(component, &zones, rules.rscale_draft), is_cancellation)?,
                component,
            ))
        }));
    }
    versions
}

/// `None` for an identity that is used twice, as there is no telling which is which.
fn by_identity<'v>(
    versions: impl Iterator<Item = &'v Version>,
) -> HashMap<&'v Identity, Option<&'v Version>> {
    let mut map = HashMap::default();
    for version in versions {
        map.entry(&version.identity).and_modify(|twice| *twice = None).or_insert(Some(version));
    }
    map
}

fn uids<'v>(versions: impl Iterator<Item = &'v Version>) -> HashSet<&'v str> {
    versions.map(|version| &*version.identity.uid).collect()
}

/// They are reported as that, and not as lost.
fn without_uid(document: &Document<'_>) -> usize {
    let all = document.calendars.iter().flat_map(|calendar| calendar.root.components);
    all.filter(|component| component.is_entry() && component.property(known::UID).is_none()).count()
}

fn place(component: &Component<'_>, ids: &[PropertyId]) -> Span {
    ids.iter()
        .find_map(|&id| component.property(id))
        .map_or(component.begin, |property| property.value.span())
}

impl Snapshot {
    /// The document must have been read whole.
    pub fn add(&mut self, document: &Document<'_>, rules: &RuleSet) {
        self.has_calendar |= !document.calendars.is_empty();
        self.without_uid += without_uid(document);
        self.versions.extend(versions(document, rules).into_iter().map(|(version, _)| version));
    }

    pub fn has_calendar(&self) -> bool {
        self.has_calendar
    }
}

impl<'s> Comparison<'s> {
    pub fn new(old: &'s Snapshot, whole: Option<&'s Snapshot>) -> Self {
        let (old_by_identity, old_uids) = (by_identity(old.versions.iter()), uids(old.versions.iter()));
        Self {
            old,
            old_by_identity,
            old_uids,
            whole,
            gone: None,
            budget: Budget::new(RECURRENCE_STEPS_PER_FILE),
        }
    }

    /// The cancellation of an instance that had no override follows on its series.
    fn previous(&self, version: &Version) -> Option<&'s Version> {
        match self.old_by_identity.get(&version.identity) {
            None if version.schedule.is_cancellation => {
                *self.old_by_identity.get(&version.identity.of_series())?
            }
            found => *found?,
        }
    }

    /// Reports on a document of the new file, which must have been read whole.
    pub fn add(&mut self, document: &Document<'_>, rules: &RuleSet, findings: &mut Findings<'_>) {
        let Some(calendar) = document.calendars.first() else { return };
        let new = versions(document, rules);
        let new_versions = || new.iter().map(|(version, _)| version);
        let new_by_identity = by_identity(new_versions());
        for (version, component) in &new {
            if let (Some(old), Some(Some(_))) =
                (self.previous(version), new_by_identity.get(&version.identity))
            {
                check_revision(old, version, component, &mut self.budget, findings);
            }
        }
        let gone = self.gone.get_or_insert_with(|| {
            let (new_uids, nameless) = match self.whole {
                Some(whole) => (uids(whole.versions.iter()), whole.without_uid),
                None => (uids(new_versions()), without_uid(document)),
            };
            check_count(self.old_uids.len(), new_uids.len() + nameless, calendar.root.begin, findings);
            let mut gone: HashMap<_, Vec<&Version>> = HashMap::default();
            for old in self.old.versions.iter().rev().filter(|old| !new_uids.contains(&*old.identity.uid)) {
                old.likeness().into_iter().for_each(|likeness| gone.entry(likeness).or_default().push(old));
            }
            gone
        });
        for (version, component) in new.iter().filter(|(it, _)| !self.old_uids.contains(&*it.identity.uid)) {
            if let Some(old) = version.likeness().and_then(|likeness| gone.get_mut(&likeness)?.pop()) {
                let message = format!(
                    "the previous version has the same summary and start under the UID {}",
                    quote(&old.identity.uid)
                );
                findings.add(Finding::new(Rule::CHANGED_UID, place(component, &[known::UID]), message));
            }
        }
    }
}

fn check_count(before: usize, now: usize, begin: Span, findings: &mut Findings<'_>) {
    if 2 * now < before {
        let message = match now {
            0 => format!("the calendar has no events, but the previous version had {before}"),
            _ => format!(
                "the calendar has lost most of its events: it has {now}, and the previous version had {before}"
            ),
        };
        findings.add(Finding::new(Rule::MOST_EVENTS_LOST, begin, message));
    }
}

fn check_revision(
    old: &Version,
    new: &Version,
    component: &Component<'_>,
    budget: &mut Budget,
    findings: &mut Findings<'_>,
) {
    let change = schedule::change(&old.schedule, &new.schedule, budget);
    let sequence = component.property(known::SEQUENCE).map(|sequence| sequence.value.span());
    match (old.sequence, new.sequence, &change) {
        (Some(before), Some(now), _) if now < before => {
            let message = match sequence {
                Some(_) => format!("SEQUENCE has gone back from {before} to {now}"),
                None => format!("SEQUENCE is missing, which means 0, but it was {before}"),
            };
            let help = format!("write SEQUENCE:{} or more", before.saturating_add(change.is_some().into()));
            return findings.add(
                Finding::new(Rule::SEQUENCE_DECREASED, sequence.unwrap_or(component.begin), message)
                    .help(help),
            );
        }
        (Some(before), Some(now), Some(change)) if now == before => {
            let message = format!("{}, but SEQUENCE is still {now}", change.words);
            let mut finding =
                Finding::new(Rule::SEQUENCE_NOT_RAISED, place(component, change.properties), message)
                    .help(format!("write SEQUENCE:{}", now.saturating_add(1)));
            let elsewhere = sequence.filter(|&span| span != finding.span);
            finding.related.extend(elsewhere.map(|span| (span, "as in the previous version".to_owned())));
            return findings.add(finding);
        }
        _ => {}
    }
    if old.last_modified.is_some() && old.last_modified == new.last_modified {
        let words = change
            .map(|change| change.words)
            .or_else(|| new.changed_text(old).map(|name| format!("{name} has changed")));
        if let Some(words) = words {
            let message = format!("{words}, but LAST-MODIFIED is the same as in the previous version");
            findings.add(Finding::new(
                Rule::STALE_LAST_MODIFIED,
                place(component, &[known::LAST_MODIFIED]),
                message,
            ));
        }
    }
}
