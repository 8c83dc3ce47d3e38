//! Reading and checking one file, its pieces in parallel.

use std::sync::atomic::{AtomicUsize, Ordering};

use bumpalo::Bump;
use rayon::prelude::*;

use super::cause;
use super::meaning::Meaning;
use super::planned::PlannedRules;
use crate::base::limits::{self, Refusal};
use crate::base::span::Span;
use crate::check::{self, Context, Digest, Digests, Index, PlanCache};
use crate::diagnostic::{Finding, Findings};
use crate::edit::Editor;
use crate::model::Component;
use crate::read::{self, Calendar, Document, Job, Split, ics};
use crate::source::{Enclosure, Input, Source};

/// How many components that are already read make one task.
const BATCH: usize = 128;
/// Left alone, rayon gives a thread up to a quarter of the tasks at once, and the other then idles.
const LONGEST_RUN: usize = 12;

#[derive(Default)]
pub(super) struct Outcome {
    pub findings: Vec<Finding>,
    pub indexes: Vec<Index>,
    pub meanings: Vec<Meaning>,
    /// If so, its one finding is all that is to be said of the file.
    pub is_template: bool,
    /// Whether the file must be read again, thoroughly. If so, the rest is void.
    hides_damage: bool,
    /// Pieces that must be read in place. If there are any, the rest is void.
    wrong_guesses: Vec<Span>,
}

/// What is wanted of a file besides its findings.
pub(super) enum Extra<'v> {
    Nothing,
    Meanings,
    /// This needs the whole tree, so the file is not read in pieces.
    Review(Reviewer<'v>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    Quick,
    /// Of iCalendar whose errors may come of a lost line break or delimiter.
    Thorough,
}

pub(super) fn run(
    rules: &PlannedRules,
    source: &Source<'_>,
    input: Input<'_>,
    mut extra: Extra<'_>,
) -> Result<Outcome, Refusal> {
    let outcome = check_file(rules, source, input, Reading::Quick, &mut extra)?;
    if outcome.hides_damage {
        check_file(rules, source, input, Reading::Thorough, &mut extra)
    } else {
        Ok(outcome)
    }
}

fn check_file(
    rules: &PlannedRules,
    source: &Source<'_>,
    input: Input<'_>,
    reading: Reading,
    extra: &mut Extra<'_>,
) -> Result<Outcome, Refusal> {
    if !matches!(extra, Extra::Review(_)) {
        let mut exceptions = Vec::new();
        for _ in 0..2 {
            let outcome = attempt(rules, source, input, reading, Split::Except(&exceptions), extra)?;
            if outcome.wrong_guesses.is_empty() {
                return Ok(outcome);
            }
            exceptions = outcome.wrong_guesses;
        }
    }
    attempt(rules, source, input, reading, Split::Never, extra)
}

fn attempt(
    rules: &PlannedRules,
    source: &Source<'_>,
    input: Input<'_>,
    reading: Reading,
    split: Split<'_>,
    extra: &mut Extra<'_>,
) -> Result<Outcome, Refusal> {
    let text = &*source.text;
    let arena = Bump::with_capacity((4 * text.len()).min(read::PIECE_BYTES));
    let mut findings = Findings::new(&rules.severities);
    let job = Job { text, rules, arena: &arena, split, release: input.release };
    let document = match reading {
        Reading::Quick => read::read(source.content, job, &mut findings)?,
        Reading::Thorough => ics::read_thoroughly(job, &mut findings)?,
    };
    let editor = Editor { text, syntax: document.syntax, rules };
    check::interop::document(&document, editor, &mut findings);
    let wants_meanings = matches!(extra, Extra::Meanings);
    let run = Run {
        document: &document,
        editor,
        plans: &rules.plans,
        input,
        wants_meanings,
        found: AtomicUsize::new(0),
    };
    let mut outcome = Outcome { findings: run.count(findings)?, ..Outcome::default() };
    for of_calendar in map_in_order(&document.calendars, text.len() > read::PIECE_BYTES, |_, calendar| {
        run.calendar(calendar)
    }) {
        let of_calendar = of_calendar?;
        outcome.findings.extend(of_calendar.findings);
        outcome.indexes.extend(of_calendar.indexes);
        outcome.meanings.extend(of_calendar.meanings);
        outcome.wrong_guesses.extend(of_calendar.wrong_guesses);
    }
    if !outcome.wrong_guesses.is_empty() {
        return Ok(outcome);
    } else if let Some(finding) = cause::template(rules, source, &outcome.findings) {
        return Ok(Outcome { findings: vec![finding], is_template: true, ..Outcome::default() });
    }
    outcome.hides_damage = reading == Reading::Quick
        && !document.calendars.is_empty()
        && cause::hides_damage(rules, source, &outcome.findings);
    if let (Extra::Review(review), false) = (extra, outcome.hides_damage) {
        outcome.findings.extend(review(&document, text));
    }
    Ok(outcome)
}

