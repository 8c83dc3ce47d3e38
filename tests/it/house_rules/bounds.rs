//! `length` and `instances`.

use super::support::{House, events};

#[test]
fn length_is_taken_from_the_end_the_duration_or_a_period() {
    let house = House::new("in: VEVENT, length: {min: PT15M, max: PT8H}");
    house.passes(&[
        "a DTSTART:20270111T100000Z DTEND:20270111T180000Z",
        "b DTSTART:20270111T100000Z DURATION:PT15M",
    ]);
    house.finds(
        &[
            "end DTSTART:20270111T100000Z DTEND:20270111T180001Z",
            "duration DTSTART:20270111T100000Z DURATION:PT14M RRULE:FREQ=DAILY;COUNT=3",
            "none DTSTART:20270111T100000Z",
            "day DTSTART;VALUE=DATE:20270111",
            "period DTSTART:20270111T100000Z DURATION:PT1H RDATE;VALUE=PERIOD:20270112T100000Z/PT9H",
            "cancelled DTSTART:20270111T100000Z STATUS:CANCELLED",
            "backwards DTSTART:20270111T100000Z DTEND:20270111T090000Z",
            "dense DTSTART:20270111T100000Z DURATION:PT1H RRULE:FREQ=SECONDLY",
        ],
        &[
            ("end", 1, "lasts 8 hours 1 second, but may last at most 8 hours"),
            ("duration", 3, "lasts 14 minutes, but must last at least 15 minutes"),
            ("none", 1, "has no end"),
            ("day", 1, "lasts 1 day"),
            ("period", 1, "2027-01-12 from 10:00 to 19:00"),
        ],
    );
}

#[test]
fn hours_of_a_length_are_exact_and_its_days_follow_the_clock() {
    let long_day = ["a DTSTART@:20271030T120000 DTEND@:20271031T120000"];
    House::new("length: {max: P1D}").passes(&long_day);
    let house = House::new("length: {max: 86400}");
    house.finds(&long_day, &[("a", 1, "lasts 1 day 1 hour")]);
    house.finds(
        &["a DTSTART@:20271023T120000 DURATION:P1D RRULE:FREQ=WEEKLY;COUNT=3"],
        &[("a", 1, "2027-10-30")],
    );
}

#[test]
fn weekdays_respect_exceptions_dates_and_overrides() {
    let house = House::new("in: VEVENT, instances: {weekdays: [MO, TU, WE, TH, FR]}");
    let week = "a DTSTART@:20270111T100000 DURATION:PT1H RRULE:FREQ=DAILY;COUNT=8";
    house.finds(&[week], &[("a", 2, "on Saturday 2027-01-16 from 10:00 to 11:00 falls on a Saturday")]);
    house.finds(&[&format!("{week} EXDATE@:20270116T100000")], &[("a", 1, "Sunday 2027-01-17")]);
    let cancelled = "a RECURRENCE-ID@:20270116T100000 DTSTART@:20270116T100000 STATUS:CANCELLED";
    house.passes(&[cancelled, week, "a RECURRENCE-ID:20270117T090000Z DTSTART@:20270119T100000"]);
    house.finds(
        &["a DTSTART@:20270111T100000 RDATE@:20270112T100000,20270123T100000"],
        &[("a", 1, "2027-01-23")],
    );
    house.finds(
        &[
            "a DTSTART@:20270111T100000 RRULE:FREQ=WEEKLY;COUNT=10",
            "a RECURRENCE-ID;RANGE=THISANDFUTURE@:20270201T100000 DTSTART@:20270131T100000",
        ],
        &[("a", 7, "Sunday 2027-01-31")],
    );
}

#[test]
fn weekdays_are_all_that_an_instance_touches_in_the_zone() {
    let house = House::new("instances: {weekdays: [MO, TU, WE, TH, FR], zone: Europe/Berlin}");
    house.finds(
        &[
            "to-midnight DTSTART@:20270115T220000 DTEND@:20270116T000000",
            "friday DTSTART;VALUE=DATE:20270115 DTEND;VALUE=DATE:20270116",
            "floating DTSTART:20270115T233000",
            "weekend DTSTART;VALUE=DATE:20270115 DTEND;VALUE=DATE:20270119",
            "utc DTSTART:20270115T233000Z",
        ],
        &[("weekend", 1, "falls on a Saturday"), ("utc", 1, "Saturday 2027-01-16 at 00:30 (Europe/Berlin)")],
    );
}

#[test]
fn hours_hold_for_start_and_end_through_changes_of_the_clock() {
    let house = House::new("instances: {hours: ['08:00', '18:00'], zone: Europe/Berlin}");
    house.finds(
        &[
            "whole DTSTART@:20270111T080000 DTEND@:20270111T180000 RRULE:FREQ=WEEKLY",
            "all-day DTSTART;VALUE=DATE:20270111",
            "early DTSTART:20270111T075900 DURATION:PT1H",
            "late DTSTART@:20270111T173000 DURATION:PT31M",
            "overnight DTSTART@:20270111T170000 DTEND@:20270112T090000",
            "summer DTSTART:20270322T160000Z DURATION:PT1H RRULE:FREQ=WEEKLY;COUNT=4",
        ],
        &[
            ("early", 1, "outside the hours from 08:00 to 18:00"),
            ("late", 1, "17:30 to 18:01"),
            ("overnight", 1, "to Tuesday 2027-01-12 at 09:00"),
            ("summer", 3, "2027-03-29 from 18:00 to 19:00"),
        ],
    );
}

