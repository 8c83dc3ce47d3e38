//! Help is followed to the letter: each value that it names is written into the file. The finding must
//! then be gone, with no new error, and the occurrences must be those that the author meant.

use std::ops::Range;

use calint::{Diagnostic, Linter, Severity};
use regex::Regex;
use serde_json::Value;

use crate::recurrence::family;
use crate::support::{BERLIN, HEAD, ID, calendar, calint, event};

/// What marks a word of help as a pattern to fill in.
const PLACEHOLDERS: [&str; 3] = ["LATITUDE", "NAME=", "<"];

/// The example of the first is not the case for which a value is named; the second rewrites a DOCTYPE.
const NOT_FOLLOWED: [&str; 2] = ["vcalendar-1", "wrong-public-identifier"];

const MOST_LISTED: usize = 12;

/// The alternatives that help gives, each as the values to write together.
fn alternatives(help: &str) -> Vec<Vec<String>> {
    let words: Vec<&str> = help.split(' ').collect();
    let is_prose = |word: &&str| word.chars().all(|c| c.is_ascii_lowercase());
    if words[0] == "write" && !words[1..].iter().any(is_prose) {
        return vec![vec![words[1..].join(" ").trim_matches('`').to_owned()]];
    }
    let mut alternatives: Vec<Vec<String>> = Vec::new();
    for index in 1..words.len() {
        let word = words[index].strip_suffix([',', ';', '?']).filter(|rest| *rest != "\\");
        let word = word.unwrap_or(words[index]).trim_matches('`');
        let is_line_or_part = word.contains(['=', ':']);
        let is_whole = word.len() > 1 && !word.ends_with(':');
        let is_literal = is_whole && !is_prose(&word) && !PLACEHOLDERS.iter().any(|name| word.contains(name));
        let is_value = match words[index - 1] {
            "write" | "mean" | "value" | "zone" => is_literal,
            "and" | "or" if alternatives.is_empty() => false,
            "add" | "and" => is_literal && is_line_or_part,
            "or" | "as" => is_literal && (is_line_or_part || word.contains(|c: char| c.is_ascii_digit())),
            _ => false,
        };
        let is_joined = words[index.saturating_sub(2)..index].contains(&"and");
        match alternatives.last_mut() {
            _ if !is_value => {}
            Some(last) if is_joined => last.push(word.to_owned()),
            _ => alternatives.push(vec![word.to_owned()]),
        }
    }
    alternatives
}

/// The files that come of each way in which a reader might put a value in place, likeliest first.
fn placements(file: &str, span: Range<usize>, value: &str) -> Vec<String> {
    let replaced = |range: Range<usize>, new: &str| [&file[..range.start], new, &file[range.end..]].concat();
    let line_start = file[..span.start].rfind('\n').map_or(0, |at| at + 1);
    let line_end = file[span.start..].find('\r').map_or(file.len(), |at| span.start + at);
    let colon = file[line_start..line_end].find(':').map_or(line_end, |at| line_start + at);
    let component = file[..line_end].rfind("BEGIN:").unwrap_or(0);
    let find = |pattern: &str| {
        let pattern = Regex::new(pattern).unwrap();
        let found = pattern.captures_at(file, component).or_else(|| pattern.captures(file))?;
        Some(found.get(1)?.range())
    };
    let name = regex::escape(value.split([';', ':', '=']).next().unwrap());
    let mut files = Vec::new();
    if value.contains(':') {
        files.extend(find(&format!(r"\n({name}[;:][^\r]*)")).map(|line| replaced(line, value)));
    } else if let Some(rule) = find(r"RRULE:([^\r]*)").filter(|_| value.contains('=')) {
        files.extend((value.contains("FREQ=") && value.contains(';')).then(|| replaced(rule.clone(), value)));
        let part = find(&format!(r"[:;]({name}=[^;\r]*)")).filter(|part| rule.contains(&part.start));
        files.push(match part {
            Some(part) => replaced(part, value),
            None => replaced(rule.end..rule.end, &format!(";{value}")),
        });
    }
    let marked = &file[span.clone()];
    let equals = marked.find('=').map_or(span.end, |at| span.start + at);
    files.extend([
        replaced(span.clone(), value),
        replaced(span.start..equals, value),
        replaced((equals + 1).min(span.end)..span.end, value),
        file.replace(marked, value),
        replaced(line_start..colon, value),
        replaced(colon..colon, &format!(";{}", value.trim_start_matches(';'))),
        replaced(line_start..line_end, value),
        // In JSON and XML: with the quotes around it, for its first character, or as an attribute.
        file.replace(&format!("\"{marked}\""), value),
        replaced(span.start..span.start + marked.chars().next().map_or(0, char::len_utf8), value),
        file.replacen('>', &format!(" {value}>"), 1),
        replaced(line_end..line_end, &format!("\r\n{value}")),
    ]);
    files
}

