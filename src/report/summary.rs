//! Counts: the closing lines of the text formats, and `--statistics`.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::Serialize;

use super::members::write_value;
use super::run::Run;
use super::spelling::counted;
use super::style::{Palette, of_severity};
use crate::catalog::Severity;
use crate::diagnostic::Safety;

#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct Summary {
    pub files: usize,
    pub errors: usize,
    pub warnings: usize,
    pub infos: usize,
    /// By `--fix`.
    pub fixable: usize,
    /// Only with `--unsafe-fixes`.
    pub fixable_unsafe: usize,
    pub fixed: usize,
    /// Hidden by the baseline.
    pub baselined: usize,
}

impl Run {
    pub fn summary(&self) -> Summary {
        let mut summary = Summary {
            files: self.checked,
            fixed: self.fixed,
            baselined: self.baselined,
            ..Summary::default()
        };
        for (_, diagnostic) in self.diagnostics() {
            match diagnostic.severity {
                Severity::Error => summary.errors += 1,
                Severity::Warning => summary.warnings += 1,
                Severity::Info => summary.infos += 1,
            }
            match diagnostic.fix.as_ref().map(|fix| fix.safety) {
                Some(Safety::Safe) => summary.fixable += 1,
                Some(Safety::Unsafe) => summary.fixable_unsafe += 1,
                None => {}
            }
        }
        summary
    }

    /// Says nothing if no file was checked. In a preview, the fixes have not been made.
    pub fn write_summary(&self, out: &mut dyn Write, is_preview: bool) -> io::Result<()> {
        let summary = self.summary();
        if summary.files == 0 {
            return Ok(());
        }
        if summary.fixed > 0 {
            writeln!(
                out,
                "{} {}.",
                if is_preview { "Would make" } else { "Made" },
                counted(summary.fixed, "fix")
            )?;
        }
        let found = tally([summary.errors, summary.warnings, summary.infos]);
        write!(out, "Checked {}: {found}", counted(summary.files, "file"))?;
        if summary.baselined > 0 {
            write!(out, " beyond the {} in the baseline", summary.baselined)?;
        }
        if !self.failures.is_empty() {
            write!(out, "; the run is incomplete ({})", counted(self.failures.len(), "failure"))?;
        }
        writeln!(out, ".")?;
        match (summary.fixable, summary.fixable_unsafe) {
            (0, 0) => Ok(()),
            (safe, 0) => writeln!(out, "{safe} fixable with --fix."),
            (0, guessed) => writeln!(out, "{guessed} fixable with --fix --unsafe-fixes."),
            (safe, guessed) => {
                writeln!(out, "{safe} fixable with --fix, and {guessed} more with --unsafe-fixes.")
            }
        }
    }

    /// How often each rule was broken, the most frequent first.
    pub fn write_statistics(&self, out: &mut dyn Write, as_json: bool, palette: Palette) -> io::Result<()> {
        let mut counts: BTreeMap<(&str, Severity), (usize, usize)> = BTreeMap::new();
        for (_, diagnostic) in self.diagnostics() {
            let (count, fixable) = counts.entry((&diagnostic.rule, diagnostic.severity)).or_default();
            *count += 1;
            *fixable += usize::from(diagnostic.fix.is_some());
        }
        let mut rows: Vec<_> = counts.into_iter().collect();
        rows.sort_by_key(|&(_, (count, _))| Reverse(count));
        if as_json {
            let rows = rows.iter().map(|((rule, severity), (count, fixable))| {
                serde_json::json!({"rule": rule, "severity": severity.as_str(), "count": count, "fixable": fixable})
            });
            let rows: Vec<_> = rows.collect();
            write_value(
                out,
                &serde_json::json!({"version": 1, "statistics": rows, "failures": self.failures, "summary": self.summary()}),
            )?;
            return writeln!(out);
        }
        let width = rows.first().map_or(0, |(_, (count, _))| count.to_string().len());
        for ((rule, severity), (count, fixable)) in rows {
            let fixable = if fixable > 0 { format!(" ({fixable} fixable)") } else { String::new() };
            let severity = palette.paint(of_severity(severity), format!("{:7}", severity.as_str()));
            writeln!(out, "{count:width$}  {severity}  {rule}{fixable}")?;
        }
        Ok(())
    }
}

/// "2 errors, 1 info"
pub(super) fn tally([errors, warnings, infos]: [usize; 3]) -> String {
    let counts = [(errors, "error"), (warnings, "warning"), (infos, "info")];
    let found: Vec<_> =
        counts.iter().filter(|(count, _)| *count > 0).map(|&(count, noun)| counted(count, noun)).collect();
    if found.is_empty() { "no faults".to_owned() } else { found.join(", ") }
}
