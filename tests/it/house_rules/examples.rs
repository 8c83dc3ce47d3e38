//! The rule files in `examples/`.

use super::support::House;

#[test]
fn the_conference() {
    let house = House::of_file(include_str!("../../../examples/conference.yaml"));
    let speaker = "ORGANIZER:mailto:desk@example.com ATTENDEE:mailto:a@example.com";
    house.finds(
        &[
            &format!(
                "keynote DTSTART@:20270111T090000 DURATION:PT90M LOCATION:Hall CATEGORIES:Talk {speaker}"
            ),
            "workshop DTSTART@:20270111T103000 DURATION:PT3H LOCATION:Hall CATEGORIES:Workshop",
            "room DTSTART@:20270111T130000 DURATION:PT1H LOCATION:Hall",
            &format!("speaker DTSTART@:20270111T100000 DURATION:PT1H LOCATION:Lab {speaker}"),
            "long DTSTART@:20270112T090000 DTEND@:20270112T110000 LOCATION:Hall CATEGORIES:Rust,Talk",
            "night DTSTART@:20270113T020000 DURATION:PT1H LOCATION:Hall",
            "open DTSTART@:20270114T090000 DURATION:PT1H LOCATION:TBA",
        ],
        &[
            ("room", 1, "overlaps `workshop`"),
            ("speaker", 1, "overlaps `keynote`"),
            ("long", 1, "at most 1 hour 30 minutes"),
            ("night", 1, "outside the hours"),
            ("open", 1, "LOCATION is still to be decided"),
        ],
    );
}

#[test]
fn the_school_timetable() {
    let house = House::of_file(include_str!("../../../examples/school-timetable.yaml"));
    let weekly = "DURATION:PT45M RRULE:FREQ=WEEKLY;UNTIL=20270630T215959Z";
    house.finds(
        &[
            &format!("maths DTSTART@:20270111T080000 {weekly} LOCATION:101 CATEGORIES:7a"),
            &format!("art DTSTART@:20270111T084500 {weekly} LOCATION:101 CATEGORIES:7a"),
            "holidays DTSTART;VALUE=DATE:20270327 DTEND;VALUE=DATE:20270405 CATEGORIES:7a TRANSP:TRANSPARENT",
            &format!("sport DTSTART@:20270614T080000 {weekly} LOCATION:Gym CATEGORIES:7b,7a"),
            "music DTSTART@:20270622T080000 DURATION:PT45M RRULE:FREQ=WEEKLY;COUNT=3 LOCATION:102",
            "chess DTSTART@:20270116T100000 DURATION:PT45M LOCATION:102",
        ],
        &[("sport", 3, "CATEGORIES `7a`"), ("music", 1, "2027-07-06"), ("chess", 1, "Saturday")],
    );
}

#[test]
fn the_public_feed() {
    let house = House::of_file(include_str!("../../../examples/public-feed.yaml"));
    let event = |lines: &str| format!("a DTSTART:20270111T100000Z {lines}");
    house.passes(&[&event(
        "CLASS:PUBLIC DESCRIPTION:Choosing~a~password~and~a~PIN URL:https://example.com/j/1",
    )]);
    for (lines, words) in [
        ("ORGANIZER:mailto:desk@example.com ATTENDEE:mailto:a@example.com", "ATTENDEE is not allowed"),
        ("CLASS:PRIVATE", "PRIVATE"),
        ("URL:https://example.com/j/1?pwd=abc", "URL gives away a password"),
        ("DESCRIPTION:Join~us\\nPasscode:~1234\\nSee~you", "DESCRIPTION gives away"),
        ("X-ALT-DESC:<b>Passcode</b>:~123456", "X-ALT-DESC gives away"),
        ("URL:https://example.com/meet/123?p=AbCd", "URL gives away"),
        ("LOCATION;ALTREP=\"https://example.com/j?pwd=abc\":Online", "gives away"),
        ("X-ALT-DESC:<p>PIN~123456</p>", "X-ALT-DESC gives away"),
        ("LOCATION:+15550100\\,\\,123#\\,\\,\\,\\,*4567#", "LOCATION gives away"),
    ] {
        house.finds(&[&event(lines)], &[("a", 1, words)]);
    }
}

#[test]
fn a_token_outside_ascii_matches_in_any_case() {
    let house =
        House::of_file("version: 1\nconstraints: [{in: VEVENT, require: URL, when: {CATEGORIES: [Übung]}}]");
    house.finds(&["a DTSTART:20270111T100000Z CATEGORIES:übung"], &[("a", 1, "URL")]);
}