/// "With the form and parameters of DTSTART": the line gets those before its value is replaced.
fn with_form_of_start(file: &str, span: Range<usize>, value: &str) -> String {
    let parameters = &Regex::new(r"(?s)BEGIN:VEVENT.*?\nDTSTART([^:]*)").unwrap().captures(file).unwrap()[1];
    let line_start = file[..span.start].rfind('\n').unwrap() + 1;
    let name_end = line_start + file[line_start..].find([';', ':']).unwrap();
    let line_end = span.start + file[span.start..].find('\r').unwrap();
    format!("{}{parameters}:{value}{}", &file[..name_end], &file[line_end..])
}

fn diagnostics(linter: &Linter, file: &str) -> Vec<Diagnostic> {
    linter.check(file.as_bytes()).unwrap().diagnostics().to_vec()
}

/// The file after following each alternative in the help of the rule's first finding.
#[track_caller]
fn followed(linter: &Linter, file: &str, rule: &str) -> Vec<String> {
    let before = diagnostics(linter, file);
    let own =
        before.iter().find(|found| *found.rule == *rule).unwrap_or_else(|| panic!("no {rule} in\n{file}"));
    let help = own.help.as_deref().unwrap_or_default();
    let span = own.location.start.offset..own.location.end.offset;
    let count = |all: &[Diagnostic], rule: &str| all.iter().filter(|found| *found.rule == *rule).count();
    let is_cured = |file: &String| {
        let after = diagnostics(linter, file);
        // A name that is spelt right may still lack its VTIMEZONE, which has a finding of its own.
        let is_left =
            |found: &Diagnostic| *found.rule == *rule && (rule != "undefined-tzid" || found.help == own.help);
        let is_new = |found: &&Diagnostic| count(&before, &found.rule) == 0;
        after.iter().filter(|found| is_left(found)).count() < count(&before, rule)
            && after.iter().filter(is_new).all(|found| found.severity != Severity::Error)
    };
    let follow = |values: Vec<String>| {
        let mut files = vec![file.to_owned()];
        for value in &values {
            let span = match help.contains(&format!("{value} in DTSTART")) {
                true => own.related[0].location.start.offset..own.related[0].location.end.offset,
                false => span.clone(),
            };
            let place = |file: &String| match help.contains("form and parameters") {
                true => vec![with_form_of_start(file, span.clone(), value)],
                false => placements(file, span.clone(), value),
            };
            files = files.iter().take(1).flat_map(place).collect();
        }
        files
            .into_iter()
            .find(is_cured)
            .unwrap_or_else(|| panic!("{rule}: {values:?} of \"{help}\" does not cure\n{file}"))
    };
    alternatives(help).into_iter().map(follow).collect()
}

fn occurrences(file: &str) -> Vec<Value> {
    let limit = format!("--limit={MOST_LISTED}");
    let arguments = ["expand", "--isolated", "--cancelled", &limit, "--output-format", "json", "-"];
    let output = calint().args(arguments).write_stdin(file).output().unwrap();
    let listed: Value = serde_json::from_slice(&output.stdout).unwrap_or_default();
    listed["occurrences"].as_array().cloned().unwrap_or_default()
}

