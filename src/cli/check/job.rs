//! The work on one input: load, fix, check.

use std::io::IsTerminal;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;

use super::arguments::Arguments;
use super::baseline::{Baseline, Baselines, Copies, Place};
use super::discover::Target;
use crate::catalog::Rule;
use crate::cli::atomic;
use crate::cli::console::Console;
use crate::cli::feed::Secrets;
use crate::cli::input::{Bytes, Loaded, Origin};
use crate::cli::outcome::Failure;
use crate::compare::Snapshot;
use crate::config::paths::relative;
use crate::config::{Resolver, Settings};
use crate::diagnostic::Safety;
use crate::engine::fix::Fixed;
use crate::engine::{Linter, Report};
use crate::report::diff::{self, Reader};
use crate::report::{Failed, FileReport, Format, Kept, Version};
use crate::source::{Input, is_mail};

/// What the work on every input shares.
pub(super) struct Job<'j> {
    pub arguments: &'j Arguments,
    pub resolver: Arc<Resolver>,
    baselines: Baselines,
    diff_reader: Reader,
    /// For the formats that a service reads, whose paths start at the top of the repository.
    repository: Option<PathBuf>,
}

/// What came of one input.
#[derive(Default)]
pub(super) struct Outcome {
    pub is_checked: bool,
    pub report: Option<FileReport>,
    pub failure: Option<Failed>,
    /// Fixes made, or under `--diff` shown.
    pub fixed: usize,
    pub baselined: usize,
    pub warnings: Vec<String>,
    /// A diff, or standard input once fixed.
    pub output: Vec<u8>,
}

impl Outcome {
    /// Whether there is nothing to say but that it was checked.
    pub fn is_blank(&self) -> bool {
        self.report.is_none()
            && self.failure.is_none()
            && self.output.is_empty()
            && self.warnings.is_empty()
            && self.fixed + self.baselined == 0
    }
}

impl<'j> Job<'j> {
    pub fn new(
        arguments: &'j Arguments,
        resolver: Arc<Resolver>,
        console: &Console,
    ) -> Result<Self, Failure> {
        let baselines = Baselines::default();
        arguments
            .baseline
            .as_ref()
            .map(|path| baselines.get(path, resolver.working_folder(), Copies::Covered))
            .transpose()?;
        let is_for_person =
            arguments.diff && (console.results_palette().0 || std::io::stdout().is_terminal());
        let diff_reader =
            if is_for_person { Reader::Person(console.results_palette()) } else { Reader::Program };
        let repository = matches!(arguments.output_format, Format::Github | Format::Gitlab | Format::Sarif)
            .then(|| {
                let top = ["GITHUB_WORKSPACE", "CI_PROJECT_DIR"]
                    .iter()
                    .find_map(std::env::var_os)
                    .map(PathBuf::from);
                top.filter(|top| top.is_absolute() && resolver.working_folder().starts_with(top))
                    .unwrap_or_else(|| resolver.working_folder().to_owned())
            });
        Ok(Self { arguments, resolver, baselines, diff_reader, repository })
    }

    pub fn run(&self, target: &mut Target) -> Outcome {
        let mut outcome = Outcome::default();
        let known = target.failure.take();
        // A bug that one file runs into must not cost the report on the others.
        let attempt = || {
            catch_unwind(AssertUnwindSafe(|| self.attempt(target, &mut outcome))).unwrap_or_else(|_| {
                Err(Failure::about(target.origin.name(), "not checked, because of a bug in calint"))
            })
        };
        if let Err(failure) = known.map_or_else(attempt, Err) {
            outcome.failure = Some(failure.into());
        }
        outcome
    }

