//! Text that is legal but will not be shown as its author meant.

use std::ops::Range;

use crate::base::limits::EDITS_PER_PROPERTY;
use crate::base::quote;
use crate::base::scan::{
    first_of, length_without_leftovers, may_have_leftovers, same_token, starts_with_token,
};
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::values::damaged_text;
use crate::check::view::View;
use crate::diagnostic::{Edit, Finding, Findings, Safety};
use crate::model::{Property, Syntax, known};
use crate::value::text::{escape, split, unescape};
use crate::value::{foreign_escape, placeholder};

/// Looks at the source, so that every property and parameter is covered in one pass.
#[inline]
pub(super) fn characters(cx: &Context<'_>, span: Span, findings: &mut Findings<'_>) {
    let Some(text) = cx.editor.text.get(span.range()) else { return };
    // The first byte of U+F000 to U+FFFF.
    for at in memchr::memchr_iter(0xEF, text.as_bytes()) {
        let (character, rest) = text[at..].split_at(3);
        let place = Span::new(span.start() + at, span.start() + at + 3);
        if matches!(character, "\u{FFFE}" | "\u{FFFF}") {
            let code = if character == "\u{FFFE}" { "FFFE" } else { "FFFF" };
            let finding = Finding::new(
                Rule::NONCHARACTER,
                place,
                format!("U+{code} is no character, and XML cannot carry it"),
            );
            findings.add_to_group("", finding.fix(Safety::Unsafe, "remove it", vec![Edit::delete(place)]));
        } else if character == "\u{FFFD}"
            && cx.editor.syntax == Syntax::Ics
            && rest.starts_with(['\r', '\n'])
            && rest.trim_start_matches(['\r', '\n']).starts_with(" \u{FFFD}")
        {
            let message = "a character was lost at this fold: U+FFFD stands on both sides of it";
            findings.once(Rule::CHARACTER_LOST_AT_FOLD, "", || {
                Finding::new(Rule::CHARACTER_LOST_AT_FOLD, place, message)
            });
        }
    }
}

#[inline]
pub(super) fn check(cx: &Context<'_>, view: &View<'_>, findings: &mut Findings<'_>) {
    for id in [known::SUMMARY, known::LOCATION, known::DESCRIPTION] {
        let Some(property) = view.sound(id) else { continue };
        if may_have_leftovers(property.value.as_bytes()) {
            leftovers(cx, property, findings);
        }
        if let Some(found) = placeholder::in_prose(&property.value) {
            report_placeholder(property, found, findings);
        }
    }
    if let Some(uid) = view.sound(known::UID)
        && may_hold_placeholder(&uid.value)
        && let Some(found) = placeholder::in_identifier(&uid.value)
    {
        report_placeholder(uid, found, findings);
    }
    if let Some(summary) = view.sound(known::SUMMARY) {
        unmarked_cancellation(cx, view, summary, findings);
        if summary.value.bytes().all(|byte| byte == b' ') {
            findings.once(Rule::EMPTY_TITLE, "", || {
                Finding::new(Rule::EMPTY_TITLE, summary.span, "the title is empty")
            });
        }
    }
    for categories in view.all(known::CATEGORIES).filter(|property| !property.is_faulty()) {
        let value = categories.value;
        if let Some(found) = split(&value, b',').find_map(placeholder::whole) {
            report_placeholder(categories, found, findings);
        }
        if first_of(value.as_bytes(), b"\\") < value.len()
            && value.contains("\\,")
            && split(&value, b',').nth(1).is_none()
        {
            findings.once(Rule::ESCAPED_LIST_SEPARATOR, "", || {
                let message = "this is one category with a comma in it, not a list";
                Finding::new(Rule::ESCAPED_LIST_SEPARATOR, value.span(), message)
            });
        }
    }
}

/// Each has one of these bytes, and a UUID has none.
#[inline]
fn may_hold_placeholder(uid: &str) -> bool {
    uid.as_bytes().get(first_of(uid.as_bytes(), b"nN{%@")).is_some_and(|&byte| byte != b'@')
}

