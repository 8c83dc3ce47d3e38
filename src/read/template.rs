//! Telling the source of a site generator or script from the calendar that is built from it.

use std::collections::BTreeSet;

use super::ics::{Expected, Kind, name_of};
use crate::base::names::is_name;
use crate::base::quote;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::Finding;
use crate::model::known;
use crate::rules::RuleSet;
use crate::source::Content;
use crate::value::placeholder;
use crate::value::text::faults;

/// Templates are written by hand, and so show their tags early.
const HEAD_BYTES: usize = 64 * 1024;
const LONGEST_TAG: usize = 200;
const SHORTEST_FOLDED_LINE: usize = 60;

/// How the tags of Liquid, Jinja, Go, Handlebars, Blade, ERB, PHP, FreeMarker and their like open and close.
const TAGS: [(&str, &str); 14] = [
    ("{{", "}}"),
    ("{%", "%}"),
    ("{#", "}"),
    ("{!!", "!!}"),
    ("{$", "}"),
    ("${", "}"),
    ("#{", "}"),
    ("<%", "%>"),
    ("<?php", "?>"),
    ("<?=", "?>"),
    ("<? ", "?>"),
    ("<#", ">"),
    ("[%", "%]"),
    ("[#", "]"),
];
/// These are tags only where a date or a number belongs.
const PLACEHOLDERS: [(&str, &str); 6] =
    [("{", "}"), ("<<", ">>"), ("[[", "]]"), ("%(", ")s"), ("$", ""), ("@Model", "")];
/// How code starts in any other engine. That counts only in DTSTART, and if another value starts alike.
const SIGILS: [char; 9] = ['<', '@', '#', '%', '$', '`', '_', '[', '*'];
/// These are tags only at the start of a line.
const DIRECTIVES: [&str; 12] = [
    "@foreach",
    "@if(",
    "@if (",
    "@model ",
    "#foreach",
    "#if(",
    "#if (",
    "{foreach ",
    "{if ",
    "<f:for ",
    "% for ",
    "% if ",
];
/// These are tags even on an indented line, which would otherwise go on with the text before it.
const STATEMENTS: [(&str, &str); 4] = [("{%", "%}"), ("{{-", "}}"), ("<%", "%>"), ("<?php", "?>")];

/// The front matter or first tag that shows a file to be a template. Only what no calendar can hold
/// counts, so a text that mentions a tag does not.
pub(crate) fn template_mark(text: &str, content: Content, rules: &RuleSet) -> Option<Span> {
    let head = &text[..text.floor_char_boundary(HEAD_BYTES)];
    let mark = match content {
        Content::Lines => front_matter(head).or_else(|| tag_in_lines(head, rules)),
        Content::Xml | Content::Json => tag_in_markup(head, content),
        Content::Other(_) => None,
    };
    Some(Span::of(text, mark?))
}

/// The only finding of a template.
pub(crate) fn unbuilt_template(text: &str, mark: Span) -> Finding {
    let message = match &text[mark.range()] {
        "---" | "+++" => "this is a template, not a calendar: it starts with front matter".to_owned(),
        tag => format!("this is a template, not a calendar: {} is still to be filled in", quote(tag)),
    };
    Finding::new(Rule::UNBUILT_TEMPLATE, mark, message).formerly(&[
        Rule::TEXT_OUTSIDE_CALENDAR,
        Rule::MALFORMED_LINE,
        Rule::INVALID_NAME,
        Rule::INVALID_DATE_TIME,
        Rule::INVALID_DATE,
        Rule::NOT_A_CALENDAR,
    ])
}

fn front_matter(text: &str) -> Option<&str> {
    let mut lines = text.trim_start().lines().map(str::trim_end);
    let first = lines.next()?;
    let fence = first.get(..3).filter(|fence| matches!(*fence, "---" | "+++"))?;
    // Its language may be named, as in `---json`.
    first[3..].bytes().all(|byte| byte.is_ascii_lowercase()).then_some(())?;
    lines.take_while(|line| !line.starts_with("BEGIN:")).any(|line| line == fence).then_some(fence)
}

