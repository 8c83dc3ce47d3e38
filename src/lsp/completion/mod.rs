//! Completion, from the rule files.
//!
//! The text at the cursor is half typed, so each format has a small scanner that says what belongs
//! there. The model, of a mended copy if need be, then says what the component already has.

mod ics;
mod jcal;
mod xcal;

use gen_lsp_types::{CompletionItem, CompletionItemKind, CompletionItemTextEdit, Documentation, TextEdit};

use super::document::{Document, Spot};
use crate::check::Advice;
use crate::model::Syntax;
use crate::rules::{About, Cardinality, Member, ParameterId, PropertyId, known};
use crate::source::{Content, content};
use crate::value::text::{escape, unescape};
use crate::write::ics::parameter_value;

/// What belongs at the cursor. Names are as typed.
enum Slot {
    Property,
    Component,
    End,
    Parameter { property: String, given: Vec<String> },
    ParameterValue { property: String, parameter: String },
    Type { property: String },
    Value { property: String },
}

struct Cursor {
    slot: Slot,
    /// Where the word being typed starts.
    word: usize,
    /// Copies of the text without the half-typed part, to try in turn if the text does not parse.
    mended: Vec<String>,
    /// An offset that is inside the component in the text and in every copy.
    anchor: usize,
}

struct Candidate<'c> {
    label: String,
    kind: CompletionItemKind,
    about: Option<&'c About>,
    is_required: bool,
}

impl<'c> Candidate<'c> {
    fn name(about: &'c About, kind: CompletionItemKind) -> Self {
        Self { label: about.name.clone(), kind, about: Some(about), is_required: false }
    }

    fn word(label: impl Into<String>, kind: CompletionItemKind) -> Self {
        Self { label: label.into(), kind, about: None, is_required: false }
    }
}

pub(super) fn complete(document: &Document, offset: usize) -> Vec<CompletionItem> {
    let text = document.text();
    let cursor = match content(&text.as_bytes()[document.mark()..]) {
        Content::Xml => xcal::cursor(text, offset),
        Content::Json => jcal::cursor(text, offset),
        _ => Some(ics::cursor(text, offset)),
    };
    let Some(cursor) = cursor else { return Vec::new() };
    let range = document.range(cursor.word..offset);
    let items = |spot: Spot<'_>| {
        let is_markup = spot.editor.syntax != Syntax::Ics;
        let item = |Candidate { mut label, kind, about, is_required }: Candidate<'_>| {
            let is_boolean =
                matches!(cursor.slot, Slot::ParameterValue { .. }) && ["TRUE", "FALSE"].contains(&&*label);
            if is_markup
                && (!matches!(cursor.slot, Slot::Value { .. } | Slot::ParameterValue { .. })
                    || (is_boolean && spot.editor.syntax == Syntax::Xcal))
            {
                label.make_ascii_lowercase();
            }
            CompletionItem {
                kind: Some(kind),
                detail: about.and_then(|about| about.reference.clone()),
                documentation: about.map(|about| Documentation::String(about.text.clone())),
                sort_text: Some(format!("{}{label}", u8::from(!is_required))),
                text_edit: Some(CompletionItemTextEdit::TextEdit(TextEdit {
                    range,
                    new_text: label.clone(),
                })),
                label,
                ..CompletionItem::default()
            }
        };
        Some(candidates(&spot, &cursor.slot).into_iter().map(item).collect())
    };
    let mut texts = [text].into_iter().chain(cursor.mended.iter().map(String::as_str));
    texts.find_map(|text| document.with_spot(text, cursor.anchor, items)).unwrap_or_default()
}

