//! Running the job on every input, on all threads.

use std::collections::HashSet;
use std::io::IsTerminal;
use std::path::Path;

use rayon::prelude::*;

use super::discover::{self, Target};
use super::job::{Job, Outcome};
use super::progress::Progress;
use crate::cli::input::Origin;

/// Threads take turns at the walk, so many inputs at a time, so that it overlaps with the checking.
const BATCH: usize = 32;

#[derive(Default)]
pub(super) struct Outcomes {
    pub checked: usize,
    /// Those with something to say. Boxed, as one thread alone moves them into order.
    pub outcomes: Vec<(Target, Box<Outcome>)>,
}

impl Outcomes {
    /// The outcomes are in the order of the output.
    pub fn gather(job: &Job<'_>, origins: Vec<Origin>) -> Self {
        let shows_progress =
            !job.arguments.quiet && !origins.contains(&Origin::Stdin) && std::io::stderr().is_terminal();
        let progress = Progress::default();
        let mut gathered = match shows_progress {
            true => progress.show_during(|| Self::unordered(job, origins, Some(&progress))),
            false => Self::unordered(job, origins, None),
        };
        if gathered.outcomes.len() > 1 {
            gathered.outcomes.par_sort_by_cached_key(|(target, _)| target.order());
        }
        gathered
    }

    fn unordered(job: &Job<'_>, origins: Vec<Origin>, progress: Option<&Progress>) -> Self {
        // A file that links lead to twice must not be fixed by two threads at once.
        let (mut seen, mut seen_before) = (HashSet::new(), Vec::new());
        let first_sights = discover::targets(origins, job.arguments, &job.resolver).filter_map(|target| {
            let real = target.origin.path().filter(|_| job.arguments.writes_fixes()).map(Path::canonicalize);
            if real.and_then(Result::ok).is_none_or(|real| seen.insert(real)) {
                return Some(target);
            }
            seen_before.push(target);
            None
        });
        let first = Self::in_parallel(job, first_sights, progress);
        seen_before.into_iter().fold(first, |gathered, target| gathered.with(job, target))
    }

    fn with(mut self, job: &Job<'_>, mut target: Target) -> Self {
        let outcome = job.run(&mut target);
        self.checked += usize::from(outcome.is_checked);
        if !outcome.is_blank() {
            self.outcomes.push((target, Box::new(outcome)));
        }
        self
    }

    fn in_parallel(
        job: &Job<'_>,
        targets: impl Iterator<Item = Target> + Send,
        progress: Option<&Progress>,
    ) -> Self {
        let mut targets = targets.fuse();
        let next_batch = || {
            let batch: Vec<Target> = targets.by_ref().take(BATCH).collect();
            progress.inspect(|progress| progress.found(batch.len()));
            (!batch.is_empty()).then_some(batch)
        };
        let add = |gathered: Self, target: Target| {
            let gathered = gathered.with(job, target);
            progress.inspect(|progress| progress.done());
            gathered
        };
        let mut batches = std::iter::from_fn(next_batch).peekable();
        // One input is not worth starting the threads for.
        if let Some(only) = batches.next_if(|first| first.len() == 1) {
            return only.into_iter().fold(Self::default(), add);
        }
        let of_batch = |batch: Vec<Target>| {
            batch.into_par_iter().fold(Self::default, add).reduce(Self::default, Self::join)
        };
        batches.par_bridge().map(of_batch).reduce(Self::default, Self::join)
    }

    fn join(mut self, other: Self) -> Self {
        self.checked += other.checked;
        self.outcomes.extend(other.outcomes);
        self
    }
}
