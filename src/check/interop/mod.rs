//! What is legal, or nearly so, and yet goes wrong in real feeds. docs/interop.md has the list.

mod alarms;
mod clients;
mod members;
mod merge;
pub(super) mod method;
mod repeats;
mod text;
pub(super) mod twins;

pub(crate) use clients::Notes;

use super::context::Context;
use super::index::Index;
use super::view::View;
use crate::base::quote;
use crate::base::scan::first_of;
use crate::base::span::Span;
use crate::catalog::{Rule, Severity};
use crate::civil::DAY;
use crate::diagnostic::{Finding, Findings, Safety};
use crate::edit::Editor;
use crate::model::Syntax;
use crate::model::{Component, Property, known};
use crate::read::Document;
use crate::value::{DateTime, TimeForm};

/// Whether a run of components may have a character from U+F000 to U+FFFF. One search serves them all.
pub(super) fn may_have_high_characters(cx: &Context<'_>, components: &[Component<'_>]) -> bool {
    let span = components.iter().map(|component| component.span).reduce(Span::to).unwrap_or_default();
    cx.editor.text.get(span.range()).is_none_or(|text| memchr::memchr(0xEF, text.as_bytes()).is_some())
}

/// Runs for each known top-level component.
#[inline]
pub(super) fn component(
    cx: &Context<'_>,
    view: &View<'_>,
    has_high_characters: bool,
    notes: &mut Notes,
    findings: &mut Findings<'_>,
) {
    clients::component(cx, view, notes, findings);
    if has_high_characters {
        text::characters(cx, view.component.span, findings);
    }
    if view.component.id.is_none_or(|id| id == known::VTIMEZONE) {
        return;
    }
    text::check(cx, view, findings);
    uid(view, findings);
    year_zero(cx, view, findings);
    midnight_to_midnight(view, findings);
    members::check(cx, view, findings);
    alarms::check(cx, view, findings);
}

pub(super) fn calendar(cx: &Context<'_>, indexes: &[Index], notes: &[Notes], findings: &mut Findings<'_>) {
    for property in cx.calendar.component.properties {
        text::characters(cx, property.span, findings);
    }
    clients::calendar(cx, notes, findings);
    method::check(cx, findings);
    twins::check(cx, indexes, findings);
}

/// Runs once for a file.
pub(crate) fn document(document: &Document<'_>, editor: Editor<'_>, findings: &mut Findings<'_>) {
    let mut calendars =
        document.calendars.iter().filter(|calendar| !calendar.implied).map(|it| it.root.begin);
    let Some(first) = calendars.next() else { return };
    clients::size(editor.text.len(), first, findings);
    let is_wanted = || {
        let is_harmful = editor.syntax == Syntax::Ics && editor.rules.shows(Rule::SEVERAL_CALENDARS, "any");
        is_harmful || editor.rules.severity(Rule::SEVERAL_CALENDARS) > Some(Severity::Info)
    };
    if let Some(second) = calendars.next().filter(|_| is_wanted()) {
        let message =
            format!("the file holds {} calendars, and some importers take only one", calendars.count() + 2);
        let finding = Finding::new(Rule::SEVERAL_CALENDARS, second, message)
            .form("any")
            .related(first, "the first calendar");
        let edits = merge::edits(&document.calendars, editor).unwrap_or_default();
        findings.add(finding.fix(Safety::Unsafe, "merge the calendars", edits));
    }
}

#[inline]
fn uid(view: &View<'_>, findings: &mut Findings<'_>) {
    const LONGEST_COUNTER: usize = 4;
    const LONGEST_UID: usize = 100;
    let Some(uid) = view.sound(known::UID).map(|uid| uid.value) else { return };
    let name = uid.strip_suffix("@default").or(uid.strip_suffix("@localhost")).unwrap_or(&uid);
    let is_counter =
        (1..=LONGEST_COUNTER).contains(&name.len()) && name.bytes().all(|byte| byte.is_ascii_digit());
    let (rule, fault) = if is_counter {
        (Rule::COUNTER_UID, "is a small number, which other calendars will use too")
    } else if uid.len() > LONGEST_UID {
        (Rule::AWKWARD_UID, "is longer than the 100 bytes that some servers can store")
    } else if first_of(uid.as_bytes(), b"/") < uid.len() {
        (Rule::AWKWARD_UID, "has a slash, which breaks servers that make a path of it")
    } else {
        return;
    };
    findings.once(rule, "", || Finding::new(rule, uid.span(), format!("the UID {} {fault}", quote(&uid))));
}

#[inline]
fn year_zero(cx: &Context<'_>, view: &View<'_>, findings: &mut Findings<'_>) {
    for id in [known::CREATED, known::LAST_MODIFIED, known::DTSTAMP, known::DTSTART] {
        let Some(property) = view.sound(id).filter(|property| property.value.starts_with("0000")) else {
            continue;
        };
        let message = format!("{} is in the year 0", property.name.to_ascii_uppercase());
        let mut finding = Finding::new(Rule::YEAR_ZERO, property.value.span(), message);
        if matches!(id, known::CREATED | known::LAST_MODIFIED) {
            finding = finding.fix(Safety::Unsafe, "remove the property", cx.editor.remove(property.span));
        }
        findings.add_to_group("", finding);
    }
}

#[inline]
fn midnight_to_midnight(view: &View<'_>, findings: &mut Findings<'_>) {
    let is_midnight = |start: &&Property<'_>| start.value.get(8..15) == Some("T000000");
    let Some(start) = view.sound(known::DTSTART).filter(is_midnight) else { return };
    let Some(end) = view.sound(known::DTEND).filter(|_| view.component.is(known::VEVENT)) else { return };
    let (Some(from), Some(to)) = (DateTime::read(&start.value), DateTime::read(&end.value)) else { return };
    let short_of_midnight = (-to.local).rem_euclid(DAY);
    if to.form == from.form && to.local > from.local && matches!(short_of_midnight, 0 | 1 | 60) {
        findings.once(Rule::ALL_DAY_AS_TIMES, "", || {
            let date = |local| DateTime::new(local, TimeForm::Date);
            let message = "the event runs from midnight to midnight, but is not written as an all-day event";
            let in_series = match view.get(known::RRULE).or(view.get(known::RDATE)) {
                Some(_) => ", and give the series' UNTIL, EXDATE, RDATE and RECURRENCE-ID as dates too",
                None => "",
            };
            Finding::new(Rule::ALL_DAY_AS_TIMES, start.value.span(), message).help(format!(
                "write DTSTART;VALUE=DATE:{} and DTEND;VALUE=DATE:{} if whole days are meant{in_series}",
                date(from.local),
                date(to.local + short_of_midnight)
            ))
        });
    }
}
