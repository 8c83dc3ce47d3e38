//! `calint check`: which inputs it takes, and its exit status.

use std::io::Read;
use std::process::{Command, Stdio};

use crate::folder::{Folder, backwards, events, faultless, unescaped};

#[test]
fn the_exit_status_follows_the_worst_outcome() {
    let folder = Folder::new()
        .with("good.ics", faultless())
        .with("comma.ics", unescaped())
        .with("bad.ics", backwards());
    folder.run("check good.ics").expect(0).says("Checked 1 file: no faults.");
    folder.run("check comma.ics").expect(0).says("1 warning.\n1 fixable with --fix.");
    folder.run("check comma.ics --deny-warnings").expect(1);
    folder.run("check comma.ics --profile strict").expect(1);
    folder.run("check bad.ics good.ics").expect(1);
    folder.run("check --profile strcit").expect(2).complains("did you mean `strict`?");
    folder.run("check --no-such-flag").expect(2);
    assert_eq!(folder.run("check -q good.ics").stdout, "");
}

#[test]
fn the_rest_is_checked_when_a_file_is_unreadable_or_refused() {
    let folder = Folder::new()
        .with("bad.ics", backwards())
        .with("deep.ics", "BEGIN:VCALENDAR\r\n".to_owned() + &"BEGIN:X-A\r\n".repeat(500));
    let ran = folder.run("check --output-format json gone.ics deep.ics bad.ics").expect(2);
    let ran =
        ran.complains("gone.ics: cannot read the file").complains("deep.ics: refused: beyond the limit");
    assert_eq!(ran.found(), ["bad.ics error end-not-after-start"]);
    assert_eq!(ran.json()["failures"][1]["path"], "deep.ics");
    assert_eq!(ran.json()["summary"]["files"], 1);
}

#[test]
fn folders_give_their_calendars_in_order_and_once() {
    let mut folder = Folder::new().with(".gitignore", "build/\n").with("notes.txt", "");
    for name in ["z.ics", "sub/b.ICS", "sub/a.xcs", "build/out.ics", ".hidden/c.ics"] {
        folder = folder.with(name, faultless());
    }
    let listed =
        |line: &str| folder.run(&format!("check --show-files {line}")).expect(0).stdout.replace('\\', "/");
    assert_eq!(listed(""), "sub/a.xcs\nsub/b.ICS\nz.ics\n");
    assert_eq!(listed("z.ics . ./z.ics notes.txt"), "z.ics\nsub/a.xcs\nsub/b.ICS\nnotes.txt\n");
    assert_eq!(listed("build/out.ics"), "build/out.ics\n");
    assert_eq!(listed("--no-ignore").lines().count(), 5);
}

#[test]
fn a_folder_sorts_before_the_names_that_start_with_its_own() {
    let names = ["a/z.ics", "a b.ics", "a-b/c.ics", "a.ics", "a0.ics", "ab.ics"];
    let folder = names.iter().rev().fold(Folder::new(), |folder, name| folder.with(name, backwards()));
    assert_eq!(
        folder.run("check --output-format json").expect(1).found(),
        names.map(|name| format!("{name} error end-not-after-start"))
    );
}

#[test]
fn finding_no_calendar_is_said() {
    let folder = Folder::new().with("letter.eml", "From: a@example.com\r\nSubject: Hello\r\n\r\nHello\r\n");
    folder.run("check").expect(0).complains("no calendar files found");
    assert!(folder.run("check --output-format json").found().is_empty());
    folder.run("check letter.eml").expect(1).says("not-a-calendar");
}

#[test]
fn standard_input_may_stand_for_a_path() {
    let folder =
        Folder::new().with("feeds/calint.yaml", "severity: {end-not-after-start: info}\nexclude: [old.ics]");
    assert_eq!(
        folder.pipe("check --output-format json -", backwards()).expect(1).found(),
        ["- error end-not-after-start"]
    );
    let ran = folder.pipe("check --output-format json --stdin-filename feeds/a.ics -", backwards());
    assert_eq!(ran.expect(0).found(), ["feeds/a.ics info end-not-after-start"]);
    folder
        .pipe("check --force-exclude --stdin-filename feeds/old.ics", backwards())
        .expect(0)
        .omits("end-not-after");
}

#[test]
fn output_is_the_same_on_any_number_of_threads_and_when_mapped() {
    let folder = Folder::new().with("large.ics", events((0..9000).map(|n| (n, "DTEND:20260105T090000Z"))));
    assert!(folder.path("large.ics").metadata().unwrap().len() > 1 << 20);
    (0..100).for_each(|n| {
        folder.write(&format!("{}/{n}.ics", n % 7), if n % 2 == 0 { backwards() } else { unescaped() })
    });
    for format in ["full", "json"] {
        let alone = folder.run(&format!("check --output-format {format} --threads 1 --no-mmap")).expect(1);
        assert!(alone == folder.run(&format!("check --output-format {format} --threads 4")));
        assert!(format == "full" || alone.found().len() == 9100);
    }
}

#[test]
fn a_closed_pipe_ends_quietly_with_the_verdict() {
    let folder = Folder::new().with("a.ics", events((0..3000).map(|n| (n, "DTEND:20260105T090000Z"))));
    let mut command = Command::new(env!("CARGO_BIN_EXE_calint"));
    command.args(["check", "--isolated", "--output-format", "json"]).arg(folder.path("a.ics"));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(1), &b""[..]));
}
