//! Texts, addresses and values that do not say what their author meant.

use crate::fixes::fixed;
use crate::support::{FORMATS, ID, calendar, converted, event, found};

const UNSAFE: &[&str] = &["--unsafe-fixes"];

fn rules(file: impl AsRef<[u8]>) -> Vec<String> {
    found(file).into_iter().map(|(rule, _)| rule).filter(|rule| rule != "long-line").collect()
}

fn help(lines: &str) -> String {
    let file = event(lines);
    let report = calint::Linter::new().check(file.as_bytes()).unwrap();
    report.diagnostics()[0].help.clone().unwrap()
}

fn after_fix(file: &str, flags: &[&str]) -> String {
    String::from_utf8(fixed(file, flags)).unwrap()
}

/// The rule alone reports each, and the unsafe fix writes what was meant, which is faultless.
#[track_caller]
fn assert_restored(rule: &str, cases: &[(&str, &str)]) {
    for (written, meant) in cases {
        assert_eq!(rules(event(written)), [rule], "{written}");
        assert_eq!(after_fix(&event(written), UNSAFE), event(meant));
        assert_clean(&[meant]);
    }
}

/// The same in all formats, for what each of them can carry.
#[track_caller]
fn assert_restored_in_every_format(rule: &str, cases: &[(&str, &str)]) {
    assert_restored(rule, cases);
    for ((written, meant), format) in cases.iter().flat_map(|case| ["xcal", "jcal"].map(|it| (case, it))) {
        let file = converted(event(written), format);
        assert_eq!(rules(&file), [rule], "{file}");
        assert_eq!(converted(after_fix(&file, UNSAFE), format), converted(event(meant), format));
    }
}

/// The rule alone reports each, and no fix touches it.
#[track_caller]
fn assert_left_reported(rule: &str, cases: &[&str]) {
    for written in cases {
        assert_eq!(rules(event(written)), [rule], "{written}");
        assert_eq!(after_fix(&event(written), UNSAFE), event(written));
    }
}

#[track_caller]
fn assert_clean(cases: &[&str]) {
    for lines in cases {
        assert_eq!(rules(event(lines)), [""; 0], "{lines}");
    }
}

