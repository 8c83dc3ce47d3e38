//! One form of a rule's fault, with what its probes show.

use super::effect::Effect;
use super::pattern::{Occurrence, Pattern, Subject};
use super::reader::READERS;
use crate::catalog::Rule;

/// `readers/README.md` explains the fields.
#[derive(Debug)]
pub(crate) struct Form {
    pub rule: Rule,
    pub name: &'static str,
    pub about: &'static str,
    /// The readers were held against what the file says, which may not be what its author meant.
    pub(super) is_literal: bool,
    /// `None` if a check names the form.
    patterns: Option<&'static [Pattern]>,
    /// By reader, what all the probes show: the worst effect first, and none if it is unharmed.
    /// `None` where they disagree.
    pub(super) verdicts: [Option<&'static [Effect]>; READERS.len()],
}

// FORMS, in the order of their rules.
include!(concat!(env!("OUT_DIR"), "/forms.rs"));

impl Form {
    pub fn of_rule(rule: Rule) -> &'static [Self] {
        let rest = &FORMS[FORMS.partition_point(|form| form.rule < rule)..];
        &rest[..rest.partition_point(|form| form.rule == rule)]
    }

    pub fn named(rule: Rule, name: &str) -> Option<&'static Self> {
        Self::of_rule(rule).iter().find(|form| form.name == name)
    }

    /// The first whose patterns all match.
    pub fn matching(rule: Rule, occurrence: &Occurrence<'_>) -> Option<&'static Self> {
        let matches = |patterns: &[Pattern]| patterns.iter().all(|pattern| pattern.matches(occurrence));
        Self::of_rule(rule).iter().find(|form| form.patterns.is_some_and(matches))
    }

    /// Whether Thunderbird, which is the one whole program among them, or half the readers show nothing.
    pub fn is_severe(&self) -> bool {
        let fails = |index: &usize| self.verdicts[*index].and_then(<[_]>::first) >= Some(&Effect::Hangs);
        let failing = || (0..READERS.len()).filter(fails);
        failing().any(|index| READERS[index].name == "thunderbird") || 2 * failing().count() >= READERS.len()
    }
}
