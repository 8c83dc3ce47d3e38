//! What a format cannot carry.

use crate::catalog::Rule;
use crate::diagnostic::Finding;
use crate::model::Text;

/// The error says what the format cannot carry.
pub(crate) type Carried<T> = Result<T, Box<Finding>>;

#[cold]
pub(super) fn cannot(text: Text<'_>, message: impl Into<String>) -> Box<Finding> {
    Box::new(Finding::new(Rule::UNCONVERTIBLE, text.span(), message))
}

/// Refuses the first character of `text` that `is_lost` picks. `origin` is what the text was made from.
pub(super) fn check_characters(
    text: &str,
    origin: Text<'_>,
    format: &str,
    is_lost: impl Fn(char) -> bool,
) -> Carried<()> {
    let Some(c) = text.chars().find(|&c| is_lost(c)) else { return Ok(()) };
    let place = origin.find(c).map_or(origin, |at| origin.slice(at..at + c.len_utf8()));
    Err(cannot(place, format!("{format} cannot carry the character U+{:04X}", u32::from(c))))
}
