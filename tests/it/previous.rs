//! `calint check --previous`.

use serde_json::Value;

use crate::recurrence::family;
use crate::support::{calendar, calint, event};

fn compare(old: &str, new: &str, flags: &[&str]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("old"), old).unwrap();
    std::fs::write(folder.path().join("new"), new).unwrap();
    let mut command = calint();
    command.current_dir(folder.path()).args(["check", "--isolated", "--output-format", "json"]);
    let output = command.args(["--previous", "old", "new"]).args(flags).output().unwrap();
    let document: Value = serde_json::from_slice(&output.stdout).unwrap();
    let line = |diagnostic: &Value| {
        let [start, end] = ["start", "end"].map(|key| diagnostic[key]["offset"].as_u64().unwrap() as usize);
        format!("{} {}", diagnostic["rule"].as_str().unwrap(), &new[start..end])
    };
    document["diagnostics"].as_array().unwrap().iter().map(line).collect()
}

fn feed(uids: std::ops::Range<u32>) -> String {
    let event = |uid| {
        format!(
            "BEGIN:VEVENT\nUID:{uid}\nDTSTAMP:20260101T000000Z\nDTSTART:20260105T100000Z\nSUMMARY:Talk {uid}\nEND:VEVENT"
        )
    };
    calendar(&uids.map(event).collect::<Vec<_>>().join("\n"))
}

#[test]
fn changes_that_subscribers_would_miss_are_reported() {
    const STAMP: &str = "LAST-MODIFIED:20260101T000000Z";
    for (old, new, expected) in [
        ("SUMMARY:a", "DTSTART:20260105T110000Z", "sequence-not-raised 20260105T110000Z"),
        ("DURATION:PT1H", "DURATION:PT2H", "sequence-not-raised PT2H"),
        ("RRULE:FREQ=DAILY", "RRULE:FREQ=DAILY;COUNT=500", "sequence-not-raised FREQ=DAILY;COUNT=500"),
        (
            "RRULE:FREQ=DAILY",
            "RRULE:FREQ=DAILY\nEXDATE:20260106T100000Z",
            "sequence-not-raised 20260106T100000Z",
        ),
        (
            "DTSTART:20260316T100000Z\nRRULE:FREQ=WEEKLY;COUNT=5",
            "DTSTART;TZID=Europe/Berlin:20260316T110000\nRRULE:FREQ=WEEKLY;COUNT=5",
            "sequence-not-raised 20260316T110000",
        ),
        ("STATUS:CONFIRMED", "STATUS:CANCELLED", "sequence-not-raised CANCELLED"),
        ("SEQUENCE:3", "SEQUENCE:2\nDURATION:PT1H", "sequence-decreased 2"),
        ("SEQUENCE:3", "SUMMARY:a", "sequence-decreased BEGIN:VEVENT"),
        (
            &format!("{STAMP}\nLOCATION:a"),
            &format!("{STAMP}\nLOCATION:b"),
            "stale-last-modified 20260101T000000Z",
        ),
    ] {
        assert_eq!(compare(&event(old), &event(new), &[]), [expected]);
    }
}

#[test]
fn other_spellings_and_honest_revisions_are_not() {
    for (old, new) in [
        ("DURATION:PT1H", "DTEND:20260105T110000Z"),
        ("DTSTART:20260105T090000Z", "DTSTART;TZID=Europe/Berlin:20260105T100000"),
        ("RRULE:FREQ=WEEKLY;COUNT=2", "RRULE:FREQ=WEEKLY;BYDAY=MO;WKST=SU;UNTIL=20260113T000000Z"),
        ("RDATE:20260106T100000Z,20260107T100000Z", "RDATE:20260107T100000Z\nRDATE:20260106T100000Z"),
        ("RDATE:20260706T100000Z", "DTSTART;TZID=Europe/Berlin:20260105T110000\nRDATE:20260706T100000Z"),
        ("SUMMARY:a", "SUMMARY:b"),
        ("SUMMARY:a", "DTSTART:20260106T100000Z\nSEQUENCE:1"),
    ] {
        let new = event(new).replace("DTSTAMP:20260101", "DTSTAMP:20260202");
        assert_eq!(compare(&event(old), &new, &[]), [""; 0], "{new}");
    }
}

#[test]
fn overrides_are_matched_by_their_instance() {
    let with = |start: &str| {
        family(&[
            "DTSTART:20260105T100000Z\nRRULE:FREQ=DAILY",
            &format!("RECURRENCE-ID:20260106T100000Z\nDTSTART:{start}"),
        ])
    };
    assert_eq!(
        compare(&with("20260106T120000Z"), &with("20260106T130000Z"), &[]),
        ["sequence-not-raised 20260106T130000Z"]
    );
}

