//! Fixing a file: rounds of fixes until none is left, each kept only if it does no harm.

use super::draft::{Draft, Trial};
use super::kept::{self, Kept};
use super::round::Round;
use crate::base::limits::{FAULTS_FIXED, FIX_ROUNDS, FIX_WORK, Refusal};
use crate::diagnostic::{Action, Diagnostic, Safety};
use crate::engine::linter::Linter;
use crate::engine::report::Report;
use crate::source::{Input, is_mail};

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
        let mut draft = Draft::new(&self.rules, input)?;
        let rounds = affordable_rounds(&draft, allowed)?;
        for done in 0.. {
            let trial = Trial::new(&self.rules, input, allowed, &draft);
            let step = match Round::new(trial, allowed, rounds > *FIX_ROUNDS.start()) {
                round if round.has_fixes() && done == rounds => Err(vec![format!(
                    "fixing stopped at the limit of {rounds} rounds; run it again for the rest"
                )]),
                round => round.run(),
            };
            let Ok(step) = step.map_err(|withheld| fixed.withheld = withheld) else { break };
            fixed.kept = if done == 0 { step.kept } else { kept::by_both(&fixed.kept, &step.kept) };
            fixed.applied += step.fixes;
            let (_, spent) = std::mem::replace(&mut draft, step.draft).into_report();
            match fixed.before {
                None => fixed.before = Some(spent),
                Some(_) => spent.drop_aside(),
            }
        }
        Ok(fixed.ending_in(draft))
    }
}

impl<'a> Fixed<'a> {
    fn ending_in(self, last: Draft<'a>) -> Self {
        let (bytes, report) = last.into_report();
        match self.before {
            Some(_) => Self { bytes: Some(bytes.into_owned()), after: Some(report), ..self },
            None => Self { before: Some(report), ..self },
        }
    }
}

/// Refuses a file whose fixes would list too many edits.
fn affordable_rounds(draft: &Draft<'_>, allowed: Safety) -> Result<usize, Refusal> {
    let diagnostics = &draft.examined.diagnostics;
    let lists_each_edit = |diagnostic: &&Diagnostic| {
        let fix = diagnostic.fix.as_ref().filter(|fix| fix.safety <= allowed && diagnostic.group.is_some());
        fix.is_some_and(|fix| !matches!(fix.rewrite, Some(Action::LineEndings | Action::Recode)))
    };
    if diagnostics.iter().filter(lists_each_edit).map(|it| it.count).sum::<usize>() > FAULTS_FIXED {
        return Err(Refusal::new("faults to fix in one file", FAULTS_FIXED));
    }
    let work = 1 + draft.bytes.len() + 1024 * diagnostics.len();
    Ok((FIX_WORK / work).clamp(*FIX_ROUNDS.start(), *FIX_ROUNDS.end()))
}
