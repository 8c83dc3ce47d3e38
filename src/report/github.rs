//! Workflow commands, which GitHub Actions shows as annotations.

use std::io::{self, Write};

use super::{Run, details, write_each};
use crate::diagnostic::clean::clean;
use crate::diagnostic::{Location, Severity};

pub(super) fn write(out: &mut dyn Write, run: &Run) -> io::Result<()> {
    write_each(out, run, "", |out, file, index| {
        let diagnostic = &file.diagnostics[index];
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
    })?;
    run.failures
        .iter()
        .try_for_each(|failure| writeln!(out, "::error title=calint::{}", data(&failure.to_string())))
}

/// Cleaning leaves no line break to escape.
fn data(text: &str) -> String {
    clean(text).replace('%', "%25")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
