//! Faultless calendars of the kind that people publish.

use super::Dice;
use crate::support::{BERLIN, HEAD};

const NEW_YORK: &str = "BEGIN:VTIMEZONE\nTZID:America/New_York
BEGIN:DAYLIGHT\nDTSTART:20070311T020000\nRRULE:FREQ=YEARLY;BYMONTH=3;BYDAY=2SU
TZOFFSETFROM:-0500\nTZOFFSETTO:-0400\nEND:DAYLIGHT
BEGIN:STANDARD\nDTSTART:20071104T020000\nRRULE:FREQ=YEARLY;BYMONTH=11;BYDAY=1SU
TZOFFSETFROM:-0400\nTZOFFSETTO:-0500\nEND:STANDARD\nEND:VTIMEZONE";

const TITLES: &[&str] = &[
    "Review",
    r"Tea\, then cake",
    "Café für Übungen",
    "Q&A: budget",
    r"Choir\; all voices",
    "会议 3",
    "Yoga (2/4)",
];
const EXTRAS: &[&[&str]] = &[
    &[r"LOCATION:Hall\, 2 High Street", "LOCATION:Köln", "LOCATION;LANGUAGE=en:Room 4"],
    &[
        r"DESCRIPTION:Bring a pen.\nDoors open at 9:30\, coffee at ten.",
        r"DESCRIPTION:See https://example.com/agenda?day=1 and then ask",
        r#"DESCRIPTION:She said "yes"\nand left"#,
        r"DESCRIPTION:Slides are in S:\\docs\\talks",
    ],
    &["STATUS:CONFIRMED", "STATUS:CANCELLED", "STATUS:TENTATIVE"],
    &["URL:https://example.com/events/7?lang=de", "GEO:48.137;11.575", "CATEGORIES:Talk,Music", "PRIORITY:3"],
    &[
        "ORGANIZER:mailto:desk@example.com\nATTENDEE;PARTSTAT=ACCEPTED:mailto:team@example.com",
        "ORGANIZER;CN=Front Desk:mailto:desk@example.com",
        "ORGANIZER;CN=\"Choir, North\":mailto:choir@example.com",
        "ORGANIZER;CN=\"Team: Sales\":mailto:sales@example.com",
        "ORGANIZER;SENT-BY=\"mailto:desk@example.com\":mailto:lead@example.com",
    ],
    &[
        "BEGIN:VALARM\nACTION:DISPLAY\nDESCRIPTION:Soon\nTRIGGER:-PT15M\nEND:VALARM",
        "BEGIN:VALARM\nACTION:AUDIO\nTRIGGER:-P1D\nEND:VALARM",
    ],
];

/// Unfolded, with LF.
pub fn calendar(dice: &mut Dice) -> String {
    let (zone, definition) = *dice.pick(&[("Europe/Berlin", BERLIN), ("America/New_York", NEW_YORK)]);
    let events: String = (0..=dice.below(3)).map(|number| event(dice, number, zone)).collect();
    let definition = if events.contains(zone) { format!("{definition}\n") } else { String::new() };
    format!("{HEAD}{definition}{events}END:VCALENDAR\n")
}

fn event(dice: &mut Dice, number: usize, zone: &str) -> String {
    let (month, day, hour) = (1 + dice.below(12), 1 + dice.below(6), 7 + dice.below(13));
    let (year, form) = (2009 + 5 * number + dice.below(5), dice.below(4));
    let value = |days: usize, hours: usize| {
        let (date, hour) = (format!("{year}{month:02}{:02}", day + days), hour + hours);
        match form {
            0 => format!(";VALUE=DATE:{year}{month:02}{:02}", day + days + hours),
            1 => format!(":{date}T{hour:02}3000Z"),
            _ => format!(";TZID={zone}:{date}T{hour:02}3000"),
        }
    };
    let head = format!("BEGIN:VEVENT\nUID:event-{number}@example.com\nDTSTAMP:20080101T000000Z");
    let mut lines =
        vec![head.clone(), format!("SUMMARY:{}", dice.pick(TITLES)), format!("DTSTART{}", value(0, 0))];
    lines.push(match (dice.below(3), form) {
        (0, 0) => "DURATION:P1D".to_owned(),
        (0, _) => "DURATION:PT1H30M".to_owned(),
        _ => format!("DTEND{}", value(0, 1)),
    });
    // It must admit the instance of the day that it names, in either zone.
    let (last_day, last_time) = match form {
        0 => (day + 21, ""),
        1 => (day + 21, "T235959Z"),
        _ if zone == "Europe/Berlin" => (day + 21, "T215959Z"),
        _ => (day + 22, "T035959Z"),
    };
    let until = format!("UNTIL={year}{month:02}{last_day:02}{last_time}");
    let rule = *dice.pick(&["", "", "COUNT=4", "COUNT=40", &until]);
    if !rule.is_empty() {
        lines.push(format!("RRULE:FREQ=WEEKLY;{rule}"));
        lines.extend((dice.below(2) == 0).then(|| format!("EXDATE{}", value(7, 0))));
    }
    for choices in EXTRAS {
        lines.extend((dice.below(2) == 0).then(|| dice.pick(choices).to_string()));
    }
    if !rule.is_empty() && dice.below(3) == 0 {
        let (id, start, end) = (value(14, 0), value(15, 0), value(15, 1));
        lines.push(format!(
            "END:VEVENT\n{head}\nRECURRENCE-ID{id}\nSUMMARY:Moved\nDTSTART{start}\nDTEND{end}"
        ));
    }
    lines.join("\n") + "\nEND:VEVENT\n"
}
