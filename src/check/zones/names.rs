//! Zone names: undefined, in another case than their definition, or not the database's own.

use std::ops::Range;

use super::defined::Defined;
use super::series::horizon;
use super::usage::{Use, ZoneUsage};
use crate::base::limits::{FAULTS_FIXED, ZONES_FIXED};
use crate::base::span::Span;
use crate::base::{closest, quote};
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::portable;
use crate::civil::new_year;
use crate::diagnostic::{Edit, Finding, Findings, Repeat, Safety};
use crate::edit::Change;
use crate::model::{Component, Parameter, Property, known};
use crate::readers::Form;
use crate::time::zone::database::{Iana, unpadded};
use crate::time::zone::{Clock, OwnZone, vtimezone};

/// Returns the calendar's own zones that these names are taken to be misspellings of.
pub(super) fn undefined<'c>(
    cx: &'c Context<'c>,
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
    // A misspelt name may turn out to be any of the others.
    let has_unclear = usage.has_unreadable
        || (names.len() > 1 && names.iter().any(|(name, _)| cx.zones.database().named(name).is_none()));
    for (index, &(name, used)) in names.iter().enumerate() {
        let message = format!("no VTIMEZONE of this calendar defines {}", quote(name));
        let mut finding = Finding::new(Rule::UNDEFINED_TZID, used.first, message);
        finding.form = portable::zones::undefined_form(
            name,
            cx.editor.text.get(..used.first.start()).unwrap_or_default(),
        )
        .and_then(|form| Form::named(finding.rule, form));
        if index < cx.zones_fixed {
            let undefined = Undefined { cx, name, used };
            let own = undefined.own_zone();
            meant.extend(own.map(|(_, own)| own.name.as_str()));
            finding = match own {
                Some((index, own)) if unpadded(&own.name) == unpadded(name) => {
                    undefined.with_padding_removed(finding, own, usage.defined.get(&index))
                }
                _ => undefined.with_remedy(finding, own.map(|(_, own)| own), has_unclear),
            };
        }
        let repeats = used.mentions.iter().skip(1).map(|mention| Repeat::At(mention.start)).collect();
        findings.add(Finding { count: used.count, repeats, group: Some(name.clone()), ..finding });
    }
    meant
}

/// A name in use that no VTIMEZONE has.
struct Undefined<'u, 'c> {
    cx: &'c Context<'c>,
    name: &'u str,
    used: &'u Use,
}

impl<'c> Undefined<'_, 'c> {
    /// The calendar's zone that may be meant, with its index.
    fn own_zone(&self) -> Option<(u32, &'c OwnZone)> {
        let cx = self.cx;
        let zones = || (0..).zip(cx.zones.own()).take(ZONES_FIXED);
        let named = |name: &str| zones().find(|(_, own)| unpadded(&own.name) == unpadded(name));
        named(self.name).or_else(|| match cx.zones.database().meant_by(self.name) {
            Some(namesake) => {
                zones().find(|(_, own)| cx.zones.database().meant_by(&own.name) == Some(namesake))
            }
            None => named(respelt(self.name, zones().map(|(_, own)| own.name.as_str()))?),
        })
    }

    /// For a name that is defined, but for white space or quotes around it here or there.
    fn with_padding_removed(&self, mut finding: Finding, own: &OwnZone, own_use: Option<&Use>) -> Finding {
        let (cx, name) = (self.cx, unpadded(self.name));
        let Some(tzid) = cx.calendar.component.components[own.component].property(known::TZID) else {
            return finding;
        };
        let mut padded = if self.name == name { Vec::new() } else { self.used.mentions.clone() };
        if own.name != name {
            padded.push(tzid.value.span());
            padded.extend(own_use.iter().flat_map(|used| &used.mentions));
        }
        let (padding, help) = padding_in_words(if own.name == name { self.name } else { &own.name });
        let whose = if own.name == name { "this name" } else { "the name in the VTIMEZONE" };
        finding.message += &format!(": {whose} has {padding}");
        // Until now, clients have gone by the name.
        let is_as_named = |clock: &Clock| {
            clock.namesake().is_none_or(|namesake| clock.agrees_with(namesake, compared_times(cx, self.used)))
        };
        let safety =
            if own.clock.as_deref().is_some_and(is_as_named) { Safety::Safe } else { Safety::Unsafe };
        finding.related(tzid.value.span(), "defined here").help(help).fix(
            safety,
            format!("write {}", quote(name)),
            if own.repeats.is_empty() { renaming(cx, &padded, name) } else { Vec::new() },
        )
    }

    /// With `has_unclear`, other names may yet become this one.
    fn with_remedy(&self, finding: Finding, own: Option<&OwnZone>, has_unclear: bool) -> Finding {
        let Self { cx, name, used } = *self;
        let (namesake, is_iana_name) =
            (cx.zones.database().meant_by(name), cx.zones.database().named(name).is_some());
        let rename = |finding: Finding, safety, new: &str| {
            finding.fix(safety, format!("write {}", quote(new)), renaming(cx, &used.mentions, new))
        };
        if namesake.is_some() && unpadded(name) != name {
            let (padding, help) = padding_in_words(name);
            let message = format!("{}: this name has {padding}", finding.message);
            return rename(Finding { message, ..finding }.help(help), Safety::Safe, unpadded(name));
        }
        let known =
            || namesake.is_none().then(|| respelt(name, cx.zones.database().zones().map(Iana::name)))?;
        if let Some(near) = own.map(|own| own.name.as_str()).or_else(known).filter(|_| !is_iana_name) {
            return rename(finding.help(format!("did you mean {}?", quote(near))), Safety::Unsafe, near);
        }
        let Some(zone) = namesake else {
            return finding
                .help("add a VTIMEZONE with this TZID, or use the IANA name of its place, which has the form Area/City");
        };
        let safety = if is_iana_name { Safety::Safe } else { Safety::Unsafe };
        let years = used.years_to_define(cx, has_unclear || self.has_unread_mentions());
        let edits = cx.editor.add_component(cx.calendar.component, &vtimezone(name, zone, years));
        finding.fix(safety, format!("add the rules of {} from the IANA database", zone.name()), edits)
    }

    /// Whether the name also stands where it was not read as a TZID, such as in a damaged line.
    fn has_unread_mentions(&self) -> bool {
        let calendar = &self.cx.calendar.component;
        let is_hint =
            |property: &&Property<'_>| property.name.is("X-WR-TIMEZONE") && property.value.is(self.name);
        let read = self.used.count + calendar.properties.iter().filter(is_hint).count();
        let text = self.cx.editor.text.get(calendar.span.range()).unwrap_or_default();
        memchr::memmem::find_iter(text.as_bytes(), self.name).nth(read).is_some()
    }
}

