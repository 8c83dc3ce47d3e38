//! What real calendar readers do with each form of a fault, from `rules/readers/measured.json`.

mod effect;
mod effects;
mod form;
mod pattern;
mod reader;

pub use effect::Effect;
pub use effects::{Effects, Harm};
pub(crate) use form::Form;
pub(crate) use pattern::Occurrence;
pub(crate) use reader::{READERS, ReaderSet, VIEWER_ZONE};
