//! `calint lsp`, through the protocol.

mod client;
mod completion;
mod features;
mod hints;
mod line_endings;
mod waivers;

use std::fs;

use client::{Client, codes, framed, position};
use serde_json::{Value, json};

use crate::support::event;

#[test]
fn diagnostics_follow_edits_and_are_cleared_on_close() {
    let text = event("DTEND:20260105T090000Z\nRRULE:FREQ=DAILY\nEXRULE:FREQ=WEEKLY");
    let mut client = Client::with(&text);
    let first = client.published()["diagnostics"].take();
    assert_eq!(codes(&first), ["end-not-after-start", "deprecated-feature"]);
    assert_eq!(
        first[0]["relatedInformation"][0]["location"]["range"]["start"],
        position(&text, "20260105T1")
    );
    assert_eq!((&first[0]["severity"], &first[1]["tags"]), (&json!(1), &json!([2])));
    let range = json!({"start": position(&text, "090000Z"), "end": position(&text, "EXRULE")});
    let change = client.change(json!({"range": range, "text": "110000Z\r\nX-"}));
    client.write(&change);
    assert_eq!(client.published(), json!({"uri": client.uri, "version": 1, "diagnostics": []}));
    let change = client.change(json!({"text": text}));
    client.write(&change);
    assert_eq!(client.published()["diagnostics"], first);
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": client.uri}}));
    assert_eq!(client.published()["diagnostics"], json!([]));
    assert!(client.call("shutdown", Value::Null)["error"].is_null());
    assert_eq!(client.exit_code(), Some(0));
}

#[test]
fn ranges_are_in_the_negotiated_encoding_across_a_mark_emoji_and_folds() {
    let text = format!("\u{FEFF}{}", event("LOCATION:a\n 🎉é, b"));
    for (offered, chosen, character) in
        [(json!(["utf-7"]), "utf-16", 4), (json!(["utf-8"]), "utf-8", 7), (json!(["utf-32"]), "utf-32", 3)]
    {
        let mut client = Client::start(
            json!({"general": {"positionEncodings": offered}, "textDocument": {"diagnostic": {}}}),
        );
        assert_eq!(client.capabilities["positionEncoding"], chosen);
        client.open(&text);
        let items = client.ask("diagnostic", json!({}))["items"].take();
        assert_eq!(codes(&items), ["byte-order-mark", "unescaped-delimiter"]);
        let at = |character: i32| json!({"line": 8, "character": character});
        assert_eq!(items[1]["range"], json!({"start": at(character), "end": at(character + 1)}));
    }
}

#[test]
fn malformed_messages_are_answered_and_the_server_goes_on() {
    let mut client = Client::with(&event("PRIORITY:x"));
    client.write(&format!("noise\r\nContent-Length: many\r\n\r\n{}", framed("{\"jsonrpc\": ")));
    assert_eq!(client.wait(|message| message["error"].is_object())["error"]["code"], -32700);
    client.write(&framed("[1]"));
    assert_eq!(client.wait(|message| message["error"].is_object())["error"]["code"], -32600);
    client.notify("textDocument/didChange", json!({"textDocument": 4}));
    assert_eq!(client.call("textDocument/hover", json!({}))["error"]["code"], -32602);
    assert_eq!(client.call("textDocument/rename", json!({}))["error"]["code"], -32601);
    assert!(client.ask("hover", json!({"position": {"line": 999, "character": 999}})).is_null());
    assert_eq!(codes(&client.ask("diagnostic", json!({}))["items"]), ["invalid-integer"]);
    assert_eq!(client.exit_code(), Some(1));
}

#[test]
fn superseded_edits_are_skipped() {
    let mut client = Client::with(&event("COMMENT:a\n".repeat(20_000).trim_end()));
    let at = json!({"line": 7, "character": 8});
    let burst: String =
        (0..100).map(|_| client.change(json!({"range": {"start": at, "end": at}, "text": ""}))).collect();
    client.write(&burst);
    let earlier =
        std::iter::repeat_with(|| client.published()).take_while(|published| published["version"] != 100);
    assert!(earlier.count() < 100);
}

#[test]
fn a_changed_configuration_is_picked_up_and_a_broken_one_is_shown() {
    let mut client = Client::with(&event("LOCATION:a, b"));
    assert_eq!(client.published()["diagnostics"][0]["severity"], 2);
    let configuration = client.folder.path().join("calint.yaml");
    let save = |yaml: &str| {
        fs::write(configuration.with_extension("new"), yaml).unwrap();
        fs::rename(configuration.with_extension("new"), &configuration).unwrap();
    };
    save("severity: {unescaped-delimiter: error}\n");
    assert_eq!(client.published()["diagnostics"][0]["severity"], 1);
    save("profils: [strict]\n");
    let shown = client.wait(|message| message["method"] == "window/showMessage");
    assert!(shown["params"]["message"].as_str().unwrap().contains("profils"), "{shown}");
    assert_eq!(client.ask("diagnostic", json!({}))["items"][0]["severity"], 1);
}

#[test]
fn a_rule_about_time_points_at_both_events() {
    let second = "END:VEVENT\nBEGIN:VEVENT\nUID:b\nDTSTAMP:20260101T000000Z\nDTSTART:20260112T103000Z";
    let text = event(&format!(
        "DTSTART:20260105T100000Z\nDURATION:PT1H\nRRULE:FREQ=WEEKLY\n{second}\nDURATION:PT1H"
    ));
    let mut client = Client::start(json!({}));
    let folder = client.folder.path();
    fs::write(folder.join("house.yaml"), "version: 1\nconstraints: [{no-overlap: true}]").unwrap();
    fs::write(folder.join("calint.yaml"), "rules: [house.yaml]\nselect: [overlapping-events]").unwrap();
    client.open(&text);
    let found = client.published()["diagnostics"].take();
    assert_eq!(codes(&found), ["overlapping-events"]);
    assert_eq!(found[0]["range"]["start"], position(&text, "20260112T"));
    assert_eq!(found[0]["relatedInformation"][0]["location"]["range"]["start"], position(&text, "20260105T"));
}

#[test]
fn a_line_being_typed_gives_a_few_findings() {
    let events = |range: std::ops::Range<u32>| -> String {
        range.map(|n| format!("BEGIN:VEVENT\nUID:e-{n}@example.com\nDTSTAMP:20260101T000000Z\nDTSTART:20260105T100000Z\nEND:VEVENT\n")).collect()
    };
    let typed = "BEGIN:VEVENT\nUID:new@example.com\nDTSTART;TZID=\"Europe/Berlin\":2026\nBEGIN:VALARM\n";
    for length in 1..typed.len() {
        let file = crate::support::calendar(&format!(
            "{}{}\n{}",
            events(0..50),
            &typed[..length],
            events(50..100).trim_end()
        ));
        assert!((1..=9).contains(&crate::support::found(&file).len()), "{:?}", crate::support::found(&file));
    }
}
