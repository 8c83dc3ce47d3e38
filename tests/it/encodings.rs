//! Files that are not in UTF-8.

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

use crate::folder::Folder;
use crate::support::event;

const UNSAFE: &str = "--fix --unsafe-fixes";
const CHINESE: &str = "每周项目进度会议，请准时参加并带上笔记本电脑";

/// An event with a title in UTF-8, and these bytes for its place.
fn file(summary: &str, location: &[u8]) -> Vec<u8> {
    let text = event(&format!("SUMMARY:{summary}\nLOCATION:|"));
    let (before, after) = text.split_once('|').unwrap();
    [before.as_bytes(), location, after.as_bytes()].concat()
}

fn saved_in(encoding: &'static Encoding, text: &str) -> Vec<u8> {
    file("Review", &encoding.encode(text).0)
}

fn in_utf8(text: &str) -> Vec<u8> {
    file("Review", text.as_bytes())
}

fn after(flags: &str, bytes: &[u8]) -> Vec<u8> {
    let folder = Folder::new().with("a.ics", bytes);
    folder.run(&format!("check {flags}"));
    std::fs::read(folder.path("a.ics")).unwrap()
}

fn message(bytes: &[u8]) -> String {
    let report = calint::Linter::new().check(bytes).unwrap();
    let [only] = report.diagnostics() else { panic!("{report:?}") };
    assert_eq!(&*only.rule, "wrong-encoding");
    only.message.clone()
}

#[test]
fn a_weak_guess_is_called_so_and_only_a_named_code_page_is_converted() {
    for (encoding, text) in [
        (GBK, "项目会议"),
        (GBK, "联通 会议"),
        (BIG5, "會議"),
        (EUC_KR, "회의"),
        (SHIFT_JIS, "表示ソフト"),
        (WINDOWS_1251, "Я"),
        (WINDOWS_1250, "Poznań"),
        (WINDOWS_1250, "Győr"),
        (WINDOWS_1250, "Schůze"),
        (WINDOWS_1250, "Čas"),
        (encoding_rs::ISO_8859_15, "5 € cœur"),
    ] {
        let bytes = saved_in(encoding, text);
        assert!(message(&bytes).contains("too little to tell"), "{text}: {}", message(&bytes));
        assert_eq!(after(UNSAFE, &bytes), bytes, "{text}");
        assert_eq!(after(&format!("--fix --encoding {}", encoding.name()), &bytes), in_utf8(text), "{text}");
    }
}

#[test]
fn a_line_in_an_unknown_code_page_is_not_folded() {
    let bytes = saved_in(GBK, &"项目会议".repeat(20));
    assert_eq!(after(UNSAFE, &bytes), bytes);
    let folded = String::from_utf8(after("--fix --encoding gbk", &bytes)).unwrap();
    assert!(folded.contains("\r\n "));
    assert_eq!(folded.replace("\r\n ", "").into_bytes(), in_utf8(&"项目会议".repeat(20)));
}

#[test]
fn a_likely_code_page_is_converted_by_the_unsafe_fix() {
    let western = ["Café", "Grüße aus Köln", "España", "à la crème", "São João", "10 €", "20 °C", "Ærø"];
    let others = [(GBK, CHINESE), (WINDOWS_1251, "Еженедельная встреча команды")];
    for (encoding, text) in western.map(|text| (WINDOWS_1252, text)).into_iter().chain(others) {
        let bytes = saved_in(encoding, text);
        assert!(
            message(&bytes).contains(&encoding.name().replace("win", "Win")),
            "{text}: {}",
            message(&bytes)
        );
        assert_eq!(after("--fix", &bytes), bytes, "{text}");
        assert_eq!(after(UNSAFE, &bytes), in_utf8(text), "{text}");
    }
}

#[test]
fn a_character_that_is_cut_short_is_damage_and_no_code_page() {
    for (text, length) in
        [("Köln", 2), ("Poznań", 6), ("会议", 1), ("会议", 2), ("会议", 5), ("Tea 🎉", 5), ("Ок", 1)]
    {
        for summary in ["Café für Übungen", "日本語"] {
            let bytes = file(summary, &text.as_bytes()[..length]);
            assert!(message(&bytes).contains("cut short"), "{text}: {}", message(&bytes));
            assert_eq!(after(UNSAFE, &bytes), bytes, "{text}");
        }
    }
}

#[test]
fn sound_utf8_is_never_decoded_again() {
    for summary in ["Café", "à", "20 °C", "日本"] {
        let (mixed, expected) =
            (file(summary, b"K\xF6ln Stra\xDFe"), file(summary, "Köln Straße".as_bytes()));
        assert_eq!(after("--fix --encoding latin-1", &mixed), mixed, "{summary}");
        assert_eq!(after(&format!("{UNSAFE} --encoding latin-1"), &mixed), expected, "{summary}");
    }
    let mixed = file("Café", &GBK.encode(CHINESE).0);
    assert_eq!(after(&format!("{UNSAFE} --encoding gbk"), &mixed), file("Café", CHINESE.as_bytes()));
}

#[test]
fn later_rounds_and_runs_leave_the_converted_text_alone() {
    for (encoding, text) in [(GBK, "会议"), (WINDOWS_1252, "Café"), (SHIFT_JIS, "表示")] {
        let flags = format!("--fix --encoding {}", encoding.name());
        let fixed = after(&flags, &saved_in(encoding, &format!("{text}, 2")));
        assert_eq!(fixed, in_utf8(&format!("{text}\\, 2")), "{text}");
        assert_eq!(after(&flags, &fixed), fixed, "{text}");
    }
}

#[test]
fn the_setting_names_a_code_page_for_each_file_and_the_flag_outranks_it() {
    let folder = Folder::new()
        .with("calint.yaml", "encoding: windows-1250\noverrides: [{files: [cn/], encoding: cp936}]")
        .with("a.ics", saved_in(WINDOWS_1250, "Poznań"))
        .with("cn/a.ics", saved_in(GBK, "会议"));
    folder.run("check a.ics --encoding latin2").expect(1).says("ISO-8859-2");
    folder.run("expand cn/a.ics").says("Review");
    folder.run("check --fix").expect(0);
    assert_eq!(folder.read("a.ics").as_bytes(), in_utf8("Poznań"));
    assert_eq!(folder.read("cn/a.ics").as_bytes(), in_utf8("会议"));
    folder.run("check --encoding klingon").expect(2).complains("no code page that calint knows");
    folder.with("calint.yaml", "encoding: klingon").run("check").expect(2).complains("calint.yaml:1:11");
}

#[test]
fn bytes_that_do_not_fit_the_named_code_page_are_left() {
    let bytes = file("Review", b"Caf\xE9 ");
    Folder::new().with("a.ics", &bytes).run("check --encoding gbk").expect(1).says("not GBK");
    assert_eq!(after(&format!("{UNSAFE} --encoding gbk"), &bytes), bytes);
}

#[test]
fn convert_wants_a_name_in_place_of_a_weak_guess() {
    let folder = Folder::new().with("a.ics", saved_in(GBK, "会议"));
    folder.run("convert --to jcal a.ics").expect(2).omits("vcalendar");
    folder.run("convert --to jcal --encoding gbk a.ics").says("\"会议\"");
}

#[test]
fn a_line_ending_after_half_a_character_keeps_its_place() {
    let whole = file("a", b"\xBB\xE1\xBB");
    let at = whole.windows(2).position(|pair| pair == b"\xBB\r").unwrap() + 1;
    let with_lf = [&whole[..at], &whole[at + 1..]].concat();
    assert_eq!(after("--fix --encoding gbk", &with_lf), whole);
}
