//! The calendar's VTIMEZONEs: repeated, unused, or in a place or shape that a client mishandles.

use super::usage::Use;
use super::{ZoneUsage, accuracy, names};
use crate::check::identity::with_copy_removal;
use crate::check::{Context, Digest};
use crate::diagnostic::{Finding, Findings, quote};
use crate::fix::Safety;
use crate::model::{Component, Property};
use crate::rules::{Rule, known};
use crate::span::Span;
use crate::time::ZoneId;
use crate::time::recurrence::LAST_TIME;
use crate::time::zone::database::Iana;
use crate::time::zone::{OwnZone, observances, vtimezone};
use crate::value::Recur;
use crate::value::text::unescape;

/// A name that the calendar defines, with its first VTIMEZONE.
pub(super) struct Defined<'d> {
    pub cx: &'d Context<'d>,
    pub own: &'d OwnZone,
    pub component: &'d Component<'d>,
    /// The value of its TZID.
    pub name: Span,
    pub is_mendable: bool,
    /// Whether every mention of its name is known.
    pub may_rename: bool,
}

impl Defined<'_> {
    /// Offers the database's definition in its place, if that has one.
    pub fn with_replacement(&self, finding: Finding, used: &Use) -> Finding {
        if self.is_mendable {
            replace(self.cx, finding, self.component, &self.own.name, used)
        } else {
            finding
        }
    }
}

fn replace(cx: &Context<'_>, finding: Finding, zone: &Component<'_>, name: &str, used: &Use) -> Finding {
    let Some(namesake) = Iana::meant_by(name) else { return finding };
    let new = observances(namesake, used.years_to_define(false));
    let old = zone.components.iter().map(|observance| observance.span).reduce(Span::to);
    let is_among_them = |property: &Property<'_>| old.is_some_and(|old| old.contains(property.span));
    if !zone.components.iter().all(Component::is_observance) || zone.properties.iter().any(is_among_them) {
        return finding;
    }
    let mut edits =
        old.map_or_else(|| cx.editor.add_component(zone, &new), |old| cx.editor.replace_component(old, &new));
    if !edits.is_empty() {
        edits.extend(zone.all(known::TZUNTIL).flat_map(|expiry| cx.editor.remove(expiry.span)));
    } else if old.is_none() && zone.properties.len() == 1 {
        // xCal leaves out the list that they would go in.
        edits =
            cx.editor.replace_component(zone.span, &vtimezone(name, namesake, used.years_to_define(false)));
    }
    let safety = if old.is_none() && namesake.name() == name { Safety::Safe } else { Safety::Unsafe };
    finding.fix(safety, format!("take the rules of {} from the IANA database", namesake.name()), edits)
}

/// Offers observances to a VTIMEZONE that has none. Which years it must cover is not known yet.
#[cold]
pub(in crate::check) fn with_filling(cx: &Context<'_>, finding: Finding, zone: &Component<'_>) -> Finding {
    let is_due = cx.zones.empty().iter().take(cx.zones_mended).any(|&span| span == zone.span);
    let Some(tzid) = zone.property(known::TZID).filter(|_| is_due) else { return finding };
    let mut since_1970 = Use::default();
    [0, LAST_TIME].into_iter().for_each(|local| since_1970.cover(local));
    replace(cx, finding, zone, &unescape(&tzid.value), &since_1970)
}