#[test]
fn an_escape_of_another_language_becomes_what_it_stands_for() {
    assert_restored(
        "invalid-escape",
        &[
            (r"COMMENT:https:\/\/example.com\/a", "COMMENT:https://example.com/a"),
            (r"COMMENT:One\r\nTwo\rThree\n\rFour.\rfive", r"COMMENT:One\nTwo\nThree\nFour.\nfive"),
            (r"COMMENT:Name:\tJo", "COMMENT:Name:\tJo"),
            (r"COMMENT:Caf\u00e9\u002c \ud83d\ude00", r"COMMENT:Café\, 😀"),
            (r"COMMENT:Caf\xc3\xa9 Caf\xe9 Caf\303\251", "COMMENT:Café Café Café"),
            (r#"COMMENT:It\'s \"ok\" at 9\:30"#, r#"COMMENT:It's "ok" at 9:30"#),
            (r"COMMENT:C:\temp\new\report.txt", r"COMMENT:C:\\temp\\new\\report.txt"),
            (r"COMMENT:\\server\share\new", r"COMMENT:\\\\server\\share\\new"),
            (r"COMMENT:$\alpha \times \beta$", r"COMMENT:$\\alpha \\times \\beta$"),
        ],
    );
    assert_left_reported(
        "invalid-escape",
        &[r"COMMENT:Caf\ud83d", r"COMMENT:one\rtwo", r"COMMENT:End\fNext"],
    );
    assert_restored_in_every_format("double-escaping", &[(r"SUMMARY:Caf\\u00e9 a\\/b", "SUMMARY:Café a/b")]);
}

#[test]
fn percent_encoded_prose_is_decoded_whole() {
    assert_restored_in_every_format(
        "percent-encoded-text",
        &[
            ("SUMMARY:Tea%2C%20then%20cake", r"SUMMARY:Tea\, then cake"),
            ("SUMMARY:Caf%C3%A9+du+nord", "SUMMARY:Café du nord"),
            ("SUMMARY:Caf%E9%20du%20nord", "SUMMARY:Café du nord"),
            ("SUMMARY:Yes/no%20vote%20on%20C++", "SUMMARY:Yes/no vote on C++"),
            ("COMMENT:Line one%0D%0ALine two", r"COMMENT:Line one\nLine two"),
        ],
    );
    assert_clean(&[
        "COMMENT:https://example.com/a%20b%20c%20d",
        "COMMENT:See example.com/caf%C3%A9 for more",
        "COMMENT:Agenda%202026.pdf",
        "COMMENT:Write %0A for a line break",
        "COMMENT:50% off and 10%ABV",
        "COMMENT:jo+tag%40example",
    ]);
}

#[test]
fn text_encoded_twice_is_decoded_unless_bytes_were_lost() {
    assert_restored_in_every_format(
        "text-encoded-twice",
        &[
            ("SUMMARY:CafÃ© fÃ¼r Ãœbungen", "SUMMARY:Café für Übungen"),
            ("SUMMARY:CafÃƒÂ©", "SUMMARY:Café"),
            ("LOCATION:ä¼šè®® ðŸŽ‰", "LOCATION:会议 🎉"),
            ("ORGANIZER;CN=JÃ¼rgen:mailto:j@example.com", "ORGANIZER;CN=Jürgen:mailto:j@example.com"),
        ],
    );
    assert_left_reported("text-encoded-twice", &["SUMMARY:Itâ€™s â€œokâ€"]);
    assert_left_reported("replacement-character", &["SUMMARY:Caf\u{FFFD} evening"]);
    assert_clean(&[
        "SUMMARY:SÃO PAULO – IRMÃ",
        "SUMMARY:„Spaß“ «CAFÉ» NESTLÉ® à l’été…",
        "SUMMARY:váš… “会议”",
    ]);
}

#[test]
fn a_placeholder_is_told_from_prose_about_one() {
    for lines in [
        "LOCATION:None",
        r"LOCATION:null\, null",
        "LOCATION:Hall [object Object]",
        "LOCATION:<Room object at 0x7f12>",
        "LOCATION:Optional(\"Hall\")",
        "SUMMARY:Meeting with undefined",
        "SUMMARY:Talk by ${speaker}",
        "LOCATION:$location",
        "LOCATION:%LOCATION%",
        "LOCATION:*|VENUE|*",
        "LOCATION:<Room: Room object (1)>",
        "CATEGORIES:Work,NaN",
        "URL:https://example.com/events/undefined",
        "ORGANIZER;CN=null:mailto:a@example.com",
        "ORGANIZER:mailto:undefined",
    ] {
        for format in FORMATS {
            assert_eq!(
                rules(converted(event(lines), format)),
                ["printed-placeholder"],
                "{lines} as {format}"
            );
        }
    }
    assert_eq!(rules(event("SUMMARY:a").replace("UID:a@", "UID:talk-None@")), ["printed-placeholder"]);
    assert_eq!(rules(event("SUMMARY:a").replace("a@example.com", "{12345}")), [""; 0]);
    for lines in ["DTSTART:NaNNaNNaNTNaNNaNNaNZ", "DURATION:PTNoneM", "SEQUENCE:null", "URL:undefined"] {
        assert!(help(lines).contains("fill in the value"), "{lines}");
    }
    assert_clean(&[
        "SUMMARY:Talk: undefined behaviour",
        "SUMMARY:The trouble with null",
        "SUMMARY:None of the above",
        "SUMMARY:Plots with {ggplot2}",
        "SUMMARY:#<3 party",
        "SUMMARY:$5 lunch",
        "SUMMARY:[[Wiki]]",
        "DESCRIPTION:Prerequisites: None",
        "URL:https://example.com/wiki/NaN",
    ]);
    assert_left_reported("empty-title", &["SUMMARY:"]);
}

#[test]
fn an_address_is_restored_only_from_what_the_line_holds() {
    const DESK: &str = "ORGANIZER:mailto:desk@example.com";
    const NAMED: &str = "ORGANIZER;CN=Front Desk:mailto:desk@example.com";
    assert_restored(
        "invalid-address",
        &[
            ("ORGANIZER:mailto: desk@example.com", DESK),
            ("ORGANIZER:mailto :desk@example.com", DESK),
            ("ORGANIZER:mailto: mailto:desk@example.com", DESK),
            ("ORGANIZER:mailto:<desk@example.com>", DESK),
            ("ORGANIZER:Front Desk <desk@example.com>", NAMED),
            ("ORGANIZER:desk@example.com (Front Desk)", NAMED),
            ("ORGANIZER;CN=desk@example.com:mailto:Front Desk", NAMED),
        ],
    );
    assert_restored_in_every_format(
        "unreachable-address",
        &[
            ("ORGANIZER:mailto://desk@example.com", DESK),
            ("ORGANIZER:mailto:%20desk@example.com", DESK),
            ("ORGANIZER:malito:desk@example.com", DESK),
            ("ORGANIZER;CN=desk@example.com:mailto:Desk", "ORGANIZER;CN=Desk:mailto:desk@example.com"),
            (
                "ORGANIZER;SENT-BY=\"mailto:mailto:a@example.com\":mailto:b@example.com",
                "ORGANIZER;SENT-BY=\"mailto:a@example.com\":mailto:b@example.com",
            ),
        ],
    );
    assert_restored_in_every_format(
        "repeated-scheme",
        &[("ORGANIZER:mailto:MAILTO:mailto:desk@example.com", DESK)],
    );
    assert_left_reported(
        "invalid-address",
        &[
            "ORGANIZER:Ask: desk at example.com",
            "ORGANIZER:MAILTO: front desk",
            "ORGANIZER:mailto:jo doe@example.com",
        ],
    );
    assert_left_reported(
        "unreachable-address",
        &[
            "ORGANIZER:mailto:",
            "ORGANIZER:mailto:guest",
            "ORGANIZER:mailto:Team%20Blue",
            "ORGANIZER:mailto:a@example,com",
        ],
    );
    assert_left_reported("empty-value", &["ORGANIZER;CN=Front Desk:"]);
    assert_clean(&["ORGANIZER:urn:uuid:1234", "ORGANIZER:mailto:%22a%20b%22@example.com"]);
}

#[test]
fn a_link_is_never_made_legal_by_force() {
    const LINK: &str = "URL:https://example.com/a";
    assert_restored(
        "invalid-uri",
        &[(r"URL:https\://example.com/a", LINK), (r"URL:https:\/\/example.com\/a", LINK)],
    );
    assert_restored_in_every_format(
        "invalid-uri",
        &[
            ("URL:https%3A%2F%2Fexample.com%2Fa", LINK),
            ("URL:<https://example.com/a|Agenda>", LINK),
            ("URL:https://example.com/my file.pdf", "URL:https://example.com/my%20file.pdf"),
        ],
    );
    assert_restored_in_every_format("repeated-scheme", &[("URL:http://https://example.com/a", LINK)]);
    assert_left_reported(
        "invalid-uri",
        &[
            "IMAGE;VALUE=URI:logo@2x.png",
            "ATTACH:slides@v2.key",
            r"ATTACH:C:\Users\jo\a.pdf",
            "URL:See: the website",
            "URL:https://example.com/a TBA",
            "URL:https://example.com/a Agenda",
            "URL:https://example.com/a\u{3000}Agenda",
            "URL:www.example.com or ask us",
            "CONFERENCE;VALUE=URI:sip:room@[zzz]",
        ],
    );
    assert_left_reported(
        "local-link",
        &[
            "URL:http://localhost:4000/a",
            "URL:localhost:4000/a",
            "URL:http://[::1]/a",
            "ATTACH:file:///home/a.pdf",
        ],
    );
    assert_restored(
        "missing-value-type",
        &[("STYLED-DESCRIPTION:https://example.com/a", "STYLED-DESCRIPTION;VALUE=URI:https://example.com/a")],
    );
    assert_clean(&[
        "URL:https://localhost.example.com/a",
        "CONFERENCE;VALUE=URI:sip:room@[2001:db8::10]:5070",
        "CONFERENCE;VALUE=URI:sip:room@example.com;maddr=[2001:db8::10]",
        "LINK;LINKREL=next;VALUE=XML-REFERENCE:https://a.example/#xpointer(b[1])",
    ]);
}

#[test]
fn digits_and_letters_are_respelled_safely() {
    for (rule, written, meant) in [
        ("invalid-date-time", "DTSTART:۲۰۲۶۰۱۰۵T۱۰۰۰۰۰Z", "DTSTART:20260105T100000Z"),
        ("invalid-duration", "DURATION:PT१H", "DURATION:PT1H"),
        ("invalid-integer", "PRIORITY:３", "PRIORITY:3"),
        ("invalid-rule-part", "RRULE:FREQ=DAILY;COUNT=٣", "RRULE:FREQ=DAILY;COUNT=3"),
        ("lower-case-time", "DTSTART:20260105t100000z", "DTSTART:20260105T100000Z"),
        ("lower-case-time", "DURATION:pt1h", "DURATION:PT1H"),
    ] {
        assert_eq!(rules(event(written)), [rule]);
        assert_eq!(after_fix(&event(written), &[]), event(meant));
    }
    // The Buddhist year 2569 is 2026.
    assert_left_reported("invalid-date", &["DTSTART;VALUE=DATE:๒๕๖๙๐๑๐๕"]);
}

#[test]
fn an_end_past_its_month_is_carried_only_if_the_start_explains_it() {
    let days = |start: &str, end: &str| format!("DTSTART;VALUE=DATE:{start}\nDTEND;VALUE=DATE:{end}");
    for (start, end, meant) in [("20260228", "20260229", "20260301"), ("20261231", "20261232", "20270101")] {
        assert_restored("invalid-date", &[(&days(start, end), &days(start, meant))]);
    }
    assert_left_reported("invalid-date", &[&days("20260105", "20260230"), "DTSTART;VALUE=DATE:20260132"]);
}

#[test]
fn the_value_that_help_names_is_faultless() {
    for (name, written, advised) in [
        ("DTEND:", "20260105T240000Z", "20260106T000000Z"),
        ("DTSTART:", "20260105T240000Z", "20260106T000000Z"),
        ("DTSTART:", "20260105T240000Z", "20260105T000000Z"),
        ("DTSTART:", "2026-01-05T10:00:00.5+01:00", "20260105T090000Z"),
        ("DTSTART;VALUE=DATE:", "20260132", "20260201"),
        ("DTSTART;VALUE=DATE:", "20260105T100000", "20260105"),
        ("DTSTART;TZID=Europe/Berlin:", "20260105T100000+0100", "20260105T100000"),
        ("X-OFFSET;VALUE=UTC-OFFSET:", "0530", "-0530"),
        ("X-LEAD;VALUE=DURATION:", "PT-15M", "-PT15M"),
        ("URL:", "www.example.com/a", "https://www.example.com/a"),
        ("ORGANIZER:", "mailto://desk@example.com", "mailto:desk@example.com"),
        ("", "ORGANIZER:Front Desk", "CONTACT:Front Desk"),
        ("SUMMARY:Caf", r"\u00e9", "é"),
    ] {
        let help = help(&format!("{name}{written}"));
        assert!(help.contains(advised), "{written}: {help}");
        assert_clean(&[&format!("{name}{advised}")]);
    }
}

#[test]
fn a_uid_is_not_invented_for_either_half_of_a_series() {
    const SERIES: &str = "DTSTART:20260105T100000Z\nRRULE:FREQ=WEEKLY;COUNT=2";
    const MOVED: &str = "RECURRENCE-ID:20260112T100000Z\nDTSTART:20260112T150000Z";
    const STAMP: &str = "DTSTAMP:20260101T000000Z";
    let entry = |head: &str, lines: &str| format!("BEGIN:VEVENT\n{head}\n{lines}\nEND:VEVENT");
    let others = (0..300).map(|number| format!("BEGIN:VTODO\nUID:{number}\n{STAMP}\nEND:VTODO\n"));
    let others: String = others.collect();
    for (first, second) in [(ID, STAMP), (STAMP, ID), (STAMP, STAMP)] {
        let file = calendar(&format!("{}\n{others}{}", entry(first, SERIES), entry(second, MOVED)));
        assert_eq!(after_fix(&file, UNSAFE), file);
    }
    assert!(after_fix(&calendar(&entry(STAMP, SERIES)), UNSAFE).contains("\nUID:"));
}

#[test]
fn an_invented_stamp_is_never_taken_from_the_start() {
    for (lines, stamp) in
        [("SUMMARY:a", "19700101T000000Z"), ("CREATED:20250101T080000Z", "20250101T080000Z")]
    {
        let file = event(lines).replace("DTSTAMP:20260101T000000Z\r\n", "");
        assert!(after_fix(&file, UNSAFE).contains(&format!("DTSTAMP:{stamp}")), "{lines}");
    }
}

#[test]
fn encoded_xml_is_judged_as_its_text_would_be() {
    let xml = |encoded: &str| format!("XML;ENCODING=BASE64;VALUE=BINARY:{encoded}");
    // `hello`, the same with an unused bit set, `<a/>`, and no text at all.
    for encoded in ["aGVsbG8=", "aGVsbG9=", "PGEvPg==", "////"] {
        assert_left_reported("invalid-format", &[&xml(encoded)]);
    }
    // `<a xmlns="u:x"/>`
    assert_clean(&[&xml("PGEgeG1sbnM9InU6eCIvPg==")]);
}

#[test]
fn a_quoted_name_has_no_escapes() {
    let organizer = |name: &str| format!("ORGANIZER;CN=\"{name}\":mailto:a@example.com");
    assert_restored("escaped-name", &[(&organizer(r"Doe\, Jo\; Sales"), &organizer("Doe, Jo; Sales"))]);
    assert_clean(&[&organizer(r"CORP\jo, Sales")]);
    for format in FORMATS {
        assert_eq!(rules(converted(event(&organizer(r"Doe\, Jo")), format)), ["escaped-name"], "{format}");
    }
}

#[test]
fn a_semicolon_for_the_comma_of_a_list_is_restored() {
    assert_restored(
        "unescaped-delimiter",
        &[
            ("CATEGORIES:Work; Home", "CATEGORIES:Work,Home"),
            ("CATEGORIES:Q;A,Work", r"CATEGORIES:Q\;A,Work"),
        ],
    );
    assert!(help("CATEGORIES:Work;Home").contains("a comma"));
    let series =
        "DTSTART:20260105T100000Z\nRRULE:FREQ=DAILY;COUNT=4\nEXDATE:20260106T100000Z|20260107T100000Z";
    assert_restored("invalid-date-time", &[(&series.replace('|', ";"), &series.replace('|', ","))]);
}

#[test]
fn help_puts_a_misplaced_zone_before_the_colon() {
    assert_eq!(
        help("DTSTART:20260105T100000;TZID=Asia/Tokyo"),
        "write DTSTART;TZID=Asia/Tokyo:20260105T100000"
    );
}

#[test]
fn the_escape_of_a_letter_is_never_kept_for_good() {
    assert_restored("invalid-escape", &[(r"SUMMARY:Caf\x{e9}", "SUMMARY:Café")]);
    assert_left_reported("invalid-escape", &[r"SUMMARY:Caf\351 au lait"]);
    let organizer = |name: &str| format!("ORGANIZER;CN={name}:mailto:a@example.com");
    assert_restored("escaped-name", &[(&organizer(r"Ren\u00e9e"), &organizer("Renée"))]);
    assert_clean(&[&organizer(r"OFFICE\tom"), &organizer(r"OFFICE\ursula")]);
}

#[test]
fn a_bare_date_does_not_become_another_meeting() {
    assert_left_reported("unknown-property", &["DATE:20260106T100000Z"]);
}
