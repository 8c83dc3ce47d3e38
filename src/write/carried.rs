//! What a format cannot carry.

use crate::base::scan::has_control_or;
use crate::catalog::Rule;
use crate::diagnostic::Finding;
use crate::model::Text;

/// The error says what the format cannot carry.
pub(crate) type Carried<T> = Result<T, Box<Finding>>;

#[cold]
pub(super) fn cannot(text: Text<'_>, message: impl Into<String>) -> Box<Finding> {
    Box::new(Finding::new(Rule::UNCONVERTIBLE, text.span(), message))
}

/// Whether it has a control character or the first byte of U+FFFE and U+FFFF. Any format carries all else.
#[inline]
pub(super) fn may_lose_characters(text: &str) -> bool {
    has_control_or(text.as_bytes(), 0xEF)
}

/// Refuses the first character of `text` that `is_lost` picks. `origin` is what the text was made from.
pub(super) fn check_characters(
    text: &str,
    origin: Text<'_>,
    format: &str,
    is_lost: impl Fn(char) -> bool,
) -> Carried<()> {
    let lost = if may_lose_characters(text) { text.chars().find(|&c| is_lost(c)) } else { None };
    let Some(c) = lost else { return Ok(()) };
    let place = origin.find(c).map_or(origin, |at| origin.slice(at..at + c.len_utf8()));
    Err(cannot(place, format!("{format} cannot carry the character U+{:04X}", u32::from(c))))
}
