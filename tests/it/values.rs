//! Values, and the checks that compare them.

use crate::support::{ID, assert_found, calendar, event};

#[test]
fn each_fault_is_found_once_at_its_narrowest_text() {
    for (lines, rule, marked) in [
        ("DTSTART:20260105", "missing-value-type", "20260105"),
        ("DTSTART;VALUE=DATETIME:20260105T100000Z", "wrong-value-type", "VALUE=DATETIME"),
        ("DTSTART;VALUE=DATE:20260105T100000Z", "invalid-date", "20260105T100000Z"),
        ("DTSTART:20260105T095960Z", "false-leap-second", "20260105T095960Z"),
        ("CREATED;TZID=Europe/Berlin:20260105T100000", "time-not-utc", "20260105T100000"),
        ("RDATE:20260106T100000Z,", "empty-value", ","),
        ("RDATE;VALUE=PERIOD:20260106T100000Z/P1H", "invalid-duration", "P1H"),
        ("GEO:91.0;11.5", "value-out-of-range", "91.0"),
        ("GEO:48.1\\;11.5", "wrong-parts", "48.1\\;11.5"),
        ("URL:https://example.com/a b", "invalid-uri", " "),
        ("CATEGORIES:a,b;c", "unescaped-delimiter", ";"),
        ("STATUS:CONFIRMED ", "invalid-token", "CONFIRMED "),
        ("CLASS:PUBLICK", "unknown-token", "PUBLICK"),
        ("LOCATION;LANGUAGE=en_GB:Hall", "invalid-format", "en_GB"),
        ("X-SEATS;VALUE=INTEGER:1,two", "invalid-integer", "two"),
        ("DTSTART;VALUE=DATE:20260105\nDURATION:PT1H", "duration-not-whole-days", "PT1H"),
        ("DTEND:20260105T110000", "end-form-differs", "20260105T110000"),
    ] {
        let found = crate::support::found(event(lines));
        let found: Vec<_> = found.iter().filter(|(rule, _)| rule != "floating-time").collect();
        assert_eq!(found, [&(rule.to_owned(), marked.to_owned())], "{lines}");
    }
}

#[test]
fn a_leap_second_is_later_than_the_second_before_it() {
    assert_found(event("DTSTART:20161231T235959Z\nDTEND:20161231T235960Z"), &[]);
}

#[test]
fn a_uid_is_unique_within_one_calendar_only() {
    let task = format!("BEGIN:VTODO\n{ID}\nEND:VTODO");
    assert_found(calendar(&task).repeat(2), &[("several-calendars", "BEGIN:VCALENDAR")]);
    assert_found(calendar(&format!("{task}\n{task}")), &[("duplicate-uid", "a@example.com")]);
}

#[test]
fn misspellings_get_a_suggestion() {
    for (lines, help) in
        [("DESCRIPTON:a", "DESCRIPTION"), ("LOCATION;LANGAUGE=en:a", "LANGUAGE"), ("TRANSP:OPAQE", "OPAQUE")]
    {
        let file = event(lines);
        let report = calint::Linter::new().check(file.as_bytes()).unwrap();
        assert_eq!(report.diagnostics()[0].help, Some(format!("did you mean {help}?")));
    }
}
