//! Fixes: how checks describe them, and how they are applied.

mod apply;
mod draft;
mod guard;
mod kept;
mod patch;
mod round;

pub(crate) use apply::Fixed;
#[cfg(any(test, fuzzing))]
pub(crate) use draft::Draft;
pub(crate) use kept::Kept;
