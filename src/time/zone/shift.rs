//! A change of offset.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shift {
    pub at: i64,
    pub before: i32,
    pub after: i32,
}

impl Shift {
    /// The local times that it skips or repeats.
    #[inline]
    pub fn locals(self) -> Range<i64> {
        self.at + i64::from(self.before.min(self.after))..self.at + i64::from(self.before.max(self.after))
    }

    pub fn is_gap(self) -> bool {
        self.after > self.before
    }
}