/// The tag that `text` starts with, as far as it goes on this line.
fn tag_at<'t>(text: &'t str, tags: &[(&str, &str)]) -> Option<&'t str> {
    let (open, close) = tags.iter().find(|(open, _)| text.starts_with(open))?;
    let line = text[..text.floor_char_boundary(LONGEST_TAG)].lines().next()?;
    let inside = line[open.len()..].find(close).filter(|_| !close.is_empty());
    Some(inside.map_or(line, |length| &line[..open.len() + length + close.len()]))
}

fn tags_in<'t>(text: &'t str, tags: &[(&str, &str)]) -> impl Iterator<Item = &'t str> {
    text.match_indices(['{', '<', '[', '$', '#', '%', '@']).filter_map(|(at, _)| tag_at(&text[at..], tags))
}

/// In how many of the events a tag must stand. In fewer, it is one that a generator forgot to fill in.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Needs {
    None,
    Half,
    All,
}

fn tag_in_lines<'t>(text: &'t str, rules: &RuleSet) -> Option<&'t str> {
    if !may_have_tag(text.as_bytes()) {
        return None;
    }
    let events: Vec<&str> = text.split("BEGIN:VEVENT").skip(1).collect();
    let paired = events.iter().filter_map(|event| Some((code_in_two_values(event)?, Needs::All)));
    let tags: Vec<(&str, Needs)> = tags_by_line(text, rules).chain(paired).collect();
    let event_of = |tag: &str| events.partition_point(|event| event.as_ptr() <= tag.as_ptr());
    let tagged = BTreeSet::from_iter(tags.iter().map(|(tag, _)| event_of(tag))).len();
    let is_enough = |&(tag, needs): &(&str, Needs)| match needs {
        Needs::None => true,
        Needs::Half => 2 * tagged >= events.len() || event_of(tag) == 0,
        Needs::All => tagged >= events.len(),
    };
    tags.into_iter().find(is_enough).map(|(tag, _)| tag)
}

/// Spares most files the search.
fn may_have_tag(bytes: &[u8]) -> bool {
    let is_sign = |own: u8, next: u8| {
        let opens = matches!(own, b'<' | b'[') & matches!(next, b'?' | b'%' | b'#' | b'f');
        let starts_line = (own <= b' ') & matches!(next, b'@' | b'#' | b'%');
        let starts_value =
            (own == b':') & matches!(next, b'<' | b'@' | b'#'..=b'%' | b'_' | b'`' | b'[' | b'*');
        (own == b'{') | opens | starts_line | starts_value
    };
    // Without an early exit the loop is vectorised.
    is_sign(b'\n', bytes.first().copied().unwrap_or(0))
        || bytes.iter().zip(bytes.iter().skip(1)).fold(false, |any, (&own, &next)| any | is_sign(own, next))
}

fn tags_by_line<'t>(text: &'t str, rules: &RuleSet) -> impl Iterator<Item = (&'t str, Needs)> {
    let (mut is_in_text, mut previous) = (false, "");
    text.split(['\r', '\n']).filter(|line| !line.is_empty()).filter_map(move |whole| {
        let (line, may_be_folded) = (whole.trim_start(), previous.len() >= SHORTEST_FOLDED_LINE);
        previous = whole;
        if is_in_text && line.len() < whole.len() {
            let statement = tag_at(line, &STATEMENTS).filter(|tag| !may_be_folded && *tag == line.trim_end());
            return statement.map(|tag| (tag, Needs::None));
        }
        let Some(expected) = Expected::of(rules, name_of(line)) else {
            let needs =
                if is_in_text && tag_at(line, &STATEMENTS).is_none() { Needs::Half } else { Needs::None };
            let tag = tag_outside_values(line, is_in_text);
            is_in_text |= line.contains(':') && is_name(name_of(line));
            return tag.map(|tag| (tag, needs));
        };
        is_in_text = matches!(expected.kind, Kind::Text | Kind::Link);
        tag_in_property(expected, line)
    })
}

