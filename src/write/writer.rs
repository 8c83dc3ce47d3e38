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

pub(crate) struct Writer<'r> {
    pub(super) format: Format,
    pub(super) rules: &'r RuleSet,
    pub(super) out: String,
    /// What the format cannot carry. If there is any, the output is of no use.
    pub(super) obstacles: Vec<Finding>,
}

pub(crate) const INDENT: &str = "  ";

#[inline]
pub(super) fn push_lower(out: &mut String, name: &str) {
    let start = out.len();
    out.push_str(name);
    out[start..].make_ascii_lowercase();
}

#[inline]
pub(super) fn push_upper(out: &mut String, name: &str) {
    let start = out.len();
    out.push_str(name);
    out[start..].make_ascii_uppercase();
}
