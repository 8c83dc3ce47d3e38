//! Content lines as generators and people damage them.

use crate::folder::Folder;
use crate::support::{HEAD, assert_found, calendar, event, found};

const OPEN_EVENT: &str =
    "BEGIN:VEVENT\nUID:b@example.com\nDTSTAMP:20260101T000000Z\nDTSTART:20260105T100000Z";

/// The files after one run with these flags.
fn fixed(flags: &str, files: &[String]) -> Vec<String> {
    let folder = Folder::new();
    files.iter().enumerate().for_each(|(index, file)| folder.write(&format!("{index}.ics"), file));
    folder.run(&format!("check --isolated --ignore long-line {flags}"));
    (0..files.len()).map(|index| folder.read(&format!("{index}.ics"))).collect()
}

fn titled(lines: &str) -> String {
    event(&if lines.contains("SUMMARY") { lines.to_owned() } else { format!("SUMMARY:Review\n{lines}") })
}

/// Each damaged event gets this one rule, is left alone by safe fixes, and is restored by unsafe ones.
#[track_caller]
fn assert_restored(rule: &str, cases: &[(impl AsRef<str>, impl AsRef<str>)]) {
    let damaged: Vec<String> = cases.iter().map(|(lines, _)| titled(lines.as_ref())).collect();
    for file in &damaged {
        let mut rules: Vec<String> = found(file).into_iter().map(|(rule, _)| rule).collect();
        rules.retain(|rule| rule != "long-line");
        assert_eq!(rules, [rule], "in\n{file}");
    }
    assert_eq!(fixed("--fix", &damaged), damaged);
    for (result, (_, sound)) in fixed("--fix --unsafe-fixes", &damaged).iter().zip(cases) {
        assert_eq!(result.replace("\r\n ", ""), titled(sound.as_ref()));
    }
}

/// Pairs of a damaged and a sound text, which differ in what stands for `|`.
fn either(damaged: &str, sound: &str, cases: &[&str]) -> Vec<(String, String)> {
    cases.iter().map(|case| (case.replace('|', damaged), case.replace('|', sound))).collect()
}

#[test]
fn a_line_break_lost_in_text_is_a_warning() {
    let cases = [
        "SUMMARY:Review|DTEND:20260105T110000Z",
        "SUMMARY:会议|LOCATION:Hall",
        "LOCATION:Hall 4|DTEND;TZID=Europe/Berlin:20260105T120000",
        "DESCRIPTION:Bring a pen.|RRULE:FREQ=WEEKLY;COUNT=3",
        "URL:https://example.com/a|STATUS:CONFIRMED",
    ];
    assert_restored("lost-line-break", &either("", "\n", &cases));
}

#[test]
fn a_line_break_whose_loss_breaks_the_grammar_is_one_error() {
    let cases = [
        "DTSTART:20260105T100000Z|DTEND:20260105T110000Z|LOCATION:Hall",
        "SUMMARY:Yoga (2/4)|DTSTART:20260105T090000Z",
        "SEQUENCE:0|TRANSP:OPAQUE",
        "ORGANIZER:mailto:a@example.com|ATTENDEE;CN=B:mailto:b@example.com",
        "LOCATION:Hall|BEGIN:VALARM\nACTION:AUDIO\nTRIGGER:-PT5M\nEND:VALARM",
        "BEGIN:VALARM|ACTION:AUDIO\nTRIGGER:-PT5M\nEND:VALARM",
        "BEGIN:VALARM\nACTION:DISPLAY\nTRIGGER:-PT5M\nDESCRIPTION:Soon|END:VALARM",
    ];
    assert_restored("malformed-line", &either("", "\n", &cases));
    assert_restored("malformed-line", &either(" ", "\n", &cases));
}

#[test]
fn a_calendar_on_one_line_is_taken_apart() {
    let sound = titled("LOCATION:Main hall");
    let damaged = ["", " "].map(|gap| sound.trim_end().replace("\r\n", gap) + "\r\n");
    assert_eq!(fixed("--fix --unsafe-fixes", &damaged), [&*sound, &*sound]);
}

#[test]
fn indented_begin_and_end_lines_are_not_left_in_the_value_before_them() {
    let sound = titled("STATUS:CONFIRMED");
    let damaged = sound.replace("BEGIN:VEVENT", "  BEGIN:VEVENT").replace("END:VEVENT", "  END:VEVENT");
    assert_eq!(fixed("--fix --unsafe-fixes", &[damaged]), [sound]);
}

