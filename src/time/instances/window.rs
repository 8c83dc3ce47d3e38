//! Which instances are wanted.

use super::time::Bound;

/// Those that are under way at any time within the bounds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    pub from: Option<Bound>,
    /// Exclusive.
    pub to: Option<Bound>,
    pub limit: usize,
    pub with_cancelled: bool,
}
