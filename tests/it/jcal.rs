//! Reading jCal.

use crate::support::{assert_found, found};

const HEAD: &str =
    r#"["vcalendar", [["version", {}, "text", "2.0"], ["prodid", {}, "text", "-//A//B//EN"]], ["#;

fn vevent(uid: usize, properties: &str) -> String {
    format!(
        r#"["vevent", [["uid", {{}}, "text", "event-{uid}@example.com"], ["dtstamp", {{}}, "date-time", "2026-01-01T00:00:00Z"],
  ["dtstart", {{}}, "date-time", "2026-01-05T10:00:00Z"], {properties}], []]"#
    )
}

fn event(properties: &str) -> String {
    format!("{HEAD}{}]]", vevent(1, properties))
}

#[test]
fn every_form_that_the_rfc_allows_is_clean() {
    for properties in [
        r#"["summary", {"language": ["en"]}, "text", "a, b; c\\ \"d\"\r\n\ud83d\ude00 \u00e9\/"]"#,
        r#"["categories", {}, "text", "a,b", "c"], ["geo", {}, "float", [5.25e1, -1.3]]"#,
        r#"["priority", {}, "integer", 0.5E1], ["sequence", {}, "integer", 2.0]"#,
        r#"["request-status", {}, "text", ["2.0", "Fine; really"]]"#,
        r#"["attach", {"fmttype": "text/plain"}, "binary", "aGk="]"#,
        r#"["rrule", {}, "recur", {"count": 3, "byday": "MO", "bymonth": [1], "freq": "YEARLY"}]"#,
        r#"["rdate", {}, "period", ["2026-01-06T10:00:00Z", "PT1H"], ["2026-01-07T10:00:00Z", "2026-01-07T11:00:00Z"]]"#,
        r#"["x-a", {}, "unknown", "a;b\\,c"], ["x-b", {}, "boolean", true], ["x-c", {}, "x-mine", "?"]"#,
        r#"["x-d", {}, "time", "10:00:00Z"], ["x-e", {}, "utc-offset", "-03:30"]"#,
        r#"["dtend", {}, "unknown", "20260105T110000Z"], ["conference", {}, "uri", "tel:1"]"#,
    ] {
        assert_found(event(properties), &[]);
    }
    let one = event(r#"["summary", {}, "text", "a"]"#);
    assert_found(format!("[{one},\n{one}]"), &[]);
    assert_found(one.replace(r#""2.0""#, r#""2.0;2.1""#), &[]);
}

#[test]
fn each_fault_gets_one_diagnostic_at_its_text() {
    for (properties, rule, text) in [
        (r#"["dtend", {}, "date-time", "20260105T110000Z"]"#, "invalid-date-time", "20260105T110000Z"),
        (
            r#"["dtend", {}, "date-time", "2026-02-30T11:00:00Z"]"#,
            "invalid-date-time",
            "2026-02-30T11:00:00Z",
        ),
        (
            r#"["dtend", {}, "date-time", "2026-01-05T09:00:00Z"]"#,
            "end-not-after-start",
            "2026-01-05T09:00:00Z",
        ),
        (r#"["dtend", {}, "date-time", null]"#, "wrong-json-type", "null"),
        (r#"["priority", {}, "integer", "1"]"#, "wrong-json-type", r#""1""#),
        (r#"["priority", {}, "integer", 1.5]"#, "invalid-integer", "1.5"),
        (r#"["priority", {}, "text", "1"]"#, "wrong-value-type", "text"),
        (r#"["geo", {}, "float", [91, 0]]"#, "value-out-of-range", "91"),
        (r#"["geo", {}, "float", "1;2"]"#, "wrong-json-type", r#""1;2""#),
        (r#"["geo", {}, "float", 1, 2]"#, "malformed-jcal", "2"),
        (r#"["summary", {}, "text", "a", "b"]"#, "malformed-jcal", r#""b""#),
        (r#"["summary", [], "text", "a"]"#, "malformed-jcal", "[]"),
        (r#"["summary", {}, "text"]"#, "malformed-jcal", r#"["summary", {}, "text"]"#),
        (r#"["Summary", {}, "TEXT", "a"]"#, "upper-case-name", "Summary"),
        (r#"["summary", {}, "text", "a,\n\u0007"]"#, "control-character", r"\u0007"),
        (r#"["x-a", {}, "unknown", "a\nEND:VEVENT"]"#, "control-character", r"\n"),
        (r#"["summary", {}, "text", "a\ud83d b"]"#, "invalid-json", r"\ud83d"),
        (r#"["summary", {"value": "text"}, "text", "a"]"#, "forbidden-parameter", r#""value": "text""#),
        (
            r#"["summary", {"language": "en", "language": "de"}, "text", "a"]"#,
            "repeated-parameter",
            r#""language": "de""#,
        ),
        (r#"["summary", {"x-a": "1", "x-a": "2"}, "text", "a"]"#, "repeated-member", r#""x-a": "2""#),
        (r#"["rrule", {}, "recur", "FREQ=DAILY"]"#, "wrong-json-type", r#""FREQ=DAILY""#),
        (r#"["rrule", {}, "recur", {"freq": "DAILY", "byhour": [10, 24]}]"#, "invalid-rule-part", "24"),
        (r#"["rrule", {}, "recur", {"freq": "DAILY", "count": "2"}]"#, "wrong-json-type", r#""2""#),
        (r#"["rrule", {}, "recur", {"freq": "DAILY;COUNT=1"}]"#, "malformed-jcal", r#""DAILY;COUNT=1""#),
        (r#"["summary", {}, "text", "a",]"#, "invalid-json", ","),
        (r#"["summary", {}, "text", 'a']"#, "invalid-json", "'"),
        (r#"["priority", {}, "integer", 01]"#, "invalid-json", "01"),
    ] {
        assert_found(event(properties), &[(rule, text)]);
    }
}

#[test]
fn other_json_is_named() {
    for (json, name) in [
        (r#"{"a": 1}"#, "a JSON document"),
        ("[]", "a JSON document"),
        (r#"["vcard", [["version", {}, "text", "4.0"]]]"#, "jCard"),
        (r#"{"@type": "Event", "uid": "a"}"#, "JSCalendar"),
    ] {
        let report = calint::Linter::new().check(json.as_bytes()).unwrap();
        assert!(matches!(report.diagnostics(), [only] if only.message.contains(name)), "{json}");
    }
    assert_found(vevent(1, r#"["summary", {}, "text", "a"]"#), &[("missing-calendar", r#""vevent""#)]);
}

#[test]
fn a_file_cut_off_anywhere_gets_one_error() {
    let whole = event(r#"["summary", {"x-a": "é\u00e9\n"}, "text", "a"], ["x-b", {}, "boolean", true]"#);
    for (end, _) in whole.char_indices().skip(1) {
        assert!(
            matches!(&found(&whole[..end])[..], [(rule, _)] if rule == "cut-off-file"),
            "{}",
            &whole[..end]
        );
    }
}

#[test]
fn deep_nesting_is_refused() {
    let refusal = calint::Linter::new().check("[".repeat(100_000).as_bytes()).unwrap_err();
    assert!(refusal.to_string().contains("nested JSON"));
}

#[test]
fn a_large_file_is_read_in_pieces_with_the_same_result() {
    let priority = |uid| format!(r#"["priority", {{}}, "integer", {}]"#, if uid % 700 == 0 { 10 } else { 1 });
    let events: Vec<String> =
        (1..=2000).chain([3]).map(|uid| vevent(uid, &priority(uid + usize::from(uid == 3)))).collect();
    let rules: Vec<String> =
        found(format!("{HEAD}{}]]", events.join(",\n"))).into_iter().map(|(rule, _)| rule).collect();
    assert_eq!(rules, ["value-out-of-range", "value-out-of-range", "duplicate-uid"]);
}

#[test]
fn a_name_may_be_written_with_escapes() {
    assert_found(
        event(r#"["summary", {}, "text", "a"]"#).replace("\"vcalendar\"", r#""\u0076calendar""#),
        &[],
    );
}

#[test]
fn a_fix_is_offered_alike_in_a_small_file_and_across_pieces() {
    let is_mended = |between: usize| {
        let sound = r#"["summary", {}, "TEXT", "a"]"#;
        let in_doubt = r#"["summary", {}, "text", "a", {"k": 1}], ["rrule", {}, "recur", {"FREQ": "DAILY"}]"#;
        let doubled = format!(r#"{in_doubt}, ["uid", {{}}, "text", "other@example.com"]"#);
        let plain = (0..between).map(|uid| vevent(uid + 2, r#"["summary", {}, "text", "a"]"#));
        let events: Vec<String> =
            [vevent(0, sound)].into_iter().chain(plain).chain([vevent(1, &doubled)]).collect();
        let file = format!("{HEAD}{}]]", events.join(","));
        crate::fixes::fixed(&file, &[]) != file.as_bytes()
    };
    assert_eq!((is_mended(0), is_mended(2000)), (false, false));
}
