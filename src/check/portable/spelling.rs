//! Keywords in lower case. RFC 5545 allows any case, but many readers compare them exactly.

use super::report::{add_habit, finding};
use crate::base::quote;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::view::View;
use crate::diagnostic::{Edit, Findings, Safety};
use crate::model::{Property, Text, known};
use crate::value::recur::Part;

#[inline]
pub(super) fn has_lower_case(text: &str) -> bool {
    text.bytes().fold(false, |any, byte| any | byte.is_ascii_lowercase())
}

pub(super) fn check(cx: &Context<'_>, view: &View<'_>, findings: &mut Findings<'_>) {
    let mut report = |form, text: Text<'_>| {
        let upper = text.to_ascii_uppercase();
        let message = format!("{} is not in upper case", quote(&text));
        let found = finding(
            cx,
            (Rule::LOWER_CASE_KEYWORD, form),
            text.span(),
            message,
            format!("write {}", quote(&upper)),
        );
        let edits = vec![Edit::replace(text.span(), upper)];
        add_habit(found.map(|found| found.fix(Safety::Safe, "write it in upper case", edits)), findings);
    };
    let is_event = view.component.is(known::VEVENT);
    for property in view.component.properties.iter().filter(|property| !property.is_faulty()) {
        if let Some(form) = of_name(property).filter(|_| is_event && has_lower_case(&property.name)) {
            report(form, property.name);
        }
        for parameter in property.parameters.iter().filter(|parameter| has_lower_case(&parameter.name)) {
            report("parameter-name", parameter.name);
        }
        if let Some(form) = of_value(property).filter(|_| has_lower_case(&property.value)) {
            report(form, property.value);
        }
    }
    for line in frame(cx, view).filter(|line| has_lower_case(line)) {
        report("component", line);
    }
}

fn of_name(property: &Property<'_>) -> Option<&'static str> {
    match property.id? {
        known::DTSTART => Some("dtstart"),
        known::DTEND => Some("dtend"),
        known::EXDATE => Some("exdate"),
        known::RECURRENCE_ID => Some("recurrence-id"),
        _ => None,
    }
}

fn of_value(property: &Property<'_>) -> Option<&'static str> {
    match property.id? {
        known::RRULE => of_rule(&property.value),
        known::STATUS => Some("status"),
        _ if property.name.is("CALSCALE") => Some("calscale"),
        _ => None,
    }
}

fn of_rule(rule: &str) -> Option<&'static str> {
    let is_lower = |part: Part| part.find(rule).is_some_and(|written| has_lower_case(written.value));
    let has_lower_word = [Part::Freq, Part::ByDay, Part::Wkst].into_iter().any(is_lower);
    match (has_lower_word, rule.contains("FREQ=")) {
        (true, false) => Some("whole-rule"),
        (true, true) => Some("rule-word"),
        (false, false) => Some("freq"),
        (false, true) => None,
    }
}

/// The BEGIN and END lines of an event or a calendar.
fn frame<'c>(cx: &Context<'c>, view: &View<'_>) -> impl Iterator<Item = Text<'c>> + use<'c> {
    let (component, text) = (view.component, cx.editor.text);
    let end = component.span.end().saturating_sub("END:".len() + component.name.len());
    let lines = [("BEGIN:", component.begin), ("END:", Span::new(end, component.span.end()))];
    let is_whole = |&(word, span): &(&str, Span)| {
        text.get(span.range())
            .is_some_and(|line| line.eq_ignore_ascii_case(&format!("{word}{}", &*component.name)))
    };
    let matters = component.is(known::VEVENT) || component.is(known::VCALENDAR);
    let has_lower = |&(_, span): &(&str, Span)| matters && text.get(span.range()).is_some_and(has_lower_case);
    let lines: Vec<_> = lines.into_iter().filter(has_lower).filter(is_whole).collect();
    lines.into_iter().map(move |(_, span)| Text::verbatim(text, span.range()))
}
