//! What is remembered of the previous file.

use foldhash::{HashMap, HashMapExt, HashSet, HashSetExt};

use super::version::{Identity, Version, versions, without_uid};
use crate::model::Component;
use crate::rules::RuleSet;
use crate::time::Zones;

#[derive(Debug, Default)]
pub(crate) struct Snapshot {
    batches: Vec<OldVersions>,
    has_calendar: bool,
}

/// Of a run of components.
#[derive(Debug)]
pub(crate) struct OldVersions {
    versions: Vec<Version>,
    without_uid: usize,
}

/// A snapshot in which versions can be looked up.
pub(crate) struct Previous<'s> {
    pub(super) snapshot: &'s Snapshot,
    /// `None` for an identity that is used twice, as there is no telling which is which.
    by_identity: HashMap<&'s Identity, Option<&'s Version>>,
    pub(super) uids: HashSet<&'s str>,
}

impl OldVersions {
    pub fn of(components: &[Component<'_>], zones: &Zones, rules: &RuleSet, is_cancellation: bool) -> Self {
        let mut all = Vec::with_capacity(components.len());
        all.extend(versions(components, zones, rules, is_cancellation).map(|(version, _)| version));
        Self { versions: all, without_uid: without_uid(components) }
    }
}

impl Snapshot {
    pub fn add_calendar(&mut self, batches: Vec<OldVersions>) {
        self.has_calendar = true;
        self.batches.extend(batches);
    }

    pub fn has_calendar(&self) -> bool {
        self.has_calendar
    }

    pub(super) fn versions(&self) -> impl DoubleEndedIterator<Item = &Version> {
        self.batches.iter().flat_map(|batch| &batch.versions)
    }

    fn len(&self) -> usize {
        self.batches.iter().map(|batch| batch.versions.len()).sum()
    }

    pub(super) fn uids(&self) -> HashSet<&str> {
        let mut uids = HashSet::with_capacity(self.len());
        uids.extend(self.versions().map(|version| &*version.identity.uid));
        uids
    }

    pub(super) fn without_uid(&self) -> usize {
        self.batches.iter().map(|batch| batch.without_uid).sum()
    }
}

impl<'s> Previous<'s> {
    pub fn new(snapshot: &'s Snapshot) -> Self {
        let mut by_identity = HashMap::with_capacity(snapshot.len());
        for version in snapshot.versions() {
            by_identity.entry(&version.identity).and_modify(|twice| *twice = None).or_insert(Some(version));
        }
        Self { snapshot, by_identity, uids: snapshot.uids() }
    }

    /// The cancellation of an instance that had no override follows on its series.
    pub(super) fn of(&self, version: &Version) -> Option<&'s Version> {
        match self.by_identity.get(&version.identity) {
            None if version.schedule.is_cancellation => {
                *self.by_identity.get(&version.identity.of_series())?
            }
            found => *found?,
        }
    }
}
