//! What a fault plainly puts at stake. This orders a report, and is never shown as a claim about a reader.

use crate::catalog::{CATALOG, Rule, Severity};
use crate::diagnostic::{Finding, Stakes};
use crate::model::{PropertyId, known};
use crate::read::LOSSES;
use crate::rules::RuleSet;
use crate::source::{Content, Source};

/// The properties that decide whether and when an event is shown.
const SCHEDULE: [PropertyId; 13] = [
    known::DTSTART,
    known::DTEND,
    known::DUE,
    known::DURATION,
    known::RRULE,
    known::RDATE,
    known::EXRULE,
    known::EXDATE,
    known::RECURRENCE_ID,
    known::UID,
    known::TZID,
    known::TZOFFSETFROM,
    known::TZOFFSETTO,
];

pub(super) fn stakes(finding: &Finding, rules: &RuleSet, source: &Source<'_>) -> Stakes {
    let is_schedule = |property: Option<PropertyId>| property.is_some_and(|id| SCHEDULE.contains(&id));
    let events_if = |are_at_stake| if are_at_stake { Stakes::Events } else { Stakes::Details };
    match finding.rule {
        Rule::CUT_OFF_FILE
        | Rule::EMPTY_CALENDAR
        | Rule::ILL_FORMED_XML
        | Rule::INVALID_JSON
        | Rule::MALFORMED_MAIL
        | Rule::MISSING_CALENDAR
        | Rule::NOT_A_CALENDAR
        | Rule::TRAILING_SPACE
        | Rule::UNBUILT_TEMPLATE
        | Rule::VCALENDAR_1
        | Rule::WRONG_XML_NAMESPACE => Stakes::File,
        Rule::DUPLICATE_UID
        | Rule::EVENT_WITHOUT_START
        | Rule::INDENTED_LINE
        | Rule::MISPLACED_COMPONENT
        | Rule::MISSING_COMPONENT
        | Rule::MISSING_END
        | Rule::MISSING_WRAPPER
        | Rule::MOST_EVENTS_LOST
        | Rule::UNMATCHED_END => Stakes::Events,
        Rule::BLANK_LINE
        | Rule::BYTE_ORDER_MARK
        | Rule::EMPTY_CONTINUATION
        | Rule::LINE_ENDING
        | Rule::LONG_LINE
        | Rule::MISSING_FINAL_LINE_ENDING => Stakes::Layout,
        // These leave no doubt about the time.
        Rule::EMPTY_RULE_PART
        | Rule::FREQ_NOT_FIRST
        | Rule::MISPLACED_PROPERTY
        | Rule::PROPERTY_AFTER_COMPONENT
        | Rule::QUOTED_TZID
        | Rule::TZID_ON_DATE => Stakes::Details,
        // An alarm's DURATION is only the time between its repeats.
        Rule::MISSING_PROPERTY => {
            let missing = first_property_named(&finding.message, rules);
            events_if(is_schedule(missing) && missing != Some(known::DURATION))
        }
        rule if LOSSES.contains(&rule) && rules.severity(rule) == Some(Severity::Error) => Stakes::Events,
        rule => match CATALOG.get(usize::from(rule.0)) {
            Some(page) if page.severity >= Some(Severity::Warning) => events_if(
                matches!(page.group, "recurrence" | "zones")
                    || is_schedule(property_at(source, finding.span.start(), rules)),
            ),
            _ => Stakes::Details,
        },
    }
}

fn first_property_named(message: &str, rules: &RuleSet) -> Option<PropertyId> {
    let is_name = |word: &&str| word.starts_with(|first: char| first.is_ascii_uppercase());
    message.split([' ', ',']).filter(is_name).find_map(|word| rules.property_id(word))
}

/// The property that starts last before an offset, if that is near. The tree is gone by now.
fn property_at(source: &Source<'_>, offset: usize, rules: &RuleSet) -> Option<PropertyId> {
    const REACH: usize = 512;
    const LONGEST_NAME: usize = 32;
    let text = source.text.as_bytes();
    let (from, to) = (offset.saturating_sub(REACH), offset.min(text.len()));
    let property_after = |mark: usize| {
        let rest = text[from + mark + 1..].iter().take(REACH);
        let start = from + mark + 1 + rest.take_while(|it| it.is_ascii_whitespace() || **it == b'"').count();
        let name = text[start..].iter().take(LONGEST_NAME);
        let length = name.take_while(|it| it.is_ascii_alphanumeric() || **it == b'-').count();
        rules.property_id(source.text.get(start..start + length)?)
    };
    // In markup, a finding may start at the mark itself.
    let markup = text.get(from..text.len().min(to + 1))?;
    match source.content {
        Content::Xml => memchr::memrchr_iter(b'<', markup).find_map(property_after),
        Content::Json => memchr::memrchr_iter(b'[', markup).find_map(property_after),
        _ => {
            let is_fold = |mark: usize| matches!(text.get(from + mark + 1), Some(b' ' | b'\t' | b'\n'));
            let mut breaks = memchr::memrchr2_iter(b'\n', b'\r', text.get(from..to)?);
            breaks.find(|&mark| !is_fold(mark)).and_then(property_after)
        }
    }
}
