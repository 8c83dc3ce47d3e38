//! Live feeds, from servers that the tests start on the loopback address.

#![cfg(feature = "http")]

mod network;
mod secrets;
mod server;

use std::io::Write;

use server::{CALENDAR, answer, good, redirect, serve};

use crate::folder::{Folder, Ran, backwards, events, faultless, unescaped};
use crate::snapshots::assert_snapshots;

/// No report may ever show the word `secret`.
fn check(flags: &str, answers: Vec<Vec<u8>>) -> Ran {
    let host = serve(answers).host;
    Folder::new()
        .run(&format!("check --output-format json {flags} http://me:secret@{host}/a.ics?key=secret"))
        .omits("secret")
}

fn rules(ran: &Ran) -> Vec<String> {
    ran.found().iter().map(|line| line.split_once(' ').unwrap().1.to_owned()).collect()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn a_feed_is_checked_as_a_file_is() {
    assert!(rules(&check("", vec![good()]).expect(0)).is_empty());
    assert_eq!(
        rules(&check("", vec![answer(200, CALENDAR, backwards())]).expect(1)),
        ["error end-not-after-start"]
    );
    check("--fix", vec![answer(200, CALENDAR, unescaped())]).expect(0).complains("never written");
    check("--diff", vec![answer(200, CALENDAR, unescaped())]).says("+SUMMARY:Tea\\,");
}

#[test]
fn a_wrong_media_type_or_charset_is_one_warning() {
    for (header, expected) in [
        ("Content-Type: Text/Calendar;method=PUBLISH; Charset=\"UTF-8\"\r\n", &[][..]),
        ("", &["warning wrong-media-type"]),
        ("Content-Type: text/plain\r\n", &["warning wrong-media-type"]),
        ("Content-Type: text/calendar\r\n", &["warning wrong-charset"]),
        ("Content-Type: text/calendar; charset=utf8\r\n", &["warning wrong-charset"]),
        ("Content-Type: text/calendar; charset=iso-8859-1\r\n", &["warning wrong-charset"]),
    ] {
        assert_eq!(rules(&check("", vec![answer(200, header, faultless())]).expect(0)), expected, "{header}");
    }
    let xcal = Folder::new().pipe("convert --to xcal -", faultless()).stdout;
    for flags in ["", "--fix"] {
        let served = answer(200, "Content-Type: application/calendar+xml\r\n", &xcal);
        assert!(rules(&check(flags, vec![served])).is_empty());
    }
}

#[test]
fn legal_serving_that_breaks_some_clients_is_advice() {
    let large = events([(1, &*format!("COMMENT:{}", "words\n ".repeat(150_000) + "."))]);
    let compressed = answer(200, &format!("{CALENDAR}Content-Encoding: gzip\r\n"), gzip(large.as_bytes()));
    let ran = check("", vec![redirect(301, "/b.ics?key=secret"), compressed]).expect(0);
    assert_eq!(rules(&ran), ["info feed-moved", "info unrequested-compression", "info large-feed"]);
    let host = serve(vec![good()]).host;
    let ran =
        Folder::new().run(&format!("check --output-format json --profile subscription webcal://{host}/feed"));
    assert_eq!(
        rules(&ran),
        ["warning feed-without-tls", "warning no-cache-validator", "warning url-without-extension"]
    );
}

#[test]
fn what_is_no_calendar_is_named() {
    let page = |status, body: &str| {
        answer(status, "Content-Type: text/html\r\n", format!("<!doctype html><html>{body}</html>"))
    };
    let ran = check("", vec![redirect(302, "/door?next=secret"), page(200, "<input type=password>")]);
    assert_eq!(rules(&ran.expect(1).says("a sign-in page")), ["error not-a-calendar"]);
    check("", vec![page(403, "Just a moment...")]).expect(2).complains("bot challenge");
    check("", vec![page(401, "")]).expect(2).complains("401 Unauthorized").complains("--header");
    check("", vec![page(404, "")]).expect(2).complains("404 Not Found");
    check("", vec![page(406, "")]).expect(2).complains("no Accept header");
}

#[test]
fn a_damaged_or_endless_answer_is_refused() {
    check("", vec![answer(200, "Content-Encoding: gzip\r\n", &gzip(faultless().as_bytes())[..50])])
        .expect(2)
        .complains("cut short");
    check("--timeout 1", vec![Vec::new()]).expect(2).complains("timed out");
    check("", vec![redirect(302, "/a.ics"); 11]).expect(2).complains("limit of 10 redirects");
    check("", vec![redirect(302, "file:///a.ics")]).expect(2).complains("no http or https URL");
}

#[test]
fn the_size_cap_holds_however_the_feed_is_sent() {
    let large = vec![b' '; 2 << 20];
    let without_length = [b"HTTP/1.1 200 OK\r\nConnection: close\r\n\r\n", &large[..]].concat();
    for sent in
        [answer(200, "", &large), answer(200, "Content-Encoding: gzip\r\n", gzip(&large)), without_length]
    {
        check("--max-feed-size 1", vec![sent]).expect(2).complains("limit of 1 MiB");
    }
}

#[test]
fn credentials_follow_a_redirect_only_within_their_host() {
    let other = serve(vec![good()]);
    let own = serve(vec![redirect(302, "b.ics"), redirect(307, &format!("http://{}/c.ics", other.host))]);
    Folder::new().run(&format!("check --header X-Token:secret http://me:pw@{}/a.ics", own.host)).expect(0);
    for path in ["/a.ics", "/b.ics"] {
        let request = own.requests.try_recv().unwrap();
        assert!(
            [path, "x-token: secret", "authorization: basic "].iter().all(|part| request.contains(part)),
            "{request}"
        );
        assert!(!request.contains("accept:"), "{request}");
    }
    let request = other.requests.try_recv().unwrap();
    assert!(!request.contains("secret") && !request.contains("authorization"), "{request}");
}

#[test]
fn credentials_never_fall_back_to_plain_text_or_show_in_errors() {
    let server = serve(vec![good()]);
    let run = |header: &str| {
        Folder::new()
            .run(&format!("check --header {header} webcal://{}/a.ics", server.host))
            .expect(2)
            .omits("secret")
    };
    run("X-Token:secret").complains("does not answer over https");
    run("secret").complains("`Name: value`");
    Folder::new()
        .run(&format!("check ftp://me:secret@{}/a.ics", server.host))
        .expect(2)
        .complains("not a valid http")
        .omits("secret");
    assert!(server.requests.try_recv().is_err());
}

#[test]
fn a_url_in_a_calendar_is_never_fetched() {
    let server = serve(vec![good()]);
    let url = format!("http://{}/a.ics", server.host);
    Folder::new().pipe("check -", events([(1, &*format!("URL:{url}\nATTACH:{url}"))])).expect(0);
    assert!(server.requests.try_recv().is_err());
}

#[test]
fn the_rules_about_serving_match_their_snapshots() {
    let large = events([(1, &*format!("COMMENT:{}", "words\n ".repeat(150_000) + "."))]);
    let headers = "Content-Type: text/calendar\r\nContent-Encoding: gzip\r\n";
    let answers = vec![redirect(301, "/feed"), answer(200, headers, gzip(large.as_bytes()))];
    let run = |scheme: &str, answers| {
        let host = serve(answers).host;
        let mut ran = Folder::new()
            .run(&format!("check --output-format json --profile subscription {scheme}://{host}/old"));
        ran.stdout = ran.stdout.replace(&host, "HOST");
        ran
    };
    let rules = "feed-moved unrequested-compression large-feed wrong-charset no-cache-validator url-without-extension";
    assert_snapshots(rules, &run("http", answers));
    let plain = answer(200, "Content-Type: text/plain\r\n", faultless());
    assert_snapshots("wrong-media-type feed-without-tls", &run("webcal", vec![plain]));
}