#[test]
fn the_end_and_the_begin_between_two_events_are_both_taken_out_of_a_text() {
    let lines = format!("DTSTART:20260105T090000Z\nSUMMARY:Review|END:VEVENT|{OPEN_EVENT}\nSUMMARY:Lunch");
    for gap in ["", " ", "\n  "] {
        assert_restored("malformed-line", &either(gap, "\n", &[&lines]));
    }
}

#[test]
fn an_event_that_breaks_off_is_not_merged_with_the_next() {
    let file =
        calendar(&format!("BEGIN:VEVENT\nUID:a@example.com\nDTSTAMP:{OPEN_EVENT}\nSUMMARY:B\nEND:VEVENT"));
    assert_found(&file, &[("malformed-line", "BEGIN:VEVENT")]);
}

#[test]
fn prose_that_looks_like_a_line_is_left_alone() {
    for lines in [
        "DESCRIPTION:RELOCATION:soon",
        r"DESCRIPTION:Info\nLOCATION:Hall\nURL:https://example.com",
        "DESCRIPTION:Meeting URL:https://example.com",
        "DESCRIPTION:Write BEGIN:VEVENT and END:VEVENT",
        r"DESCRIPTION:BEGIN:VEVENT\nDTEND:20260105T110000Z\nEND:VEVENT",
        "SUMMARY:WEEKEND:fun",
        "SUMMARY:VALUE=money: a talk",
        "URL:https://example.com/?q=DTEND:20260105T110000Z",
        "ORGANIZER;CN=\"Bob;RSVP=TRUE\":mailto:b@example.com",
    ] {
        assert_found(titled(lines), &[]);
    }
}

#[test]
fn odd_but_legal_parameters_are_left_alone_beside_a_damaged_line() {
    for line in [
        "ORGANIZER;CN=;LANGUAGE=en:mailto:b@example.com",
        "ORGANIZER;CN==?UTF-8?Q?B?=:mailto:b@example.com",
        "ORGANIZER;X-A=\"b\",:mailto:b@example.com",
        "LOCATION;X-A=:Hall: one",
        "LOCATION;X-A=b：c:Hall",
    ] {
        assert_found(
            titled(&format!("SEQUENCE:0TRANSP:OPAQUE\n{line}")),
            &[("malformed-line", "TRANSP:OPAQUE")],
        );
    }
}

#[test]
fn a_fold_without_its_space_is_one_error() {
    let cases = [
        "RRULE:FREQ=WEE|KLY;COUNT=3",
        "RRULE:|FREQ=WEEKLY;COUNT=3",
        "RRULE:FREQ=WEEKLY;|COUNT=3",
        "DTSTART;TZID=Europe/Berlin:20|260105T100000",
        "URL:https://exa|mple.com/a",
        "ORGANIZER;CN=Bob;LANG|UAGE=en:mail|to:b@example.com",
    ];
    assert_restored("malformed-line", &either("\n", "", &cases));
}

#[test]
fn a_link_after_a_raw_line_break_is_part_of_the_text() {
    let cases = ["DESCRIPTION:See|https://example.com/a", "DESCRIPTION:Come early|Doors: at ten"];
    assert_restored("unknown-property", &either("\n", r"\n", &cases));
}

#[test]
fn a_lost_or_swapped_colon_is_restored() {
    let cases = [
        "DTSTART|20260105T100000Z",
        "DTSTART;TZID=Europe/Berlin|20260105T100000",
        "DTSTART;VALUE=DATE|20260105",
        "SUMMARY|Review",
        "RRULE|FREQ=WEEKLY;COUNT=3",
        "BEGIN:VALARM\nACTION:DISPLAY\nDESCRIPTION:Soon\nTRIGGER|-PT1H\nEND:VALARM",
        "BEGIN:VALARM\nACTION:AUDIO\nTRIGGER:-PT1H\nEND|VALARM",
    ];
    for delimiter in ["", ";", "=", " ", "："] {
        assert_restored("malformed-line", &either(delimiter, ":", &cases));
    }
}

#[test]
fn a_rule_without_its_name_is_not_joined_to_the_text_before_it() {
    let cases = ["LOCATION:Hall\n|FREQ=WEEKLY;COUNT=3", "SUMMARY:Review\n|FREQ=DAILY"];
    assert_restored("malformed-line", &either("", "RRULE:", &cases));
}

