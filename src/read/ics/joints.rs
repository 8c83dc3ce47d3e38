//! Places in a value where another line seems to start, as its line break was lost.

use super::expected::{Expected, Kind, LONGEST_NAME, is_in_upper_case_name, value_start};
use crate::base::names::{is_experimental, is_name};
use crate::rules::RuleSet;

/// What may be left of a line break.
const REMAINS: [&str; 5] = [" ", "\t", "\r", "\\n", "\\r"];

/// By offsets in the unfolded line.
#[derive(Clone, Copy)]
pub(super) struct Joint<'l> {
    /// The end of the value before it, without the remains of the line break.
    pub head_end: usize,
    pub start: usize,
    pub name: &'l str,
    pub expected: Expected<'l>,
    pub value_start: usize,
}

/// The longest known or `X-` name in upper case that a text ends with.
pub(super) fn name_at_end<'t>(rules: &RuleSet, text: &'t str) -> Option<&'t str> {
    let length = text.bytes().rev().take(LONGEST_NAME).take_while(|&it| is_in_upper_case_name(it)).count();
    (3..=length).rev().map(|length| &text[text.len() - length..]).find(|name| {
        matches!(*name, "BEGIN" | "END")
            || (is_experimental(name) && name.len() > 5)
            || rules.property_id(name).is_some()
    })
}

/// Those in the value that starts at `from`. Prose puts a space after its colons, and has none.
pub(super) fn joints<'l>(rules: &'l RuleSet, line: &'l str, from: usize) -> impl Iterator<Item = Joint<'l>> {
    memchr::memchr2_iter(b':', b';', &line.as_bytes()[from..]).filter_map(move |at| {
        let name = name_at_end(rules, &line[from..from + at])?;
        let (start, expected) = (from + at - name.len(), Expected::of(rules, name)?);
        let rest = &line[from + at..line.floor_char_boundary(from + at + 512)];
        let value = &rest[value_start(rest)?..];
        let has_parameter = || rest[1..].split_once('=').is_some_and(|(name, _)| is_name(name));
        let names_component = || rules.components.iter().any(|it| value.starts_with(&it.about.name));
        if (rest.starts_with(';') && !has_parameter())
            || value.starts_with(' ')
            || (expected.kind == Kind::Component && !(rest.starts_with(':') && names_component()))
        {
            return None;
        }
        let mut head = &line[from..start];
        while let Some(shorter) = REMAINS.iter().find_map(|remains| head.strip_suffix(remains)) {
            head = shorter;
        }
        let value_start = from + at + rest.len() - value.len();
        Some(Joint { head_end: from + head.len(), start, name, expected, value_start })
    })
}