/// The day of each start, on its own clock.
fn days(file: &str) -> Vec<String> {
    occurrences(file)
        .iter()
        .map(|occurrence| occurrence["start"].as_str().unwrap()[..10].to_owned())
        .collect()
}

/// An example of the catalog as a file, if it is text that can be run.
fn example_file(example: &serde_yaml::Value, side: &str) -> Option<String> {
    let other = "BEGIN:VEVENT\nUID:b@example.com\nDTSTAMP:20260101T000000Z\nDTSTART:20260105T100000Z\n\
        DURATION:PT1H\nSUMMARY:Review\nEND:VEVENT";
    let macros =
        [("{HEAD}", HEAD.trim_end()), ("{ID}", ID), ("{EVENT}", other), ("{BERLIN}", BERLIN), ("{EOF}", "")];
    let body = example[side].as_str()?.trim_end_matches('\n').to_owned();
    let body = macros.iter().fold(body, |text, (name, lines)| text.replace(name, lines));
    let summary = if body.to_uppercase().contains("SUMMARY") { "" } else { "SUMMARY:Review\n" };
    match example["frame"].as_str().unwrap_or("event") {
        _ if body.contains("{0x") => None,
        "event" => Some(event(&format!("{summary}{body}"))),
        "calendar" => Some(calendar(&body)),
        "file" => Some(format!("{body}\n").replace('\n', "\r\n")),
        "xcal-event" => Some(xcal_event(&body)),
        _ => None,
    }
}

fn xcal_event(properties: &str) -> String {
    let start = "<dtstart><date-time>2026-01-05T10:00:00Z</date-time></dtstart>";
    let start = if properties.contains("<dtstart") { "" } else { start };
    format!(
        "<icalendar xmlns=\"urn:ietf:params:xml:ns:icalendar-2.0\"><vcalendar><properties>\
         <prodid><text>a</text></prodid><version><text>2.0</text></version></properties>\
         <components><vevent><properties><uid><text>a@example.com</text></uid>\
         <dtstamp><date-time>2026-01-01T00:00:00Z</date-time></dtstamp>{start}\r\n{properties}\r\n\
         </properties></vevent></components></vcalendar></icalendar>"
    )
}

/// A day that both the bad and the good example show is plainly meant, so one alternative must keep it.
#[test]
fn the_values_in_the_help_of_each_example_cure_it_and_lose_no_day() {
    let (mut cured, mut failed) = (0, Vec::new());
    for path in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/rules/catalog")).unwrap() {
        let path = path.unwrap().path();
        if path.extension().is_none_or(|extension| extension != "yaml") {
            continue;
        }
        let pages: serde_yaml::Mapping = serde_yaml::from_slice(&std::fs::read(path).unwrap()).unwrap();
        for (rule, page) in pages.iter().filter(|(rule, _)| NOT_FOLLOWED.iter().all(|name| *rule != name)) {
            let rule = rule.as_str().unwrap();
            match std::panic::catch_unwind(|| follow_example(rule, &page["example"])) {
                Ok(count) => cured += count,
                Err(_) => failed.push(rule.to_owned()),
            }
        }
    }
    println!("{cured} values were written");
    assert!(failed.is_empty() && cured >= 40, "{cured} values were written; failed: {failed:?}");
}

/// Returns how many alternatives there were.
fn follow_example(rule: &str, example: &serde_yaml::Value) -> usize {
    let (Some(bad), Some(good)) = (example_file(example, "bad"), example_file(example, "good")) else {
        return 0;
    };
    let profiles = example["profile"].as_str().into_iter();
    let linter = profiles.fold(Linter::builder(), |builder, name| builder.profile(name)).build().unwrap();
    let has_values = |found: &Diagnostic| {
        *found.rule == *rule && found.help.as_deref().is_some_and(|help| !alternatives(help).is_empty())
    };
    if !diagnostics(&linter, &bad).iter().any(has_values) {
        return 0;
    }
    let (results, intended) = (followed(&linter, &bad, rule), days(&good));
    let meant: Vec<String> = days(&bad).into_iter().filter(|day| intended.contains(day)).collect();
    let keeps_all = |result: &String| {
        let shown = days(result);
        meant
            .iter()
            .all(|day| shown.contains(day) || (shown.len() == MOST_LISTED && Some(day) > shown.last()))
    };
    assert!(results.iter().any(keeps_all), "{rule}: some of {meant:?} are lost in {results:#?}");
    results.len()
}

