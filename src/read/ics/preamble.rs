//! What stands before the calendar: script output, or a file that is no calendar at all.

use crate::base::quote;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::{Edit, Finding, Findings, Safety};
use crate::read::faults::not_a_calendar;
use crate::rules::RuleSet;

/// The offset at which content lines start, if they ever do.
pub(super) fn skip(text: &str, rules: &RuleSet, findings: &mut Findings<'_>) -> Option<usize> {
    let head: String = text.trim_start().chars().filter(|c| !c.is_ascii_whitespace()).take(32).collect();
    let first_name = head.split([':', ';']).next().filter(|name| name.len() < head.len()).unwrap_or_default();
    if first_name.eq_ignore_ascii_case("BEGIN") {
        return Some(0);
    }
    let start = find_calendar(text);
    if start.is_none() && rules.property_id(first_name).is_some() {
        return Some(0);
    }
    let Some(start) = start.or_else(|| Some(text.find("\nBEGIN:V")? + 1)) else {
        let is_binary = text.bytes().take(1024).any(|byte| byte == 0);
        findings.add(not_a_calendar(
            text,
            if is_binary { "binary data" } else { "text with no BEGIN:VCALENDAR line" },
        ));
        return None;
    };
    let before = text[..start].trim();
    let from = Span::of(text, before).start();
    let message = match before {
        "\u{FEFF}" | "ï»¿" => {
            "a second or mis-encoded byte-order mark comes before the calendar".to_owned()
        }
        _ => format!(
            "other text, such as a script's output, comes before the calendar: {}",
            quote(before.lines().next().unwrap_or_default())
        ),
    };
    let finding = Finding::new(Rule::TEXT_OUTSIDE_CALENDAR, Span::new(from, from + before.len()), message);
    // What looks like calendar data is never thrown away.
    let edits = if before.contains("BEGIN:") { Vec::new() } else { vec![Edit::delete(Span::new(0, start))] };
    findings.add(finding.fix(Safety::Unsafe, "remove the text before the calendar", edits));
    Some(start)
}

fn find_calendar(text: &str) -> Option<usize> {
    const LINE: &[u8] = b"BEGIN:VCALENDAR";
    let bytes = text.as_bytes();
    memchr::memchr2_iter(b'B', b'b', bytes)
        .find(|&at| bytes.get(at..at + LINE.len()).is_some_and(|found| found.eq_ignore_ascii_case(LINE)))
}
