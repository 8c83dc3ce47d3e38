//! The two shortcuts, plain reading and splitting, must never change a result.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::Linter;
use crate::rules::RuleSet;
use crate::source::Input;

/// Bits of XML, well-formed or not.
const BITS: [&str; 40] = [
    "text",
    " ",
    "\n",
    "\r\n",
    "\t",
    "é",
    "日本",
    "&amp;",
    "&lt;",
    "&#10;",
    "&#x20;",
    "&#233;",
    "&#1;",
    "&#xD800;",
    "&#xFFFE;",
    "&#+65;",
    "&#X41;",
    "&nbsp;",
    "&",
    "&;",
    ">",
    "]",
    "]]>",
    "\u{1}",
    "\u{FFFF}",
    "\u{FFFD}",
    "<!-- <a> -->",
    "<!-- -- -->",
    "<!--->",
    "<![CDATA[<b>&]]>",
    "<![CDATA[ ]]>",
    "<![CDATA[",
    "<?pi a?>",
    "<a/>",
    "<p:a/>",
    "<q:a/>",
    "<a b='c'/>",
    "<a>",
    "</a>",
    "<",
];
const NAMES: [&str; 8] =
    ["a", "date-time", "p:text", "x-a-name-longer-than-16", "fifteen-letters", "Upper", "p:", "xml:a"];

fn content() -> impl Strategy<Value = String> {
    let bit = prop_oneof![3 => 0..12usize, 1 => 0..BITS.len()].prop_map(|index| BITS[index].to_owned());
    bit.prop_recursive(4, 24, 4, |inner| {
        let name = prop_oneof![9 => 0..5usize, 1 => 0..NAMES.len()];
        (name, prop::collection::vec(inner, 0..4), 0..40).prop_map(|(name, children, odd)| {
            let closing = NAMES[(name + usize::from(odd == 0)) % NAMES.len()];
            format!("<{}>{}</{closing}>", NAMES[name], children.concat())
        })
    })
}

fn with_root(content: &str) -> String {
    format!("<?xml version='1.0'?>\n<r xmlns='{XCAL_NAMESPACE}' xmlns:p='urn:p'>{content}</r>\n")
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 5000, rng_seed: RngSeed::Fixed(6321), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn plain_reading_gives_the_parsers_tree_or_none(bits in prop::collection::vec(content(), 0..4)) {
        let text = with_root(&bits.concat());
        if let Some(plain) = parse::plain_document(&text) {
            prop_assert_eq!(Some(plain), parse::strictly(&text, &Dtd::default()).unwrap().ok());
        }
    }

    #[test]
    fn any_content_gets_findings_inside_the_file(value in content(), stray in content()) {
        let text = format!(
            "<icalendar xmlns='{XCAL_NAMESPACE}' xmlns:p='urn:p'><vcalendar><properties>\
             <version><text>{value}</text></version>{stray}<x-a>{value}</x-a></properties></vcalendar></icalendar>"
        );
        for diagnostic in Linter::new().check(text.as_bytes()).unwrap().diagnostics() {
            prop_assert!(text.get(diagnostic.location.span.range()).is_some());
        }
    }
}

#[test]
fn usual_xml_is_read_plainly() {
    let text = with_root(
        "\n  <a>Q&amp;A &#233;<!-- <b> --></a><p:a><![CDATA[<b>]]></p:a><x-a-name-longer-than-16/>",
    );
    assert_eq!(parse::plain_document(&text).unwrap().len(), 4);
}

const EVENTS: usize = 1500;

/// A feed of several pieces. `extra` is put before the event of that number.
fn feed(extra: impl Fn(usize) -> String) -> String {
    let event = |number: usize| {
        // Some events have faults, for the findings to be compared.
        let day = if number % 97 == 5 { 32 } else { 5 };
        let padding = if number % 211 == 210 { " " } else { "" };
        format!(
            "{}<vevent>\n  <properties>\n    <uid><text>{}@example.com</text></uid>\n    \
             <dtstamp><date-time>{padding}2026-01-01T00:00:00Z</date-time></dtstamp>\n    \
             <dtstart><date>2026-01-{day:02}</date></dtstart>\n    \
             <summary><text>Q&amp;A, {}</text></summary>\n  </properties>\n</vevent>\n",
            extra(number),
            number % 1400,
            "and more ".repeat(20),
        )
    };
    format!(
        "<icalendar xmlns=\"{XCAL_NAMESPACE}\" xmlns:p=\"urn:p\"><vcalendar><properties><version><text>2.0</text></version>\
         <prodid><text>-//Example//Tests//EN</text></prodid></properties><components>\n{}</components></vcalendar></icalendar>\n",
        (0..EVENTS).map(event).collect::<String>()
    )
}