/// `B`, `N` and `D` in braces stand for the parameters of Berlin, New York and a date. Lines before `##`
/// are the calendar's, and `++` starts an override.
fn file(shorthand: &str) -> String {
    let parameters =
        [("{B}", ";TZID=Europe/Berlin"), ("{N}", ";TZID=America/New_York"), ("{D}", ";VALUE=DATE")];
    let lines =
        parameters.iter().fold(shorthand.replace(' ', "\n"), |text, (name, new)| text.replace(name, new));
    let (head, lines) = lines.split_once("##\n").unwrap_or(("", &lines));
    let start = if lines.starts_with("DTSTART") { "" } else { "DTSTART:20260105T100000Z\n" };
    let file = family(&Vec::from_iter(format!("{start}{lines}").split("\n++\n")));
    file.replacen("BEGIN:VEVENT", &format!("{}BEGIN:VEVENT", head.replace('\n', "\r\n")), 1)
}

/// `expected` has, for each alternative in the help, the days that it gives, less any `2026-`.
#[track_caller]
fn assert_days(rule: &str, cases: &[(&str, &[&str])]) {
    for (shorthand, expected) in cases {
        let results = followed(&Linter::new(), &file(shorthand), rule);
        let shown = Vec::from_iter(results.iter().map(|result| days(result).join(" ").replace("2026-", "")));
        assert_eq!(shown, *expected, "{shorthand}");
    }
}

const TWO_DAYS: &str = "01-05 01-06";
const THREE_DAYS: &str = "01-05 01-06 01-07";

#[test]
fn an_until_of_the_right_form_keeps_the_last_day() {
    let both: &[&str] = &[THREE_DAYS, TWO_DAYS];
    assert_days(
        "until-form",
        &[
            ("RRULE:FREQ=DAILY;UNTIL=20260107", &[THREE_DAYS]),
            ("RRULE:FREQ=DAILY;UNTIL=20260107T100000", &[THREE_DAYS]),
            ("RRULE:FREQ=DAILY;UNTIL=20260107T000000", both),
            ("DTSTART{N}:20260105T230000 RRULE:FREQ=DAILY;UNTIL=20260107", &[THREE_DAYS]),
            ("DTSTART{N}:20260105T200000 RRULE:FREQ=DAILY;UNTIL=20260107T235959", &[THREE_DAYS]),
            ("DTSTART{B}:20260105T003000 RRULE:FREQ=DAILY;UNTIL=20260107", &[THREE_DAYS]),
            ("DTSTART{B}:20260105T100000 RRULE:FREQ=DAILY;UNTIL=20260107T090000", both),
            ("DTSTART{B}:20260327T233000 RRULE:FREQ=DAILY;UNTIL=20260329", &["03-27 03-28 03-29"]),
            ("DTSTART:20260105T100000 RRULE:FREQ=DAILY;UNTIL=20260107", &[THREE_DAYS]),
            ("DTSTART:20260105T100000 RRULE:FREQ=DAILY;UNTIL=20260107T090000Z", both),
            ("DTSTART{D}:20260105 RRULE:FREQ=DAILY;UNTIL=20260107T000000Z", &[THREE_DAYS]),
            ("DTSTART{D}:20260105 RRULE:FREQ=DAILY;UNTIL=20260107T235959Z", &[THREE_DAYS]),
            ("DTSTART{D}:20260105 RRULE:FREQ=DAILY;UNTIL=20260106T230000Z", both),
            ("X-WR-TIMEZONE:Asia/Tokyo ## DTSTART{D}:20260105 RRULE:FREQ=DAILY;UNTIL=20260106T150000Z", both),
            (
                "X-WR-TIMEZONE:Europe/Paris ## DTSTART{D}:20260105 RRULE:FREQ=DAILY;UNTIL=20260106T225959Z",
                &[TWO_DAYS],
            ),
            ("RRULE:FREQ=DAILY;UNTIL=20260104", &[]),
        ],
    );
}

