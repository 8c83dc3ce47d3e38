//! Own rules and messages, waivers and baselines, for the constraints about time.

use super::support::events;
use crate::folder::Folder;

const HOUSE: &str = "version: 1
rules:
  double-booked: {severity: warning, finds: Two events in one room.}
constraints:
  - {no-overlap: LOCATION, rule: double-booked, message: '{value} is taken {instance}', help: 'change the {name}'}
";

fn booked(uids: &[&str]) -> String {
    events(&Vec::from_iter(
        uids.iter().map(|uid| format!("{uid} DTSTART@:20270111T100000 DURATION:PT1H LOCATION:Hall")),
    ))
}

fn folder() -> Folder {
    Folder::new().with("house.yaml", HOUSE).with("a.ics", booked(&["a", "b"]))
}

#[test]
fn a_constraint_has_its_own_rule_severity_and_words() {
    let ran = folder().run("check --rules house.yaml").expect(0);
    ran.says("warning[double-booked]: Hall is taken on Monday 2027-01-11 from 10:00 to 11:00")
        .says("change the LOCATION");
}

#[test]
fn a_waiver_for_either_event_allows_their_overlap() {
    for (uid, is_allowed) in [("a", true), ("b", true), ("c", false)] {
        let config =
            format!("rules: [house.yaml]\nwaivers: [{{rule: double-booked, uid: {uid}, reason: shared}}]");
        let ran = folder().with("calint.yaml", config).run("check a.ics").expect(0);
        assert_eq!(ran.stdout.contains("double-booked"), !is_allowed, "{uid}");
    }
}

#[test]
fn a_baseline_covers_known_overlaps_only() {
    let folder = folder();
    folder.run("check --rules house.yaml --write-baseline known.json a.ics");
    let check = "check --rules house.yaml --baseline known.json --deny-warnings a.ics";
    folder.run(check).expect(0);
    folder.write("a.ics", booked(&["a", "b", "c"]));
    folder.run(check).expect(1).says("UID c").omits("UID b");
}

#[test]
fn a_cancellation_books_nothing() {
    let cancellation = booked(&["a", "b"]).replace("VERSION:", "METHOD:CANCEL\r\nVERSION:");
    folder().pipe("check --rules house.yaml -", cancellation).omits("double-booked");
}
