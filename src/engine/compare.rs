//! Reading the two versions of a feed piece by piece, for `--previous`.

use super::review::{Batch, Digester};
use crate::compare::{self, NewVersions, OldVersions, Previous};
use crate::read::Calendar;
use crate::rules::RuleSet;

/// Of the previous file.
pub(super) struct Versions<'r>(pub &'r RuleSet);

/// Of the new file.
pub(super) struct Changes<'r> {
    pub rules: &'r RuleSet,
    pub previous: &'r Previous<'r>,
}

impl Digester for Versions<'_> {
    type Shared = bool;
    type Digest = OldVersions;

    fn share(&self, calendar: &Calendar<'_>) -> bool {
        compare::is_cancellation(&calendar.root)
    }

    fn digest(&self, &is_cancellation: &bool, batch: Batch<'_>) -> OldVersions {
        OldVersions::of(batch.components, batch.zones, self.0, is_cancellation)
    }
}

impl Digester for Changes<'_> {
    type Shared = bool;
    type Digest = NewVersions;

    fn share(&self, calendar: &Calendar<'_>) -> bool {
        compare::is_cancellation(&calendar.root)
    }

    fn digest(&self, &is_cancellation: &bool, batch: Batch<'_>) -> NewVersions {
        NewVersions::of(batch.components, batch.zones, self.rules, is_cancellation, self.previous)
    }
}