#[test]
fn hours_without_a_zone_are_those_of_the_event_or_the_calendar() {
    let house = House::new("instances: {hours: ['08:00', '24:00']}");
    let file = events(&["a DTSTART@:20270111T080000 DTEND:20270111T230000Z", "b DTSTART:20270111T070000Z"]);
    assert_eq!(Vec::from_iter(house.diagnostics(&file).iter().map(|it| it.uid.clone().unwrap())), ["b"]);
    assert!(
        house.diagnostics(&file.replace("VERSION:", "X-WR-TIMEZONE:Europe/Berlin\r\nVERSION:")).is_empty()
    );
}

#[test]
fn a_night_belongs_to_the_day_on_which_it_began() {
    House::new("instances: {hours: ['20:00', '02:00'], weekdays: FR}").finds(
        &[
            "night DTSTART@:20270115T220000 DTEND@:20270116T020000",
            "after-midnight DTSTART@:20270116T010000 DURATION:PT1H",
            "thursday DTSTART@:20270115T010000 DURATION:PT1H",
            "afternoon DTSTART@:20270115T190000 DURATION:PT2H",
        ],
        &[("thursday", 1, "falls on a Thursday"), ("afternoon", 1, "outside the hours")],
    );
}

#[test]
fn both_days_of_a_term_are_included() {
    House::new("instances: {from: 2027-01-11, to: 2027-06-30}").finds(
        &[
            "term DTSTART;VALUE=DATE:20270111 DTEND;VALUE=DATE:20270701",
            "last DTSTART@:20270630T230000 DURATION:PT1H",
            "before DTSTART@:20270109T100000 RRULE:FREQ=DAILY;COUNT=5",
            "after DTSTART@:20270701T000000",
            "over DTSTART@:20270630T230000 DURATION:PT2H",
        ],
        &[
            ("before", 2, "first allowed day, 2027-01-11"),
            ("after", 1, "2027-06-30"),
            ("over", 1, "2027-06-30"),
        ],
    );
}

#[test]
fn the_count_is_of_the_series_with_its_overrides() {
    let house = House::new("instances: {max-count: 3}");
    let four = "a DTSTART:20270111T100000Z RRULE:FREQ=DAILY;COUNT=4";
    let second = "a RECURRENCE-ID:20270112T100000Z DTSTART:20270112T120000Z";
    house.finds(
        &[four, second],
        &[("a", 1, "2027-01-14 at 10:00 UTC is instance 4 of a series that may have 3")],
    );
    house.passes(&[four, &format!("{second} STATUS:CANCELLED")]);
    house.passes(&[&format!("{four} EXDATE:20270111T100000Z"), "b DTSTART:20270111T100000Z"]);
}

#[test]
fn an_endless_series_is_followed_for_ten_years_and_past_any_bound() {
    let yearly = ["a DTSTART:20270111T100000Z RRULE:FREQ=YEARLY"];
    let found = House::new("instances: {hours: ['12:00', '18:00']}").diagnostics(&events(&yearly));
    assert_eq!(found[0].count, 11);
    assert!(found[0].related[0].message.ends_with("up to 2037-01-11"), "{found:?}");
    House::new("instances: {max-count: 40}").finds(&yearly, &[("a", 1, "2067-01-11")]);
    House::new("instances: {to: 2500-06-30}").finds(&yearly, &[("a", 10, "2501-01-11")]);
    let finite = ["a DTSTART:20270111T100000Z RRULE:FREQ=YEARLY;COUNT=100"];
    House::new("instances: {hours: ['12:00', '18:00']}").finds(&finite, &[("a", 100, "2027-01-11")]);
}

#[test]
fn what_cannot_be_followed_does_not_pass() {
    House::new("instances: {from: 2027-01-01}").finds(
        &[
            "dense DTSTART:20270111T100000Z RRULE:FREQ=SECONDLY",
            "plain DTSTART:20270111T100000Z RRULE:FREQ=DAILY;UNTIL=99991231T000000Z",
            "moon DTSTART:20270111T100000Z RRULE:RSCALE=ISLAMIC-RGSA;FREQ=MONTHLY",
        ],
        &[("dense", 1, "not verified: calint stopped"), ("moon", 1, "not verified: calint cannot work out")],
    );
}

#[test]
fn tasks_have_a_length_only_with_a_start() {
    let tasks = events(&["due DUE:20270111T100000Z", "both DTSTART:20270111T095900Z DUE:20270111T100000Z"]);
    let found = House::new("in: VTODO, length: {min: PT1H}").diagnostics(&tasks.replace("VEVENT", "VTODO"));
    assert_eq!(Vec::from_iter(found.iter().map(|it| it.uid.clone().unwrap())), ["both"]);
}
