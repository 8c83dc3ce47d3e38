//! The drafts before RFC 6321, and calendars inside other XML.

use crate::folder::Folder;
use crate::support::assert_found;
use crate::xcal::{ROOT, assert_converts, event};

const OLD: &str = "old-xcal-dialect";
const ID: &str =
    "<uid>a@example.com</uid><dtstamp>20260101T000000Z</dtstamp><dtstart>20260105T100000Z</dtstart>";
const PLAN: &str =
    "<!NOTATION PDF SYSTEM 'a > b'><!ENTITY plan SYSTEM 'https://example.com/p?a&b' NDATA PDF>";

fn draft_07(properties: &str) -> String {
    event(properties)
        .replace("2026-01-01T00:00:00Z", "20260101T000000Z")
        .replace("2026-01-05T10:00:00Z", "20260105T100000Z")
}

fn dtd_2002(subset: &str, properties: &str) -> String {
    format!(
        "<!DOCTYPE iCalendar PUBLIC '-//IETF//DTD XCAL//iCalendar XML//EN' 'xcal.dtd' [{subset}]>\n\
         <iCalendar><vcalendar version='2.0' prodid='-//Example//Tests//EN'>\
         <vtodo>{ID}{properties}</vtodo></vcalendar></iCalendar>"
    )
}

fn flat_2005(properties: &str) -> String {
    format!(
        "<iCalendar><vcalendar xmlns:p='urn:p'><version>2.0</version><prodid>-//Example//Tests//EN</prodid>\
         <vevent>{ID}{properties}</vevent></vcalendar></iCalendar>"
    )
}

