//! `--fix` on iCalendar: the right bytes, and no others.

use crate::support::{BERLIN, FORMATS, ID, calendar, calint, converted, event};

/// Fixes a file, and makes sure that a second run changes nothing.
pub fn fixed(file: impl AsRef<[u8]>, flags: &[&str]) -> Vec<u8> {
    let run = |bytes: &[u8]| {
        calint()
            .args(["check", "--isolated", "--fix", "-"])
            .args(flags)
            .write_stdin(bytes)
            .output()
            .unwrap()
            .stdout
    };
    let once = run(file.as_ref());
    assert_eq!(
        String::from_utf8_lossy(&run(&once)),
        String::from_utf8_lossy(&once),
        "the fixes do not settle"
    );
    once
}

#[track_caller]
pub fn assert_fixes(before: impl AsRef<[u8]>, flags: &[&str], after: &str) {
    assert_eq!(String::from_utf8_lossy(&fixed(before, flags)), after);
}

const ALARM: &str = "BEGIN:VALARM\nACTION:AUDIO\nTRIGGER:-PT5M\nEND:VALARM";

#[test]
fn safe_fixes_write_the_right_value() {
    for (before, after) in [
        ("LOCATION:Hall, Town; east", "LOCATION:Hall\\, Town\\; east"),
        ("dtstart:20260105", "dtstart;VALUE=DATE:20260105"),
        ("DTSTART:2026-01-05T10:00:00Z", "DTSTART:20260105T100000Z"),
        ("DURATION:P1W2D", "DURATION:P9D"),
        ("STATUS:CANC\n ELED", "STATUS:CANC\n ELLED"),
        ("CLASS:PUBLIC\n\nCLASS:PUBLIC", "CLASS:PUBLIC"),
        ("RRULE:FREQ=DAILY;;COUNT=3;", "RRULE:FREQ=DAILY;COUNT=3"),
        ("DTEND:20260105T110000Z\nDURATION:PT1H", "DTEND:20260105T110000Z"),
        ("GEO:48.1\\;11.5", "GEO:48.1;11.5"),
        ("ORGANIZER;CN=Desk, front:desk@example.com", "ORGANIZER;CN=\"Desk, front\":mailto:desk@example.com"),
        ("COMMENT;ENCODING=QUOTED-PRINTABLE:caf=C3=A9=0D=0Ab", "COMMENT:café\\nb"),
        ("CLASS:PUBLIC\nEXDATE:", "CLASS:PUBLIC"),
        (&format!("{ALARM}\nLOCATION:Hall"), &format!("LOCATION:Hall\n{ALARM}")),
        (&format!("COMMENT:{},é", "a".repeat(64)), &format!("COMMENT:{}\\,\n é", "a".repeat(64))),
    ] {
        assert_fixes(event(before), &[], &event(after));
    }
}

#[test]
fn guesses_wait_for_unsafe_fixes() {
    for (before, after) in [
        (
            "DTSTART;VALUE=DATE:20261231\nDTEND;VALUE=DATE:20261231",
            "DTSTART;VALUE=DATE:20261231\nDTEND;VALUE=DATE:20270101",
        ),
        (
            "DTSTART;VALUE=DATE:20260105\nDTEND:20260105T235959Z",
            "DTSTART;VALUE=DATE:20260105\nDTEND;VALUE=DATE:20260106",
        ),
        ("COMMENT:S:\\docs at 10\\:30", "COMMENT:S:\\\\docs at 10:30"),
        ("COMMENT:one\nand two\nand three", "COMMENT:one\n \\nand two\n \\nand three"),
        ("DESCRIPTON:a", "DESCRIPTION:a"),
    ] {
        assert_fixes(event(before), &[], &event(before));
        assert_fixes(event(before), &["--unsafe-fixes"], &event(after));
    }
}

#[test]
fn files_come_back_as_utf8_with_crlf() {
    let clean = event("LOCATION:Café");
    let marked = format!("\u{FEFF}{}", clean.replace("\r\n", "\n"));
    let utf16: Vec<u8> = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
    for saved in [
        utf16,
        marked.into(),
        clean.replace("\r\n", "\r").into(),
        clean.replace("\r\n", "\r\r\n").into(),
        clean.trim_end().into(),
    ] {
        assert_fixes(saved, &[], &clean);
    }
}

#[test]
fn safe_fixes_keep_the_bytes_of_a_legacy_code_page() {
    let latin1 = |text: String| text.chars().map(|c| c as u8).collect::<Vec<u8>>();
    let before = latin1(event("LOCATION:Café, Köln").replace("\r\n", "\n"));
    assert_eq!(fixed(&before, &[]), latin1(event("LOCATION:Café\\, Köln")));
    assert_fixes(before, &["--unsafe-fixes"], &event("LOCATION:Café\\, Köln"));
}

