//! Quick fixes, and `source.fixAll`.

use gen_lsp_types::{CodeAction, CodeActionKind, CodeActionParams, TextEdit, WorkspaceEdit};
use serde_json::Value;

use super::diagnostics::convert;
use super::document::{Document, input};
use super::waivers;
use crate::base::capitalised;
use crate::base::splice::{common_ends, spliced};
use crate::catalog::Rule;
use crate::diagnostic::{Action, Diagnostic, LocatedFix, Safety};

const MOST_QUICK_FIXES: usize = 200;
pub(super) const FIX_ALL: &str = "source.fixAll.calint";

pub(super) fn code_actions(document: &Document, params: &CodeActionParams) -> Vec<CodeAction> {
    let diagnostics = document.diagnostics().unwrap_or_default();
    let only: Option<Vec<Value>> =
        params.context.only.as_ref().map(|kinds| kinds.iter().map(|kind| serde_json::json!(kind)).collect());
    // Kinds form a hierarchy: asking for `source` asks for all that start with it.
    let asks_for = |kind: &str| {
        let covers = |asked: &str| {
            kind.strip_prefix(asked).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        only.as_ref().is_none_or(|only| only.iter().filter_map(Value::as_str).any(covers))
    };
    let mut actions = Vec::new();
    if asks_for("quickfix") {
        let (start, end) = (document.offset(params.range.start), document.offset(params.range.end));
        let touched = diagnostics
            .iter()
            .filter(|found| found.location.start.offset <= end && start <= found.location.end.offset);
        let fixes = touched.clone().filter_map(|diagnostic| quick_fix(document, diagnostic));
        actions.extend(fixes.take(MOST_QUICK_FIXES));
        actions.extend(waivers::actions(document, touched));
    }
    let has_safe_fix =
        diagnostics.iter().flat_map(|diagnostic| &diagnostic.fix).any(|fix| fix.safety == Safety::Safe);
    if has_safe_fix && asks_for(FIX_ALL) {
        actions.extend(fix_all(document));
    }
    actions
}

fn action(document: &Document, title: String, kind: CodeActionKind, edits: Vec<TextEdit>) -> CodeAction {
    let edit =
        WorkspaceEdit { changes: Some([(document.uri.clone(), edits)].into()), ..WorkspaceEdit::default() };
    CodeAction { title, kind: Some(kind), edit: Some(edit), ..CodeAction::default() }
}

fn quick_fix(document: &Document, diagnostic: &Diagnostic) -> Option<CodeAction> {
    let fix @ LocatedFix { safety, title, edits, rewrite } = diagnostic.fix.as_ref()?;
    let edits: Vec<TextEdit> = match rewrite {
        Some(Action::Recode) => return None,
        None if document.linter()?.rules.rule_named(&diagnostic.rule) != Some(Rule::LINE_ENDING) => edits
            .iter()
            .filter_map(|(at, text)| document.edit(at.start.offset..at.end.offset, text))
            .collect(),
        // Positions cannot point inside a line ending, so those edits go as one, like those that are too many.
        _ => {
            let (mark, text) = document.text().split_at(document.mark());
            let pieces = spliced(text, fix.all_edits(text).map(|(span, new)| (span.range(), new)));
            vec![difference(document, &[mark].into_iter().chain(pieces).collect::<String>())?]
        }
    };
    let guess = if *safety == Safety::Safe { "" } else { " (a guess)" };
    let title = capitalised(title) + guess;
    Some(CodeAction {
        diagnostics: Some(vec![convert(document, diagnostic, 0)]),
        is_preferred: Some(*safety == Safety::Safe),
        ..action(document, title, CodeActionKind::QuickFix, edits)
    })
}

fn fix_all(document: &Document) -> Option<CodeAction> {
    let fixed = document.linter()?.fix(input(document.text()), Safety::Safe).ok()?;
    let edit = difference(document, &String::from_utf8(fixed.bytes?).ok()?)?;
    Some(action(
        document,
        "Make all safe calint fixes".to_owned(),
        CodeActionKind::Custom(FIX_ALL.into()),
        vec![edit],
    ))
}

/// One edit over the whole lines that differ.
fn difference(document: &Document, new: &str) -> Option<TextEdit> {
    let old = document.text();
    let (head, tail) = common_ends(old, new);
    let head = old[..head].rfind('\n').map_or(0, |at| at + 1);
    let tail = old[old.len() - tail..].find('\n').map_or(0, |at| tail - at - 1);
    document.edit(head..old.len() - tail, &new[head..new.len() - tail])
}
