//! Telling the source of a site generator or script from the calendar that is built from it.

use super::ics::{Expected, Kind, name_of};
use crate::base::names::is_name;
use crate::base::quote;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::Finding;
use crate::model::known;
use crate::rules::RuleSet;
use crate::source::Content;
use crate::value::text::faults;

/// Templates are written by hand, and so show their tags early.
const HEAD_BYTES: usize = 64 * 1024;
const LONGEST_TAG: usize = 200;
const SHORTEST_FOLDED_LINE: usize = 60;

/// How the tags of Liquid, Jinja, Go, Handlebars, Blade, ERB, PHP, FreeMarker and their like open and close.
const TAGS: [(&str, &str); 13] = [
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
    ("<#", ">"),
    ("[%", "%]"),
    ("[#", "]"),
];
/// These are tags only where a date or a number belongs.
const PLACEHOLDERS: [(&str, &str); 6] =
    [("{", "}"), ("<<", ">>"), ("[[", "]]"), ("%(", ")s"), ("$", ""), ("@Model", "")];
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

fn tag_in_lines<'t>(text: &'t str, rules: &RuleSet) -> Option<&'t str> {
    // Among many events, a lone placeholder is one that the generator forgot to fill in.
    let is_single = text.matches("BEGIN:VEVENT").nth(1).is_none();
    let (mut is_in_text, mut previous) = (false, "");
    text.split(['\r', '\n']).filter(|line| !line.is_empty()).find_map(|whole| {
        let (line, may_be_folded) = (whole.trim_start(), previous.len() >= SHORTEST_FOLDED_LINE);
        previous = whole;
        if is_in_text && line.len() < whole.len() {
            return tag_at(line, &STATEMENTS).filter(|tag| !may_be_folded && *tag == line.trim_end());
        }
        let Some(expected) = Expected::of(rules, name_of(line)) else {
            let tag = tag_outside_values(line, is_in_text);
            is_in_text |= line.contains(':') && is_name(name_of(line));
            return tag;
        };
        is_in_text = matches!(expected.kind, Kind::Text | Kind::Link);
        tag_in_property(expected, line, is_single)
    })
}

/// In a line that starts with no known name. After a raw line break in text, it may be prose.
fn tag_outside_values(line: &str, may_be_prose: bool) -> Option<&str> {
    if DIRECTIVES.iter().any(|word| line.starts_with(word)) {
        return Some(line);
    }
    let tag = tags_in(line, &TAGS).next()?;
    let Span { start, end } = Span::of(line, tag);
    let (before, after) = (&line[..start as usize], &line[end as usize..]);
    let is_sentence =
        may_be_prose && after.starts_with(' ') && after.trim_start().starts_with(char::is_lowercase);
    (before.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'-') && !is_sentence).then_some(tag)
}

fn tag_in_property<'t>(expected: Expected<'_>, line: &'t str, is_single: bool) -> Option<&'t str> {
    let value = line.split_once(':').map_or("", |(_, value)| value);
    let before = |tag: &str| &line[..Span::of(line, tag).start()];
    let first = || tags_in(line, &TAGS).next().filter(|tag| before(tag).matches('"').count() % 2 == 0);
    match expected.kind {
        // The whole value is code, in which a generator would have escaped the delimiter.
        Kind::Text => tag_at(value, &TAGS).filter(|tag| {
            let is_code = tag.contains(['|', '"', '(', '$']) && faults(tag).next().is_some();
            expected.id.is_some() && *tag == value && is_code && !tag.starts_with("{{\"")
        }),
        Kind::Link => tags_in(value, &TAGS[..2]).next().or(tag_at(value, &TAGS)).filter(|_| is_single),
        Kind::Token => first().filter(|_| is_single || expected.id == Some(known::VERSION)),
        // What is glued to the end of the value, after another colon, may be text.
        Kind::Component | Kind::Strict => {
            let placeholder = tag_at(value, &PLACEHOLDERS).filter(|tag| tag.contains(char::is_alphabetic));
            first().filter(|tag| before(tag).matches(':').count() < 2).or(placeholder.filter(|_| is_single))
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
