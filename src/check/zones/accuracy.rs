//! Whether a VTIMEZONE is right at the times in use: against the IANA database, and against itself.

use super::defined::Defined;
use super::fault::{FaultyTime, ZoneFault};
use super::names;
use super::times::say;
use super::usage::Use;
use crate::base::limits::OBSERVANCE_RULES;
use crate::base::quote;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::civil::{Date, length_in_words};
use crate::diagnostic::{Finding, Safety};
use crate::edit::Change;
use crate::model::known;
use crate::time::zone::{Clock, Onset};
use crate::value::Recur;
use crate::value::utc_offset::{self, spell};

/// At most one finding for a zone, since a new definition fixes all.
pub(super) fn check(zone: &Defined<'_>, used: &Use) -> Option<Finding> {
    let rules = || zone.component.components.iter().flat_map(|observance| observance.all(known::RRULE));
    if (used.is_unverified && used.faulty.is_none()) || rules().nth(OBSERVANCE_RULES).is_some() {
        let message =
            format!("not verified: it takes too long to work out the zone {}", quote(&zone.own.name));
        return Some(Finding::new(Rule::ZONE_NOT_VERIFIED, zone.name, message));
    }
    let clock = zone.own.clock.as_deref()?;
    let Some(time) = used.faulty else {
        return used
            .contradiction
            .and_then(|it| contradiction(zone, it))
            .or_else(|| backward_summer(zone, clock));
    };
    let subject = format!("{}{}", if time.is_instance { "the instance of " } else { "" }, say(time.local));
    let name = quote(&zone.own.name);
    let uncovered = |place: Span, label: String| {
        let message = format!("the VTIMEZONE {name} does not cover {subject}");
        Finding::new(Rule::INCOMPLETE_ZONE, time.span, message).related(place, label)
    };
    let finding = match time.fault {
        ZoneFault::BeforeFirstOnset => {
            let first = clock.definition()?.first();
            let observance = &zone.component.components[first.observance as usize];
            let start = observance.property(known::DTSTART)?.value.span();
            uncovered(start, format!("it begins on {}", Date::of(first.local()))).form("before-first-onset")
        }
        ZoneFault::AfterExpiry => {
            uncovered(zone.component.property(known::TZUNTIL)?.value.span(), "it ends here".into())
        }
        ZoneFault::DiffersFromDatabase => difference(zone, clock, time, &subject)?,
    };
    let finding = Finding { count: used.faulty_count, ..finding };
    Some(if finding.rule == Rule::MISLEADING_ZONE_NAME {
        names::with_fitting_name(zone, clock, used, finding)
    } else {
        zone.with_replacement(finding, used)
    })
}

fn difference(zone: &Defined<'_>, clock: &Clock, time: FaultyTime, subject: &str) -> Option<Finding> {
    let (name, namesake) = (&zone.own.name, clock.namesake()?);
    let (given, right) = (clock.offset_of_local(time.local)?, namesake.clock().offset_of_local(time.local)?);
    let (amount, side) =
        (length_in_words((given - right).into()), if given > right { "early" } else { "late" });
    let source = if name == namesake.name() { String::new() } else { format!(" for {}", namesake.name()) };
    let message = format!(
        "{subject} comes out {amount} {side}: the VTIMEZONE {} gives {}, but the IANA database gives {}{source} in {}",
        quote(name),
        spell(given),
        spell(right),
        namesake.source().release(),
    );
    // `GMT` with summer time is more likely a poor name than a wrong rule.
    let is_abbreviation = zone.own.is_abbreviation;
    let rule = if is_abbreviation { Rule::MISLEADING_ZONE_NAME } else { Rule::WRONG_ZONE_RULES };
    let label = match clock.definition()?.last().filter(|last| last.local() <= time.local) {
        Some(last) => format!("defined here, with no change after {}", Date::of(last.local())),
        None => "defined here".to_owned(),
    };
    let finding = Finding::new(rule, time.span, message).related(zone.name, label);
    Some(match is_abbreviation {
        true => finding,
        false => finding.help(
            "replace the VTIMEZONE, unless it is newer than that release; then give a later one with --tzdb",
        ),
    })
}

fn contradiction(zone: &Defined<'_>, (onset, in_force): (Onset, i32)) -> Option<Finding> {
    let from = zone.component.components[onset.observance as usize].property(known::TZOFFSETFROM)?;
    let right = spell(in_force);
    let message = format!(
        "TZOFFSETFROM is {}, but the offset before the change on {} is {right}",
        spell(onset.from),
        Date::of(onset.local())
    );
    let edits = zone.cx.editor.change(from, &[Change::Value(0..from.value.len(), &right)]);
    let finding = Finding::new(Rule::INCONSISTENT_ZONE, from.value.span(), message);
    Some(finding.help(format!("write {right}")).fix(Safety::Unsafe, format!("write {right}"), edits))
}

/// Swapped offsets in a zone that the database does not know. Of those that it knows, a few do
/// call their winter time DAYLIGHT.
fn backward_summer(zone: &Defined<'_>, clock: &Clock) -> Option<Finding> {
    if clock.namesake().is_some() {
        return None;
    }
    let mut summers = zone.component.components.iter().filter(|it| it.is(known::DAYLIGHT));
    summers.find_map(|summer| {
        let (from, to) = (summer.property(known::TZOFFSETFROM)?, summer.property(known::TZOFFSETTO)?);
        let is_endless = !Recur::read(&summer.property(known::RRULE)?.value, false)?.is_finite();
        (is_endless && utc_offset::read(&to.value)? < utc_offset::read(&from.value)?).then(|| {
            let message = format!("DAYLIGHT puts the clocks back, from {} to {}", &*from.value, &*to.value);
            Finding::new(Rule::INCONSISTENT_ZONE, to.value.span(), message)
                .related(from.value.span(), "the offset before")
                .help("TZOFFSETFROM and TZOFFSETTO may be swapped")
        })
    })
}
