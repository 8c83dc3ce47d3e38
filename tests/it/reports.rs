//! The output formats.

use std::collections::HashSet;

use serde_json::{Value, json};

use crate::folder::{Folder, Ran, backwards, events, faultless, objections, unescaped};
use crate::support::event;

const FORMATS: [&str; 8] = ["full", "concise", "json", "github", "gitlab", "sarif", "junit", "html"];

fn report(format: &str, calendar: impl AsRef<[u8]>) -> Ran {
    Folder::new().with("a.ics", calendar).run(&format!("check --output-format {format}"))
}

fn corpus(format: &str) -> Value {
    let mut command = Folder::new().command(&format!("check --output-format {format} corpus gone.ics"));
    Ran::of(command.current_dir(env!("CARGO_MANIFEST_DIR"))).expect(2).json()
}

#[test]
fn the_full_format_shows_lines_event_and_help() {
    let shown = report("full", backwards()).stdout;
    let snippet = "
  ┌─ a.ics:8:7
  │
7 │ DTSTART:20260105T100000Z
  │         ----------------";
    assert!(shown.starts_with("error[end-not-after-start]: ") && shown.contains(snippet), "{shown}");
    assert!(shown.contains("8 │ DTEND:20260105T090000Z\n  │       ^^^^^^^^^^^^^^^^"), "{shown}");
    assert!(shown.contains("= in VEVENT \"Stand-up\" (UID a@example.com)\n  = help: "), "{shown}");
    assert!(shown.contains("(RFC 5545 3.8.2.2)\n"), "{shown}");
}

#[test]
fn snippets_are_the_same_however_the_file_was_saved() {
    let shown =
        |bytes: Vec<u8>| Folder::new().with("a.ics", bytes).run("check --select end-not-after-start").stdout;
    let utf16 = format!("\u{FEFF}{}", backwards()).encode_utf16().flat_map(u16::to_be_bytes).collect();
    for saved in ["\n", "\r", "\r\r\n"]
        .map(|ending| backwards().replace("\r\n", ending).into_bytes())
        .into_iter()
        .chain([utf16])
    {
        assert_eq!(shown(saved), shown(backwards().into_bytes()));
    }
}

#[test]
fn long_lines_and_spans_are_trimmed() {
    let padding = "é".repeat(200_000);
    let folded = "x".repeat(70) + &"\n y".repeat(5000);
    let ran =
        report("full", event(&format!("SUMMARY:{padding},{padding}\nPRIORITY:{padding}\nSEQUENCE:{folded}")));
    let ran = ran.says("a.ics:8:200009").says("│ …ééé").says("é,é").says("5010 │ ");
    assert!(ran.stdout.len() < 5000, "{}", ran.stdout);
}

#[test]
fn a_frequent_fault_shows_one_snippet_and_a_count() {
    let ran = report("full", events((0..1000).map(|n| (n, "DTEND:20260105T090000Z"))));
    let ran = ran.says("(and 999 more like it)\n").says("1000 errors");
    assert_eq!(ran.stdout.matches("┌─").count(), 1);
    let folder = Folder::new();
    (10..50).for_each(|n| folder.write(&format!("{n}.ics"), backwards()));
    folder.run("check").says("also in 11.ics:8, 12.ics:8, 13.ics:8 and 36 other files");
    folder.run("check --statistics").expect(1).says("40  error    end-not-after-start\n");
    assert_eq!(folder.run("check --statistics --output-format json").json()["statistics"][0]["count"], 40);
}

