//! A feed against its last published version: what hurts subscribers, and no single file shows.

mod changed;
mod schedule;
mod snapshot;
mod version;

pub(crate) use changed::NewVersions;
use changed::{Changed, Places};
use foldhash::{HashMap, HashSet, HashSetExt};
pub(crate) use snapshot::{OldVersions, Previous, Snapshot};
pub(crate) use version::is_cancellation;
use version::{Identity, Likeness, Version};

use crate::base::limits::RECURRENCE_STEPS_PER_FILE;
use crate::base::quote;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::{Finding, Findings};
use crate::model::known;
use crate::time::recurrence::Budget;

/// The versions whose UID is no more, the last first.
type Gone<'s> = HashMap<Likeness, Vec<&'s Version>>;

/// The previous file, ready to be held against each document of the new one.
pub(crate) struct Comparison<'s> {
    previous: &'s Previous<'s>,
    /// All of the new file, if that has several documents.
    whole: Option<&'s Snapshot>,
    /// Made for the first document.
    gone: Option<Gone<'s>>,
    budget: Budget,
}

impl<'s> Comparison<'s> {
    pub fn new(previous: &'s Previous<'s>, whole: Option<&'s Snapshot>) -> Self {
        Self { previous, whole, gone: None, budget: Budget::new(RECURRENCE_STEPS_PER_FILE) }
    }

    /// Reports on a document of the new file, whose first calendar starts at `begin`.
    pub fn add(&mut self, begin: Span, batches: &[NewVersions], findings: &mut Findings<'_>) {
        let changed = || batches.iter().flat_map(|batch| &batch.changed);
        let uses = uses_of_changed(batches);
        for Changed { version, places } in changed().filter(|it| uses[&it.version.identity] == 1) {
            if let Some(old) = self.previous.of(version) {
                check_revision(old, version, places, &mut self.budget, findings);
            }
        }
        let mut gone = self.gone.take().unwrap_or_else(|| self.find_gone(begin, batches, findings));
        let is_new = |changed: &&Changed| !self.previous.uids.contains(&*changed.version.identity.uid);
        for Changed { version, places } in changed().filter(is_new) {
            if let Some(old) = version.likeness().and_then(|likeness| gone.get_mut(&likeness)?.pop()) {
                let message = format!(
                    "the previous version has the same summary and start under the UID {}",
                    quote(&old.identity.uid)
                );
                findings.add(Finding::new(Rule::CHANGED_UID, places.first(&[known::UID]), message));
            }
        }
        self.gone = Some(gone);
    }

    fn find_gone(&self, begin: Span, batches: &[NewVersions], findings: &mut Findings<'_>) -> Gone<'s> {
        let (uids, without_uid) = match self.whole {
            Some(whole) => (whole.uids(), whole.without_uid()),
            None => (uids(batches), batches.iter().map(|batch| batch.without_uid).sum()),
        };
        check_count(self.previous.uids.len(), uids.len() + without_uid, begin, findings);
        let mut gone = Gone::default();
        for old in self.previous.snapshot.versions().rev().filter(|old| !uids.contains(&*old.identity.uid)) {
            old.likeness().into_iter().for_each(|likeness| gone.entry(likeness).or_default().push(old));
        }
        gone
    }
}

fn uids(batches: &[NewVersions]) -> HashSet<&str> {
    let mut uids = HashSet::with_capacity(batches.iter().map(NewVersions::len).sum());
    uids.extend(batches.iter().flat_map(NewVersions::identities).map(|identity| &*identity.uid));
    uids
}

/// How often the identity of each changed version is used. If twice, there is no telling which is which.
fn uses_of_changed(batches: &[NewVersions]) -> HashMap<&Identity, usize> {
    let changed = batches.iter().flat_map(|batch| &batch.changed);
    let mut uses: HashMap<_, _> = changed.map(|changed| (&changed.version.identity, 0)).collect();
    for identity in batches.iter().flat_map(NewVersions::identities) {
        if let Some(count) = uses.get_mut(identity) {
            *count += 1;
        }
    }
    uses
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
    places: &Places,
    budget: &mut Budget,
    findings: &mut Findings<'_>,
) {
    let change = schedule::change(&old.schedule, &new.schedule, budget);
    let sequence = places.value(known::SEQUENCE);
    match (old.sequence, new.sequence, &change) {
        (Some(before), Some(now), _) if now < before => {
            let message = match sequence {
                Some(_) => format!("SEQUENCE has gone back from {before} to {now}"),
                None => format!("SEQUENCE is missing, which means 0, but it was {before}"),
            };
            let help = format!("write SEQUENCE:{} or more", before.saturating_add(change.is_some().into()));
            return findings.add(
                Finding::new(Rule::SEQUENCE_DECREASED, sequence.unwrap_or(places.begin), message).help(help),
            );
        }
        (Some(before), Some(now), Some(change)) if now == before => {
            let message = format!("{}, but SEQUENCE is still {now}", change.words);
            let mut finding =
                Finding::new(Rule::SEQUENCE_NOT_RAISED, places.first(change.properties), message)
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
                places.first(&[known::LAST_MODIFIED]),
                message,
            ));
        }
    }
}
