//! JUnit XML: a suite for each file, and a case for each diagnostic. A file with none has one case that passes.

use std::io::{self, Write};

use super::{FileReport, Run, details, message_with_part, write_each};
use crate::diagnostic::clean::clean;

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
    write_each(out, run, "", |out, file, index| {
        let name = escape(&file.name);
        if index == 0 {
            open_suite(out, &name, [file.diagnostics.len(), file.failing_count(), 0])?;
        }
        write_case(out, &name, file, index)?;
        if index + 1 == file.diagnostics.len() { writeln!(out, "  </testsuite>") } else { Ok(()) }
    })?;
    for file in run.files.iter().filter(|file| file.diagnostics.is_empty()) {
        let name = escape(&file.name);
        open_suite(out, &name, [1, 0, 0])?;
        writeln!(
            out,
            "    <testcase classname=\"{name}\" name=\"no faults\" file=\"{name}\"/>\n  </testsuite>"
        )?;
    }
    for failure in &run.failures {
        let (name, message) =
            (escape(failure.path.as_deref().unwrap_or("configuration")), escape(&failure.message));
        open_suite(out, &name, [1, 0, 1])?;
        writeln!(
            out,
            r#"    <testcase classname="{name}" name="not checked"><error message="{message}">{message}</error></testcase>"#
        )?;
        writeln!(out, "  </testsuite>")?;
    }
    writeln!(out, "</testsuites>")
}

fn open_suite(out: &mut dyn Write, name: &str, [tests, failures, errors]: [usize; 3]) -> io::Result<()> {
    writeln!(out, r#"  <testsuite name="{name}" tests="{tests}" failures="{failures}" errors="{errors}">"#)
}

fn write_case(out: &mut Vec<u8>, name: &str, file: &FileReport, index: usize) -> io::Result<()> {
    let diagnostic = &file.diagnostics[index];
    let (rule, start, severity) = (&diagnostic.rule, diagnostic.location.start, diagnostic.severity.as_str());
    // GitLab keeps only the first of the cases that share a name.
    let case = format!("{}. {rule} at {}:{}", index + 1, start.line, start.column);
    write!(out, r#"    <testcase classname="{name}" name="{case}" file="{name}" line="{}">"#, start.line)?;
    let text = details(diagnostic).map(|line| escape(&line)).collect::<Vec<_>>().join("&#10;");
    if diagnostic.severity >= file.failing {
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
