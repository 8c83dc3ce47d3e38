//! Completion, from the rule files.
//!
//! The text at the cursor is half typed, so each format has a small scanner that says what belongs
//! there. The model, of a repaired copy if need be, then says what the component already has.

mod candidate;
mod cursor;
mod fresh;
mod ics;
mod jcal;
mod names;
mod recurrence;
mod templates;
mod xcal;
mod zones;

use candidate::{Candidate, Rank};
use cursor::{Cursor, Slot};
use gen_lsp_types::{CompletionItem, CompletionItemKind};

use super::document::{Document, Spot};
use crate::check::Advice;
use crate::model::{PropertyId, Syntax, known};
use crate::source::{Content, content};
use crate::value::text::escape;
use crate::value::{DateTime, TimeForm};
use crate::write::ics::parameter_value;

pub(super) fn complete(document: &Document, offset: usize) -> Vec<CompletionItem> {
    let (text, offset) = (document.text(), offset.max(document.mark()));
    if let Some(line) = templates::first_line(document, offset) {
        return candidate::items(document, line.clone(), Vec::from_iter(templates::calendar(document, line)));
    }
    let cursor = match content(&text.as_bytes()[document.mark()..]) {
        Content::Xml => xcal::cursor(text, offset),
        Content::Json => jcal::cursor(text, offset),
        _ => ics::cursor(text, offset),
    };
    let Some(cursor) = cursor else { return Vec::new() };
    let line = &text[text[..offset].rfind(['\r', '\n']).map_or(0, |at| at + 1)..offset];
    let indent = &line[..line.len() - line.trim_start().len()];
    let in_text =
        |text: &str| document.with_spot(text, cursor.anchor, |spot| Some(candidates(&spot, &cursor, indent)));
    let in_copy = |copy: &String| {
        // After the cursor, a copy is not the document.
        let mut candidates = in_text(copy)?;
        for candidate in &mut candidates {
            if candidate.edits.iter().any(|edit| edit.span.end() + document.mark() > cursor.word) {
                (candidate.edits, candidate.detail) = (Vec::new(), None);
            }
        }
        Some(candidates)
    };
    let candidates =
        cursor.readings.iter().find_map(|copy| copy.as_ref().map_or_else(|| in_text(text), in_copy));
    candidate::items(document, cursor.word..cursor.end, candidates.unwrap_or_default())
}

fn candidates(spot: &Spot<'_>, cursor: &Cursor, indent: &str) -> Vec<Candidate> {
    let (rules, syntax) = (spot.editor.rules, spot.editor.syntax);
    let advice = Advice::new(spot.calendar, spot.editor, &spot.path);
    let mut candidates = match &cursor.slot {
        Slot::Property if syntax == Syntax::Ics => {
            let mut lines = names::properties(spot, &advice);
            lines.extend(components(spot, &advice, cursor, "BEGIN:", indent));
            let end = format!("END:{}", spot.component().name.as_str());
            lines.push(Candidate { rank: Rank::Rare, ..Candidate::word(end, CompletionItemKind::Keyword) });
            lines
        }
        Slot::Property => names::properties(spot, &advice),
        Slot::Component => components(spot, &advice, cursor, "", indent),
        Slot::End => Candidate::words([spot.component().name.as_str()]),
        Slot::Parameter { property, given } => names::parameters(spot, rules.property_id(property), given),
        Slot::Type { property } => names::types(spot, property),
        Slot::Value { property } => {
            rules.property_id(property).map(|id| values(spot, &advice, id)).unwrap_or_default()
        }
        Slot::ParameterValue { property, parameter } => {
            match (rules.property_id(property), rules.parameter_id(parameter)) {
                (_, Some(known::VALUE)) => names::types(spot, property),
                (_, Some(known::TZID_PARAMETER)) => {
                    zones::references(spot, |name| parameter_value(name, false))
                }
                (Some(property), Some(parameter)) => {
                    Candidate::words(advice.tokens(property, Some(parameter)))
                }
                _ => Vec::new(),
            }
        }
        Slot::Rule { before, after, in_value } => recurrence::candidates(spot, before, after, *in_value),
    };
    for candidate in
        candidates.iter_mut().filter(|candidate| is_lower_case(syntax, &cursor.slot, &candidate.label))
    {
        candidate.label.make_ascii_lowercase();
    }
    candidates
}

/// xCal and jCal write names in lower case, and xCal its booleans too.
fn is_lower_case(syntax: Syntax, slot: &Slot, label: &str) -> bool {
    match slot {
        Slot::Value { .. } | Slot::Rule { in_value: true, .. } => false,
        Slot::ParameterValue { .. } => syntax == Syntax::Xcal && ["TRUE", "FALSE"].contains(&label),
        _ => syntax != Syntax::Ics,
    }
}

/// Whole where there is room for that, and else by name. `prefix` goes before each name.
fn components(
    spot: &Spot<'_>,
    advice: &Advice<'_>,
    cursor: &Cursor,
    prefix: &str,
    indent: &str,
) -> Vec<Candidate> {
    let offers = |(id, name): (_, Candidate)| {
        let plain = Candidate { label: format!("{prefix}{}", name.label), ..name };
        let whole =
            cursor.opening.as_ref().map(|opening| templates::components(spot, id, &plain, opening, indent));
        whole.filter(|whole| !whole.is_empty()).unwrap_or_else(|| vec![plain])
    };
    names::components(spot, advice).into_iter().flat_map(offers).collect()
}

fn values(spot: &Spot<'_>, advice: &Advice<'_>, property: PropertyId) -> Vec<Candidate> {
    let fresh = |value: String, detail: &str| {
        vec![Candidate {
            detail: Some(detail.to_owned()),
            ..Candidate::word(value, CompletionItemKind::Value)
        }]
    };
    match property {
        known::UID => fresh(fresh::uid(), "a fresh UID"),
        known::DTSTAMP | known::CREATED | known::LAST_MODIFIED => {
            fresh(fresh::spell(DateTime::new(fresh::now(), TimeForm::Utc), spot.editor.syntax), "now")
        }
        known::TZID if spot.component().is(known::VTIMEZONE) => zones::definitions(spot),
        _ if spot.editor.rules.zone_references.contains(&property) => {
            zones::references(spot, |name| escape(name).into_owned())
        }
        _ => Candidate::words(advice.tokens(property, None)),
    }
}
