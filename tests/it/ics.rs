//! The iCalendar reader: one diagnostic for each fault, at the right bytes.

use calint::Linter;

use crate::support::{HEAD, ID, assert_found, calendar, event, found};

const ALARM: &str = "BEGIN:VALARM\nACTION:AUDIO\nTRIGGER:-PT5M\nEND:VALARM";

fn open_event(uid: u8) -> String {
    format!("BEGIN:VEVENT\nUID:event-{uid}@example.com\nDTSTAMP:20260101T000000Z\nDTSTART:20260105T100000Z")
}

/// The rules, lines and columns found, apart from those of one rule, which must be there once.
fn places_without(bytes: &[u8], cause: &str) -> Vec<(String, usize, usize)> {
    let report = Linter::new().check(bytes).unwrap();
    let (named, others): (Vec<_>, Vec<_>) = report.diagnostics().iter().partition(|d| *d.rule == *cause);
    assert_eq!(named.len(), usize::from(!cause.is_empty()), "{:#?}", report.diagnostics());
    others.iter().map(|d| (d.rule.to_string(), d.location.start.line, d.location.start.column)).collect()
}

#[test]
fn a_file_as_people_save_it_gives_the_clean_files_findings_and_the_cause() {
    let clean = event("LOCATION:Café Müller, am Markt\nDESCRIPTION:a\n b\nPRIORITY:high");
    let expected = places_without(clean.as_bytes(), "");
    assert_eq!(expected, [("unescaped-delimiter".into(), 8, 21), ("invalid-integer".into(), 11, 10)]);
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
    for (bytes, cause) in [
        (clean.replace("\r\n", "\n").into_bytes(), "line-ending"),
        (clean.replace("\r\n", "\r").into_bytes(), "line-ending"),
        (clean.replace("\r\n", "\r\r\n").into_bytes(), "line-ending"),
        (format!("\u{FEFF}{clean}").into_bytes(), "byte-order-mark"),
        (utf16(&format!("\u{FEFF}{clean}"), u16::to_le_bytes), "wrong-encoding"),
        (utf16(&clean, u16::to_be_bytes), "wrong-encoding"),
        (clean.chars().map(|c| c as u8).collect(), "wrong-encoding"),
        (clean.trim_end().into(), "missing-final-line-ending"),
    ] {
        assert_eq!(places_without(&bytes, cause), expected, "{cause}");
    }
}

#[test]
fn offsets_count_the_bytes_as_saved() {
    let text = format!("\u{FEFF}{}", event("LOCATION:🎉 é\nPRIORITY:high"));
    let bytes: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(found(bytes)[1], ("invalid-integer".into(), "h\0i\0g\0h\0".into()));
    let legacy: Vec<u8> = event("LOCATION:éé\nPRIORITY:high").chars().map(|c| c as u8).collect();
    assert_found(legacy, &[("wrong-encoding", "\u{FFFD}"), ("invalid-integer", "high")]);
    assert_found(text, &[("byte-order-mark", "\u{FEFF}"), ("invalid-integer", "high")]);
}

#[test]
fn what_is_no_calendar_is_named() {
    for (file, name) in [
        (&b" \r\n"[..], "an empty file"),
        (b"<!DOCTYPE html><html><body>Sign in</body></html>", "an HTML page"),
        (b"BEGIN:VCARD\r\nVERSION:4.0\r\nFN:Desk\r\nEND:VCARD\r\n", "a vCard"),
        (b"\x1F\x8B\x08\0\0\0", "a gzip archive"),
        (b"Service unavailable\n", "no BEGIN:VCALENDAR"),
    ] {
        let report = Linter::new().check(file).unwrap();
        let [only] = report.diagnostics() else { panic!("{:#?}", report.diagnostics()) };
        assert!(*only.rule == *"not-a-calendar" && only.message.contains(name), "{}", only.message);
    }
}

#[test]
fn text_around_the_calendar_is_one_fault() {
    let notice = "<br />\n<b>Notice</b>: undefined index in <b>feed.php</b><br />";
    assert_found(format!("{notice}\n{}", event("CLASS:PUBLIC")), &[("text-outside-calendar", notice)]);
    let after = event("CLASS:PUBLIC") + "<!-- cached -->\r\nX-SERVED:now\r\n";
    assert_found(after, &[("text-outside-calendar", "<!-- cached -->")]);
}

#[test]
fn a_byte_order_mark_between_joined_files_is_named() {
    let file = event("CLASS:PUBLIC");
    let found = found(format!("{file}\u{FEFF}{file}"));
    assert_eq!(found[0], ("byte-order-mark".into(), "\u{FEFF}".into()));
}

