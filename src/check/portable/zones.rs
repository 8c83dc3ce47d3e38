//! How readers fare with a VTIMEZONE, by its name and by the way that it lists its onsets.

use std::ops::RangeInclusive;

use super::report::{add, finding};
use crate::base::scan::starts_with_token;
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::civil::DAY;
use crate::diagnostic::{Edit, Finding, Findings, Safety};
use crate::model::{Component, Syntax, known};
use crate::time::zone::OwnZone;
use crate::time::zone::database::Database;
use crate::value::DateTime;

/// The form of a TZID that no VTIMEZONE defines, whose first use comes after the text `before`.
pub(in crate::check) fn undefined_form(name: &str, before: &str) -> Option<&'static str> {
    // The probes have it on the start of an event.
    let mut lines = before[before.ceil_char_boundary(before.len().saturating_sub(1 << 15))..].rsplit('\n');
    let is_start = lines.next().is_some_and(|line| starts_with_token(line, "DT"));
    let is_elsewhere =
        |line: &str| ["BEGIN:VTODO", "BEGIN:VJOURNAL"].iter().any(|it| starts_with_token(line, it));
    if !is_start || lines.find(|line| starts_with_token(line, "BEGIN:")).is_some_and(is_elsewhere) {
        return None;
    }
    match Database::built_in().meant_by(name) {
        Some(zone) if zone.name() == name => Some("iana-name"),
        Some(_) => is_windows_name(name).then_some("windows-name"),
        None => Some("unknown-name"),
    }
}

fn is_windows_name(name: &str) -> bool {
    name.contains(' ') && !name.contains('/') && Database::built_in().meant_by(name).is_some()
}

/// The form of a zone whose name is not in the IANA database.
pub(in crate::check) fn name_form(cx: &Context<'_>, own: &OwnZone, zone: &Component<'_>) -> &'static str {
    let name = own.name.as_str();
    let has_rules = zone.components.iter().any(|observance| observance.property(known::RRULE).is_some());
    let product = cx.calendar.component.properties.iter().take(100).find(|it| it.name.is("PRODID"));
    let is_exchange = product.is_some_and(|it| it.value.contains("Microsoft Exchange Server"));
    let is_customized = name.starts_with("Customized Time Zone");
    match () {
        () if name.contains(',') => "with-comma",
        () if Database::built_in().meant_by(name).is_some_and(|it| it.name().eq_ignore_ascii_case(name)) => {
            "other-case"
        }
        () if is_windows_name(name) && (has_rules || is_exchange) => "windows-name",
        () if (is_windows_name(name) || is_customized) && !has_rules => "windows-name-without-rules",
        () if is_customized => "customized",
        () if name.starts_with("(UTC") && has_rules => "display-name",
        () if has_rules => "own-name",
        () => "own-name-without-rules",
    }
}

/// `used` are the local times at which the calendar uses the zone.
pub(in crate::check) fn onsets(
    cx: &Context<'_>,
    own: &OwnZone,
    zone: &Component<'_>,
    used: RangeInclusive<i64>,
    findings: &mut Findings<'_>,
) {
    let Some(clock) = own
        .clock
        .as_deref()
        .filter(|_| cx.rules.audience.wants_all_checks && cx.editor.syntax == Syntax::Ics)
    else {
        return;
    };
    let since = clock.changes(used.start() - 400 * DAY..*used.start()).last().map_or(i64::MIN, |at| at - DAY);
    let matters =
        |value: &str| DateTime::read(value).is_some_and(|it| (since..=*used.end()).contains(&it.local));
    for observance in zone.components {
        add(
            listed_onsets(cx, observance, &matters).or_else(|| first_onset(cx, observance, &matters)),
            findings,
        );
    }
}

fn line_ending<'c>(cx: &Context<'c>, component: &Component<'_>) -> &'c str {
    if cx.editor.text[component.begin.end()..].starts_with("\r\n") { "\r\n" } else { "\n" }
}

/// ical.js, which Thunderbird uses, reads only the first item of each RDATE.
fn listed_onsets(
    cx: &Context<'_>,
    observance: &Component<'_>,
    matters: &dyn Fn(&str) -> bool,
) -> Option<Finding> {
    let lists = || observance.all(known::RDATE).filter(|list| !list.is_faulty() && list.value.contains(','));
    let first = lists().find(|list| list.value.split(',').skip(1).any(matters))?;
    let (message, help) = ("the zone lists several onsets in one RDATE", "write an RDATE for each");
    let found = finding(cx, (Rule::UNPORTABLE_ZONE, "onset-list"), first.value.span(), message, help)?;
    let split = lists().map(|list| {
        let lines: Vec<_> = list.value.split(',').map(|item| format!("RDATE:{item}")).collect();
        Edit::replace(list.span, lines.join(line_ending(cx, observance)))
    });
    Some(found.fix(Safety::Safe, help, split.collect()))
}

/// It also leaves out the DTSTART of an observance that has RDATEs and no rule.
fn first_onset(
    cx: &Context<'_>,
    observance: &Component<'_>,
    matters: &dyn Fn(&str) -> bool,
) -> Option<Finding> {
    let (start, list) = (observance.property(known::DTSTART)?.value, observance.property(known::RDATE)?);
    let is_repeated = observance.all(known::RDATE).any(|list| list.value.starts_with(&*start));
    (matters(&start) && !is_repeated && observance.property(known::RRULE).is_none()).then_some(())?;
    let (message, line) = ("the onset in DTSTART is not among the RDATEs", format!("RDATE:{}", &*start));
    let found =
        finding(cx, (Rule::UNPORTABLE_ZONE, "first-onset"), start.span(), message, format!("add {line}"))?;
    let edit = Edit::insert(list.span.start(), format!("{line}{}", line_ending(cx, observance)));
    Some(found.fix(Safety::Safe, format!("add {line}"), vec![edit]))
}
