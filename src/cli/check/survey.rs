//! What `calint init` needs to know of a repository's calendars.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::{Args, FromArgMatches};
use rayon::prelude::*;

use super::arguments::Arguments;
use super::baseline::{self, Copies, Place};
use super::discover::{self, Target};
use super::job::Job;
use crate::catalog::{CATALOG, Rule, Severity};
use crate::cli::console::Console;
use crate::cli::outcome::Failure;
use crate::config::paths::relative;
use crate::config::{Config, Lookup, Resolver};
use crate::diagnostic::Diagnostic;
use crate::rules::Recipe;

pub(in crate::cli) struct Surveyed {
    /// Absolute.
    pub path: PathBuf,
    pub config: Arc<Config>,
    pub is_template: bool,
    diagnostics: Vec<Diagnostic>,
    failing: Severity,
}

/// Checks the working folder `top` and the `named` files as `--write-baseline` does, and writes nothing.
pub(in crate::cli) fn survey(
    top: &Path,
    named: Vec<PathBuf>,
    console: &Console,
) -> Result<Vec<Surveyed>, Failure> {
    let flags = ["check", "--force-exclude", "--output-format=concise", "--write-baseline=unused", "."];
    let matches = Arguments::augment_args(clap::Command::new("check")).get_matches_from(flags);
    let mut arguments = Arguments::from_arg_matches(&matches).map_err(Failure::new)?;
    arguments.paths.extend(named);
    let resolver = Arc::new(Resolver::new(Lookup::NearestWithin(top.to_owned()), Recipe::default()));
    resolver.settings(None)?;
    let job = Job::new(&arguments, resolver, console)?;
    let mut targets: Vec<Target> =
        discover::targets(arguments.origins()?, &arguments, &job.resolver).collect();
    targets.sort_by_cached_key(Target::order);
    let results: Vec<_> =
        targets.into_par_iter().filter_map(|target| one(&job, target).transpose()).collect();
    results.into_iter().collect()
}

/// `None` for mail without a calendar.
fn one(job: &Job<'_>, mut target: Target) -> Result<Option<Surveyed>, Failure> {
    target.is_found = true;
    let outcome = job.run(&mut target);
    outcome.failure.map_or(Ok(()), |failed| Err(Failure::Job(failed)))?;
    let Some(path) = target.origin.path().filter(|_| outcome.is_checked) else { return Ok(None) };
    let (path, diagnostics) =
        (job.resolver.absolute(path), outcome.report.map(|it| it.diagnostics).unwrap_or_default());
    let (config, template) =
        (job.resolver.config_for(&path)?, CATALOG[usize::from(Rule::UNBUILT_TEMPLATE.0)].name);
    let is_template = diagnostics.iter().any(|found| *found.rule == *template);
    Ok(Some(Surveyed { path, failing: job.arguments.failing(&config), config, is_template, diagnostics }))
}

fn name_in(baseline: &Path, calendar: &Surveyed) -> String {
    relative(baseline.parent().unwrap_or(baseline), &calendar.path)
}

/// For the absolute `path`, with how many faults it holds.
pub(in crate::cli) fn baseline_text(
    path: &Path,
    calendars: &[&Surveyed],
) -> Result<(String, usize), Failure> {
    baseline::text(calendars.iter().map(|calendar| (name_in(path, calendar), &calendar.diagnostics[..])))
}

/// Whether a check with the baseline at the absolute `path` would fail.
pub(in crate::cli) fn any_fails_despite(
    path: &Path,
    top: &Path,
    calendars: &[&Surveyed],
) -> Result<bool, Failure> {
    let baseline = Place::new(path, top).read(Copies::Reported)?;
    Ok(calendars.iter().any(|calendar| {
        let mut left = calendar.diagnostics.clone();
        baseline.remove_known(&name_in(path, calendar), None, &mut left);
        left.iter().any(|found| found.severity >= calendar.failing)
    }))
}
