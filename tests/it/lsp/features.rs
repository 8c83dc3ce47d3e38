//! Fixes, hover, completion and navigation.

use std::fs;

use serde_json::{Value, json};

use super::client::{Client, apply, position};
use crate::support::{BERLIN, ID, calendar, event};

fn xcal(properties: &str) -> String {
    format!(
        "<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>\n<icalendar xmlns=\"urn:ietf:params:xml:ns:icalendar-2.0\">\
         <vcalendar><components><vtodo>\n<properties><summary><text>Café</text></summary>\n{properties}\n\
         </properties></vtodo></components></vcalendar></icalendar>"
    )
}

fn jcal(properties: &str) -> String {
    format!(
        "[\"vcalendar\", [], [[\"vtodo\", [\n[\"summary\", {{}}, \"text\", \"a\"],\n{properties}\n], []]]]"
    )
}

#[test]
fn quick_fixes_and_fix_all_give_the_fixed_text() {
    let text = event("LOCATION:🎉, b\nSTATUS:CANCELED\nDESCRIPTON:a").replace("\r\n", "\n");
    let mut client = Client::with(&text);
    let uri = client.uri.clone();
    let mut fixed = |needle: &str, kind: &str| {
        let range = json!({"start": position(&text, needle), "end": position(&text, needle)});
        let actions =
            client.ask("codeAction", json!({"range": range, "context": {"diagnostics": [], "only": [kind]}}));
        assert_eq!(actions.as_array().unwrap().len(), 1, "{actions}");
        apply(&text, &actions[0]["edit"]["changes"][&uri])
    };
    assert_eq!(fixed(", b", "quickfix"), text.replace(", b", "\\, b"));
    assert_eq!(fixed("DESCRIPTON", "quickfix"), text.replace("DESCRIPTON", "DESCRIPTION"));
    assert_eq!(fixed("\nVERSION", "quickfix"), text.replace('\n', "\r\n"));
    assert_eq!(fixed("UID", "source.fixAll"), event("LOCATION:🎉\\, b\nSTATUS:CANCELLED\nDESCRIPTON:a"));
}

#[test]
fn hover_explains_names_rules_and_zoned_times() {
    let ics =
        event("DTSTART;TZID=Europe/Berlin:20260706T100000\nRRULE:FREQ=WEEKLY;COUNT=3\nSTATUS:CONFIRMED");
    let xml = xcal("<priority><integer>1</integer></priority>");
    for (text, needle, expected) in [
        (&ics, "STATUS", &["RFC 5545 3.8.1.11", "at most once", "TENTATIVE, CONFIRMED, CANCELLED."][..]),
        (&ics, "TZID=", &["**TZID**", "RFC 5545 3.2.19"]),
        (&ics, "20260706T", &["2026-07-06T08:00:00Z", "Required"]),
        (&ics, "FREQ=WEEKLY", &["week", "2026-07-13", "2026-07-20"]),
        (&ics, "BEGIN:VEVENT", &["**VEVENT**"]),
        (&xml, "priority", &["**PRIORITY**", "From 0 to 9"]),
    ] {
        let hover = Client::with(text).ask("hover", json!({"position": position(text, needle)}));
        let shown = hover["contents"]["value"].as_str().unwrap();
        assert!(expected.iter().all(|part| shown.contains(part)), "{needle}: {shown}");
    }
}

/// The labels offered at the `|`, and the text once the first is accepted.
fn complete(client: &mut Client, marked: &str) -> (Vec<String>, String) {
    let text = marked.replace('|', "");
    client.open(&text);
    let items = client.ask("completion", json!({"position": position(marked, "|")}));
    let labels =
        items.as_array().unwrap().iter().map(|item| item["label"].as_str().unwrap().to_owned()).collect();
    assert!(items[0].is_object(), "nothing is offered in {marked}");
    (labels, apply(&text, &json!([items[0]["textEdit"]])))
}