#[test]
fn a_dropped_last_day_is_kept_or_left_out_on_purpose() {
    let both: &[&str] = &[THREE_DAYS, TWO_DAYS];
    assert_days(
        "until-drops-last-day",
        &[
            ("RRULE:FREQ=DAILY;UNTIL=20260107T000000Z", both),
            ("DTSTART:20260105T100000 RRULE:FREQ=DAILY;UNTIL=20260107T000000", both),
            ("DTSTART{B}:20260105T100000 RRULE:FREQ=DAILY;UNTIL=20260106T230000Z", both),
            ("DTSTART{B}:20260105T100000 RRULE:FREQ=DAILY;UNTIL=20260107T000000Z", both),
            ("DTSTART{B}:20260105T100000 RRULE:FREQ=DAILY;UNTIL=20260107T080000Z", both),
            ("DTSTART{N}:20260105T200000 RRULE:FREQ=DAILY;UNTIL=20260107T235959Z", both),
            ("DTSTART{N}:20260105T100000 RRULE:FREQ=DAILY;UNTIL=20260107T100000Z", both),
        ],
    );
}

#[test]
fn an_exception_is_moved_only_to_the_instance_that_it_names() {
    let without_second: &[&str] = &["01-05 01-19"];
    assert_days(
        "unmatched-exdate",
        &[
            ("RRULE:FREQ=WEEKLY;COUNT=3 EXDATE:20260112T000000Z", without_second),
            ("RRULE:FREQ=WEEKLY;COUNT=3 EXDATE:20260112T110000Z", without_second),
            ("DTSTART{B}:20260105T100000 RRULE:FREQ=WEEKLY;COUNT=3 EXDATE:20260112T100000Z", without_second),
            ("DTSTART{B}:20260105T100000 RRULE:FREQ=WEEKLY;COUNT=3 EXDATE:20260111T230000Z", without_second),
            (
                "DTSTART{N}:20260105T200000 RRULE:FREQ=WEEKLY;COUNT=3 EXDATE{N}:20260113T010000",
                without_second,
            ),
            (
                "DTSTART{B}:20260105T100000 RRULE:FREQ=DAILY;COUNT=3 EXDATE:20260106T230000Z",
                &["01-05 01-07", TWO_DAYS],
            ),
            ("RRULE:FREQ=WEEKLY;COUNT=3 EXDATE:20260601T100000Z", &[]),
            ("RRULE:FREQ=WEEKLY;COUNT=3 EXDATE:20260126T100000Z", &[]),
            ("RRULE:FREQ=WEEKLY;COUNT=3 EXDATE:20251229T100000Z", &[]),
            ("RRULE:FREQ=WEEKLY;COUNT=3 EXDATE:20260113T100000Z", &[]),
            ("RRULE:FREQ=WEEKLY;INTERVAL=2 EXDATE:20260112T100000Z", &[]),
            ("RRULE:FREQ=DAILY;BYHOUR=10,15 EXDATE:20260106T120000Z", &[]),
            ("DTSTART{D}:20260105 RRULE:FREQ=WEEKLY EXDATE{D}:20260113", &[]),
        ],
    );
    assert_days(
        "exdate-form-differs",
        &[
            ("RRULE:FREQ=WEEKLY;COUNT=3 EXDATE{D}:20260112", without_second),
            ("RRULE:FREQ=WEEKLY;COUNT=3 EXDATE{D}:20260112,20260119", &["01-05"]),
            ("DTSTART{B}:20260105T100000 RRULE:FREQ=WEEKLY;COUNT=3 EXDATE:20260112T100000", without_second),
            ("DTSTART{D}:20260105 RRULE:FREQ=WEEKLY;COUNT=3 EXDATE:20260111T230000Z", without_second),
            ("DTSTART{D}:20260105 RRULE:FREQ=WEEKLY;COUNT=3 EXDATE:20260112T050000Z", without_second),
            (
                "DTSTART{D}:20260105 RRULE:FREQ=DAILY;COUNT=3 EXDATE:20260106T230000Z",
                &[TWO_DAYS, "01-05 01-07"],
            ),
            ("RRULE:FREQ=WEEKLY;COUNT=3 EXDATE{D}:20260601", &[]),
        ],
    );
}

