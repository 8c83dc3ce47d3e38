//! Reading RFC 6321.

use crate::support::{assert_found, calint, found};

pub const ROOT: &str = r#"<icalendar xmlns="urn:ietf:params:xml:ns:icalendar-2.0">"#;
const START: &str = "<dtstart><date-time>2026-01-05T10:00:00Z</date-time></dtstart>";

/// A faultless calendar with one event that also has these properties.
pub fn event(properties: &str) -> String {
    let start = if properties.contains("<dtstart") { "" } else { START };
    format!(
        "{ROOT}<vcalendar><properties>\n\
         <version><text>2.0</text></version><prodid><text>-//Example//Tests//EN</text></prodid>\n\
         </properties><components><vevent><properties>\n\
         <uid><text>a@example.com</text></uid><dtstamp><date-time>2026-01-01T00:00:00Z</date-time></dtstamp>\n\
         {start}\n{properties}\n</properties></vevent></components></vcalendar></icalendar>\n"
    )
}

/// The file as iCalendar, unfolded.
#[track_caller]
pub fn assert_converts(file: &str, lines: &[&str]) {
    let output = calint().args(["convert", "--to", "ics", "-"]).write_stdin(file).output().unwrap();
    let ics = String::from_utf8(output.stdout).unwrap().replace("\r\n ", "");
    for line in lines {
        assert!(
            ics.lines().any(|found| found == *line),
            "no {line} in\n{ics}{}",
            String::from_utf8_lossy(&output.stderr)
        );
    }
}

#[track_caller]
fn assert_each(cases: &[(&str, &str, &str)]) {
    for (properties, rule, marked) in cases {
        assert_found(event(properties), &[(rule, marked)]);
    }
}

#[test]
fn values_take_icalendars_spelling() {
    let file = event(
        "<summary><text>a, b;<!-- not this --> c\\&#13;\n<![CDATA[<&d]]>&#x1F389;\r\n</text></summary>
         <categories><text>a,b</text><text>c</text></categories>
         <geo><latitude> .5 </latitude><longitude>-1.15e1</longitude></geo>
         <priority><integer>\n+1\n</integer></priority>
         <request-status><code>2.0</code><description>a;b</description></request-status>
         <rdate><period><start>2026-02-01T10:00:00Z</start><duration>PT1H</duration></period></rdate>
         <rrule><recur><byday>MO</byday><count>+3</count><freq>WEEKLY</freq><byday>TU</byday></recur></rrule>
         <attach><parameters><fmttype><text>text/plain</text></fmttype></parameters><binary>SGFs\n bA==</binary></attach>
         <conference><uri> https://example.com/a,b </uri></conference>
         <x-a><parameters><x-b><unknown>c,d</unknown><boolean>1</boolean></x-b></parameters><unknown>a,b\\n</unknown></x-a>
         <x-c><time>10:00:00</time><time>11:00:00Z</time></x-c>",
    );
    assert_found(&file, &[]);
    assert_converts(
        &file,
        &[
            r"SUMMARY:a\, b\; c\\\n<&d🎉\n",
            r"CATEGORIES:a\,b,c",
            "GEO:0.5;-11.5",
            "PRIORITY:+1",
            r"REQUEST-STATUS:2.0;a\;b",
            "RDATE;VALUE=PERIOD:20260201T100000Z/PT1H",
            "RRULE:FREQ=WEEKLY;COUNT=3;BYDAY=MO,TU",
            "ATTACH;FMTTYPE=text/plain;ENCODING=BASE64;VALUE=BINARY:SGFsbA==",
            "CONFERENCE;VALUE=URI:https://example.com/a,b",
            r#"X-A;X-B="c,d",TRUE:a,b\n"#,
            "X-C;VALUE=TIME:100000,110000Z",
        ],
    );
}

#[test]
fn other_calendar_systems_have_their_elements() {
    let rule =
        "<rscale>HEBREW</rscale><freq>YEARLY</freq><until>2030-01-01T00:00:00Z</until><skip>FORWARD</skip>";
    let file = event(&format!("<rrule><recur>{rule}</recur></rrule>"));
    assert_converts(&file, &["RRULE:RSCALE=HEBREW;FREQ=YEARLY;UNTIL=20300101T000000Z;SKIP=FORWARD"]);
}

