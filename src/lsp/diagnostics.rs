//! Diagnostics in the protocol's terms.

use std::collections::HashMap;

use gen_lsp_types as lsp;

use super::document::Document;
use crate::catalog::Severity;
use crate::diagnostic::Diagnostic;

/// An editor gains nothing from more, and slows down.
const MOST_PER_RULE: usize = 100;

pub(super) fn of_document(document: &Document) -> Vec<lsp::Diagnostic> {
    let diagnostics = match document.diagnostics() {
        Ok(diagnostics) => diagnostics,
        Err(refusal) => return vec![plain(document.range(0..0), Severity::Error, refusal.to_string())],
    };
    let mut totals: HashMap<&str, usize> = HashMap::new();
    diagnostics.iter().for_each(|diagnostic| *totals.entry(&diagnostic.rule).or_default() += 1);
    let mut shown: HashMap<&str, usize> = HashMap::new();
    let convert_some = diagnostics.iter().filter_map(|diagnostic| {
        let count = shown.entry(&diagnostic.rule).and_modify(|count| *count += 1).or_insert(1);
        let hidden = if *count == MOST_PER_RULE { totals[&*diagnostic.rule] - MOST_PER_RULE } else { 0 };
        (*count <= MOST_PER_RULE).then(|| convert(document, diagnostic, hidden))
    });
    convert_some.collect()
}

fn plain(range: lsp::Range, severity: Severity, message: String) -> lsp::Diagnostic {
    lsp::Diagnostic {
        range,
        severity: Some(match severity {
            Severity::Error => lsp::DiagnosticSeverity::Error,
            Severity::Warning => lsp::DiagnosticSeverity::Warning,
            Severity::Info => lsp::DiagnosticSeverity::Information,
        }),
        code: None,
        code_description: None,
        source: Some("calint".to_owned()),
        message: lsp::Message::String(message),
        tags: None,
        related_information: None,
        data: None,
    }
}

/// `hidden` is how many later ones of its rule are left out.
pub(super) fn convert(document: &Document, diagnostic: &Diagnostic, hidden: usize) -> lsp::Diagnostic {
    let mut message = diagnostic.message.clone();
    message
        .extend([diagnostic.effect(), diagnostic.advice()].iter().flatten().map(|note| format!("\n{note}")));
    if hidden > 0 {
        message += &format!("\n{hidden} more of this rule follow, and are not shown");
    }
    let related = diagnostic.related.iter().map(|related| lsp::DiagnosticRelatedInformation {
        location: lsp::Location { uri: document.uri.clone(), range: document.range_of(related.location) },
        message: related.message.clone(),
    });
    lsp::Diagnostic {
        code: Some(lsp::Code::String(diagnostic.rule.to_string())),
        code_description: document.client.shows_links.then(|| link(diagnostic)).flatten(),
        tags: tag(&diagnostic.rule).map(|tag| vec![tag]),
        related_information: (!diagnostic.related.is_empty()).then(|| related.collect()),
        ..plain(document.range_of(diagnostic.location), diagnostic.severity, message)
    }
}

/// To the section of the RFC, as the rules' own pages have no address that every editor could open.
fn link(diagnostic: &Diagnostic) -> Option<lsp::CodeDescription> {
    let mut words = diagnostic.reference.as_ref()?.strip_prefix("RFC ")?.split([' ', ',', ';']);
    let number: u16 = words.next()?.parse().ok()?;
    let section = words.next().filter(|word| word.split('.').all(|part| part.parse::<u8>().is_ok()));
    let anchor = section.map(|section| format!("#section-{section}")).unwrap_or_default();
    Some(lsp::CodeDescription {
        href: lsp::Uri(format!("https://www.rfc-editor.org/rfc/rfc{number}{anchor}")),
    })
}

/// Told from the rule's name, so that users' rules can have tags too.
fn tag(rule: &str) -> Option<lsp::DiagnosticTag> {
    match rule.split('-').next()? {
        "deprecated" | "draft" => Some(lsp::DiagnosticTag::Deprecated),
        "unused" | "repeated" => Some(lsp::DiagnosticTag::Unnecessary),
        _ => None,
    }
}
