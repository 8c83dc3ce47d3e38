//! Effects, the profile `portable`, and the probes that they rest on.

use calint::{Diagnostic, Effect, Linter, Severity};
use serde_json::{Value, json};

use crate::folder::{Folder, objections};
use crate::support::{calendar, event};

const PORTABLE_RULES: &str = "across-clock-change,lower-case-keyword,several-calendars,unportable-exdate,\
    unportable-override,unportable-property,unportable-rdate,unportable-rule,unportable-time,unportable-zone,\
    viewer-clock-change";

struct Probe {
    rule: String,
    form: String,
    /// The form's entry in the data file, and its own.
    of_form: Value,
    own: Value,
}

impl Probe {
    fn all() -> Vec<Self> {
        let data: Value = serde_json::from_str(include_str!("../../rules/readers/measured.json")).unwrap();
        let of_form = |form: &Value| -> Vec<Self> {
            let [rule, name] = ["rule", "form"].map(|key| form[key].as_str().unwrap().to_owned());
            let probe = |own: &Value| Self {
                rule: rule.clone(),
                form: name.clone(),
                of_form: form.clone(),
                own: own.clone(),
            };
            form["probes"].as_array().unwrap().iter().map(probe).collect()
        };
        data["forms"].as_array().unwrap().iter().flat_map(of_form).collect()
    }

    fn is_portable(&self) -> bool {
        PORTABLE_RULES.split(',').any(|rule| rule == self.rule)
    }

    fn complaint(&self, what: impl std::fmt::Debug) -> String {
        format!("{}/{}: {what:?}", self.rule, self.form)
    }
}

/// `{0xE9}` is one byte.
fn bytes(probe: &Value) -> Vec<u8> {
    let mut pieces = probe["calendar"].as_str().unwrap().split("{0x");
    let mut bytes = pieces.next().unwrap().as_bytes().to_vec();
    for piece in pieces {
        bytes.push(u8::from_str_radix(&piece[..2], 16).unwrap());
        bytes.extend(piece[3..].bytes());
    }
    bytes
}

fn portable() -> Linter {
    Linter::builder().profile("portable").build().unwrap()
}

fn check(linter: &Linter, file: impl AsRef<[u8]>) -> Vec<Diagnostic> {
    linter.check(file.as_ref()).unwrap().diagnostics().to_vec()
}

fn forms(diagnostics: &[Diagnostic], keep: impl Fn(&Diagnostic) -> bool) -> Vec<String> {
    let kept = diagnostics.iter().filter(|found| keep(found));
    kept.map(|found| format!("{}/{}", found.rule, found.effects.form().unwrap_or("?"))).collect()
}

fn is_harmful(found: &Diagnostic) -> bool {
    found.effects.harmed().next().is_some()
}

#[track_caller]
fn assert_none(complaints: Vec<String>) {
    assert!(complaints.is_empty(), "see readers/README.md:\n{}", complaints.join("\n"));
}

#[test]
fn each_probe_gets_the_form_that_it_stands_for() {
    let linter = portable();
    let complaint = |probe: &Probe| {
        let (found, own) = (check(&linter, bytes(&probe.own)), format!("{}/{}", probe.rule, probe.form));
        let is_right = match probe.rule.as_str() {
            "ordinary" => !found.iter().any(is_harmful) && probe.own["effects"] == json!({}),
            // Another harmful fault in it would take the blame, or hide this one's.
            _ => {
                forms(&found, |_| true).contains(&own)
                    && forms(&found, is_harmful).iter().all(|it| *it == own)
            }
        };
        (!is_right).then(|| probe.complaint(forms(&found, |_| true)))
    };
    assert_none(Probe::all().iter().filter_map(complaint).collect());
}

#[test]
fn the_advice_for_each_portable_form_is_shown_alike_by_all_readers() {
    let linter = portable();
    let complaint = |probe: &Probe| {
        let rewrite = &probe.own["rewrite"];
        if rewrite.is_null() {
            let has_any =
                probe.of_form["probes"].as_array().unwrap().iter().any(|it| !it["rewrite"].is_null());
            return (probe.is_portable() && !has_any).then(|| probe.complaint("has no rewrite"));
        }
        let left =
            forms(&check(&linter, bytes(rewrite)), |it| is_harmful(it) || it.severity == Severity::Error);
        (rewrite["effects"] != json!({}) || !left.is_empty())
            .then(|| probe.complaint((&rewrite["effects"], left)))
    };
    assert_none(Probe::all().iter().filter_map(complaint).collect());
}

#[test]
fn only_what_stops_thunderbird_or_half_the_readers_is_shown_without_the_profile() {
    let linter = Linter::new();
    let complaint = |probe: &Probe| {
        let verdicts = probe.of_form["verdicts"].as_object().unwrap();
        let fails = |effects: &Value| effects[0] == "refuses" || effects[0] == "hangs";
        let is_severe = verdicts.get("thunderbird").is_some_and(fails)
            || verdicts.values().filter(|it| fails(it)).count() >= 4;
        let found = check(&linter, bytes(&probe.own));
        let shown: Vec<_> = found.iter().filter(|it| *it.rule == probe.rule).map(|it| it.severity).collect();
        (shown.first() != is_severe.then_some(&Severity::Info)).then(|| probe.complaint(shown))
    };
    assert_none(Probe::all().iter().filter(|probe| probe.is_portable()).filter_map(complaint).collect());
}