#[test]
fn a_foreign_element_takes_its_declarations_along() {
    let file = event("<p:room q:floor='2'><name>&hall;</name></p:room>")
        .replace("<vevent>", "<vevent xmlns:p='urn:p' xmlns:q='urn:q' xmlns:unused='urn:u'>");
    let file = format!("<!DOCTYPE icalendar [<!ENTITY hall 'Hall &#65;'>]>{file}");
    assert_found(&file, &[]);
    let declarations = r#"xmlns:q='urn:q' xmlns:p='urn:p' xmlns="urn:ietf:params:xml:ns:icalendar-2.0""#;
    assert_converts(
        &file,
        &[&format!(r"XML:<p:room {declarations} q:floor='2'><name>Hall &#65\;</name></p:room>")],
    );
}

#[test]
fn shared_checks_point_at_one_item_or_part() {
    assert_each(&[
        (
            "<rdate><date-time>2026-02-01T10:00:00Z</date-time><date-time>2026-02-30T10:00:00Z</date-time></rdate>",
            "invalid-date-time",
            "2026-02-30T10:00:00Z",
        ),
        ("<geo><latitude>48</latitude><longitude>&#50;00</longitude></geo>", "value-out-of-range", "&#50;00"),
        ("<summary><text>a&amp;b, <![CDATA[c]]>&#127;d</text></summary>", "control-character", "&#127;"),
        ("<priority><text>1</text></priority>", "wrong-value-type", "<text>"),
    ]);
    let rule = "<rrule><recur><freq>DAILY</freq><byhour>10</byhour><count>2</count><byhour>25</byhour></recur></rrule>";
    assert_eq!(found(event(rule)).iter().map(|it| &it.1).collect::<Vec<_>>(), ["25"]);
}

#[test]
fn faults_of_spelling_get_one_diagnostic_each() {
    assert_each(&[
        (
            "<dtstart><date-time>2026-01-05T10:00:00+01:00</date-time></dtstart>",
            "invalid-date-time",
            "2026-01-05T10:00:00+01:00",
        ),
        ("<dtstart><date-time>2026-01-05</date-time></dtstart>", "invalid-date-time", "2026-01-05"),
        ("<dtstart><date>2026-1-5</date></dtstart>", "invalid-date", "2026-1-5"),
        ("<x-a><boolean>yes</boolean></x-a>", "invalid-boolean", "yes"),
        ("<x-a><integer>1,2</integer></x-a>", "invalid-integer", "1,2"),
        ("<geo><latitude>48,1</latitude><longitude>1</longitude></geo>", "invalid-float", "48,1"),
        ("<geo><latitude>48</latitude></geo>", "wrong-parts", "<geo><latitude>48</latitude></geo>"),
        ("<geo><float>48;1</float></geo>", "misplaced-element", "<float>"),
        (
            "<rdate><period><start>2026-02-01T10:00:00Z</start></period></rdate>",
            "invalid-period",
            "<period><start>2026-02-01T10:00:00Z</start></period>",
        ),
        ("<rrule><recur>FREQ=DAILY</recur></rrule>", "malformed-recur-element", "<recur>FREQ=DAILY</recur>"),
        (
            "<rrule><recur><freq>DAILY;COUNT=2</freq></recur></rrule>",
            "malformed-recur-element",
            "DAILY;COUNT=2",
        ),
        (
            "<rdate><date-time>2026-02-01T10:00:00Z</date-time><date>2026-02-02</date></rdate>",
            "extra-value-element",
            "<date>2026-02-02</date>",
        ),
        (
            "<summary><parameters><language><integer>1</integer></language></parameters><text>a</text></summary>",
            "wrong-value-type",
            "<integer>",
        ),
        (
            "<dtstart tzid='Europe/Berlin'><date-time>2026-01-05T10:00:00</date-time></dtstart>",
            "unexpected-attribute",
            "tzid='Europe/Berlin'",
        ),
        ("<summary xml:lang='en'><text>a</text></summary>", "ignored-xml", "xml:lang='en'"),
        ("<summary/>", "missing-value-element", "<summary/>"),
        ("  oops \n<summary><text>a</text></summary>", "stray-xml-text", "oops"),
        ("<Summary><text>a</text></Summary>", "upper-case-name", "Summary"),
        ("<x-a_b><text/></x-a_b>", "invalid-name", "x-a_b"),
        ("<summary><text xmlns=''>a</text></summary>", "wrong-xml-namespace", "text"),
    ]);
}

