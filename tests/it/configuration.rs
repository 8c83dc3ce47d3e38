//! `calint.yaml`, the flags that outrank it, and baselines.

use serde_json::Value;

use crate::folder::{Folder, backwards, events, faultless, objections, unescaped};

const EARLY_END: &str = "DTEND:20260105T090000Z";

fn found(folder: &Folder, flags: &str) -> Vec<String> {
    let ran = folder.run(&format!("check --output-format json {flags}"));
    assert_ne!(ran.status, Some(2), "{}", ran.stderr);
    ran.found().iter().map(|line| line.replace('\\', "/")).collect()
}

#[test]
fn the_nearest_configuration_wins_and_flags_outrank_it() {
    let folder = Folder::new()
        .with("calint.yaml", "version: 1\nprofiles: [strict]")
        .with("a.ics", unescaped())
        .with("lax/.calint.yaml", "ignore: [unescaped-delimiter]")
        .with("lax/deep/b.ics", unescaped());
    assert_eq!(found(&folder, "--ignore host-in-uid"), ["a.ics error unescaped-delimiter"]);
    assert_eq!(found(&folder, "--isolated a.ics"), ["a.ics warning unescaped-delimiter"]);
    assert!(found(&folder, "--config lax/.calint.yaml").is_empty());
    assert_eq!(
        found(&folder, "--select unescaped-delimiter lax/../lax"),
        ["lax/../lax/deep/b.ics warning unescaped-delimiter"]
    );
    folder
        .run("check --show-settings")
        .says("a.ics\n  configuration: calint.yaml\n  profiles: strict\n")
        .says("unescaped-delimiter=off");
}

const EVERY_KEY: &str = "version: 1
profiles: []
rules: [rules/house.yaml]
select: [missing-property, end-not-after-start, unescaped-delimiter]
ignore: [unescaped-delimiter]
severity: {end-not-after-start: warning}
supported-rscale: [GREGORIAN]
deny-warnings: true
include: ['*.txt']
exclude: [vendor/, ./draft.ics]
waivers: [{rule: missing-property, uid: talk-1-of-the-day, reason: It is held online.}]
overrides:
  - {files: [old/], severity: {end-not-after-start: info}, ignore: [missing-property]}
  - {files: ['old/*-2019.ics'], waivers: [{rule: end-not-after-start, uid: a@example.com}]}
";

#[test]
fn every_key_has_its_effect() {
    let mut folder = Folder::new()
        .with("calint.yaml", EVERY_KEY)
        .with("rules/house.yaml", "version: 1\ncomponents: {VEVENT: {required: [LOCATION]}}")
        .with("feed.txt", events([(1, EARLY_END), (2, "COMMENT:a, b")]))
        .with("vendor/calint.yaml", "");
    for name in ["old/a.ics", "old/a-2019.ics", "vendor/deep/a.ics", "draft.ics"] {
        folder = folder.with(name, backwards());
    }
    let expected = [
        "feed.txt warning end-not-after-start",
        "feed.txt error missing-property",
        "old/a.ics info end-not-after-start",
    ];
    assert_eq!(found(&folder, ""), expected);
    folder.run("check feed.txt --ignore missing-property").expect(1);
    assert_eq!(found(&folder, "vendor/deep/a.ics").len(), 1);
    assert!(found(&folder, "--force-exclude vendor/deep/a.ics draft.ics").is_empty());
}

#[test]
fn the_schema_agrees_with_the_reader() {
    let objects = |yaml| {
        !objections("schema/config.schema.json", &serde_yaml::from_str::<Value>(yaml).unwrap()).is_empty()
    };
    for yaml in [
        EVERY_KEY,
        "# nothing yet",
        "profile: [strict]",
        "version: 2",
        "overrides: [{ignore: []}]",
        "exclude: a",
    ] {
        let folder = Folder::new()
            .with("calint.yaml", yaml)
            .with("rules/house.yaml", "version: 1")
            .with("a.ics", faultless());
        assert_eq!(objects(yaml), folder.run("check").status == Some(2), "{yaml}");
    }
}

