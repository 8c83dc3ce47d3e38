//! Backslashes and bare delimiters in text (RFC 5545 3.3.11).

use crate::base::limits::EDITS_PER_PROPERTY;
use crate::base::quote;
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::diagnostic::{Finding, Findings, Safety};
use crate::model::Property;
use crate::rules::PropertyDefinition;
use crate::value::foreign_escape::{Reading, readings};
use crate::value::text::{TextFault, faults, split};

#[inline]
pub(in crate::check) fn check(
    cx: &Context<'_>,
    property: &Property<'_>,
    definition: Option<&PropertyDefinition>,
    findings: &mut Findings<'_>,
) {
    if faults(&property.value).next().is_some() {
        report(cx, property, definition, findings);
    }
}

/// One finding for each kind of fault, which stands for all of that kind in the value.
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
    let delimiters = || {
        faults(&value).filter_map(|fault| match fault {
            TextFault::Delimiter(at) if !separates(at) => Some(at),
            _ => None,
        })
    };
    if let Some(at) = delimiters().next() {
        let delimiter = &value[at..=at];
        let message = format!("a `{delimiter}` in {} must be escaped", property.name.to_ascii_uppercase());
        // `\\,` is most likely a comma that was escaped twice, and a third backslash would keep the damage.
        let is_doubled = |at: usize| value[..at].ends_with('\\');
        let (count, has_doubled) =
            delimiters().fold((0, false), |(count, has), at| (count + 1, has || is_doubled(at)));
        let is_list = definition.is_some_and(|definition| definition.list);
        // Where a list has no other separator, `;` is likelier to be one than to be part of its only item.
        let is_separator = is_list && !has_doubled && split(&value, b',').nth(1).is_none();
        let changes = delimiters().map(|at| match at {
            _ if is_separator => (at..at + 1 + usize::from(value[at + 1..].starts_with(' ')), ","),
            _ if is_doubled(at) => (at - 1..at, ""),
            _ => (at..at, "\\"),
        });
        let other = if is_list { " if it is part of an item, or a comma if it separates two" } else { "" };
        let finding = Finding::new(Rule::UNESCAPED_DELIMITER, value.slice(at..at + 1).span(), message)
            .help(format!("write \\{delimiter}{other}"))
            .fix(
                if has_doubled || is_list { Safety::Unsafe } else { Safety::Safe },
                if is_separator { "separate the items with commas" } else { "escape it" },
                cx.editor.replace_each(property, count, changes),
            );
        findings.add(Finding { count, ..finding });
    }
    report_backslashes(cx, property, findings);
}

fn report_backslashes(cx: &Context<'_>, property: &Property<'_>, findings: &mut Findings<'_>) {
    let value = property.value;
    let mut backslashes =
        faults(&value).filter_map(|fault| if let TextFault::Backslash(at) = fault { Some(at) } else { None });
    let Some(at) = backslashes.next() else { return };
    let escape = value.slice(at..value.ceil_char_boundary(at + 2));
    let mut finding =
        Finding::new(Rule::INVALID_ESCAPE, escape.span(), format!("{} is not an escape", quote(&escape)));
    finding.count += backslashes.count();
    let readings: Vec<Reading> = readings(&value).take(EDITS_PER_PROPERTY + 1).collect();
    finding.help = readings.iter().find(|it| it.range.contains(&at)).map(|first| advice(&value, first));
    if readings.iter().all(|reading| reading.meant.is_some()) {
        let changes = readings.iter().filter_map(|it| Some((it.range.clone(), it.meant.as_deref()?)));
        let edits = cx.editor.replace_each(property, readings.len(), changes);
        finding = finding.fix(Safety::Unsafe, "write what the backslash stands for", edits);
    }
    findings.add(finding);
}

fn advice(value: &str, reading: &Reading) -> String {
    let written = &value[reading.range.clone()];
    let other = "if the backslash itself is meant, write \\\\";
    match reading.meant.as_deref() {
        _ if reading.is_literal() => {
            "write a backslash as \\\\; the other escapes are \\n, \\, and \\;".to_owned()
        }
        None if written == "\\r" => format!("write a line break as \\n; {other}"),
        None if written[1..].starts_with('3') => {
            format!("write the letter that {} stands for; {other}", quote(written))
        }
        None => format!("remove {}, which stands for nothing that text can hold; {other}", quote(written)),
        Some("" | "\\n") => format!("write each line break as \\n alone; {other}"),
        Some("\t") => format!("write the tab itself; {other}"),
        Some(meant) if meant == &written[1..] => format!("remove the backslash; {other}"),
        Some(meant) => format!("write {} in place of {}; {other}", quote(meant), quote(written)),
    }
}
