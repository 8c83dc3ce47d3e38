//! Keeping Git from converting calendars' line endings.

use std::collections::BTreeSet;

use super::plan::Plan;
use super::repository::Repository;
use crate::cli::check::Surveyed;
use crate::report::counted;

/// The formats whose lines end in CRLF.
const EXTENSIONS: [&str; 6] = ["ics", "ical", "icalendar", "ifb", "vcs", "eml"];

pub(super) fn plan(plan: &mut Plan, repository: &Repository, inputs: &[Surveyed]) {
    let path = repository.top.join(".gitattributes");
    let old = plan.text(&path).unwrap_or_default();
    let in_use = inputs.iter().filter_map(|input| input.path.extension()?.to_str());
    let extensions: BTreeSet<&str> = in_use
        .filter(|extension| EXTENSIONS.contains(&&*extension.to_ascii_lowercase()))
        .chain(["ics"])
        .collect();
    let patterns = extensions.iter().map(|extension| format!("*.{extension}"));
    let patterns: Vec<String> = patterns.filter(|pattern| !keeps_crlf(&old, pattern)).collect();
    if patterns.is_empty() {
        return;
    }
    let lines: String = patterns.iter().map(|pattern| format!("{pattern} -text\n")).collect();
    let purpose = format!("Git keeps the line endings of {}", patterns.join(", "));
    plan.add(&path, &purpose, &lines, |old| {
        let line_break = if old.is_empty() || old.ends_with('\n') { "" } else { "\n" };
        Some(format!("{old}{line_break}{lines}"))
    });
    let converted = repository.stored_with_lf(&patterns);
    if converted > 0 {
        plan.leave(format!(
            "Git stores {} with LF. To store CRLF, run:\n\
             calint check --fix --select line-ending\ngit add --renormalize .",
            counted(converted, "file")
        ));
    }
}

/// Whether the last line that says how Git treats these files leaves them with CRLF.
fn keeps_crlf(attributes: &str, pattern: &str) -> bool {
    let mut settings = attributes.lines().flat_map(|line| {
        let mut words = line.split_whitespace();
        let applies = words.next().is_some_and(|own| own == pattern || own == "*");
        words.filter(move |_| applies)
    });
    let is_about_endings =
        |word: &&str| *word == "binary" || word.contains("text") || word.starts_with("eol=");
    matches!(settings.rfind(is_about_endings), Some("-text" | "binary" | "eol=crlf"))
}
