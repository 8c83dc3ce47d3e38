//! `calint convert`.

use crate::mail::{base64, invitation, mail, multipart, part};
use crate::support::{calint, event};

/// The exit status, standard output and standard error.
fn convert(arguments: &[&str], input: &str) -> (i32, String, String) {
    let done = calint().args(["convert", "--to"]).args(arguments).write_stdin(input).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (done.status.code().unwrap(), text(done.stdout), text(done.stderr))
}

#[test]
fn several_calendars_go_through_every_format() {
    let ics = event("SUMMARY:Tea\\, then <cake>").repeat(2);
    let mut text = ics.clone();
    for format in ["jcal", "xcal", "ics"] {
        let (status, output, findings) = convert(&[format], &text);
        assert_eq!(status, 0, "to {format}: {findings}");
        text = output;
    }
    assert_eq!(text, ics);
}

#[test]
fn a_faulty_calendar_converts_with_its_findings_on_standard_error() {
    let (status, output, findings) = convert(&["jcal", "-"], &event("PRIORITY:11"));
    assert_eq!(status, 1);
    assert!(output.contains(r#"["priority", {}, "integer", 11]"#) && findings.contains("value-out-of-range"));
}

#[test]
fn a_refusal_writes_nothing_and_names_the_place() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.xcs");
    std::fs::write(&path, "old").unwrap();
    let to_file = ["xcal", "-o", path.to_str().unwrap()];
    let whole = event("SUMMARY:a");
    for (input, why) in [
        (event("SUMMARY:a\u{1}"), "unconvertible at 8:10"),
        (whole[..whole.len() - 20].to_owned(), "cut-off-file"),
        (String::new(), "not-a-calendar"),
    ] {
        for arguments in [&to_file[..], &["xcal"]] {
            let (status, output, findings) = convert(arguments, &input);
            assert!(status == 2 && output.is_empty() && findings.contains(why), "{findings}");
        }
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "old");
    }
    assert_eq!(convert(&to_file, &whole), (0, String::new(), String::new()));
    assert!(std::fs::read_to_string(&path).unwrap().ends_with("</icalendar>\n"));
}

#[test]
fn mail_gives_its_calendar_once() {
    let ics = invitation("");
    let jcal = part("application/calendar+json", "8bit", &convert(&["jcal"], &ics).1);
    let text = part("text/calendar; method=REQUEST; charset=UTF-8", "base64", &base64(&ics));
    let parts = [multipart("alternative", &[jcal, text]), part("application/ics", "8bit", &ics)];
    assert_eq!(convert(&["ics"], &mail(&multipart("mixed", &parts))), (0, ics, String::new()));
}

#[test]
fn text_in_parts_and_in_unknown_properties_is_escaped() {
    use crate::support::{converted, event};
    let written = converted(event("REQUEST-STATUS:2.0;a,b\nX-A;VALUE=TEXT:a;b"), "ics");
    assert_eq!(written, event("REQUEST-STATUS:2.0;a\\,b\nX-A;VALUE=TEXT:a\\;b"));
}

#[test]
fn what_could_not_be_read_back_is_refused() {
    for lines in ["URL;ENCODING=BASE64:YQpi", "BEGIN:PROPERTIES\nX-A:b\nEND:PROPERTIES"] {
        let file = crate::support::event(lines);
        calint().args(["convert", "--to", "xcal", "-"]).write_stdin(file).assert().code(2).stdout("");
    }
}
