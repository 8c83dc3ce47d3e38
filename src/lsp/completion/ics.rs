//! What belongs at the cursor in a content line.

use super::cursor::{Cursor, Opening, Slot, is_rule};
use crate::value::{DateTime, TimeForm};

pub(super) fn cursor(text: &str, offset: usize) -> Option<Cursor> {
    let is_start = |&at: &usize| {
        at == 0 || (text[..at].ends_with(['\r', '\n']) && !text[at..].starts_with([' ', '\t', '\n']))
    };
    let physical = text[..offset].rfind(['\r', '\n']).map_or(0, |at| at + 1);
    let start = match text[physical..offset].starts_with([' ', '\t']) {
        true => (0..physical).rev().filter(|&at| text.is_char_boundary(at)).find(is_start).unwrap_or(0),
        false => physical,
    };
    // The name, and each parameter, as far as they are typed.
    let mut fields = vec![String::new()];
    let (mut word, mut in_value, mut in_quotes, mut after_break) = (start, false, false, false);
    let mut value = offset;
    for (at, c) in text[start..offset].char_indices() {
        let is_fold = std::mem::replace(&mut after_break, matches!(c, '\r' | '\n')) || after_break;
        match c {
            _ if is_fold => continue,
            '"' if !in_value => in_quotes = !in_quotes,
            ',' | ';' | ':' | '=' if !in_quotes && (!in_value || c == ',' || is_rule(&fields[0])) => {
                word = start + at + 1
            }
            _ => {}
        }
        match (c, fields.last_mut()) {
            _ if in_value => {}
            (':', _) if !in_quotes => (in_value, value) = (true, start + at + 1),
            (';', _) if !in_quotes => fields.push(String::new()),
            (_, Some(field)) => field.push(c),
            (_, None) => {}
        }
    }
    // An edit must stay on one line, and spare the space that folds it.
    let line = physical + usize::from(physical > start);
    if word < line && !unfolded(&text[word..line]).is_empty() {
        return None;
    }
    let word = word.max(line);
    let property = fields.remove(0);
    let is = |keyword: &str| property.eq_ignore_ascii_case(keyword);
    // A name may be about to go in front of another, but a value is being replaced.
    let is_replaced = in_value || word < offset || text[..word].ends_with('=');
    let end = offset
        + if is_replaced { rest_of_word(&text[offset..], text[word..offset].starts_with('"')) } else { 0 };
    let slot = match fields.pop() {
        _ if in_value && is("BEGIN") => Slot::Component,
        _ if in_value && is("END") => Slot::End,
        _ if in_value && is_rule(&property) => {
            let before = unfolded(&text[value..word]);
            let in_value = before.ends_with(['=', ',']);
            Slot::Rule { before, after: unfolded(&text[end..]), in_value }
        }
        _ if in_value => Slot::Value { property },
        None => Slot::Property,
        Some(last) => match last.split_once('=') {
            Some((parameter, _)) => Slot::ParameterValue { property, parameter: parameter.to_owned() },
            None => {
                let given = fields.iter().filter_map(|field| field.split('=').next()).map(str::to_owned);
                let no_zone = takes_no_zone(&unfolded(&text[start..])).then(|| "TZID".to_owned());
                Slot::Parameter { property, given: given.chain(no_zone).collect() }
            }
        },
    };
    let may_open = matches!(slot, Slot::Property | Slot::Component) && physical == start;
    let opening = (may_open && is_between_components(text, offset)).then(|| Opening {
        typed: if in_value { "BEGIN:" } else { "" }.to_owned(),
        end: offset,
        separator: "",
    });
    // A sound property stands in for the line, so that it is in the component that is open there, even
    // one with no END yet. After a BEGIN line, the rest would lack its BEGIN.
    let copy = match slot {
        Slot::Component => Some(""),
        Slot::Property => Some(text[offset..].trim_start_matches(|c| !matches!(c, '\r' | '\n'))),
        _ => None,
    };
    let readings = vec![copy.map(|rest| [&text[..start], "X-A:", rest].concat())];
    Some(Cursor { slot, word, end, opening, readings, anchor: start })
}

/// Whether a line has a date, or a time in UTC.
fn takes_no_zone(line: &str) -> bool {
    let value = line.rsplit_once(':').and_then(|(_, value)| DateTime::read(value));
    value.is_some_and(|value| value.form != TimeForm::Local)
        || line.split([';', ':']).any(|it| it == "VALUE=DATE")
}

/// How much after the cursor belongs to the word there, with the quote that closes it.
fn rest_of_word(after: &str, is_quoted: bool) -> usize {
    let rest = after.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "-_/+".contains(c));
    after.len() - rest.len() + usize::from(is_quoted && rest.starts_with('"'))
}

/// The text up to the end of its first content line, without folds.
fn unfolded(text: &str) -> String {
    let mut lines = text.split('\n').flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'));
    let first = lines.next();
    first.into_iter().chain(lines.map_while(|line| line.strip_prefix([' ', '\t']))).collect()
}

/// Whether the cursor ends its line, and no property follows: that would belong to the component being
/// named, or come after one that is inserted.
fn is_between_components(text: &str, offset: usize) -> bool {
    let rest = &text[offset..];
    let next = rest.trim_start();
    let starts_with =
        |keyword: &str| next.get(..keyword.len()).is_some_and(|it| it.eq_ignore_ascii_case(keyword));
    next.is_empty() || (rest.starts_with(['\r', '\n']) && (starts_with("BEGIN:") || starts_with("END:")))
}
