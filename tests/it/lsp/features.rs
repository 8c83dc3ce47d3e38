//! Fixes, hover, navigation and pages.

use serde_json::{Value, json};

use super::client::{Client, apply, position};
use crate::support::{BERLIN, ID, calendar, event};

pub fn xcal(properties: &str) -> String {
    format!(
        "<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>\n<icalendar xmlns=\"urn:ietf:params:xml:ns:icalendar-2.0\">\
         <vcalendar><components><vtodo>\n<properties><summary><text>Café</text></summary>\n{properties}\n\
         </properties></vtodo></components></vcalendar></icalendar>"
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
        let edits = actions.as_array().unwrap().iter().filter(|action| action["edit"].is_object());
        assert_eq!(edits.count(), 1, "{actions}");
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

#[test]
fn a_client_without_hints_or_markdown_gets_their_words_in_a_plain_hover() {
    let text = event("DTSTART;VALUE=DATE:20260105\nDTEND;VALUE=DATE:20260107");
    let mut client = Client::start(json!({"textDocument": {"hover": {"contentFormat": ["plaintext"]}}}));
    client.open(&text);
    let contents = client.ask("hover", json!({"position": position(&text, "20260107")}))["contents"].take();
    assert_eq!(contents["kind"], "plaintext");
    let start = "Last day Tuesday 2026-01-06, lasts 2 days.\n\nDTEND (RFC 5545 3.8.2.2)";
    assert!(contents["value"].as_str().unwrap().starts_with(start), "{contents}");
}

#[test]
fn a_finding_leads_to_its_rule_and_its_rfc() {
    let text = event("DTEND:20260105T090000Z");
    let mut client =
        Client::start(json!({"textDocument": {"publishDiagnostics": {"codeDescriptionSupport": true}}}));
    std::fs::write(client.folder.path().join("calint.yaml"), "severity: {end-not-after-start: info}")
        .unwrap();
    client.open(&text);
    let link = client.published()["diagnostics"][0]["codeDescription"]["href"].take();
    assert_eq!(link, "https://www.rfc-editor.org/rfc/rfc5545#section-3.8.2.2");
    assert!(Client::with(&text).published()["diagnostics"][0]["codeDescription"].is_null());

    let document = json!({"uri": client.uri});
    let mut page =
        |rule: &str| client.call("calint/rulePage", json!({"textDocument": document, "rule": rule}));
    let found = page("end-not-after-start");
    assert!(
        found["result"].as_str().unwrap().starts_with("# end-not-after-start\n\nSeverity: info."),
        "{found}"
    );
    assert!(page("end-not-after")["error"]["message"].as_str().unwrap().contains("unknown rule"));
}

#[test]
fn occurrences_are_those_of_the_unsaved_text() {
    let mut client = Client::with(&event("SUMMARY:Run\nRRULE:FREQ=WEEKLY;COUNT=3"));
    let document = json!({"uri": client.uri});
    let mut list =
        |from: Value| client.call("calint/occurrences", json!({"textDocument": document, "from": from}));
    let days = |answer: Value| {
        Vec::from_iter(answer["result"].as_str().unwrap().lines().skip(1).map(|row| row[..14].to_owned()))
    };
    assert_eq!(days(list(Value::Null)), ["Mon 2026-01-05", "Mon 2026-01-12", "Mon 2026-01-19"]);
    assert_eq!(days(list(json!("2026-01-13"))), ["Mon 2026-01-19"]);
    assert_eq!(list(json!("2027-01-01"))["result"], "No occurrence was found.\n\n");
    assert!(list(json!("soon"))["error"]["message"].as_str().unwrap().contains("expected a date"));
}