#[test]
fn code_pages_of_other_scripts_are_recognised() {
    use encoding_rs::{GBK, SHIFT_JIS, WINDOWS_1251};
    // In Shift_JIS, the second byte of 表 is a backslash.
    for (encoding, text) in [
        (SHIFT_JIS, "予定表の確認をします"),
        (WINDOWS_1251, "Совещание в большом зале"),
        (GBK, "每周例会在三楼会议室举行"),
    ] {
        let clean = event(&format!("SUMMARY:{text}"));
        let saved = encoding.encode(&clean).0;
        assert_eq!(
            crate::support::found(&saved).iter().map(|(rule, _)| rule).collect::<Vec<_>>(),
            ["wrong-encoding"]
        );
        assert_fixes(saved, &["--unsafe-fixes"], &clean);
    }
}

#[test]
fn fixes_that_span_components_or_scan_text_apply_to_every_format() {
    let file = |id: &str, text: &str| {
        let series = format!(
            "BEGIN:VEVENT\n{ID}\nDTSTART:20260105T100000Z\nRRULE:FREQ=DAILY\nSUMMARY:{text}\nEND:VEVENT"
        );
        calendar(&format!(
            "{series}\nBEGIN:VEVENT\n{ID}\nRECURRENCE-ID{id}\nDTSTART:20260106T120000Z\nEND:VEVENT"
        ))
    };
    for (format, times) in FORMATS.into_iter().flat_map(|format| [(format, 1), (format, 500)]) {
        let before = file(";VALUE=DATE:20260106", &r"Q&amp\;A &mdash\; R&amp\;D\\\, ".repeat(times));
        let after = file(":20260106T100000Z", &r"Q&A — R&D\, ".repeat(times));
        let fixed = String::from_utf8(fixed(converted(before, format), &["--unsafe-fixes"])).unwrap();
        // Folds stay where they were.
        assert_eq!(fixed.replace("\r\n ", ""), converted(after, format).replace("\r\n ", ""));
    }
}

#[test]
fn calendars_are_merged_if_nothing_would_be_lost() {
    const FLAGS: &[&str] = &["--unsafe-fixes", "--profile", "subscription", "--select", "several-calendars"];
    let events = |numbers: std::ops::Range<u32>| {
        let id = |number| ID.replace("a@", &format!("a{number}@"));
        let start = "DTSTART;TZID=Europe/Berlin:20260105T100000";
        numbers
            .map(|n| format!("BEGIN:VEVENT\n{}\n{start}\nEND:VEVENT", id(n)))
            .collect::<Vec<_>>()
            .join("\n")
    };
    // The first calendar is large enough to be read in pieces.
    let first = calendar(&format!("{BERLIN}\n{}", events(0..1500)));
    let zone_first = calendar(&format!("{BERLIN}\n{}", events(1500..1501)));
    let zone_last = calendar(&format!("{}\n{BERLIN}", events(1501..1502)));
    let merged = calendar(&format!("{BERLIN}\n{}", events(0..1502)));
    for format in FORMATS {
        let fixed = fixed(converted([&*first, &zone_first, &zone_last].concat(), format), FLAGS);
        assert_eq!(converted(fixed, "ics"), converted(converted(&merged, format), "ics"), "{format}");
        for clash in [zone_last.replace("//Tests", "//Other"), zone_last.replace("19810329", "19820328")] {
            let file = converted([&*zone_first, &clash].concat(), format);
            assert_fixes(&file, FLAGS, &file);
        }
    }
    assert_fixes([first, zone_first, zone_last].concat(), FLAGS, &merged);
}

#[test]
fn a_missing_uid_and_stamp_come_from_the_content() {
    let task = |lines: &str| {
        calendar(&format!("BEGIN:VTODO\nSUMMARY:Report\nCREATED:20250304T050607Z{lines}\nEND:VTODO"))
    };
    let after = String::from_utf8(fixed(task(""), &["--unsafe-fixes"])).unwrap();
    let uid = after.lines().find(|line| line.starts_with("UID:")).unwrap();
    assert!(after.contains("\r\nDTSTAMP:20250304T050607Z\r\n") && uid.len() == "UID:".len() + 36, "{after}");
    let uid_after = |file: String| String::from_utf8(fixed(file, &["--unsafe-fixes"])).unwrap().contains(uid);
    assert!(uid_after(task("\nDTSTAMP:20260101T000000Z")));
    assert!(!uid_after(task("\nPRIORITY:1")));
}