/// What surrounds a name, and the help for that.
fn padding_in_words(name: &str) -> (&'static str, &'static str) {
    match (name.trim() == unpadded(name), name.trim_start() == name) {
        (false, _) => ("quotes around it", "remove the quotes"),
        (true, true) => ("a space after it", "remove the space"),
        (true, false) => ("a space before it", "remove the space"),
    }
}

/// The name that this one is a misspelling of. One letter or digit makes another zone of an abbreviation
/// or an offset, and a shared `America/` makes no two cities alike.
fn respelt<'n>(name: &str, candidates: impl Iterator<Item = &'n str>) -> Option<&'n str> {
    let place = |name: &'_ str| name.rsplit('/').next().unwrap_or_default().to_owned();
    let offset = |place: &str| match place.contains(|c: char| c.is_ascii_digit()) {
        true => place.replace(|c: char| !c.is_ascii_digit() && c != '+' && c != '-', ""),
        false => String::new(),
    };
    let own = place(name);
    let is_same_place = |candidate: &&str| {
        let other = place(candidate);
        let is_word = other.len() > 3 && other.contains(char::is_lowercase);
        own.eq_ignore_ascii_case(&other)
            || (is_word && offset(&own) == offset(&other) && closest(&own, [&*other]).is_some())
    };
    closest(name, candidates.filter(|&candidate| closest(name, [candidate]).is_some()).filter(is_same_place))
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
    if rule == Rule::NON_IANA_TZID {
        finding = finding.form(portable::zones::name_form(zone.cx, zone.own, zone.component));
    }
    let by_city = || {
        let clock = zone.own.clock.as_ref()?;
        zone.cx
            .zones
            .database()
            .mentioned_in(name)
            .find(|&other| clock.agrees_with(other, compared_times(zone.cx, used)))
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
fn compared_times(cx: &Context<'_>, used: &Use) -> Range<i64> {
    let (first, last) = used.years().into_inner();
    new_year(first)..new_year(last + 1).min(horizon(cx, first))
}

/// For an abbreviation, offers a zone whose clocks change in the same way; if possible, one that goes
/// by it. A fixed offset would fit anywhere along a meridian, and may itself be the mistake.
pub(super) fn with_fitting_name(zone: &Defined<'_>, clock: &Clock, used: &Use, finding: Finding) -> Finding {
    let times = compared_times(zone.cx, used);
    if !zone.is_fixable || clock.changes(times.clone()).next().is_none() {
        return finding;
    }
    let fitting =
        zone.cx.zones.database().well_known().filter(|&other| clock.agrees_with(other, times.clone()));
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