/// The starts and ends, in whichever zone they are written.
fn occurrences(folder: &Folder, name: &str) -> Vec<[String; 2]> {
    let listed =
        folder.run(&format!("expand {name} --from 1960-01-01 --limit 300 --output-format json")).json();
    let time = |value: &Value| {
        let text = value.as_str().unwrap_or_default();
        text.parse::<jiff::Timestamp>().map_or(text.to_owned(), |instant| instant.to_string())
    };
    listed["occurrences"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| [time(&it["start"]), time(&it["end"])])
        .collect()
}

fn sorted_lines(file: &[u8]) -> Vec<String> {
    let mut lines: Vec<_> =
        String::from_utf8_lossy(file).replace("\r\n ", "").lines().map(str::to_owned).collect();
    lines.sort();
    lines
}

#[test]
fn each_fix_keeps_every_occurrence_and_writes_the_measured_rewrite() {
    let (linter, folder) = (portable(), Folder::new());
    let probes: Vec<_> = Probe::all().into_iter().filter(Probe::is_portable).collect();
    for (index, probe) in probes.iter().enumerate() {
        ["old", "new"].iter().for_each(|age| folder.write(&format!("{age}/{index}.ics"), bytes(&probe.own)));
    }
    let offered = folder
        .run(&format!("check old --profile portable --select {PORTABLE_RULES} --output-format json"))
        .json();
    folder
        .run(&format!("check new --profile portable --select {PORTABLE_RULES} --fix --unsafe-fixes"))
        .expect(0);
    let (mut complaints, mut fixes) = (Vec::new(), 0);
    for (index, probe) in probes.iter().enumerate() {
        let (old, new) = (format!("old/{index}.ics"), format!("new/{index}.ics"));
        let has_fix = |found: &Value| found["path"] == old.as_str() && !found["fix"].is_null();
        if !offered["diagnostics"].as_array().unwrap().iter().any(has_fix) {
            continue;
        }
        fixes += 1;
        let (fixed, rewrite) = (folder.read(&new), &probe.own["rewrite"]);
        let is_right = occurrences(&folder, &old) == occurrences(&folder, &new)
            && !check(&linter, &fixed).iter().any(is_harmful)
            && (rewrite.is_null() || sorted_lines(fixed.as_bytes()) == sorted_lines(&bytes(rewrite)));
        complaints.extend((!is_right).then(|| probe.complaint(fixed)));
    }
    assert_none(complaints);
    assert!(fixes > 50, "only {fixes} probes have a fix");
}

#[test]
fn an_effect_is_in_every_output() {
    const SENTENCE: &str = "Thunderbird and 3 other readers refuse the whole file; 4 show it as meant";
    let folder = Folder::new().with("a.ics", event("RRULE:freq=weekly"));
    folder
        .run("check a.ics")
        .expect(0)
        .says("info[lower-case-keyword]")
        .says(&format!("= effect: {SENTENCE}"));
    folder.run("explain lower-case-keyword").says(SENTENCE);
    let report = folder.run("check a.ics --output-format json").json();
    assert_eq!(objections("schema/output.schema.json", &report), Vec::<String>::new());
    let found = &report["diagnostics"][0];
    assert_eq!(found["effects"][0], json!({"reader": "thunderbird", "effect": "refuses"}));
    assert_eq!(found["unharmed"], json!(["libecal", "kcalendarcore", "icalendar", "vobject"]));
    let sarif = folder.run("check a.ics --output-format sarif").json();
    let properties = &sarif["runs"][0]["results"][0]["properties"];
    assert_eq!((&properties["effect"], &properties["effects"]), (&json!(SENTENCE), &found["effects"]));
    let first = check(&Linter::new(), event("RRULE:freq=weekly"))[0].effects.harmed().next();
    assert_eq!(first, Some(("thunderbird", Effect::Refuses)));
}

#[test]
fn harmless_differs_from_not_measured() {
    let effects = |file: String| check(&Linter::new(), file)[0].effects;
    let (harmless, unknown) = (effects(event("SUMMARY:a, b")), effects(event("SUMMARY:a\nGEO:north")));
    assert_eq!(harmless.sentence().unwrap(), "none: all 8 measured readers show the events' times as meant");
    assert_eq!((harmless.harmed().count(), harmless.unharmed().count()), (0, 8));
    assert_eq!((unknown.sentence(), unknown.harmed().count(), unknown.unharmed().count()), (None, 0, 0));
}

#[test]
fn a_form_in_an_event_claims_nothing_for_a_task() {
    let task = calendar("BEGIN:VTODO\nDTSTAMP:20260101T000000Z\nSUMMARY:a\nEND:VTODO");
    assert_eq!(forms(&check(&Linter::new(), task), |_| true), ["missing-property/?"]);
}

