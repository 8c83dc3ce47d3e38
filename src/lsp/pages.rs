//! Whole pages for an editor to show: a rule's, and a calendar's occurrences.

use serde::Deserialize;

use super::document::{Document, input};
use crate::base::clean::clean;
use crate::base::limits::DEFAULT_OCCURRENCES;
use crate::engine::Linter;
use crate::report::occurrences::write_table;
use crate::report::reference::write_page;
use crate::rules::SetupError;
use crate::time::instances::{Bound, Window};

#[derive(Deserialize)]
pub(super) struct RuleParams {
    rule: String,
}

#[derive(Deserialize)]
pub(super) struct OccurrencesParams {
    from: Option<String>,
}

fn linter_of(document: Option<&Document>) -> Linter {
    document.and_then(Document::linter).cloned().unwrap_or_default()
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> Result<String, String> {
    let mut page = Vec::new();
    write(&mut page).map_err(|error| error.to_string())?;
    Ok(String::from_utf8_lossy(&page).into_owned())
}

/// What `calint explain` prints, under the document's configuration if it is open.
pub(super) fn rule(document: Option<&Document>, params: &RuleParams) -> Result<String, String> {
    let rules = linter_of(document).rules;
    let unknown = || SetupError::unknown("rule", &params.rule, rules.rule_names()).to_string();
    let rule = rules.rule_named(&params.rule).ok_or_else(unknown)?;
    written(|page| write_page(page, &rules, rule, 1))
}

/// What `calint expand` prints for the text in the editor, with its warnings first.
pub(super) fn occurrences(document: Option<&Document>, params: &OccurrencesParams) -> Result<String, String> {
    const MOST_NOTES: usize = 20;
    let text = document.ok_or("the calendar is not open")?.text();
    let from = params.from.as_deref().map(Bound::parse).transpose()?;
    let window = Window { from, to: None, limit: DEFAULT_OCCURRENCES, with_cancelled: false };
    let (expansion, report) =
        linter_of(document).expand(input(text), window).map_err(|refusal| refusal.to_string())?;
    if let Some(refusal) = &expansion.refusal {
        return Err(refusal.to_string());
    }
    let mut notes = Vec::new();
    if report.has_errors() {
        notes.push("The calendar has errors, so clients may show something else.".to_owned());
    }
    if expansion.occurrences.is_empty() {
        notes.push("No occurrence was found.".to_owned());
    } else if expansion.has_more() {
        notes.push(format!("These are the first {DEFAULT_OCCURRENCES} occurrences."));
    }
    notes.extend(expansion.notes.iter().take(MOST_NOTES).map(|note| format!("Note: {}.", clean(note))));
    if expansion.notes.len() > MOST_NOTES {
        notes.push(format!("There are {} more notes like these.", expansion.notes.len() - MOST_NOTES));
    }
    let heading = if notes.is_empty() { String::new() } else { notes.join("\n") + "\n\n" };
    Ok(heading + &written(|page| write_table(&expansion, page))?)
}
