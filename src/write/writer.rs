//! The output in hand, which each format adds to.

use crate::diagnostic::Finding;
use crate::rules::RuleSet;

/// A format that calint writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Ics,
    Xcal,
    Jcal,
}

/// Gathers calendars, which may come from several parts of a mail, into one file.
pub(crate) struct Writer<'r> {
    pub(super) format: Format,
    pub(super) rules: &'r RuleSet,
    pub(super) out: String,
    pub(super) calendars: usize,
    pub(super) obstacles: Vec<Finding>,
}

pub(crate) const INDENT: &str = "  ";

pub(super) fn push_lower(out: &mut String, name: &str) {
    out.extend(name.chars().map(|c| c.to_ascii_lowercase()));
}