#[test]
fn a_fix_that_would_bring_a_new_error_is_withheld_and_the_others_are_made() {
    let file = |end: &str, comma: &str| {
        let first = format!(
            "BEGIN:VEVENT\n{ID}\nDTSTART:20260105T100000Z\nDTEND:2025-01-05T10:00:00Z\nLOCATION:a{comma}b\nEND:VEVENT"
        );
        let second = format!(
            "BEGIN:VEVENT\n{}\nDTSTART:20260105T100000Z\nDTEND:{end}\nEND:VEVENT",
            ID.replace("a@", "b@")
        );
        calendar(&format!("{first}\n{second}"))
    };
    assert_fixes(file("2026-01-05T11:00:00Z", ","), &[], &file("20260105T110000Z", "\\,"));
}

#[test]
fn a_cut_off_file_is_never_completed() {
    let whole = event("LOCATION:Hall");
    for cut in [whole.find("Hall").unwrap(), whole.find("END:VCALENDAR").unwrap(), whole.len() - 3] {
        assert_fixes(&whole[..cut], &["--unsafe-fixes"], &whole[..cut]);
    }
}

#[test]
fn a_line_that_lost_its_fold_goes_back_to_its_own_property() {
    let series = "DTSTART;TZID=Europe/Berlin:20260105T100000\nRRULE:FREQ=DAILY\nSUMMARY:a";
    for (broken, joined) in [
        (
            format!("{series}\nEXDATE;TZID=Europe/Berlin:\n20260106T100000"),
            format!("{series}\nEXDATE;TZID=Europe/Berlin:\n 20260106T100000"),
        ),
        (
            "SUMMARY:a\nRRULE:FREQ=WEEKLY;BYDAY=MO,\nTU".into(),
            "SUMMARY:a\nRRULE:FREQ=WEEKLY;BYDAY=MO,\n TU".into(),
        ),
        (format!("{ALARM}\nCOMMENT:one\ntwo words"), format!("COMMENT:one\n \\ntwo words\n{ALARM}")),
        ("COMMENT:one\n\ntwo words".into(), "COMMENT:one\n \\n\\ntwo words".into()),
        ("COMMENT;ENCODING=QUOTED-PRINTABLE:on=\ne two".into(), "COMMENT:on\n e two".into()),
        (
            "X-PLACE;X-TITLE=1 Main St\nTown:geo:1,2".into(),
            "X-PLACE;X-TITLE=1 Main St\n ^nTown:geo:1,2".into(),
        ),
    ] {
        assert_fixes(event(&broken), &[], &event(&broken));
        assert_fixes(event(&broken), &["--unsafe-fixes"], &event(&joined));
    }
}

