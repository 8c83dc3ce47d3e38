//! The whole report in Markdown, for the summary page of a job in GitHub Actions.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::Write;

use super::each::details;
use super::run::{Entry, Run};
use crate::base::clean::clean;

/// GitHub drops a step's summary whole if it is larger.
const MOST_BYTES: usize = 1 << 20;
/// For the closing note.
const RESERVE: usize = 200;
const TABLE: &str = "\n| Place | Level | Rule | Fault |\n|---|---|---|---|\n";

impl Run {
    /// To follow `written` bytes in the same step. Errors come first, as the end may have to be cut.
    pub fn job_summary(&self, written: usize) -> String {
        let Some(room) = MOST_BYTES.checked_sub(written + RESERVE) else { return String::new() };
        let mut entries: Vec<Entry<'_>> = self.entries().collect();
        entries.sort_by_key(|&(file, index)| Reverse(file.diagnostics[index].severity));
        let page = |lines_per_fault| {
            let rows = entries.iter().map(|&entry| row(entry, lines_per_fault));
            let table = (!entries.is_empty()).then(|| TABLE.to_owned());
            fill(room, self.overview().into_iter().chain(table).chain(rows))
        };
        // Help gives way before any fault does.
        page(usize::MAX).or_else(|_| page(1)).unwrap_or_else(|cut| {
            cut + "\nThe summary is cut at GitHub's limit of 1 MiB. The step's log lists every fault.\n"
        })
    }

    fn overview(&self) -> Vec<String> {
        let mut totals = Vec::new();
        self.write_summary(&mut totals, false).expect("writing to memory cannot fail");
        let mut lines =
            vec!["\n## calint\n\n".to_owned(), String::from_utf8_lossy(&totals).into_owned() + "\n"];
        lines.extend(
            self.failures.iter().map(|failure| format!("- Not checked: {}\n", escape(&failure.to_string()))),
        );
        let mut counts = BTreeMap::new();
        for (_, diagnostic) in self.diagnostics() {
            *counts.entry((Reverse(diagnostic.severity), &*diagnostic.rule)).or_insert(0_usize) += 1;
        }
        if !counts.is_empty() {
            lines.push("\n| Count | Level | Rule |\n|--:|---|---|\n".to_owned());
        }
        for ((Reverse(severity), rule), count) in counts {
            lines.push(format!("| {count} | {} | {} |\n", severity.as_str(), escape(rule)));
        }
        lines
    }
}

/// The error is as much as fits.
fn fill(room: usize, lines: impl Iterator<Item = String>) -> Result<String, String> {
    let mut page = String::new();
    for line in lines {
        if page.len() + line.len() > room {
            return Err(page);
        }
        page += &line;
    }
    Ok(page)
}

fn row((file, index): Entry<'_>, lines: usize) -> String {
    let diagnostic = &file.diagnostics[index];
    let text: Vec<_> = details(diagnostic).take(lines).map(|line| escape(&line)).collect();
    let (start, level) = (diagnostic.location.start, diagnostic.severity.as_str());
    let (name, rule) = (escape(&file.name), escape(&diagnostic.rule));
    format!("| {name}:{}:{} | {level} | {rule} | {} |\n", start.line, start.column, text.join("<br>"))
}

/// Leaves nothing that Markdown or HTML would act on.
fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in clean(text).chars() {
        match character {
            '<' => escaped += "&lt;",
            '&' => escaped += "&amp;",
            '\\' | '`' | '*' | '_' | '~' | '[' | ']' | '|' | '$' => _ = write!(escaped, "\\{character}"),
            _ => escaped.push(character),
        }
    }
    escaped
}
