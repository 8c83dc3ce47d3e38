//! The outline, folding ranges, and going to a definition.

use gen_lsp_types::{DocumentSymbol, FoldingRange, Location, SymbolKind};
use serde_json::{Value, json};

use super::document::{Document, Spot};
use crate::base::clean::{shorten, shown_name};
use crate::base::span::Span;
use crate::model::{Component, known};
use crate::rules::RuleSet;
use crate::time::{ZoneId, Zones};
use crate::value::text::unescape;

pub(super) fn outline(document: &Document) -> Vec<DocumentSymbol> {
    let symbols = document.with_model(document.text(), |calendars, editor| {
        Some(calendars.iter().map(|calendar| symbol(document, editor.rules, &calendar.root)).collect())
    });
    symbols.unwrap_or_default()
}

fn symbol(document: &Document, rules: &RuleSet, component: &Component<'_>) -> DocumentSymbol {
    let kind = match shown_name(&component.name) {
        empty if empty.trim().is_empty() => "?".to_owned(),
        name => name,
    };
    let titles = ["SUMMARY", "TZID", "NAME", "ACTION", "UID"]
        .into_iter()
        .filter_map(|name| component.property(rules.property_id(name)?));
    let title = titles
        .map(|title| unescape(&shorten(&title.value, 200)).replace(char::is_control, " "))
        .find(|title| !title.trim().is_empty());
    let start = component.property(known::DTSTART).map(|start| format!(" {}", start.value.as_str()));
    let selection_range = document.span_range(component.begin);
    let children = component.components.iter().map(|child| symbol(document, rules, child)).collect();
    #[allow(deprecated, reason = "the protocol's struct has the field, and no default")]
    DocumentSymbol {
        detail: title.is_some().then(|| format!("{kind}{}", start.unwrap_or_default())),
        name: title.unwrap_or(kind),
        kind: match component.id {
            Some(known::VCALENDAR) => SymbolKind::Module,
            Some(known::VEVENT | known::VTODO | known::VJOURNAL) => SymbolKind::Event,
            Some(known::VTIMEZONE) => SymbolKind::Namespace,
            _ => SymbolKind::Struct,
        },
        tags: None,
        deprecated: None,
        range: document.span_range(component.span.to(component.begin)),
        selection_range,
        children: Some(children),
    }
}

/// Every symbol with its parent, each before its children.
fn walk(
    symbols: &[DocumentSymbol],
    parent: Option<&str>,
    visit: &mut impl FnMut(&DocumentSymbol, Option<&str>),
) {
    for symbol in symbols {
        visit(symbol, parent);
        walk(symbol.children.as_deref().unwrap_or_default(), Some(&symbol.name), visit);
    }
}

/// For clients that take no hierarchy.
pub(super) fn flat_outline(document: &Document) -> Vec<Value> {
    let mut flat = Vec::new();
    walk(&outline(document), None, &mut |symbol, parent| {
        let location = Location { uri: document.uri.clone(), range: symbol.range };
        flat.push(json!({"name": symbol.name, "kind": symbol.kind, "location": location, "containerName": parent.unwrap_or_default()}));
    });
    flat
}

pub(super) fn folding_ranges(document: &Document) -> Vec<FoldingRange> {
    let mut ranges = Vec::new();
    walk(&outline(document), None, &mut |symbol, _| {
        let (start_line, end_line) = (symbol.range.start.line, symbol.range.end.line);
        ranges.extend((start_line < end_line).then(|| FoldingRange {
            start_line,
            end_line,
            ..FoldingRange::default()
        }));
    });
    ranges
}

pub(super) fn definition(document: &Document, offset: usize) -> Option<Location> {
    let span = document.with_spot(document.text(), offset, |spot| target(&spot))?;
    Some(Location { uri: document.uri.clone(), range: document.span_range(span) })
}

/// From a TZID to its VTIMEZONE, and from anywhere else in an override to its series.
fn target(spot: &Spot<'_>) -> Option<Span> {
    let property = spot.component().properties.iter().find(|property| property.span.contains(spot.at));
    let zone = property.and_then(|property| match property.parameter(known::TZID_PARAMETER) {
        Some(tzid) if tzid.span.contains(spot.at) || !property.is(known::RECURRENCE_ID) => {
            Some(tzid.values.first()?.text.as_str().into())
        }
        _ => property
            .id
            .is_some_and(|id| spot.editor.rules.zone_references.contains(&id))
            .then(|| unescape(property.value.as_str())),
    });
    let siblings = spot.calendar.root.components;
    if let Some(name) = zone {
        let zones = Zones::new(&spot.calendar.root, spot.editor.rules);
        let ZoneId::Own(index) = zones.find(&name)? else { return None };
        return Some(siblings[zones.own()[index as usize].component].begin);
    }
    let uid =
        spot.path.get(1).filter(|top| top.property(known::RECURRENCE_ID).is_some())?.property(known::UID)?;
    let is_series = |other: &&Component<'_>| {
        other.property(known::RECURRENCE_ID).is_none()
            && other.property(known::UID).is_some_and(|its| *its.value == *uid.value)
    };
    siblings.iter().find(is_series).map(|series| series.begin)
}
