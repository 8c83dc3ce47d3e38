//! The full format: its kinds, their order, its number of lines and its closing lines.

use crate::folder::{Folder, Ran, backwards, events};
use crate::support::{FORMATS, calendar, converted, event};

const SHOW_ALL: &str = "`calint check --show-all` shows every finding";
const BACKWARDS: &str = "DTEND:20260105T090000Z";

fn check(calendar: impl AsRef<[u8]>, flags: &str) -> Ran {
    Folder::new().with("a.ics", calendar).run(format!("check {flags}").trim())
}

fn headings(shown: &str) -> Vec<&str> {
    let is_heading =
        |line: &&str| ["error[", "warning[", "info["].iter().any(|start| line.starts_with(start));
    shown.lines().filter(is_heading).collect()
}

fn snippets(shown: &str) -> usize {
    shown.matches("┌─").count()
}

/// Each name gives a kind of error: a property that takes a text is given twice, or as another type.
fn kinds_of_error(count: usize) -> String {
    let names =
        ["LOCATION", "DESCRIPTION", "SUMMARY", "COMMENT", "CONTACT", "RESOURCES", "CATEGORIES", "COLOR"];
    let types = [
        "INTEGER:1",
        "FLOAT:1",
        "BOOLEAN:TRUE",
        "DATE:20260101",
        "TIME:100000",
        "DURATION:PT1H",
        "UTC-OFFSET:+0100",
        "URI:a:b",
        "CAL-ADDRESS:a:b",
    ];
    let lines = names.iter().flat_map(|name| types.map(|typed| format!("{name};VALUE={typed}")));
    let lines: Vec<String> = lines.take(count).collect();
    events(lines.iter().map(String::as_str).enumerate()).replace("SUMMARY:", "X-TITLE:")
}

#[test]
fn one_missing_property_does_not_hide_another() {
    let mut file = events((0..40).map(|n| (n, "LOCATION:Here"))).replace("DTSTAMP:", "X-STAMP:");
    file = file.replace("UID:talk-39-", "X-UID:");
    let ran = check(file, "").expect(1).says("VEVENT has no DTSTAMP (and 39 more like it)\n");
    let ran = ran.says("= also at lines 11, 18, 25, 32, 39, 46, 53, 60, …\n");
    assert_eq!(headings(&ran.stdout)[0], "error[missing-property]: VEVENT has no UID");
    assert_eq!(snippets(&ran.stdout), 2);
}

#[test]
fn other_values_are_the_same_kind_and_are_named_if_few() {
    let ran = check(event("FOO:1\nBARN:2"), "").says("`FOO` is not a known property (and 1 more like it)");
    let ran = ran.says("= also at line 9: `BARN` is not a known property\n");
    assert_eq!(snippets(&ran.stdout), 1);
}

#[test]
fn what_loses_events_comes_before_other_errors_and_those_before_warnings() {
    let file = events([(1, "FOO:1"), (2, "CREATED:20261305T100000Z"), (3, "DTEND:20261305T100000Z")]);
    for format in FORMATS {
        let sound = converted(file.replace("202613", "202611"), format);
        let shown = check(sound.replace("202611", "202613").replace("2026-11", "2026-13"), "").stdout;
        let places = ["talk-3-", "talk-2-", "talk-1-"].map(|uid| shown.find(uid).expect(&shown));
        assert!(places.is_sorted(), "{shown}");
    }
}

#[test]
fn lost_events_come_before_what_one_reader_refuses_and_that_reader_is_named() {
    let file = events([(1, "PRIORITY:10"), (2, "RRULE:FREQ=DAILY;COUNT=three")]);
    let ran = check(file, "").says("= effect: ").says("\nEffect: Python's ical refuses the whole file");
    assert!(ran.stdout.starts_with("error[invalid-rule-part]"), "{}", ran.stdout);
}

#[test]
fn a_small_report_has_all_its_snippets_and_no_word_of_the_flag() {
    let ran = check(event(&format!("SUMMARY:Tea, cake\nFOO:1\n{BACKWARDS}")), "").omits(SHOW_ALL);
    assert_eq!(snippets(&ran.stdout), 3);
}

#[test]
fn warnings_take_a_line_each_where_space_is_short() {
    let warnings = "FOO:1\nLOCATION:a,b\nCOMMENT:a,b\nCONTACT:a,b\nDESCRIPTION:a,b\nURL;FOO=1:a:b\nTZNAME:a";
    let ran = check(event(&format!("{warnings}\n{BACKWARDS}")), "").says(SHOW_ALL);
    let ran = ran.says("\nwarning[unknown-property]: `FOO` is not a known property, at line 8\n");
    assert_eq!((snippets(&ran.stdout), headings(&ran.stdout).len()), (1, 8));
}