#[test]
fn what_is_not_understood_is_never_removed_with_something_else() {
    let xcal = |more: &str| {
        crate::xcal::event(&format!(
            "<summary><text>a</text></summary><summary><text>a</text>{more}</summary>"
        ))
    };
    let jcal = converted(event("SUMMARY:a\nSUMMARY:a\nCOMMENT:b"), "jcal");
    let second_value = jcal.rfind("\"a\"]").unwrap() + 3;
    for file in [
        event("SUMMARY:a\nSUMMARY;de:a"),
        event("SUMMARY:Lunch\nUID:b@example.com\nDTSTAMP:20260101T000000Z\nSUMMARY:Lunch"),
        xcal("<!-- keep -->"),
        xcal(r#"<o:z xmlns:o="urn:example">data</o:z>"#),
        [&jcal[..second_value], ", \"b\"", &jcal[second_value..]].concat(),
    ] {
        assert_fixes(&file, &["--unsafe-fixes"], &file);
    }
}

#[test]
fn text_is_mended_without_running_words_together() {
    assert_fixes(event("COMMENT;CHARSET=ISO-8859-2;ENCODING=QUOTED-PRINTABLE:=B9"), &[], &event("COMMENT:š"));
    assert_fixes(
        event("DTEND; VALUE = DATE-TIME:20260105T110000Z"),
        &[],
        &event("DTEND;VALUE=DATE-TIME:20260105T110000Z"),
    );
    for format in ["ics", "jcal"] {
        let file = converted(event("LOCATION:Room~4!"), format);
        let (vertical_tab, bell) = if format == "ics" { ("\x0B", "\x07") } else { ("\\u000b", "\\u0007") };
        let damaged = file.replace('~', vertical_tab).replace('!', bell);
        assert_fixes(damaged, &["--unsafe-fixes"], &converted(event("LOCATION:Room 4"), format));
    }
}

#[test]
fn events_that_differ_only_in_a_parameter_get_different_uids() {
    let task = |language: &str| format!("BEGIN:VTODO\nSUMMARY;LANGUAGE={language}:Test\nEND:VTODO");
    let fixed = fixed(calendar(&format!("{}\n{}", task("en"), task("de"))), &["--unsafe-fixes"]);
    crate::support::assert_found(fixed, &[]);
}

#[test]
fn an_underscore_in_a_name_is_mended_in_every_format() {
    for format in FORMATS {
        let file = |line: &str| converted(event(line), format);
        assert_fixes(file("X-ROOM_CODE:a"), &["--unsafe-fixes"], &file("X-ROOM-CODE:a"));
    }
}

#[test]
fn what_only_looks_safe_is_left_alone() {
    let days =
        "DTSTART;TZID=Europe/Berlin:20260328T100000\nDURATION:P1D\nDTEND;TZID=Europe/Berlin:20260329T100000";
    for lines in ["COMMENT;ENCODING=QUOTED-PRINTABLE:grade=+A", &format!("{days}\nRRULE:FREQ=WEEKLY;COUNT=2")]
    {
        assert_fixes(event(lines), &[], &event(lines));
    }
    assert_fixes(event(days), &[], &event(days.rsplit_once('\n').unwrap().0));
}

#[test]
fn a_fix_of_many_edits_lists_none_and_makes_all() {
    let clean = event("X-A:1\n".repeat(10_001).trim_end());
    let spaced = clean.replace("X-A:1\r\n", "X-A:1\r\n\r\n");
    let output =
        calint().args(["check", "--isolated", "--output-format", "json", "-"]).write_stdin(&*spaced).output();
    let report: serde_json::Value = serde_json::from_slice(&output.unwrap().stdout).unwrap();
    assert_eq!(crate::folder::objections("schema/output.schema.json", &report), [""; 0]);
    let fix = &report["diagnostics"][0]["fix"];
    assert_eq!(
        (fix["rewrite"].as_str(), fix["edits"].as_array().map(Vec::len)),
        (Some("many-edits"), Some(0))
    );
    assert!(fixed(&spaced, &[]) == clean.as_bytes());
    let utf16: Vec<u8> = spaced.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert!(fixed(utf16, &[]) == clean.as_bytes());
}

#[test]
fn a_property_with_endless_faults_is_only_folded() {
    for line in
        [format!("COMMENT:{}", ",".repeat(100_001)), format!("RRULE:FREQ=DAILY{}", ";WKST=MO".repeat(200))]
    {
        let folded = String::from_utf8(fixed(event(&line), &[])).unwrap();
        assert!(folded.lines().all(|line| line.len() <= 75) && folded.replace("\r\n ", "") == event(&line));
    }
}

#[test]
fn many_faults_of_one_property_go_at_once_and_its_folds_stay() {
    for (name, before, after) in [
        ("COMMENT:a", "\n ,b;", "\n \\,b\\;"),
        ("COMMENT:a", "\n b\x01", "\n b"),
        ("COMMENT;X-A=a", "\n \"b", "\n ^'b"),
    ] {
        for times in [2, 50] {
            let [before, after] =
                [before, after].map(|line| event(&format!("{name}{}:c", line.repeat(times))));
            assert_fixes(before, &["--unsafe-fixes"], &after);
        }
    }
}

#[test]
fn a_harmful_fix_among_many_does_not_exhaust_the_rounds() {
    // The last hides an end before the start, so those before it are made one by one.
    let lines = |date: &str| {
        format!("{}DTEND:2026-01-01T10:00:00Z", format!("X-A;VALUE=DATE-TIME:{date}\n").repeat(50))
    };
    assert_fixes(event(&lines("2026-01-06T10:00:00Z")), &[], &event(&lines("20260106T100000Z")));
}

#[test]
fn only_the_sole_observance_of_a_zone_gets_its_missing_offset() {
    let observance = "BEGIN:STANDARD\nDTSTART:19700101T000000\nTZOFFSETTO:+0900\nEND:STANDARD";
    let gets_offset = |body: &str| {
        let after = fixed(calendar(body), &["--unsafe-fixes", "--ignore", "unused-zone"]);
        String::from_utf8_lossy(&after).contains("TZOFFSETFROM:+0900")
    };
    assert!(gets_offset(&format!("BEGIN:VTIMEZONE\nTZID:Asia/Tokyo\n{observance}\nEND:VTIMEZONE")));
    assert!(!gets_offset(observance));
}