#[test]
fn draft_07_is_named_once_and_read_by_its_own_rules() {
    let file = draft_07(
        "<geo><value><latitude>48.1</latitude><longitude>11.5</longitude></value></geo>
         <rdate><period>20260201T100000Z/PT1H</period></rdate>
         <rrule><recur><freq>DAILY</freq><until>20260110T100000Z</until></recur></rrule>
         <organizer><parameters><cn>A, B</cn><sent-by><cal-address>mailto:b@example.com</cal-address></sent-by>
         </parameters><cal-address>mailto:a@example.com</cal-address></organizer>
         <x-a><boolean>TRUE</boolean></x-a><x-b><utc-offset>-0500</utc-offset></x-b>",
    );
    assert_found(&file, &[(OLD, ROOT)]);
    assert_converts(
        &file,
        &["GEO:48.1;11.5", r#"ORGANIZER;CN="A, B";SENT-BY="mailto:b@example.com":mailto:a@example.com"#],
    );
}

#[test]
fn a_mix_is_told_where() {
    let period = "<period><start>2026-02-01T10:00:00Z</start><duration>PT1H</duration></period>";
    let parts = "<latitude>1</latitude><longitude>1</longitude>";
    for (properties, marked) in [
        ("<dtend><date-time>20260105T110000Z</date-time></dtend>", "20260105T110000Z"),
        ("<summary><parameters><language>en</language></parameters><text>a</text></summary>", "en"),
        ("<x-a><boolean>TRUE</boolean></x-a>", "TRUE"),
        (&format!("<geo><value>{parts}</value></geo>"), "<value>"),
        ("<rdate><period>20260201T100000Z/PT1H</period></rdate>", "20260201T100000Z/PT1H"),
    ] {
        assert_found(event(properties), &[("mixed-xcal-dialects", marked)]);
    }
    for (properties, marked) in [
        ("<dtend><date-time>2026-01-05T11:00:00Z</date-time></dtend>", "2026-01-05T11:00:00Z"),
        (
            "<summary><parameters><language><text>en</text></language></parameters><text>a</text></summary>",
            "<text>en</text>",
        ),
        ("<x-a><boolean>true</boolean></x-a>", "true"),
        (&format!("<geo>{parts}</geo>"), &format!("<geo>{parts}</geo>")),
        (&format!("<rdate>{period}</rdate>"), period),
    ] {
        assert_found(draft_07(properties), &[(OLD, ROOT), ("mixed-xcal-dialects", marked)]);
    }
}

#[test]
fn the_dtd_of_2002_is_read_with_its_defaults_and_entities() {
    let subset = format!(
        "{PLAN}<!ENTITY % more ''>%more;<!ENTITY team 'Q&amp;A'><!ELEMENT x-code (#PCDATA)>
         <!ATTLIST x-code x-unit (m | km) 'km' value NOTATION (X-NAME) #IMPLIED>"
    );
    let file = dtd_2002(
        &subset,
        "<summary>&team;, b<br/>c</summary><percent> 50 </percent><geo><lat>48.1</lat><lon>11.5</lon></geo>
         <categories><item>a,b</item><item>c</item><item language='fr'>d</item></categories>
         <attach><extref uri='plan'/></attach><attach><b64bin fmttype='text/plain'>SGFs\nbA==</b64bin></attach>
         <url uri='plan'/><comment altrep='plan'>e</comment><x-code value='X-NAME'>4</x-code>
         <organizer cn='' value='CALADR'>mailto:a@example.com</organizer>
         <recurrence-id range='THISONLY' value='DATE-TIME'>20260105T100000Z</recurrence-id>",
    )
    .replace("<vcalendar ", "<vcalendar language='de' ");
    assert_found(&file, &[(OLD, "<iCalendar>"), ("override-without-master", "20260105T100000Z")]);
    assert_converts(
        &file,
        &[
            "METHOD:PUBLISH",
            r"SUMMARY;LANGUAGE=de:Q&A\, b\nc",
            "PERCENT-COMPLETE:50",
            "GEO:48.1;11.5",
            r"CATEGORIES;LANGUAGE=de:a\,b,c",
            "CATEGORIES;LANGUAGE=fr:d",
            "ATTACH:https://example.com/p?a&b",
            "ATTACH;FMTTYPE=text/plain;ENCODING=BASE64;VALUE=BINARY:SGFsbA==",
            "URL:https://example.com/p?a&b",
            r#"COMMENT;ALTREP="https://example.com/p?a&b";LANGUAGE=de:e"#,
            "X-CODE;X-UNIT=km:4",
            "ORGANIZER:mailto:a@example.com",
            "RECURRENCE-ID:20260105T100000Z",
        ],
    );
}

#[test]
fn the_dtd_of_2002_has_its_own_faults() {
    for (properties, rule, marked) in [
        ("<url uri='plna'/>", "undeclared-entity", "plna"),
        ("<comment altrep='https://example.com/'>a</comment>", "undeclared-entity", "https://example.com/"),
        ("<url>https://example.com/</url>", "missing-value-element", "<url>https://example.com/</url>"),
        ("<attach><b64bin>SGFsbA==</b64bin></attach>", "missing-parameter", "<b64bin>"),
        ("<geo><lat>91</lat><lon>0</lon></geo>", "value-out-of-range", "91"),
        ("<geo><lon>0</lon></geo>", "missing-value-element", "<geo><lon>0</lon></geo>"),
        ("<summary x-a='b'>a</summary>", "undeclared-extension", "x-a"),
        ("<p:a xmlns:p='urn:p'/>", "foreign-namespace", "xmlns:p='urn:p'"),
        ("<summary><![CDATA[<a@example.com> <i>a</i>]]></summary>", "markup-in-cdata", "</i>"),
        ("<summary><i>a</i></summary>", "misplaced-element", "<i>"),
    ] {
        assert_found(dtd_2002(PLAN, properties), &[(OLD, "<iCalendar>"), (rule, marked)]);
    }
}

#[test]
fn the_flat_draft_has_comma_lists_and_xml_lang() {
    let file = flat_2005(
        "<summary xml:lang='en'>a, b</summary><categories>a;b, c</categories><geo>48.1;11.5</geo>
         <url>https://example.com/</url><p:slug>x</p:slug><organizer>mailto:a@example.com</organizer>
         <attendee member='\"mailto:g@example.com\",\"mailto:h@example.com\"'>mailto:b@example.com</attendee>
         <valarm><action>AUDIO</action><trigger value='date-time'>20260105T090000Z</trigger></valarm>",
    );
    assert_found(&file, &[(OLD, "<iCalendar>")]);
    assert_converts(
        &file,
        &[
            r"SUMMARY;LANGUAGE=en:a\, b",
            r"CATEGORIES:a\;b,c",
            "GEO:48.1;11.5",
            "XML:<p:slug xmlns:p='urn:p'>x</p:slug>",
            r#"ATTENDEE;MEMBER="mailto:g@example.com","mailto:h@example.com":mailto:b@example.com"#,
            "TRIGGER;VALUE=DATE-TIME:20260105T090000Z",
        ],
    );
    let file = flat_2005("<rdate>20260201T100000Z,\n 20260230T100000Z</rdate>");
    let found = crate::support::found(file);
    assert!(
        matches!(&found[..], [_, (rule, marked)] if rule == "invalid-date-time" && "20260230T100000Z".contains(marked))
    );
}

#[test]
fn an_embedded_calendar_is_checked_whole() {
    let entry = |calendar: &str| format!("<entry><title>a</title><content>{calendar}</content></entry>");
    let faulty = event("<priority><integer>10</integer></priority>");
    let feed = format!(
        "<feed xmlns='http://www.w3.org/2005/Atom'>{}{}</feed>",
        entry("no calendar"),
        entry(&faulty)
    );
    assert_found(feed, &[("value-out-of-range", "10")]);
}

#[test]
fn loose_properties_get_one_note_and_their_values_checked() {
    let rfc = "<x xmlns:c='urn:ietf:params:xml:ns:icalendar-2.0'><c:dtstart><c:date>2026-01-05</c:date></c:dtstart>\
               <y><c:priority><c:integer>10</c:integer></c:priority></y></x>";
    assert_found(rfc, &[("loose-calendar-elements", "<c:dtstart>"), ("value-out-of-range", "10")]);
    let flat = "<x xmlns:c='urn:ietf:params:xml:ns:xcal'><c:priority>high</c:priority></x>";
    let expected =
        [("loose-calendar-elements", "<c:priority>"), (OLD, "<c:priority>"), ("invalid-integer", "high")];
    assert_found(flat, &expected);
}

#[test]
fn a_draft_in_the_wrong_namespace_is_still_read_as_the_draft() {
    let file = dtd_2002("", "").replace("<iCalendar>", "<iCalendar xmlns='urn:a'>");
    assert_found(file, &[(OLD, "<iCalendar xmlns='urn:a'>"), ("foreign-namespace", "xmlns='urn:a'")]);
}

#[test]
fn a_period_of_two_elements_in_the_draft_is_one_fault() {
    let period = "<period><start>20260106T100000Z</start><duration>PT1H</duration></period>";
    let found = crate::support::found(draft_07(&format!("<rdate>{period}</rdate>")));
    assert_eq!(found.iter().skip(1).map(|(_, text)| text).collect::<Vec<_>>(), [period]);
}

#[test]
fn the_dialect_is_told_by_the_calendars_own_dates_however_late() {
    let first =
        |file: String, properties: &str| file.replacen("<version>", &format!("{properties}<version>"), 1);
    let long = "word ".repeat(9000);
    for filler in [format!("<x-a><text>{long}</text></x-a>"), format!("<!--{long}-->")] {
        assert_found(first(draft_07(""), &filler), &[(OLD, ROOT)]);
    }
    let foreign = |date: &str| format!("<date xmlns='urn:p'>{date}</date>").repeat(5);
    assert_found(first(event(""), &foreign("20260105")), &[]);
    assert_found(first(draft_07(""), &foreign("2026-01-05")), &[(OLD, ROOT)]);
}

#[test]
fn draft_07_keeps_text_in_base64() {
    let file =
        draft_07("<comment><parameters><encoding>BASE64</encoding></parameters><text>aGk=</text></comment>");
    assert_found(&file, &[(OLD, ROOT)]);
    assert_converts(&file, &["COMMENT;ENCODING=BASE64:aGk="]);
}

/// Talks as pretalx writes them, with five habits. The last has a fault of its own.
fn schedule(talks: usize) -> String {
    let talk = |number: usize| {
        let (speaker, minute) = (if number.is_multiple_of(2) { "Ann" } else { "Bob B" }, number % 60);
        let own = if number + 1 == talks { "<priority>11</priority>" } else { "" };
        format!(
            "<vevent><method>PUBLISH</method><uid>talk-{number}@example.com</uid>\
             <dtstart>20260105T10{minute:02}00Z</dtstart><duration>0.{number}</duration>\
             <summary>Talk {number}</summary><category>Talk</category>\
             <organizer>{speaker}{number}</organizer>{own}</vevent>\n"
        )
    };
    let talks: String = (0..talks).map(talk).collect();
    format!(
        "<iCalendar><vcalendar><version>2.0</version><prodid>-//A//B//EN</prodid>{talks}</vcalendar></iCalendar>"
    )
}

#[test]
fn each_habit_of_a_generator_is_reported_once_whatever_the_size() {
    for talks in [8, 6000] {
        let file = schedule(talks);
        let report = calint::Linter::new().check(file.as_bytes()).unwrap();
        let counts: Vec<(&str, usize)> =
            report.diagnostics().iter().map(|it| (&*it.rule, it.count)).collect();
        let habits = [
            "missing-property",
            "misplaced-property",
            "invalid-duration",
            "unknown-property",
            "invalid-address",
        ];
        let habits = habits.map(|rule| (rule, talks));
        assert_eq!(counts, [&[(OLD, 1)][..], &habits, &[("value-out-of-range", 1)]].concat());
    }
}

#[test]
fn a_baseline_holds_each_occurrence_of_a_habit() {
    let folder = Folder::new().with("a.xcal", schedule(8));
    assert_eq!(folder.run("check --output-format json").found().len(), 7);
    folder.run("check --write-baseline known.json");
    assert_eq!(folder.read("known.json").matches("invalid-duration").count(), 8);
    folder.run("check --baseline known.json --deny-warnings").expect(0);
    folder.write("a.xcal", schedule(9));
    folder.run("check --baseline known.json").expect(1).says("talk-8@example.com").omits("talk-0@");
}
