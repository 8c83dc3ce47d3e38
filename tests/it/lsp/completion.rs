//! Completion. In each text, `|` marks the cursor.

use std::fs;
use std::time::{SystemTime, UNIX_EPOCH};

use serde_json::{Value, json};

use super::client::{Client, apply, position};
use super::features::xcal;
use crate::support::{BERLIN, FORMATS, ID, assert_found, calendar, converted, event};

fn jcal(properties: &str) -> String {
    format!(
        "[\"vcalendar\", [], [[\"vtodo\", [\n[\"summary\", {{}}, \"text\", \"a\"],\n{properties}\n], []]]]"
    )
}

fn items(client: &mut Client, marked: &str) -> Vec<Value> {
    client.open(&marked.replace('|', ""));
    client.ask("completion", json!({"position": position(marked, "|")})).as_array().unwrap().clone()
}

/// In the order in which an editor shows them.
fn labels(client: &mut Client, marked: &str) -> Vec<String> {
    let mut items = items(client, marked);
    items.sort_by_key(|item| item["sortText"].to_string());
    items.iter().map(|item| item["label"].as_str().unwrap().to_owned()).collect()
}

fn accepted(marked: &str, item: &Value) -> String {
    let mut edits = item["additionalTextEdits"].as_array().cloned().unwrap_or_default();
    edits.push(item["textEdit"].clone());
    apply(&marked.replace('|', ""), &edits.into())
}

fn accept(client: &mut Client, marked: &str, label: &str) -> String {
    let items = items(client, marked);
    let item = items.iter().find(|item| item["label"] == label);
    accepted(marked, item.unwrap_or_else(|| panic!("no {label} in {marked}")))
}

fn value_of<'t>(text: &'t str, name: &str) -> &'t str {
    text.lines().find_map(|line| line.strip_prefix(name)).unwrap()
}

#[test]
fn completion_offers_what_is_still_allowed() {
    let client = &mut Client::start(json!({}));
    for (marked, offered, withheld) in [
        (
            event("DTEND:20260105T110000Z\nCOMMENT:a\nLOC|"),
            &["LOCATION", "COMMENT", "BEGIN:VALARM"][..],
            &["UID", "DURATION", "DUE", "EXRULE"][..],
        ),
        (
            event("BEGIN:VALARM\nACTION:DISPLAY\n|\nEND:VALARM"),
            &["TRIGGER", "DESCRIPTION"],
            &["ATTENDEE", "ACTION"],
        ),
        (event("BEGIN:V|"), &["VALARM"], &["VEVENT"]),
        (event("STATUS:|"), &["TENTATIVE"], &["COMPLETED"]),
        (event("ATTENDEE;CN=\"a;b:c\";\n |"), &["ROLE", "RSVP"], &["CN", "TZID"]),
        (event("ATTENDEE;PARTSTAT=|"), &["ACCEPTED"], &["IN-PROCESS"]),
        (event("DTEND;VALUE=|"), &["DATE"], &["TEXT"]),
        (xcal("<du|"), &["due"], &["summary", "dtend"]),
        (xcal("<status><text>|"), &["IN-PROCESS"], &["TENTATIVE"]),
        (xcal("<due><parameters><|</parameters></due>"), &["tzid"], &["value"]),
        (jcal("[\"du|"), &["due"], &["summary"]),
        (jcal("[\"status\", {}, \"text\", \"|\"]"), &["COMPLETED"], &["TENTATIVE"]),
        (jcal("[\"attendee\", {\"cn\": \"a\", \"role\": \"|"), &["CHAIR"], &["ACCEPTED"]),
    ] {
        let labels = labels(client, &marked);
        let has = |label: &&str| labels.iter().any(|offered| offered == label);
        assert!(offered.iter().all(has) && !withheld.iter().any(has), "{marked}: {labels:?}");
    }
    let zoned = |name: &str| calendar(&format!("{BERLIN}\nBEGIN:VTODO\n{ID}\nDUE;TZID={name}\nEND:VTODO"));
    assert_eq!(accept(client, &zoned("Europe/B|"), "Europe/Berlin"), zoned("Europe/Berlin"));
    let quoted = |name: &str| zoned(name).replace("TZID:Europe/Berlin", "TZID:My \"Zone\"");
    assert_eq!(accept(client, &quoted("M|"), "My ^'Zone^'"), quoted("My ^'Zone^'"));
}

#[test]
fn users_rule_files_feed_completion() {
    let client = &mut Client::start(json!({}));
    fs::write(client.folder.path().join("calint.yaml"), "rules: [house.yaml]").unwrap();
    fs::write(
        client.folder.path().join("house.yaml"),
        "version: 1\nproperties: {X-ROOM: {values: [East, West]}}",
    )
    .unwrap();
    assert!(labels(client, &event("X-|")).contains(&"X-ROOM".to_owned()));
    assert_eq!(labels(client, &event("X-ROOM:|")), ["East", "West"]);
}

