use crate::Linter;
use crate::diagnostic::Safety;
use crate::edit::Editor;
use crate::read::Document;
use crate::source::Input;

const JCAL: &str = r#"["vcalendar", [["version", {}, "text", "2.0"], ["prodid", {}, "text", "-//A//B//EN"]], [
  ["vevent", [
    ["uid", {}, "text", "a"],
    ["dtstamp", {}, "date-time", "2026-01-01T00:00:00Z"],
    ["dtstart", {}, "date-time", "2026-01-05T10:00:00Z"],
    @
  ], []]
]]"#;

const XCAL: &str = r#"<c:icalendar xmlns:c="urn:ietf:params:xml:ns:icalendar-2.0"><c:vcalendar>
<c:properties><c:version><c:text>2.0</c:text></c:version><c:prodid><c:text>-//A//B//EN</c:text></c:prodid></c:properties>
<!-- <c:components> --><c:components>
  <c:vevent><c:properties>
    <c:uid><c:text>a</c:text></c:uid>
    <c:dtstamp><c:date-time>2026-01-01T00:00:00Z</c:date-time></c:dtstamp>
    <c:dtstart><c:date-time>2026-01-05T10:00:00Z</c:date-time></c:dtstart>
    @
  </c:properties></c:vevent>
</c:components></c:vcalendar></c:icalendar>"#;

fn fixed(file: &str) -> String {
    let fixed = Linter::new().fix(Input::new(file.as_bytes()), Safety::Unsafe).unwrap();
    fixed.bytes.map_or(file.to_owned(), |bytes| String::from_utf8(bytes).unwrap())
}

/// In each case, `«old|new»` marks what changes. Everything else must stay.
#[track_caller]
fn assert_fixes(frame: &str, cases: &[&str]) {
    for case in cases {
        let side = |side: usize| -> String {
            let pieces = case.split(['«', '»']).enumerate();
            let chosen = pieces
                .map(|(at, piece)| if at % 2 == 1 { piece.split('|').nth(side).unwrap() } else { piece });
            frame.replace('@', &chosen.collect::<String>())
        };
        assert_eq!(fixed(&side(0)), side(1));
    }
}

#[test]
fn jcal_is_edited_minimally() {
    assert_fixes(
        JCAL,
        &[
            r#"["status",{ },"text","CANCEL«|L»ED"]"#,
            r#"["dtend", {«"tzid": "Etc/UTC"|»}, "date-time", "2026-01-05T11:00:00Z"]"#,
            r#"["dtend", {«"tzid": "Etc/UTC", |»"x-a": "\u00e9"}, "date-time", "2026-01-05T11:00:00Z"]"#,
            r#"["dtend", {}, "date-time", "«20260105T110000Z|2026-01-05T11:00:00Z»"]"#,
            r#"["duration", {}, "duration", "«P1W2D|P9D»"]"#,
            r#"["duration", {}, "unknown", "«P1W2D|P9D»"]"#,
            r#"["summary", {"language": "en"«, "language": "en"|»}, "text", "a"]"#,
            r#"["attendee", {"rsvp": ["« |»TRUE"]}, "cal-address", "mailto:a@example.com"]"#,
            r#"["summary", {}, "text", "a"]«, ["summary", {}, "text", "a"]|»"#,
            r#"["«SUMMARY|summary»", {«"value": "text"|»}, "text", "a"], ["priority", {}, "integer", «"1"|1»]"#,
            r#"["rrule", {}, "recur", {"until": "2026-02-02«|T23:59:59Z»", "byday": ["MO"], "freq": "WEEKLY"}]"#,
            r#"["rdate", {}, "period", «"2026-01-06T10:00:00Z/PT1H"|["2026-01-06T10:00:00Z", "PT1H"]»]"#,
            r#"["rdate", {}, "date-time", "2026-01-06T10:00:00Z"«, ""|», "2026-01-07T10:00:00Z"]"#,
        ],
    );
}

