//! Users' rule files, the profiles that are specifications, and the JSON Schema of both.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::folder::Folder;
use crate::support::{ID, calendar, calint, event, verdicts};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[track_caller]
fn assert_verdicts(arguments: &[&str], cases: &[(String, &[&str])]) {
    let calendars: Vec<_> = cases.iter().map(|(calendar, _)| calendar.clone()).collect();
    for (found, (calendar, expected)) in verdicts(arguments, &calendars).iter().zip(cases) {
        assert_eq!(found, expected, "in\n{calendar}");
    }
}

#[track_caller]
fn assert_house_verdicts(yaml: &str, cases: &[(String, &[&str])]) {
    assert!(fits_the_schema(yaml));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("house.yaml");
    fs::write(&path, yaml).unwrap();
    assert_verdicts(&["--rules", path.to_str().unwrap()], cases);
}

pub fn fits_the_schema(yaml: &str) -> bool {
    let schema: Value = serde_json::from_str(include_str!("../../schema/rules.schema.json")).unwrap();
    jsonschema::is_valid(&schema, &serde_yaml::from_str::<Value>(yaml).unwrap())
}

fn titled(lines: &str) -> String {
    event(&format!("SUMMARY:Review\n{lines}"))
}

/// The manual's examples, in order.
fn example(index: usize) -> String {
    let manual = include_str!("../../docs/rule-files.md").replace("\r\n", "\n");
    manual.split("```yaml\n").nth(index + 1).unwrap().split("```").next().unwrap().to_owned()
}

#[test]
fn the_manuals_example_with_definitions_does_what_it_says() {
    assert_house_verdicts(
        &example(2),
        &[
            (titled("LOCATION:Hall\nX-ROOM:A-204\nCATEGORIES:talk,Workshop"), &[]),
            (titled("CATEGORIES:Talk"), &["error missing-property"]),
            (titled("LOCATION:Hall\nX-ROOM:204"), &["error pattern-mismatch"]),
            (titled("LOCATION:Hall\nX-ROOM:A-204\nX-ROOM:B-101"), &["error repeated-property"]),
            (titled("LOCATION:Hall\nCATEGORIES:Talk,Party"), &["warning house-category"]),
        ],
    );
}

#[test]
fn the_manuals_conditional_examples_do_what_they_say() {
    let link = "CONFERENCE;VALUE=URI:https://example.com/c";
    let chair = "ATTENDEE;ROLE=CHAIR:mailto:a@example.com";
    let organizer = "ORGANIZER:mailto:desk@example.com";
    assert_house_verdicts(
        &example(1),
        &[
            (titled(&format!("CATEGORIES:Talk\n{link}\nCLASS:PUBLIC\nDURATION:PT8H")), &[]),
            (titled("CATEGORIES:Talk\nSTATUS:CANCELLED"), &[]),
            (titled("CATEGORIES:Talk"), &["error missing-property"]),
            (titled(link), &["error missing-property"]),
            (titled(&format!("CATEGORIES:Talk\n{link}\nCLASS:PRIVATE")), &["error invalid-token"]),
            (titled(&format!("CATEGORIES:Talk\n{link}\nDURATION:PT9H")), &["error value-out-of-range"]),
            (
                titled(&format!(
                    "CATEGORIES:Talk\n{link}\n{organizer}\n{chair}\n{}",
                    chair.replace("a@", "b@")
                )),
                &["error repeated-property"],
            ),
        ],
    );
}

#[test]
fn the_manuals_first_example_and_recipes_load_and_give_a_grammar() {
    let cells = include_str!("../../docs/rule-files.md").lines().filter_map(|line| line.split_once(" | `{"));
    let recipes: Vec<_> =
        cells.map(|(_, rest)| format!("  - {{{}\n", rest.trim_end_matches(['`', ' ', '|']))).collect();
    assert!(recipes.len() > 10);
    let yaml = example(0) + &recipes.concat();
    assert!(fits_the_schema(&yaml));
    let folder = Folder::new().with("house.yaml", yaml);
    folder.run("schema --format rnc --rules house.yaml").expect(0).says(r"[\s\S]{0,60}");
}

