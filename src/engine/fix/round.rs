//! One round of fixing: which of the fixes on offer to make, when some of them would do harm.

use std::collections::{BTreeMap, BTreeSet};

use super::draft::{Harm, Step, Trial};
use crate::catalog::Rule;
use crate::diagnostic::{Action, Diagnostic, LocatedFix, Safety};

/// A round takes the first stage that makes progress.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    Encoding,
    LineEndings,
    /// Before each calendar gets time zones of its own, which would then differ.
    Merging,
    Safe,
    Unsafe,
    /// Last, as other fixes change the lengths of lines.
    Folding,
}

impl Stage {
    fn of(rule: Option<Rule>, fix: &LocatedFix) -> Self {
        match (&fix.rewrite, rule, fix.safety) {
            (Some(Action::Recode), ..) => Self::Encoding,
            (_, Some(Rule::LINE_ENDING), _) => Self::LineEndings,
            (_, Some(Rule::SEVERAL_CALENDARS), _) => Self::Merging,
            (_, Some(Rule::LONG_LINE), _) => Self::Folding,
            (.., Safety::Safe) => Self::Safe,
            (.., Safety::Unsafe) => Self::Unsafe,
        }
    }
}

pub(super) struct Round<'r> {
    trial: Trial<'r>,
    stages: BTreeMap<Stage, Vec<&'r Diagnostic>>,
    /// Whether rounds are so cheap that one may be spent on a single fix.
    is_cheap: bool,
}

impl<'r> Round<'r> {
    pub fn new(trial: Trial<'r>, allowed: Safety, is_cheap: bool) -> Self {
        let mut stages: BTreeMap<Stage, Vec<&Diagnostic>> = BTreeMap::new();
        for alike in trial.draft.examined.diagnostics.chunk_by(|one, next| one.rule == next.rule) {
            let rule = trial.rules.rule_named(&alike[0].rule);
            for diagnostic in alike {
                if let Some(fix) = diagnostic.fix.as_ref().filter(|fix| fix.safety <= allowed) {
                    stages.entry(Stage::of(rule, fix)).or_default().push(diagnostic);
                }
            }
        }
        Self { trial, stages, is_cheap }
    }

    pub fn has_fixes(&self) -> bool {
        !self.stages.is_empty()
    }

    /// If no fix can be kept, it gives the reasons.
    pub fn run(self) -> Result<Step, Vec<String>> {
        let mut withheld = BTreeSet::new();
        let step = self.stages.values().find_map(|fixes| self.salvage(fixes, &mut withheld));
        step.ok_or_else(|| withheld.into_iter().collect())
    }

    /// Tries all the fixes, then those of each rule, so that a harmful one does not hold up the others.
    fn salvage(&self, fixes: &[&Diagnostic], withheld: &mut BTreeSet<String>) -> Option<Step> {
        let mut by_rule: BTreeMap<&str, Vec<&Diagnostic>> = BTreeMap::new();
        fixes.iter().for_each(|fix| by_rule.entry(&fix.rule).or_default().push(fix));
        if by_rule.len() > 1
            && let Ok(step) = self.attempt_around_harm(fixes)
        {
            return Some(step);
        }
        by_rule.into_iter().find_map(|(rule, fixes)| {
            let one = |harm| match self.is_cheap && fixes.len() > 1 {
                true => self.trial.attempt(&fixes[..1]),
                false => Err(harm),
            };
            let outcome = self.attempt_around_harm(&fixes).or_else(one);
            outcome.map_err(|harm| withheld.insert(format!("{rule} is not fixed, as {}", harm.reason))).ok()
        })
    }

    /// Tries the fixes, and then those outside the components that they harmed.
    fn attempt_around_harm(&self, fixes: &[&Diagnostic]) -> Result<Step, Harm> {
        self.trial.attempt(fixes).or_else(|harm| {
            let is_clear = |fix: &&Diagnostic| {
                let owner = self.trial.draft.owner(fix.location.span.start);
                owner.is_none() || !harm.owners.contains(&owner)
            };
            let clear: Vec<&Diagnostic> = fixes.iter().copied().filter(is_clear).collect();
            if (1..fixes.len()).contains(&clear.len()) { self.trial.attempt(&clear) } else { Err(harm) }
        })
    }
}
