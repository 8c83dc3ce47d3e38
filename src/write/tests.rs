//! Seeded round trips through each format, and what must be refused.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::ics::parameter_value;
use super::writer::Format::{self, Ics, Jcal, Xcal};
use crate::engine::convert;
use crate::source::Input;
use crate::value::text::escape;

fn calendar(lines: &[String]) -> String {
    let head = "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//A//B//EN\r\nBEGIN:VEVENT\r\nUID:a\r\n\
                DTSTAMP:20260101T000000Z\r\nDTSTART:20260105T100000Z\r\n";
    let alarm = "BEGIN:VALARM\r\nACTION:AUDIO\r\nTRIGGER:-PT5M\r\nEND:VALARM\r\n";
    format!("{head}{}\r\n{alarm}END:VEVENT\r\nEND:VCALENDAR\r\n", lines.join("\r\n"))
}

/// The output, or the text at which it was refused.
fn converted(file: &str, format: Format) -> Result<String, String> {
    let conversion = convert(Input::new(file.as_bytes()), format).unwrap();
    let place = |why: String| {
        let is_named = |found: &&crate::Diagnostic| {
            let start = found.location.start;
            why.contains(&format!("{} at {}:{}", found.rule, start.line, start.column))
        };
        file[conversion.report.diagnostics.iter().find(is_named).unwrap().location.span.range()].to_owned()
    };
    conversion.output.clone().map_err(place)
}

fn rules_broken(file: &str) -> Vec<String> {
    let report = crate::Linter::new().check(file.as_bytes()).unwrap();
    let mut rules: Vec<String> = report.diagnostics.iter().map(|found| found.rule.to_string()).collect();
    rules.retain(|rule| rule != "long-line");
    rules.sort();
    rules
}

/// Text made of everything that means something in one of the formats.
fn hostile() -> impl Strategy<Value = String> {
    r#"(a|é|😀| |\t|\n|\\|\\n|,|;|:|"|'|\^|\^n|<|>|&|&amp;|\]\]>|</text>|"\], \["|\nEND:VEVENT\n|\u{2028}|\u{85}){0,12}"#
}

/// Content lines as the iCalendar writer spells them, some with faults of meaning.
fn line() -> impl Strategy<Value = String> {
    let text = || hostile().prop_map(|text| escape(&text).into_owned());
    let parameter = || hostile().prop_map(|text| parameter_value(&text, false));
    prop_oneof![
        ("SUMMARY|COMMENT|X-NOTE;VALUE=TEXT|STYLED-DESCRIPTION;VALUE=TEXT", text())
            .prop_map(|(name, text)| format!("{name}:{text}")),
        (text(), text()).prop_map(|(one, two)| format!("CATEGORIES:a{one},b{two}")),
        (text(), text()).prop_map(|(one, two)| format!("REQUEST-STATUS:3.1;{one};b{two}")),
        (parameter(), parameter(), parameter())
            .prop_map(|(name, one, two)| format!("ORGANIZER;CN={name};X-A={one},{two}:mailto:a@example.com")),
        hostile().prop_map(|raw| format!("X-RAW:{}", raw.replace('\n', ""))),
        text().prop_map(|text| format!("XML:<a xmlns=\"urn:x\">{}</a>", text.replace(['<', '&', '>'], "."))),
        r#"ATTENDEE;RSVP=(TRUE|FALSE);MEMBER="mailto:a@example\.com"(,"mailto:b@example\.com")?:mailto:c@example\.com"#,
        "(DTEND|EXDATE|RDATE|CREATED):20260[12][0-3][0-9]T[012][05]0000Z?",
        "(DTEND|EXDATE|RDATE|X-DAY);VALUE=DATE:20260[12][0-3][0-9]",
        "RDATE;VALUE=PERIOD:20260106T100000Z/(-?PT1H|2026010[57]T100000Z)(,20260206T100000Z/P1D)?",
        "RRULE:FREQ=(DAILY|WEEKLY|YEARLY)(;COUNT=[0-9]|;UNTIL=20270101(T000000Z)?)?(;BYHOUR=10,2[0-5])?(;BYDAY=(-1)?MO(,TU)?)?(;WKST=SU)?",
        "RRULE:RSCALE=HEBREW;FREQ=YEARLY;BYMONTH=(4|5L|4,5L)(;SKIP=FORWARD)?",
        r"GEO:-?[1-9][0-9]\.[0-9]{1,20};(0|1[0-9]{2})",
        "(PRIORITY|SEQUENCE|X-N;VALUE=INTEGER):-?[1-9][0-9]?",
        "X-V;VALUE=(BOOLEAN:(TRUE|FALSE)|TIME:[12][05]0000Z?|UTC-OFFSET:[+-]0[01]00(30)?|X-OWN:a;b,c|FLOAT:1,0\\.5)",
        "ATTACH;(FMTTYPE=text/plain;)?ENCODING=BASE64;VALUE=BINARY:(aGkh){1,40}",
        "(DURATION:-?P(T1H|2W)|URL:https://example\\.com/a,b;c&d|STATUS:(CONFIRMED|DONE)|CONFERENCE;VALUE=URI:tel:1)",
    ]
}

proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(5545), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_round_trip_keeps_every_line_and_every_finding(lines in prop::collection::vec(line(), 1..6)) {
        let ics = calendar(&lines);
        for format in [Ics, Jcal, Xcal] {
            let there = converted(&ics, format).unwrap();
            let back = converted(&there, Ics).unwrap();
            prop_assert!(back.split("\r\n").all(|line| line.len() <= 75));
            prop_assert_eq!(&back.replace("\r\n ", ""), &ics, "{}", there);
            prop_assert_eq!(rules_broken(&there), rules_broken(&ics), "{}", there);
        }
    }

    #[test]
    fn other_parsers_find_the_text_and_nothing_more(text in hostile(), name in hostile()) {
        let ics = calendar(&[format!("SUMMARY;X-A={}:{}", parameter_value(&name, false), escape(&text))]);

        let json: serde_json::Value = serde_json::from_str(&converted(&ics, Jcal).unwrap()).unwrap();
        let properties = json[2][0][1].as_array().unwrap();
        prop_assert_eq!(&properties[3..], [serde_json::json!(["summary", {"x-a": name}, "text", text])]);

        let xml = converted(&ics, Xcal).unwrap();
        let document = roxmltree::Document::parse(&xml).unwrap();
        let summary = document.descendants().find(|node| node.has_tag_name("summary")).unwrap();
        let elements = summary.descendants().filter(roxmltree::Node::is_element);
        let found: Vec<_> = elements.map(|node| (node.tag_name().name(), node.text().unwrap_or_default())).collect();
        prop_assert_eq!(found, [("summary", ""), ("parameters", ""), ("x-a", ""), ("unknown", &*name), ("text", &*text)]);
    }
}

#[test]
fn what_a_format_cannot_carry_is_refused_at_its_text() {
    for (line, formats, place) in [
        ("SUMMARY:a\u{1}b", &[Ics, Xcal][..], "\u{1}"),
        ("SUMMARY;X-A=\u{FFFF}:a", &[Xcal], "\u{FFFF}"),
        ("1ST:a", &[Xcal], "1ST"),
        ("SUMMARY;LANGUAGE=en;LANGUAGE=de:a", &[Jcal], "LANGUAGE=de"),
        ("X-A;VALUE=INTEGER:many", &[Jcal, Xcal], "many"),
        ("SUMMARY;ENCODING=BASE64:/w==", &[Jcal, Xcal], "/w=="),
        ("SUMMARY;LANGUAGE:a", &[Ics, Jcal, Xcal], "LANGUAGE"),
        ("some prose", &[Ics, Jcal, Xcal], "some prose"),
    ] {
        for format in [Ics, Jcal, Xcal] {
            let refused = converted(&calendar(&[line.to_owned()]), format).err();
            assert_eq!(
                refused.as_deref(),
                formats.contains(&format).then_some(place),
                "{line} as {format:?}"
            );
        }
    }
}

#[test]
fn jcal_cannot_inject_a_line() {
    for property in [
        r#"["end", {}, "unknown", "VCALENDAR"]"#,
        r#"["x-a:b\r\nx-c", {}, "text", "d"]"#,
        r#"["x-a", {}, "unknown", "b\r\nX-C:d"]"#,
        r#"["url", {}, "uri", "a:b\nX-C:d"]"#,
        r#"["x-a", {"x-b=c:d": "e"}, "text", "f"]"#,
        r#"["x-a", {"x-b": "c\rX-D:e"}, "text", "f"]"#,
    ] {
        assert!(converted(&format!(r#"["vcalendar", [{property}], []]"#), Ics).is_err(), "{property}");
    }
}

#[test]
fn values_are_brought_into_the_form_that_each_format_demands() {
    for (line, format, expected) in [
        ("SUMMARY:a, b\\:", Ics, r"SUMMARY:a\, b\\:"),
        ("RRULE:COUNT=2;FREQ=DAILY", Ics, "RRULE:FREQ=DAILY;COUNT=2"),
        ("RRULE:wkst=su;freq=daily;", Xcal, "<recur><freq>DAILY</freq><wkst>SU</wkst></recur>"),
        ("X-A;VALUE=DATE:", Jcal, r#"["x-a", {}, "date", ""]"#),
        ("SUMMARY;ENCODING=BASE64:YSwKYg==", Jcal, r#"["summary", {}, "text", "a,\nb"]"#),
        ("GEO:+007.50;-0.5", Jcal, "[7.50, -0.5]"),
        ("RDATE:20260106", Jcal, r#""date", "2026-01-06"]"#),
        ("DTEND;VALUE=DATE:soon", Jcal, r#""date", "soon"]"#),
        ("ORGANIZER;CN=Doe, J:mailto:j@example.com", Jcal, r#"{"cn": "Doe, J"}"#),
        ("DTEND:soon", Xcal, "<dtend><unknown>soon</unknown></dtend>"),
        ("X-A;X-B=1;X-B=2:c", Jcal, r#"{"x-b": ["1", "2"]}"#),
        ("XML:<k:a xmlns:k=\"urn:k\"><b/></k:a>", Xcal, "<k:a xmlns=\"\" xmlns:k=\"urn:k\"><b/></k:a>"),
        (
            "XML:<a xmlns=\"urn:k\"/></properties>",
            Xcal,
            "<xml><text>&lt;a xmlns=\"urn:k\"/&gt;&lt;/properties&gt;",
        ),
    ] {
        let output = converted(&calendar(&[line.to_owned()]), format).unwrap();
        assert!(output.contains(expected), "{output}");
    }
}
