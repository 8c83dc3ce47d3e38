//! Fixes: how checks describe them, and how they are applied.

mod apply;
mod doubt;
mod editor;
mod kept;
mod line_endings;
mod markup;
mod patch;
mod remedy;

pub(crate) use apply::Fixed;
pub(crate) use doubt::Doubts;
pub(crate) use editor::{Change, Editor, common_ends};
pub(crate) use kept::Kept;
pub(crate) use remedy::{Action, Edit, Remedy, Safety};
