//! Fixes: how checks describe them, and how they are applied.

mod apply;
mod editor;
mod remedy;

pub(crate) use apply::line_ending_edits;
pub(crate) use editor::{Change, Editor};
pub(crate) use remedy::{Action, Edit, Remedy, Safety};
