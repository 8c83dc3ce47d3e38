//! The one model that every format is read into.
//!
//! The model is iCalendar, unfolded: a value has iCalendar's spelling whatever the file's format
//! (`20260105`, `a\, b`, `FREQ=DAILY;COUNT=2`), and a type other than the default is a VALUE
//! parameter. It borrows from the source and from an arena, so dropping it costs nothing.

mod names;
mod text;
mod tree;

pub(crate) use names::{ComponentId, ParameterId, PropertyId, known};
pub(crate) use text::{Text, TextBuilder};
pub(crate) use tree::{Component, Parameter, ParameterValue, Property};

/// The family of formats that a file belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    Ics,
    /// RFC 6321.
    Xcal,
    /// An earlier xCal dialect: read and converted, but never edited.
    OldXcal,
    Jcal,
}
