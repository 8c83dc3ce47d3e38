//! The interpreter of the rule files.

pub(super) mod advice;
mod attribution;
pub(super) mod component;
mod constraints;
mod defaults;
mod membership;
mod parameters;
pub(super) mod property;
mod restrictions;
mod value;
