//! Building small calendars, and running calint on them.

use assert_cmd::Command;

pub const HEAD: &str = "BEGIN:VCALENDAR\nVERSION:2.0\nPRODID:-//Example//Tests//EN\n";
pub const ID: &str = "UID:a@example.com\nDTSTAMP:20260101T000000Z";
pub const BERLIN: &str = "BEGIN:VTIMEZONE\nTZID:Europe/Berlin
BEGIN:DAYLIGHT\nDTSTART:19810329T020000\nRRULE:FREQ=YEARLY;BYMONTH=3;BYDAY=-1SU
TZOFFSETFROM:+0100\nTZOFFSETTO:+0200\nEND:DAYLIGHT
BEGIN:STANDARD\nDTSTART:19961027T030000\nRRULE:FREQ=YEARLY;BYMONTH=10;BYDAY=-1SU
TZOFFSETFROM:+0200\nTZOFFSETTO:+0100\nEND:STANDARD\nEND:VTIMEZONE";

/// A calendar around these lines, with CRLF line endings.
pub fn calendar(lines: &str) -> String {
    format!("{HEAD}{lines}\nEND:VCALENDAR\n").replace('\n', "\r\n")
}

/// A calendar with one event that has these lines, and whatever else it needs to be faultless.
pub fn event(lines: &str) -> String {
    let zone = if lines.contains("Europe/Berlin") { format!("{BERLIN}\n") } else { String::new() };
    let start = if lines.contains("DTSTART") { "" } else { "DTSTART:20260105T100000Z\n" };
    calendar(&format!("{zone}BEGIN:VEVENT\n{ID}\n{start}{lines}\nEND:VEVENT"))
}

/// Each diagnostic's rule, and the text that it points at.
pub fn found(file: impl AsRef<[u8]>) -> Vec<(String, String)> {
    let bytes = file.as_ref();
    let report = calint::Linter::new().check(bytes).unwrap();
    let marked = |d: &calint::Diagnostic| &bytes[d.location.start.offset..d.location.end.offset];
    report
        .diagnostics()
        .iter()
        .map(|d| (d.rule.to_string(), String::from_utf8_lossy(marked(d)).into()))
        .collect()
}

#[track_caller]
pub fn assert_found(file: impl AsRef<[u8]>, expected: &[(&str, &str)]) {
    let found = found(&file);
    let found: Vec<_> = found.iter().map(|(rule, text)| (rule.as_str(), text.as_str())).collect();
    assert_eq!(found, expected, "in\n{}", String::from_utf8_lossy(file.as_ref()));
}

/// The real binary.
pub fn calint() -> Command {
    Command::new(env!("CARGO_BIN_EXE_calint"))
}

pub const FORMATS: [&str; 3] = ["ics", "xcal", "jcal"];

pub fn converted(file: impl AsRef<[u8]>, format: &str) -> String {
    let output = calint().args(["convert", "--to", format, "-"]).write_stdin(file.as_ref()).output().unwrap();
    assert_ne!(output.status.code(), Some(2), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// What `calint check` says of each calendar, as `SEVERITY RULE` and without info. They are checked
/// as one stream, to start one process.
pub fn verdicts(arguments: &[&str], calendars: &[String]) -> Vec<Vec<String>> {
    let mut command = calint();
    command.args(["check", "--output-format", "json"]).args(arguments).arg("-");
    let output = command.write_stdin(calendars.concat()).output().unwrap();
    assert_ne!(output.status.code(), Some(2), "{}", String::from_utf8_lossy(&output.stderr));
    let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let mut verdicts = vec![Vec::new(); calendars.len()];
    for diagnostic in report["diagnostics"].as_array().unwrap().iter().filter(|d| d["severity"] != "info") {
        let (offset, mut end) = (diagnostic["start"]["offset"].as_u64().unwrap() as usize, 0);
        let index = calendars.iter().position(|calendar| {
            end += calendar.len();
            offset < end
        });
        let text = |key: &str| diagnostic[key].as_str().unwrap();
        verdicts[index.unwrap_or(calendars.len() - 1)].push(format!("{} {}", text("severity"), text("rule")));
    }
    verdicts
}
