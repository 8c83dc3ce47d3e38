//! `no-overlap`.

use super::support::{House, events, rule_file};
use crate::folder::Folder;
use crate::support::{FORMATS, converted};

const ROOMS: &str = "in: VEVENT, no-overlap: LOCATION";
const TEN: &str = "DTSTART@:20270111T100000 DURATION:PT1H";
const WEEKLY: &str = "series DTSTART@:20270111T100000 DURATION:PT1H LOCATION:Hall RRULE:FREQ=WEEKLY";

fn in_hall(uid: &str, start: &str) -> String {
    format!("{uid} DTSTART{start} DURATION:PT1H LOCATION:Hall")
}

#[test]
fn an_overlap_points_at_both_events() {
    let file = events(&[in_hall("first", "@:20270111T103000"), in_hall("second", ":20270111T090000Z")]);
    let [found] = &House::new(ROOMS).diagnostics(&file)[..] else { panic!() };
    let text = |at: calint::Location| &file[at.start.offset..at.end.offset];
    assert_eq!(
        (text(found.location), text(found.related[0].location)),
        ("20270111T090000Z", "20270111T103000")
    );
    assert_eq!(
        found.message,
        "the event on Monday 2027-01-11 from 09:00 to 10:00 UTC overlaps `first`; both have LOCATION `Hall`"
    );
}

#[test]
fn only_events_that_take_up_the_same_room_and_time_overlap() {
    House::new(ROOMS).finds(
        &[
            &format!("a {TEN} LOCATION:Great~Hall"),
            "before DTSTART@:20270111T090000 DURATION:PT1H LOCATION:Great~Hall",
            "after DTSTART:20270111T100000Z DURATION:PT1H LOCATION:Great~Hall",
            "moment DTSTART@:20270111T103000 LOCATION:Great~Hall",
            &format!("other {TEN} LOCATION:Great~Hall\\,~east"),
            &format!("nowhere {TEN} LOCATION:"),
            &format!("nowhere-too {TEN} LOCATION:"),
            &format!("free {TEN} LOCATION:Great~Hall TRANSP:TRANSPARENT"),
            &format!("cancelled {TEN} LOCATION:Great~Hall STATUS:CANCELLED"),
            &format!("spelt {TEN} LOCATION:great~~hall~"),
        ],
        &[("spelt", 1, "overlaps `a`")],
    );
    House::new("no-overlap: true")
        .finds(&[&format!("a {TEN} LOCATION:A"), &format!("b {TEN}")], &[("b", 1, "`a`")]);
}

#[test]
fn people_are_compared_by_address_and_lists_by_item() {
    let with = |uid: &str, lines: &str| format!("{uid} {TEN} ORGANIZER:mailto:desk@example.com {lines}");
    House::new("no-overlap: [ATTENDEE, RESOURCES]").finds(
        &[
            &with(
                "a",
                "ATTENDEE;CN=A:mailto:a@example.com ATTENDEE:mailto:b@example.com RESOURCES:Piano,Easel",
            ),
            &with("declined", "ATTENDEE;PARTSTAT=DECLINED:mailto:a@example.com"),
            &with("informed", "ATTENDEE;ROLE=NON-PARTICIPANT:mailto:a@example.com"),
            &with("namesake", "ATTENDEE;CN=A:mailto:c@example.com RESOURCES:Harp,Harp"),
            &with("both", "ATTENDEE:MAILTO:A@Example.com ATTENDEE:mailto:b@example.com"),
            &with("thing", "RESOURCES:Flute RESOURCES:Drum,easel"),
        ],
        &[("both", 1, "ATTENDEE `mailto:a@example.com` and 1 more"), ("thing", 1, "RESOURCES `Easel`")],
    );
}

#[test]
fn an_override_moves_cancels_or_relocates_its_instance() {
    let (house, guest) = (House::new(ROOMS), in_hall("guest", "@:20270118T100000"));
    let changed = |lines: &str| format!("series RECURRENCE-ID@:20270118T100000 DURATION:PT1H {lines}");
    house.finds(&[WEEKLY, &guest], &[("guest", 1, "overlaps `series`")]);
    house.passes(&[&format!("{WEEKLY} EXDATE@:20270118T100000"), &guest]);
    house.passes(&[WEEKLY, &guest, &changed("DTSTART@:20270118T110000 LOCATION:Hall")]);
    house.passes(&[&changed("DTSTART@:20270118T100000 LOCATION:Garden"), &guest, WEEKLY]);
    house.passes(&[WEEKLY, &guest, &changed("DTSTART@:20270118T100000 LOCATION:Hall STATUS:CANCELLED")]);
    house
        .finds(&[WEEKLY, &changed("DTSTART@:20270125T103000 LOCATION:Hall")], &[("series", 1, "2027-01-25")]);
}