#[test]
fn xcal_is_edited_minimally() {
    assert_fixes(
        XCAL,
        &[
            "<c:status> <!-- sic --> <c:text>CANCEL«|L»ED</c:text></c:status>",
            "<c:dtend>«\n<c:parameters><c:tzid><c:text>Etc/UTC</c:text></c:tzid></c:parameters>|»
<c:date-time>2026-01-05T11:00:00Z</c:date-time></c:dtend>",
            "<c:dtend><c:parameters>«<c:tzid><c:text>Etc/UTC</c:text></c:tzid>|»<c:x-a><c:text>&#233;</c:text></c:x-a>\
</c:parameters><c:date-time>2026-01-05T11:00:00Z</c:date-time></c:dtend>",
            "<c:duration><c:duration>«P1W2D|P9D»</c:duration></c:duration>",
            "<c:summary><c:text>a</c:text></c:summary>«\n    <c:summary><c:text>a</c:text></c:summary>|»",
            "<c:rrule><c:recur><c:freq>WEEKLY</c:freq>\n<c:until>2026-02-02«|T23:59:59Z»</c:until></c:recur></c:rrule>",
        ],
    );
}

#[test]
fn a_missing_property_follows_the_last_with_its_indentation_and_prefix() {
    for (frame, stamp, last) in [
        (JCAL, "\"dtstamp\"", r#"["summary", {}, "text", "a"]"#),
        (XCAL, "<c:dtstamp>", "<c:summary><c:text>a</c:text></c:summary>"),
    ] {
        let lines: Vec<&str> = frame.lines().filter(|line| !line.contains(stamp)).collect();
        let after = fixed(&lines.join("\r\n").replace('@', last));
        let added =
            after.split("\r\n").nth(lines.iter().position(|line| line.contains('@')).unwrap() + 1).unwrap();
        assert!(added.starts_with("    ") && added.contains(stamp), "{after}");
        assert!(Linter::new().check(after.as_bytes()).unwrap().diagnostics().is_empty(), "{after}");
    }
}

#[test]
fn a_component_is_added_first_and_nothing_else_moves() {
    const TASK: &str = "BEGIN:VTODO\r\nUID:b\r\nDTSTAMP:20260101T000000Z\r\nSUMMARY:a\\, <b>\r\nEND:VTODO";
    for (file, first) in [
        (JCAL.replace('@', r#"["summary", {}, "text", "a"]"#), "\n  [\"vtodo\",\n    [\n"),
        (XCAL.replace('@', ""), "\n  <c:vtodo>\n    <c:properties>\n"),
    ] {
        let (linter, mut edits) = (Linter::new(), Vec::new());
        let mut add = |document: &Document<'_>, text: &str| {
            let editor = Editor { text, syntax: document.syntax, rules: &linter.rules };
            edits = editor.add_component(&document.calendars[0].root, TASK);
        };
        linter.inspect(Input::new(file.as_bytes()), &mut add).unwrap();
        let [edit] = &edits[..] else { panic!("{edits:?}") };
        assert!(edit.span.len() == 0 && edit.text.starts_with(first), "{edit:?}");
        let after = [&file[..edit.span.start()], &edit.text, &file[edit.span.end()..]].concat();
        let ics = crate::engine::convert(Input::new(after.as_bytes()), crate::write::Format::Ics).unwrap();
        assert!(
            ics.report.diagnostics().is_empty()
                && ics.output.unwrap().contains(&format!("{TASK}\r\nBEGIN:VEVENT"))
        );
    }
}

#[test]
fn a_missing_time_zone_is_generated_in_the_files_own_format() {
    for (frame, end) in [
        (JCAL, r#"["dtend", {"tzid": "Europe/Berlin"}, "date-time", "2026-01-05T12:00:00"]"#),
        (
            XCAL,
            "<c:dtend><c:parameters><c:tzid><c:text>Europe/Berlin</c:text></c:tzid></c:parameters>\
             <c:date-time>2026-01-05T12:00:00</c:date-time></c:dtend>",
        ),
    ] {
        let before = frame.replace('@', end);
        let after = fixed(&before);
        let (head, tail) = crate::base::splice::common_ends(&before, &after);
        assert!(head + tail == before.len() && after.contains("vtimezone"), "{after}");
        assert!(!Linter::new().check(after.as_bytes()).unwrap().has_errors(), "{after}");
    }
}
