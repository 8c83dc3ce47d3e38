//! Every restriction table of RFC 5546.

use crate::support::{BERLIN, ID, calendar, verdicts};

/// The method, the component, and the rows that say more than RFC 5545. A bare name occurs exactly
/// once, `+` at least once, `?` at most once and `!` never. Two rows differ from the print: a task's
/// REFRESH needs ORGANIZER (erratum 2097), and an event's COUNTER may leave out SEQUENCE.
/// The limit of one VTIMEZONE is left out, as the same rows demand each that is used.
const TABLES: [&str; 22] = [
    "PUBLISH VEVENT+ DTSTART ORGANIZER SUMMARY CONTACT? RRULE? ATTENDEE! REQUEST-STATUS!",
    "REQUEST VEVENT+ ATTENDEE+ DTSTART ORGANIZER SUMMARY REQUEST-STATUS! RRULE?",
    "REPLY VEVENT+ ATTENDEE ORGANIZER RRULE? VALARM!",
    "ADD VEVENT DTSTART ORGANIZER SEQUENCE SUMMARY EXDATE! RECURRENCE-ID! REQUEST-STATUS! RDATE! RRULE!",
    "CANCEL VEVENT+ ORGANIZER SEQUENCE RRULE? REQUEST-STATUS! VALARM!",
    "REFRESH VEVENT ATTENDEE ORGANIZER ATTACH! CATEGORIES! CLASS! CONTACT! CREATED! DESCRIPTION! DTEND! \
     DTSTART! DURATION! EXDATE! GEO! LAST-MODIFIED! LOCATION! PRIORITY! RDATE! RELATED-TO! \
     REQUEST-STATUS! RESOURCES! RRULE! SEQUENCE! STATUS! SUMMARY! TRANSP! URL! VALARM!",
    "COUNTER VEVENT DTSTART ORGANIZER SUMMARY RRULE?",
    "DECLINECOUNTER VEVENT+ ATTENDEE+ ORGANIZER SEQUENCE RRULE? VALARM!",
    "PUBLISH VFREEBUSY+ DTSTART DTEND ORGANIZER ATTENDEE! DURATION! REQUEST-STATUS! VALARM! VTIMEZONE!",
    "REQUEST VFREEBUSY ATTENDEE+ DTEND DTSTART ORGANIZER FREEBUSY! DURATION! REQUEST-STATUS! URL! VALARM! \
     VTIMEZONE!",
    "REPLY VFREEBUSY ATTENDEE DTEND DTSTART ORGANIZER DURATION! SEQUENCE! VALARM! VTIMEZONE!",
    "PUBLISH VTODO+ DTSTART ORGANIZER PRIORITY SUMMARY RRULE? ATTENDEE! REQUEST-STATUS!",
    "REQUEST VTODO+ ATTENDEE+ DTSTART ORGANIZER PRIORITY SUMMARY RRULE? REQUEST-STATUS!",
    "REPLY VTODO+ ATTENDEE ORGANIZER RRULE? VALARM!",
    "ADD VTODO ORGANIZER PRIORITY SEQUENCE SUMMARY EXDATE! RECURRENCE-ID! REQUEST-STATUS! RDATE! RRULE!",
    "CANCEL VTODO+ ORGANIZER SEQUENCE RRULE? REQUEST-STATUS! VALARM!",
    "REFRESH VTODO ATTENDEE ATTACH! CATEGORIES! CLASS! COMMENT! COMPLETED! CONTACT! CREATED! DESCRIPTION! \
     DTSTART! DUE! DURATION! EXDATE! GEO! LAST-MODIFIED! LOCATION! ORGANIZER PERCENT-COMPLETE! PRIORITY! \
     RDATE! RELATED-TO! REQUEST-STATUS! RESOURCES! RRULE! SEQUENCE! STATUS! URL! VALARM!",
    "COUNTER VTODO ATTENDEE+ ORGANIZER PRIORITY SUMMARY RRULE?",
    "DECLINECOUNTER VTODO ATTENDEE+ ORGANIZER SEQUENCE RRULE? VALARM!",
    "PUBLISH VJOURNAL+ DESCRIPTION DTSTART ORGANIZER RRULE? ATTENDEE! REQUEST-STATUS!",
    "ADD VJOURNAL DESCRIPTION DTSTART ORGANIZER SEQUENCE ATTENDEE! EXDATE! RECURRENCE-ID! REQUEST-STATUS! \
     RDATE! RRULE!",
    "CANCEL VJOURNAL+ ORGANIZER SEQUENCE ATTENDEE! DESCRIPTION? RRULE? REQUEST-STATUS! VALARM!",
];

fn sample(name: &str) -> String {
    let value = match name {
        "VALARM" => {
            return "BEGIN:VALARM\nACTION:AUDIO\nTRIGGER;VALUE=DATE-TIME:20260105T090000Z\nEND:VALARM".into();
        }
        "ATTENDEE" | "ORGANIZER" | "ATTACH" | "URL" => "mailto:a@example.com",
        "DTSTART" | "CREATED" | "COMPLETED" | "LAST-MODIFIED" | "RECURRENCE-ID" => "20260105T100000Z",
        "DTEND" | "DUE" | "RDATE" | "EXDATE" => "20260106T100000Z",
        "SEQUENCE" | "PRIORITY" | "PERCENT-COMPLETE" => "1",
        "DURATION" => "PT1H",
        "FREEBUSY" => "20260105T100000Z/PT1H",
        "RRULE" => "FREQ=DAILY;COUNT=3",
        "REQUEST-STATUS" => "2.0;Success",
        "STATUS" => "CANCELLED",
        "TRANSP" => "OPAQUE",
        "CLASS" => "PUBLIC",
        "GEO" => "1;2",
        _ => "Text",
    };
    format!("{name}:{value}")
}