#[test]
fn a_mistake_gets_its_line_once() {
    for (yaml, message) in [
        ("profiles: []\nexlude: [a]", "2:1: unknown key `exlude`; did you mean `exclude`?"),
        ("severity:\n  line-endings: error", "2:3: unknown rule `line-endings`; did you mean `line-ending`?"),
        ("severity:\n  line-ending: warn", "2:16: unknown value `warn`"),
        ("overrides:\n- files: [never]\n  profiles: [strct]", "3:14: unknown profile `strct`"),
        ("waivers:\n- {rule: nope, uid: a}", "2:10: unknown rule `nope`"),
        ("overrides:\n- files: [a]\n- files: [b]\n  ignore: [nope]", "4:12: unknown rule `nope`"),
        ("overrides:\n- files: []", "1:1: an override has no `files`"),
        ("supported-rscale: [hebrew, no such]", "1:28: `no such` is not the name of a calendar"),
        (
            "severity: {sequence-decreased: [a]}",
            "1:32: severity.sequence-decreased: invalid type: list, expected one word",
        ),
        (
            &format!("overrides: [{}]", "{files: [a]},".repeat(1001)),
            "1:1: refused: beyond the limit of 1000 overrides",
        ),
        ("ignore: []\nignore: []", "2:1: `ignore` is given twice"),
        ("\nrules: [gone.yaml]", "2:9: `gone.yaml`: cannot read the file"),
        ("exclude: ['[a']", "1:11: error parsing glob"),
        ("version: 2\nnew-key: 1", "1:10: this version is not supported"),
    ] {
        let folder =
            Folder::new().with("calint.yaml", yaml).with("a.ics", faultless()).with("b/c.ics", faultless());
        let ran = folder.run("check").expect(2).complains(&format!("error: calint.yaml:{message}"));
        assert_eq!(ran.stderr.lines().count(), 1);
    }
    Folder::new().run("check --config gone.yaml").expect(2).complains("gone.yaml: cannot read the file");
}

#[test]
fn a_configuration_saved_on_windows_reads_the_same() {
    let yaml = "\u{FEFF}deny-warnings: true\r\n";
    for bytes in [yaml.as_bytes().to_vec(), yaml.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
        Folder::new().with("calint.yaml", bytes).with("a.ics", unescaped()).run("check").expect(1);
    }
}

#[test]
fn a_baseline_survives_reordering_and_gates_new_faults() {
    let save = |list: &[(u8, &str)]| events(list.iter().copied()).replace('\r', "");
    let folder = Folder::new().with("feeds/a.ics", save(&[(1, EARLY_END), (2, "PRIORITY:10")]));
    folder.run("check --write-baseline known.json").expect(0).complains("Wrote 3 faults to known.json");
    let written = folder.read("known.json");
    assert_eq!(objections("schema/baseline.schema.json", &serde_json::from_str(&written).unwrap()), [""; 0]);

    folder.write("feeds/a.ics", save(&[(3, "PRIORITY:1"), (2, "PRIORITY:10"), (1, EARLY_END)]));
    folder
        .run("check --baseline known.json --deny-warnings")
        .expect(0)
        .says("no faults beyond the 3 in the baseline");
    folder
        .command("check --baseline ../known.json --deny-warnings")
        .current_dir(folder.path("feeds"))
        .assert()
        .code(0);
    folder.run("check --write-baseline known.json");
    assert_eq!(folder.read("known.json"), written);

    folder.write("feeds/a.ics", save(&[(3, EARLY_END), (1, EARLY_END)]));
    let ran = folder.run("check --baseline known.json --output-format json").expect(1);
    assert_eq!(
        (ran.found().len(), &ran.json()["diagnostics"][0]["uid"]),
        (1, &Value::from("talk-3-of-the-day"))
    );

    folder.write("renamed.ics", save(&[(1, EARLY_END)]));
    assert_eq!(found(&folder, "--baseline known.json renamed.ics"), ["renamed.ics warning line-ending"]);
}

#[test]
fn a_baseline_counts_faults_within_an_event() {
    let folder = Folder::new().with("a.ics", events([(1, "EXDATE:x")]));
    folder.run("check --write-baseline known.json").expect(0);
    folder.run("check --baseline known.json").expect(0);
    folder.write("a.ics", events([(1, "EXDATE:x\nRDATE:y")]));
    folder.run("check --baseline known.json").expect(1);
}

#[test]
fn a_baseline_that_cannot_be_trusted_is_refused() {
    let folder =
        Folder::new().with("a.ics", backwards()).with("new.json", r#"{"version": 2}"#).with("cut.json", "{");
    folder
        .run("check --baseline new.json")
        .expect(2)
        .complains("has version 2, but this calint reads version 1");
    folder.run("check --baseline cut.json").expect(2).complains("cut.json: not a baseline");
    folder.run("check --baseline gone.json").expect(2).complains("cannot read the file");
    folder.run("check a.ics gone.ics --write-baseline cut.json").expect(2).complains("not written");
    assert_eq!(folder.read("cut.json"), "{");
}

#[test]
fn writing_a_baseline_spares_other_json() {
    for package in [r#"{"version": "1.0.0", "files": ["a"]}"#, "123\n"] {
        let folder = Folder::new().with("a.ics", backwards()).with("package.json", package);
        folder.run("check --write-baseline package.json").expect(2).complains("no baseline");
        assert_eq!(folder.read("package.json"), package);
    }
}
