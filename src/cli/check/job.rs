//! The work on one input: load, fix, check.

use std::sync::Arc;

use super::Arguments;
use super::discover::Target;
use crate::cli::input::{Bytes, Loaded, Origin};
use crate::cli::{Failure, atomic};
use crate::compare::Snapshot;
use crate::config::{Resolver, Settings};
use crate::diagnostic::{Diagnostic, Severity};
use crate::engine::Linter;
use crate::fix::Safety;
use crate::report::{Failed, FileReport};
use crate::source::Input;

/// What the work on every input shares.
pub(super) struct Job<'j> {
    pub arguments: &'j Arguments,
    pub resolver: Arc<Resolver>,
}

/// What came of one input.
#[derive(Default)]
pub(super) struct Outcome {
    pub is_checked: bool,
    pub report: Option<FileReport>,
    /// Whether what was found fails the run.
    pub fails: bool,
    pub failure: Option<Failed>,
    pub fixed: usize,
    pub warnings: Vec<String>,
    /// Standard input, fixed.
    pub output: Option<Vec<u8>>,
}

impl Outcome {
    /// Whether there is nothing to say but that it was checked.
    pub fn is_blank(&self) -> bool {
        self.report.is_none()
            && self.failure.is_none()
            && self.output.is_none()
            && self.fixed == 0
            && self.warnings.is_empty()
    }
}

impl Job<'_> {
    pub fn run(&self, target: &mut Target) -> Outcome {
        let mut outcome = Outcome::default();
        if let Err(failure) = target.failure.take().map_or_else(|| self.attempt(target, &mut outcome), Err) {
            outcome.failure = Some(failure.into());
        }
        outcome
    }

    fn attempt(&self, target: &Target, outcome: &mut Outcome) -> Result<(), Failure> {
        let arguments = self.arguments;
        let Settings { linter, config } = self.resolver.settings(arguments.path_of(&target.origin))?;
        let previous =
            arguments.previous.as_deref().map(|old| self.previous(&Origin::of(old), &linter)).transpose()?;
        let mut loaded = self.load(&target.origin)?;
        if arguments.fix {
            self.fix(&target.origin, &linter, &mut loaded, outcome)?;
        }
        let release = |stretch: &[u8]| loaded.release(stretch);
        let input = Input { release: &release, ..loaded.input() };
        let report = match &previous {
            Some(previous) => linter.check_against(input, previous),
            None => linter.check_input(input),
        };
        let report = report.map_err(|refusal| loaded.refused(refusal))?;
        outcome.is_checked = true;
        let failing =
            if arguments.deny_warnings || config.deny_warnings { Severity::Warning } else { Severity::Error };
        outcome.fails |=
            report.diagnostics.iter().any(|diagnostic: &Diagnostic| diagnostic.severity >= failing);
        if !report.diagnostics.is_empty() {
            outcome.report =
                Some(FileReport::new(loaded.name.clone(), report, linter, arguments.output_format));
        }
        Ok(())
    }

    fn load(&self, origin: &Origin) -> Result<Loaded, Failure> {
        let mut loaded = origin.load(!self.arguments.fix && !self.arguments.no_mmap)?;
        if let (Origin::Stdin, Some(path)) = (origin, &self.arguments.stdin_filename) {
            loaded.name = path.display().to_string();
        }
        Ok(loaded)
    }

    fn previous(&self, origin: &Origin, linter: &Linter) -> Result<Snapshot, Failure> {
        let loaded = self.load(origin)?;
        let snapshot = linter.snapshot(loaded.input()).map_err(|refusal| loaded.refused(refusal))?;
        match snapshot.has_calendar() {
            true => Ok(snapshot),
            false => Err(Failure::about(&loaded.name, "the previous version holds no calendar")),
        }
    }

    /// Leaves in `loaded` what is to be reported on.
    fn fix(
        &self,
        origin: &Origin,
        linter: &Linter,
        loaded: &mut Loaded,
        outcome: &mut Outcome,
    ) -> Result<(), Failure> {
        let safety = if self.arguments.unsafe_fixes { Safety::Unsafe } else { Safety::Safe };
        let fixed = linter.fix(loaded.input(), safety).map_err(|refusal| loaded.refused(refusal))?;
        outcome.warnings.extend(fixed.withheld.iter().map(|why| format!("{}: {why}", loaded.name)));
        if let Some(bytes) = fixed.bytes {
            if let Some(path) = origin.path() {
                atomic::write(path, &bytes)?;
            }
            (loaded.bytes, outcome.fixed) = (Bytes::Read(bytes), fixed.applied);
        }
        if *origin == Origin::Stdin {
            outcome.output = Some(loaded.bytes().to_vec());
        }
        Ok(())
    }
}
