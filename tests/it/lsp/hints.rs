//! Inlay hints.

use serde_json::{Value, json};

use super::client::{Client, apply, position};
use crate::support::{converted, event};

/// The text as an editor shows it, with each hint between « and ».
fn shown(text: &str, start: Value, end: Value) -> String {
    let hints = Client::with(text).ask("inlayHint", json!({"range": {"start": start, "end": end}}));
    let edit = |hint: &Value| {
        let label = format!("«{}»", hint["label"].as_str().unwrap());
        json!({"range": {"start": hint["position"], "end": hint["position"]}, "newText": label})
    };
    apply(text, &hints.as_array().unwrap().iter().map(edit).collect())
}

fn all_shown(text: &str) -> String {
    shown(text, json!({"line": 0, "character": 0}), json!({"line": 9999, "character": 0}))
}

#[test]
fn hints_give_weekdays_lengths_last_days_and_rules() {
    let hint = regex::Regex::new("«.*?»").unwrap();
    for lines in [
        "DTSTART:20260105T100000Z«Monday»\nDTEND:20260105T113000Z«Monday, lasts 1 hour 30 minutes»",
        "DTSTART;VALUE=DATE:20260105«Monday»\nDTEND;VALUE=DATE:20260108«last day Wednesday 2026-01-07, lasts 3 days»",
        "DTSTART;VALUE=DATE:20260105«Monday»\nDURATION:P1W«last day Sunday 2026-01-11, lasts 7 days»",
        "DTSTART;VALUE=DATE:20260105«Monday, all day»",
        "DTSTART:20260105T100000«Monday»\nDURATION:P1DT2H30M«lasts over 1 day 2 hours»",
        // The clocks go forward in between.
        "DTSTART;TZID=Europe/Berlin:20260328T220000«Saturday»\nDTEND;TZID=Europe/Berlin:20260329T060000«Sunday, lasts 7 hours»",
        "DTSTART:20260105T100000Z«Monday»\nRRULE:FREQ=WEEKLY;BYDAY=MO,\n FR«every week on Monday and Friday»\n\
         EXDATE;X-A=🎉:20260109T100000Z«Friday»,202601\n 12T100000Z«Monday»",
        "DTSTART:20260105T100000Z«Monday»\nDTEND:20260104T100000Z«Sunday»\nRDATE:20260230T100000Z\nRRULE:FREQ=DAILY;BYDAY=XX",
    ] {
        let shown = all_shown(&event(&hint.replace_all(lines, "")));
        let tail = |text: &str| text[text.find("BEGIN:VEVENT").unwrap()..].to_owned();
        assert_eq!(tail(&shown), tail(&event(lines)));
    }
}

#[test]
fn hints_in_markup_stand_outside_the_values() {
    let text = event("DURATION:PT1H\nRRULE:FREQ=DAILY");
    for (format, parts) in [
        ("xcal", ["10:00:00Z</date-time>«Monday»", "</duration>«lasts 1 hour»", "</rrule>«every day»"]),
        ("jcal", ["10:00:00Z\"«Monday»", "\"PT1H\"«lasts 1 hour»", "}]«every day»"]),
    ] {
        let shown = all_shown(&converted(&text, format));
        assert!(parts.iter().all(|part| shown.contains(part)), "{shown}");
    }
}

#[test]
fn only_the_range_that_is_asked_for_gets_hints() {
    let text = format!("\u{FEFF}{}", event("RDATE:20260106T100000Z,20260107T100000Z\nRRULE:FREQ=DAILY"));
    let shown = shown(&text, position(&text, "RDATE"), position(&text, "07T"));
    assert_eq!(shown, text.replace("06T100000Z", "06T100000Z«Tuesday»"));
}
