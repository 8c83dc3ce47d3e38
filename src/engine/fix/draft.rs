//! A file between two rounds of fixing, and the step from one such draft to the next.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};

use super::guard::{Guard, Owner};
use super::kept::{self, Kept};
use super::patch::{OffsetMap, Patch};
use crate::base::limits::{DEPENDENT_FIXES, Refusal};
use crate::catalog::Severity;
use crate::check::entry_at;
use crate::diagnostic::{Diagnostic, Safety};
use crate::engine::examine::{Examined, Found, components};
use crate::engine::meaning::Meaning;
use crate::engine::pipeline::drop_aside;
use crate::engine::planned::PlannedRules;
use crate::engine::report::Report;
use crate::source::Input;

pub(crate) struct Draft<'a> {
    pub bytes: Cow<'a, [u8]>,
    pub examined: Examined<'a>,
    pub meanings: Vec<Meaning>,
}

/// A new draft, and how it came from an earlier one.
pub(super) struct Step {
    pub draft: Draft<'static>,
    pub kept: Vec<Kept>,
    pub fixes: usize,
    /// Of each patch, in order.
    edits: Vec<OffsetMap>,
}

/// Why a set of fixes cannot be kept.
pub(super) struct Harm {
    pub reason: String,
    /// Where it was done, if that is known.
    pub owners: BTreeSet<Owner>,
}

impl Harm {
    fn anywhere(reason: impl Into<String>) -> Self {
        Self { reason: reason.into(), owners: BTreeSet::new() }
    }

    fn of_errors(errors: &[Error<'_>]) -> Self {
        let rule = errors.iter().map(|(_, (rule, _))| *rule).min().unwrap_or_default();
        let owners = errors.iter().map(|(_, (_, owner))| *owner).collect();
        Self { reason: format!("the result would have a new error, {rule}"), owners }
    }
}

/// Errors are told apart by rule and by top-level component, as it was before the fixes.
type ErrorKey<'d> = (&'d str, Owner);
type Error<'d> = (&'d Diagnostic, ErrorKey<'d>);
type ErrorCounts<'d> = HashMap<ErrorKey<'d>, usize>;

impl<'a> Draft<'a> {
    pub fn new(rules: &PlannedRules, input: Input<'a>) -> Result<Self, Refusal> {
        let (found, meanings) = Found::with_meanings(rules, input)?;
        Ok(Self { bytes: input.bytes.into(), examined: found.resolved(rules, input), meanings })
    }

    pub fn guard<'g>(&'g self, rules: &'g PlannedRules) -> Guard<'g> {
        let Examined { source, diagnostics, indexes } = &self.examined;
        Guard::new(&self.meanings, indexes, diagnostics, (rules, &source.text))
    }

    /// All but the report is freed aside.
    pub fn into_report(self) -> (Cow<'a, [u8]>, Report<'a>) {
        let (report, indexes) = self.examined.into_report();
        drop_aside((self.meanings, indexes), &report.text);
        (self.bytes, report)
    }

    pub fn owner(&self, offset: u32) -> Owner {
        entry_at(&self.examined.indexes, offset).map(|entry| entry.record.span)
    }

    fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.examined.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error)
    }
}

/// Tries sets of fixes on one draft.
pub(super) struct Trial<'t> {
    pub rules: &'t PlannedRules,
    /// The original input, for all but its bytes.
    settings: Input<'t>,
    allowed: Safety,
    pub draft: &'t Draft<'t>,
    guard: Guard<'t>,
    errors: OnceCell<ErrorCounts<'t>>,
}

impl<'t> Trial<'t> {
    pub fn new(rules: &'t PlannedRules, settings: Input<'t>, allowed: Safety, draft: &'t Draft<'t>) -> Self {
        Self { rules, settings, allowed, draft, guard: draft.guard(rules), errors: OnceCell::new() }
    }