#[test]
fn completion_offers_what_is_still_allowed() {
    let client = &mut Client::start(json!({}));
    for (marked, offered, withheld) in [
        (
            event("DTEND:20260105T110000Z\nCOMMENT:a\nLOC|"),
            &["LOCATION", "COMMENT", "BEGIN:VALARM"][..],
            &["UID", "DURATION", "DUE", "EXRULE"][..],
        ),
        (
            event("BEGIN:VALARM\nACTION:DISPLAY\n|\nEND:VALARM"),
            &["TRIGGER", "DESCRIPTION"],
            &["ATTENDEE", "ACTION"],
        ),
        (event("BEGIN:V|"), &["VALARM"], &["VEVENT"]),
        (event("STATUS:|"), &["TENTATIVE"], &["COMPLETED"]),
        (event("ATTENDEE;CN=\"a;b:c\";\n |"), &["ROLE", "RSVP"], &["CN", "TZID"]),
        (event("ATTENDEE;PARTSTAT=|"), &["ACCEPTED"], &["IN-PROCESS"]),
        (event("DTEND;VALUE=|"), &["DATE"], &["TEXT"]),
        (xcal("<du|"), &["due"], &["summary", "dtend"]),
        (xcal("<status><text>|"), &["IN-PROCESS"], &["TENTATIVE"]),
        (xcal("<due><parameters><|</parameters></due>"), &["tzid"], &["value"]),
        (jcal("[\"du|"), &["due"], &["summary"]),
        (jcal("[\"status\", {}, \"text\", \"|\"]"), &["COMPLETED"], &["TENTATIVE"]),
        (jcal("[\"attendee\", {\"cn\": \"a\", \"role\": \"|"), &["CHAIR"], &["ACCEPTED"]),
    ] {
        let (labels, _) = complete(client, &marked);
        let has = |label: &&str| labels.iter().any(|offered| offered == label);
        assert!(offered.iter().all(has) && !withheld.iter().any(has), "{marked}: {labels:?}");
    }
    let zoned = |name: &str| calendar(&format!("{BERLIN}\nBEGIN:VTODO\n{ID}\nDUE;TZID={name}\nEND:VTODO"));
    assert_eq!(complete(client, &zoned("Europe/B|")).1, zoned("Europe/Berlin"));
    let quoted = |name: &str| zoned(name).replace("TZID:Europe/Berlin", "TZID:My \"Zone\"");
    assert_eq!(complete(client, &quoted("M|")).1, quoted("My ^'Zone^'"));
}

#[test]
fn users_rule_files_feed_completion() {
    let client = &mut Client::start(json!({}));
    fs::write(client.folder.path().join("calint.yaml"), "rules: [house.yaml]").unwrap();
    fs::write(
        client.folder.path().join("house.yaml"),
        "version: 1\nproperties: {X-ROOM: {values: [East, West]}}",
    )
    .unwrap();
    assert!(complete(client, &event("X-|")).0.contains(&"X-ROOM".to_owned()));
    assert_eq!(complete(client, &event("X-ROOM:|")).0, ["East", "West"]);
}

#[test]
fn outline_folding_and_definitions_follow_the_components() {
    let series = format!(
        "BEGIN:VEVENT\n{ID}\nSUMMARY:Stand-up\\, daily\nDTSTART;TZID=Europe/Berlin:20260105T100000\nEND:VEVENT"
    );
    let text = calendar(&format!(
        "{BERLIN}\n{series}\nBEGIN:VEVENT\n{ID}\nRECURRENCE-ID:20260105T090000Z\nEND:VEVENT"
    ));
    let mut client = Client::start(
        json!({"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}}),
    );
    client.open(&text);
    let outline = client.ask("documentSymbol", json!({}));
    let names: Vec<&Value> =
        outline[0]["children"].as_array().unwrap().iter().map(|symbol| &symbol["name"]).collect();
    assert_eq!(names, ["Europe/Berlin", "Stand-up, daily", "a@example.com"]);
    let folds = client.ask("foldingRange", json!({}));
    assert_eq!((folds.as_array().unwrap().len(), &folds[1]), (6, &json!({"startLine": 3, "endLine": 17})));
    for (from, to) in [("TZID=", "BEGIN:VTIMEZONE"), ("RECURRENCE-ID", "BEGIN:VEVENT")] {
        assert_eq!(
            client.ask("definition", json!({"position": position(&text, from)}))["range"]["start"],
            position(&text, to)
        );
    }
    assert_eq!(Client::with(&text).ask("documentSymbol", json!({}))[2]["containerName"], "Europe/Berlin");
}
