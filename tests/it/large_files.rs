//! Files large enough to be checked in pieces, and files beyond the limits.

use calint::Linter;

use crate::support::{BERLIN, HEAD, calendar, calint, event};

/// Events of which every seventh has a fault, and with `extra` after event 2000.
fn feed(extra: &str) -> String {
    let events = (0..4000).map(|number| {
        let priority = if number % 7 == 0 { "high" } else { "1" };
        let extra = if number == 2000 { extra } else { "" };
        format!(
            "BEGIN:VEVENT\nUID:event-{}@example.com\nDTSTAMP:20260101T000000Z\nSUMMARY:Number {number}\n\
             DTSTART;TZID=Europe/Berlin:20260105T100000\nPRIORITY:{priority}\nEND:VEVENT\n{extra}",
            number % 3999
        )
    });
    calendar(&(events.collect::<String>() + BERLIN))
}

fn count(file: &str, rule: &str) -> usize {
    Linter::new().check(file.as_bytes()).unwrap().diagnostics().iter().filter(|d| *d.rule == *rule).count()
}

#[test]
fn pieces_share_zones_uids_and_faults_of_the_whole_file() {
    let file = feed("").replace("\r\n", "\n");
    let report = Linter::new().check(file.as_bytes()).unwrap();
    let [ending, faults @ .., duplicate] = report.diagnostics() else { panic!() };
    assert_eq!((&*ending.rule, ending.count), ("line-ending", file.lines().count()));
    assert_eq!((&*duplicate.rule, duplicate.related[0].location.start.line), ("duplicate-uid", 5));
    assert_eq!(faults.len(), 572);
    for (fault, number) in faults.iter().zip((0..).step_by(7)) {
        assert_eq!(fault.location.start.line, 9 + 7 * number);
        assert_eq!(fault.uid, Some(format!("event-{number}@example.com")));
    }
}

#[test]
fn what_concerns_the_calendar_is_seen_in_the_middle_of_a_piece() {
    let zone_in_the_middle = feed("ZONE\n")
        .replace(&BERLIN.replace('\n', "\r\n"), "X-END:1")
        .replace("ZONE\r\n", &format!("{BERLIN}\n"));
    assert_eq!(count(&zone_in_the_middle, "undefined-tzid"), 0);
    assert_eq!(count(&feed("VERSION:2.0\n"), "repeated-property"), 1);
    assert_eq!(count(&feed("BEGIN:X-OPEN\n"), "missing-end"), 1);
    let two_calendars = feed(&format!("END:VCALENDAR\n{HEAD}"));
    assert_eq!((count(&two_calendars, "undefined-tzid"), count(&two_calendars, "duplicate-uid")), (1, 0));
    assert_eq!(count(&two_calendars, "invalid-integer"), 572);
}

#[test]
fn output_is_the_same_for_any_number_of_threads() {
    let file = feed("\nBEGIN:VEVENT\n");
    let run = |threads| {
        let arguments = ["check", "--isolated", "--output-format", "json", "--threads", threads, "-"];
        calint().args(arguments).write_stdin(file.clone()).assert().code(1).get_output().stdout.clone()
    };
    assert!(run("1") == run("5"));
}

#[test]
fn input_beyond_a_limit_is_refused_by_name() {
    for (file, limit) in [
        (calendar(&"BEGIN:X-A\n".repeat(100)), "64 levels of nested components"),
        (event(&format!("X-A{}:1", ";X-B=1".repeat(1001))), "1000 parameters on one property"),
        (event(&format!("RDATE:{}", "x,".repeat(500_001))), "500000 findings"),
        (format!("<a xmlns='{}'/>", "u".repeat(2001)), "2000 bytes in the name of a namespace"),
("From: a@example.com\nContent-Type: message/rfc822\nContent-Transfer-Encoding: quoted-printable\n\n".repeat(5), "4 transfer encodings"),
        (
            format!(r#"["vcalendar",[["x-a",{{}},"float"{}]],[]]"#, ",1e400".repeat(42_000)),
            "digits that exponents",
        ),
    ] {
        assert!(Linter::new().check(file.as_bytes()).unwrap_err().to_string().contains(limit), "{limit}");
    }
}

#[test]
fn endless_repeats_in_one_component_are_counted_and_not_listed() {
    let file = event("CLASS:PUBLIC\n".repeat(5001).trim_end());
    let report = Linter::new().check(file.as_bytes()).unwrap();
    assert_eq!(report.diagnostics().len(), 100);
    assert_eq!(report.diagnostics().iter().map(|d| d.count).sum::<usize>(), 5000);
}

#[test]
fn a_large_vcalendar_hides_no_calendar_after_it() {
    let old = feed("").replace("VERSION:2.0", "VERSION:1.0");
    let between = crate::support::event("PRIORITY:high");
    let file = format!("Notice: a script's output\r\n{old}{between}{old}");
    let counts = ["vcalendar-1", "invalid-integer", "text-outside-calendar"].map(|rule| count(&file, rule));
    assert_eq!(counts, [2, 1, 1]);
}

#[test]
fn a_huge_uid_is_not_repeated_in_full() {
    let file = crate::support::event("GEO:x").replace("a@example.com", &"u".repeat(100_000));
    let report = calint::Linter::new().check(file.as_bytes()).unwrap();
    let uids: Vec<_> = report.diagnostics().iter().filter_map(|found| found.uid.clone()).collect();
    assert_eq!(uids.last(), Some(&format!("{}…", "u".repeat(500))));
}

fn output(arguments: &[&str], file: &str) -> String {
    String::from_utf8(calint().args(arguments).write_stdin(file).output().unwrap().stdout).unwrap()
}

#[test]
fn a_large_file_comes_back_from_each_format_on_any_number_of_threads() {
    // xCal puts the parts of a rule in the order of its grammar.
    let file = feed("").replace("BYMONTH=3;BYDAY=-1SU", "BYDAY=-1SU;BYMONTH=3");
    let file = file.replace("BYMONTH=10;BYDAY=-1SU", "BYDAY=-1SU;BYMONTH=10");
    for (format, threads) in [("ics", "1"), ("xcal", "5"), ("jcal", "2")] {
        let converted = output(&["convert", "--to", format, "--threads", threads], &file);
        let back = output(&["convert", "--to", "ics"], &converted);
        assert!(back.lines().eq(file.lines().filter(|line| !line.is_empty())), "{format}");
    }
}

#[test]
fn nothing_is_written_if_a_late_piece_cannot_be_converted() {
    let file = feed("").replace("SUMMARY:Number 3000", "SUMMARY:Number \u{FFFF}");
    let refused = calint().args(["convert", "--to", "xcal"]).write_stdin(file).assert().code(2).stdout("");
    assert!(String::from_utf8_lossy(&refused.get_output().stderr).contains("unconvertible at 21007:16"));
}

#[test]
fn an_override_finds_its_event_in_another_piece() {
    let moved = "BEGIN:VEVENT\nUID:event-1@example.com\nDTSTAMP:20260101T000000Z\nSUMMARY:Moved\n\
                 RECURRENCE-ID:20260105T090000Z\nDTSTART:20260104T090000Z\nEND:VEVENT\n";
    let listed =
        output(&["expand", "--isolated", "--limit", "3", "--output-format", "json", "-"], &feed(moved));
    let listed: serde_json::Value = serde_json::from_str(&listed).unwrap();
    let summaries: Vec<_> =
        listed["occurrences"].as_array().unwrap().iter().map(|it| &it["summary"]).collect();
    assert_eq!(summaries, ["Moved", "Number 0", "Number 2"]);
}
