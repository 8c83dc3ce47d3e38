//! Names of time zones: the calendar's own, and those of the IANA database with their VTIMEZONE.

use std::ops::RangeInclusive;

use gen_lsp_types::CompletionItemKind;

use super::candidate::{Candidate, Rank};
use crate::civil::Date;
use crate::diagnostic::Edit;
use crate::lsp::document::Spot;
use crate::model::{Component, Property, Syntax, known};
use crate::time::Zones;
use crate::time::zone::database::Iana;
use crate::time::zone::{observances, vtimezone};
use crate::value::DateTime;

/// For a place that refers to a zone. `in_ics` spells a name for that place in iCalendar.
pub(super) fn references(spot: &Spot<'_>, in_ics: fn(&str) -> String) -> Vec<Candidate> {
    let (calendar, zones) = (&spot.calendar.root, Zones::new(&spot.calendar.root, spot.editor.rules));
    let spell = if spot.editor.syntax == Syntax::Ics { in_ics } else { str::to_owned };
    let own = zones.own().iter().map(|zone| Candidate {
        rank: Rank::Likely,
        detail: Some("defined in this calendar".to_owned()),
        ..Candidate::word(spell(&zone.name), CompletionItemKind::Reference)
    });
    let years = years(spot, &zones);
    let add = |zone: Iana| match spot.calendar.implied {
        true => Vec::new(),
        false => spot.editor.add_component(calendar, &vtimezone(zone.name(), zone, years.clone())),
    };
    own.chain(undefined(&zones).map(|zone| candidate(zone, add(zone), "adds its VTIMEZONE"))).collect()
}

/// For the TZID of a VTIMEZONE.
pub(super) fn definitions(spot: &Spot<'_>) -> Vec<Candidate> {
    let (definition, zones) = (spot.component(), Zones::new(&spot.calendar.root, spot.editor.rules));
    let years = years(spot, &zones);
    let fill = |zone: Iana| match definition.components {
        [] => spot.editor.add_component(definition, &observances(zone, years.clone())),
        _ => Vec::new(),
    };
    undefined(&zones).map(|zone| candidate(zone, fill(zone), "adds its rules")).collect()
}

/// Leaves out old aliases such as `US/Eastern`, and abbreviations.
fn undefined(zones: &Zones) -> impl Iterator<Item = Iana> {
    let is_current = |zone: &Iana| (zone.name().contains('/') || zone.name() == "UTC") && !zone.is_legacy();
    zones.database().zones().filter(is_current).filter(|zone| !zones.defines(zone.name()))
}

fn candidate(zone: Iana, edits: Vec<Edit>, effect: &str) -> Candidate {
    Candidate {
        rank: if zone.name().starts_with("Etc/") { Rank::Rare } else { Rank::Allowed },
        detail: (!edits.is_empty()).then(|| effect.to_owned()),
        edits,
        ..Candidate::word(zone.name(), CompletionItemKind::Reference)
    }
}

/// From the earliest time that may turn out to be in the new zone: those of the component at the
/// cursor, and those whose zone is not defined yet.
fn years(spot: &Spot<'_>, zones: &Zones) -> RangeInclusive<i32> {
    let lacks_zone = |property: &&Property<'_>| {
        property.parameter_value(known::TZID_PARAMETER).is_some_and(|tzid| !zones.defines(&tzid))
    };
    let elsewhere = spot.calendar.root.components.iter().flat_map(|other: &Component<'_>| other.properties);
    let here = spot.component().properties.iter().filter(|property| !property.is(known::DTSTAMP));
    let times = elsewhere
        .filter(lacks_zone)
        .chain(here)
        .flat_map(|property| property.value.as_str().split([',', '/']));
    let years = times.filter_map(DateTime::read).map(|time| Date::of(time.local).year);
    years.fold(zones.database().year(), i32::min).max(1)..=9999
}
