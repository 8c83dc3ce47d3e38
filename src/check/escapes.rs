//! Backslashes and bare delimiters in text (RFC 5545 3.3.11).

use super::Context;
use crate::diagnostic::{Finding, Findings, quote};
use crate::fix::{Change, Safety};
use crate::limits::EDITS_PER_FIX;
use crate::model::Property;
use crate::rules::{PropertyDefinition, Rule};
use crate::value::text::{Blemish, blemishes};

#[inline]
pub(super) fn check(
    cx: &Context<'_>,
    property: &Property<'_>,
    definition: Option<&PropertyDefinition>,
    findings: &mut Findings<'_>,
) {
    if blemishes(&property.value).next().is_some() {
        report(cx, property, definition, findings);
    }
}

/// One finding for each kind of blemish, which stands for all of that kind in the value.
fn report(
    cx: &Context<'_>,
    property: &Property<'_>,
    definition: Option<&PropertyDefinition>,
    findings: &mut Findings<'_>,
) {
    let value = property.value;
    let separates = |at: usize| match (value.as_bytes()[at], definition) {
        (_, None) => true,
        (b',', Some(definition)) => definition.list,
        (_, Some(definition)) => !definition.parts.is_empty(),
    };
    let (mut delimiters, mut backslashes) = (Vec::new(), Vec::new());
    for blemish in blemishes(&value) {
        match blemish {
            Blemish::Delimiter(at) if separates(at) => {}
            Blemish::Delimiter(at) => delimiters.push(at),
            Blemish::Backslash(at) => backslashes.push(at),
        }
    }
    if let Some(&at) = delimiters.first() {
        let delimiter = &value[at..=at];
        let message = format!("a `{delimiter}` in {} must be escaped", property.name.to_ascii_uppercase());
        // `\\,` is most likely a comma that was escaped twice, and a third backslash would keep the damage.
        let is_doubled = delimiters.iter().any(|&at| value[..at].ends_with('\\'));
        // In a list, a `;` may have been meant as the separator.
        let is_guess = is_doubled || definition.is_some_and(|definition| definition.list);
        let changes: Vec<_> = (delimiters.iter().take(EDITS_PER_FIX))
            .map(|&at| {
                if value[..at].ends_with('\\') {
                    Change::Value(at - 1..at, "")
                } else {
                    Change::Value(at..at, "\\")
                }
            })
            .collect();
        let finding = Finding::new(Rule::UNESCAPED_DELIMITER, value.slice(at..at + 1).span(), message)
            .help(format!("write \\{delimiter}"))
            .fix(
                if is_guess { Safety::Unsafe } else { Safety::Safe },
                "escape it",
                cx.editor.change(property, &changes),
            );
        findings.add(Finding { count: delimiters.len(), ..finding });
    }
    if let Some(&at) = backslashes.first() {
        let escape = value.slice(at..value.ceil_char_boundary(at + 2));
        let is_needless = |at: usize| value[at + 1..].starts_with([':', '"', '\'']);
        let help = match is_needless(at) {
            true => "remove the backslash",
            false => "write a backslash as \\\\; the other escapes are \\n, \\, and \\;",
        };
        let changes: Vec<_> =
            (backslashes.iter().take(EDITS_PER_FIX))
                .map(|&at| {
                    if is_needless(at) { Change::Value(at..at + 1, "") } else { Change::Value(at..at, "\\") }
                })
                .collect();
        let finding =
            Finding::new(Rule::INVALID_ESCAPE, escape.span(), format!("{} is not an escape", quote(&escape)))
                .help(help)
                .fix(Safety::Unsafe, "drop or double the backslash", cx.editor.change(property, &changes));
        findings.add(Finding { count: backslashes.len(), ..finding });
    }
}
