//! What is legal, or is one slip, and is not what the author meant: scheduling, alarms and repeats.

use crate::support::{BERLIN, FORMATS, ID, calendar, calint, converted, event, found};

const DESK: &str = "ORGANIZER:mailto:desk@example.com";
const START: &str = "DTSTART:20260105T100000Z";

/// In every format.
#[track_caller]
fn assert_rules(file: &str, expected: &[&str]) {
    for format in FORMATS {
        let rules: Vec<_> = found(converted(file, format)).into_iter().map(|(rule, _)| rule).collect();
        assert_eq!(rules, expected, "as {format}:\n{file}");
    }
}

fn help(file: &str) -> String {
    let report = calint::Linter::new().check(file.as_bytes()).unwrap();
    report.diagnostics()[0].help.clone().unwrap()
}

fn fixed(file: &str, flags: &[&str]) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.ics");
    std::fs::write(&path, file).unwrap();
    calint()
        .args(["check", "--isolated", "--fix", "--unsafe-fixes"])
        .args(flags)
        .arg(&path)
        .output()
        .unwrap();
    std::fs::read_to_string(path).unwrap()
}

fn entry(uid: &str, lines: &str) -> String {
    format!("BEGIN:VEVENT\nUID:{uid}\nDTSTAMP:20260101T000000Z\n{lines}\nEND:VEVENT")
}

fn message(method: &str, lines: &str) -> String {
    calendar(&format!("METHOD:{method}\n{}", entry("a", lines)))
}

fn alarm(lines: &str) -> String {
    format!("BEGIN:VALARM\nACTION:AUDIO\n{lines}\nEND:VALARM")
}

#[test]
fn an_attendee_is_listed_once() {
    let guests = |addresses: &[&str]| event(&format!("{DESK}\nATTENDEE:{}", addresses.join("\nATTENDEE:")));
    assert_rules(&guests(&["mailto:b@example.com", "MAILTO:B@example.com"]), &["repeated-attendee"]);
    assert_rules(&guests(&["mailto:b@example.com", "mailto:c@example.com", "mailto:desk@example.com"]), &[]);
    assert_rules(&guests(&["invalid:nomail", "invalid:nomail"]), &[]);
    let crowd: Vec<_> = (0..40).chain([33]).map(|number| format!("mailto:p{number}@example.com")).collect();
    assert_rules(&guests(&Vec::from_iter(crowd.iter().map(String::as_str))), &["repeated-attendee"]);
}

#[test]
fn a_series_has_one_organizer() {
    let series = |organizer: &str| {
        let master = entry("a", &format!("{START}\nRRULE:FREQ=WEEKLY;COUNT=3\n{DESK}"));
        let moved =
            entry("a", &format!("RECURRENCE-ID:20260112T100000Z\nDTSTART:20260112T120000Z\n{organizer}"));
        calendar(&format!("{moved}\n{master}"))
    };
    assert_rules(&series("ORGANIZER:mailto:lead@example.com"), &["override-organizer-differs"]);
    assert_rules(&series("ORGANIZER;CN=Desk:MAILTO:Desk@example.com"), &[]);
}

#[test]
fn a_reply_answers_or_reports_a_failure() {
    let reply = |lines: &str| message("REPLY", &format!("{DESK}\n{lines}"));
    assert_rules(&reply("ATTENDEE:mailto:a@example.com"), &["reply-without-answer"]);
    assert_rules(&reply("ATTENDEE;PARTSTAT=NEEDS-ACTION:mailto:a@example.com"), &["reply-without-answer"]);
    assert_rules(&reply("ATTENDEE:mailto:a@example.com\nREQUEST-STATUS:3.1;Invalid value"), &[]);
    let echo = "ATTENDEE;PARTSTAT=ACCEPTED:mailto:a@example.com\nATTENDEE:mailto:b@example.com";
    assert_rules(&reply(echo), &["reply-for-several"]);
}

#[test]
fn a_reply_may_define_each_zone_that_it_uses() {
    let office = BERLIN.replace("Europe/Berlin", "Europe/Vienna");
    let times = "DTSTART;TZID=Europe/Berlin:20260105T100000\nDTEND;TZID=Europe/Vienna:20260105T130000";
    let reply = entry("a", &format!("{times}\n{DESK}\nATTENDEE;PARTSTAT=ACCEPTED:mailto:a@example.com"));
    assert_rules(&calendar(&format!("METHOD:REPLY\n{BERLIN}\n{office}\n{reply}")), &[]);
}

fn timetable(lessons: usize) -> String {
    let lesson = |number| entry(&format!("lesson-{number}"), &format!("{START}\nSUMMARY:Lesson {number}"));
    Vec::from_iter((0..lessons).map(lesson)).join("\n")
}

