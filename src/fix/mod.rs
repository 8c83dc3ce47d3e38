//! Fixes: how checks describe them, and how they are applied.

mod apply;
mod doubt;
mod draft;
mod editor;
mod guard;
mod kept;
mod line_endings;
mod markup;
mod meaning;
mod patch;
mod remedy;
mod round;

pub(crate) use apply::Fixed;
pub(crate) use doubt::Doubts;
#[cfg(any(test, fuzzing))]
pub(crate) use draft::Draft;
pub(crate) use editor::{Change, Editor, common_ends};
pub(crate) use kept::Kept;
pub(crate) use meaning::Meaning;
pub(crate) use remedy::{Action, Edit, Remedy, Safety};