#[test]
fn this_and_future_takes_later_instances_along() {
    let moved = "series RECURRENCE-ID;RANGE=THISANDFUTURE@:20270118T100000 DTSTART@:20270118T140000 \
                 DURATION:PT1H LOCATION:Garden";
    let in_garden = in_hall("garden", "@:20470114T143000").replace("Hall", "Garden");
    House::new(ROOMS).finds(
        &[WEEKLY, moved, &in_hall("hall", "@:20270125T100000"), &in_garden],
        &[("garden", 1, "`series`")],
    );
}

#[test]
fn series_overlap_one_another_and_themselves() {
    let house = House::new(ROOMS);
    let in_utc = in_hall("utc", ":20270111T080000Z") + " RRULE:FREQ=WEEKLY;UNTIL=20270430T000000Z";
    house.finds(&[WEEKLY, &in_utc], &[("utc", 5, "2027-03-29")]);
    let long = "long DTSTART:20270111T100000Z DURATION:PT25H LOCATION:Hall RRULE:FREQ=DAILY;COUNT=4";
    house.finds(&[long], &[("long", 3, "an earlier instance of itself")]);
}

#[test]
fn an_endless_series_meets_events_however_far_away() {
    let (house, daily) = (House::new(ROOMS), WEEKLY.replace("WEEKLY", "DAILY"));
    house.finds(&[&in_hall("far", "@:90000101T103000"), &daily], &[("series", 1, "9000-01-01")]);
    house.passes(&[&daily, &in_hall("far", "@:90000101T110000")]);
    let later = in_hall("later", "@:21000101T100000") + " RRULE:FREQ=YEARLY";
    house.finds(&[&daily, &later, &in_hall("far", "@:30000101T120000")], &[("later", 11, "2100-01-01")]);
}

#[test]
fn dates_and_floating_times_are_in_the_zone_of_the_others() {
    let day = "day DTSTART;VALUE=DATE:20270111 LOCATION:Hall";
    let house = House::new(ROOMS);
    house.passes(&[
        day,
        &in_hall("next", "@:20270112T000000"),
        "more DTSTART;VALUE=DATE:20270110 LOCATION:Hall",
    ]);
    house.finds(&[day, &in_hall("early", "@:20270111T000000")], &[("early", 1, "`day`")]);
    house.finds(&[&in_hall("a", "@:20270111T100000"), &in_hall("b", ":20270111T100000")], &[("b", 1, "`a`")]);
    let in_utc = in_hall("utc", ":20270111T230000Z");
    house.finds(&[day, &in_utc], &[("utc", 1, "`day`")]);
    House::new("no-overlap: LOCATION, zone: Europe/Berlin").passes(&[day, &in_utc]);
}

#[test]
fn a_crowd_gets_one_finding_for_each_event_in_pieces_and_in_every_format() {
    let mut all = vec![WEEKLY.to_owned()];
    all.extend((0..1500).map(|number| in_hall(&format!("crowd-{number}"), "@:20270118T100000")));
    all.push(in_hall("series", "@:20270201T100000") + " RECURRENCE-ID@:20270118T100000");
    let file = events(&all);
    let folder = Folder::new().with("house.yaml", rule_file(ROOMS)).with("old", &file);
    let messages = |file: &str, arguments: &str| {
        let ran = folder.pipe(&format!("check --rules house.yaml --output-format json {arguments} -"), file);
        let all = ran.json()["diagnostics"].take();
        let own = all.as_array().unwrap().iter().filter(|found| found["rule"] == "overlapping-events");
        own.map(|found| format!("{} {}", found["uid"], found["message"])).collect::<Vec<_>>()
    };
    // A comparison reads the file whole.
    let whole = messages(&file, "--previous old");
    assert_eq!(whole.len(), 1500);
    assert!(whole[0].contains("`crowd-0`") && whole[1499].contains("2027-02-01"));
    assert!(messages(&file, "--threads 1") == whole);
    for format in FORMATS {
        assert!(messages(&converted(&file, format), "--threads 3") == whole, "{format}");
    }
}

#[test]
fn too_many_bookings_to_compare_do_not_pass() {
    // Calendars share the limit by size, so a large one leaves little to a small one.
    let filler = crate::support::event(&format!("COMMENT:{}.", "words\n ".repeat(100_000)));
    let resources = Vec::from_iter((0..200).map(|number| format!("r{number}"))).join(",");
    let small = events(&[format!("a {TEN} RRULE:FREQ=DAILY;COUNT=500 RESOURCES:{resources}")]);
    let found = House::new("no-overlap: RESOURCES").diagnostics(&(filler + &small));
    assert!(found.len() == 1 && found[0].message.contains("stopped comparing"), "{found:?}");
}
