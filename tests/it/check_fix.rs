//! `--fix` and `--diff`: what is written, and where.

use crate::folder::{Folder, faultless, unescaped};
use crate::support::event;

fn fixed() -> String {
    unescaped().replace("Tea,", r"Tea\,")
}

#[test]
fn fixing_writes_the_file_and_reports_what_is_left() {
    let all_day = event("DTSTART;VALUE=DATE:20260105\nDTEND;VALUE=DATE:20260105\nSUMMARY:Tea, then cake");
    let folder = Folder::new().with("a.ics", &all_day);
    folder.run("check --unsafe-fixes").expect(1).complains("add --fix");
    assert_eq!(folder.read("a.ics"), all_day);
    folder.run("check --fix").expect(1).says("Made 1 fix.").says("1 fixable with --fix --unsafe-fixes");
    folder.run("check --fix --unsafe-fixes").expect(0);
    assert_eq!(
        folder.read("a.ics"),
        all_day.replace("Tea,", r"Tea\,").replace("DTEND;VALUE=DATE:20260105", "DTEND;VALUE=DATE:20260106")
    );
    folder.run("check --fix --unsafe-fixes").expect(0).omits("Made");
}

#[test]
fn standard_input_is_fixed_to_standard_output() {
    let folder = Folder::new().with("calint.yaml", "exclude: [old.ics]");
    assert_eq!(folder.pipe("check --fix -", unescaped()).expect(0).complains("Made 1 fix").stdout, fixed());
    assert_eq!(folder.pipe("check --fix -", faultless()).expect(0).stdout, faultless());
    // An editor replaces its buffer with the output, so an excluded file must come back whole.
    assert_eq!(
        folder.pipe("check --fix --force-exclude --stdin-filename old.ics", unescaped()).expect(0).stdout,
        unescaped()
    );
    folder.run("check --fix - a.ics").expect(2).complains("must be the only input");
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new().with("real/a.txt", unescaped()).with("locked.ics", unescaped());
    let set_mode =
        |name, mode| std::fs::set_permissions(folder.path(name), PermissionsExt::from_mode(mode)).unwrap();
    set_mode("real/a.txt", 0o640);
    set_mode("locked.ics", 0o444);
    symlink("real/a.txt", folder.path("link.ics")).unwrap();
    folder
        .run("check --fix")
        .expect(2)
        .complains("locked.ics: cannot write the file: it is read-only")
        .says("unescaped-delimiter");
    assert!(folder.path("link.ics").is_symlink());
    assert_eq!([folder.read("real/a.txt"), folder.read("locked.ics")], [fixed(), unescaped()]);
    assert_eq!(folder.path("real/a.txt").metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(folder.path("real").read_dir().unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn a_failed_write_leaves_the_original_whole() {
    let folder = Folder::new().with("a.ics", unescaped());
    // A limit of no bytes for new files acts as a full disk.
    let script = r#"trap "" XFSZ; ulimit -f 0; exec "$0" check --fix a.ics"#;
    let mut command = assert_cmd::Command::new("sh");
    command.args(["-c", script, env!("CARGO_BIN_EXE_calint")]).current_dir(folder.path(""));
    crate::folder::Ran::of(&mut command).expect(2).complains("a.ics: cannot write the file");
    assert_eq!(folder.read("a.ics"), unescaped());
    assert_eq!(folder.path("").read_dir().unwrap().count(), 1);
}

#[test]
fn a_diff_is_exact_and_writes_nothing() {
    let folder = Folder::new().with("a.ics", unescaped());
    let expected = "--- a.ics\n+++ a.ics\n@@ -5,6 +5,6 @@\n UID:a@example.com\r\n DTSTAMP:20260101T000000Z\r\n \
        DTSTART:20260105T100000Z\r\n-SUMMARY:Tea, then cake\r\n+SUMMARY:Tea\\, then cake\r\n END:VEVENT\r\n END:VCALENDAR\r\n";
    assert_eq!(folder.run("check --diff --fix").expect(0).complains("Would make 1 fix").stdout, expected);
    assert_eq!(folder.read("a.ics"), unescaped());
    assert_eq!(folder.pipe("check --diff -", faultless()).expect(0).stdout, "");
}

#[test]
fn a_diff_shows_line_endings_and_encodings() {
    let folder = Folder::new();
    let unix = faultless().replace('\r', "");
    folder
        .pipe("check --diff -", unix.trim_end())
        .says("-END:VCALENDAR\n\\ No newline at end of file\n+BEGIN:VCALENDAR\r\n");
    folder.pipe("check --diff --color always -", unix).says("+BEGIN:VCALENDAR␍");
    folder
        .pipe("check --diff -", format!("\u{FEFF}{}", faultless()))
        .says("-\u{FEFF}BEGIN:VCALENDAR\r\n+BEGIN:VCALENDAR\r\n VERSION");
    let utf16: Vec<u8> =
        format!("\u{FEFF}{}", faultless()).encode_utf16().flat_map(u16::to_le_bytes).collect();
    folder.pipe("check --diff --color always -", utf16).says("from UTF-16 to UTF-8").omits("@@");
}

#[cfg(unix)]
#[test]
fn a_file_that_a_link_leads_to_again_is_fixed_once() {
    let folder = Folder::new().with("a.ics", event(&"COMMENT:a,b\n".repeat(50)));
    std::os::unix::fs::symlink("a.ics", folder.path("b.ics")).unwrap();
    let output = folder.command("check --fix --threads 4 --output-format json").output().unwrap();
    let summary = &serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap()["summary"];
    let alone = Folder::new().with("a.ics", event(&"COMMENT:a,b\n".repeat(50)));
    let output = alone.command("check --fix --output-format json").output().unwrap();
    let expected = &serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap()["summary"];
    assert_eq!((&summary["fixed"], summary["files"].as_u64()), (&expected["fixed"], Some(2)));
}

#[test]
fn a_calendar_is_never_replaced_by_a_baseline() {
    let folder = Folder::new().with("team.ics", event("SUMMARY:a"));
    folder.command("check --write-baseline team.ics").assert().code(2);
    assert_eq!(folder.read("team.ics"), event("SUMMARY:a"));
    for _ in 0..2 {
        folder.command("check --write-baseline known.json").assert().code(0);
    }
}

#[test]
fn the_diff_of_a_long_file_holds_only_the_lines_that_change() {
    let feed = crate::folder::events((0..1000).map(|uid| (uid, "LOCATION:a,b")));
    let ran = Folder::new().with("a.ics", feed.replace("\r\n", "\r\n\r\n")).run("check --diff");
    let count = |start: &str| ran.stdout.lines().skip(2).filter(|line| line.starts_with(start)).count();
    assert_eq!([count("-"), count("+"), count("+LOCATION:a\\,b")], [feed.lines().count() + 1000, 1000, 1000]);
}
