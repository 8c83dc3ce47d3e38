//! Checks of recurrence. None exists yet.

use super::timing::Timing;
use super::{Context, Entry, View};
use crate::diagnostic::Findings;

/// What is kept of a recurring component or an override until its whole family is known.
pub(super) struct Series;

/// Runs for every known component, nested ones too.
pub(super) fn component(
    _: &Context<'_>,
    _: &View<'_>,
    _: &Timing<'_>,
    _: &mut Findings<'_>,
) -> Option<Box<Series>> {
    None
}

/// Runs for the top-level components that share a UID, in file order, unless that is one master alone.
pub(super) fn family(_: &Context<'_>, _: &[Entry<'_>], _: &mut Findings<'_>) {}