#[test]
fn users_can_define_typed_properties_parameters_and_components() {
    let yaml = "version: 1
parameters:
  X-UNIT: {values: [m, ft]}
properties:
  X-SEATS: {types: [INTEGER], min: 1}
  X-STAGE: {types: [FLOAT], parts: [{name: width, max: 30}, {name: depth, optional: true}]}
components:
  X-HALL: {required: [X-SEATS]}
constraints:
  - {in: VEVENT, when: {PRIORITY: [1, 2]}, require: URL}
";
    assert_house_verdicts(
        yaml,
        &[
            (titled("X-SEATS:40\nX-STAGE;X-UNIT=m:12.5;8\nPRIORITY:3"), &[]),
            (titled("X-SEATS:many"), &["error invalid-integer"]),
            (titled("X-SEATS:0"), &["error value-out-of-range"]),
            (titled("X-STAGE:31"), &["error value-out-of-range"]),
            (titled("X-STAGE;X-UNIT=yd:12"), &["error invalid-token"]),
            (titled("PRIORITY:2"), &["error missing-property"]),
            (calendar("BEGIN:X-HALL\nX-NAME:East\nEND:X-HALL"), &["error missing-property"]),
        ],
    );
}

#[test]
fn a_built_in_warning_does_not_hide_a_users_error() {
    let yaml = "version: 1\nconstraints: [{in: VEVENT, require: ORGANIZER}]";
    assert_house_verdicts(yaml, &[(titled("ATTENDEE:mailto:a@example.com"), &["error missing-property"])]);
}

#[test]
fn a_mistake_gives_its_line_and_status_2() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("house.yaml"),
        "version: 1\ncomponents:\n  VEVENT:\n    required: [LOCATON]\n",
    )
    .unwrap();
    let mut command = calint();
    command.current_dir(&folder).args(["check", "--rules", "house.yaml", "-"]).write_stdin(titled("URL:a:b"));
    let output = command.assert().code(2).get_output().clone();
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert!(
        stderr.contains("house.yaml:4:16: unknown property `LOCATON`; did you mean `LOCATION`?"),
        "{stderr}"
    );
}

#[test]
fn strict_makes_errors_of_tolerated_faults() {
    let cases = [
        (titled("LOCATION:Hall, east wing"), "unescaped-delimiter"),
        (titled("ATTENDEE:mailto:a@example.com"), "attendee-without-organizer"),
        (titled("RRULE:COUNT=3;FREQ=DAILY"), "freq-not-first"),
        (titled("DTSTART;TZID=\"Europe/Berlin\":20260105T100000"), "quoted-tzid"),
        (titled("\nLOCATION:Hall"), "blank-line"),
        (titled("LOCATION:Hall").replace("\r\n", "\n"), "line-ending"),
        (format!("\u{FEFF}{}", titled("LOCATION:Hall")), "byte-order-mark"),
    ];
    for (file, rule) in cases {
        assert_verdicts(&[], &[(file.clone(), &[&format!("warning {rule}")])]);
        assert_verdicts(&["--profile", "strict"], &[(file, &[&format!("error {rule}")])]);
    }
}

#[test]
fn caldav_takes_one_entry_and_no_method() {
    let task = format!("BEGIN:VTODO\n{ID}\nSUMMARY:File report\nEND:VTODO");
    let other = task.replace("UID:a", "UID:b");
    assert_verdicts(
        &["--profile", "caldav"],
        &[
            (titled("DTSTART;TZID=Europe/Berlin:20260105T100000"), &[]),
            (calendar(&format!("METHOD:PUBLISH\n{task}")), &["error forbidden-property"]),
            (calendar(&format!("{task}\n{other}")), &["error mixed-uids"]),
            (
                calendar(&format!("{task}\n{}", other.replace("VTODO", "VJOURNAL"))),
                &["error mixed-components", "error mixed-uids"],
            ),
        ],
    );
}