#[test]
fn xcal_and_jcal_are_not_what_the_readers_read() {
    let folder =
        Folder::new().with("a.ics", event("SUMMARY:a\nRDATE:20260108T100000Z\nRRULE:FREQ=DAILY;COUNT=0"));
    assert!(check(&portable(), folder.read("a.ics")).iter().any(is_harmful));
    for format in ["xcal", "jcal"] {
        let found = check(&portable(), folder.run(&format!("convert --to {format} a.ics")).stdout);
        assert_eq!(forms(&found, |_| true), ["zero-count/?"]);
    }
}

#[test]
fn readers_narrow_the_profile() {
    let folder = Folder::new().with("a.ics", event("SUMMARY:a\nRDATE:20260108T100000Z\nSTATUS:tentative"));
    let found = |flags: &str| folder.run(&format!("check a.ics --output-format json {flags}")).expect(0);
    assert_eq!(found("--profile portable").json()["summary"]["warnings"], 2);
    assert_eq!(found("--profile portable --readers thunderbird,libecal").json()["diagnostics"], json!([]));
    folder.write("calint.yaml", "profiles: [portable]\nreaders: [node-ical]\n");
    let narrowed = found("").json();
    assert_eq!(narrowed["diagnostics"][0]["effects"], json!([{"reader": "node-ical", "effect": "loses"}]));
    assert_eq!(narrowed["summary"]["warnings"], 1);
    assert_eq!(found("--readers ical").json()["summary"]["warnings"], 2);
}

#[test]
fn an_unknown_reader_is_refused_with_what_there_is() {
    let folder = Folder::new().with("a.ics", event("SUMMARY:a"));
    folder.run("check a.ics --readers thunderbrid").expect(2).complains("did you mean `thunderbird`?");
    folder.run("check a.ics --readers google").expect(2).complains("profile `google`").complains("node-ical");
    folder.write("calint.yaml", "version: 1\nreaders: [evolution]\n");
    folder.run("check a.ics").expect(2).complains("calint.yaml:2").complains("libecal");
}

#[test]
fn the_profile_makes_warnings_of_infos_that_harm() {
    let file = event("SUMMARY:a\nDTSTART;TZID=Europe/Berlin:20260105T100000");
    let severity = |linter: &Linter, name| check(linter, file.replace("Europe/Berlin", name))[0].severity;
    assert_eq!(severity(&Linter::new(), "Head office"), Severity::Info);
    assert_eq!(severity(&portable(), "Head office"), Severity::Warning);
    assert_eq!(severity(&portable(), "W. Europe Standard Time"), Severity::Info);
}

#[test]
fn an_added_instance_with_an_override_stays_in_its_series() {
    let lines = "SUMMARY:a\nDTSTART;VALUE=DATE:20260105\nRDATE;VALUE=DATE:20260108\nEND:VEVENT\nBEGIN:VEVENT\n\
        UID:a@example.com\nDTSTAMP:20260101T000000Z\nRECURRENCE-ID;VALUE=DATE:20260108\nDTSTART;VALUE=DATE:20260109";
    let folder = Folder::new().with("a.ics", event(lines));
    folder.run("check a.ics --profile portable --fix --unsafe-fixes").says("unportable-rdate");
    assert_eq!(folder.read("a.ics"), event(lines));
}

#[test]
fn calint_expands_as_the_readers_do_where_they_agree() {
    let starts = |lines: &str| -> Vec<String> {
        let listed = occurrences(&Folder::new().with("a.ics", event(lines)), "a.ics");
        listed.into_iter().map(|[start, _]| start).collect()
    };
    let fridays = starts("DTSTART;VALUE=DATE:20260213\nRRULE:FREQ=YEARLY;BYDAY=FR;BYMONTHDAY=13;COUNT=3");
    assert_eq!(fridays, ["2026-02-13", "2026-03-13", "2026-11-13"]);
    // The definition begins in 1981, and Berlin had summer time in 1980.
    assert_eq!(starts("DTSTART;TZID=Europe/Berlin:19800705T100000"), ["1980-07-05T08:00:00Z"]);
}

#[test]
fn a_harmless_occurrence_does_not_hide_a_harmful_one() {
    let blank = event("SUMMARY:a\n\nDESCRIPTION:b\n\n c");
    let endings = event("SUMMARY:a").replacen("\r\n", "\n", 1).replace("SUMMARY:a", "SUMMARY:a\r");
    for (file, form) in [(blank, "in-fold"), (endings, "cr-cr-lf")] {
        assert_eq!(check(&Linter::new(), file)[0].effects.form(), Some(form));
    }
}

#[test]
fn an_undefined_zone_has_an_effect_only_on_an_event() {
    let file = event("DTSTART;TZID=Asia/Tokyo:20260105T100000");
    let files = [file.replace("VEVENT", "VTODO"), event("X-SEEN;TZID=Asia/Tokyo:20260105T100000"), file];
    let effect = |file: String| check(&Linter::new(), file).iter().any(is_harmful);
    assert_eq!(files.map(effect), [false, false, true]);
}
