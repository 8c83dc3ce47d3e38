//! The interpreter of the rule files.

pub(super) mod advice;
mod attribution;
pub(super) mod component;
mod constraints;
mod defaults;
pub(super) mod every_property;
pub(super) mod instances;
mod membership;
mod parameters;
pub(super) mod property;
mod restrictions;
mod value;
