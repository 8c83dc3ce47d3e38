//! Diagnostics as the editor underlines them.

use std::cmp::Reverse;

use serde_json::{Value, json};

use super::buffer::{Buffer, Edit};
use crate::base::capitalised;
use crate::base::clean::clean;
use crate::base::limits::PAGE_FINDINGS;
use crate::diagnostic::{Diagnostic, Safety};

/// A fix with more edits is left to the buttons that fix the whole file.
const MOST_EDITS: usize = 20;

pub(super) fn marks(buffer: &Buffer<'_>, diagnostics: &[Diagnostic]) -> Vec<Value> {
    let mut urgent_first: Vec<_> = diagnostics.iter().collect();
    urgent_first.sort_by_key(|diagnostic| Reverse(diagnostic.severity));
    urgent_first.into_iter().take(PAGE_FINDINGS).map(|diagnostic| mark(buffer, diagnostic)).collect()
}

fn mark(buffer: &Buffer<'_>, diagnostic: &Diagnostic) -> Value {
    let span = diagnostic.location.span;
    let help = diagnostic.help.as_ref().map(|help| format!("\nHelp: {}", clean(help))).unwrap_or_default();
    json!({
        "from": buffer.editor_offset(span.start()),
        "to": buffer.editor_offset(span.end()),
        "severity": diagnostic.severity.as_str(),
        "rule": &*diagnostic.rule,
        "message": format!("{}{help}", capitalised(&clean(&diagnostic.message))),
        "fix": quick_fix(buffer, diagnostic),
    })
}

/// A fault of the whole file, such as its line endings, may be one that the editor cannot show.
fn quick_fix(buffer: &Buffer<'_>, diagnostic: &Diagnostic) -> Option<Value> {
    let fix = diagnostic.fix.as_ref().filter(|fix| (1..=MOST_EDITS).contains(&fix.edits.len()));
    let fix = fix.filter(|_| diagnostic.group.is_none())?;
    let edits = fix.edits.iter().map(|(location, text)| Edit {
        from: buffer.editor_offset(location.span.start()),
        to: buffer.editor_offset(location.span.end()),
        text: buffer.for_editor(text),
    });
    let guess = if fix.safety == Safety::Unsafe { " (a guess)" } else { "" };
    Some(
        json!({"title": format!("{}{guess}", capitalised(&clean(&fix.title))), "edits": edits.collect::<Vec<_>>()}),
    )
}
