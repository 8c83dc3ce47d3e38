//! Calendars inside mail.

use base64::Engine;

use crate::support::{BERLIN, ID, assert_found, calendar, converted, found};

const REQUEST: &str = "text/calendar; method=REQUEST; charset=UTF-8";

pub fn invitation(lines: &str) -> String {
    calendar(&format!(
        "METHOD:REQUEST\nBEGIN:VEVENT\n{ID}\nDTSTART:20260105T100000Z\nSUMMARY:Café\nORGANIZER:mailto:a@example.com
ATTENDEE:mailto:b@example.com\n{lines}END:VEVENT"
    ))
}

pub fn part(media_type: &str, encoding: &str, body: &str) -> String {
    format!("Content-Type: {media_type}\r\nContent-Transfer-Encoding: {encoding}\r\n\r\n{body}")
}

pub fn multipart(subtype: &str, parts: &[String]) -> String {
    let parts: String = parts.iter().map(|part| format!("--{subtype}\r\n{part}\r\n")).collect();
    format!("Content-Type: multipart/{subtype};\r\n boundary=\"{subtype}\"\r\n\r\n{parts}--{subtype}--\r\n")
}

pub fn mail(entity: &str) -> String {
    format!("From: Zoë <a@example.com>\r\nMIME-Version: 1.0\r\n{entity}")
}

pub fn base64(text: &str) -> String {
    base64::engine::general_purpose::STANDARD.encode(text)
}

#[test]
fn an_invitation_is_clean_however_it_is_wrapped_and_saved() {
    let (text, body) = (part("text/plain", "7bit", "Hello"), invitation(""));
    let quoted = body.replace('é', "=C3=\r\n=A9");
    for calendar in [
        part(REQUEST, "8bit", &body),
        part(REQUEST, "BASE64", &base64(&body)),
        part(REQUEST, "quoted-printable", &quoted),
    ] {
        let both = multipart("alternative", &[text.clone(), calendar.clone()]);
        let attached = multipart("mixed", &[both.clone(), part("application/ics", "base64", &base64(&body))]);
        for entity in [calendar, part("message/rfc822", "8bit", &mail(&both)), both, attached] {
            assert_found(mail(&entity), &[]);
            assert_found(mail(&entity).replace("\r\n", "\n"), &[]);
        }
    }
}

#[test]
fn spans_are_exact_unless_an_encoding_hides_the_bytes() {
    let body = invitation("PRIORITY:11\n");
    let plain = mail(&multipart("mixed", &[part("text/plain", "8bit", "§"), part(REQUEST, "8bit", &body)]));
    assert_found(&plain, &[("value-out-of-range", "11")]);
    let latin: Vec<u8> =
        plain.replace('§', "\u{1}").bytes().map(|byte| if byte == 1 { 0xA7 } else { byte }).collect();
    assert_found(&latin, &[("value-out-of-range", "11")]);
    let line = plain.lines().position(|line| line == "PRIORITY:11").unwrap() + 1;
    let start = calint::Linter::new().check(&latin).unwrap().diagnostics()[0].location.start;
    assert_eq!((start.line, start.column), (line, 10));

    assert_found(mail(&part(REQUEST, "base64", &base64(&body))), &[("value-out-of-range", &base64(&body))]);
    let forwarded = base64(&plain);
    assert_found(mail(&part("message/rfc822", "base64", &forwarded)), &[("value-out-of-range", &forwarded)]);
}

#[test]
fn the_header_must_agree_with_the_calendar() {
    for (parameters, rule, text) in [
        ("; charset=utf-8", "missing-mail-method", "text/calendar; charset=utf-8"),
        ("; charset=utf-8;\r\n METHOD=\"cancel\"", "mail-method-differs", "METHOD=\"cancel\""),
        (
            "; method=request; charset=utf-8; component=vevent; component=VTODO",
            "mail-component-differs",
            "component=VTODO",
        ),
        ("; method=REQUEST", "wrong-mail-charset", "text/calendar; method=REQUEST"),
        ("; method=REQUEST; charset=us-ascii", "wrong-mail-charset", "charset=us-ascii"),
    ] {
        assert_found(
            mail(&part(&format!("text/calendar{parameters}"), "8bit", &invitation(""))),
            &[(rule, text)],
        );
    }
}

#[test]
fn publish_is_a_scheduling_message_in_mail() {
    let feed = calendar(&format!(
        "METHOD:PUBLISH\nBEGIN:VEVENT\n{ID}\nDTSTART:20260105T100000Z\nSUMMARY:A\nEND:VEVENT"
    ));
    assert_found(&feed, &[]);
    assert_found(
        mail(&part("text/calendar; method=PUBLISH", "7bit", &feed)),
        &[("missing-property", "BEGIN:VEVENT")],
    );
}

#[test]
fn xcal_needs_an_icalendar_alternative() {
    let xcal = part(
        "application/calendar+xml",
        "8bit",
        "<icalendar xmlns=\"urn:ietf:params:xml:ns:icalendar-2.0\"/>",
    );
    let parts = [part(REQUEST, "8bit", &invitation("")), xcal];
    let is_lone =
        |entity: &str| found(mail(entity)).iter().any(|(rule, _)| rule == "xcal-without-alternative");
    assert!(is_lone(&parts[1]) && is_lone(&multipart("mixed", &parts)));
    assert!(!is_lone(&multipart("alternative", &parts)));
}