fn candidates<'c>(spot: &Spot<'c>, slot: &Slot) -> Vec<Candidate<'c>> {
    let rules = spot.editor.rules;
    let advice = Advice::new(spot.calendar, spot.editor, &spot.path);
    let words = |words: Vec<&str>| {
        words.into_iter().map(|word| Candidate::word(word, CompletionItemKind::EnumMember)).collect()
    };
    let types = |property: &str| {
        let types = rules
            .property_id(property)
            .map_or(&crate::value::ValueType::ALL[..], |id| &rules.property(id).types);
        words(types.iter().map(|value_type| value_type.name()).collect())
    };
    match slot {
        Slot::Property if spot.editor.syntax == Syntax::Ics => {
            let begin = |child: Candidate<'c>| Candidate { label: format!("BEGIN:{}", child.label), ..child };
            let end = Candidate::word(
                format!("END:{}", spot.component().name.as_str()),
                CompletionItemKind::Keyword,
            );
            properties(spot, &advice)
                .into_iter()
                .chain(components(spot, &advice).into_iter().map(begin))
                .chain([end])
                .collect()
        }
        Slot::Property => properties(spot, &advice),
        Slot::Component => components(spot, &advice),
        Slot::End => words(vec![&spot.component().name]),
        Slot::Parameter { property, given } => parameters(spot, rules.property_id(property), given),
        Slot::Type { property } => types(property),
        Slot::Value { property } => match rules.property_id(property) {
            Some(id) if rules.zone_references.contains(&id) => zones(spot, |name| escape(name).into_owned()),
            id => words(id.map(|id| advice.tokens(id, None)).unwrap_or_default()),
        },
        Slot::ParameterValue { property, parameter } => {
            match (rules.property_id(property), rules.parameter_id(parameter)) {
                (_, Some(known::VALUE)) => types(property),
                (_, Some(known::TZID_PARAMETER)) => zones(spot, |name| parameter_value(name, false)),
                (Some(property), Some(parameter)) => words(advice.tokens(property, Some(parameter))),
                _ => Vec::new(),
            }
        }
    }
}

fn properties<'c>(spot: &Spot<'c>, advice: &Advice<'_>) -> Vec<Candidate<'c>> {
    let definitions = (0..).map(PropertyId).zip(&spot.editor.rules.properties);
    let current = definitions
        .filter(|(_, definition)| definition.about.deprecated.is_none() && definition.replaced_by.is_none());
    let allowed = current.filter_map(|(id, definition)| {
        let is_given = spot.component().all(id).any(|property| !property.span.contains(spot.at));
        let has_room = match advice.cardinality(id) {
            Cardinality::Unlisted => false,
            Cardinality::Repeatable => true,
            Cardinality::Required | Cardinality::Optional => !is_given,
        };
        let candidate = Candidate::name(&definition.about, CompletionItemKind::Property);
        (has_room && advice.admits(Member::Property(id)))
            .then(|| Candidate { is_required: !is_given && advice.requires(id), ..candidate })
    });
    allowed.collect()
}

fn components<'c>(spot: &Spot<'c>, advice: &Advice<'_>) -> Vec<Candidate<'c>> {
    let rules = spot.editor.rules;
    let children = spot.component().id.iter().flat_map(|&id| &rules.component(id).components);
    let allowed =
        children.filter(|&&id| advice.admits(Member::Component(id))).map(|&id| &rules.component(id).about);
    allowed.map(|about| Candidate::name(about, CompletionItemKind::Module)).collect()
}

fn parameters<'c>(spot: &Spot<'c>, property: Option<PropertyId>, given: &[String]) -> Vec<Candidate<'c>> {
    let rules = spot.editor.rules;
    let owner = property.map(|id| rules.property(id));
    let allowed = (0..).map(ParameterId).zip(&rules.parameters).filter(|&(id, definition)| {
        let is_listed = match id {
            known::VALUE => {
                spot.editor.syntax == Syntax::Ics
                    && owner.is_none_or(|owner| owner.types.len() > 1 || owner.explicit_type)
            }
            _ => {
                definition.anywhere
                    || owner
                        .and_then(|owner| owner.parameters.as_ref())
                        .is_none_or(|listed| listed.contains(&id))
            }
        };
        let is_given = given.iter().any(|name| name.eq_ignore_ascii_case(&definition.about.name));
        is_listed && definition.about.deprecated.is_none() && (definition.repeatable || !is_given)
    });
    allowed.map(|(_, definition)| Candidate::name(&definition.about, CompletionItemKind::Field)).collect()
}

/// `in_ics` spells a name for its place in iCalendar.
fn zones<'c>(spot: &Spot<'c>, in_ics: fn(&str) -> String) -> Vec<Candidate<'c>> {
    let zones = spot.calendar.root.components.iter().filter(|component| component.is(known::VTIMEZONE));
    let names = zones.filter_map(|zone| zone.property(known::TZID)).map(|tzid| unescape(&tzid.value));
    let spell = if spot.editor.syntax == Syntax::Ics { in_ics } else { str::to_owned };
    names.map(|name| Candidate::word(spell(&name), CompletionItemKind::Reference)).collect()
}

/// The text with spaces from `start` to the end of the cursor's line.
fn blanked(text: &str, start: usize, cursor: usize) -> String {
    let end = text[cursor..].find(['\r', '\n']).map_or(text.len(), |length| cursor + length);
    [&text[..start], &" ".repeat(end - start), &text[end..]].concat()
}
