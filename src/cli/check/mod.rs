//! `calint check`.

mod arguments;
mod baseline;
mod discover;
mod job;
mod progress;
mod run;
mod show;
mod survey;

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

pub(super) use arguments::Arguments;
pub(super) use discover::has_calendar_extension;
use job::Job;
use run::Outcomes;
pub(super) use survey::{Surveyed, any_fails_despite, baseline_text, survey};

use super::console::Console;
use super::input::Origin;
use super::outcome::{Failure, Status};
use crate::base::clean::clean;
use crate::config::cause;
use crate::report::style::Palette;
use crate::report::{Format, Run, counted};

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<Status, Failure> {
    let resolver = Arc::new(arguments.rules.resolver()?);
    if arguments.show_files || arguments.show_settings {
        return show::run(arguments, &resolver, console);
    }
    if arguments.unsafe_fixes && !arguments.fix && !arguments.diff {
        console.warning("--unsafe-fixes changes nothing by itself; add --fix or --diff");
    }
    let origins = arguments.origins()?;
    // A diff or a fixed calendar then has standard output to itself.
    let has_output = arguments.diff || (arguments.fix && origins == [Origin::Stdin]);
    let job = Job::new(arguments, resolver, console)?;
    if arguments.writes_fixes() && has_output && arguments.is_forced_out(&Origin::Stdin, &job.resolver) {
        // An editor replaces its buffer with the output.
        let unchanged = Origin::Stdin.read()?;
        console.results(|out, _| out.write_all(unchanged.bytes()))?;
        return Ok(Status::Passed);
    }
    let mut gathered = Outcomes::gather(&job, origins);
    if let Some(path) = &arguments.write_baseline {
        write_baseline(path, &job, &mut gathered, console)?;
    }
    let run = collate(&mut gathered, console);
    if run.checked == 0 && run.failures.is_empty() {
        job.resolver.settings(None)?;
        console.warning(discover::nothing_found());
    }
    let status = match run.files.iter().any(|file| file.failing_count() > 0) {
        _ if !run.failures.is_empty() => Status::Failed,
        true => Status::FaultsFound,
        false => Status::Passed,
    };
    let report = |out: &mut dyn Write, palette| write_report(out, palette, &run, arguments);
    let written = if has_output {
        let mut outputs = gathered.outcomes.iter().map(|(_, outcome)| &outcome.output);
        let written = console.results(|out, _| outputs.try_for_each(|bytes| out.write_all(bytes)));
        console.remarks(report);
        written
    } else {
        console.results(report)
    };
    run.omission(arguments.output_format).inspect(|omission| console.warning(omission));
    if arguments.output_format == Format::Github
        && let Some(path) = std::env::var_os("GITHUB_STEP_SUMMARY").filter(|path| !path.is_empty())
        && let Err(error) = append_job_summary(path.as_ref(), &run)
    {
        console.warning(format!("cannot write the job summary: {}", cause(&error)));
    }
    // The process is about to end, and freeing every diagnostic takes longer than writing it.
    std::mem::forget((run, gathered));
    written?;
    Ok(status)
}

/// Tells of warnings and failures, and takes the reports.
fn collate(gathered: &mut Outcomes, console: &Console) -> Run {
    let files = Vec::with_capacity(gathered.outcomes.len());
    let mut run = Run { files, checked: gathered.checked, ..Run::default() };
    let mut told = HashSet::new();
    for (_, outcome) in &mut gathered.outcomes {
        outcome.warnings.iter().for_each(|warning| console.warning(warning));
        // A broken configuration fails each of its files, and is told once.
        if let Some(failure) = outcome.failure.take().filter(|failure| told.insert(failure.clone())) {
            console.error(&failure);
            run.failures.push(failure);
        }
        run.fixed += outcome.fixed;
        run.baselined += outcome.baselined;
        run.files.extend(outcome.report.take());
    }
    run
}

fn write_report(out: &mut dyn Write, palette: Palette, run: &Run, arguments: &Arguments) -> io::Result<()> {
    let format = arguments.report_format();
    if arguments.statistics {
        run.write_statistics(out, format == Format::Json, palette)?;
    } else if matches!(format, Format::Full | Format::Unabridged) && !arguments.diff && !arguments.quiet {
        return run.write_with_verdict(out, format, palette);
    } else if !(arguments.diff && format.is_text()) {
        run.write(out, format, palette)?;
    }
    if format.is_text() && !arguments.quiet {
        run.write_summary(out, arguments.diff)?;
    }
    Ok(())
}

fn append_job_summary(path: &Path, run: &Run) -> io::Result<()> {
    let mut file = std::fs::File::options().append(true).create(true).open(path)?;
    let written = file.metadata()?.len() as usize;
    file.write_all(run.job_summary(written).as_bytes())
}

/// Moves every diagnostic into the baseline, unless an input could not be checked.
fn write_baseline(
    path: &Path,
    job: &Job<'_>,
    gathered: &mut Outcomes,
    console: &Console,
) -> Result<(), Failure> {
    if gathered.outcomes.iter().any(|(_, outcome)| outcome.failure.is_some()) {
        console.warning("the baseline is not written, as it would be incomplete");
        return Ok(());
    }
    let place = baseline::Place::new(path, job.resolver.working_folder());
    let files = gathered.outcomes.iter().filter_map(|(target, outcome)| {
        Some((job.name_in(&place, &target.origin), &outcome.report.as_ref()?.diagnostics[..]))
    });
    let faults = place.write(files)?;
    for (_, outcome) in &mut gathered.outcomes {
        outcome.baselined =
            outcome.report.as_mut().map_or(0, |file| std::mem::take(&mut file.diagnostics).len());
    }
    if !job.arguments.quiet {
        console.remarks(|out, _| {
            writeln!(out, "Wrote {} to {}.", counted(faults, "fault"), clean(&path.to_string_lossy()))
        });
    }
    Ok(())
}