    fn attempt(&self, target: &Target, outcome: &mut Outcome) -> Result<(), Failure> {
        let (arguments, origin) = (self.arguments, &target.origin);
        let Settings { linter, config, encoding } = self.resolver.settings(arguments.path_of(origin))?;
        let copies = if arguments.baseline.is_some() { Copies::Covered } else { Copies::Reported };
        let baseline = arguments
            .baseline_for(&config)
            .map(|path| self.baselines.get(path, self.resolver.working_folder(), copies));
        let baseline = baseline.transpose()?;
        if baseline.as_ref().zip(origin.url()).is_some_and(|(baseline, url)| baseline.exposes(url)) {
            let advice =
                "the baseline holds this feed's secret; write it again, and reset the feed's address";
            outcome.warnings.push(format!("{}: {advice}", origin.name()));
        }
        let load = |origin: &Origin| self.load(origin).map(|loaded| Loaded { encoding, ..loaded });
        let old = arguments.previous.as_deref().map(|old| load(&Origin::of(old))).transpose()?;
        let previous = old.as_ref().map(|old| snapshot(old, &linter)).transpose()?;
        let is_page = arguments.output_format == Format::Html;
        let old = old.filter(|_| is_page);
        let mut loaded = load(origin)?;
        let is_fixing = arguments.fix || arguments.diff;
        let known = if is_fixing { self.fix(origin, &linter, &mut loaded, outcome)? } else { None };
        let release = |stretch: &[u8]| loaded.release(stretch);
        let input = Input { release: &release, ..loaded.input() };
        let report = match &previous {
            Some(previous) => linter.check_against(input, previous),
            None => known.map_or_else(|| linter.check_input(input), Ok),
        };
        let mut report = report.map_err(|refusal| loaded.refused(refusal))?;
        if target.is_found && is_other_mail(&loaded, &report, &linter) {
            return Ok(());
        }
        outcome.is_checked = true;
        if arguments.writes_fixes() && outcome.failure.is_none() && loaded.served.is_none() {
            // What is still on offer has been withheld, with its reason.
            for diagnostic in &mut report.diagnostics {
                diagnostic.fix.take_if(|fix| fix.safety <= self.safety());
            }
        }
        if let Some(served) = &loaded.served {
            served.review(loaded.bytes(), &mut report, &linter.rules);
        }
        outcome.baselined += self.remove_known(baseline.as_deref(), origin, &mut report);
        // A baseline may have a UID with its secret, or with the mask.
        if self.secrets(origin, &loaded).is_some_and(|secrets| secrets.mask_report(&mut report)) {
            outcome.baselined += self.remove_known(baseline.as_deref(), origin, &mut report);
        }
        if arguments.write_baseline.is_none() && !arguments.statistics {
            report.merge_habits();
        }
        if !report.diagnostics.is_empty() || is_page || arguments.output_format == Format::Junit {
            let kept = is_page.then(|| self.keep(origin, &loaded, old.as_ref(), &linter));
            let name = self.name_in_repository(origin).unwrap_or_else(|| loaded.name.clone());
            let file =
                outcome.report.insert(FileReport::new(name, report, linter, arguments.report_format()));
            (file.failing, file.kept) = (arguments.failing(&config), kept);
        }
        Ok(())
    }

    fn keep(&self, origin: &Origin, loaded: &Loaded, old: Option<&Loaded>, linter: &Linter) -> Box<Kept> {
        let secrets = self.secrets(origin, loaded).unwrap_or_default();
        let version = |loaded: &Loaded| {
            Version::of(loaded.input(), linter).masked(|text| secrets.masked(text).into_owned())
        };
        Box::new(Kept { current: version(loaded), previous: old.map(version) })
    }

    /// Returns how many were removed.
    fn remove_known(&self, baseline: Option<&Baseline>, origin: &Origin, report: &mut Report<'_>) -> usize {
        baseline.filter(|_| !report.diagnostics.is_empty()).map_or(0, |baseline| {
            baseline.remove_known(
                &self.name_in(&baseline.place, origin),
                origin.url(),
                &mut report.diagnostics,
            )
        })
    }

    /// Those of the feeds that are fetched for this input.
    fn secrets(&self, origin: &Origin, loaded: &Loaded) -> Option<Secrets> {
        let previous = self.arguments.previous.as_deref().map(Origin::of);
        let redirects = loaded.served.iter().flat_map(|served| &served.redirects).map(String::as_str);
        let mut urls = previous.iter().chain([origin]).filter_map(Origin::url).chain(redirects).peekable();
        urls.peek().is_some().then(|| Secrets::of(urls, &self.arguments.feeds))
    }

    fn safety(&self) -> Safety {
        if self.arguments.unsafe_fixes { Safety::Unsafe } else { Safety::Safe }
    }

