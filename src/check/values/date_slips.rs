//! Slips in dates and durations whose cure depends on the property and its neighbours.

use crate::base::scan::first_of;
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::view::View;
use crate::civil::{DAY, Date};
use crate::diagnostic::{Finding, Findings, Safety};
use crate::edit::Change;
use crate::model::{Property, known};
use crate::time::Moment;
use crate::value::{DateTime, TimeForm, ValueType};

/// The value is known to fit its type.
#[inline]
pub(in crate::check) fn check_letter_case(
    cx: &Context<'_>,
    property: &Property<'_>,
    value_type: ValueType,
    findings: &mut Findings<'_>,
) {
    let value = property.value.as_str();
    let time = match value_type {
        ValueType::DateTime | ValueType::Time | ValueType::Period | ValueType::Duration => value,
        ValueType::Recur if first_of(value.as_bytes(), b"tz") < value.len() => {
            let mut parts = value.split(';').filter_map(|part| part.split_once('='));
            let until = parts
                .find(|(name, time)| name.eq_ignore_ascii_case("UNTIL") && DateTime::read(time).is_some());
            until.map_or("", |(_, time)| time)
        }
        _ => return,
    };
    if time.bytes().any(|byte| byte.is_ascii_lowercase()) {
        let message = "many readers take the letters of a time or a duration only in upper case";
        let finding = Finding::new(Rule::LOWER_CASE_TIME, property.value.span_of(time), message);
        let edits = cx
            .editor
            .change(property, &[Change::Value(property.value.range_of(time), &time.to_ascii_uppercase())]);
        findings.add_to_group("", finding.fix(Safety::Safe, "write them in upper case", edits));
    }
}

/// Gives the finding about a malformed date or date-time, which is all of the value, a better help and fix.
#[cold]
pub(in crate::check) fn refine(
    cx: &Context<'_>,
    view: &View<'_>,
    property: &Property<'_>,
    finding: Finding,
) -> Finding {
    match DateTime::read(&property.value) {
        Some(time) if time.form != TimeForm::Date && finding.fix.is_none() => {
            time_as_date(cx, view, property, time, finding)
        }
        Some(_) => finding,
        None => match DateTime::carried(&property.value) {
            Some(carried) => past_its_range(cx, view, property, carried, finding),
            None if property.value.contains(';') => stray_semicolon(cx, property, finding),
            None => offset_beside_zone(cx, property, finding),
        },
    }
}

fn is_end(property: &Property<'_>) -> bool {
    matches!(property.id, Some(known::DTEND | known::DUE))
}

fn write(cx: &Context<'_>, property: &Property<'_>, meant: DateTime, finding: Finding) -> Finding {
    let (meant, title) = (meant.to_string(), format!("write {meant}"));
    let edits = cx.editor.change(property, &[Change::Value(0..property.value.len(), &meant)]);
    finding.help(&title).fix(Safety::Unsafe, title, edits)
}

/// A `;` between the items of a list, or before a TZID that follows the time.
fn stray_semicolon(cx: &Context<'_>, property: &Property<'_>, finding: Finding) -> Finding {
    let text = property.value.as_str();
    let is_list = property.id.is_some_and(|id| cx.rules.property(id).list);
    if is_list && text.split(';').all(|item| DateTime::read(item).is_some()) {
        let edits = cx.editor.change(property, &[Change::Value(0..text.len(), &text.replace(';', ","))]);
        let title = "separate the items with commas";
        return finding.help(title).fix(Safety::Unsafe, title, edits);
    }
    let is_local = |time: &str| DateTime::read(time).is_some_and(|time| time.form == TimeForm::Local);
    match text.split_once(";TZID=").filter(|_| property.parameters.is_empty()) {
        Some((time, zone)) if is_local(time) && cx.zones.find(zone).is_some() => {
            let changes = [Change::SetParameter("TZID", zone), Change::Value(0..text.len(), time)];
            let help = format!("write {};TZID={zone}:{time}", &*property.name);
            finding.help(help).fix(
                Safety::Unsafe,
                "move TZID before the colon",
                cx.editor.change(property, &changes),
            )
        }
        _ => finding,
    }
}

