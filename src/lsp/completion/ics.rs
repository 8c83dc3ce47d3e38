//! What belongs at the cursor in a content line.

use super::{Cursor, Slot};

pub(super) fn cursor(text: &str, offset: usize) -> Cursor {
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
    for (at, c) in text[start..offset].char_indices() {
        let is_fold = std::mem::replace(&mut after_break, matches!(c, '\r' | '\n')) || after_break;
        match c {
            _ if is_fold => continue,
            '"' if !in_value => in_quotes = !in_quotes,
            ',' | ';' | ':' | '=' if !in_quotes && (!in_value || c == ',') => word = start + at + 1,
            _ => {}
        }
        match (c, fields.last_mut()) {
            _ if in_value => {}
            (':', _) if !in_quotes => in_value = true,
            (';', _) if !in_quotes => fields.push(String::new()),
            (_, Some(field)) => field.push(c),
            (_, None) => {}
        }
    }
    let property = fields.remove(0);
    let is = |keyword: &str| property.eq_ignore_ascii_case(keyword);
    // On a BEGIN line the choice is the parent's, so the line itself is not looked at.
    let anchor = if in_value && is("BEGIN") { start.saturating_sub(1) } else { start };
    let slot = match fields.pop() {
        _ if in_value && is("BEGIN") => Slot::Component,
        _ if in_value && is("END") => Slot::End,
        _ if in_value => Slot::Value { property },
        None => Slot::Property,
        Some(last) => match last.split_once('=') {
            Some((parameter, _)) => Slot::ParameterValue { property, parameter: parameter.to_owned() },
            None => {
                let given = fields.iter().filter_map(|field| field.split('=').next()).map(str::to_owned);
                Slot::Parameter { property, given: given.collect() }
            }
        },
    };
    Cursor { slot, word: word.max(physical), mended: Vec::new(), anchor }
}