fn feed_with(at: usize, extra: &str) -> String {
    feed(|number| if number == at { extra.to_owned() } else { String::new() })
}

/// Returns the rules that were found.
#[track_caller]
fn assert_splitting_changes_nothing(text: &str) -> Vec<String> {
    assert!(skeleton::guess_pieces(text, &|_| {}).len() >= 2);
    let linter = Linter::new();
    let split = linter.check_input(Input::new(text.as_bytes())).unwrap();
    let whole = linter.inspect(Input::new(text.as_bytes()), &mut |_, _| {}).unwrap();
    assert_eq!(split.diagnostics().len(), whole.diagnostics().len());
    for (split, whole) in split.diagnostics().iter().zip(whole.diagnostics()) {
        assert_eq!(format!("{split:?}"), format!("{whole:?}"));
    }
    split.diagnostics().iter().map(|diagnostic| diagnostic.rule.to_string()).collect()
}

fn pieces_read(text: &str) -> usize {
    let (rules, arena) = (RuleSet::standard(), bumpalo::Bump::new());
    let findings = &mut Findings::new(&rules.severities);
    let document = read(
        Job { text, rules: &rules, arena: &arena, split: Split::Except(&[]), cuts: None, release: &|_| {} },
        findings,
    )
    .unwrap();
    let reader = document.piece_reader.unwrap();
    let pieces = document.calendars.iter().flat_map(|calendar| &calendar.pieces);
    pieces.filter(|&&piece| reader.read(piece, &arena, findings).unwrap().is_some()).count()
}

#[test]
fn feeds_of_every_spelling_are_split() {
    let plain = feed(|_| String::new());
    let prefixed = plain.replace('<', "<c:").replace("<c:/", "</c:").replace("xmlns=", "xmlns:c=");
    let with_attributes = plain.replace("</summary>", "</summary><p:Room floor='2'>4</p:Room>");
    let embedded = format!("<feed xmlns='urn:feed'><entry>{plain}</entry></feed>");
    let draft = plain.replace("2026-01-01T00:00:00Z", "20260101T000000Z").replace("2026-01-", "202601");
    let mut flat = draft.replace(&format!("icalendar xmlns=\"{XCAL_NAMESPACE}\""), "icalendar");
    for name in ["text", "date-time", "date", "properties", "components"] {
        flat = flat.replace(&format!("<{name}>"), "").replace(&format!("</{name}>"), "");
    }
    for text in [&plain, &plain.replace('\n', "\r\n"), &prefixed, &with_attributes, &embedded, &draft, &flat]
    {
        assert!(pieces_read(text) >= 2, "{}", &text[..400]);
        let rules = assert_splitting_changes_nothing(text);
        assert!(rules.iter().any(|rule| rule == "duplicate-uid"));
    }
}

#[test]
fn tags_that_are_no_tags_do_not_mislead_the_split() {
    let cdata = "<x-note><properties><x-a><text><![CDATA[<vevent></vevent><vevent>]]></text></x-a></properties></x-note>";
    for extra in ["<!-- <vevent> -->", "<?note <vevent> ?>", cdata] {
        assert_splitting_changes_nothing(&feed(|_| extra.to_owned()));
    }
    for (from, to) in [(10, 700), (300, 1200), (700, EVENTS - 1), (1, EVENTS - 1)] {
        let mark = |number| {
            [(from, "<!--"), (to, "-->")].iter().filter(|it| it.0 == number).map(|it| it.1).collect()
        };
        assert!(!assert_splitting_changes_nothing(&feed(mark)).contains(&"ill-formed-xml".to_owned()));
    }
}

#[test]
fn what_is_no_event_is_read_in_place() {
    let zone = "<vtimezone><properties><tzid><text>A</text></tzid></properties></vtimezone>";
    let next_calendar = "</components></vcalendar><vcalendar><components>";
    for extra in
        [zone, next_calendar, "stray", "<p:note/>", "<uid><text>a</text></uid>", "</components><components>"]
    {
        assert_splitting_changes_nothing(&feed_with(500, extra));
    }
    assert_splitting_changes_nothing(
        &feed(|_| String::new()).replace("<components>", "").replace("</components>", ""),
    );
}

#[test]
fn a_large_ill_formed_file_gets_its_first_fault() {
    for extra in ["&", "<b>", "</b>", "<!--", "\u{1}"] {
        for at in [500, EVENTS - 1] {
            let text = feed_with(at, extra);
            assert_eq!(assert_splitting_changes_nothing(&text), ["ill-formed-xml"]);
        }
    }
    let text = feed_with(500, "&");
    assert_eq!(assert_splitting_changes_nothing(&text[..text.len() - 99]), ["ill-formed-xml"]);
    let text = feed_with(500, "");
    assert_eq!(assert_splitting_changes_nothing(&text[..text.len() - 99]), ["cut-off-file"]);
}
