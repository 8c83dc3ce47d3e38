//! What a fix wants done to a property.

use std::ops::Range;

use crate::model::Parameter;

/// One change to a property, in the model's terms.
#[derive(Clone, Debug)]
pub(crate) enum Change<'c> {
    Rename(&'c str),
    /// Replaces a range of the value by text in iCalendar's spelling.
    Value(Range<usize>, &'c str),
    /// Adds or replaces a parameter, by name and value.
    SetParameter(&'c str, &'c str),
    RemoveParameter(&'c Parameter<'c>),
}
