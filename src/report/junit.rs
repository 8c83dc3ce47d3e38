//! JUnit XML: a suite for each file, and a case for each diagnostic. A file with none has one case that passes.

use std::io::{self, Write};

use foldhash::HashMap;

use super::each::{details, message_with_part};
use super::run::{FileReport, Run};
use crate::base::clean::clean;
use crate::catalog::Severity;
use crate::diagnostic::Diagnostic;

pub(super) fn write(out: &mut dyn Write, run: &Run) -> io::Result<()> {
    let cases: usize = run.files.iter().map(|file| file.diagnostics.len().max(1)).sum();
    let (failures, errors) =
        (run.files.iter().map(FileReport::failing_count).sum::<usize>(), run.failures.len());
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<testsuites name="calint" tests="{}" failures="{failures}" errors="{errors}">"#,
        cases + errors
    )?;
    let mut names = Names::default();
    for file in &run.files {
        let name = escape(&file.name);
        open_suite(out, &name, [file.diagnostics.len().max(1), file.failing_count(), 0])?;
        for diagnostic in &file.diagnostics {
            let (rule, start) = (&diagnostic.rule, diagnostic.location.start);
            let case = names.unique(format!("{rule} at {name}:{}:{}", start.line, start.column));
            write!(
                out,
                r#"    <testcase classname="{name}" name="{case}" file="{name}" line="{}">"#,
                start.line
            )?;
            write_verdict(out, diagnostic, file.failing)?;
        }
        if file.diagnostics.is_empty() {
            let case = names.unique(format!("no faults in {name}"));
            writeln!(out, r#"    <testcase classname="{name}" name="{case}" file="{name}"/>"#)?;
        }
        writeln!(out, "  </testsuite>")?;
    }
    for failure in &run.failures {
        let (name, message) =
            (escape(failure.path.as_deref().unwrap_or("configuration")), escape(&failure.message));
        let case = names.unique(format!("not checked: {name}"));
        open_suite(out, &name, [1, 0, 1])?;
        writeln!(
            out,
            r#"    <testcase classname="{name}" name="{case}"><error message="{message}">{message}</error></testcase>"#
        )?;
        writeln!(out, "  </testsuite>")?;
    }
    writeln!(out, "</testsuites>")
}

fn open_suite(out: &mut dyn Write, name: &str, [tests, failures, errors]: [usize; 3]) -> io::Result<()> {
    writeln!(out, r#"  <testsuite name="{name}" tests="{tests}" failures="{failures}" errors="{errors}">"#)
}

/// GitLab keeps only the first of the cases that share a name.
#[derive(Default)]
struct Names(HashMap<String, usize>);

impl Names {
    fn unique(&mut self, name: String) -> String {
        let uses = self.0.entry(name.clone()).or_default();
        *uses += 1;
        // No name of a first use starts with a number.
        if *uses == 1 { name } else { format!("{uses}. {name}") }
    }
}

fn write_verdict(out: &mut dyn Write, diagnostic: &Diagnostic, failing: Severity) -> io::Result<()> {
    let severity = diagnostic.severity.as_str();
    let text = details(diagnostic).map(|line| escape(&line)).collect::<Vec<_>>().join("&#10;");
    if diagnostic.severity >= failing {
        let message = escape(&message_with_part(diagnostic));
        writeln!(out, r#"<failure type="{severity}" message="{message}">{text}</failure></testcase>"#)
    } else {
        writeln!(out, "<system-out>{severity}: {text}</system-out></testcase>")
    }
}

/// Cleaning leaves no character that XML forbids.
fn escape(text: &str) -> String {
    let text = clean(text);
    if !text.contains(['&', '<', '>', '"']) {
        return text.into_owned();
    }
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