#[test]
fn what_a_component_lacks_comes_first() {
    let client = &mut Client::start(json!({}));
    let bare = calendar("BEGIN:VEVENT\nCOMMENT:a\nUID:a\n|\nEND:VEVENT");
    let offered = labels(client, &bare);
    assert_eq!(offered[..3], ["DTSTAMP", "DTSTART", "DTEND"]);
    assert_eq!(offered[offered.len() - 2..], ["COMMENT", "END:VEVENT"]);
    assert_eq!(labels(client, &calendar("|"))[0], "BEGIN:VEVENT");
    for unclosed in ["BEGIN:VEVENT\nUID:a\n|", "BEGIN:VEVENT\nUID:a\nD|\nBEGIN:VEVENT\nUID:b\nEND:VEVENT"] {
        assert_eq!(labels(client, &calendar(unclosed))[..2], ["DTSTAMP", "DTSTART"]);
    }
}

#[test]
fn an_empty_file_is_offered_a_faultless_calendar_in_its_format() {
    let client = &mut Client::start(json!({}));
    let stem = client.uri.replace(".ics", "");
    for (extension, marked, start) in [
        ("ics", "|", "BEGIN:VCALENDAR\r\n"),
        ("ics", "\r\nbegin:v|\r\n", "BEGIN:VCALENDAR\r\n"),
        ("xcs", "\n<|", "<?xml"),
        ("jcal", "[\"|\"]\n", "["),
    ] {
        client.uri = format!("{stem}.{extension}");
        let [item] = &items(client, marked)[..] else { panic!("{marked}") };
        let text = accepted(marked, item);
        assert!(text.starts_with(start) && item["insertTextFormat"].is_null(), "{text}");
        assert_found(&text, &[]);
    }
}

#[test]
fn each_new_event_has_a_fresh_uid_and_the_present_time() {
    let client = &mut Client::start(json!({}));
    let now = || SystemTime::now().duration_since(UNIX_EPOCH).unwrap().as_secs() as i64;
    let before = now();
    let [first, second] = [(); 2].map(|()| accept(client, &calendar("|"), "BEGIN:VEVENT"));
    assert_ne!(value_of(&first, "UID:"), value_of(&second, "UID:"));
    let stamp: jiff::Timestamp = value_of(&first, "DTSTAMP:").parse().unwrap();
    assert!((before..=now()).contains(&stamp.as_second()), "{first}");
    assert_eq!(labels(client, &calendar("BEGIN:VTODO\nUID:|\nEND:VTODO"))[0].len(), 36);
}

#[test]
fn whole_components_pass_the_checks_in_every_format() {
    let client = &mut Client::start(json!({}));
    let task = |lines: &str| calendar(&format!("BEGIN:VTODO\n{ID}\nSUMMARY:🎉\n{lines}END:VTODO"));
    let sound = event("SUMMARY:🎉");
    let (xml, json) = (converted(&sound, "xcal"), converted(&sound, "jcal"));
    let prefixed =
        xml.replace('<', "<x:").replace("<x:/", "</x:").replace("<x:?", "<?").replace("xmlns", "xmlns:x");
    let compact = serde_json::from_str::<Value>(&json).unwrap().to_string();
    for (marked, count) in [
        (calendar("|"), 4),
        (calendar("METHOD:REQUEST\n|"), 3),
        (sound.replace("END:VCALENDAR", "BEGIN:V|\r\nEND:VCALENDAR"), 4),
        (sound.replace("BEGIN:VEVENT", "beg|\r\nBEGIN:VEVENT"), 4),
        (event("SUMMARY:🎉\n|"), 1),
        (task("DUE:20260105T100000Z\nBEGIN:|\n"), 1),
        (task("|\n"), 1),
        (xml.replace("</components>", "  <v|\n</components>"), 4),
        (xml.replace("</vevent>", "<components><|></components></vevent>"), 1),
        (prefixed.replace("<x:vevent>", "<x:|\n<x:vevent>"), 4),
        (compact.replace("[[\"vevent\"", "[[\"|\"][\"vevent\""), 4),
        (compact.replace("[]]]]", "[[\"val|\"]]]]]"), 1),
    ] {
        let whole = Vec::from_iter(items(client, &marked).into_iter().filter(|item| item["kind"] == 15));
        assert_eq!(whole.len(), count, "{marked}");
        whole.iter().for_each(|item| assert_found(accepted(&marked, item), &[]));
    }
    let with_lf = sound.replace("END:VCALENDAR", "BEGIN:|\r\nEND:VCALENDAR").replace('\r', "");
    assert!(!accept(client, &with_lf, "VTODO").contains('\r'));
    // The name of a component that is there already is only a name.
    assert_eq!(accept(client, &sound.replace("BEGIN:VEVENT", "BEGIN:V|"), "VEVENT"), sound);
    assert_eq!(accept(client, &xml.replace("<vevent>", "<v|>"), "vevent"), xml);
    assert_eq!(accept(client, &compact.replace("vevent", "v|"), "vevent"), compact);
}