/// Unless it has been reported, as in any other text.
#[cold]
fn report_placeholder(property: &Property<'_>, found: &str, findings: &mut Findings<'_>) {
    if damaged_text::placeholder_in(&property.value).is_none() {
        damaged_text::report_placeholder(&property.name, property.value, found, findings);
    }
}

/// A range of a value, and what it should be.
type Leftover = (Range<usize>, Option<String>);

/// What escaping twice, or copying from a web page, leaves behind.
#[inline(never)]
fn leftovers(cx: &Context<'_>, property: &Property<'_>, findings: &mut Findings<'_>) {
    let text = property.value.as_str();
    let (mut doubled, mut markup): (Vec<Leftover>, Vec<Leftover>) = (Vec::new(), Vec::new());
    let (mut at, mut has_markup) = (0, false);
    while at < text.len() && doubled.len() + markup.len() <= EDITS_PER_PROPERTY {
        at += length_without_leftovers(&text.as_bytes()[at..]);
        let mut escaped_twice = |length: usize| {
            doubled.push((at..at + length, Some(text[at + length - 2..at + length].to_owned())));
            length
        };
        at += match &text.as_bytes()[at..] {
            [] => break,
            [b'\\', b'\\', b'\\', b',' | b';', ..] => escaped_twice(4),
            // A backslash and an n may be a path, as in `C:\new`.
            [b'\\', b'\\', b'n', rest @ ..] if !rest.first().is_some_and(u8::is_ascii_lowercase) => {
                escaped_twice(3)
            }
            [b'\\', b'\\', b'r' | b'u' | b'/' | b'\'', ..] => {
                foreign(&text[at..]).map_or(2, |(length, meant)| {
                    doubled.push((at..at + length, Some(meant)));
                    length
                })
            }
            [b'\\', ..] => 2,
            [b'&', ..] if !has_markup => entity(&text[at..]).map_or(1, |(length, character)| {
                markup.push((at..at + length, Some(escape(&character.to_string()).into_owned())));
                has_markup = property.is(known::DESCRIPTION);
                length
            }),
            [b'<', ..] if !has_markup => tag(&text[at..]).map_or(1, |length| {
                markup.push((at..at + length, None));
                has_markup = true;
                length
            }),
            _ => 1,
        };
    }
    if !doubled.is_empty() && findings.wants(Rule::DOUBLE_ESCAPING) {
        report_doubled(cx, property, &doubled, findings);
    }
    if !markup.is_empty() {
        report_html(cx, property, &markup, findings);
    }
}

/// The length and meaning of JSON's escape that a text starts with, whose backslashes were escaped in turn.
fn foreign(text: &str) -> Option<(usize, String)> {
    if let Some(line_break) = [r"\\r\\n", r"\\r\n"].into_iter().find(|it| text.starts_with(it)) {
        return Some((line_break.len(), r"\n".to_owned()));
    }
    let once = unescape(&text[..text.floor_char_boundary(r"\\uD83D\\uDE00".len())]);
    let (length, meant) =
        foreign_escape::decode(&once).filter(|(_, meant)| !meant.contains(char::is_control))?;
    let written = escape(&once[..length]);
    text.starts_with(&*written).then(|| (written.len(), escape(&meant).into_owned()))
}

#[cold]
fn report_doubled(
    cx: &Context<'_>,
    property: &Property<'_>,
    found: &[Leftover],
    findings: &mut Findings<'_>,
) {
    let first = property.value.slice(found[0].0.clone());
    let message = format!("the text is escaped twice, so readers see {}", quote(&unescape(&first)));
    let finding = Finding::new(Rule::DOUBLE_ESCAPING, first.span(), message);
    findings.add_to_group("", for_all(cx, property, found, finding, "escape it once"));
}

/// Makes a finding stand for all the leftovers. They are fixed in one change, as xCal and jCal rewrite
/// the whole value for each.
fn for_all(
    cx: &Context<'_>,
    property: &Property<'_>,
    found: &[Leftover],
    finding: Finding,
    title: &str,
) -> Finding {
    let changes = found.iter().filter_map(|(range, new)| Some((range.clone(), new.as_deref()?)));
    let edits = cx.editor.replace_each(property, found.len(), changes);
    Finding { count: found.len(), ..finding }.fix(Safety::Unsafe, title, edits)
}