/// `meant` lists the zones that undefined TZIDs are taken to be misspellings of.
pub(super) fn check(
    cx: &Context<'_>,
    digests: &[Digest],
    usage: &ZoneUsage,
    meant: &[&str],
    findings: &mut Findings<'_>,
) {
    let root = cx.calendar.component;
    let mut entries = digests.iter().flat_map(|digest| digest.index.entries());
    // A calendar of nothing but zones publishes them.
    let first_user = entries.find(|entry| entry.record.id != Some(known::VTIMEZONE)).map(|it| it.record.span);
    let may_be_unused = first_user.is_some() && !usage.has_unreadable && !root.cut_off && !cx.implied;
    // An unused zone may be all that tells where these times are.
    let has_unplaced_times =
        usage.has_floating || usage.undefined.keys().any(|name| Iana::meant_by(name).is_none());
    let (mut mendable, no_use) = (cx.zones_mended, Use::default());
    for (index, own) in (0..).zip(cx.zones.own()) {
        let component = &root.components[own.component];
        let Some(name) = component.property(known::TZID).map(|tzid| tzid.value.span()) else { continue };
        let is_default = cx.zones.hinted() == Some(ZoneId::Own(index));
        let may_rename = !is_default && !usage.has_unreadable && own.repeats.is_empty();
        let zone = Defined { cx, own, component, name, is_mendable: mendable > 0, may_rename };
        for &later in &own.repeats {
            findings.add(repeated(&zone, &root.components[later]));
        }
        let Some(used) = usage.defined.get(&index).or(is_default.then_some(&no_use)) else {
            if may_be_unused && !meant.contains(&own.name.as_str()) && !component.cut_off {
                let message = format!("no time uses the VTIMEZONE {}", quote(&own.name));
                let finding = Finding::new(Rule::UNUSED_ZONE, name, message);
                let edits = if has_unplaced_times { Vec::new() } else { cx.editor.remove(component.span) };
                findings.add(finding.fix(Safety::Unsafe, "remove the zone", edits));
            }
            continue;
        };
        let flaw = accuracy::check(&zone, used);
        let is_sound = flaw.is_none() && own.clock.is_some();
        let shape = || findings.wants(Rule::IRREGULAR_ZONE).then(|| irregular(&zone, used))?;
        if let Some(finding) = flaw.or_else(shape) {
            mendable = mendable.saturating_sub(1);
            findings.add(finding);
        }
        names::unusual(&zone, used, is_sound, findings);
        if let Some(first) = first_user.filter(|_| used.count > 0 && used.first < component.span)
            && findings.wants(Rule::ZONE_AFTER_USE)
        {
            findings.add(after_use(&zone, used, first));
        }
    }
}

#[cold]
fn repeated(zone: &Defined<'_>, later: &Component<'_>) -> Finding {
    let name = later.property(known::TZID).map_or(later.begin, |tzid| tzid.value.span());
    let message = format!("the zone {} is already defined", quote(&zone.own.name));
    let finding = Finding::new(Rule::DUPLICATE_TZID, name, message).related(zone.name, "first defined here");
    with_copy_removal(zone.cx, finding, zone.component.span, later.span)
}

#[cold]
fn after_use(zone: &Defined<'_>, used: &Use, first_user: Span) -> Finding {
    let message = format!("the VTIMEZONE {} comes after a time that uses it", quote(&zone.own.name));
    let finding =
        Finding::new(Rule::ZONE_AFTER_USE, zone.component.begin, message).related(used.first, "used here");
    if zone.component.cut_off || zone.component.span < first_user {
        return finding;
    }
    let edits = zone.cx.editor.move_before([zone.component.span], first_user.start());
    finding.fix(Safety::Safe, "move the zone to the top", edits)
}

fn irregular(zone: &Defined<'_>, used: &Use) -> Option<Finding> {
    zone.own.clock.as_ref()?;
    let parts = zone.component.components;
    let all = |id| parts.iter().flat_map(move |observance| observance.all(id));
    let lacks_weekday = |rule: &&Property<'_>| {
        Recur::read(&rule.value, false).is_some_and(|rule| !rule.is_finite() && !rule.has_weekdays())
    };
    let (span, fault) = if !parts.iter().any(|observance| observance.is(known::STANDARD)) {
        (zone.component.begin, "has no STANDARD part")
    } else if let Some(rule) = all(known::RRULE).find(lacks_weekday) {
        (rule.value.span(), "has a yearly rule without BYDAY")
    } else {
        let listed = all(known::RDATE).next().filter(|_| all(known::RRULE).next().is_none())?;
        (listed.name.span(), "lists its changes in RDATE, with no RRULE")
    };
    let message =
        format!("the VTIMEZONE {} {fault}, which Outlook is reported to misread", quote(&zone.own.name));
    Some(zone.with_replacement(Finding::new(Rule::IRREGULAR_ZONE, span, message), used))
}
