//! Recurrence rules, their exceptions and their overrides, as `check` sees them.

use crate::support::{BERLIN, ID, assert_found, calendar, calint, event, found};

const ZONED: &str = "DTSTART;TZID=Europe/Berlin:20260105T100000";
const ALL_DAY: &str = "DTSTART;VALUE=DATE:20260105";

/// Components that share one UID, each given by its own lines.
pub fn family(members: &[&str]) -> String {
    let events: Vec<String> =
        members.iter().map(|lines| format!("BEGIN:VEVENT\n{ID}\n{lines}\nEND:VEVENT")).collect();
    let zone = if members.concat().contains("Europe/Berlin") { format!("{BERLIN}\n") } else { String::new() };
    calendar(&(zone + &events.join("\n")))
}

fn messages(file: &str) -> Vec<String> {
    let report = calint::Linter::new().check(file.as_bytes()).unwrap();
    report.diagnostics().iter().map(|diagnostic| diagnostic.message.clone()).collect()
}

fn fixed(file: &str, flags: &[&str]) -> String {
    let output =
        calint().args(["check", "--isolated", "--fix", "-"]).args(flags).write_stdin(file).output().unwrap();
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn a_faulty_rule_gets_one_diagnostic_on_its_narrowest_text() {
    for (rule, name, marked) in [
        ("FREQ=WEEKLY;BYDAY=MO,TUE,FR", "invalid-rule-part", "TUE"),
        ("FREQ=FORTNIGHTLY;BYDAY=1MO", "invalid-rule-part", "FORTNIGHTLY"),
        ("FREQ=MONTHLY;BYDAY=0MO", "invalid-rule-part", "0"),
        ("FREQ=MONTHLY;BYMONTHDAY=5,-32", "invalid-rule-part", "-32"),
        ("FREQ=DAILY;INTERVAL=0", "invalid-rule-part", "0"),
        ("FREQ=DAILY;COUNT=-1", "invalid-rule-part", "-1"),
        ("FREQ=DAILY;BYHOUR=24", "invalid-rule-part", "24"),
        ("FREQ=YEARLY;BYMONTH=001", "invalid-rule-part", "001"),
        ("FREQ=YEARLY;BYMONTH=13", "invalid-rule-part", "13"),
        ("FREQ=YEARLY;BYMONTH=5L", "invalid-rule-part", "5L"),
        ("FREQ=YEARLY;BYYEARDAY=367", "invalid-rule-part", "367"),
        ("FREQ=WEEKLY\\;BYDAY=MO\\,TU", "invalid-rule-part", "\\"),
        ("FREQ=WEEKLY;BYDAY=MO, TU, WE", "invalid-rule-part", " "),
        ("RSCALE=HEBREW;FREQ=YEARLY;BYMONTH=3L", "invalid-rule-part", "3L"),
        ("RSCALE=ISLAMIC-CIVIL;FREQ=MONTHLY;BYMONTHDAY=31", "invalid-rule-part", "31"),
        ("FREQ=DAILY;UNTIL=20260230T100000Z", "invalid-date-time", "20260230T100000Z"),
        ("FRQ=DAILY", "unknown-rule-part", "FRQ=DAILY"),
        ("FREQ=DAILY;TZID=Europe/Paris", "unknown-rule-part", "TZID=Europe/Paris"),
        ("FREQ=DAILY;COUNT=9;", "empty-rule-part", ";"),
        ("FREQ=WEEKLY;BYDAY=;BYSETPOS=1", "empty-rule-part", "BYDAY="),
        ("FREQ=WEEKLY;BYDAY=MO,", "empty-rule-part", ","),
        ("FREQ=DAILY;COUNT=2;COUNT=3", "repeated-rule-part", "COUNT=3"),
        ("FREQ=WEEKLY;BYDAY=1MO", "conflicting-rule-part", "1MO"),
        ("FREQ=YEARLY;BYWEEKNO=2;BYDAY=1MO", "conflicting-rule-part", "1MO"),
        ("FREQ=WEEKLY;BYMONTHDAY=5", "conflicting-rule-part", "BYMONTHDAY=5"),
        ("FREQ=DAILY;BYYEARDAY=5", "conflicting-rule-part", "BYYEARDAY=5"),
        ("FREQ=MONTHLY;BYWEEKNO=2", "conflicting-rule-part", "BYWEEKNO=2"),
        ("FREQ=MONTHLY;BYSETPOS=1", "conflicting-rule-part", "BYSETPOS=1"),
        ("FREQ=YEARLY;SKIP=FORWARD", "conflicting-rule-part", "SKIP=FORWARD"),
        ("weekly", "missing-freq", "weekly"),
        ("", "missing-freq", "RRULE:"),
        ("COUNT=3;FREQ=DAILY", "freq-not-first", "FREQ=DAILY"),
        ("FREQ=DAILY;UNTIL=20260110T100000Z;COUNT=3", "count-with-until", "COUNT=3"),
        ("FREQ=DAILY;UNTIL=20260105", "until-form", "20260105"),
        ("FREQ=WEEKLY;BYDAY=TU;UNTIL=20260101T000000Z", "until-before-start", "UNTIL=20260101T000000Z"),
        ("FREQ=WEEKLY;BYDAY=FR;UNTIL=20260108T000000Z", "rule-never-occurs", "UNTIL=20260108T000000Z"),
        ("RSCALE=MARTIAN;FREQ=YEARLY;BYMONTH=20", "unknown-rscale", "MARTIAN"),
        ("RSCALE=X-MARS;FREQ=YEARLY;BYMONTH=20L;BYYEARDAY=600", "rscale-not-expandable", "X-MARS"),
    ] {
        assert_found(event(&format!("RRULE:{rule}")), &[(name, marked)]);
    }
}

#[test]
fn unusual_rules_are_valid() {
    for lines in [
        "RRULE:FREQ=WEEKLY;BYDAY=MO,MO;WKST=SU;COUNT=007",
        "RRULE:FREQ=MONTHLY;BYDAY=+1MO;INTERVAL=99999999999999999999",
        "RRULE:FREQ=DAILY;BYSECOND=0,60;UNTIL=99991231T235959Z",
        "RRULE:FREQ=DAILY;UNTIL=20260105T100000Z",
        "RRULE:RSCALE=ethiopic-amete-alem;FREQ=YEARLY;BYMONTH=4,13;SKIP=OMIT",
        "RRULE:FREQ=YEARLY;RSCALE=GREGORY;SKIP=OMIT",
        "DTSTART:20260131T100000Z\nRRULE:FREQ=YEARLY",
        "DTSTART:20260731T100000Z\nRRULE:FREQ=MONTHLY;COUNT=2",
        "DTSTART:20260131T100000Z\nRRULE:FREQ=MONTHLY;INTERVAL=6",
        "DTSTART:20260131T100000Z\nRRULE:FREQ=MONTHLY;BYMONTHDAY=28,29,30,31;BYSETPOS=-1",
        "DTSTART:20260131T100000Z\nRRULE:RSCALE=GREGORIAN;FREQ=MONTHLY;SKIP=OMIT",
        "DTSTART;VALUE=DATE:20240229\nRRULE:FREQ=YEARLY;INTERVAL=4",
        "RDATE;VALUE=PERIOD:20260107T080000Z/PT1H\nEXDATE:20260107T080000Z",
    ] {
        assert_found(event(lines), &[]);
    }
    assert_found(event("RRULE:freq=weekly;byday=mo"), &[("lower-case-keyword", "freq=weekly;byday=mo")]);
}

#[test]
fn every_value_of_type_recur_is_checked() {
    assert_found(event("X-NEXT;VALUE=RECUR:FREQ=OFTEN"), &[("invalid-rule-part", "OFTEN")]);
    assert_found(event("X-NEXT:FREQ=OFTEN"), &[]);
    assert!(found(event("EXRULE:FREQ=OFTEN")).contains(&("invalid-rule-part".into(), "OFTEN".into())));
    let zoned = event(ZONED);
    assert_found(
        zoned.replace("BYMONTH=3;", "BYMONTH=3;UNTIL=20400325T020000;"),
        &[("until-form", "20400325T020000")],
    );
    assert_found(zoned.replace("19810329", "16010101"), &[]);
}

#[test]
fn dates_that_go_missing_are_named() {
    for (lines, words) in [
        ("DTSTART:20260330T100000Z\nRRULE:FREQ=MONTHLY", "no day 30, first February 2027"),
        ("DTSTART;VALUE=DATE:20240229\nRRULE:FREQ=YEARLY", "no day 29, first February 2025"),
        ("DTSTART;VALUE=DATE:20140208\nRRULE:RSCALE=HEBREW;FREQ=YEARLY", "years of the HEBREW calendar"),
        (
            "RRULE:FREQ=WEEKLY\nEXDATE:20260120T100000Z",
            "the nearest instance is Monday 2026-01-19 at 10:00 UTC",
        ),
        ("RRULE:FREQ=WEEKLY;COUNT=2\nEXDATE:20260119T100000Z", "the last instance is Monday 2026-01-12"),
        ("RRULE:FREQ=WEEKLY\nEXDATE:20251229T100000Z", "the first instance is Monday 2026-01-05"),
    ] {
        let messages = messages(&event(lines));
        assert!(messages.len() == 1 && messages[0].contains(words), "{messages:?}");
    }
}

#[test]
fn exceptions_are_compared_by_instant() {
    let series = |rest: &str| event(&format!("{ZONED}\nRRULE:FREQ=WEEKLY{rest}"));
    assert_found(series("\nEXDATE:20260112T090000Z,20260406T080000Z"), &[]);
    assert_found(
        series("\nEXDATE:20260112T090000Z,20260406T090000Z"),
        &[("unmatched-exdate", "20260406T090000Z")],
    );
    assert_found(series(";UNTIL=20260112T090000Z\nEXDATE;TZID=Europe/Berlin:20260112T100000"), &[]);
    assert_found(
        series("\nEXDATE:20260112T090000Z\nEXDATE;TZID=Europe/Berlin:20260112T100000"),
        &[("repeated-exdate", "20260112T100000")],
    );
    // 02:30 comes twice on 25 October, and the instance is the first.
    let nightly = |rest: &str| {
        event(&format!(
            "DTSTART;TZID=Europe/Berlin:20261020T023000\nRRULE:FREQ=DAILY;UNTIL=20261025T011500Z\n{rest}"
        ))
    };
    assert_found(nightly("EXDATE:20261025T003000Z"), &[]);
    assert_found(nightly("EXDATE:20261025T013000Z"), &[("unmatched-exdate", "20261025T013000Z")]);
}

#[test]
fn an_instance_in_a_gap_is_reported_unless_the_series_avoids_it() {
    let nightly = |rule: &str| event(&format!("DTSTART;TZID=Europe/Berlin:20260105T023000\nRRULE:{rule}"));
    assert_found(nightly("FREQ=DAILY;COUNT=84"), &[("instance-in-gap", "FREQ=DAILY;COUNT=84")]);
    for rule in
        ["FREQ=DAILY;COUNT=83", "FREQ=WEEKLY", "FREQ=HOURLY", "FREQ=DAILY;COUNT=99\nEXDATE:20260329T013000Z"]
    {
        assert_found(nightly(rule), &[]);
    }
    assert_found(
        nightly("FREQ=DAILY;COUNT=99\nEXRULE:FREQ=MONTHLY;BYDAY=-1SU"),
        &[("deprecated-feature", "EXRULE")],
    );
}

#[test]
fn a_reported_rule_raises_no_further_alarm() {
    assert_found(
        event("RRULE:FREQ=WEEKLY;BYDAY=MO,TUE\nEXDATE:20260106T100000Z"),
        &[("invalid-rule-part", "TUE")],
    );
    assert_found(
        event("RRULE:FREQ=DAILY;UNTIL=20260110T000000\nEXDATE:20260110T100000Z"),
        &[("until-form", "20260110T000000")],
    );
    assert_found(
        event("RRULE:RSCALE=ISLAMIC;FREQ=YEARLY\nEXDATE:20261225T100000Z"),
        &[("rscale-not-expandable", "ISLAMIC")],
    );
}

#[test]
fn overrides_are_held_against_their_series() {
    let master = &*format!("{ZONED}\nRRULE:FREQ=WEEKLY;COUNT=9\nEXDATE:20260126T090000Z");
    let moved = |id: &str| format!("RECURRENCE-ID{id}\nDTSTART:20260113T120000Z");
    assert_found(family(&[&moved(":20260112T090000Z"), master]), &[]);
    for (id, rule) in [
        (":20260112T100000Z", "unmatched-override"),
        (":20260309T090000Z", "unmatched-override"),
        (";VALUE=DATE:20260112", "override-form-differs"),
        (";TZID=Europe/Berlin:20260126T100000", "excluded-override"),
    ] {
        assert_found(family(&[master, &moved(id)]), &[(rule, id.split_once(':').unwrap().1)]);
    }
    assert_found(family(&[master, &(moved(":20260126T090000Z") + "\nSTATUS:CANCELLED")]), &[]);
    assert_found(
        family(&[master, &moved(":20260112T090000Z"), &moved(";TZID=Europe/Berlin:20260112T100000")]),
        &[("duplicate-override", "20260112T100000")],
    );
    assert_found(family(&[ZONED, &moved(":20260105T090000Z")]), &[]);
    assert_found(
        family(&[ZONED, &moved(":20260112T090000Z")]),
        &[("unmatched-override", "20260112T090000Z")],
    );
}

#[test]
fn a_reply_need_not_spell_out_the_series() {
    let people = "ORGANIZER:mailto:o@example.com\nATTENDEE;PARTSTAT=ACCEPTED:mailto:a@example.com";
    let (whole, one) =
        (format!("DTSTART:20260105T100000Z\n{people}"), format!("RECURRENCE-ID:20260112T100000Z\n{people}"));
    for members in [&[&*whole, &one][..], &[&one]] {
        assert_found(family(members).replace("VERSION:2.0", "VERSION:2.0\r\nMETHOD:REPLY"), &[]);
    }
}

#[test]
fn safe_fixes_keep_the_instances() {
    for (before, after) in [
        ("RRULE:;COUNT=3;;FREQ=WEEKLY;BYDAY=,MO,;WKST=;", "RRULE:FREQ=WEEKLY;COUNT=3;BYDAY=MO"),
        ("RRULE:RRULE:FREQ=WEEKLY\\;BYDAY=MO, TU", "RRULE:FREQ=WEEKLY;BYDAY=MO,TU"),
        ("RRULE:FREQ=DAILY;COUNT=3;UNTIL=20260107T230000Z", "RRULE:FREQ=DAILY;COUNT=3"),
        (
            "RRULE:FREQ=DAILY;COUNT=3;UNTIL=20260108T230000Z",
            "RRULE:FREQ=DAILY;COUNT=3;UNTIL=20260108T230000Z",
        ),
        ("RRULE:RSCALE=ISLAMICC;FREQ=YEARLY;SKIP=YES", "RRULE:RSCALE=ISLAMIC-CIVIL;FREQ=YEARLY;SKIP=OMIT"),
        (
            &format!("{ALL_DAY}\nRRULE:FREQ=DAILY;BYHOUR=9;BYMINUTE=0"),
            &format!("{ALL_DAY}\nRRULE:FREQ=DAILY"),
        ),
        (
            "RRULE:FREQ=DAILY\nEXDATE:20260106T100000Z\nEXDATE:20260106T100000Z,20260107T100000Z,20260107T100000Z\nEXDATE:20260107T100000Z",
            "RRULE:FREQ=DAILY\nEXDATE:20260106T100000Z\nEXDATE:20260107T100000Z",
        ),
    ] {
        assert_eq!(fixed(&event(before), &[]), event(after));
    }
}

#[test]
fn unsafe_fixes_give_times_the_form_of_the_start() {
    let series = |until: &str, exdate: &str, id: &str| {
        family(&[
            &format!("{ZONED}\nRRULE:FREQ=WEEKLY;UNTIL={until}\nEXDATE{exdate}"),
            &format!("RECURRENCE-ID{id}\n{ZONED}"),
        ])
    };
    let before = series("20260706", ";VALUE=DATE:20260112", ";VALUE=DATE:20260119");
    assert_eq!(fixed(&before, &[]), before);
    let after = series(
        "20260706T215959Z",
        ";TZID=Europe/Berlin:20260112T100000",
        ";TZID=Europe/Berlin:20260119T100000",
    );
    assert_eq!(fixed(&before, &["--unsafe-fixes"]), after);
}

#[test]
fn thousands_of_exceptions_on_a_dense_rule_are_all_verified() {
    let exdates: String = (2030..7030).map(|year| format!("\nEXDATE:{year}0101T100000Z")).collect();
    let file =
        event(&format!("RRULE:FREQ=SECONDLY;INTERVAL=60;COUNT=4000000000{exdates}\nEXDATE:80000101T100001Z"));
    assert_found(file, &[("unmatched-exdate", "80000101T100001Z")]);
}

#[test]
fn the_draft_profile_swaps_the_spellings_of_skip() {
    let check = |skip: &str| {
        let file = event(&format!("RRULE:RSCALE=GREGORIAN;FREQ=YEARLY;SKIP={skip}"));
        calint().args(["check", "--isolated", "--profile", "rscale-draft", "-"]).write_stdin(file).assert()
    };
    check("YES").success();
    check("OMIT").code(1);
}

#[test]
fn a_server_refuses_the_calendars_that_it_does_not_list() {
    let folder = tempfile::tempdir().unwrap();
    let set = folder.path().join("set.xml");
    let check = |scale: &str| {
        let file = event(&format!("RRULE:RSCALE={scale};FREQ=YEARLY"));
        let output = calint()
            .args(["check", "--isolated", "-", "--supported-rscale"])
            .arg(&set)
            .write_stdin(file)
            .output()
            .unwrap();
        (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    };
    let xml = "<prop xmlns='DAV:'><c:supported-rscale-set xmlns:c='urn:ietf:params:xml:ns:caldav'>
        <c:supported-rscale> gregorian </c:supported-rscale></c:supported-rscale-set></prop>";
    std::fs::write(&set, xml).unwrap();
    assert_eq!(check("GREGORY").0, 0);
    assert!(matches!(check("COPTIC"), (1, text) if text.contains("unsupported-rscale")));
    std::fs::write(&set, "<html/>").unwrap();
    assert!(matches!(check("COPTIC"), (2, text) if text.contains("no supported-rscale-set")));
}

#[test]
fn a_property_is_taken_out_of_a_rule_whole_or_not_at_all() {
    let plain = format!("{ZONED}\nRRULE:FREQ=WEEKLY;COUNT=3");
    for (rule, after) in [
        ("DTSTART=20260105T090000Z;FREQ=WEEKLY;COUNT=3", Some("")),
        ("FREQ=WEEKLY;COUNT=3;DTSTART=20260105", Some("")),
        (r"DTSTART;TZID=Europe/Berlin:20260105T100000\nRRULE:FREQ=WEEKLY;COUNT=3", Some("")),
        ("FREQ=WEEKLY;EXDATE=20260112T090000Z;COUNT=3", Some("\nEXDATE:20260112T090000Z")),
        (
            "FREQ=WEEKLY;DTSTART=20260105T100000;DTEND=20260105T100000Z;COUNT=3",
            Some("\nDTEND:20260105T100000Z"),
        ),
        ("FREQ=WEEKLY;DTSTART=20260106T090000Z", None),
        (r"DTSTART;TZID=Asia/Tokyo:20260105T100000\nRRULE:FREQ=WEEKLY", None),
        (r"TZID=Europe/Berlin:20260105T100000\nRRULE:FREQ=WEEKLY", None),
        ("FREQ=WEEKLY;DTEND=20260305T100000Z", None),
    ] {
        let before = event(&format!("{ZONED}\nRRULE:{rule}"));
        let expected = after.map_or(before.clone(), |added| event(&format!("{plain}{added}")));
        assert_eq!(fixed(&before, &["--unsafe-fixes"]).replace("\r\n ", ""), expected);
    }
}

#[test]
fn an_until_that_is_wrong_twice_gets_both_findings() {
    assert_found(
        event("RRULE:FREQ=WEEKLY;UNTIL=20260104"),
        &[("until-before-start", "UNTIL=20260104"), ("until-form", "20260104")],
    );
}

#[test]
fn a_time_that_has_two_likely_meanings_has_no_fix() {
    for lines in [
        &*format!("{ALL_DAY}\nRRULE:FREQ=DAILY;UNTIL=20260106T230000Z"),
        &format!("{ALL_DAY}\nRRULE:FREQ=DAILY\nEXDATE:20260106T230000Z"),
        &format!("{ALL_DAY}\nDTEND:20260107T050000Z"),
        &format!("{ZONED}\nDTEND;TZID=Europe/Berlin:20260105T110000Z"),
    ] {
        assert_eq!(found(event(lines)).len(), 1, "{lines}");
        assert_eq!(fixed(&event(lines), &["--unsafe-fixes"]), event(lines));
    }
}

#[test]
fn a_date_that_stands_for_none_is_reported() {
    for start in [":19700101T000000Z", ";VALUE=DATE:19700101", ";VALUE=DATE:19691231", ":00010101T000000Z"] {
        assert_found(event(&format!("DTSTART{start}")), &[("zero-date", start.split_once(':').unwrap().1)]);
    }
}

#[test]
fn times_that_only_resemble_a_slip_are_valid() {
    for lines in [
        "DTSTART;VALUE=DATE:19700101\nRRULE:FREQ=YEARLY",
        "DTSTART;VALUE=DATE:19700102",
        "DTSTART:19690720T201700Z",
        "DTSTART;VALUE=DATE:20260101\nDTEND;VALUE=DATE:20280101",
        "DTSTART;VALUE=DATE:20260105\nDTEND;VALUE=DATE:20260112\nRRULE:FREQ=WEEKLY;COUNT=4",
        "DTSTART;VALUE=DATE:20260101\nDTEND;VALUE=DATE:20260201\nRRULE:FREQ=MONTHLY",
        "DTEND:20260112T110000Z\nRRULE:FREQ=WEEKLY;COUNT=9",
        "RRULE:FREQ=WEEKLY;UNTIL=20260126T095959Z",
        "RRULE:FREQ=WEEKLY;UNTIL=20260125T235959Z",
        "RRULE:FREQ=WEEKLY;UNTIL=20260127T000000Z",
        "DTSTART:20260105T000000Z\nRRULE:FREQ=WEEKLY;UNTIL=20260126T000000Z",
    ] {
        assert_found(event(lines), &[]);
    }
}