#[test]
fn broken_lines_do_not_cascade() {
    for (lines, rule, marked) in [
        ("DESCRIPTION:one\nand two\nsee this: three\nhttps://example.com", "malformed-line", "and two"),
        ("DTSTART 20260105T100000Z", "malformed-line", "DTSTART 20260105T100000Z"),
        ("X-PLACE;X-TITLE=Main Street\nSpringfield:geo:1,2", "malformed-line", "X-PLACE;X-TITLE=Main Street"),
        ("LAST - MODIFIED:20260101T000000Z", "invalid-name", "LAST - MODIFIED"),
        (
            "ORGANIZER;SENT-BY=mailto:a@example.com:mailto:b@example.com",
            "unquoted-parameter",
            "mailto:a@example.com",
        ),
        ("ORGANIZER;CN=Desk, front:mailto:a@example.com", "unquoted-parameter", "Desk, front"),
        ("ORGANIZER;CN=\"A \\\"B\\\"\":mailto:a@example.com", "quote-in-parameter", "\\\""),
        ("LOCATION;;LANGUAGE=en:Hall", "malformed-parameter", ";"),
        ("DTSTART:VALUE=DATE:20260105", "malformed-parameter", ":"),
        ("LOCATION:a\u{1}\u{2}b\u{3}", "control-character", "\u{1}\u{2}"),
        ("LOCATION:a\rb", "control-character", "\r"),
        ("LOCATION:a\n\n b", "blank-line", ""),
    ] {
        assert_found(event(lines), &[(rule, marked)]);
    }
}

#[test]
fn an_indented_template_is_one_fault() {
    let file = event("PRIORITY:1").replace("\r\n", "\r\n    ");
    assert_found(file.trim_end_matches(' '), &[("indented-line", "    ")]);
}

#[test]
fn begin_and_end_lines_that_do_not_pair_up_are_one_fault_each() {
    let (one, two) = (open_event(1), open_event(2));
    let headless = two.replace("BEGIN:VEVENT\n", "");
    for (lines, rule, marked) in [
        (format!("{one}\n{two}\nEND:VEVENT"), "missing-end", "BEGIN:VEVENT"),
        (one.clone(), "missing-end", "BEGIN:VEVENT"),
        (
            format!("{one}\n{}\n{ALARM}\nEND:VEVENT", ALARM.replace("5M\nEND:VALARM", "9M")),
            "missing-end",
            "BEGIN:VALARM",
        ),
        (format!("{one}\n{two}\nEND:VEVENT\nEND:VEVENT"), "misplaced-component", "BEGIN:VEVENT"),
        (format!("{one}\nEND:VTODO\n{two}\nEND:VEVENT"), "unmatched-end", "VTODO"),
        (format!("{one}\nEND:VALARM\nEND:VEVENT"), "unmatched-end", "END:VALARM"),
        (format!("{one}\nEND:VEVENT\nEND:VEVENT"), "unmatched-end", "END:VEVENT"),
        (format!("{one}\nEND:VEVENT\n{headless}\nEND:VEVENT"), "unmatched-end", "END:VEVENT"),
        (format!("{one}\nEND:VEVENT\nEND:VCALENDAR\n{two}\nEND:VEVENT"), "missing-calendar", "BEGIN:VEVENT"),
        (format!("None{one}\nEND:VEVENT"), "malformed-line", "None"),
        (format!("{one}\nEND:VEVENT "), "invalid-name", "VEVENT "),
    ] {
        assert_found(calendar(&lines), &[(rule, marked)]);
    }
    for (end, rule) in [("", "missing-end"), ("END:VCALENDAR", "malformed-line")] {
        let file = calendar(&format!("{one}\nEND:VEVENT\n{end}{HEAD}{two}\nEND:VEVENT"));
        assert_found(file, &[(rule, "BEGIN:VCALENDAR"), ("several-calendars", "BEGIN:VCALENDAR")]);
    }
}

#[test]
fn a_file_cut_off_anywhere_gets_that_error_alone() {
    let file =
        event(&format!("DTSTART;TZID=Europe/Berlin:20260105T100000\nRRULE:FREQ=DAILY;COUNT=20\n{ALARM}"));
    for length in "BEGIN:VCALENDAR\r\n".len()..file.len() - "\r\n".len() {
        let report = Linter::new().check(&file.as_bytes()[..length]).unwrap();
        let errors = report.diagnostics().iter().filter(|d| d.severity == calint::Severity::Error);
        assert_eq!(errors.map(|d| &*d.rule).collect::<Vec<_>>(), ["cut-off-file"], "{}", &file[..length]);
    }
}

#[test]
fn spans_pass_through_folds_and_carets() {
    assert_found(
        event("RDATE:20260106T100000Z,2026\n 0107T1000Z"),
        &[("invalid-date-time", "2026\r\n 0107T1000Z")],
    );
    assert_found(event("ORGANIZER;CN=^'A^';DIR=\"a:^^b\":mailto:a@example.com"), &[("invalid-uri", "^^")]);
}

#[test]
fn unusual_but_legal_forms_pass() {
    assert_found(event("X-EMPTY;X-A=:\nCOMMENT:a\tb"), &[]);
    assert_found(format!("BEG\r\n IN{}", &event("CLASS:PUBLIC")["BEGIN".len()..]), &[]);
    assert_found(
        calendar(&format!("BEGIN:X-BLOCK\nDTSTART:anything\nEND:X-BLOCK\nBEGIN:VTODO\n{ID}\nEND:VTODO")),
        &[],
    );
}