#[test]
fn the_drafts_forms_pass_only_under_its_profile() {
    let image = titled("IMAGE;DISPLAY=BANNER:https://example.com/i.png");
    let conference = titled("CONFERENCE;INFO=Call:tel:+49-30-5550100");
    let faults: &[&str] = &["error missing-value-type", "warning draft-parameter"];
    assert_verdicts(&[], &[(image.clone(), faults), (conference.clone(), faults)]);
    let colored = titled("URL:a:b").replace("BEGIN:VEVENT", "CALENDAR-COLOR:0;0;256\r\nBEGIN:VEVENT");
    assert_verdicts(
        &["--profile", "extensions-draft"],
        &[(image, &[]), (conference, &[]), (colored, &["error value-out-of-range"])],
    );
}

#[test]
fn the_schema_takes_every_built_in_file() {
    let mut count = 0;
    for folder in ["rules", "rules/profiles"] {
        for path in fs::read_dir(Path::new(ROOT).join(folder)).unwrap().map(|entry| entry.unwrap().path()) {
            if path.extension().is_some_and(|extension| extension == "yaml") {
                assert!(fits_the_schema(&fs::read_to_string(&path).unwrap()), "{}", path.display());
                count += 1;
            }
        }
    }
    assert!(count > 10);
}

#[test]
fn the_schema_refuses_bad_files() {
    assert!(!fits_the_schema("about: no version") && !fits_the_schema("version: 2"));
    for body in [
        "component: {}",
        "components: {VEVENT: {requierd: [URL]}}",
        "properties: {X-A: {types: [NUMBER]}}",
        "properties: {X-A: {min: one}}",
        "properties: {X-A: {patern: a}}",
        "severity: {empty-uid: fatal}",
        "rules: {mine: {severity: info}}",
        "constraints: [{in: VEVENT}]",
        "constraints: [{length: {}}]",
        "constraints: [{length: {max: 90min}}]",
        "constraints: [{instances: {zone: UTC}}]",
        "constraints: [{instances: {hours: ['08:00', '25:00']}}]",
        "constraints: [{instances: {weekdays: [Monday]}}]",
        "constraints: [{instances: {from: 11.1.2027}}]",
        "constraints: [{no-overlap: 3}]",
        "constraints: [{property: SUMMARY, max-length: -1}]",
        "constraints: [{require: URL, when-any: []}]",
        "constraints: [{when: {STATUS: CANCELLED}, require: URL}]",
    ] {
        assert!(!fits_the_schema(&format!("version: 1\n{body}")), "{body}");
    }
}

#[test]
fn the_coverage_table_names_only_rules_that_exist() {
    let mut catalog = String::from("\n");
    for entry in fs::read_dir(Path::new(ROOT).join("rules/catalog")).unwrap() {
        catalog += &fs::read_to_string(entry.unwrap().path()).unwrap();
    }
    let quoted = include_str!("../../docs/rfc5545-coverage.md").split('`').skip(1).step_by(2);
    let names: Vec<_> = quoted.filter(|word| word.len() > 1 && !word.starts_with("--")).collect();
    assert!(names.len() > 100);
    for name in names {
        assert!(catalog.contains(&format!("\n{name}:")), "{name} is no rule");
    }
}

#[test]
fn a_long_list_of_values_or_patterns_works_like_a_short_one() {
    let values: Vec<_> = (0..100).map(|n| format!("Room{n}")).collect();
    let patterns: String =
        (0..300).map(|n| format!("- {{property: COMMENT, not-pattern: '\\[{n}'}}\n")).collect();
    let yaml = format!(
        "version: 1\nconstraints:\n- {{property: LOCATION, values: [{}]}}\n{patterns}",
        values.join(", ")
    );
    assert_house_verdicts(
        &yaml,
        &[
            (event("LOCATION:ROOM99"), &[]),
            (event("LOCATION:Room100"), &["error invalid-token"]),
            (event("COMMENT:[299"), &["error pattern-mismatch"]),
        ],
    );
}
