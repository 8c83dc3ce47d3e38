//! What the HTML formats hold. `web/test` opens them in a browser.

use serde_json::Value;

use crate::support::{calendar, calint};

fn events(events: &[&str]) -> String {
    let whole =
        events.iter().map(|lines| format!("BEGIN:VEVENT\nDTSTAMP:20260101T000000Z\n{lines}\nEND:VEVENT"));
    calendar(&whole.collect::<Vec<_>>().join("\n"))
}

/// The exit status and the page.
fn page(arguments: &[&str], file: &str) -> (i32, String) {
    let mut command = calint();
    command.args(arguments).args(["--isolated", "--output-format", "html", "-"]);
    let output = command.write_stdin(file).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

fn data(page: &str) -> Value {
    let (_, rest) = page.split_once(r#"type="application/json">"#).unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

fn starts(data: &Value) -> Vec<&str> {
    data["occurrences"].as_array().unwrap().iter().map(|shown| shown["start"].as_str().unwrap()).collect()
}

/// Each change as `KIND START`, or `KIND START from OLD START`.
fn changes(old: &[&str], new: &[&str], flags: &[&str]) -> Vec<String> {
    let previous = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&previous, events(old)).unwrap();
    let arguments = [&["expand", "--previous", previous.path().to_str().unwrap()], flags].concat();
    let data = data(&page(&arguments, &events(new)).1);
    let describe = |shown: &Value| {
        let (change, start) = (shown["change"].as_str()?, shown["start"].as_str()?);
        let from = shown["was"]["start"].as_str().filter(|_| change == "moved");
        Some(format!("{change} {start}{}", from.map(|from| format!(" from {from}")).unwrap_or_default()))
    };
    data["occurrences"].as_array().unwrap().iter().filter_map(describe).collect()
}

#[test]
fn previous_marks_what_is_added_removed_moved_and_changed() {
    let old = [
        "UID:moved\nSUMMARY:A\nDTSTART:20260105T100000Z",
        "UID:removed\nSUMMARY:B\nDTSTART:20260106T100000Z",
        "UID:cancelled\nSUMMARY:C\nDTSTART:20260107T100000Z",
        "UID:respelt\nSUMMARY:D\nDTSTART:20260108T100000Z",
        "UID:random-1\nSUMMARY:E\nDTSTART:20260109T100000Z",
    ];
    let new = [
        "UID:moved\nSUMMARY:A\nDTSTART:20260905T100000Z",
        "UID:added\nSUMMARY:F\nDTSTART:20260110T100000Z",
        "UID:cancelled\nSUMMARY:C\nDTSTART:20260107T100000Z\nSTATUS:CANCELLED",
        "UID:respelt\nSUMMARY:D\nDTSTART;TZID=Europe/Berlin:20260108T110000",
        "UID:random-2\nSUMMARY:E\nDTSTART:20260109T100000Z",
    ];
    let expected = [
        "changed 2026-01-07T10:00:00Z",
        "added 2026-01-10T10:00:00Z",
        "moved 2026-09-05T10:00:00Z from 2026-01-05T10:00:00Z",
        "removed 2026-01-06T10:00:00Z",
    ];
    assert_eq!(changes(&old, &new, &[]), expected);
    assert_eq!(changes(&old, &new, &["--to", "2026-02-01"]), expected);
}

#[test]
fn previous_follows_the_instances_of_a_series() {
    let series = "UID:a\nDTSTART;VALUE=DATE:20260105\nRRULE:FREQ=WEEKLY;COUNT=3";
    let moved = "UID:a\nRECURRENCE-ID;VALUE=DATE:20260112\nDTSTART;VALUE=DATE:20260301";
    assert_eq!(changes(&[series], &[series, moved], &[]), ["moved 2026-03-01 from 2026-01-12"]);
    let longer = series.replace("COUNT=3", "COUNT=4\nEXDATE;VALUE=DATE:20260112");
    assert_eq!(changes(&[series], &[&longer], &[]), ["added 2026-01-26", "removed 2026-01-12"]);
    let shifted = changes(&[series], &[&series.replace("0105", "0106")], &[]);
    assert_eq!(shifted.last().unwrap(), "moved 2026-01-20 from 2026-01-19");
    // What the limit hides of one version has not been added to the other.
    let early = "UID:b\nSUMMARY:B\nDTSTART;VALUE=DATE:20260101";
    assert_eq!(changes(&[early, series], &[series], &["--limit", "3"]), ["removed 2026-01-01"]);
}

#[test]
fn previous_is_refused_with_other_formats() {
    let output = calint().args(["expand", "a.ics", "--previous", "b.ics"]).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("--output-format html only"));
}

#[test]
fn only_a_series_that_goes_on_is_said_to_be_cut_short() {
    let of = |rule: &str| {
        data(&page(&["expand"], &events(&[&format!("UID:a\nDTSTART:20200106T100000Z\n{rule}")])).1)
    };
    let endless = of("RRULE:FREQ=WEEKLY");
    assert!(*starts(&endless).last().unwrap() > "2030" && endless["omission"].is_string());
    let finite = of("RRULE:FREQ=WEEKLY;COUNT=9");
    assert_eq!((starts(&finite).len(), &finite["omission"]), (9, &Value::Null));
}

#[test]
fn what_does_not_fit_is_listed_around_the_first_fault() {
    let hourly = "UID:a\nDTSTART:20100101T000000Z\nRRULE:FREQ=HOURLY";
    let faulty = "UID:b\nDTSTART:20220505T103000Z\nDTEND:20220505T090000Z";
    let (status, page) = page(&["check"], &events(&[hourly, faulty]));
    let data = data(&page);
    assert_eq!((status, starts(&data).len()), (1, 20_000));
    assert!(starts(&data).contains(&"2022-05-05T10:30:00Z"));
    assert!(data["omission"].as_str().unwrap().contains("before 2021-05-04"), "{}", data["omission"]);
}

#[test]
fn a_fault_marks_its_own_event_in_any_encoding() {
    let file = events(&[
        "UID:a\nSUMMARY:ééééé\nDTSTART:20260105T100000Z",
        "UID:b\nDTSTART:20260106T100000Z\nPRIORITY:10",
    ]);
    let utf16: Vec<u8> = file.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let output =
        calint().args(["check", "--output-format", "html", "-"]).write_stdin(utf16).output().unwrap();
    let data = data(&String::from_utf8(output.stdout).unwrap());
    assert_eq!(data["events"][0]["title"], "ééééé");
    assert_eq!([0, 1].map(|index| data["events"][index]["faults"].is_array()), [false, true]);
}

#[test]
fn the_report_gives_the_verdict_of_the_exit_status() {
    let warned = events(&["UID:a\nDTSTART:20260105T100000Z"]).replace("\r\n", "\n");
    for (flags, file, expected, verdict) in [
        (&[][..], &*warned, 0, "Passed, with 1 warning"),
        (&["--deny-warnings"], &warned, 1, "Failed: 1 warning"),
        (&["missing.ics"], &warned, 2, "Incomplete: 1 warning so far"),
        (&[], "", 1, "Failed: 1 error"),
    ] {
        let (status, page) = page(&[&["check"], flags].concat(), file);
        assert_eq!(status, expected);
        assert!(page.contains(&format!(">{verdict}</h1>")), "{verdict}");
    }
}

#[test]
fn markup_in_a_calendar_stays_text() {
    let markup = "</script><img src=x>";
    let file = events(&[&format!(
        "UID:{markup}\nSUMMARY:{markup}\u{202E}\nDTSTART:20260105T100000Z\nSTATUS:{markup}"
    )]);
    for command in ["check", "expand"] {
        let (_, page) = page(&[command], &file);
        assert!(!page.contains("<img") && !page.contains('\u{202E}'));
        assert_eq!(data(&page)["events"][0]["uid"], markup);
    }
}