#[test]
fn ill_formed_xml_gets_one_error_at_its_place() {
    let text = |text: &str| event(&format!("<summary><text>é {text}</text></summary><oops/>"));
    for (written, marked) in [
        ("Q&A", "&"),
        ("a&nbsp;b", "&nbsp;"),
        ("&#1;", "&#1;"),
        ("a < b", "<"),
        ("a\u{15}b", "\u{15}"),
        ("a<br>b", "</text>"),
        ("a]]>b", "]]>"),
        ("<!-- a", "<!--"),
        ("<![CDATA[a", "<![CDATA["),
        ("<p:a/>", "p"),
    ] {
        assert_found(text(written), &[("ill-formed-xml", marked)]);
    }
    assert_found(event("") + "<b>Notice</b>", &[("ill-formed-xml", "<b>")]);
    assert_found(
        format!("\n<?xml version='1.0'?>{}", event("")),
        &[("ill-formed-xml", "<?xml version='1.0'?>")],
    );
}

#[test]
fn a_file_cut_off_anywhere_says_so() {
    let file = event("<summary><text>Q&amp;A</text></summary><p:a xmlns:p='urn:p'/>");
    for length in ROOT.len()..file.trim_end().len() {
        let found = found(&file[..length]);
        assert!(
            matches!(&found[..], [(rule, marked)] if rule == "cut-off-file" && file[..length].trim_end().ends_with(marked)),
            "{found:?} in {}",
            &file[..length]
        );
    }
}

#[test]
fn a_document_that_is_no_calendar_is_named() {
    for (file, what) in
        [("<rss><channel/></rss>", "an RSS feed"), ("<order><version/></order>", "the root <order>")]
    {
        let report = calint::Linter::new().check(file.as_bytes()).unwrap();
        assert!(
            matches!(report.diagnostics(), [only] if &*only.rule == "not-a-calendar" && only.message.contains(what))
        );
    }
    assert_found(format!("{ROOT}</icalendar>"), &[("missing-calendar", ROOT)]);
}

#[test]
fn what_the_model_drops_is_not_converted() {
    for properties in [
        "<summary>a<text>a</text></summary>",
        "<summary><text><b>a</b></text></summary>",
        "<summary a='b'><text>a</text></summary>",
        "<summary><a xmlns='urn:a'/><text>a</text></summary>",
    ] {
        calint()
            .args(["convert", "--to", "ics", "-"])
            .write_stdin(event(properties))
            .assert()
            .failure()
            .stdout("");
    }
}

#[test]
fn no_external_entity_is_opened() {
    let file = format!(
        "<!DOCTYPE icalendar [<!ENTITY e SYSTEM 'Cargo.toml'>]>{}",
        event("<summary><text>&e;</text></summary>")
    );
    assert_found(file, &[("ill-formed-xml", "&e;")]);
}

