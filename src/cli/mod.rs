//! The command line. So far: `check [--profile NAME] [--output-format json] FILE...`.

use std::process::ExitCode;

use serde_json::json;

use crate::rules::Recipe;
use crate::{Linter, Position};

/// Runs the `calint` command.
pub fn main() -> ExitCode {
    let (mut recipe, mut as_json, mut paths) = (Recipe::default(), false, Vec::new());
    let mut arguments = std::env::args().skip(2);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--profile" => recipe.profiles.extend(arguments.next()),
            "--output-format" => as_json = arguments.next().as_deref() == Some("json"),
            _ => paths.push(argument),
        }
    }
    let linter = Linter::from_recipe(recipe).unwrap();
    let (mut failed, mut all) = (false, Vec::new());
    for path in paths {
        let bytes = std::fs::read(&path).unwrap();
        let report = linter.check(&bytes).unwrap();
        failed |= report.has_errors();
        for d in report.diagnostics() {
            let at = |p: Position| json!({"line": p.line, "column": p.column, "offset": p.offset});
            let (start, severity) = (d.location.start, d.severity.as_str());
            if as_json {
                all.push(json!({"rule": *d.rule, "severity": severity, "start": at(start), "end": at(d.location.end)}));
            } else {
                println!("{path}:{}:{}: {severity}[{}]: {}", start.line, start.column, d.rule, d.message);
            }
        }
    }
    if as_json {
        println!("{}", json!({"version": 1, "diagnostics": all}));
    }
    ExitCode::from(u8::from(failed))
}
