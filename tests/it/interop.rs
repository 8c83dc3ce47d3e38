//! Faults of real feeds, the client profiles, and valid input that other tools refuse.

use crate::fixes::fixed;
use crate::support::{BERLIN, ID, assert_found, calendar, event, found, verdicts};
use crate::zones::with;

const IN_BERLIN: &str = "DTSTART;TZID=Europe/Berlin:20260105T100000";

fn alarm(lines: &str) -> String {
    event(&format!("BEGIN:VALARM\n{lines}\nEND:VALARM"))
}

fn zone_last() -> String {
    calendar(&format!("BEGIN:VEVENT\n{ID}\n{IN_BERLIN}\nEND:VEVENT\n{BERLIN}"))
}

fn family(master: &str, exception: &str) -> String {
    let series =
        format!("{BERLIN}\nBEGIN:VEVENT\n{ID}\n{IN_BERLIN}\nRRULE:FREQ=WEEKLY\n{master}\nEND:VEVENT");
    with(&series, &format!("RECURRENCE-ID:20260112T090000Z\nDTSTART:20260112T120000Z\n{exception}"))
}

fn in_tokyo(observances: &[&str]) -> String {
    let part = |name: &&str| {
        format!("BEGIN:{name}\nDTSTART:16010101T000000\nTZOFFSETFROM:+0900\nTZOFFSETTO:+0900\nEND:{name}\n")
    };
    let zone = format!(
        "BEGIN:VTIMEZONE\nTZID:Asia/Tokyo\n{}END:VTIMEZONE",
        observances.iter().map(part).collect::<String>()
    );
    with(&zone, "DTSTART;TZID=Asia/Tokyo:20260105T100000")
}

#[test]
fn the_page_names_only_rules_that_exist() {
    let rows = include_str!("../../docs/interop.md").lines().filter(|line| line.starts_with("| "));
    let cells = rows.filter_map(|row| row.split(" | ").nth(1));
    let names: Vec<&str> = cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).collect();
    assert!(names.len() > 100);
    let builder = names.iter().fold(calint::Linter::builder(), |builder, name| builder.severity(name, None));
    builder.build().unwrap();
    assert!(calint::Linter::builder().severity("no-such-rule", None).build().is_err());
}

#[test]
fn valid_but_unusual_input_gets_no_warning() {
    let free_busy = |method: &str, lines: &str| {
        let times = "DTSTART:20260105T000000Z\nDTEND:20260106T000000Z\nORGANIZER:mailto:a@example.com";
        calendar(&format!("METHOD:{method}\nBEGIN:VFREEBUSY\n{ID}\n{times}\n{lines}\nEND:VFREEBUSY"))
    };
    let display_name = with(&BERLIN.replace("Europe/Berlin", "(UTC+01:00) Bern"), IN_BERLIN);
    let files = [
        with(&BERLIN.replace("-1SU", "-1SU;BYMINUTE=0"), IN_BERLIN),
        event("LOCATION:\nDESCRIPTION:\nX-NOTE:"),
        with(&BERLIN.replace("END:DAYLIGHT", "COMMENT:Summer\nEND:DAYLIGHT"), IN_BERLIN),
        free_busy("PUBLISH", "FREEBUSY:20260105T100000Z/PT1H\nURL:https://example.com/busy.ifb"),
        free_busy("REQUEST", "ATTENDEE:mailto:b@example.com"),
        free_busy(
            "REPLY",
            "ATTENDEE:mailto:b@example.com\nFREEBUSY:20260105T100000Z/PT1H,20260105T140000Z/PT2H",
        ),
        family("EXDATE:20260119T090000Z,20260126T090000Z", "SUMMARY:Moved"),
        event("RECURRENCE-ID:20260105T090000Z"),
        event("X-Link:https://example.com\nlocation:Hall"),
        alarm("UID:b@example.com\nACKNOWLEDGED:20260105T095500Z\nACTION:AUDIO\nTRIGGER:PT5M"),
        with("NAME:Team\nCOLOR:teal", "DTSTART:20260105T100000Z"),
        event("CATEGORIES:Work\nCATEGORIES:Travel,Rail\nDESCRIPTION:one\ttwo"),
        event("DESCRIPTION:see\n  also: this"),
        event("SUMMARY:One") + &event("SUMMARY:Two"),
        event(&format!("{IN_BERLIN}\nRDATE;VALUE=PERIOD;TZID=Europe/Berlin:20260107T100000/PT2H")),
        event("DURATION;VALUE=DURATION:PT1H\nDTSTART;VALUE=DATE-TIME:20260105T100000Z"),
        event(
            "ORGANIZER;CN=Zoë Müller:mailto:a@example.com
ATTENDEE;MEMBER=\"mailto:x@example.com\",\"mailto:y@example.com\":\n mailto:b@example.com",
        ),
        event("RRULE;X-SOURCE=import:FREQ=WEEKLY"),
        in_tokyo(&["STANDARD"]),
        in_tokyo(&["DAYLIGHT"]),
        in_tokyo(&["STANDARD", "DAYLIGHT"]),
        zone_last(),
    ];
    for (file, verdict) in files.iter().zip(verdicts(&[], &files)) {
        assert_eq!(verdict, [""; 0], "in\n{file}");
    }
    let disputed = [
        alarm("ACTION:NONE\nTRIGGER;VALUE=DATE-TIME:19760401T005545Z"),
        display_name.replace("=Europe/Berlin", "=\"(UTC+01:00) Bern\""),
        with(&BERLIN.replace("Berlin\n", "Berlin\nCOMMENT:From the web\n"), IN_BERLIN),
        family("SUMMARY:Review", "RRULE:FREQ=DAILY"),
        alarm("ACTION:DISPLAY\nDESCRIPTION:Soon\nSUMMARY:Soon\nTRIGGER:-PT5M"),
        event("SUMMARY:One") + "\r\n",
    ];
    for file in disputed {
        assert!(!calint::Linter::new().check(file.as_bytes()).unwrap().has_errors(), "in\n{file}");
    }
}