#[test]
fn extreme_xml_is_refused_by_name() {
    let with_dtd = |subset: String, text: &str| {
        format!(
            "<!DOCTYPE icalendar [{subset}]>{}",
            event(&format!("<summary><text>{text}</text></summary>"))
        )
    };
    let doubling =
        (0..9).map(|level| format!("<!ENTITY e{} '{}'>", level + 1, format!("&e{level};").repeat(10)));
    let nested = |open: &str, close: &str, depth| open.repeat(depth) + &close.repeat(depth);
    let many = |one: fn(usize) -> String, count| (0..count).map(one).collect::<String>();
    for (file, limit) in [
        (event(&nested("<a>", "</a>", 500_000)), "levels of nested elements"),
        (
            with_dtd(format!("<!ENTITY e '{}'>", nested("<a>", "</a>", 100_000)), "&e;"),
            "levels of nested elements",
        ),
        (
            event("").replace(
                "</vevent>",
                &(nested("<components><x-a>", "</x-a></components>", 70) + "</vevent>"),
            ),
            "levels of nested components",
        ),
        (with_dtd(doubling.collect::<String>() + "<!ENTITY e0 'ha'>", "&e9;"), "XML entities"),
        (with_dtd(format!("<!ENTITY e '{}'>", "a".repeat(50_000)), &"&e;".repeat(4000)), "XML entities"),
        (event(&format!("<x-a {}/>", many(|n| format!("a{n}='' "), 100_000))), "attributes on one element"),
        (
            event(&format!("<x-a {}/>", many(|n| format!("xmlns:a{n}='urn:a' "), 200))),
            "namespace declarations",
        ),
        (
            event(&format!(
                "<x-a><parameters>{}</parameters><text/></x-a>",
                "<x-b><text/></x-b>".repeat(5000)
            )),
            "parameters on one property",
        ),
    ] {
        let refusal = calint::Linter::new().check(file.as_bytes()).map(drop).unwrap_err().to_string();
        assert!(refusal.contains(limit), "{refusal}");
    }
}

#[test]
fn an_entity_cannot_open_or_close_the_elements_around_it() {
    assert_found(r#"<!DOCTYPE a [<!ENTITY c "<b/></a>">]><a>&c;"#, &[("ill-formed-xml", "&c;")]);
    let (opening, closing) = ("&o;".repeat(100_000), "&c;".repeat(100_000));
    let deep = format!(r#"<!DOCTYPE a [<!ENTITY o "<t>"><!ENTITY c "<b/></t>">]><a>{opening}{closing}</a>"#);
    assert_found(deep, &[("ill-formed-xml", "&o;")]);
}

#[test]
fn rare_but_valid_spellings_are_understood() {
    let summary = |text: &str| event(&format!("<summary><text>{text}</text></summary>"));
    let twice_escaped = format!(r#"<!DOCTYPE icalendar [<!ENTITY e "&#38;#60;">]>{}"#, summary("a&e;b"));
    assert_converts(&twice_escaped, &["SUMMARY:a<b"]);
    let padded = event("<rrule><recur><freq>DAILY</freq><byhour>010</byhour></recur></rrule>");
    assert_found(&padded, &[]);
    assert_converts(&padded, &["RRULE:FREQ=DAILY;BYHOUR=10"]);
}

#[test]
fn a_calendar_is_found_behind_a_long_start() {
    let (filler, calendar) =
        ("word ".repeat(1000), event("<comment><text>BEGIN:VCALENDAR\n</text></comment>"));
    assert_found(format!("<?xml version='1.0'?>\n<!-- {filler} -->\n{calendar}"), &[]);
    let entries = format!("<entry><div>{filler}</div></entry><entry>{calendar}</entry>");
    assert_found(format!(r#"<feed xmlns="http://www.w3.org/2005/Atom">{entries}</feed>"#), &[]);
}

#[test]
fn numbers_of_a_rule_may_have_leading_zeros_after_a_sign() {
    let rule = "<rrule><recur><freq>MONTHLY</freq><bymonthday>005</bymonthday><bymonthday>-001</bymonthday></recur></rrule>";
    assert_converts(&event(rule), &["RRULE:FREQ=MONTHLY;BYMONTHDAY=05,-01"]);
}

#[test]
fn a_child_from_a_later_entity_is_no_part_of_the_text() {
    let entities =
        r#"<!DOCTYPE icalendar [<!ENTITY a "<comment>x&b;</comment>"><!ENTITY b "<parameters/>">]>"#;
    let rules: Vec<_> =
        found(entities.to_owned() + &event("&a;")).into_iter().map(|(rule, _)| rule).collect();
    assert!(rules.contains(&"missing-value-element".to_owned()), "{rules:?}");
}