#[test]
fn templates_have_what_profiles_and_rule_files_require() {
    let client = &mut Client::start(json!({}));
    let house = "version: 1\nconstraints: [{in: [VEVENT], require: [LOCATION, URL, CLASS]}]";
    fs::write(client.folder.path().join("house.yaml"), house).unwrap();
    let request = calendar("METHOD:REQUEST\n|");
    for (settings, marked, label, added) in [
        ("rules: [house.yaml]", "|", "BEGIN:VCALENDAR", "LOCATION:"),
        ("profiles: [itip]", &request, "BEGIN:VEVENT", "ORGANIZER:"),
        ("profiles: [strict, google, outlook, apple]", "|", "BEGIN:VCALENDAR", "UID:"),
    ] {
        fs::write(client.folder.path().join("calint.yaml"), settings).unwrap();
        let text = accept(client, marked, label);
        client.open(&text);
        assert!(text.contains(added), "{text}");
        assert_eq!(client.findings(), [""; 0], "{text}");
    }
}

#[test]
fn a_snippet_is_the_plain_text_with_fields() {
    let can = json!({"textDocument": {"completion": {"completionItem": {"snippetSupport": true}}}});
    let client = &mut Client::start(can);
    let (field, stem) = (regex::Regex::new(r"\$\{\d:([^}]*)\}").unwrap(), client.uri.replace(".ics", ""));
    for format in FORMATS {
        client.uri = format!("{stem}.{format}");
        let item = &items(client, "|")[0];
        let snippet = item["textEdit"]["newText"].as_str().unwrap();
        assert_eq!(
            (&item["insertTextFormat"], field.find_iter(snippet).count()),
            (&json!(2), 4),
            "{snippet}"
        );
        assert_found(field.replace_all(snippet, "$1").replace("\\}", "}"), &[]);
    }
}