#[test]
fn mail_that_yields_no_calendar_says_why() {
    assert_found(
        mail(&part("text/plain", "7bit", "Hello")),
        &[("not-a-calendar", "From: Zoë <a@example.com>")],
    );
    assert_found(mail(&part(REQUEST, "base64", "QkVHS\r\n")), &[("malformed-mail", "QkVHS")]);
    assert_found(
        mail(&part("multipart/mixed; boundary=x", "7bit", "--y\r\n")),
        &[("malformed-mail", "boundary=x")],
    );
    let deep = mail(&"Content-Type: message/rfc822\r\n\r\n".repeat(10_000));
    assert!(
        calint::Linter::new().check(deep.as_bytes()).unwrap_err().to_string().contains("nested mail parts")
    );
}

#[test]
fn each_message_of_a_mailbox_is_checked() {
    let message =
        |lines| format!("From a@example.com\r\n{}\r\n", mail(&part(REQUEST, "8bit", &invitation(lines))));
    assert_found(message("") + &message("PRIORITY:11\n"), &[("value-out-of-range", "11")]);
}

#[test]
fn no_truncation_of_a_mail_panics_or_passes_a_broken_calendar() {
    let whole = mail(&multipart("mixed", &[part(REQUEST, "8bit", &invitation(""))]));
    for end in 0..whole.find("END:VCALENDAR").unwrap() {
        assert!(calint::Linter::new().check(&whole.as_bytes()[..end]).unwrap().has_errors(), "cut at {end}");
    }
}

#[test]
fn any_printable_header_name_may_come_first() {
    let message = mail(&part("text/calendar; method=REQUEST; charset=utf-8", "7bit", &invitation("")));
    assert_eq!(
        crate::support::found(format!("X-Spam/Score: 1\r\n{message}")),
        crate::support::found(message)
    );
}

/// The errors of a mail with one invitation as iCalendar and one as xCal. `@` is the usual start.
fn errors_of_alternatives(lines: [&str; 2]) -> Vec<String> {
    let [ics, other] = lines.map(|lines| {
        let zone = if lines.contains("Berlin") { format!("{BERLIN}\n") } else { String::new() };
        let lines = lines.replace('@', "DTSTART:20260105T100000Z\n");
        let event = invitation("").replace("DTSTART:20260105T100000Z\r\n", &lines.replace('\n', "\r\n"));
        event.replace("BEGIN:VEVENT", &format!("{}BEGIN:VEVENT", zone.replace('\n', "\r\n")))
    });
    let xcal =
        part("application/calendar+xml; method=REQUEST; charset=UTF-8", "8bit", &converted(other, "xcal"));
    let file = mail(&multipart("alternative", &[part(REQUEST, "8bit", &ics), xcal]));
    let report = calint::Linter::new().check(file.as_bytes()).unwrap();
    let errors = report.diagnostics().iter().filter(|found| found.severity == calint::Severity::Error);
    errors.map(|found| found.message.clone()).collect()
}

const IN_BERLIN: &str = "DTSTART;TZID=Europe/Berlin:20260105T110000\n";

#[test]
fn alternatives_may_differ_in_spelling() {
    for lines in [
        ["@", IN_BERLIN],
        ["@DTEND:20260105T110000Z\n", "@DURATION:PT60M\n"],
        ["@RRULE:FREQ=DAILY;COUNT=3\n", "@RRULE:FREQ=DAILY;UNTIL=20260107T100000Z\n"],
        ["@RRULE:FREQ=WEEKLY\n", "@RRULE:FREQ=WEEKLY;INTERVAL=1;BYDAY=MO\n"],
        ["@SEQUENCE:0\nSTATUS:confirmed\n", "@STATUS:CONFIRMED\n"],
        ["@LOCATION;LANGUAGE=de:Saal\n", "@LOCATION;LANGUAGE=en:Hall\n"],
    ] {
        assert_eq!(errors_of_alternatives(lines), [""; 0], "{lines:?}");
    }
}

#[test]
fn alternatives_must_show_the_same() {
    let weekly_in_berlin = format!("{IN_BERLIN}RRULE:FREQ=WEEKLY\n");
    for (lines, difference) in [
        (
            ["@", "DTSTART:20260105T110000Z\n"],
            "the start is 2026-01-05T11:00:00Z here, but 2026-01-05T10:00:00Z",
        ),
        (["@PRIORITY:11\n", "DTSTART:20260105T110000Z\n"], "the start is"),
        (["@DURATION:PT1H\n", "@DURATION:PT2H\n"], "the end is"),
        (["@RRULE:FREQ=DAILY;COUNT=3\n", "@RRULE:FREQ=DAILY;COUNT=4\n"], "occurrence 4 is"),
        (["@RRULE:FREQ=WEEKLY\n", &weekly_in_berlin], "occurrence 13 is"),
        (["@RECURRENCE-ID:20260105T100000Z\n", "@RECURRENCE-ID:20260112T100000Z\n"], "another instance"),
        (["@LOCATION:Hall\n", "@LOCATION:Lab\n"], "LOCATION is `Lab` here, but `Hall` there"),
    ] {
        let errors = errors_of_alternatives(lines);
        assert!(errors.last().is_some_and(|last| last.contains(difference)), "{lines:?}: {errors:?}");
    }
}

#[test]
fn an_invitation_needs_a_calendar_part() {
    let body = invitation("");
    for media_type in ["application/ics", "text/x-vcalendar", "application/octet-stream; name=a.ics"] {
        let attached = part(media_type, "8bit", &body);
        let rules: Vec<String> = found(mail(&attached)).into_iter().map(|(rule, _)| rule).collect();
        assert_eq!(rules, ["invitation-only-attached"]);
        assert_found(
            mail(&multipart("mixed", &[attached, part(REQUEST, "8bit", &invitation("PRIORITY:1\n"))])),
            &[],
        );
    }
}