#[test]
fn ordinary_text_is_left_alone() {
    for line in [
        "SUMMARY:R&D\\; a <b and <jo@example.com>",
        "DESCRIPTION:C:\\\\new\\\\\\nand D:\\\\",
        "SUMMARY:Cancelled flights: what to do",
        "CATEGORIES:Work,Paris\\, France",
        "SUMMARY:\u{FF21}",
        "DTSTART:20260105T000000Z\nDTEND:20260105T010000Z",
    ] {
        assert_found(event(line), &[]);
    }
}

#[test]
fn leftovers_are_mended_by_unsafe_fixes() {
    for (before, rule, after) in [
        ("SUMMARY:Q&amp\\;A &#8211\\; &#x2C\\;", "html-in-text", "SUMMARY:Q&A – \\,"),
        ("DESCRIPTION:a\\\\\\, b\\\\nC", "double-escaping", "DESCRIPTION:a\\, b\\nC"),
        ("SUMMARY:a\u{FFFF}b\u{FFFE}", "noncharacter", "SUMMARY:ab"),
        ("CREATED:00001231T000000Z\nSUMMARY:a", "year-zero", "SUMMARY:a"),
    ] {
        let file = event(before);
        assert_eq!(found(&file).into_iter().map(|(rule, _)| rule).collect::<Vec<_>>(), [rule]);
        assert_eq!(fixed(&file, &[]), file.as_bytes());
        assert_eq!(String::from_utf8_lossy(&fixed(&file, &["--unsafe-fixes"])), event(after));
    }
}

#[test]
fn client_rules_need_their_profile() {
    let excluded = |year| format!("EXDATE:{year}0105T100000Z\n");
    let many_exdates = event(&((2027..2528).map(excluded).collect::<String>() + "RRULE:FREQ=YEARLY"));
    for (profile, file, rule) in [
        ("outlook", zone_last(), "zone-after-use"),
        ("outlook", in_tokyo(&["DAYLIGHT"]), "irregular-zone"),
        ("outlook", event("RDATE:20260107T100000Z"), "unsupported-recurrence"),
        ("outlook", event("RRULE:FREQ=MONTHLY;BYDAY=1MO,3MO"), "unsupported-recurrence"),
        ("google", family("SEQUENCE:2", "SEQUENCE:1"), "override-sequence-behind"),
        ("google", many_exdates, "many-exdates"),
        (
            "google",
            event(&format!("DESCRIPTION:{}", format!("{}\n ", "a".repeat(60)).repeat(17_000) + "a")),
            "large-file",
        ),
        ("apple", event("rrule:FREQ=WEEKLY"), "lower-case-name"),
    ] {
        let files = [file];
        assert_eq!(verdicts(&[], &files), [[""; 0]], "{rule}");
        assert_eq!(verdicts(&["--profile", profile], &files), [[format!("warning {rule}")]]);
    }
}

#[test]
fn fixed_files_suit_all_three_clients() {
    let profiles = ["--profile", "outlook", "--profile", "google", "--profile", "apple"];
    let generated = event("DTSTART;TZID=Asia/Jerusalem:20260105T100000\nrrule:FREQ=MONTHLY;BYDAY=1MO");
    for file in [zone_last(), generated] {
        let fixed = String::from_utf8(fixed(file, &profiles)).unwrap();
        assert_eq!(verdicts(&profiles, &[fixed]), [[""; 0]]);
    }
}
