//! A private feed's secret is in no output.

use serde_json::json;

use super::server::{CALENDAR, answer, redirect, serve};
use crate::folder::{Folder, Ran, backwards, events};

const HEX: &str = "3f9a1c7e5b2d48a6b0c4e8f17d935a2c";
const MIXED: &str = "Zk3Qw8LmT5xRb7YcN2pVd9HsG4jFa6UeK1oWi0Xn";

/// Targets as services issue them, with what is shown of each.
fn private_targets() -> [(String, &'static str); 7] {
    [
        (format!("/calendar/ical/me%40example.com/private-{HEX}/basic.ics"), "/calendar/ical/me%40example.com/***/basic.ics"),
        (format!("/published/2/{MIXED}_{MIXED}-{MIXED}"), "/published/2/***"),
        (format!("/owa/calendar/{HEX}@example.com/{HEX}1234567890/calendar.ics"), "/owa/calendar/***/***/calendar.ics"),
        ("/owa/calendar/00000000-0000-0000-0000-000000000000/3f9a1c7e-5b2d-48a6-b0c4-e8f17d935a2c/cid-3F9A1C7E5B2D48A6/calendar.ics".to_owned(), "/owa/calendar/***/***/***/calendar.ics"),
        (format!("/remote.php/dav/public-calendars/{}?export", &MIXED[..16]), "/remote.php/dav/public-calendars/***"),
        (format!("/calendar/export_execute.php?userid=7&authtoken={HEX}"), "/calendar/export_execute.php"),
        (format!("/feeds/calendars/user_{MIXED}.ics"), "/feeds/calendars/***.ics"),
    ]
}

fn faulty(times: usize) -> Vec<Vec<u8>> {
    vec![answer(200, CALENDAR, backwards()); times]
}

fn discreet(ran: Ran) -> Ran {
    [&HEX[..8], &HEX[24..], &MIXED[..8], &MIXED[32..]].iter().fold(ran, |ran, piece| ran.omits(piece))
}

#[test]
fn secrets_are_masked_and_plain_paths_are_not() {
    let plain = "/calendar/ical/en.usa%23holiday%40group.v.calendar.google.com/public/SchoolHolidays2026.ics";
    for (target, shown) in private_targets().into_iter().chain([(plain.to_owned(), plain)]) {
        let host = serve(faulty(1)).host;
        let report =
            discreet(Folder::new().run(&format!("check --output-format json http://{host}{target}"))).json();
        let name = report["diagnostics"][0]["path"].as_str().unwrap();
        let tag = name.strip_prefix(&format!("http://{host}{shown}")).unwrap_or_else(|| panic!("{name}"));
        assert_eq!(tag.len(), if shown == plain { 0 } else { 9 });
    }
}

/// A feed that repeats its secret in a UID, through a fold, and in a faulty value.
fn telltale() -> Vec<u8> {
    let lines = format!("DTEND:20260105T090000Z\nPRIORITY:{}\n {}\nLOCATION:a,{HEX}", &HEX[..5], &HEX[5..]);
    answer(200, CALENDAR, events([(HEX, &*lines)]))
}

#[test]
fn no_format_shows_a_secret_that_the_server_repeats() {
    let formats = ["full", "concise", "json", "github", "gitlab", "sarif", "junit", "html"];
    let runs = formats.map(|format| format!("--output-format {format}")).into_iter();
    let folder = Folder::new().with("summary.md", "");
    for flags in runs.chain(["--diff", "--fix", "--write-baseline known.json"].map(String::from)) {
        let host = serve(vec![redirect(301, &format!("/new/{MIXED}/a.ics?key={HEX}")), telltale()]).host;
        let mut command =
            folder.command(&format!("check {flags} http://me:{MIXED}@{host}/private-{HEX}/a.ics"));
        assert_ne!(discreet(Ran::of(command.env("GITHUB_STEP_SUMMARY", "summary.md"))).status, Some(2));
    }
    for written in ["summary.md", "known.json"].map(|name| folder.read(name)) {
        assert!(written.contains("feed-moved") && !written.contains(&HEX[..8]), "{written}");
    }
}

#[test]
fn no_error_shows_a_secret() {
    let folder = Folder::new().with("a.ics", backwards());
    let page = answer(200, "Content-Type: text/html\r\n", format!("<html><a href=/login?next={HEX}>"));
    for (command, answers) in [
        ("check", vec![redirect(302, &format!("/login/%2Fprivate-{HEX}")), answer(404, "", "")]),
        ("check", vec![redirect(302, &format!("/{MIXED}")), page]),
        ("check a.ics --previous", vec![answer(403, "", "")]),
        ("check a.ics --previous", vec![telltale()]),
        ("check --timeout", vec![]),
        ("expand", vec![]),
        ("expand a.ics", vec![]),
        ("", vec![]),
    ] {
        let ran = folder.run(&format!("{command} http://{}/private-{HEX}/a.ics", serve(answers).host));
        assert_ne!(discreet(ran).status, Some(0));
    }
}

#[test]
fn a_baseline_for_one_private_feed_does_not_cover_another() {
    for [one, other] in [["a.ics?team=1", "a.ics?team=2"], ["a.ics", "a.ics?team=2"], [HEX, MIXED]] {
        let (folder, host) = (Folder::new(), serve(faulty(3)).host);
        discreet(folder.run(&format!("check --write-baseline known.json http://{host}/{one}"))).expect(0);
        let written = serde_json::from_str(&folder.read("known.json")).unwrap();
        assert_eq!(crate::folder::objections("schema/baseline.schema.json", &written), [""; 0]);
        folder.run(&format!("check --baseline known.json http://{host}/{one}")).expect(0);
        folder.run(&format!("check --baseline known.json http://{host}/{other}")).expect(1).omits("team=");
    }
}

#[test]
fn a_baseline_with_the_whole_path_goes_on_working() {
    for (target, _) in private_targets() {
        let host = serve(vec![answer(200, "Content-Type: text/calendar\r\n", backwards())]).host;
        let name = format!("http://{host}{}", target.split('?').next().unwrap());
        let entries = json!([
            {"rule": "end-not-after-start", "uid": "a@example.com", "count": 1},
            {"rule": "wrong-charset", "group": "transport", "count": 1},
        ]);
        let folder =
            Folder::new().with("known.json", json!({"version": 1, "files": {name: entries}}).to_string());
        let ran = folder.run(&format!("check --deny-warnings --baseline known.json http://{host}{target}"));
        assert_eq!(discreet(ran).expect(0).stderr.contains("write it again"), !target.contains("authtoken"));
    }
}

#[test]
fn a_uid_that_holds_the_secret_can_be_waived_and_baselined() {
    let url = format!("http://{}/{HEX}", serve(vec![telltale(); 3]).host);
    let folder = Folder::new();
    folder.run(&format!("check --write-baseline known.json {url}")).expect(0);
    folder.run(&format!("check --baseline known.json {url}")).expect(0);
    folder.write(
        "calint.yaml",
        format!("waivers: [{{rule: end-not-after-start, uid: talk-{HEX}-of-the-day}}]"),
    );
    folder.run(&format!("check --select end-not-after-start {url}")).expect(0);
}

#[test]
fn headers_can_come_from_a_file() {
    let server = serve(faulty(1));
    let folder = Folder::new().with("headers", "X-One: 1\r\n\r\nX-Two: 2\n");
    folder.run(&format!("check --header @headers http://{}/a.ics", server.host)).expect(1);
    assert!(server.requests.try_recv().unwrap().contains("x-one: 1\r\nx-two: 2\r\n"));
    folder.run("check --header @gone").expect(2).complains("cannot read the file");
}

#[test]
fn sarif_gives_a_feed_a_relative_location() {
    let host = serve(faulty(1)).host;
    let log = Folder::new().run(&format!("check --output-format sarif http://{host}/b/{HEX}.ics")).json();
    let result = &log["runs"][0]["results"][0];
    for place in [&result["locations"][0], &result["relatedLocations"][0]] {
        let uri = place["physicalLocation"]["artifactLocation"]["uri"].as_str().unwrap();
        assert!(uri.starts_with(&format!("{}/b/***.ics%23", host.replace(':', "%3A"))), "{uri}");
    }
}

#[test]
fn secrets_that_do_not_look_like_tokens_are_masked_in_the_calendar_too() {
    for (target, secret) in [
        ("a.ics?key=aB3/dE5+fG7/hJ9kL+m2/N==", "dE5+fG7"),
        ("a.ics?key=aB3%2FdE5%2BfG7%2FhJ9kL", "dE5%2BfG7"),
        ("a.ics?key=4821395712", "4821395712"),
        ("token/opensesameplease/a.ics", "opensesame"),
    ] {
        let body = events([("a", &*format!("PRIORITY:{target}"))]);
        let host = serve(vec![answer(200, CALENDAR, body)]).host;
        Folder::new().run(&format!("check http://{host}/{target}")).expect(1).says("PRIORITY").omits(secret);
    }
    let host = serve(vec![redirect(302, &format!("/{HEX}/a.ics")), telltale()]).host;
    discreet(Folder::new().run(&format!("check http://{host}/a.ics"))).expect(1);
}