#[test]
fn new_uids_and_lost_events_are_reported_and_can_be_allowed() {
    let renamed = feed(0..3).replace("UID:1", "UID:new");
    assert_eq!(compare(&feed(0..3), &renamed, &[]), ["changed-uid new"]);
    assert_eq!(compare(&feed(0..3), &renamed, &["--ignore", "changed-uid"]), [""; 0]);
    assert_eq!(compare(&feed(0..10), &feed(3..13), &[]), [""; 0]);
    assert_eq!(compare(&feed(0..10), &feed(0..4), &[]), ["most-events-lost BEGIN:VCALENDAR"]);
}

#[test]
fn any_format_compares_with_any_other() {
    let old = event(
        "DTSTART;TZID=Europe/Berlin:20260105T100000\nRRULE:FREQ=WEEKLY;BYDAY=MO,TU\nSUMMARY:a\\, b\nLAST-MODIFIED:20260101T000000Z",
    );
    for format in ["xcal", "jcal"] {
        let converted = crate::support::converted(&old, format);
        assert_eq!(compare(&converted, &old, &[]), [""; 0]);
        assert_eq!(
            compare(&converted, &old.replace("MO,TU", "MO"), &[]),
            ["sequence-not-raised FREQ=WEEKLY;BYDAY=MO"]
        );
    }
}

#[test]
fn a_previous_version_that_is_no_calendar_stops_the_run() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("page"), "<html></html>").unwrap();
    for old in ["page", "missing"] {
        calint()
            .current_dir(folder.path())
            .args(["check", "--previous", old, "-"])
            .write_stdin(feed(0..1))
            .assert()
            .code(2);
    }
}

#[test]
fn rules_and_periods_are_compared_by_what_they_give() {
    let (rule, exclusion) = ("RRULE:FREQ=DAILY", "EXRULE:FREQ=WEEKLY;BYDAY=SU");
    let berlin = "DTSTART;TZID=Europe/Berlin:20260105T110000";
    for (old, new, is_change) in [
        (format!("{rule}\n{exclusion}"), format!("{exclusion}\n{rule}"), false),
        (
            "RRULE:FREQ=WEEKLY;BYDAY=TU;COUNT=3".into(),
            "RRULE:FREQ=WEEKLY;BYDAY=TU;UNTIL=20260113T100000Z".into(),
            false,
        ),
        (
            "RDATE;VALUE=PERIOD:20260106T100000Z/PT1H".into(),
            "RDATE;VALUE=PERIOD:20260106T100000Z/PT5H".into(),
            true,
        ),
        (
            "RDATE;VALUE=PERIOD:20260106T100000Z/PT1H".into(),
            "RDATE;VALUE=PERIOD:20260106T100000Z/20260106T110000Z".into(),
            false,
        ),
        (rule.into(), format!("{berlin}\n{rule}"), true),
        (format!("{rule};COUNT=20"), format!("{berlin}\n{rule};COUNT=20"), false),
    ] {
        let found = compare(&event(&old), &event(&new), &["--select", "sequence-not-raised"]);
        assert_eq!(found.len(), usize::from(is_change), "{old} to {new}: {found:?}");
    }
}

#[test]
fn a_mailbox_is_compared_as_a_whole() {
    use crate::mail::{mail, part};
    let mailbox = |uids: std::ops::Range<u32>| -> String {
        let message = |uid| mail(&part("text/calendar", "7bit", &feed(uid..uid + 1)));
        uids.map(|uid| format!("From a@example.com Mon Jan  5 10:00:00 2026\r\n{}\r\n", message(uid)))
            .collect()
    };
    let lost = |old, new| compare(&mailbox(old), &mailbox(new), &["--select", "most-events-lost"]).len();
    assert_eq!((lost(0..5, 0..5), lost(0..5, 0..2)), (0, 1));
}

#[test]
fn a_cancellation_raises_the_sequence_even_without_a_status() {
    const PEOPLE: &str = "ORGANIZER:mailto:desk@example.com\nATTENDEE:mailto:a@example.com";
    let old = event(&format!("{PEOPLE}\nRRULE:FREQ=DAILY\nSEQUENCE:2"));
    let cancel = |lines: &str| {
        let id = crate::support::ID;
        calendar(&format!("METHOD:CANCEL\nBEGIN:VEVENT\n{id}\n{PEOPLE}\n{lines}\nEND:VEVENT"))
    };
    for instance in ["", "RECURRENCE-ID:20260106T100000Z\n"] {
        let [stale, raised] = [2, 3].map(|sequence| cancel(&format!("{instance}SEQUENCE:{sequence}")));
        assert_eq!(compare(&old, &stale, &[]), ["sequence-not-raised 2"]);
        assert!(compare(&old, &raised, &[]).is_empty());
        assert!(compare(&stale, &stale, &[]).is_empty());
    }
}
