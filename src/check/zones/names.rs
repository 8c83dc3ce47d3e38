//! Zone names: undefined, in another case than their definition, or not the database's own.

use std::ops::Range;

use super::ZoneUsage;
use super::definitions::Defined;
use super::series::horizon;
use super::usage::Use;
use crate::check::Context;
use crate::diagnostic::{Finding, Findings, closest, quote};
use crate::fix::{Change, Edit, Safety};
use crate::limits::{FAULTS_FIXED, ZONES_MENDED};
use crate::model::{Component, Parameter, Property};
use crate::rules::{Rule, known};
use crate::span::Span;
use crate::time::civil::new_year;
use crate::time::zone::database::Iana;
use crate::time::zone::{Clock, vtimezone};

/// Returns the calendar's own zones that these names are taken to be misspellings of.
pub(super) fn undefined<'c>(
    cx: &'c Context<'_>,
    usage: &ZoneUsage,
    findings: &mut Findings<'_>,
) -> Vec<&'c str> {
    let root = cx.calendar.component;
    let mut meant = Vec::new();
    // The definition may be in what is missing, or be the one that lacks its name.
    let is_nameless = |it: &Component<'_>| it.is(known::VTIMEZONE) && it.property(known::TZID).is_none();
    if usage.undefined.is_empty() || cx.implied || root.cut_off || root.components.iter().any(is_nameless) {
        return meant;
    }
    let mut names: Vec<(&String, &Use)> = usage.undefined.iter().filter(|(_, used)| used.count > 0).collect();
    names.sort_unstable_by_key(|&(name, used)| (used.first, name));
    for (index, (name, used)) in names.into_iter().enumerate() {
        let message = format!("no VTIMEZONE of this calendar defines {}", quote(name));
        let mut finding = Finding::new(Rule::UNDEFINED_TZID, used.first, message);
        if index < cx.zones_mended {
            let own = cx.zones.own().iter().take(ZONES_MENDED).map(|zone| zone.name.as_str());
            let namesake = Iana::meant_by(name);
            let same_zone = own.clone().find(|own| namesake.is_some() && Iana::meant_by(own) == namesake);
            let near = same_zone.or_else(|| closest(name, own).filter(|_| namesake.is_none()));
            meant.extend(near);
            finding = with_remedy(cx, finding, name, used, near);
        }
        findings.add(Finding { count: used.count, group: Some(name.clone()), ..finding });
    }
    meant
}

/// `own` is the calendar's zone that may be meant.
fn with_remedy(cx: &Context<'_>, finding: Finding, name: &str, used: &Use, own: Option<&str>) -> Finding {
    let (namesake, is_iana_name) = (Iana::meant_by(name), Iana::named(name).is_some());
    let near = own.or_else(|| namesake.is_none().then(|| closest(name, Iana::all().map(Iana::name)))?);
    if let Some(near) = near.filter(|_| !is_iana_name) {
        let finding = finding.help(format!("did you mean {}?", quote(near)));
        return finding.fix(
            Safety::Unsafe,
            format!("write {}", quote(near)),
            renaming(cx, &used.mentions, near),
        );
    }
    let Some(zone) = namesake else { return finding };
    let safety = if is_iana_name { Safety::Safe } else { Safety::Unsafe };
    let edits = cx.editor.add_component(cx.calendar.component, &vtimezone(name, zone, used.years()));
    finding.fix(safety, format!("add the rules of {} from the IANA database", zone.name()), edits)
}

/// No edits unless the name can be written in every place at once.
fn renaming(cx: &Context<'_>, mentions: &[Span], name: &str) -> Vec<Edit> {
    if mentions.len() > FAULTS_FIXED { Vec::new() } else { cx.editor.replace_values(mentions, name) }
}

#[cold]
pub(super) fn other_case(
    cx: &Context<'_>,
    property: &Property<'_>,
    tzid: &Parameter<'_>,
    defined: &str,
    findings: &mut Findings<'_>,
) {
    let message = format!("the VTIMEZONE spells this name {}, in another case", quote(defined));
    let edits = cx.editor.change(property, &[Change::SetParameter("TZID", defined)]);
    let finding = Finding::new(Rule::TZID_CASE_DIFFERS, tzid.span, message);
    findings.add_to_group(defined, finding.fix(Safety::Safe, format!("write {}", quote(defined)), edits));
}

/// A name that readers who go by the database alone do not know, or know only as an alias.
pub(super) fn unusual(zone: &Defined<'_>, used: &Use, is_sound: bool, findings: &mut Findings<'_>) {
    let name = &zone.own.name;
    let (rule, fault, safety) = match (zone.own.is_iana_name, zone.own.better_name) {
        (true, None) => return,
        (true, Some(_)) => (Rule::LEGACY_TZID, "is an old alias in", Safety::Safe),
        (false, _) => (Rule::NON_IANA_TZID, "is not a name of", Safety::Unsafe),
    };
    if !findings.wants(rule) || name.is_empty() {
        return;
    }
    let mut finding = Finding::new(rule, zone.name, format!("{} {fault} the IANA database", quote(name)));
    let by_city = || {
        let clock = zone.own.clock.as_ref()?;
        Iana::mentioned_in(name).find(|&other| clock.agrees_with(other, compared_times(used)))
    };
    if let Some(better) = zone.own.better_name.or_else(|| by_city().map(Iana::primary_name)) {
        finding = finding.help(format!("name the zone {better}"));
        if is_sound {
            finding = with_new_name(zone, used, finding, (safety, better));
        }
    }
    findings.add(finding);
}

/// The times in use, as far as a series is compared with its zone.
fn compared_times(used: &Use) -> Range<i64> {
    let (first, last) = used.years().into_inner();
    new_year(first)..new_year(last + 1).min(horizon(first))
}

/// For an abbreviation, offers a zone whose clocks change in the same way; if possible, one that goes
/// by it. A fixed offset would fit anywhere along a meridian, and may itself be the mistake.
pub(super) fn with_fitting_name(zone: &Defined<'_>, clock: &Clock, used: &Use, finding: Finding) -> Finding {
    let times = compared_times(used);
    if !zone.is_mendable || clock.changes(times.clone()).next().is_none() {
        return finding;
    }
    let fitting = Iana::well_known().filter(|&other| clock.agrees_with(other, times.clone()));
    let has_other_label =
        |other: &Iana| clock.changes(times.clone()).all(|at| other.label_at(at).1 != zone.own.name);
    let Some(name) = fitting.min_by_key(has_other_label).map(Iana::primary_name) else { return finding };
    let finding = finding.help(format!("name the zone after its place; {name} has these offsets"));
    with_new_name(zone, used, finding, (Safety::Unsafe, name))
}

fn with_new_name(
    zone: &Defined<'_>,
    used: &Use,
    finding: Finding,
    (safety, name): (Safety, &str),
) -> Finding {
    if !zone.may_rename || zone.cx.zones.defines(name) {
        return finding;
    }
    let edits = renaming(zone.cx, &[&used.mentions[..], &[zone.name]].concat(), name);
    finding.fix(safety, format!("rename the zone to {name}"), edits)
}
