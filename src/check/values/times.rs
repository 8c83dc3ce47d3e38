//! What is asked of any date or time, whatever its property: a TZID only on local times
//! (RFC 5545 3.2.19), and second 60 only in a leap second (3.3.5).

use crate::catalog::Rule;
use crate::check::context::Context;
use crate::civil::{DAY, Date};
use crate::diagnostic::{Finding, Findings, Safety};
use crate::edit::Change;
use crate::model::{Parameter, Property, PropertyId, known};
use crate::time::Moment;
use crate::value::{DateTime, ValueType};

/// The properties whose times may be in a zone.
pub(in crate::check) const ZONED: [PropertyId; 6] =
    [known::DTSTART, known::DTEND, known::DUE, known::EXDATE, known::RDATE, known::RECURRENCE_ID];

/// The value is known to fit its type.
#[inline]
pub(in crate::check) fn check(
    cx: &Context<'_>,
    property: &Property<'_>,
    value_type: ValueType,
    findings: &mut Findings<'_>,
) {
    let tzid = property.parameter(known::TZID_PARAMETER);
    let is_plain = match property.value.as_bytes() {
        [.., b'6', b'0'] | [.., b'6', b'0', b'Z'] => false,
        [.., b'Z'] => tzid.is_none() && property.value.len() == 16,
        value => value.len() == 15 || (value.len() == 8 && tzid.is_none()),
    };
    if !is_plain {
        check_each(cx, property, value_type, tzid, findings);
    }
}

fn check_each(
    cx: &Context<'_>,
    property: &Property<'_>,
    value_type: ValueType,
    tzid: Option<&Parameter<'_>>,
    findings: &mut Findings<'_>,
) {
    let times = || property.value.as_str().split([',', '/']);
    if let Some(tzid) = tzid {
        let is_utc = |time: &str| time.ends_with(['Z', 'z']);
        let removal = || cx.editor.change(property, &[Change::RemoveParameter(tzid)]);
        if value_type == ValueType::Date {
            let finding =
                Finding::new(Rule::TZID_ON_DATE, tzid.span, "a date has no time zone, so it takes no TZID");
            return findings.add(finding.fix(Safety::Safe, "remove the TZID", removal()));
        }
        if let Some(time) = times().find(|time| is_utc(time)) {
            let mut finding = Finding::new(Rule::TZID_ON_UTC, tzid.span, "a time in UTC takes no TZID")
                .related(property.value.span_of(time), "the Z says UTC");
            let names_utc = tzid
                .values
                .iter()
                .all(|name| ["UTC", "Etc/UTC", "GMT", "Z"].iter().any(|utc| name.text.is(utc)));
            // Generators add a stray Z to a local time as often as a stray TZID to one in UTC.
            let may_be_local = property.id.is_some_and(|id| ZONED.contains(&id)) && !names_utc;
            if times().all(is_utc) && !may_be_local {
                finding = finding.fix(
                    if names_utc { Safety::Safe } else { Safety::Unsafe },
                    "remove the TZID",
                    removal(),
                );
            }
            findings.add(finding);
            return property.mark_faulty();
        }
    }
    let mut place = Moment::placing(property, &cx.zones);
    for time in times() {
        if let Some(value) =
            DateTime::read(time).filter(|value| value.leap_second && !may_be_leap_second(cx, place(*value)))
        {
            let message = format!(
                "second 60 is only for a leap second, and there is none at this time on {}",
                Date::of(value.local)
            );
            findings.add(Finding::new(Rule::FALSE_LEAP_SECOND, property.value.span_of(time), message));
        }
    }
}

/// Leap seconds end a month in UTC. Which months is announced too late to be known for all.
fn may_be_leap_second(cx: &Context<'_>, moment: Moment) -> bool {
    match moment.instant(&cx.zones) {
        Some(instant) => (instant + 1).rem_euclid(DAY) == 0 && Date::of(instant + 1).day == 1,
        None => [0, DAY].iter().any(|shift| Date::of(moment.local + shift).day == 1),
    }
}
