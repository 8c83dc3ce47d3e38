//! Fixing a file: rounds of fixes until none is left, each kept only if it does no harm.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::patch::Patch;
use super::{Action, Safety};
use crate::diagnostic::{Diagnostic, Fix, Severity};
use crate::engine::{Examined, Linter, examine};
use crate::limits::{FILE_BYTES, FIX_ROUNDS, Refusal};
use crate::rules::{Rule, RuleSet};
use crate::source::{Input, is_mail};
use crate::span::Span;

#[derive(Debug, Default)]
pub(crate) struct Fixed {
    /// `None` if nothing changed.
    pub bytes: Option<Vec<u8>>,
    pub applied: usize,
    /// Why fixes that were on offer have not been made.
    pub withheld: Vec<String>,
}

impl Linter {
    /// Makes every fix up to `allowed`.
    pub(crate) fn fix(&self, input: Input<'_>, allowed: Safety) -> Result<Fixed, Refusal> {
        if input.bytes.len() > FILE_BYTES {
            return Err(Refusal::too_large());
        }
        let mut fixed = Fixed::default();
        if is_mail(input.bytes) {
            return Ok(fixed);
        }
        for _ in 0..FIX_ROUNDS {
            let bytes = fixed.bytes.as_deref().unwrap_or(input.bytes);
            let input = Input { charset: input.charset, ..Input::new(bytes) };
            let before = examine(&self.rules, input, None)?;
            let mut round = Round { rules: &self.rules, input, before: &before, withheld: BTreeSet::new() };
            let Some((bytes, applied)) = round.run(allowed) else {
                fixed.withheld = round.withheld.into_iter().collect();
                return Ok(fixed);
            };
            (fixed.bytes, fixed.applied) = (Some(bytes), fixed.applied + applied);
        }
        fixed
            .withheld
            .push(format!("fixing stopped at the limit of {FIX_ROUNDS} rounds; run it again for the rest"));
        Ok(fixed)
    }
}

struct Round<'r> {
    rules: &'r RuleSet,
    input: Input<'r>,
    before: &'r Examined<'r>,
    withheld: BTreeSet<String>,
}

/// New bytes, and how many fixes they hold.
type Progress = (Vec<u8>, usize);

/// Why a set of fixes cannot be kept.
struct Harm {
    reason: String,
    /// The top-level components that gained errors.
    components: BTreeSet<Span>,
}

/// Errors are told apart by rule and by top-level component, as it was before the fixes.
type ErrorCounts = BTreeMap<(Arc<str>, Option<Span>), usize>;

impl Round<'_> {
    fn run(&mut self, allowed: Safety) -> Option<Progress> {
        let mut stages: BTreeMap<u8, Vec<&Diagnostic>> = BTreeMap::new();
        for diagnostic in &self.before.diagnostics {
            if let Some(fix) = diagnostic.fix.as_ref().filter(|fix| fix.safety <= allowed) {
                stages.entry(self.stage(diagnostic, fix)).or_default().push(diagnostic);
            }
        }
        stages.values().find_map(|stage| self.salvage(stage))
    }

    /// A round takes the first stage that makes progress.
    fn stage(&self, diagnostic: &Diagnostic, fix: &Fix) -> u8 {
        match (&fix.rewrite, self.rules.rule_named(&diagnostic.rule), fix.safety) {
            (Some(Action::Recode), ..) => 0,
            (_, Some(Rule::LINE_ENDING), _) => 1,
            // Other fixes change the lengths of lines.
            (_, Some(Rule::LONG_LINE), _) => 4,
            (.., Safety::Safe) => 2,
            (.., Safety::Unsafe) => 3,
        }
    }

    /// Tries all the fixes, then those of each rule, so that a harmful one does not hold up the others.
    fn salvage(&mut self, fixes: &[&Diagnostic]) -> Option<Progress> {
        let mut by_rule: BTreeMap<&str, Vec<&Diagnostic>> = BTreeMap::new();
        fixes.iter().for_each(|fix| by_rule.entry(&fix.rule).or_default().push(fix));
        if by_rule.len() > 1
            && let Ok(progress) = self.attempt_around_harm(fixes)
        {
            return Some(progress);
        }
        by_rule.into_iter().find_map(|(rule, fixes)| {
            let one = |harm| if fixes.len() > 1 { self.attempt(&fixes[..1]) } else { Err(harm) };
            let outcome = self.attempt_around_harm(&fixes).or_else(one);
            outcome
                .map_err(|harm| self.withheld.insert(format!("{rule} is not fixed, as {}", harm.reason)))
                .ok()
        })
    }

    fn attempt_around_harm(&self, fixes: &[&Diagnostic]) -> Result<Progress, Harm> {
        self.attempt(fixes).or_else(|harm| {
            let is_clear = |fix: &&Diagnostic| {
                self.component_at(fix.location.span.start).is_none_or(|span| !harm.components.contains(&span))
            };
            let clear: Vec<&Diagnostic> = fixes.iter().copied().filter(is_clear).collect();
            if (1..fixes.len()).contains(&clear.len()) { self.attempt(&clear) } else { Err(harm) }
        })
    }

    fn attempt(&self, fixes: &[&Diagnostic]) -> Result<Progress, Harm> {
        let harm = |reason: &str| Harm { reason: reason.to_owned(), components: BTreeSet::new() };
        let patch = Patch::new(&self.before.source, fixes);
        let bytes = patch.apply(self.input.bytes);
        if bytes == self.input.bytes {
            return Err(harm("its edits cannot be made in this file's encoding"));
        }
        let input = Input { charset: self.input.charset, ..Input::new(&bytes) };
        let after = examine(self.rules, input, None)
            .map_err(|refusal| harm(&format!("the result would be {refusal}")))?;
        let copies_removed = self.before.components().filter(|&span| patch.deletes(span)).count();
        if after.components().count() + copies_removed < self.before.components().count() {
            return Err(harm("the result would have lost a component"));
        }
        let had = self.errors(&self.before.diagnostics, |offset| offset);
        let mut gained = self.errors(&after.diagnostics, |offset| patch.offset_before(offset));
        gained.retain(|key, count| *count > had.get(key).copied().unwrap_or(0));
        if let Some((rule, _)) = gained.keys().next() {
            let components = gained.keys().filter_map(|&(_, component)| component).collect();
            return Err(Harm { reason: format!("the result would have a new error, {rule}"), components });
        }
        drop(after);
        Ok((bytes, patch.fixes))
    }

    fn errors(&self, diagnostics: &[Diagnostic], offset_before: impl Fn(u32) -> u32) -> ErrorCounts {
        let mut counts = ErrorCounts::new();
        for error in diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error) {
            let component =
                self.component_at(offset_before(error.location.span.start)).filter(|_| error.group.is_none());
            *counts.entry((Arc::clone(&error.rule), component)).or_default() += error.count;
        }
        counts
    }

    fn component_at(&self, offset: u32) -> Option<Span> {
        crate::check::entry_at(&self.before.indexes, offset).map(|entry| entry.record.span)
    }
}