#[test]
fn an_override_replaces_only_the_instance_that_it_names() {
    let moved: &[&str] = &["01-05 01-14 01-19"];
    assert_days(
        "unmatched-override",
        &[
            ("RRULE:FREQ=WEEKLY;COUNT=3 ++ RECURRENCE-ID:20260112T000000Z DTSTART:20260114T100000Z", moved),
            ("RRULE:FREQ=WEEKLY;COUNT=3 ++ RECURRENCE-ID:20260601T100000Z DTSTART:20260602T100000Z", &[]),
        ],
    );
    assert_days(
        "override-form-differs",
        &[
            ("RRULE:FREQ=WEEKLY;COUNT=3 ++ RECURRENCE-ID{D}:20260112 DTSTART:20260114T100000Z", moved),
            (
                "DTSTART{D}:20260105 RRULE:FREQ=WEEKLY;COUNT=3 ++ RECURRENCE-ID:20260111T230000Z DTSTART{D}:20260114",
                moved,
            ),
        ],
    );
}

#[test]
fn a_day_that_some_months_lack_is_moved_or_skipped_on_purpose() {
    let leap_day: &[&str] = &["2024-02-29 2025-02-28", "2024-02-29 2025-03-01", "2024-02-29 2028-02-29"];
    assert_days(
        "skipped-dates",
        &[
            ("DTSTART{D}:20240229 RRULE:FREQ=YEARLY;COUNT=2", leap_day),
            ("DTSTART:20240229T100000Z RRULE:FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=29;COUNT=2", leap_day),
            ("DTSTART{D}:20260131 RRULE:FREQ=MONTHLY;COUNT=3", &["01-31 02-28 03-31", "01-31 03-31 05-31"]),
            ("DTSTART{D}:20260130 RRULE:FREQ=MONTHLY;COUNT=3", &["01-30 02-28 03-30", "01-30 03-30 04-30"]),
            (
                "DTSTART{D}:20260129 RRULE:FREQ=MONTHLY;BYMONTHDAY=29;COUNT=3",
                &["01-29 02-28 03-29", "01-29 03-29 04-29"],
            ),
            (
                "DTSTART{D}:20260131 RRULE:FREQ=YEARLY;BYMONTH=1,4;COUNT=2",
                &["01-31 04-30", "01-31 2027-01-31"],
            ),
        ],
    );
}

#[test]
fn a_yearly_rule_gets_the_part_that_it_leaves_open() {
    assert_days(
        "start-off-rule",
        &[
            ("DTSTART{D}:20261126 RRULE:FREQ=YEARLY;BYDAY=4TH;COUNT=2", &["11-26 2027-11-25"]),
            ("DTSTART{D}:20260525 RRULE:FREQ=YEARLY;BYDAY=-1MO;COUNT=2", &["05-25 2027-05-31"]),
            ("DTSTART{D}:20260510 RRULE:FREQ=YEARLY;BYDAY=SU;BYSETPOS=2;COUNT=2", &["05-10 2027-05-09"]),
            ("DTSTART{D}:20261126 RRULE:FREQ=YEARLY;BYDAY=3TH;COUNT=2", &[]),
        ],
    );
    assert_days(
        "rule-never-occurs",
        &[("DTSTART{D}:20261126 RRULE:FREQ=YEARLY;BYDAY=4TH;UNTIL=20261231", &["11-26"])],
    );
    assert_days(
        "ambiguous-rule",
        &[
            ("RRULE:FREQ=YEARLY;BYMONTHDAY=5;COUNT=2", &["01-05 2027-01-05", "01-05 02-05"]),
            ("RRULE:FREQ=YEARLY;BYWEEKNO=2;COUNT=2", &["01-05 2027-01-11", TWO_DAYS]),
        ],
    );
}