#[test]
fn a_feed_with_the_wrong_method_has_one_fault() {
    for (method, lessons) in [("REQUEST", 1), ("REQUEST", 3), ("ADD", 3)] {
        let feed = calendar(&format!("METHOD:{method}\n{}", timetable(lessons)));
        assert_rules(&feed, &["feed-sent-as-request"]);
        assert_eq!(fixed(&feed, &[]), feed.replace(method, "PUBLISH"));
    }
    let large = calendar(&format!("METHOD:REQUEST\n{}", timetable(5000)));
    assert_eq!(found(large), [("feed-sent-as-request".to_owned(), "REQUEST".to_owned())]);
}

#[test]
fn an_invitation_without_guests_keeps_its_method() {
    let invitation = message("REQUEST", &format!("{START}\nSUMMARY:Review\n{DESK}"));
    assert_rules(&invitation, &["missing-property"]);
    assert!(help(&invitation).contains("ATTENDEE") && help(&invitation).contains("METHOD:PUBLISH"));
    assert_eq!(fixed(&invitation, &[]), invitation);
}

#[test]
fn a_cancelled_request_is_pointed_to_cancel() {
    let lines = format!("{START}\nSUMMARY:Review\nSTATUS:CANCELLED\n{DESK}\nATTENDEE:mailto:a@example.com");
    assert!(help(&message("REQUEST", &lines)).contains("METHOD:CANCEL"));
}

#[test]
fn alarms_that_do_the_same_are_reported() {
    let two =
        |first: &str, second: &str| event(&format!("DURATION:PT1H\n{}\n{}", alarm(first), alarm(second)));
    assert_rules(&two("TRIGGER:-PT1H\nX-ID:1", "TRIGGER:-PT60M\nUID:b"), &["repeated-alarm"]);
    assert_rules(&two("TRIGGER:-PT1H\nUID:b", "TRIGGER:-PT1H\nUID:b"), &["duplicate-uid"]);
    assert_rules(&two("TRIGGER:-PT1H", "TRIGGER;RELATED=END:-PT1H"), &[]);
    assert_rules(&two("TRIGGER:-PT1H", "TRIGGER:-PT1H\nATTACH:https://example.com/bell"), &[]);
}

#[test]
fn alarms_at_unlikely_times_are_reported() {
    const FIXED: &str = "TRIGGER;VALUE=DATE-TIME:20260105T094500Z";
    const WEEKLY: &str = "RRULE:FREQ=WEEKLY;COUNT=9";
    const ALL_DAY: &str = "DTSTART;VALUE=DATE:20260105";
    for (lines, trigger, expected) in [
        (WEEKLY, FIXED, Some("fixed-alarm-in-series")),
        (WEEKLY, &format!("{FIXED}\nRELATED-TO;RELTYPE=SNOOZE:b"), None),
        ("DURATION:PT1H", FIXED, None),
        ("DURATION:PT1H", "TRIGGER;VALUE=DATE-TIME:20260205T094500Z", Some("alarm-after-end")),
        ("DURATION:PT1H", "TRIGGER:P1D", Some("alarm-after-end")),
        ("DURATION:PT1H", "TRIGGER:PT1H", None),
        ("DURATION:PT1H", "TRIGGER;RELATED=END:P1D", None),
        (ALL_DAY, "TRIGGER:P1D", Some("alarm-after-end")),
        (ALL_DAY, "TRIGGER:PT9H", None),
    ] {
        assert_rules(&event(&format!("{lines}\n{}", alarm(trigger))), expected.as_slice());
    }
    assert!(help(&event(&format!("{WEEKLY}\n{}", alarm(FIXED)))).starts_with("write TRIGGER:-PT15M "));
    let silent = "BEGIN:VALARM\nACTION:NONE\nTRIGGER;VALUE=DATE-TIME:19760401T005545Z\nEND:VALARM";
    assert_rules(&event(&format!("{WEEKLY}\n{silent}")), &[]);
}

#[test]
fn a_place_alarm_has_coordinates() {
    let at = |place: &str| {
        let trigger = "TRIGGER;VALUE=DATE-TIME:19760401T005545Z\nPROXIMITY:DEPART";
        event(&alarm(&format!("{trigger}\nBEGIN:VLOCATION\nUID:b\n{place}\nEND:VLOCATION")))
    };
    assert_rules(&at("NAME:Shop"), &["alarm-without-place"]);
    assert_rules(&at("URL:https://example.com/shop"), &["alarm-without-place"]);
    assert_rules(&at("URL:geo:48.2,16.37"), &[]);
}

#[test]
fn one_of_several_styled_descriptions_is_the_original() {
    const COPY: &str = "STYLED-DESCRIPTION;VALUE=TEXT;DERIVED=TRUE:Agenda";
    assert_rules(&event(&format!("{COPY}\n{COPY} too")), &["no-styled-original"]);
    assert_rules(&event(&format!("{COPY}\n{COPY} too\nSTYLED-DESCRIPTION;VALUE=TEXT:Agenda")), &[]);
    assert_rules(&event(COPY), &[]);
}

