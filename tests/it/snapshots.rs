//! Snapshots of the rules whose examples cannot be run. `src/rules/example.rs` has those of the others.

use std::collections::BTreeSet;
use std::path::Path;

use crate::folder::{Folder, Ran, events};
use crate::support::{converted, event};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/snapshots");

#[track_caller]
fn assert_snapshot(rule: &str, text: &str) {
    insta::with_settings!({snapshot_path => FOLDER, prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!(rule, text);
    });
}

/// Pins the first diagnostic of each of the rules in JSON output.
#[track_caller]
pub fn assert_snapshots(rules: &str, ran: &Ran) {
    let report = ran.json();
    for rule in rules.split(' ') {
        let found = report["diagnostics"].as_array().unwrap().iter().find(|found| found["rule"] == rule);
        let found = found.unwrap_or_else(|| panic!("no {rule} in {}", ran.stdout));
        let keys = ["severity", "message", "start", "end", "related", "help", "reference", "fix"];
        assert_snapshot(rule, &keys.map(|key| format!("{key}: {}", found[key])).join("\n"));
    }
}

#[test]
fn the_rules_about_changes_match_their_snapshots() {
    const STAMP: &str = "LAST-MODIFIED:20260101T080000Z";
    let many = events((0..240).map(|number| (number, "LOCATION:Hall")));
    for (rule, old, new) in [
        ("changed-uid", event("SUMMARY:Review"), event("SUMMARY:Review").replace("UID:a", "UID:b")),
        ("sequence-not-raised", event("DURATION:PT1H"), event("DURATION:PT2H")),
        ("sequence-decreased", event("SEQUENCE:3"), event("SEQUENCE:0")),
        (
            "stale-last-modified",
            event(&format!("{STAMP}\nLOCATION:a")),
            event(&format!("{STAMP}\nLOCATION:b")),
        ),
        ("most-events-lost", many, events([(1, "LOCATION:Hall")])),
    ] {
        let folder = Folder::new().with("old.ics", old).with("new.ics", new);
        assert_snapshots(rule, &folder.run("check --output-format json --previous old.ics new.ics"));
    }
}

#[test]
fn the_rules_about_sizes_and_servers_match_their_snapshots() {
    let exceptions: String = (2027..2600).map(|year| format!("\nEXDATE:{year}0105T100000Z")).collect();
    let large = format!("RRULE:FREQ=YEARLY{exceptions}\nCOMMENT:{}.", "words\n ".repeat(150_000));
    let folder = Folder::new()
        .with("large.ics", event(&large))
        .with("coptic.ics", event("RRULE:RSCALE=COPTIC;FREQ=YEARLY"))
        .with("calint.yaml", "supported-rscale: [GREGORIAN]");
    let ran = folder.run("check --output-format json --profile google");
    assert_snapshots("many-exdates large-file unsupported-rscale", &ran);
    let xcal =
        converted(event("SUMMARY:Review").replace("BEGIN:VEVENT", "METHOD:PUBLISH\r\nBEGIN:VEVENT"), "xcal");
    let mail = format!(
        "From: desk@example.com\r\nContent-Type: application/calendar+xml; method=PUBLISH\r\n\r\n{xcal}"
    );
    assert_snapshots("xcal-without-alternative", &folder.pipe("check --output-format json -", mail));
}

#[test]
fn a_refused_conversion_matches_its_snapshot() {
    let ran = Folder::new().pipe("convert --to jcal -", event("X-SEATS;VALUE=INTEGER:many"));
    assert_snapshot("unconvertible", &ran.complains("unconvertible").stderr);
}

#[test]
fn every_rule_has_a_snapshot_and_every_snapshot_a_rule() {
    let listed = Folder::new().run("rules --output-format json").json();
    let rules = listed["rules"].as_array().unwrap().iter();
    let expected: BTreeSet<_> =
        rules.map(|rule| format!("{}.snap", rule["name"].as_str().unwrap())).collect();
    let files =
        Path::new(FOLDER).read_dir().unwrap().map(|file| file.unwrap().file_name().into_string().unwrap());
    let stored: BTreeSet<_> = files.filter(|name| name.ends_with(".snap")).collect();
    let unpaired: Vec<_> = stored.symmetric_difference(&expected).collect();
    assert!(unpaired.is_empty(), "{unpaired:?}: see CONTRIBUTING.md on writing snapshots again");
}
