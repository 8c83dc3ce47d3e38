//! Spans, scanning, limits and text helpers. Nothing here knows a calendar.

pub(crate) mod clean;
pub(crate) mod limits;
pub(crate) mod memo;
pub(crate) mod names;
pub(crate) mod scan;
pub(crate) mod sieve;
pub(crate) mod span;
pub(crate) mod splice;
pub(crate) mod stable_hash;
pub(crate) mod suggest;
pub(crate) mod wording;

pub(crate) use suggest::closest;
pub(crate) use wording::{alternatives, capitalised, quote};
