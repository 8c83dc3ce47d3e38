//! Reading and checking one file, its pieces in parallel.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use bumpalo::Bump;
use rayon::prelude::*;

use super::cause;
use super::planned::PlannedRules;
use super::review::{Batch, CalendarDigests, Digested, Digester, Layout, Review};
use crate::base::limits::{self, Refusal};
use crate::base::span::Span;
use crate::check::{self, Context, Digest, Digests, Index, PlanCache};
use crate::diagnostic::{Finding, Findings};
use crate::edit::Editor;
use crate::model::Component;
use crate::read::{self, Calendar, Document, Job, Split, ics};
use crate::source::{Enclosure, Input, PIECE_BYTES, Source};

/// How many components that are already read make one task.
const BATCH: usize = 128;
/// Left alone, rayon gives a thread up to a quarter of the tasks at once, and the other then idles.
const LONGEST_RUN: usize = 12;

#[derive(Default)]
pub(super) struct Outcome {
    pub findings: Vec<Finding>,
    pub indexes: Vec<Index>,
    /// If so, its one finding is all that is to be said of the file.
    pub is_template: bool,
    /// Whether the file must be read again, thoroughly. If so, the rest is void.
    hides_damage: bool,
    /// Pieces that must be read in place. If there are any, the rest is void.
    wrong_guesses: Vec<Span>,
}

pub(super) fn run<D: Digester>(
    rules: &PlannedRules,
    source: &Source<'_>,
    input: Input<'_>,
    mut review: Review<'_, D>,
) -> Result<Outcome, Refusal> {
    let outcome = check_file(rules, source, input, false, &mut review)?;
    if outcome.hides_damage { check_file(rules, source, input, true, &mut review) } else { Ok(outcome) }
}

fn check_file<D: Digester>(
    rules: &PlannedRules,
    source: &Source<'_>,
    input: Input<'_>,
    is_thorough: bool,
    review: &mut Review<'_, D>,
) -> Result<Outcome, Refusal> {
    let mut layout = Layout { is_thorough, exceptions: input.in_pieces.then(Vec::new) };
    loop {
        let outcome = attempt(rules, source, input, &layout, review)?;
        if outcome.wrong_guesses.is_empty() {
            return Ok(outcome);
        }
        // The guesses get one second chance.
        layout.exceptions = layout.exceptions.filter(Vec::is_empty).and(Some(outcome.wrong_guesses));
    }
}

/// Reads all of a file but its pieces.
pub(super) fn read_frame<'a>(
    rules: &'a PlannedRules,
    source: &'a Source<'_>,
    input: Input<'a>,
    layout: &'a Layout,
    arena: &'a Bump,
    findings: &mut Findings<'_>,
) -> Result<Document<'a>, Refusal> {
    let split = layout.exceptions.as_deref().map_or(Split::Never, Split::Except);
    let job =
        Job { text: &source.text, rules, arena, split, cuts: source.cuts.as_deref(), release: input.release };
    if layout.is_thorough {
        ics::read_thoroughly(job, findings)
    } else {
        read::read(source.content, job, findings)
    }
}

fn attempt<D: Digester>(
    rules: &PlannedRules,
    source: &Source<'_>,
    input: Input<'_>,
    layout: &Layout,
    review: &mut Review<'_, D>,
) -> Result<Outcome, Refusal> {
    let text = &*source.text;
    let arena = Bump::with_capacity((4 * text.len()).min(PIECE_BYTES));
    let mut findings = Findings::new(&rules.severities);
    let document = read_frame(rules, source, input, layout, &arena, &mut findings)?;
    let editor = Editor { text, syntax: document.syntax, rules };
    check::interop::document(&document, editor, &mut findings);
    let run = Run {
        document: &document,
        editor,
        plans: &rules.plans,
        input,
        digester: review.digester,
        found: AtomicUsize::new(0),
    };
    let mut outcome = Outcome { findings: run.count(findings)?, ..Outcome::default() };
    let mut calendars = Vec::with_capacity(document.calendars.len());
    let is_large = text.len() > PIECE_BYTES;
    for checked in map_in_order(&document.calendars, is_large, |_, calendar| run.calendar(calendar)) {
        let (of_calendar, digests) = checked?;
        append(&mut outcome.findings, of_calendar.findings);
        outcome.indexes.extend(of_calendar.indexes);
        outcome.wrong_guesses.extend(of_calendar.wrong_guesses);
        calendars.push(digests);
    }
    if !outcome.wrong_guesses.is_empty() {
        return Ok(outcome);
    } else if let Some(finding) = cause::template(rules, source, &outcome.findings) {
        return Ok(Outcome { findings: vec![finding], is_template: true, ..Outcome::default() });
    }
    outcome.hides_damage = !layout.is_thorough
        && !document.calendars.is_empty()
        && cause::hides_damage(rules, source, &outcome.findings);
    if !outcome.hides_damage {
        outcome.findings.extend((review.gather)(Digested { document: &document, text, layout, calendars }));
    }
    Ok(outcome)
}

/// Findings are large, and there may be very many: the longer list stays in its allocation.
pub(super) fn append(findings: &mut Vec<Finding>, mut later: Vec<Finding>) {
    if later.len() > findings.len() {
        later.splice(..0, findings.drain(..));
        *findings = later;
    } else {
        findings.append(&mut later);
    }
}

/// Freeing what was kept of a large text takes milliseconds that nobody need wait for.
pub(super) fn drop_aside(kept: impl Send + 'static, text: &str) {
    if text.len() > 4 << 20 && rayon::current_num_threads() > 1 {
        rayon::spawn(|| drop(kept));
    }
}

