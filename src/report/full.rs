//! The full format: is it broken, for whom, and what is to be done first?

use std::io::{self, Write};

use super::format::Format;
use super::kinds::{Danger, danger};
use super::layout::{Demand, Detail};
use super::occurrence_list::Occurrences;
use super::run::Run;
use super::snippet::{Snippet, heading};
use super::spelling::{counted, some_of};
use super::style::Palette;
use super::summary::tally;
use super::verdict;
use crate::catalog::Severity;
use crate::diagnostic::Diagnostic;

/// The most lines of a report on one file, and on several.
const REPORT_LINES: usize = 60;
const REPORT_LINES_FOR_FILES: usize = 150;
const SHOW_ALL: &str = "`calint check --show-all` shows every finding with its source lines.";

impl Run {
    /// The full format with its closing lines.
    pub fn write_with_verdict(
        &self,
        out: &mut dyn Write,
        format: Format,
        palette: Palette,
    ) -> io::Result<()> {
        write(out, self, format, &verdict::lines(self, format, palette), palette)
    }
}

pub(super) fn write(
    out: &mut dyn Write,
    run: &Run,
    format: Format,
    closing: &[String],
    palette: Palette,
) -> io::Result<()> {
    let kinds = Occurrences::of_each_kind(run);
    let mut is_whole = true;
    if format == Format::Unabridged {
        for only in kinds.iter().flat_map(Occurrences::singly) {
            let snippet =
                Snippet::new(&only, palette).expect("every diagnostic has an excerpt in this format")?;
            write_lines(out, &snippet.lines(Detail::Roomy))?;
        }
    } else if !kinds.is_empty() {
        let among_files = run.faulty_files().nth(1).is_some();
        let budget = if among_files { REPORT_LINES_FOR_FILES } else { REPORT_LINES };
        // One line is for the flag, and one for the last word of `convert` or `expand`.
        let room = budget - closing.len().max(1) - 1;
        is_whole = Abridged { kinds: &kinds, among_files, palette }.write(out, room)?;
    }
    write_lines(out, closing)?;
    if is_whole { Ok(()) } else { writeln!(out, "{SHOW_ALL}") }
}

fn write_lines(out: &mut dyn Write, lines: &[String]) -> io::Result<()> {
    lines.iter().try_for_each(|line| writeln!(out, "{line}"))
}

struct Abridged<'k> {
    kinds: &'k [Occurrences<'k>],
    among_files: bool,
    palette: Palette,
}

impl Abridged<'_> {
    /// Returns whether each diagnostic has been shown with all its notes.
    fn write(&self, out: &mut dyn Write, room: usize) -> io::Result<bool> {
        let (kinds, snippets) = (self.kinds, self.snippets(room)?);
        let leading =
            |test: fn(&Diagnostic) -> bool| kinds.iter().take_while(|kind| test(kind.first())).count();
        let demand = Demand {
            kinds: kinds.len(),
            errors: leading(|first| first.severity == Severity::Error),
            pressing: leading(is_pressing),
            height: |kind: usize, detail| Some(snippets.get(kind)?.lines(detail).len()),
        };
        let layout = demand.fit(room);
        for (snippet, &detail) in snippets.iter().zip(&layout.snippets) {
            write_lines(out, &snippet.lines(detail))?;
        }
        let others = &kinds[layout.snippets.len()..];
        let (listed, rest) = others.split_at(layout.listed);
        listed.iter().try_for_each(|kind| writeln!(out, "{}", self.one_line(kind)))?;
        if !rest.is_empty() {
            writeln!(out, "{}", remainder(rest))?;
        }
        if !others.is_empty() {
            writeln!(out)?;
        }
        Ok(others.is_empty()
            && !layout.snippets.contains(&Detail::Terse)
            && kinds.iter().all(|kind| kind.diagnostics() == 1))
    }

    /// For as many of the first kinds as could have room.
    fn snippets(&self, room: usize) -> io::Result<Vec<Snippet<'_>>> {
        let (mut snippets, mut lines) = (Vec::new(), 0);
        for snippet in self.kinds.iter().map_while(|kind| Snippet::new(kind, self.palette)) {
            let snippet = snippet?;
            lines += snippet.lines(Detail::Terse).len();
            if lines > room {
                break;
            }
            snippets.push(snippet);
        }
        Ok(snippets)
    }

    fn one_line(&self, kind: &Occurrences<'_>) -> String {
        let first = kind.first();
        let mut line = format!("{}: {}", heading(first, self.palette), kind.message());
        line.extend(kind.all_places(self.among_files).map(|places| format!(", {places}")));
        if first.effects.is_harmful() {
            line.extend(first.effect().map(|effect| format!("; {effect}")));
        }
        line
    }
}

fn is_pressing(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity == Severity::Error || danger(diagnostic) > Danger::Unknown
}

/// Accounts for the kinds that have no line of their own.
fn remainder(kinds: &[Occurrences<'_>]) -> String {
    let count = |severity| {
        kinds.iter().filter(|kind| kind.first().severity == severity).map(Occurrences::diagnostics).sum()
    };
    let found = tally([Severity::Error, Severity::Warning, Severity::Info].map(count));
    let rules = some_of(kinds.iter().map(|kind| &*kind.first().rule), "other rule");
    format!("… and {found} of {}: {rules}", counted(kinds.len(), "more kind"))
}
