//! What belongs at the cursor in jCal, which must be inside a string.

use super::cursor::{Cursor, Opening, Slot, blanked, is_rule};

/// An array or object that is open at the cursor.
#[derive(Default)]
struct Open<'t> {
    start: usize,
    /// The commas so far.
    index: usize,
    /// An array's strings, or an object's keys.
    names: Vec<&'t str>,
    is_object: bool,
    after_colon: bool,
}

/// What is open at the end of `text`, and where the string that it ends in starts.
fn scan(text: &str) -> Option<(Vec<Open<'_>>, usize)> {
    let (mut stack, mut string, mut is_escaped): (Vec<Open<'_>>, Option<usize>, bool) =
        (Vec::new(), None, false);
    for (at, byte) in text.bytes().enumerate() {
        match (string, byte, stack.last_mut()) {
            (Some(_), ..) if std::mem::take(&mut is_escaped) => {}
            (Some(_), b'\\', _) => is_escaped = true,
            (Some(start), b'"', top) => {
                top.filter(|top| !top.after_colon)
                    .into_iter()
                    .for_each(|top| top.names.push(&text[start..at]));
                string = None;
            }
            (None, b'"', _) => string = Some(at + 1),
            (None, b'[' | b'{', _) => {
                stack.push(Open { start: at, is_object: byte == b'{', ..Open::default() })
            }
            (None, b']' | b'}', _) => drop(stack.pop()),
            (None, b',', Some(top)) => (top.index, top.after_colon) = (top.index + 1, false),
            (None, b':', Some(top)) => top.after_colon = true,
            _ => {}
        }
    }
    Some((stack, string?))
}

pub(super) fn cursor(text: &str, offset: usize) -> Option<Cursor> {
    let (stack, word) = scan(&text[..offset])?;
    // A component is an array that starts with a name and is now in one of its two lists.
    let is_component = |pair: &[Open<'_>]| {
        pair[0].names.len() == 1 && !pair[0].is_object && !pair[1].is_object && pair[1].names.is_empty()
    };
    let depth = stack.windows(3).rposition(is_component)?;
    let (component, member, inner) = (&stack[depth], &stack[depth + 2], &stack[depth + 3..]);
    let property = member.names.first().map_or_else(String::new, |&name| name.to_owned());
    let slot = match (component.index, member.index, inner.first()) {
        (2, 0, None) => Slot::Component,
        (1, 0, None) => Slot::Property,
        (1, 1, Some(parameters)) if parameters.after_colon => {
            Slot::ParameterValue { property, parameter: (*parameters.names.last()?).to_owned() }
        }
        (1, 1, Some(parameters)) => Slot::Parameter {
            property,
            given: parameters.names.iter().map(|&name| name.to_owned()).collect(),
        },
        (1, 2, None) => Slot::Type { property },
        (1, 3, Some(rule)) if rule.is_object && is_rule(&property) => Slot::Rule {
            before: text[rule.start..word].to_owned(),
            after: text[offset..].split('}').next()?.to_owned(),
            in_value: rule.after_colon,
        },
        (1, 3.., None) => Slot::Value { property },
        _ => return None,
    };
    let before = text[..member.start].trim_end().trim_end_matches(',');
    let missing_list = if component.index == 1 { ",[]" } else { "" };
    let closed = [before, "]", missing_list, &"]".repeat(depth + 1)].concat();
    let copies = [blanked(text, member.start, offset), blanked(text, before.len(), offset), closed];
    let readings = [None].into_iter().chain(copies.map(Some)).collect();
    let opening = matches!(slot, Slot::Component).then(|| opening(text, offset)).flatten();
    Some(Cursor { slot, word, end: offset, opening, readings, anchor: stack[depth + 1].start })
}

/// `None` if the name being typed is that of a component which is already there.
fn opening(text: &str, offset: usize) -> Option<Opening> {
    // Editors close quotes and brackets as they are typed.
    let closers = ["\"]", "\"", ""].into_iter().find(|closers| text[offset..].starts_with(closers))?;
    let end = offset + closers.len();
    let separator = match text[end..].trim_start().chars().next()? {
        '[' => ",",
        ']' => "",
        ',' if closers.ends_with(']') => "",
        _ => return None,
    };
    Some(Opening { typed: "[\"".to_owned(), end, separator })
}
