//! Workflow commands, which GitHub Actions shows as annotations.

use std::io::{self, Write};

use foldhash::{HashMap, HashSet};

use super::concise;
use super::each::{details, write_entries};
use super::kinds::Kind;
use super::run::{Entry, FileReport, Run};
use super::style::Palette;
use crate::base::clean::clean;
use crate::catalog::Severity;
use crate::diagnostic::{Diagnostic, Location};

/// GitHub shows so many of each level for a step, and drops the rest.
const ANNOTATIONS: usize = 10;

pub(super) fn write(out: &mut dyn Write, run: &Run) -> io::Result<()> {
    for failure in &run.failures {
        writeln!(out, "::error title=calint::{}", data(&failure.to_string()))?;
    }
    let (annotated, others) = choose(run);
    annotated.iter().try_for_each(|&(file, index)| annotate(out, file, &file.diagnostics[index]))?;
    if others.is_empty() {
        return Ok(());
    }
    writeln!(
        out,
        "::group::{} more, as GitHub shows only {ANNOTATIONS} annotations of each level",
        others.len()
    )?;
    write_entries(out, &others, "", |out, &(file, index)| concise::line(out, file, index, Palette(false)))?;
    writeln!(out, "::endgroup::")
}

/// Those to annotate and the others, both in order. Each kind of fault comes before any repeat, and
/// the rules take turns.
fn choose(run: &Run) -> (Vec<Entry<'_>>, Vec<Entry<'_>>) {
    let mut turns: HashMap<(&str, Severity), usize> = HashMap::default();
    let mut kinds = HashSet::default();
    let mut candidates = Vec::new();
    for (position, (_, diagnostic)) in run.diagnostics().enumerate() {
        let turn = turns.entry((&diagnostic.rule, diagnostic.severity)).or_default();
        *turn += 1;
        let is_repeat = !kinds.insert(Kind::of(diagnostic));
        if !is_repeat || *turn <= ANNOTATIONS {
            candidates.push((diagnostic.severity, is_repeat, *turn, position));
        }
    }
    candidates.sort_unstable();
    let mut chosen = Vec::new();
    for level in candidates.chunk_by(|a, b| a.0 == b.0) {
        let taken = if level[0].0 == Severity::Error { run.failures.len() } else { 0 };
        chosen.extend(level.iter().take(ANNOTATIONS.saturating_sub(taken)).map(|&(.., position)| position));
    }
    let mut positions = 0..;
    run.entries().partition(|_| positions.next().is_some_and(|position| chosen.contains(&position)))
}

fn annotate(out: &mut dyn Write, file: &FileReport, diagnostic: &Diagnostic) -> io::Result<()> {
    let Location { start, end, .. } = diagnostic.location;
    let level = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Info => "notice",
    };
    write!(
        out,
        "::{level} title=calint ({}),file={},line={}",
        diagnostic.rule,
        property(&file.name),
        start.line
    )?;
    // GitHub takes columns only within one line.
    if start.line == end.line {
        write!(out, ",endLine={},col={},endColumn={}", end.line, start.column, end.column)?;
    } else {
        write!(out, ",endLine={}", end.line - usize::from(end.column == 1))?;
    }
    // The log shows only the message, so it repeats the place.
    let text: Vec<_> = details(diagnostic).map(|line| data(&line)).collect();
    writeln!(out, "::{}:{}:{}: {}", data(&file.name), start.line, start.column, text.join("%0A"))
}

/// Cleaning leaves no line break to escape.
fn data(text: &str) -> String {
    clean(text).replace('%', "%25")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
