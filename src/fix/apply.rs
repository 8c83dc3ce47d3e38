//! Fixing a file: rounds of fixes until none is left, each kept only if it does no harm.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;

use super::patch::Patch;
use super::{Action, Kept, Safety, kept};
use crate::check::entry_at;
use crate::diagnostic::{Diagnostic, Finding, Fix, Severity};
use crate::engine::{Examined, Found, Linter, Report, components, examine};
use crate::limits::{FAULTS_FIXED, FIX_ROUNDS, FIX_WORK, Refusal};
use crate::rules::{Rule, RuleSet};
use crate::source::{Input, is_mail};
use crate::span::Span;

#[derive(Debug, Default)]
pub(crate) struct Fixed<'a> {
    /// `None` if nothing changed.
    pub bytes: Option<Vec<u8>>,
    pub kept: Vec<Kept>,
    pub applied: usize,
    /// Why fixes that were on offer have not been made.
    pub withheld: Vec<String>,
    /// What is found in the input and, if that has changed, in the result. Mail is not checked.
    pub before: Option<Report<'a>>,
    pub after: Option<Report<'a>>,
}

impl Linter {
    /// Makes every fix up to `allowed`.
    pub(crate) fn fix<'a>(&self, input: Input<'a>, allowed: Safety) -> Result<Fixed<'a>, Refusal> {
        let mut fixed = Fixed::default();
        if is_mail(input.bytes) {
            return Ok(fixed);
        }
        let mut current = examine(&self.rules, input, None)?;
        // Those that a fix lists one by one, throughout the file.
        let is_edited = |it: &&Diagnostic| {
            it.group.is_some()
                && it.fix.as_ref().is_some_and(|fix| {
                    fix.safety <= allowed
                        && !matches!(fix.rewrite, Some(Action::LineEndings | Action::Recode))
                })
        };
        if current.diagnostics.iter().filter(is_edited).map(|it| it.count).sum::<usize>() > FAULTS_FIXED {
            return Err(Refusal::new("faults to fix in one file", FAULTS_FIXED));
        }
        let work = 1 + input.bytes.len() + 1024 * current.diagnostics.len();
        let rounds = (FIX_WORK / work).clamp(*FIX_ROUNDS.start(), *FIX_ROUNDS.end());
        for done in 0.. {
            let input =
                Input { charset: input.charset, ..Input::new(fixed.bytes.as_deref().unwrap_or(input.bytes)) };
            let mut round = Round {
                rules: &self.rules,
                input,
                before: &current,
                errors: OnceCell::new(),
                withheld: BTreeSet::new(),
            };
            let stages = round.stages(allowed);
            if done == rounds && !stages.is_empty() {
                fixed.withheld.push(format!(
                    "fixing stopped at the limit of {rounds} rounds; run it again for the rest"
                ));
                break;
            }
            let Some(progress) = stages.values().find_map(|stage| round.salvage(stage)) else {
                fixed.withheld = round.withheld.into_iter().collect();
                break;
            };
            fixed.kept = if done == 0 { progress.kept } else { kept::by_both(&fixed.kept, &progress.kept) };
            let replaced = std::mem::replace(&mut current, progress.examined);
            fixed.before.get_or_insert(replaced.into());
            (fixed.bytes, fixed.applied) = (Some(progress.bytes), fixed.applied + progress.fixes);
        }
        *(if fixed.bytes.is_some() { &mut fixed.after } else { &mut fixed.before }) = Some(current.into());
        Ok(fixed)
    }
}

struct Round<'r> {
    rules: &'r RuleSet,
    input: Input<'r>,
    before: &'r Examined<'r>,
    /// Those of `before`.
    errors: OnceCell<ErrorCounts<'r>>,
    withheld: BTreeSet<String>,
}

/// New bytes, how many fixes they hold, and what is found in them.
struct Progress {
    bytes: Vec<u8>,
    kept: Vec<Kept>,
    fixes: usize,
    examined: Examined<'static>,
}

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

