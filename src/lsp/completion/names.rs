//! The properties, components, parameters and tokens that the rule files allow at a place.

use gen_lsp_types::CompletionItemKind;

use super::candidate::{Candidate, Rank};
use crate::check::Advice;
use crate::lsp::document::Spot;
use crate::model::{ComponentId, ParameterId, PropertyId, Syntax, known};
use crate::rules::{Cardinality, Member};
use crate::value::ValueType;

pub(super) fn properties(spot: &Spot<'_>, advice: &Advice<'_>) -> Vec<Candidate> {
    let definitions = (0..).map(PropertyId).zip(&spot.editor.rules.properties);
    let current = definitions
        .filter(|(_, definition)| definition.about.deprecated.is_none() && definition.replaced_by.is_none());
    let allowed = current.filter_map(|(id, definition)| {
        let is_given = spot.component().all(id).any(|property| !property.span.contains(spot.at));
        let rank = match (advice.cardinality(id), is_given) {
            (Cardinality::Unlisted, _) | (Cardinality::Required | Cardinality::Optional, true) => {
                return None;
            }
            (Cardinality::Repeatable, true) => Rank::Rare,
            _ if advice.requires(id) => Rank::Lacking,
            _ if matches!(id, known::SUMMARY | known::DTSTART | known::DTEND | known::DUE) => Rank::Likely,
            _ => Rank::Allowed,
        };
        let candidate =
            || Candidate { rank, ..Candidate::name(&definition.about, CompletionItemKind::Property) };
        advice.admits(Member::Property(id)).then(candidate)
    });
    allowed.collect()
}

pub(super) fn components(spot: &Spot<'_>, advice: &Advice<'_>) -> Vec<(ComponentId, Candidate)> {
    let (rules, parent) = (spot.editor.rules, spot.component());
    let children = parent.id.iter().flat_map(|&id| &rules.component(id).components);
    let candidate = |&id: &ComponentId| {
        let rank = match id {
            known::VEVENT | known::STANDARD if parent.components.is_empty() => Rank::Lacking,
            known::VEVENT | known::VTODO => Rank::Likely,
            _ => Rank::Allowed,
        };
        (id, Candidate { rank, ..Candidate::name(&rules.component(id).about, CompletionItemKind::Module) })
    };
    children.filter(|&&id| advice.admits(Member::Component(id))).map(candidate).collect()
}

pub(super) fn parameters(spot: &Spot<'_>, property: Option<PropertyId>, given: &[String]) -> Vec<Candidate> {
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

pub(super) fn types(spot: &Spot<'_>, property: &str) -> Vec<Candidate> {
    let rules = spot.editor.rules;
    let types = rules.property_id(property).map_or(&ValueType::ALL[..], |id| &rules.property(id).types);
    Candidate::words(types.iter().map(|value_type| value_type.name()))
}
