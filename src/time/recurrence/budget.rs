//! The bound on the work of searching a rule.

/// The work that searches may still do, in steps of some tens of nanoseconds.
#[derive(Clone, Debug)]
pub(crate) struct Budget(u64);

impl Budget {
    pub fn new(steps: u64) -> Self {
        Self(steps)
    }

    pub fn left(&self) -> u64 {
        self.0
    }

    #[inline]
    pub fn spend(&mut self, steps: u64) -> Search<()> {
        let left = self.0.checked_sub(steps);
        self.0 = left.unwrap_or(0);
        left.map(drop).ok_or(Unverified)
    }
}

/// The budget ran out, so the answer is not known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Unverified;

pub(crate) type Search<T> = Result<T, Unverified>;