#[test]
fn available_times_share_a_uid_only_as_overrides() {
    let with = |second: &str| {
        let available = |lines: &str| {
            format!(
                "BEGIN:AVAILABLE\nUID:b\nDTSTAMP:20260101T000000Z\n{START}\nDURATION:PT8H\n{lines}\nEND:AVAILABLE"
            )
        };
        let both = [available("RRULE:FREQ=DAILY"), available(second)].join("\n");
        calendar(&format!("BEGIN:VAVAILABILITY\n{ID}\n{both}\nEND:VAVAILABILITY"))
    };
    assert_rules(&with("SUMMARY:Late"), &["duplicate-uid"]);
    assert_rules(&with("RECURRENCE-ID:20260106T100000Z"), &[]);
}

#[test]
fn a_task_is_done_or_open() {
    let task = |lines: &str| calendar(&format!("BEGIN:VTODO\n{ID}\n{START}\n{lines}\nEND:VTODO"));
    assert_rules(&task("STATUS:IN-PROCESS\nCOMPLETED:20260105T100000Z"), &["conflicting-progress"]);
    assert_rules(&task("STATUS:NEEDS-ACTION\nPERCENT-COMPLETE:100"), &["conflicting-progress"]);
    assert_rules(&task("STATUS:NEEDS-ACTION\nCOMPLETED:20260105T100000Z\nRRULE:FREQ=DAILY"), &[]);
}

#[test]
fn one_event_under_two_uids_is_noted() {
    let lunch = |uid: &str, lines: &str| entry(uid, &format!("{START}\nSUMMARY:Lunch\n{lines}"));
    let pair = |first: &str, second: &str| calendar(&[lunch("a", first), lunch("b", second)].join("\n"));
    assert_rules(&pair("DURATION:PT1H", "DTEND:20260105T110000Z"), &["duplicate-event"]);
    assert_rules(&pair("DESCRIPTION:Soup", "DESCRIPTION:Soup"), &["duplicate-event"]);
    assert_rules(&pair("DESCRIPTION:Soup", "DESCRIPTION:Fish"), &[]);
    assert_rules(&pair("LOCATION:North", "LOCATION:South"), &[]);
    assert_rules(&pair("STATUS:CANCELLED", "STATUS:CONFIRMED"), &[]);
    let far_apart = [lunch("a", "LOCATION:North"), timetable(5000), lunch("b", "LOCATION:North")].join("\n");
    assert_eq!(found(calendar(&far_apart)), [("duplicate-event".to_owned(), "BEGIN:VEVENT".to_owned())]);
}

#[test]
fn outlook_holds_one_day_of_the_month() {
    let rules = ["BYMONTHDAY=5,20", "BYDAY=MO;BYSETPOS=1,3", "BYMONTHDAY=5", "BYMONTHDAY=4,5;BYSETPOS=-1"];
    let series = rules.map(|parts| event(&format!("RRULE:FREQ=MONTHLY;{parts}")));
    let verdicts = crate::support::verdicts(&["--profile", "outlook"], &series);
    let is_refused = |found: &Vec<String>| found.contains(&"warning unsupported-recurrence".to_owned());
    assert_eq!(Vec::from_iter(verdicts.iter().map(is_refused)), [true, true, false, false]);
}

#[test]
fn no_fix_drops_instances_or_revives_a_cancelled_event() {
    let lines = format!("{START}\nSUMMARY:Review\nSEQUENCE:1\n{DESK}");
    let series = message("ADD", &format!("{lines}\nRRULE:FREQ=DAILY;COUNT=3"));
    assert_eq!(fixed(&series, &[]), series);
    let cancellation = message("CANCEL", &format!("{lines}\nATTENDEE:mailto:a@example.com"));
    assert_eq!(fixed(&cancellation, &["--profile", "caldav"]), cancellation);
    assert!(!fixed(&message("PUBLISH", &lines), &["--profile", "caldav"]).contains("METHOD"));
}

#[test]
fn only_an_alarm_is_described_as_a_reminder() {
    let display = event("BEGIN:VALARM\nACTION:DISPLAY\nTRIGGER:-PT5M\nEND:VALARM");
    assert!(fixed(&display, &[]).contains("DESCRIPTION:"));
    let journal = message("PUBLISH", &format!("{START}\n{DESK}")).replace("VEVENT", "VJOURNAL");
    assert_eq!(fixed(&journal, &["--profile", "itip"]), journal);
}

#[test]
fn scheduling_messages_are_not_merged() {
    let cancellation = message("CANCEL", &format!("SEQUENCE:1\nSTATUS:CANCELLED\n{DESK}"));
    let two = cancellation.clone() + &cancellation.replace("UID:a", "UID:b");
    assert_eq!(fixed(&two, &["--profile", "subscription"]), two);
}
