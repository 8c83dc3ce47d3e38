//! Checks of time zones. None exists yet.

use super::series::Series;
use super::timing::Timing;
use super::{Context, Digest, View};
use crate::diagnostic::Findings;

/// Which zones a run of components uses, and when.
#[derive(Default)]
pub(crate) struct ZoneUsage;

/// Runs for every known component, nested ones too.
pub(super) fn component(
    _: &Context<'_>,
    _: &View<'_>,
    _: &Timing<'_>,
    _: Option<&Series>,
    _: &mut ZoneUsage,
    _: &mut Findings<'_>,
) {
}

/// Runs once all the components have been seen.
pub(super) fn calendar(_: &Context<'_>, _: &[Digest], _: &mut Findings<'_>) {}