/// The length and meaning of the HTML entity that a text starts with. Its `;` may be escaped.
fn entity(text: &str) -> Option<(usize, char)> {
    const NAMED: [(&str, char); 20] = [
        ("amp", '&'),
        ("lt", '<'),
        ("gt", '>'),
        ("quot", '"'),
        ("apos", '\''),
        ("nbsp", '\u{A0}'),
        ("ndash", '–'),
        ("mdash", '—'),
        ("hellip", '…'),
        ("lsquo", '‘'),
        ("rsquo", '’'),
        ("ldquo", '“'),
        ("rdquo", '”'),
        ("auml", 'ä'),
        ("ouml", 'ö'),
        ("uuml", 'ü'),
        ("szlig", 'ß'),
        ("eacute", 'é'),
        ("egrave", 'è'),
        ("euro", '€'),
    ];
    let end = text.bytes().take(12).position(|byte| byte == b';')?;
    let name = text[1..end].trim_end_matches('\\');
    let character = match name.strip_prefix('#') {
        Some(number) => {
            let code =
                number.strip_prefix(['x', 'X']).map_or(number.parse(), |hex| u32::from_str_radix(hex, 16));
            char::from_u32(code.ok()?).filter(|character| !character.is_control())?
        }
        None => NAMED.iter().find(|(known, _)| *known == name)?.1,
    };
    Some((end + 1, character))
}

/// The length of the start of a common HTML tag, which `<jo@example.com>` and `a <b` are not.
fn tag(text: &str) -> Option<usize> {
    const TAGS: [&str; 13] = [
        "<br>",
        "<br/>",
        "<br />",
        "<p>",
        "</p>",
        "</a>",
        "</b>",
        "</i>",
        "</div>",
        "</span>",
        "</li>",
        "</strong>",
        "</html>",
    ];
    let found = text.get(..=text.bytes().take(10).position(|byte| byte == b'>')?)?;
    TAGS.into_iter().any(|tag| same_token(tag, found)).then_some(found.len())
}

#[cold]
fn report_html(cx: &Context<'_>, property: &Property<'_>, markup: &[Leftover], findings: &mut Findings<'_>) {
    let found = property.value.slice(markup[0].0.clone());
    let finding = |rule| {
        let name = property.name.to_ascii_uppercase();
        let message = format!(
            "{name} is plain text, so readers may see {} as it stands",
            quote(&found.replace('\\', ""))
        );
        Finding::new(rule, found.span(), message)
    };
    // Several clients do render HTML in a description.
    if property.is(known::DESCRIPTION) {
        findings.once(Rule::HTML_IN_DESCRIPTION, "", || finding(Rule::HTML_IN_DESCRIPTION));
        return;
    }
    findings.add_to_group(
        "",
        for_all(cx, property, markup, finding(Rule::HTML_IN_TEXT), "write the character itself"),
    );
}

#[inline]
fn unmarked_cancellation(
    cx: &Context<'_>,
    view: &View<'_>,
    summary: &Property<'_>,
    findings: &mut Findings<'_>,
) {
    let text = summary.value.as_str().trim_start_matches(['[', '(', '*']);
    let starts = |word: &&str| starts_with_token(text, word);
    let Some(word) = ["cancelled", "canceled"].into_iter().find(starts) else { return };
    let is = |property: Option<&Property<'_>>, token| {
        property.is_some_and(|it| it.is_faulty() || it.value.is(token))
    };
    if text[word.len()..].trim_start().starts_with([':', '-', '–', ']', ')', '*'])
        && !is(view.get(known::STATUS), "CANCELLED")
        && !is(cx.calendar.get(known::METHOD), "CANCEL")
    {
        let message = "the summary says that it is cancelled, but STATUS does not";
        findings.add(Finding::new(
            Rule::UNMARKED_CANCELLATION,
            summary.value.span_of(&text[..word.len()]),
            message,
        ));
    }
}
