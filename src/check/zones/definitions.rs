//! The calendar's VTIMEZONEs: repeated, unused, or in a place or shape that a client mishandles.

use super::defined::{Defined, replace};
use super::usage::{Use, ZoneUsage};
use super::{accuracy, names};
use crate::base::quote;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::duplicates::with_copy_removal;
use crate::check::index::Index;
use crate::diagnostic::{Finding, Findings, Safety};
use crate::model::{Component, Property, known};
use crate::time::ZoneId;
use crate::time::recurrence::LAST_TIME;
use crate::value::Recur;
use crate::value::text::unescape;

/// Offers observances to a VTIMEZONE that has none. Which years it must cover is not known yet.
#[cold]
pub(in crate::check) fn with_filling(cx: &Context<'_>, finding: Finding, zone: &Component<'_>) -> Finding {
    let is_due = cx.zones.empty().iter().take(cx.zones_fixed).any(|&span| span == zone.span);
    let Some(tzid) = zone.property(known::TZID).filter(|_| is_due) else { return finding };
    let mut since_1970 = Use::default();
    [0, LAST_TIME].into_iter().for_each(|local| since_1970.cover(local));
    replace(cx, finding, zone, &unescape(&tzid.value), &since_1970)
}

/// `meant` lists the zones that undefined TZIDs are taken to be misspellings of.
pub(super) fn check(
    cx: &Context<'_>,
    indexes: &[Index],
    usage: &ZoneUsage,
    meant: &[&str],
    findings: &mut Findings<'_>,
) {
    let root = cx.calendar.component;
    let mut entries = indexes.iter().flat_map(Index::entries);
    // A calendar of nothing but zones publishes them.
    let first_user = entries.find(|entry| entry.record.id != Some(known::VTIMEZONE)).map(|it| it.record.span);
    let may_be_unused = first_user.is_some() && !usage.has_unreadable && !root.cut_off && !cx.implied;
    // An unused zone may be all that tells where these times are.
    let has_unplaced_times =
        usage.has_floating || usage.undefined.keys().any(|name| cx.zones.database().meant_by(name).is_none());
    let (mut fixable, no_use) = (cx.zones_fixed, Use::default());
    for (index, own) in (0..).zip(cx.zones.own()) {
        let component = &root.components[own.component];
        let Some(name) = component.property(known::TZID).map(|tzid| tzid.value.span()) else { continue };
        let is_default = cx.zones.hinted() == Some(ZoneId::Own(index));
        let may_rename = !is_default && !usage.has_unreadable && own.repeats.is_empty();
        let zone = Defined { cx, own, component, name, is_fixable: fixable > 0, may_rename };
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
        let fault = accuracy::check(&zone, used);
        let is_sound = fault.is_none() && own.clock.is_some();
        let shape = || findings.wants(Rule::IRREGULAR_ZONE).then(|| irregular(&zone, used))?;
        if let Some(finding) = fault.or_else(shape) {
            fixable = fixable.saturating_sub(1);
            findings.add(finding);
        }
        names::unusual(&zone, used, is_sound, findings);
        if let Some((first, last)) = used.times {
            crate::check::portable::zones::onsets(cx, own, component, first..=last, findings);
        }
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
