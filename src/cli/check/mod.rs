//! `calint check`.

mod arguments;
mod discover;
mod job;

use std::collections::HashSet;
use std::io::{self, Write};
use std::sync::Arc;

pub(super) use arguments::Arguments;
use discover::Target;
use job::{Job, Outcome};
use rayon::prelude::*;

use super::input::Origin;
use super::{Console, Failure, Status};
use crate::report::style::Palette;
use crate::report::{Format, Run};

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<Status, Failure> {
    let job = Job { arguments, resolver: Arc::new(arguments.rules.resolver()?) };
    let origins = arguments.origins()?;
    let is_filter = arguments.fix && origins == [Origin::Stdin];
    let Harvest { checked, mut outcomes } = check_all(&job, origins);
    outcomes.sort_by(|(a, _), (b, _)| (a.argument, a.origin.path()).cmp(&(b.argument, b.origin.path())));

    let mut run = Run { checked, ..Run::default() };
    let (mut status, mut output, mut told) = (Status::Passed, Vec::new(), HashSet::new());
    for (_, outcome) in outcomes {
        outcome.warnings.iter().for_each(|warning| console.warning(warning));
        // A broken configuration fails each of its files, and is told once.
        if let Some(failure) = outcome.failure.filter(|failure| told.insert(failure.clone())) {
            console.error(&failure);
            run.failures.push(failure);
            status = Status::Failed;
        }
        if outcome.fails {
            status = status.max(Status::FaultsFound);
        }
        run.fixed += outcome.fixed;
        run.files.extend(outcome.report);
        output.extend(outcome.output);
    }
    if run.checked == 0 && run.failures.is_empty() {
        job.resolver.settings(None)?;
        let extensions = discover::EXTENSIONS.join(", .");
        console.warning(format!("no calendar files found; in folders, calint looks for .{extensions} that are not ignored or excluded"));
    }
    let written = if is_filter {
        console.remarks(|out, palette| write_report(out, palette, &run, arguments));
        console.results(|out, _| output.iter().try_for_each(|bytes| out.write_all(bytes)))
    } else {
        console.results(|out, palette| write_report(out, palette, &run, arguments))
    };
    // The process is about to end, and freeing every diagnostic takes longer than writing it.
    std::mem::forget(run);
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(status),
    }
}

fn write_report(out: &mut dyn Write, palette: Palette, run: &Run, arguments: &Arguments) -> io::Result<()> {
    let format = arguments.output_format;
    if arguments.statistics {
        run.write_statistics(out, format == Format::Json, palette)?;
    } else {
        run.write(out, format, palette)?;
    }
    if matches!(format, Format::Full | Format::Concise) && !arguments.quiet {
        run.write_summary(out)?;
    }
    Ok(())
}

#[derive(Default)]
struct Harvest {
    checked: usize,
    /// Those with something to say, in no fixed order.
    outcomes: Vec<(Target, Outcome)>,
}

impl Harvest {
    fn add(mut self, job: &Job<'_>, mut target: Target) -> Self {
        let outcome = job.run(&mut target);
        self.checked += usize::from(outcome.is_checked);
        if !outcome.is_blank() {
            self.outcomes.push((target, outcome));
        }
        self
    }

    fn join(mut self, other: Self) -> Self {
        self.checked += other.checked;
        self.outcomes.extend(other.outcomes);
        self
    }
}

/// Threads take turns at the walk, a batch at a time, so that it overlaps with the checking.
fn check_all(job: &Job<'_>, origins: Vec<Origin>) -> Harvest {
    const BATCH: usize = 32;
    let mut targets = discover::targets(origins, job.arguments, &job.resolver).fuse();
    let next_batch =
        || Some(targets.by_ref().take(BATCH).collect::<Vec<_>>()).filter(|batch| !batch.is_empty());
    let mut batches = std::iter::from_fn(next_batch).peekable();
    if let Some(only) = batches.next_if(|first| first.len() == 1) {
        return only.into_iter().fold(Harvest::default(), |harvest, target| harvest.add(job, target));
    }
    let of_batch = |batch: Vec<Target>| {
        batch
            .into_par_iter()
            .fold(Harvest::default, |harvest, target| harvest.add(job, target))
            .reduce(Harvest::default, Harvest::join)
    };
    batches.par_bridge().map(of_batch).reduce(Harvest::default, Harvest::join)
}