#[test]
fn a_rule_is_offered_only_what_is_still_legal() {
    let client = &mut Client::start(json!({}));
    let rule = |rule: &str| event(&format!("RRULE:{rule}"));
    let all_day = |rule: &str| event(&format!("DTSTART;VALUE=DATE:20260105\nRRULE:{rule}"));
    let in_xml = |parts: &str| xcal(&format!("<rrule><recur>{parts}</recur></rrule>"));
    let in_json = |parts: &str| jcal(&format!("[\"rrule\", {{}}, \"recur\", {{{parts}}}]"));
    for (marked, offered, withheld) in [
        (rule("|"), "FREQ RSCALE", "COUNT"),
        (rule("FREQ=|"), "DAILY YEARLY HOURLY", "FREQ"),
        (rule("FREQ=|;BYWEEKNO=2"), "YEARLY", "MONTHLY"),
        (
            rule("FREQ=WEEKLY;|"),
            "COUNT UNTIL BYDAY BYHOUR",
            "FREQ BYWEEKNO BYMONTHDAY BYYEARDAY BYSETPOS SKIP",
        ),
        (rule("freq=yearly;count=3;BYDAY=MO;B|"), "BYWEEKNO BYSETPOS", "UNTIL COUNT BYDAY"),
        (rule("FREQ=DAILY;|;UN\n TIL=20270101T000000Z"), "INTERVAL", "COUNT UNTIL"),
        (rule("FREQ=YEARLY;BYDAY=1MO;|"), "BYMONTH", "BYWEEKNO"),
        (rule("FREQ=WEEKLY;BYDAY=MO,|,FR"), "TU SU", "MO FR 1MO"),
        (rule("FREQ=MONTHLY;BYDAY=|"), "MO 2TU -1FR", "COUNT"),
        (rule("FREQ=YEARLY;BYMONTH=1,|"), "2 12", "1 13 5L"),
        (rule("RSCALE=HEBREW;FREQ=YEARLY;BYMONTH=|"), "5L", "4L"),
        (rule("RSCALE=HEBREW;FREQ=YEARLY;SKIP=|"), "OMIT FORWARD", "YES"),
        (all_day("FREQ=|"), "DAILY", "HOURLY"),
        (all_day("FREQ=DAILY;|"), "BYDAY", "BYHOUR BYMINUTE BYSECOND"),
        (
            in_xml("<freq>WEEKLY</freq><count>2</count><byday>MO</byday><|"),
            "byday wkst",
            "until interval byweekno",
        ),
        (in_xml("<freq>WEEKLY</freq><byday>MO</byday><byday>|</byday>"), "TU", "MO 1MO"),
        (in_json(r#""freq": "DAILY", "|", "until": "2027-01-01T00:00:00Z""#), "interval", "count freq"),
        (in_json(r#""freq": "MONTHLY", "byday": ["MO", "|"]"#), "TU 1MO", "MO"),
    ] {
        let labels = labels(client, &marked);
        let has = |label: &str| labels.iter().any(|offered| offered == label);
        assert!(offered.split(' ').all(has) && !withheld.split(' ').any(has), "{marked}: {labels:?}");
    }
    assert_eq!(accept(client, &rule("FREQ=DAILY;\n CO|"), "COUNT"), rule("FREQ=DAILY;\n COUNT="));
    for (start, until) in [
        (";VALUE=DATE:20260105", "20261231"),
        (":20260105T100000", "20261231T235959"),
        (";TZID=Europe/Berlin:20260105T100000", "20261231T225959Z"),
    ] {
        assert_eq!(labels(client, &event(&format!("DTSTART{start}\nRRULE:FREQ=DAILY;UNTIL=|"))), [until]);
    }
}

#[test]
fn a_zone_of_the_database_brings_its_definition_once() {
    let client = &mut Client::start(json!({}));
    let zoned = event("SUMMARY:🎉\nDTSTART;TZID=Zone:19990705T100000\nDTEND;TZID=Zone:19990705T110000");
    let zoned = zoned.replace("DTEND;TZID=Zone", "DTEND;TZID=America/New_York");
    for format in FORMATS {
        let marked = converted(&zoned, format).replace("Zone", "Am|");
        let text = accept(client, &marked, "America/New_York");
        assert_found(&text, &[]);
        let at = text.rfind("New_York").unwrap();
        let again = items(client, &format!("{}|{}", &text[..at], &text[at..]));
        assert_eq!(again[0]["label"], "America/New_York");
        assert!(again[0]["additionalTextEdits"].is_null());
        assert!(
            !again[1..]
                .iter()
                .any(|item| item["label"] == "America/New_York" || item["label"] == "US/Eastern")
        );
    }
    let unnamed = event("DTSTART;TZID=Asia/Tokyo:20260105T100000")
        .replace("BEGIN:VEVENT", "BEGIN:VTIMEZONE\r\nTZID:|\r\nEND:VTIMEZONE\r\nBEGIN:VEVENT");
    assert_found(accept(client, &unnamed, "Asia/Tokyo"), &[]);
}

#[test]
fn no_place_in_a_half_typed_file_is_an_error() {
    let client = &mut Client::start(json!({}));
    let sound = format!(
        "\u{FEFF}{}",
        event("ATTENDEE;CN=é\n 🎉:mailto:a@example.com\nRRULE:FREQ=WEEKLY;\n BYDAY=MO")
    );
    for format in FORMATS {
        let whole = if format == "ics" { sound.clone() } else { converted(&sound, format).replace("  ", "") };
        for (cut, _) in whole.char_indices().step_by(7) {
            // `ask` fails on an error, which is what a panic in the server becomes.
            items(client, &format!("{}|", &whole[..cut]));
            items(client, &format!("{}|{}", &whole[..cut], &whole[cut..]));
        }
    }
}

#[test]
fn an_item_replaces_the_whole_word_at_the_cursor() {
    let client = &mut Client::start(json!({}));
    for (marked, label, meant) in [
        ("DTSTART;TZID=|Europe/Paris:20260105T100000", "Asia/Tokyo", "DTSTART;TZID=Asia/Tokyo:2026"),
        ("DTSTART;TZID=\"Asia/To|\":20260105T100000", "Asia/Tokyo", "DTSTART;TZID=Asia/Tokyo:2026"),
        ("RRULE:FREQ=WE|EKLY;COUNT=3", "WEEKLY", "RRULE:FREQ=WEEKLY;COUNT=3\r\n"),
    ] {
        let text = accept(client, &event(marked), label);
        assert!(text.contains(meant), "{text}");
    }
}

#[test]
fn a_zone_is_offered_only_to_a_local_time() {
    let client = &mut Client::start(json!({}));
    let lines = ["DTSTART;|:20260105T100000", "DTSTART;|:20260105T100000Z", "DTSTART;VALUE=DATE;|"];
    assert_eq!(
        lines.map(|line| labels(client, &event(line)).contains(&"TZID".to_owned())),
        [true, false, false]
    );
}