#[test]
fn all_the_delimiters_of_a_line_are_restored_at_once() {
    let (zoned, desk) =
        ("DTSTART;TZID=Europe/Berlin:20260105T100000", "ORGANIZER;CN=Desk:mailto:d@example.com");
    let typed = "DTSTART;TZID=Europe/Berlin;VALUE=DATE-TIME:20260105T100000";
    assert_restored(
        "malformed-parameter",
        &[
            ("DTSTART:TZID=Europe/Berlin;20260105T100000", zoned),
            ("DTSTART;TZID:Europe/Berlin:20260105T100000", zoned),
            ("DTSTART;TZID=\"Europe/Berlin;VALUE=DATE-TIME\":20260105T100000", typed),
            ("ORGANIZER:CN=Desk;mailto:d@example.com", desk),
            ("ORGANIZER;CN=\"Desk:mailto:d@example.com", desk),
        ],
    );
    assert_restored(
        "parameter-in-value",
        &either(":", ";", &["LOCATION|ALTREP=\"https://example.com\":Hall"]),
    );
}

#[test]
fn a_parameter_gets_the_quotes_that_it_needs_and_loses_its_escapes() {
    for (rule, written, meant) in [
        ("malformed-parameter", "CN=Team: Sales", "CN=\"Team: Sales\""),
        ("malformed-parameter", r"CN=Team\; Sales", "CN=\"Team; Sales\""),
        ("malformed-parameter", r"X-TITLE=Hall\, 1\; Town", "X-TITLE=\"Hall, 1; Town\""),
        ("parameter-in-value", "CN=Team:Sales", "CN=\"Team:Sales\""),
        ("unquoted-parameter", r"CN=Choir\, North\, East", "CN=\"Choir, North, East\""),
        ("unquoted-parameter", "CN='Choir, North'", "CN=\"Choir, North\""),
        ("quote-in-parameter", r#"CN=\"Choir, North\""#, "CN=\"Choir, North\""),
        ("unquoted-parameter", "SENT-BY=mailto:a@example.com", "SENT-BY=\"mailto:a@example.com\""),
    ] {
        assert_restored(rule, &either(written, meant, &["ORGANIZER;|:mailto:d@example.com"]));
    }
}

#[test]
fn a_misspelt_parameter_is_renamed_only_if_its_value_suits() {
    assert_restored("unknown-parameter", &either("LANGAUGE", "LANGUAGE", &["LOCATION;|=en:Hall"]));
    let private = [titled("ORGANIZER:mailto:a@example.com\nATTENDEE;RULE=7:mailto:b@example.com")];
    assert_eq!(fixed("--fix --unsafe-fixes", &private), private);
}

#[test]
fn a_space_after_every_line_is_one_fault() {
    let sound = titled("DURATION:PT1H\nSTATUS:CONFIRMED");
    let padded = sound.replace("\r\n", " \r\n");
    let damaged = [padded.replacen(" \r", "\r", 1), sound.replace("\r\n", "\t\r\n"), padded];
    damaged.iter().for_each(|file| assert_eq!(found(file).len(), 1, "in\n{file}"));
    assert_eq!(fixed("--fix", &damaged), [&*sound; 3]);
}

#[test]
fn a_template_gets_one_error_and_is_never_rewritten() {
    let body = format!("{OPEN_EVENT}\nSUMMARY:Tea, then cake\nEND:VEVENT");
    let after = |line: &str| format!("{line}\n{HEAD}{body}\nEND:VCALENDAR\n");
    let around = |line: &str| format!("{HEAD}{line}\n{body}\nEND:VCALENDAR\n");
    let inside = |lines: &str| event(&format!("SUMMARY:Tea, then cake\n{lines}"));
    let cases = [
        (after("---\nlayout: none\n---"), "---"),
        (after("---json\n{}\n---"), "---"),
        (after("\u{FEFF}{% load tz %}"), "{% load tz %}"),
        (after("<?php header($type); ?>"), "<?php header($type); ?>"),
        (around("{{ range .Pages }}"), "{{ range .Pages }}"),
        (around("{{#each events}}"), "{{#each events}}"),
        (around("<% events.each do |e| %>"), "<% events.each do |e| %>"),
        (around("% for e in events:"), "% for e in events:"),
        (inside("  {% if e.room %}\nLOCATION:{{ e.room }}\n  {% endif %}"), "{% if e.room %}"),
        (inside("DTSTART{% if day %};VALUE=DATE{% endif %}:20260105"), "{% if day %}"),
        (inside("DTSTART:{{ e.day | date: \"%Y%m%d\" }}T100000Z"), "{{ e.day | date: \"%Y%m%d\" }}"),
        (inside("DTSTART:${start}"), "${start}"),
        (inside("URL:https://example.com/{{ slug }}"), "{{ slug }}"),
        (around("<? foreach ($events as $e): ?>"), "<? foreach ($events as $e): ?>"),
        (inside("DTSTART:@e.Start\nLOCATION:@Join(e.Room, e.Town)"), "@e.Start"),
        (inside("DTSTART:%START%\nDTEND:%END%"), "%START%"),
        (inside("DTSTART:`r format(day)`\nLOCATION:`r paste(a, b)`"), "`r format(day)`"),
        (inside("LOCATION:In <%= join(a, b) %>").replace("UID:a", "UID:<%= id %>"), "<%= id %>"),
    ];
    cases.iter().for_each(|(file, tag)| assert_found(file, &[("unbuilt-template", tag)]));
    let files = cases.map(|(file, _)| file);
    assert_eq!(fixed("--fix --unsafe-fixes", &files), files);
    assert_eq!(fixed("--fix --ignore unbuilt-template", &files), files);
}

#[test]
fn braces_in_a_text_or_a_parameter_are_no_template() {
    for lines in [
        "DESCRIPTION:On {{ mustache }} and {% raw %} tags",
        "DESCRIPTION:Use \n {{ mustache }} tags",
        "DESCRIPTION:{{Hack|Night}}",
        "X-DATA:{{\"a\":1,\"b\":2}}",
        "DTSTART;X-NOTE=\"{{b}}\":20260105T100000Z",
    ] {
        assert_found(titled(&format!("{lines}\nLOCATION:Hall, Town")), &[("unescaped-delimiter", ",")]);
    }
}

#[test]
fn the_encoding_of_a_whole_file_is_named() {
    let lines = |ending: &str| titled("LOCATION:Hall").replace("\r\n", ending);
    for (file, encoding) in [
        (lines("%0D%0A").replace(':', "%3A"), "percent-encoded"),
        (format!("data:text/calendar,{}", lines("%0A")), "`data:` URL"),
        ("QkVHSU46VkNBTEVOREFSDQo=".to_owned(), "base64"),
        (format!("b'{}'", lines(r"\r\n")), "escaped as a string"),
        (lines("<br>"), "escaped as HTML"),
    ] {
        assert_eq!(found(&file).len(), 1, "in\n{file}");
        Folder::new().pipe("check --isolated -", file).expect(1).says(encoding);
    }
}

#[test]
fn a_tag_in_one_of_many_events_hides_no_other_fault() {
    let starts =
        ["20260105T100000Z", "{{start}}", "20260230T100000Z"].map(|start| format!("DTSTART:{start}"));
    let entry =
        |(uid, start)| format!("BEGIN:VEVENT\nUID:{uid}\nDTSTAMP:20260101T000000Z\n{start}\nEND:VEVENT");
    let feed = calendar(&Vec::from_iter(["a", "b", "c"].into_iter().zip(starts).map(entry)).join("\n"));
    assert_eq!(Vec::from_iter(found(feed).into_iter().map(|(rule, _)| rule)), ["invalid-date-time"; 2]);
}

#[test]
fn a_label_after_a_raw_line_break_is_not_made_a_sound_property() {
    let file = titled("DESCRIPTION:Replaces the old booking\nClass: Private\nStatus: Cancelled");
    let labels = found(&file).into_iter().filter(|(rule, _)| rule == "label-read-as-property");
    assert_eq!(Vec::from_iter(labels.map(|(_, text)| text)), ["Class", "Status"]);
    assert_eq!(fixed("--fix --unsafe-fixes", std::slice::from_ref(&file)), [file]);
    assert_eq!(
        fixed("--fix", &[titled("DESCRIPTION:Off\nSTATUS: CANCELLED")]),
        [titled("DESCRIPTION:Off\nSTATUS:CANCELLED")]
    );
    assert_restored("unknown-property", &either("\n", "\\n", &["DESCRIPTION:Programme|10:00 Welcome"]));
}

#[test]
fn labels_and_longer_names_in_a_text_are_no_lost_line_break() {
    for text in ["📍LOCATION:Gym", r"Bring shoes.LOCATION:Gym\nTIME:10"] {
        assert_found(titled(&format!("DESCRIPTION:{text}")), &[]);
    }
    let without_uid = titled("DESCRIPTION:Meeting UUID:550e8400").replace("UID:a@example.com\r\n", "");
    assert_found(without_uid, &[("missing-property", "BEGIN:VEVENT")]);
}