#[test]
fn colours_follow_the_flag_and_the_environment() {
    let folder = Folder::new().with("a.ics", backwards());
    let is_coloured = |flags: &str, variables: &[(&str, &str)]| {
        Ran::of(folder.command(&format!("check {flags}")).envs(variables.iter().copied()))
            .stdout
            .contains('\x1B')
    };
    assert!(!is_coloured("", &[]));
    assert!(is_coloured("", &[("CLICOLOR_FORCE", "1")]));
    assert!(!is_coloured("", &[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
    assert!(is_coloured("--color always", &[("NO_COLOR", "1")]));
    assert!(!is_coloured("--color always --output-format json", &[]));
}

#[test]
fn calendar_text_stays_text_in_every_format() {
    let text = "\x1B[2J\u{9B}\u{202E}\\n::error::x\\n##[error]%0A]]><a&\"\u{FFFF}";
    let calendar = event(&format!("SUMMARY:{text}\nPRIORITY:{text}")).replace("a@example.com", text);
    for format in FORMATS {
        let shown = report(format, &calendar).expect(1).omits("##[").stdout;
        assert!(!shown.contains(|c: char| (c.is_control() && c != '\n') || c == '\u{202E}'), "{shown:?}");
        let is_own = |line: &str| format == "github" && line.contains(" title=calint (");
        assert!(shown.lines().all(|line| is_own(line) || !line.trim_start().starts_with("::")), "{shown}");
        match format {
            "junit" => drop(roxmltree::Document::parse(&shown).unwrap()),
            "github" => assert!(shown.contains("%250A")),
            "json" => {
                let parsed: Value = serde_json::from_str(&shown).unwrap();
                assert_eq!(parsed["diagnostics"][0]["uid"], text.replace("\\n", "\n"));
            }
            _ => {}
        }
    }
}

#[test]
fn json_follows_its_schema_and_its_edits_apply() {
    assert_eq!(objections("schema/output.schema.json", &corpus("json")), [""; 0]);
    let (mut text, answer) = (unescaped(), report("json", unescaped()).json());
    for edit in answer["diagnostics"][0]["fix"]["edits"].as_array().unwrap().iter().rev() {
        let [start, end] = ["start", "end"].map(|key| edit[key]["offset"].as_u64().unwrap() as usize);
        text.replace_range(start..end, edit["text"].as_str().unwrap());
    }
    assert_eq!(text, unescaped().replace("Tea,", r"Tea\,"));
}

#[test]
fn github_annotations_escape_the_path_and_start_it_at_the_workspace() {
    let folder = Folder::new().with("site/a,b.ics", backwards());
    let mut command = folder.command("check --output-format github");
    command.current_dir(folder.path("site")).env("GITHUB_WORKSPACE", folder.path("").canonicalize().unwrap());
    Ran::of(&mut command).expect(1).says("::error title=calint (end-not-after-start),file=site/a%2Cb.ics,line=8,endLine=8,col=7,endColumn=23::");
}

#[test]
fn gitlab_fingerprints_are_distinct_and_survive_reordering() {
    let (first, second) = ((1, "EXDATE:x\nRDATE:x"), (2, "EXDATE:x"));
    let prints = |calendar| -> HashSet<String> {
        report("gitlab", calendar)
            .json()
            .as_array()
            .unwrap()
            .iter()
            .map(|issue| issue["fingerprint"].to_string())
            .collect()
    };
    assert_eq!(prints(events([first, second])).len(), 3);
    assert_eq!(prints(events([first, second])), prints(events([second, first])));
    let issue = &report("gitlab", backwards()).json()[0];
    assert_eq!([&issue["check_name"], &issue["severity"]], ["end-not-after-start", "major"]);
    assert_eq!(issue["location"], json!({"path": "a.ics", "lines": {"begin": 8, "end": 8}}));
    assert_eq!(report("gitlab", faultless()).json(), json!([]));
}

#[test]
fn sarif_has_rules_related_places_fixes_and_fingerprints() {
    let folder = Folder::new().with("a b.ics", backwards()).with("c.ics", unescaped());
    let run = &folder.run("check --output-format sarif").json()["runs"][0];
    let (early, comma) = (&run["results"][0], &run["results"][1]);
    assert_eq!(run["columnKind"], "unicodeCodePoints");
    assert_eq!(
        run["tool"]["driver"]["rules"][comma["ruleIndex"].as_u64().unwrap() as usize]["id"],
        "unescaped-delimiter"
    );
    assert_eq!(early["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], "a%20b.ics");
    assert_eq!(early["relatedLocations"][0]["physicalLocation"]["region"]["startLine"], 7);
    assert_ne!(early["partialFingerprints"], comma["partialFingerprints"]);
    assert_eq!(
        comma["fixes"][0]["artifactChanges"][0]["replacements"][0]["deletedRegion"]["startColumn"],
        12
    );
}

#[test]
#[ignore = "needs the SARIF schema in ../shared"]
fn sarif_validates_against_the_published_schema() {
    for log in [
        corpus("sarif"),
        report("sarif", faultless()).json(),
        report("sarif", format!("\u{FEFF}{}", faultless())).json(),
    ] {
        assert_eq!(objections("../shared/specs/data/sarif-schema-2.1.0.json", &log), [""; 0]);
    }
}

#[test]
fn junit_fails_the_cases_that_fail_the_run() {
    let folder =
        Folder::new().with("a.ics", backwards()).with("b.ics", unescaped()).with("c.ics", faultless());
    for (flags, failures) in [("", 1), ("--deny-warnings", 2)] {
        let xml = folder.run(&format!("check --output-format junit . gone.ics {flags}")).expect(2).stdout;
        let document = roxmltree::Document::parse(&xml).unwrap();
        for (element, total, expected) in
            [("testcase", "tests", 4), ("failure", "failures", failures), ("error", "errors", 1)]
        {
            assert_eq!(document.descendants().filter(|node| node.has_tag_name(element)).count(), expected);
            assert_eq!(document.root_element().attribute(total), Some(&*expected.to_string()));
        }
    }
}

#[test]
fn junit_cases_have_names_of_their_own() {
    let folder = Folder::new().with("a.ics", backwards()).with("b.ics", backwards());
    let xml = folder.with("c.ics", faultless()).with("d.ics", faultless());
    let xml = xml.run("check --output-format junit . ftp://a@x/a.ics ftp://b@x/a.ics gone.ics").stdout;
    let document = roxmltree::Document::parse(&xml).unwrap();
    let cases = document.descendants().filter(|node| node.has_tag_name("testcase"));
    let names: Vec<_> = cases.map(|case| case.attribute("name").unwrap()).collect();
    assert_eq!(names[0], "end-not-after-start at a.ics:8:7");
    assert_eq!((names.len(), HashSet::<&&str>::from_iter(&names).len()), (6, 6));
}

/// Many of one error, then one of another.
fn lopsided(many: usize) -> String {
    events((0..many).map(|n| (n, "DTEND:20260105T090000Z")).chain([(many, "PRIORITY:<b>*x*|[y](z)")]))
}

fn in_github(folder: &Folder) -> Ran {
    Ran::of(
        folder.command("check --output-format github . gone.ics").env("GITHUB_STEP_SUMMARY", "summary.md"),
    )
}

#[test]
fn github_annotations_go_to_different_rules_and_the_summary_has_all() {
    let folder =
        Folder::new().with("a.ics", lopsided(30)).with("b.ics", unescaped()).with("summary.md", "Before\n");
    let log = in_github(&folder).expect(2).says("::group::22 more").stdout;
    let count = |start: &str| log.lines().filter(|line| line.starts_with(start)).count();
    assert_eq!(
        [count("::error "), count("::error title=calint (end-not"), count("::warning "), count("a.ics:")],
        [10, 8, 1, 22]
    );
    let summary = folder.read("summary.md");
    assert!(summary.starts_with("Before\n") && summary.contains("- Not checked: gone.ics"), "{summary}");
    assert_eq!([summary.matches("| a.ics:").count(), summary.matches("| b.ics:").count()], [31, 1]);
    assert!(summary.contains(r"&lt;b>\*x\*\|\[y\](z)") && !summary.contains("<b>"), "{summary}");
}

#[test]
fn reports_are_cut_at_githubs_limits_with_errors_first() {
    let folder = Folder::new().with("b.ics", backwards());
    (0..500).for_each(|n| folder.write(&format!("a{n}.ics"), event(&["COLOUR:red"; 50].join("\n"))));
    let log = folder.run("check --output-format sarif").expect(1).complains("cut to 25000 of 25001").json();
    let (results, invocation) = (&log["runs"][0]["results"], &log["runs"][0]["invocations"][0]);
    assert_eq!((results.as_array().unwrap().len(), &results[0]["level"]), (25_000, &json!("error")));
    assert_eq!(invocation["executionSuccessful"], true);
    assert_eq!(invocation["toolExecutionNotifications"][0]["level"], "warning");
    in_github(&folder);
    let summary = folder.read("summary.md");
    assert!(summary.len() <= 1 << 20 && summary.contains("| b.ics:8:7 ") && summary.contains("is cut"));
}