    fn absolute(&self, origin: &Origin) -> Option<PathBuf> {
        self.arguments.path_of(origin).map(|path| self.resolver.absolute(path))
    }

    pub fn name_in(&self, baseline: &Place, origin: &Origin) -> String {
        baseline.name(origin, self.absolute(origin).as_deref())
    }

    fn name_in_repository(&self, origin: &Origin) -> Option<String> {
        let top = self.repository.as_ref()?;
        self.absolute(origin).filter(|path| path.starts_with(top)).map(|path| relative(top, &path))
    }

    fn load(&self, origin: &Origin) -> Result<Loaded, Failure> {
        let mut loaded = match origin {
            Origin::Url(url) => {
                let name = origin.name();
                let (bytes, served) =
                    self.arguments.feeds.fetch(url).map_err(|why| Failure::about(&name, why))?;
                Loaded { name, bytes: Bytes::Read(bytes), served: Some(Box::new(served)), encoding: None }
            }
            _ => origin.load(!self.arguments.writes_fixes() && !self.arguments.no_mmap)?,
        };
        if let (Origin::Stdin, Some(path)) = (origin, &self.arguments.stdin_filename) {
            loaded.name = path.display().to_string();
        }
        Ok(loaded)
    }

    /// Leaves in `loaded` what is to be reported on: the input as it now is. Returns the report on that,
    /// if fixing has made one.
    fn fix(
        &self,
        origin: &Origin,
        linter: &Linter,
        loaded: &mut Loaded,
        outcome: &mut Outcome,
    ) -> Result<Option<Report<'static>>, Failure> {
        let fixed = linter.fix(loaded.input(), self.safety()).map_err(|refusal| loaded.refused(refusal))?;
        let secrets = self.secrets(origin, loaded).filter(|_| origin.url().is_some()).unwrap_or_default();
        outcome.warnings.extend(fixed.withheld.iter().map(|why| format!("{}: {why}", loaded.name)));
        outcome.warnings.iter_mut().for_each(|warning| secrets.mask(warning));
        let mut written = None;
        match (fixed.bytes, origin) {
            (None, _) => {}
            (Some(bytes), _) if self.arguments.diff => {
                diff::write(
                    &mut outcome.output,
                    &loaded.name,
                    [&secrets.masked(loaded.bytes()), &secrets.masked(&bytes)],
                    &fixed.kept,
                    self.diff_reader,
                )?;
                outcome.fixed = fixed.applied;
            }
            (Some(_), Origin::Url(_)) => {
                outcome
                    .warnings
                    .push(format!("{}: a live feed is never written; --diff shows its fixes", loaded.name));
            }
            (Some(bytes), _) => match origin.path().map_or(Ok(()), |path| atomic::write(path, &bytes)) {
                Ok(()) => (written, outcome.fixed) = (Some(bytes), fixed.applied),
                Err(failure) => outcome.failure = Some(failure.into()),
            },
        }
        let report = {
            let Fixed { before, after, .. } = fixed;
            let (current, other) = if written.is_some() { (after, before) } else { (before, after) };
            other.into_iter().for_each(Report::drop_aside);
            current.map(Report::into_owned)
        };
        if let Some(bytes) = written {
            loaded.bytes = Bytes::Read(bytes);
        }
        if self.arguments.writes_fixes() && *origin == Origin::Stdin {
            outcome.output = loaded.bytes().to_vec();
        }
        Ok(report)
    }
}

fn snapshot(previous: &Loaded, linter: &Linter) -> Result<Snapshot, Failure> {
    let snapshot = linter.snapshot(previous.input()).map_err(|refusal| previous.refused(refusal))?;
    match snapshot.has_calendar() {
        true => Ok(snapshot),
        false => Err(Failure::about(&previous.name, "the previous version holds no calendar")),
    }
}

/// A folder may well hold mail that is no invitation.
fn is_other_mail(loaded: &Loaded, report: &Report<'_>, linter: &Linter) -> bool {
    matches!(report.diagnostics(), [only] if *only.rule == *linter.rules.info(Rule::NOT_A_CALENDAR).name)
        && is_mail(loaded.bytes())
}
