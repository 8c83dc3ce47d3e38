//! The work that one grammar may take.

use std::cell::Cell;

use crate::base::limits::{GRAMMAR_STEPS, Refusal};

/// Once it has run out, every part of the grammar returns at once, and the result is void.
#[derive(Default)]
pub(super) struct Work(Cell<usize>);

/// What it takes to copy and look up a token or pattern.
pub(super) fn steps_for(text: &str) -> usize {
    5 + text.len() / 8
}

impl Work {
    /// Whether the steps may be taken.
    pub fn spend(&self, steps: usize) -> bool {
        self.0.set(self.0.get().saturating_add(steps));
        self.within_limit().is_ok()
    }

    pub fn within_limit(&self) -> Result<(), Refusal> {
        match self.0.get() <= GRAMMAR_STEPS {
            true => Ok(()),
            false => Err(Refusal::new("steps to turn rules into a grammar", GRAMMAR_STEPS)),
        }
    }
}