/// A time other than midnight under VALUE=DATE.
fn time_as_date(
    cx: &Context<'_>,
    view: &View<'_>,
    property: &Property<'_>,
    time: DateTime,
    finding: Finding,
) -> Finding {
    if time.local.rem_euclid(DAY) >= DAY - 60 {
        // DTEND names the day after the last.
        let day = time.local + if property.is(known::DTEND) { DAY } else { 0 };
        return write(cx, property, DateTime::new(day, TimeForm::Date), finding);
    }
    // Whole days in another zone start and end at the same hour of UTC. Only other lengths show that times are meant.
    let read = |id| DateTime::read(&view.get(id)?.value).filter(|time| time.form != TimeForm::Date);
    match (read(known::DTSTART), read(known::DTEND)) {
        (Some(start), Some(end)) if (60..DAY - 60).contains(&(end.local - start.local).rem_euclid(DAY)) => {
            let edits = cx.editor.change(property, &[Change::SetParameter("VALUE", "DATE-TIME")]);
            finding.fix(Safety::Unsafe, "write VALUE=DATE-TIME", edits)
        }
        _ => finding,
    }
}

/// A generator that adds to one field of the start, without carrying, makes an end such as 32 January.
fn past_its_range(
    cx: &Context<'_>,
    view: &View<'_>,
    property: &Property<'_>,
    carried: DateTime,
    finding: Finding,
) -> Finding {
    let text = property.value.as_str();
    let start = view.get(known::DTSTART).map(|start| start.value.as_str());
    if is_end(property) && start.is_some_and(|start| follows_from(start, text, carried)) {
        return write(cx, property, carried, finding);
    }
    if text.get(8..11) == Some("T24") && DateTime::read(&text[..8]).is_some() {
        // ISO 8601 ends a day at 24:00, but some formatters begin it so.
        let early = DateTime::new(carried.local - DAY, carried.form);
        return finding
            .help(format!("write {carried} for the night after that day, or {early} for the night before"));
    }
    if text.get(6..8) == Some("32") && Date::of(carried.local).day == 1 && text[4..6] <= *"12" {
        return finding
            .help(format!("write {carried} if the day after the 31st is meant, or else the real date"));
    }
    finding
}

/// Whether `end` is likely to be the sound `start` with something added to one field.
fn follows_from(start: &str, end: &str, carried: DateTime) -> bool {
    let Some(from) = DateTime::read(start).filter(|from| from.local < carried.local) else { return false };
    let shares = |length: usize| start[..length] == end[..length];
    let (month, day) = (&end[4..6], &end[6..8]);
    if DateTime::read(&end[..8]).is_some() {
        // The time is at fault. Midnight ends the day that is named, whenever the event began.
        (shares(8) && carried.local - from.local <= DAY) || end[8..].starts_with("T240000")
    } else if month > "12" {
        shares(4) && month == "13" && &start[4..8] == format!("12{day}").as_str()
    } else {
        // With a time, 31 April may as well be meant for the last day of April.
        let is_next_day = Date::of(carried.local).day == 1;
        let starts_on_last_day = Date::of(from.local + DAY).day == 1;
        match shares(6) {
            true if day > "31" => is_next_day || carried.local - from.local <= 14 * DAY,
            true if starts_on_last_day => true,
            _ => is_next_day && carried.form == TimeForm::Date,
        }
    }
}

/// With a TZID, the fix for `…+0100` is to drop the offset, as UTC would make a series drift.
fn offset_beside_zone(cx: &Context<'_>, property: &Property<'_>, mut finding: Finding) -> Finding {
    let text = property.value.as_str();
    let fixed = |text| DateTime::read(&DateTime::parse_date_time(text).err()?.fixed(text)?.1);
    let Some(sign) = text.rfind(['+', '-']).filter(|&at| at >= "20260105T100000".len()) else {
        return finding;
    };
    let Some(utc) = fixed(text).filter(|_| property.parameter(known::TZID_PARAMETER).is_some()) else {
        return finding;
    };
    let local = DateTime::read(&text[..sign]).or_else(|| fixed(&text[..sign]));
    let agrees =
        |local: &DateTime| Moment::new(*local, property, &cx.zones).instant(&cx.zones) == Some(utc.local);
    finding.fix = None;
    match local.filter(agrees) {
        Some(local) => write(cx, property, local, finding),
        None => finding
            .help(format!("remove the offset if the TZID is right, or else remove the TZID and write {utc}")),
    }
}