/// A tag in the UID or code for the start, where a second value shows the same engine at work.
fn code_in_two_values(event: &str) -> Option<&str> {
    let lines = || event.lines().filter_map(|line| line.trim_start().split_once(':'));
    let is_code = |value: &str| {
        let is_printed = placeholder::whole(value).is_some() || value.starts_with("[object ");
        value.starts_with(SIGILS)
            && value.contains(char::is_alphabetic)
            && !is_printed
            && !value.contains("%Y")
    };
    let (_, uid) = lines().find(|(name, _)| *name == "UID").unwrap_or_default();
    let (_, start) = lines().find(|(name, _)| name.starts_with("DTSTART")).unwrap_or_default();
    let in_two = |fits: &dyn Fn(&str) -> bool| lines().filter(|(_, value)| fits(value)).nth(1).is_some();
    let tag = tags_in(uid, &TAGS).next().filter(|tag| in_two(&|value| value.contains(&tag[..2])));
    tag.or(Some(start).filter(|start| is_code(start) && in_two(&|value| value.starts_with(&start[..1]))))
}

/// In a line that starts with no known name. After a raw line break in text, it may be prose.
fn tag_outside_values(line: &str, may_be_prose: bool) -> Option<&str> {
    if DIRECTIVES.iter().any(|word| line.starts_with(word)) && !(may_be_prose && line.starts_with("@model "))
    {
        return Some(line);
    }
    let tag = tags_in(line, &TAGS).next()?;
    let Span { start, end } = Span::of(line, tag);
    let (before, after) = (&line[..start as usize], &line[end as usize..]);
    let is_sentence =
        may_be_prose && after.starts_with(' ') && after.trim_start().starts_with(char::is_lowercase);
    (before.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'-') && !is_sentence).then_some(tag)
}

fn tag_in_property<'t>(expected: Expected<'_>, line: &'t str) -> Option<(&'t str, Needs)> {
    let value = line.split_once(':').map_or("", |(_, value)| value);
    let before = |tag: &str| &line[..Span::of(line, tag).start()];
    let first = || tags_in(line, &TAGS).next().filter(|tag| before(tag).matches('"').count() % 2 == 0);
    let with = |tag: Option<&'t str>, needs| tag.map(|tag| (tag, needs));
    match expected.kind {
        // The whole value is code, in which a generator would have escaped the delimiter.
        Kind::Text => {
            let is_code = |tag: &&str| {
                (tag.contains(['"', '(', '$']) || tag.contains("| ")) && faults(tag).next().is_some()
            };
            let whole = tag_at(value, &TAGS).filter(|tag| *tag == value && !tag.starts_with("{{\""));
            with(whole.filter(is_code).filter(|_| expected.id.is_some()), Needs::Half)
        }
        Kind::Link => with(tags_in(value, &TAGS[..2]).next().or(tag_at(value, &TAGS)), Needs::All),
        Kind::Token => {
            with(first(), if expected.id == Some(known::VERSION) { Needs::None } else { Needs::All })
        }
        // What is glued to the end of the value, after another colon, may be text.
        Kind::Component | Kind::Strict => {
            let needs = if expected.kind == Kind::Strict { Needs::Half } else { Needs::None };
            let placeholder = tag_at(value, &PLACEHOLDERS).filter(|tag| tag.contains(char::is_alphabetic));
            with(first().filter(|tag| before(tag).matches(':').count() < 2), needs)
                .or(with(placeholder, Needs::All))
        }
    }
}

/// A tag between the elements of xCal or the arrays of jCal, or in place of a date.
fn tag_in_markup(text: &str, content: Content) -> Option<&str> {
    const PLACES: [&str; 9] = [
        "<date-time>",
        "<date>",
        "<dtstart>",
        "<components>",
        "</vevent>",
        "</vtodo>",
        "?>",
        "\"date-time\"",
        "\"date\"",
    ];
    tags_in(text, &TAGS).find(|tag| {
        let before = &text[..Span::of(text, tag).start()];
        let starts_line = before.trim_end_matches([' ', '\t']).ends_with('\n');
        let before = before.strip_suffix('"').unwrap_or(before).trim_end().trim_end_matches(',');
        before.is_empty()
            || (starts_line && content == Content::Json)
            || PLACES.iter().any(|place| before.ends_with(place))
    })
}
