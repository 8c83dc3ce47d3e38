//! Code actions that waive a rule in the configuration.
//!
//! They are commands, and the server writes the file. An edit would stay in an unsaved buffer, where
//! neither the server nor `calint check` sees it, and not every editor can create a file.

use std::collections::HashSet;

use gen_lsp_types::{CodeAction, CodeActionKind, Command};
use serde::{Deserialize, Serialize};

use super::diagnostics::convert;
use super::document::Document;
use super::workspace::Workspace;
use crate::base::limits::REPORTED_UID_CHARACTERS;
use crate::config::waive::{Scope, waive};
use crate::diagnostic::Diagnostic;

pub(super) const COMMAND: &str = "calint.waive";
const MOST_ACTIONS: usize = 20;

/// The command's argument.
#[derive(Clone, Deserialize, Serialize, PartialEq, Eq, Hash)]
pub(super) struct Waiver {
    pub uri: String,
    rule: String,
    /// `None` for the whole file.
    uid: Option<String>,
}

pub(super) fn actions<'d>(
    document: &Document,
    found: impl Iterator<Item = &'d Diagnostic>,
) -> Vec<CodeAction> {
    if document.path().is_none() {
        return Vec::new();
    }
    let choices = found.flat_map(|diagnostic| {
        let uids = own_uid(diagnostic).map(Some).into_iter().chain([None]);
        uids.map(move |uid| (diagnostic, uid))
    });
    let mut seen = HashSet::new();
    let distinct = choices.filter(|&(diagnostic, uid)| seen.insert((&diagnostic.rule, uid)));
    distinct.take(MOST_ACTIONS).map(|(diagnostic, uid)| action(document, diagnostic, uid)).collect()
}

/// The UID that a waiver must name to make the finding go. One that stands for the faults of a whole
/// file would only move to the next event.
fn own_uid(diagnostic: &Diagnostic) -> Option<&str> {
    let is_cut_short = |uid: &str| uid.ends_with('…') && uid.len() > REPORTED_UID_CHARACTERS / 2;
    let is_shared = diagnostic.group.is_some() && diagnostic.count > 1;
    diagnostic.uid.as_deref().filter(|uid| !is_shared && !is_cut_short(uid))
}

fn action(document: &Document, diagnostic: &Diagnostic, uid: Option<&str>) -> CodeAction {
    let scope = match diagnostic.component.as_ref().map(|(name, _)| name.as_str()) {
        _ if uid.is_none() => "file",
        Some("VEVENT") => "event",
        Some("VTODO") => "task",
        _ => "component",
    };
    let title = format!("Waive {} for this {scope}", diagnostic.rule);
    let waiver = Waiver {
        uri: document.uri.0.clone(),
        rule: diagnostic.rule.to_string(),
        uid: uid.map(str::to_owned),
    };
    let arguments = Some(vec![serde_json::json!(waiver)]);
    CodeAction {
        command: Some(Command {
            title: title.clone(),
            tooltip: None,
            command: COMMAND.to_owned(),
            arguments,
        }),
        title,
        kind: Some(CodeActionKind::QuickFix),
        diagnostics: Some(vec![convert(document, diagnostic, 0)]),
        ..CodeAction::default()
    }
}

/// Returns what to tell the user.
pub(super) fn write(
    workspace: &Workspace,
    document: Option<&Document>,
    waiver: &Waiver,
) -> Result<String, String> {
    let document = document.ok_or("the calendar is not open")?;
    let file = document.path().ok_or("the calendar is not saved as a file")?;
    let configuration = workspace.configuration_for(&file).ok_or("the calendar is in no folder")?;
    let rule = &waiver.rule;
    if document.linter().and_then(|linter| linter.rules.rule_named(rule)).is_none() {
        return Err(format!("no rule `{rule}` applies to this file"));
    }
    waive(&configuration, rule, waiver.uid.as_deref().map_or(Scope::File(&file), Scope::Uid))?;
    Ok(format!("calint: waived {rule} in {}", configuration.display()))
}