/// Why a set of fixes cannot be kept.
struct Harm {
    reason: String,
    /// The top-level components that gained errors.
    components: BTreeSet<Span>,
}

/// Errors are told apart by rule and by top-level component, as it was before the fixes.
type ErrorCounts<'r> = HashMap<(&'r str, Option<Span>), usize>;

impl<'r> Round<'r> {
    fn stages(&self, allowed: Safety) -> BTreeMap<Stage, Vec<&'r Diagnostic>> {
        let mut stages: BTreeMap<Stage, Vec<&Diagnostic>> = BTreeMap::new();
        for diagnostic in &self.before.diagnostics {
            if let Some(fix) = diagnostic.fix.as_ref().filter(|fix| fix.safety <= allowed) {
                stages.entry(self.stage(diagnostic, fix)).or_default().push(diagnostic);
            }
        }
        stages
    }

    fn stage(&self, diagnostic: &Diagnostic, fix: &Fix) -> Stage {
        match (&fix.rewrite, self.rules.rule_named(&diagnostic.rule), fix.safety) {
            (Some(Action::Recode), ..) => Stage::Encoding,
            (_, Some(Rule::LINE_ENDING), _) => Stage::LineEndings,
            (_, Some(Rule::SEVERAL_CALENDARS), _) => Stage::Merging,
            (_, Some(Rule::LONG_LINE), _) => Stage::Folding,
            (.., Safety::Safe) => Stage::Safe,
            (.., Safety::Unsafe) => Stage::Unsafe,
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
            return Err(harm("its edits cannot be written in this file's encoding"));
        }
        let input = Input { charset: self.input.charset, ..Input::new(&bytes) };
        let after = Found::new(self.rules, input, None)
            .map_err(|refusal| harm(&format!("the result would be {refusal}")))?;
        let spared = components(&self.before.indexes).filter(|&span| !patch.deletes(span));
        if components(&after.indexes).count() < spared.count() {
            return Err(harm("the result would have lost a component"));
        }
        let gained = self.new_errors(&after.findings, &patch);
        if let Some(rule) = gained.keys().map(|&(rule, _)| rule).min() {
            let components = gained.keys().filter_map(|&(_, component)| component).collect();
            return Err(Harm { reason: format!("the result would have a new error, {rule}"), components });
        }
        let Examined { source, diagnostics, indexes } = after.resolved(self.rules, input);
        let examined = Examined { source: source.into_owned(), diagnostics, indexes };
        Ok(Progress { bytes, kept: patch.kept(self.input.bytes.len()), fixes: patch.fixes, examined })
    }

    /// Those that have become more.
    fn new_errors(&self, findings: &[Finding], patch: &Patch<'_>) -> ErrorCounts<'r> {
        let had = self.errors.get_or_init(|| {
            let errors = self.before.diagnostics.iter().filter(|it| it.severity == Severity::Error);
            self.count(
                errors.map(|it| (&*it.rule, it.group.is_none().then_some(it.location.span.start), it.count)),
            )
        });
        let errors = findings.iter().filter(|it| self.rules.severity(it.rule) == Some(Severity::Error));
        let mut gained = self.count(errors.map(|it| {
            let offset = it.group.is_none().then(|| patch.offset_before(it.span.start));
            (self.rules.info(it.rule).name, offset, it.count)
        }));
        gained.retain(|key, count| *count > had.get(key).copied().unwrap_or(0));
        gained
    }

    /// Each error is its rule, its offset unless it is about the whole file, and its count.
    fn count(&self, errors: impl Iterator<Item = (&'r str, Option<u32>, usize)>) -> ErrorCounts<'r> {
        let mut counts = ErrorCounts::default();
        for (rule, offset, count) in errors {
            *counts.entry((rule, offset.and_then(|offset| self.component_at(offset)))).or_default() += count;
        }
        counts
    }

    fn component_at(&self, offset: u32) -> Option<Span> {
        entry_at(&self.before.indexes, offset).map(|entry| entry.record.span)
    }
}