    /// Makes the fixes and, if they uncover errors, the fixes of those: all together or none.
    pub fn attempt(&self, fixes: &[&Diagnostic]) -> Result<Step, Harm> {
        let mut step = self.apply(fixes)?;
        for depth in 0.. {
            let uncovered = self.new_errors(&step);
            let (further, stuck) = self.by_fixability(&uncovered);
            if uncovered.is_empty() {
                break;
            } else if !stuck.is_empty() {
                return Err(Harm::of_errors(&stuck));
            } else if depth == DEPENDENT_FIXES {
                return Err(Harm::of_errors(&uncovered));
            }
            let next = Trial::new(self.rules, self.settings, self.allowed, &step.draft).apply(&further);
            let next = next.map_err(|_| Harm::of_errors(&uncovered))?;
            // The fixes of those errors only undo the first.
            if next.draft.bytes == self.draft.bytes {
                return Err(Harm::of_errors(&uncovered));
            }
            step = step.then(next);
        }
        Ok(step)
    }

    /// The errors that have a fix, and those of the kinds in which none has.
    fn by_fixability<'s>(&self, errors: &[Error<'s>]) -> (Vec<&'s Diagnostic>, Vec<Error<'s>>) {
        let has_fix =
            |(error, _): &&Error<'s>| error.fix.as_ref().is_some_and(|it| it.safety <= self.allowed);
        let (fixable, kinds): (Vec<_>, HashSet<_>) = errors.iter().filter(has_fix).copied().unzip();
        (fixable, errors.iter().filter(|(_, key)| !kinds.contains(key)).copied().collect())
    }

    fn apply(&self, fixes: &[&Diagnostic]) -> Result<Step, Harm> {
        let before = self.draft;
        let patch = Patch::new(&before.examined.source, fixes);
        let bytes = patch.apply(&before.bytes);
        if bytes == *before.bytes {
            return Err(Harm::anywhere("its edits cannot be written in this file's encoding"));
        }
        let input = Input { bytes: &bytes, release: Input::new(&[]).release, ..self.settings };
        let (found, meanings) = Found::with_meanings(self.rules, input)
            .map_err(|refusal| Harm::anywhere(format!("the result would be {refusal}")))?;
        let edits = patch.offset_map();
        let spared = components(&before.examined.indexes).filter(|&span| !edits.deletes(span));
        if components(&found.indexes).count() < spared.count() {
            return Err(Harm::anywhere("the result would have lost a component"));
        }
        if patch.safety == Safety::Safe {
            let owners = self.guard.changed(&meanings, &edits);
            if !owners.is_empty() {
                return Err(Harm { reason: "subscribers would see something else".to_owned(), owners });
            }
        }
        let Examined { source, diagnostics, indexes } = found.resolved(self.rules, input);
        let examined = Examined { source: source.into_owned(), diagnostics, indexes };
        let (kept, fixes) = (patch.kept(before.bytes.len()), patch.fixes);
        Ok(Step { draft: Draft { bytes: bytes.into(), examined, meanings }, kept, fixes, edits: vec![edits] })
    }

    /// The errors of the kinds that have become more.
    fn new_errors<'s>(&self, step: &'s Step) -> Vec<Error<'s>> {
        let had = self.errors.get_or_init(|| count(self.draft.errors().map(|it| (it, self.key(it, &[])))));
        let mut errors: Vec<_> = step.draft.errors().map(|it| (it, self.key(it, &step.edits))).collect();
        let has = count(errors.iter().copied());
        errors.retain(|(_, key)| has[key] > had.get(key).copied().unwrap_or(0));
        errors
    }

    /// `edits` lead from this draft to the one that has the error.
    fn key<'d>(&self, error: &'d Diagnostic, edits: &[OffsetMap]) -> ErrorKey<'d> {
        let offset = edits.iter().rfold(error.location.span.start, |offset, map| map.offset_before(offset));
        (&error.rule, self.draft.owner(offset).filter(|_| error.group.is_none()))
    }
}

fn count<'d>(errors: impl Iterator<Item = Error<'d>>) -> ErrorCounts<'d> {
    let mut counts = ErrorCounts::default();
    errors.for_each(|(error, key)| *counts.entry(key).or_default() += error.count);
    counts
}

impl Step {
    fn then(mut self, next: Step) -> Step {
        self.edits.extend(next.edits);
        let kept = kept::by_both(&self.kept, &next.kept);
        Step { draft: next.draft, kept, fixes: self.fixes + next.fixes, edits: self.edits }
    }
}