/// A small file never starts the thread pool. Each thread has an arena to reuse.
fn map_in_order<T: Sync, R: Send>(
    items: &[T],
    is_large: bool,
    work: impl Fn(&mut Bump, &T) -> R + Sync,
) -> Vec<R> {
    if is_large && items.len() > 1 {
        let arenas = Vec::from_iter((0..rayon::current_num_threads()).map(|_| Mutex::new(Bump::new())));
        // A thread that waits for others may take up a second item meanwhile.
        let work = |item| match arenas[rayon::current_thread_index().unwrap_or(0)].try_lock() {
            Ok(mut arena) => work(&mut arena, item),
            Err(_) => work(&mut Bump::new(), item),
        };
        return items.par_iter().with_max_len(LONGEST_RUN).map(work).collect();
    }
    let mut arena = Bump::new();
    items.iter().map(|item| work(&mut arena, item)).collect()
}

enum Task<'a> {
    Read(&'a [Component<'a>]),
    Unread(Span),
}

/// What remains of a task's components.
struct Checked<D: Digester> {
    digest: Digest,
    findings: Vec<Finding>,
    for_review: D::Digest,
}

struct Run<'a, D> {
    document: &'a Document<'a>,
    editor: Editor<'a>,
    plans: &'a PlanCache,
    input: Input<'a>,
    digester: &'a D,
    /// Findings so far on all threads, to stop soon after the limit.
    found: AtomicUsize,
}

impl<D: Digester> Run<'_, D> {
    fn calendar(&self, calendar: &Calendar<'_>) -> Result<(Outcome, CalendarDigests<D>), Refusal> {
        self.stay_within_limit(0)?;
        let Enclosure { bytes, parts } = self.input.enclosure;
        let cx = Context::new(
            calendar,
            self.editor,
            self.plans,
            Enclosure { bytes, parts: parts * self.document.calendars.len() },
        );
        let mut outcome = Outcome::default();
        let mut for_review =
            CalendarDigests::<D> { shared: self.digester.share(calendar), digests: Vec::new() };
        if !calendar.pieces.is_empty() && cx.needs_whole_calendar() {
            outcome.wrong_guesses.clone_from(&calendar.pieces);
            return Ok((outcome, for_review));
        }
        let tasks = tasks(calendar);
        let work = |arena: &mut Bump, task: &Task<'_>| self.task(&cx, &for_review.shared, task, arena);
        let (mut digests, results) = (Digests::default(), map_in_order(&tasks, tasks.len() > 2, work));
        outcome.findings.reserve(results.iter().flatten().flatten().map(|it| it.findings.len()).sum());
        for (task, result) in tasks.iter().zip(results) {
            match (result?, task) {
                (Some(checked), _) => {
                    digests.push(checked.digest);
                    outcome.findings.extend(checked.findings);
                    for_review.digests.push(checked.for_review);
                }
                (None, Task::Unread(piece)) => outcome.wrong_guesses.push(*piece),
                (None, Task::Read(_)) => {}
            }
        }
        if outcome.wrong_guesses.is_empty() {
            let mut findings = Findings::new(&cx.rules.severities);
            check::calendar(&cx, &digests, &mut findings);
            outcome.findings.extend(self.count(findings)?);
            outcome.indexes = digests.indexes;
        }
        Ok((outcome, for_review))
    }

    /// `None` if the task is a piece that was wrongly guessed.
    fn task(
        &self,
        cx: &Context<'_>,
        shared: &D::Shared,
        task: &Task<'_>,
        arena: &mut Bump,
    ) -> Result<Option<Checked<D>>, Refusal> {
        let mut findings = Findings::new(&cx.rules.severities);
        self.stay_within_limit(0)?;
        let zones = &cx.zones;
        match (task, &self.document.piece_reader) {
            (Task::Read(components), _) => {
                self.check(cx, shared, Batch { components, zones, piece: None }, findings).map(Some)
            }
            (Task::Unread(_), None) => Ok(None),
            (&Task::Unread(piece), Some(reader)) => {
                arena.reset();
                let components = reader.read(piece, arena, &mut findings)?;
                let batch = components.map(|components| Batch { components, zones, piece: Some(piece) });
                let checked = batch.map(|batch| self.check(cx, shared, batch, findings));
                (self.input.release)(self.editor.text[piece.range()].as_bytes());
                checked.transpose()
            }
        }
    }

    fn check(
        &self,
        cx: &Context<'_>,
        shared: &D::Shared,
        batch: Batch<'_>,
        mut findings: Findings<'_>,
    ) -> Result<Checked<D>, Refusal> {
        let digest = check::components(cx, batch.components, &mut findings);
        let findings = self.count(findings)?;
        let for_review = self.digester.digest(shared, batch);
        self.stay_within_limit(D::findings_in(&for_review))?;
        Ok(Checked { digest, findings, for_review })
    }

    fn count(&self, findings: Findings<'_>) -> Result<Vec<Finding>, Refusal> {
        let list = findings.into_list();
        self.stay_within_limit(list.len()).map(|()| list)
    }

    fn stay_within_limit(&self, more: usize) -> Result<(), Refusal> {
        let total = self.found.fetch_add(more, Ordering::Relaxed) + more;
        if total > limits::FINDINGS { Err(Refusal::too_many_findings()) } else { Ok(()) }
    }
}

/// The calendar's components and pieces, in file order.
fn tasks<'a>(calendar: &'a Calendar<'a>) -> Vec<Task<'a>> {
    let mut tasks = Vec::new();
    let mut rest = calendar.root.components;
    for &piece in &calendar.pieces {
        let (before, after) =
            rest.split_at(rest.partition_point(|component| component.span.start < piece.start));
        tasks.extend(before.chunks(BATCH).map(Task::Read));
        tasks.push(Task::Unread(piece));
        rest = after;
    }
    tasks.extend(rest.chunks(BATCH).map(Task::Read));
    tasks
}