#[test]
fn one_file_takes_at_most_sixty_lines_and_every_kind_is_accounted_for() {
    for count in [4, 5, 6, 7, 8, 9, 30, 44, 46, 48, 72] {
        let shown =
            check(kinds_of_error(count), "--select wrong-value-type").says(&format!("{count} errors")).stdout;
        assert!(shown.lines().count() <= 60 && snippets(&shown) > 0, "{shown}");
        let rest =
            shown.lines().find_map(|line| line.strip_prefix("… and ")?.split(' ').next()?.parse().ok());
        assert_eq!(headings(&shown).len() + rest.unwrap_or(0), count, "{shown}");
        assert!(count > 30 || rest.is_none(), "{shown}");
        assert!(count > 7 || snippets(&shown) == count, "{shown}");
    }
}

#[test]
fn show_all_gives_each_finding_a_snippet() {
    let ran = check(events((0..70).map(|n| (n, BACKWARDS))), "--show-all").omits(SHOW_ALL).omits("more like");
    assert_eq!(snippets(&ran.stdout), 70);
    let concise = |flag| check(kinds_of_error(72), &format!("--output-format concise {flag}")).stdout;
    assert_eq!(concise("--show-all"), concise(""));
}

#[test]
fn the_last_lines_count_events_and_name_what_would_be_fixed() {
    let twice = format!("{BACKWARDS}\nPRIORITY:high");
    let file = events([(1, &*twice), (2, "LOCATION:a,b"), (3, "LOCATION:a,b"), (4, "LOCATION:Here")]);
    check(file, "")
        .says("Errors touch 1 of 4 events; warnings touch 2.\n")
        .says("--fix would fix unescaped-delimiter");
    check(event("LOCATION:Here").replace('\r', ""), "").says("Warnings touch 0 of 1 event.\n");
    check(calendar("BEGIN:VTODO\nUID:a@example.com\nEND:VTODO"), "").says("Errors touch 1 of 1 entry.\n");
}

#[test]
fn a_fault_that_is_reported_once_counts_each_of_its_events() {
    let file = events((0..3).map(|n| (n, "DTEND:20260105T110000Z")));
    let floating = file.replace("T100000Z", "T100000").replace("T110000Z", "T110000");
    check(&floating, "")
        .says("Warnings touch 3 of 3 events.")
        .says("= also in the components at lines 11, 18\n");
    let zoned =
        floating.replace("DTSTART", "DTSTART;TZID=Asia/Tokyo").replace("DTEND", "DTEND;TZID=Asia/Tokyo");
    check(zoned, "").says("Errors touch 3 of 3 events.").says("= also at lines 9, 14, 16, 21, 23\n");
}

#[test]
fn quiet_leaves_out_the_last_lines_but_says_that_there_is_more() {
    check(events([(1, BACKWARDS), (2, BACKWARDS)]), "--quiet").omits("Checked").omits("touch").says(SHOW_ALL);
}

#[test]
fn many_files_share_their_snippets_and_the_worst_are_listed_first() {
    let folder = Folder::new().with("z.ics", backwards());
    (100..400).for_each(|n| folder.write(&format!("{n}.ics"), event("FOO:1")));
    let ran = folder.run("check").says("= also in 101.ics:8, 102.ics:8, 103.ics:8 and 296 other files\n");
    let ran = ran.says("\n\nz.ics: 1 error").says("… and 281 more files, 0 with errors\n");
    let ran = ran.says("Errors touch 1 of 301 events in these 301 files; warnings touch 300.");
    assert!(snippets(&ran.stdout) == 2 && ran.stdout.lines().count() < 60, "{}", ran.stdout);
}

#[test]
fn colours_change_nothing_else() {
    let coloured = check(kinds_of_error(12), "--color always").stdout;
    let mut pieces = coloured.split('\x1B');
    let start = pieces.next().unwrap().to_owned();
    let plain = pieces.fold(start, |plain, piece| plain + piece.split_once('m').unwrap().1);
    assert_eq!(plain, check(kinds_of_error(12), "").stdout);
}

#[test]
fn github_annotates_each_kind_before_it_repeats_one() {
    let file = events((0..40).map(|n| (n, "LOCATION:Here"))).replace("DTSTAMP:", "X-STAMP:");
    let shown = check(file.replace("UID:talk-39-", "X-UID:"), "--output-format github").stdout;
    assert!(shown.lines().any(|line| line.starts_with("::error") && line.contains("has no UID")), "{shown}");
}