#[test]
fn a_rule_with_wrong_punctuation_is_rewritten_whole() {
    let lists = [r#""MO,TU""#, "['MO','TU']", "{MO,TU}", r"MO\,TU", "MO|TU", "MO/TU", "MO%2CTU", "MO-TU"];
    for list in lists.into_iter().chain(["&quot;MO,TU&quot;"]) {
        let rule = format!("RRULE:FREQ=WEEKLY;COUNT=3;BYDAY={list}");
        let found = diagnostics(&Linter::new(), &file(&rule));
        assert_eq!(found.len(), 1, "{rule}");
        assert_days(&found[0].rule, &[(&rule, &["01-05 01-06 01-12"])]);
    }
}

#[test]
fn an_end_is_brought_back_to_one_instance() {
    let spans = |rule: &str, shorthand: &str| {
        let span = |it: &Value| format!("{}/{}", it["start"].as_str().unwrap(), it["end"].as_str().unwrap());
        let results = followed(&Linter::new(), &file(shorthand), rule);
        Vec::from_iter(results.iter().map(|result| span(occurrences(result).last().unwrap())))
    };
    for (shorthand, last) in [
        ("DTEND:20260119T110000Z RRULE:FREQ=WEEKLY", "2026-01-19T10:00:00Z/2026-01-19T11:00:00Z"),
        ("DTEND:20260112T110000Z RRULE:FREQ=WEEKLY;COUNT=2", "2026-01-12T10:00:00Z/2026-01-12T11:00:00Z"),
        ("DTSTART{D}:20260105 DTEND{D}:20260110 RRULE:FREQ=DAILY", "2026-01-09/2026-01-10"),
        (
            "DTSTART{B}:20260316T220000 DTEND{B}:20260407T010000 RRULE:FREQ=WEEKLY",
            "2026-04-06T22:00:00+02:00/2026-04-07T01:00:00+02:00",
        ),
    ] {
        assert_eq!(spans("overlapping-instances", shorthand), [last], "{shorthand}");
    }
    assert_eq!(
        spans("very-long-event", "DTEND:20620105T110000Z"),
        ["2026-01-05T10:00:00Z/2026-01-05T11:00:00Z", "2062-01-05T10:00:00Z/2062-01-05T11:00:00Z"]
    );
    assert_eq!(
        spans("end-not-after-start", "DTSTART{D}:20260131 DTEND{D}:20260131"),
        ["2026-01-31/2026-02-01"]
    );
    assert_eq!(
        spans("end-not-after-start", "DTSTART{B}:20260131T210000 DTEND{B}:20260131T010000"),
        ["2026-01-31T21:00:00+01:00/2026-02-01T01:00:00+01:00"]
    );
    assert_eq!(spans("end-not-after-start", "DTSTART:20260131T140000Z DTEND:20260131T030000Z"), [""; 0]);
}

#[test]
fn a_zone_is_suggested_only_for_a_misspelling_of_its_name() {
    let start = |name: &str| file(&format!("DTSTART;TZID={name}:20260705T100000"));
    for (name, offset) in
        [("Europe/Lisbn", "+01:00"), ("America/NewYork", "-04:00"), ("Asia/Tokio", "+09:00")]
    {
        let [result] = &*followed(&Linter::new(), &start(name), "undefined-tzid") else { panic!("{name}") };
        assert_eq!(occurrences(result)[0]["start"], format!("2026-07-05T10:00:00{offset}"));
    }
    for name in ["Etc/UTC-2", "UTC+2", "GMT+2", "Etc/GMT+15", "Etc/GMT2", "CEST", "EDT", "Europe/Bern"] {
        assert_eq!(followed(&Linter::new(), &start(name), "undefined-tzid"), [""; 0], "{name}");
    }
}
