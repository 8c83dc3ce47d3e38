//! What users have written for a release, or stored with it, goes on working.

#[rustfmt::skip]
#[path = "../released/05f3e5f/program.rs"]
mod program;

use std::collections::BTreeSet;

use serde_json::Value;

use crate::folder::{Folder, Ran};

const RELEASE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/05f3e5f");

fn run(line: &str) -> Ran {
    Ran::of(Folder::new().command(line).current_dir(RELEASE))
}

fn stored(name: &str) -> String {
    std::fs::read_to_string(format!("{RELEASE}/{name}")).unwrap()
}

/// Whether `new` has all that `old` has. Wording may change, and so may what was null.
fn extends(new: &Value, old: &Value) -> bool {
    let is_wording = |key: &str| ["message", "help", "title"].contains(&key);
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => old.iter().all(|(key, old)| {
            new.get(key).is_some_and(|new| extends(new, old) || (is_wording(key) && new.is_string()))
        }),
        (Value::Array(new), Value::Array(old)) => {
            old.iter().all(|old| new.iter().any(|new| extends(new, old)))
        }
        _ => old.is_null() || new == old,
    }
}

#[test]
fn a_program_compiles_and_runs() {
    program::main().unwrap();
}

#[test]
fn a_configuration_and_a_rule_file_give_the_same_json() {
    let (new, mut old) = (
        run("check feeds --output-format json").expect(1).json(),
        serde_json::from_str::<Value>(&stored("check.json")).unwrap(),
    );
    for diagnostic in old["diagnostics"].take().as_array().unwrap() {
        assert!(extends(&new["diagnostics"], &Value::from(vec![diagnostic.clone()])), "{diagnostic} is gone");
    }
    assert!(extends(&new, &old), "{} was {}", new["summary"], old["summary"]);
    let listed = run("expand --output-format json feeds/events.ics").json();
    assert!(extends(&listed, &serde_json::from_str(&stored("expand.json")).unwrap()), "{listed}");
}

#[test]
fn a_rule_file_keeps_the_fixes_that_it_declares_safe() {
    run("check --diff feeds/events.ics").says("-X-NOTE:Ask for the key").says("+X-MOOD:CALM");
}

#[test]
fn a_baseline_covers_its_faults_and_no_others() {
    assert_eq!(run("check feeds --baseline baseline.json --output-format json").expect(0).found(), [""; 0]);
    run("check feeds --baseline regrouped-baseline.json").expect(1);
}

#[test]
fn a_baseline_covers_faults_that_are_now_reported_in_another_way() {
    let flags = "--isolated --deny-warnings --output-format concise";
    run(&format!("check regrouped {flags} --baseline regrouped-baseline.json")).expect(0);
    run(&format!("check regrouped {flags} --baseline baseline.json")).expect(1);
}

#[test]
fn ignored_rules_cover_faults_that_are_now_reported_in_another_way() {
    let baseline: Value = serde_json::from_str(&stored("regrouped-baseline.json")).unwrap();
    for (file, entries) in baseline["files"].as_object().unwrap() {
        let rules: BTreeSet<&str> =
            entries.as_array().unwrap().iter().map(|it| it["rule"].as_str().unwrap()).collect();
        let ignored = Vec::from_iter(rules).join(",");
        run(&format!("check {file} --isolated --deny-warnings --ignore {ignored}")).expect(0);
    }
}

#[test]
fn rule_names_and_flags_stay() {
    run(&format!("rules --select {}", Vec::from_iter(stored("rule-names.txt").lines()).join(","))).expect(0);
    for (command, flags) in stored("flags.txt").lines().filter_map(|line| line.split_once(' ')) {
        let help = run(&format!("{command} --help")).expect(0).stdout;
        let words: BTreeSet<&str> = help.split([' ', ',', '\n']).collect();
        flags.split(' ').for_each(|flag| assert!(words.contains(flag), "{command} has lost {flag}"));
    }
}