fn component(name: &str, rows: &[&str]) -> String {
    let lines: String = rows.iter().map(|row| sample(row) + "\n").collect();
    format!("BEGIN:{name}\n{ID}\n{lines}END:{name}")
}

/// The smallest message that a table allows, and one more for each way to keep or break a row.
/// Each comes with whether it is valid.
fn messages(table: &str) -> Vec<(String, bool)> {
    let words: Vec<_> = table.split_whitespace().collect();
    let (method, kind, rows) = (words[0], words[1].trim_end_matches('+'), &words[2..]);
    let required: Vec<_> =
        rows.iter().filter(|row| !row.ends_with(['?', '!'])).map(|row| row.trim_end_matches('+')).collect();
    let message = |body: &str| calendar(&format!("METHOD:{method}\n{body}"));
    let with = |more: &[&str]| message(&component(kind, &[&required, more].concat()));
    let least = component(kind, &required);
    let mut cases = vec![(message(&least), true)];
    let second = match kind {
        "VFREEBUSY" => least.replace("UID:a", "UID:b"),
        _ => component(kind, &[&required[..], &["RECURRENCE-ID"]].concat()),
    };
    cases.push((message(&format!("{least}\n{second}")), words[1].ends_with('+')));
    for row in rows {
        let name = row.trim_end_matches(['+', '?', '!']);
        let start: &[&str] =
            if name == "RRULE" && !required.contains(&"DTSTART") { &["DTSTART"] } else { &[] };
        match (name, &row[name.len()..]) {
            ("VTIMEZONE", _) => cases.push((message(&format!("{BERLIN}\n{least}")), false)),
            (_, "!") => cases.push((with(&[start, &[name]].concat()), false)),
            (_, "?") => {
                cases.push((with(&[start, &[name]].concat()), true));
                cases.push((with(&[start, &[name, name]].concat()), false));
            }
            (_, mark) => {
                let without: Vec<_> = required.iter().copied().filter(|other| *other != name).collect();
                cases.push((message(&component(kind, &without)), false));
                cases.push((with(&[name]), mark == "+"));
            }
        }
    }
    cases
}

/// The rules of the errors in each calendar.
fn errors(arguments: &[&str], calendars: &[String]) -> Vec<Vec<String>> {
    let all = verdicts(arguments, calendars);
    let errors = |found: &Vec<String>| {
        found.iter().filter_map(|verdict| verdict.strip_prefix("error ")).map(str::to_owned).collect()
    };
    all.iter().map(errors).collect()
}

#[test]
fn every_row_of_every_table_is_enforced() {
    for table in TABLES {
        let (calendars, valid): (Vec<_>, Vec<_>) = messages(table).into_iter().unzip();
        let profile: &[&str] = if table.starts_with("PUBLISH") { &["--profile", "itip"] } else { &[] };
        for ((found, calendar), valid) in errors(profile, &calendars).iter().zip(&calendars).zip(valid) {
            assert_eq!(found.is_empty(), valid, "{found:?} in\n{calendar}");
        }
    }
}

#[test]
fn a_published_feed_is_no_message_unless_the_profile_says_so() {
    let feed = [calendar(&format!("METHOD:PUBLISH\n{}", component("VEVENT", &["DTSTART", "SUMMARY"])))];
    assert!(errors(&[], &feed)[0].is_empty());
    assert_eq!(errors(&["--profile", "itip"], &feed), [["missing-property"]]);
}

#[test]
fn conditions_beside_the_tables_are_enforced() {
    let people = "ORGANIZER:mailto:desk@example.com\nATTENDEE:mailto:a@example.com";
    let event = |method: &str, lines: &str| {
        format!("METHOD:{method}\nBEGIN:VEVENT\n{ID}\n{people}\n{lines}\nEND:VEVENT")
    };
    let full = "DTSTART:20260105T100000Z\nSUMMARY:Review";
    let zone = BERLIN.replace("END:DAYLIGHT", "RDATE:19800406T020000\nEND:DAYLIGHT");
    let cases = [
        (event("REQUEST", &format!("{full}\nSTATUS:CANCELLED")), Some("invalid-token")),
        (event("CANCEL", "SEQUENCE:1\nSTATUS:CONFIRMED"), Some("invalid-token")),
        (event("ADD", &format!("{full}\nSEQUENCE:0")), Some("value-out-of-range")),
        (event("REPLY", "ATTENDEE;DELEGATED-FROM=\"mailto:a@example.com\":mailto:b@example.com"), None),
        (
            event("REPLY", "SEQUENCE:0").replace("ATTENDEE", "ATTENDEE;PARTSTAT=DELEGATED"),
            Some("missing-parameter"),
        ),
        (event("REPLY", "REQUEST-STATUS:3.1;Bad value\nREQUEST-STATUS:3.2;Bad parameter"), None),
        (event("REPLY", "REQUEST-STATUS:5.1;Down\nREQUEST-STATUS:2.0;Success"), Some("mixed-status-classes")),
        (format!("{}\n{zone}", event("REQUEST", full)), Some("conflicting-properties")),
        (event("REQUEST", full).replace("VEVENT", "VJOURNAL"), Some("method-not-for-component")),
        (event("X-POLL", "SUMMARY:Lunch"), None),
    ];
    let calendars: Vec<_> = cases.iter().map(|(body, _)| calendar(body)).collect();
    for (found, (body, rule)) in errors(&[], &calendars).iter().zip(cases) {
        assert_eq!(found, rule.as_slice(), "in\n{body}");
    }
}
