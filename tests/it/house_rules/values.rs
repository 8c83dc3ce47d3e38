//! Durations as bounds, `max-length`, `property: '*'`, conditions on lists, and `when-any`.

use super::support::{House, events};

fn with(uid: &str, lines: &str) -> String {
    format!("{uid} DTSTART:20270111T100000Z {lines}")
}

#[test]
fn a_bound_is_a_duration_or_seconds() {
    let both = [with("a", "DURATION:PT120M"), with("b", "DURATION:PT121M")];
    let both = [&*both[0], &*both[1]];
    House::new("property: DURATION, max: PT2H").finds(&both, &[("b", 1, "must be at most PT2H")]);
    House::new("property: DURATION, max: 7200").finds(&both, &[("b", 1, "must be at most 7200 seconds")]);
}

#[test]
fn a_length_is_in_characters_without_escapes_and_by_item() {
    House::new("property: [LOCATION, CATEGORIES], max-length: 4").finds(
        &[&with("a", "LOCATION:é\\,\\n🎉 CATEGORIES:abcd,efgh"), &with("b", "LOCATION:abcde")],
        &[("b", 1, "has 5 characters, but may have at most 4")],
    );
}

#[test]
fn a_star_reaches_every_property() {
    let house = House::new("property: '*', not-pattern: '.*TBD.*'");
    for lines in [
        "LOCATION:Room~TBD",
        "DESCRIPTION:Agenda\\nTBD\\nBring~a~pen",
        "CATEGORIES:Talk,TBD",
        "X-ROOM:a,TBD,TBD",
        "X-ROOM;VALUE=X-CODE:TBD",
        "ROOM:TBD",
        "TZNAME:TBD",
        "BEGIN:VALARM ACTION:DISPLAY TRIGGER:-PT5M DESCRIPTION:TBD END:VALARM",
        "BEGIN:X-NOTE BEGIN:X-INNER X-TEXT:TBD END:X-INNER END:X-NOTE",
    ] {
        house.finds(&[&with("a", lines), &with("b", &lines.replace("TBD", "known"))], &[("a", 1, "TBD")]);
    }
    house.passes(&[&with("a", "ATTACH;FMTTYPE=image/png;ENCODING=BASE64;VALUE=BINARY:ATBD")]);
    let titled = events(&[with("a", "LOCATION:Hall")]).replace("VERSION:", "X-WR-CALNAME:TBD\r\nVERSION:");
    assert_eq!(house.diagnostics(&titled).len(), 1);
    assert!(House::new("in: VEVENT, property: '*', not-pattern: '.*TBD.*'").diagnostics(&titled).is_empty());
}

#[test]
fn a_condition_looks_at_every_item_of_a_list() {
    let calendar = [
        with("second", "CATEGORIES:Rust,talk"),
        with("later", "CATEGORIES:Rust CATEGORIES:Talk"),
        with("other", "CATEGORIES:Talks,Small\\,Talk"),
        with("none", "LOCATION:Hall"),
    ];
    let calendar = calendar.each_ref().map(String::as_str);
    let talks = [("second", 1, "no URL"), ("later", 1, "no URL")];
    House::new("in: VEVENT, require: URL, when: {CATEGORIES: [Talk]}").finds(&calendar, &talks);
    House::new("in: VEVENT, require: URL, when: {CATEGORIES: {matches: '[Tt]alk'}}").finds(&calendar, &talks);
    House::new("in: VEVENT, require: URL, when: {CATEGORIES: {not: [Talk]}}")
        .finds(&calendar, &[("other", 1, "no URL")]);
}

#[test]
fn one_alternative_is_enough_beside_the_other_conditions() {
    let any = "when-any: [{CLASS: [PUBLIC]}, {STATUS: [CONFIRMED], PRIORITY: [1]}]";
    House::new(&format!("in: VEVENT, require: URL, {any}, unless: {{LOCATION: present}}")).finds(
        &[
            &with("public", "CLASS:PUBLIC"),
            &with("confirmed", "STATUS:CONFIRMED PRIORITY:1"),
            &with("half", "STATUS:CONFIRMED"),
            &with("excused", "CLASS:PUBLIC LOCATION:Hall"),
        ],
        &[("public", 1, "no URL"), ("confirmed", 1, "no URL")],
    );
}
