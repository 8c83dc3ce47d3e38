//! Editors that send LF whatever they will save, as Emacs does.

use std::fs;

use serde_json::{Value, json};

use super::client::{Client, apply, position};
use crate::support::event;

fn opened(on_disk: &str, sent: &str) -> Client {
    let mut client = Client::start(json!({}));
    fs::write(client.folder.path().join("team.ics"), on_disk).unwrap();
    client.open(sent);
    client
}

fn codes(client: &Client) -> Vec<Value> {
    client.published()["diagnostics"].as_array().unwrap().iter().map(|found| found["code"].clone()).collect()
}

#[test]
fn the_file_on_disk_tells_the_line_endings() {
    let crlf = event("SUMMARY:Review");
    let lf = crlf.replace('\r', "");
    assert!(codes(&opened(&crlf, &lf)).is_empty());
    assert!(codes(&opened(&lf, &crlf)).is_empty());
    assert_eq!(codes(&opened(&crlf.replace('\r', "\r\r"), &crlf)), ["line-ending"]);
    let client = opened(&lf, &lf);
    assert_eq!(codes(&client), ["line-ending"]);
    fs::write(client.folder.path().join("saved"), &crlf).unwrap();
    fs::rename(client.folder.path().join("saved"), client.folder.path().join("team.ics")).unwrap();
    assert!(codes(&client).is_empty());
}

#[test]
fn fixes_for_a_buffer_that_hides_its_cr_add_none() {
    let long = "word ".repeat(20);
    let on_disk = event(&format!("SUMMARY:Tea, cake\nCOMMENT:{long}end"));
    let sent = on_disk.replace('\r', "");
    let mut client = opened(&on_disk, &sent);
    assert_eq!(client.published()["diagnostics"][0]["range"]["start"], position(&sent, ", cake"));
    let range = json!({"start": position(&sent, "BEGIN"), "end": position(&sent, "END:VCALENDAR")});
    let actions = client.ask("codeAction", json!({"range": range, "context": {"diagnostics": []}}));
    let fixed = |action: &Value| apply(&sent, &action["edit"]["changes"][&client.uri]);
    let fixes = actions.as_array().unwrap().iter().filter(|action| action["edit"].is_object());
    let results: Vec<String> = fixes.map(fixed).collect();
    assert!(results.iter().all(|result| !result.contains('\r')), "{results:?}");
    assert!(results.contains(&sent.replace("Tea,", "Tea\\,")), "{results:?}");
    assert!(results.iter().any(|result| result.replace("\n ", "") == sent && *result != sent), "{results:?}");
}
