//! `calint expand`.

use serde_json::Value;

use crate::recurrence::family;
use crate::support::{calendar, calint, event};

/// The occurrences as `start/end summary`, and standard error.
fn expand(file: &str, flags: &[&str]) -> (Vec<String>, String) {
    let mut command = calint();
    command.args(["expand", "--isolated", "--output-format", "json", "-"]).args(flags);
    let output = command.write_stdin(file).output().unwrap();
    assert_eq!(
        output.status.code(),
        Some(calint::Linter::new().check(file.as_bytes()).unwrap().has_errors().into())
    );
    let document: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(document["version"], 1);
    let line = |occurrence: &Value| {
        let [start, end, summary] =
            ["start", "end", "summary"].map(|key| occurrence[key].as_str().unwrap_or_default());
        format!("{start}/{end} {summary}").trim_end().to_owned()
    };
    (
        document["occurrences"].as_array().unwrap().iter().map(line).collect(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn starts(file: &str, flags: &[&str]) -> Vec<String> {
    expand(file, flags).0.iter().map(|line| line.split('/').next().unwrap().to_owned()).collect()
}

fn all_day(lines: &str) -> String {
    event(&format!("DTSTART;VALUE=DATE:20260105\n{lines}"))
}

#[test]
fn an_end_is_exact_and_a_duration_follows_the_clock() {
    let series = |length: &str| {
        event(&format!("DTSTART;TZID=Europe/Berlin:20260321T120000\n{length}\nRRULE:FREQ=WEEKLY;COUNT=2"))
    };
    let second = |length| expand(&series(length), &[]).0.remove(1);
    assert_eq!(
        second("DTEND;TZID=Europe/Berlin:20260322T120000"),
        "2026-03-28T12:00:00+01:00/2026-03-29T13:00:00+02:00"
    );
    assert_eq!(second("DURATION:P1D"), "2026-03-28T12:00:00+01:00/2026-03-29T12:00:00+02:00");
    assert_eq!(expand(&all_day("SUMMARY:a\\, b"), &[]).0, ["2026-01-05/2026-01-06 a, b"]);
    assert_eq!(expand(&event("DTSTART:20260105T100000"), &[]).0, ["2026-01-05T10:00:00/2026-01-05T10:00:00"]);
    let task = calendar("BEGIN:VTODO\nUID:t\nDUE:20260105T100000Z\nEND:VTODO");
    assert_eq!(starts(&task, &[]), ["2026-01-05T10:00:00Z"]);
}

#[test]
fn an_instance_in_a_gap_moves_forward_and_is_listed_once() {
    let hourly = event("DTSTART;TZID=Europe/Berlin:20260329T013000\nRRULE:FREQ=HOURLY;COUNT=4");
    assert_eq!(
        starts(&hourly, &[]),
        ["2026-03-29T01:30:00+01:00", "2026-03-29T03:30:00+02:00", "2026-03-29T04:30:00+02:00"]
    );
    let daily = event(
        "DTSTART;TZID=Europe/Berlin:20260328T023000\nRRULE:FREQ=DAILY;COUNT=3\nEXDATE:20260328T013000Z",
    );
    assert_eq!(starts(&daily, &[]), ["2026-03-29T03:30:00+02:00", "2026-03-30T02:30:00+02:00"]);
}

#[test]
fn overrides_replace_their_instance_and_ranges_the_later_ones() {
    let file = family(&[
        "RECURRENCE-ID:20260126T100000Z\nDTSTART:20260101T080000Z\nSUMMARY:early",
        "DTSTART:20260105T100000Z\nDURATION:PT1H\nRRULE:FREQ=WEEKLY;COUNT=6\nEXDATE:20260202T100000Z\nSUMMARY:old",
        "RECURRENCE-ID;RANGE=THISANDFUTURE:20260119T100000Z\nDTSTART:20260120T140000Z\nDURATION:PT2H\nSUMMARY:new",
        "RECURRENCE-ID:20260112T100000Z\nDTSTART:20260112T100000Z\nSTATUS:CANCELLED",
    ]);
    let (listed, remarks) = expand(&file, &[]);
    assert_eq!(
        listed,
        [
            "2026-01-01T08:00:00Z/2026-01-01T08:00:00Z early",
            "2026-01-05T10:00:00Z/2026-01-05T11:00:00Z old",
            "2026-01-20T14:00:00Z/2026-01-20T16:00:00Z new",
            "2026-02-10T14:00:00Z/2026-02-10T16:00:00Z new",
        ]
    );
    assert!(remarks.contains("1 cancelled"), "{remarks}");
    assert_eq!(starts(&file, &["--cancelled"]).len(), 5);
    assert_eq!(starts(&file, &["--from", "2026-02-10"]), ["2026-02-10T14:00:00Z"]);
}

#[test]
fn listed_dates_and_exclusion_rules_apply() {
    let file = event(
        "DURATION:PT1H\nRRULE:FREQ=DAILY;COUNT=3\nEXRULE:FREQ=WEEKLY;BYDAY=TU\nRDATE:20260105T100000Z\nRDATE;VALUE=PERIOD:20260107T100000Z/PT3H",
    );
    assert_eq!(
        expand(&file, &[]).0,
        ["2026-01-05T10:00:00Z/2026-01-05T11:00:00Z", "2026-01-07T10:00:00Z/2026-01-07T13:00:00Z"]
    );
    let two_rules = all_day("RRULE:FREQ=DAILY;COUNT=3\nRRULE:FREQ=DAILY;INTERVAL=2;COUNT=3");
    assert_eq!(starts(&two_rules, &[]), ["2026-01-05", "2026-01-06", "2026-01-07", "2026-01-09"]);
}

#[test]
fn a_start_off_its_rule_is_listed_and_counted() {
    assert_eq!(starts(&all_day("RRULE:FREQ=WEEKLY;BYDAY=TU;COUNT=2"), &[]), ["2026-01-05", "2026-01-06"]);
    assert_eq!(
        starts(&all_day("RRULE:FREQ=WEEKLY;BYDAY=TU;COUNT=2\nEXDATE;VALUE=DATE:20260105"), &[]),
        ["2026-01-06"]
    );
}

#[test]
fn a_faulty_file_expands_as_far_as_it_can_and_says_so() {
    assert_eq!(
        starts(&event("RRULE:FREQ=DAILY;BYDAY=;UNTIL=20260106;"), &[]),
        ["2026-01-05T10:00:00Z", "2026-01-06T10:00:00Z"]
    );
    for (lines, count, remark) in [
        ("RRULE:RSCALE=ISLAMIC;FREQ=YEARLY", 1, "cannot be calculated"),
        ("RRULE:FREQ=OFTEN", 1, "without its RRULE: FREQ takes"),
        ("DTSTART:soon", 0, "its DTSTART `soon`"),
        ("DTSTART;TZID=Nowhere:20260105T100000", 1, "defines `Nowhere`"),
    ] {
        let (listed, remarks) = expand(&event(lines), &[]);
        assert!(listed.len() == count && remarks.contains(remark), "{listed:?} {remarks}");
    }
    calint().args(["expand", "-"]).write_stdin("<html></html>").assert().code(2);
}

#[test]
fn bounds_take_what_is_under_way_and_the_default_stop_is_announced() {
    let nights = event("DTSTART:20260105T220000Z\nDURATION:PT4H\nRRULE:FREQ=DAILY");
    assert_eq!(
        starts(&nights, &["--from", "9000-01-02", "--to", "90000102"]),
        ["9000-01-01T22:00:00Z", "9000-01-02T22:00:00Z"]
    );
    assert_eq!(
        starts(&nights, &["--from", "2026-01-06T03:00+01:00", "--limit", "1"]),
        ["2026-01-06T22:00:00Z"]
    );
    assert_eq!(starts(&nights, &["--to", "2026-01-06T22:00:00Z"]).len(), 1);
    let (listed, remarks) = expand(&nights, &[]);
    assert!(listed.len() == 1000 && remarks.contains("stopped after 1000"), "{remarks}");
    assert_eq!(expand(&nights, &["--limit", "3"]).1, "");
    for flags in [["--from", "soon", "--limit", "1"], ["--from", "2026-02-01", "--to", "2026-01-31"]] {
        calint().args(["expand", "-"]).args(flags).write_stdin(&*nights).assert().code(2);
    }
}

#[test]
fn the_table_keeps_each_occurrence_on_one_line() {
    calint().args(["expand", "-"]).write_stdin(all_day("SUMMARY:one\\ntwo")).assert().success().stdout(
        "START           END         SUMMARY  UID\nMon 2026-01-05  2026-01-06  one␊two  a@example.com\n",
    );
}

#[test]
fn a_rule_that_another_covers_is_not_searched_to_its_end() {
    let file = crate::support::event("RRULE:FREQ=DAILY\nRRULE:FREQ=DAILY;INTERVAL=2");
    let arguments = ["expand", "--isolated", "--limit", "3", "--output-format", "json", "-"];
    let output = crate::support::calint().args(arguments).write_stdin(file).output().unwrap();
    let listed: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let starts: Vec<_> = listed["occurrences"].as_array().unwrap().iter().map(|one| &one["start"]).collect();
    assert_eq!(starts, ["2026-01-05T10:00:00Z", "2026-01-06T10:00:00Z", "2026-01-07T10:00:00Z"]);
    assert!(!String::from_utf8_lossy(&output.stderr).contains("too long"));
}

#[test]
fn a_list_too_large_to_hold_is_refused() {
    let file = event(&format!("RRULE:FREQ=DAILY\nSUMMARY:{}", "a".repeat(2_500_000)));
    let output = calint().args(["expand", "-"]).write_stdin(file).output().unwrap();
    assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
    assert!(String::from_utf8_lossy(&output.stderr).contains("bytes in a list of occurrences"));
}

#[test]
fn json_carries_no_terminal_or_workflow_commands() {
    let file = event("SUMMARY:a ##[error]x \u{9B}");
    let output =
        calint().args(["expand", "-", "--output-format", "json"]).write_stdin(file).output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(text.contains(r"a \u0023#[error]x \u009b"), "{text}");
}

#[test]
fn the_mails_of_a_mailbox_share_one_list_in_time_order() {
    let mail = |day: usize| {
        let calendar = event(&format!("DTSTART:202601{day:02}T100000Z\nRRULE:FREQ=WEEKLY"));
        format!("From a@example.com\nFrom: a@example.com\nContent-Type: text/calendar\n\n{calendar}\n")
    };
    let mailbox = [9, 20, 8, 21, 22, 3, 25].map(mail).concat();
    assert_eq!(starts(&mailbox, &["--limit", "3"]), [3, 8, 9].map(|day| format!("2026-01-0{day}T10:00:00Z")));
}

#[test]
fn a_warning_names_the_fault_that_changes_the_list() {
    for (lines, words) in [
        ("RRULE:FREQ=WEEKLY;BYDAY=MO,XX", "in its RRULE: BYDAY takes MO, TU, WE, TH, FR, SA or SU, not `XX`"),
        ("RRULE:COUNT=2", "without its RRULE: the rule has no FREQ"),
        ("RRULE:FREQ=DAILY\nEXDATE:20260230T100000Z", "without an EXDATE: `20260230T100000Z`"),
        ("DTEND:20260105T250000Z", "without its DTEND: `20260105T250000Z`"),
        ("DTSTART:20260230T100000Z", "is not listed, as its DTSTART `20260230T100000Z`"),
    ] {
        let remarks = expand(&event(lines), &["--limit", "2"]).1;
        assert!(remarks.contains(words), "{remarks}");
    }
}

#[test]
fn a_faulty_zone_is_read_by_its_name() {
    let file = event("DTSTART;TZID=Europe/Berlin:20260705T100000").replace("TZOFFSETFROM:+0100\r\n", "");
    assert_eq!(starts(&file, &[]), ["2026-07-05T10:00:00+02:00"]);
    assert!(expand(&file, &[]).1.contains("the VTIMEZONE `Europe/Berlin` is faulty"));
    assert_eq!(starts(&file.replace("Europe/Berlin", "Office"), &[]), ["2026-07-05T10:00:00"]);
}