/// A small file never starts the thread pool. Each thread has an arena to reuse.
fn map_in_order<T: Sync, R: Send>(
    items: &[T],
    is_large: bool,
    work: impl Fn(&mut Bump, &T) -> R + Sync,
) -> Vec<R> {
    if is_large && items.len() > 1 {
        return items.par_iter().with_max_len(LONGEST_RUN).map_init(Bump::new, &work).collect();
    }
    let mut arena = Bump::new();
    items.iter().map(|item| work(&mut arena, item)).collect()
}

enum Task<'a> {
    Read(&'a [Component<'a>]),
    Unread(Span),
}

/// What remains of a task's components.
struct Checked {
    digest: Digest,
    findings: Vec<Finding>,
    meanings: Vec<Meaning>,
}

struct Run<'a> {
    document: &'a Document<'a>,
    editor: Editor<'a>,
    plans: &'a PlanCache,
    input: Input<'a>,
    wants_meanings: bool,
    /// Findings so far on all threads, to stop soon after the limit.
    found: AtomicUsize,
}

impl Run<'_> {
    fn calendar(&self, calendar: &Calendar<'_>) -> Result<Outcome, Refusal> {
        self.stay_within_limit(0)?;
        let Enclosure { bytes, parts } = self.input.enclosure;
        let cx = Context::new(
            calendar,
            self.editor,
            self.plans,
            Enclosure { bytes, parts: parts * self.document.calendars.len() },
        );
        let mut outcome = Outcome::default();
        if !calendar.pieces.is_empty() && cx.needs_whole_calendar() {
            outcome.wrong_guesses.clone_from(&calendar.pieces);
            return Ok(outcome);
        }
        let tasks = tasks(calendar);
        let mut digests = Digests::default();
        for (task, result) in
            tasks.iter().zip(map_in_order(&tasks, tasks.len() > 2, |arena, task| self.task(&cx, task, arena)))
        {
            match (result?, task) {
                (Some(checked), _) => {
                    digests.push(checked.digest);
                    outcome.findings.extend(checked.findings);
                    outcome.meanings.extend(checked.meanings);
                }
                (None, Task::Unread(piece)) => outcome.wrong_guesses.push(*piece),
                (None, Task::Read(_)) => {}
            }
        }
        if outcome.wrong_guesses.is_empty() {
            let mut findings = Findings::new(&cx.rules.severities);
            check::calendar(&cx, &digests, &mut findings);
            outcome.findings.extend(self.count(findings)?);
            if self.wants_meanings {
                outcome.meanings.push(Meaning::of_calendar(&calendar.root, &cx.zones, cx.rules));
            }
            outcome.indexes = digests.indexes;
        }
        Ok(outcome)
    }

    /// `None` if the task is a piece that was wrongly guessed.
    fn task(&self, cx: &Context<'_>, task: &Task<'_>, arena: &mut Bump) -> Result<Option<Checked>, Refusal> {
        let mut findings = Findings::new(&cx.rules.severities);
        self.stay_within_limit(0)?;
        match (task, &self.document.piece_reader) {
            (Task::Read(components), _) => self.check(cx, components, findings).map(Some),
            (Task::Unread(_), None) => Ok(None),
            (Task::Unread(piece), Some(reader)) => {
                arena.reset();
                let components = reader.read(*piece, arena, &mut findings)?;
                let checked = components.map(|components| self.check(cx, components, findings));
                (self.input.release)(self.editor.text[piece.range()].as_bytes());
                checked.transpose()
            }
        }
    }

    fn check(
        &self,
        cx: &Context<'_>,
        components: &[Component<'_>],
        mut findings: Findings<'_>,
    ) -> Result<Checked, Refusal> {
        let digest = check::components(cx, components, &mut findings);
        let described = if self.wants_meanings { components } else { &[] };
        let meanings = Meaning::of_components(described, &cx.zones, cx.rules);
        Ok(Checked { digest, findings: self.count(findings)?, meanings })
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

/// Is shown each whole document of a file once it has been checked, with the text that it is in.
pub(crate) type Visitor<'v> = &'v mut dyn FnMut(&Document<'_>, &str);

/// A [`Visitor`] with findings of its own.
pub(crate) type Reviewer<'v> = &'v mut dyn FnMut(&Document<'_>, &str) -> Vec<Finding>;
