//! The built-in rules' names and pages, generated from `rules/catalog`.

use super::severity::Severity;

/// An index into [`CATALOG`] or, past its end, into the rules that users' files declare.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Rule(pub u16);

/// `rules/catalog/README.md` explains the fields.
#[derive(Debug)]
pub(crate) struct Page {
    pub name: &'static str,
    /// The stem of its catalog file.
    pub group: &'static str,
    pub severity: Option<Severity>,
    pub finds: &'static str,
    pub why: &'static str,
    pub help: &'static str,
    pub reference: &'static str,
    pub fix: Option<&'static str>,
    pub example: Example,
}

#[derive(Debug)]
pub(crate) struct Example {
    pub frame: &'static str,
    pub profile: Option<&'static str>,
    /// Of a rule file, for a rule that only those report.
    pub constraint: Option<&'static str>,
    pub bad: &'static str,
    pub good: &'static str,
}

include!(concat!(env!("OUT_DIR"), "/catalog.rs"));
