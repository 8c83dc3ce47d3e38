//! A whole calendar that was saved in the wrapping of a link, a mail or a program's string.

use crate::base::scan::starts_with_token;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::Finding;

/// How far into the file the calendar's first line may start.
const HEAD_BYTES: usize = 200;

/// What `BEGIN:VCALENDAR` and its line ending become in each encoding.
const ENCODINGS: [(&[&str], &str); 5] = [
    (&["BEGIN%3A", "BEGIN%3a", "BEGIN%253A", "BEGIN:VCALENDAR%0"], "percent-encoded, as in a URL"),
    (&["QkVHSU46VkNBTEVOREFS"], "encoded in base64"),
    (
        &[
            "BEGIN:VCALENDAR\\r",
            "BEGIN:VCALENDAR\\n",
            "BEGIN:VCALENDAR\\\\",
            "BEGIN:VCALENDAR\\u000",
            "BEGIN:VCALENDAR`",
        ],
        "escaped as a string of JSON or of a program, with no real line breaks",
    ),
    (&["BEGIN:VCALENDAR&#", "BEGIN:VCALENDAR<br", "BEGIN&#", "BEGIN&colon;"], "escaped as HTML"),
    (&["BEGIN:VCALENDAR=0", "BEGIN=3A"], "encoded as quoted-printable"),
];

/// Names the encoding, if the file's first line shows one.
pub(super) fn encoded_calendar(text: &str) -> Option<Finding> {
    let rest = text.trim_start();
    let line = rest[..rest.floor_char_boundary(HEAD_BYTES)].split(['\r', '\n']).next()?;
    // In xCal and jCal, a text may quote a calendar.
    if line == "BEGIN:VCALENDAR" || line.contains("vcalendar") {
        return None;
    }
    let (mark, encoding) = ENCODINGS.iter().find_map(|(marks, encoding)| {
        let mark = marks.iter().find_map(|mark| line.matches(mark).next())?;
        Some((mark, encoding))
    })?;
    let wrapping = if starts_with_token(line, "data:") { "a `data:` URL, in which it is " } else { "" };
    let finding = Finding::new(
        Rule::NOT_A_CALENDAR,
        Span::of(text, mark),
        format!("the calendar is {wrapping}{encoding}"),
    );
    Some(finding.help("decode it, and save or serve the plain text, with real line breaks").formerly(&[
        Rule::INVALID_NAME,
        Rule::MISSING_CALENDAR,
        Rule::TEXT_OUTSIDE_CALENDAR,
    ]))
}
