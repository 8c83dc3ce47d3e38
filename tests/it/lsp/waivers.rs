//! The code actions that waive a rule.

use std::fs;

use serde_json::{Value, json};

use super::client::{Client, position};
use crate::support::{calendar, calint, event};

const RULE: &str = "end-not-after-start";

fn backwards(uids: &[&str]) -> String {
    let times = "DTSTAMP:20260101T000000Z\nDTSTART:20260105T100000Z\nDTEND:20260105T090000Z";
    calendar(
        &Vec::from_iter(uids.iter().map(|uid| format!("BEGIN:VEVENT\nUID:{uid}\n{times}\nEND:VEVENT")))
            .join("\n"),
    )
}

fn commands(client: &mut Client, text: &str, needle: &str) -> Vec<Value> {
    client.open(text);
    let range = json!({"start": position(text, needle), "end": position(text, needle)});
    let actions = client.ask("codeAction", json!({"range": range, "context": {"diagnostics": []}}));
    actions.as_array().unwrap().iter().filter_map(|action| action.get("command").cloned()).collect()
}

/// Runs the action for the first fault, and returns the response.
fn waive(client: &mut Client, text: &str, scope: &str) -> Value {
    let title = format!("Waive {RULE} for this {scope}");
    let command = commands(client, text, "090000Z").into_iter().find(|command| command["title"] == title);
    client.call("workspace/executeCommand", command.unwrap())
}

#[test]
fn a_waiver_for_an_event_keeps_the_rest_of_the_configuration() {
    let client = &mut Client::start(json!({}));
    let path = client.folder.path().join(".calint.yaml");
    let old = "# House rules\nwaivers:\n- {rule: long-line, uid: x} # old\n\n# Loud\ndeny-warnings: true\n";
    fs::write(&path, old).unwrap();
    waive(client, &backwards(&["a\\, b: \"c\" #1", "other"]), "event");
    let added = format!("# old\n- rule: {RULE}\n  uid: \"a, b: \\\"c\\\" #1\"\n");
    assert_eq!(fs::read_to_string(&path).unwrap(), old.replace("# old\n", &added));
    assert_eq!(client.published()["diagnostics"].as_array().unwrap().len(), 1);
}

#[test]
fn a_waiver_for_a_file_creates_the_configuration_and_spares_other_files() {
    let client = &mut Client::start(json!({}));
    let (text, top) = (backwards(&["a", "b"]), client.folder.path().to_owned());
    fs::create_dir(top.join("feeds")).unwrap();
    for name in ["feeds/[a] 1.ics", "feeds/a 1.ics"] {
        fs::write(top.join(name), &text).unwrap();
    }
    client.uri = client.uri.replace("team.ics", "feeds/%5Ba%5D%201.ics");
    waive(client, &text, "file");
    assert_eq!(client.findings(), [""; 0]);
    let written =
        format!("version: 1\noverrides:\n  - files: [\"/feeds/\\\\[a\\\\] 1.ics\"]\n    ignore: [{RULE}]\n");
    assert_eq!(fs::read_to_string(top.join("calint.yaml")).unwrap(), written);
    calint().current_dir(&top).args(["check", "feeds/[a] 1.ics"]).assert().code(0);
    calint().current_dir(&top).args(["check", "feeds/a 1.ics"]).assert().code(1);
}

#[test]
fn a_broken_configuration_is_named_and_left_alone() {
    let client = &mut Client::start(json!({}));
    let path = client.folder.path().join("calint.yaml");
    fs::write(&path, "profils: [strict]\n").unwrap();
    let refusal = waive(client, &backwards(&["a"]), "event");
    assert!(refusal["error"]["message"].as_str().unwrap().contains("unknown key `profils`"), "{refusal}");
    assert_eq!(fs::read_to_string(&path).unwrap(), "profils: [strict]\n");
}

#[test]
fn no_waiver_is_offered_that_would_leave_the_finding() {
    let client = &mut Client::start(json!({}));
    let mut titles = |text: &str, needle| {
        Vec::from_iter(commands(client, text, needle).iter().map(|it| it["title"].clone()))
    };
    assert_eq!(titles(&backwards(&[&"u".repeat(600)]), "090000Z"), [format!("Waive {RULE} for this file")]);
    let mixed = event("SUMMARY:a").replace("Z\r\n", "Z\n");
    assert_eq!(titles(&mixed, "\nDTSTART"), ["Waive line-ending for this file"]);
    client.uri = "untitled:1".to_owned();
    assert_eq!(commands(client, &backwards(&["a"]), "090000Z"), [Value::Null; 0]);
}
