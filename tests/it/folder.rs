//! Running the binary in a folder of its own.

use std::path::PathBuf;

use assert_cmd::Command;
use serde_json::Value;

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        self.write(name, content);
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// `line` holds the arguments, split at spaces. No variable that calint respects is inherited.
    pub fn command(&self, line: &str) -> Command {
        let mut command = crate::support::calint();
        for name in [
            "ci_project_dir",
            "github_workspace",
            "github_step_summary",
            "ssl_cert_dir",
            "ssl_cert_file",
            "all_proxy",
            "http_proxy",
            "https_proxy",
            "no_proxy",
            "no_color",
            "clicolor_force",
        ] {
            command.env_remove(name).env_remove(name.to_uppercase());
        }
        command.current_dir(self.0.path()).args(line.split_whitespace());
        command
    }

    pub fn run(&self, line: &str) -> Ran {
        Ran::of(&mut self.command(line))
    }

    pub fn pipe(&self, line: &str, input: impl Into<Vec<u8>>) -> Ran {
        Ran::of(self.command(line).write_stdin(input))
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct Ran {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    #[track_caller]
    fn assert(self, holds: impl FnOnce(&Self) -> bool, what: &str) -> Self {
        assert!(
            holds(&self),
            "expected {what}, but got status {:?} and\n{}{}",
            self.status,
            self.stdout,
            self.stderr
        );
        self
    }

    #[track_caller]
    pub fn expect(self, status: i32) -> Self {
        self.assert(|ran| ran.status == Some(status), &format!("status {status}"))
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        self.assert(|ran| ran.stdout.contains(text), &format!("{text:?} on standard output"))
    }

    #[track_caller]
    pub fn complains(self, text: &str) -> Self {
        self.assert(|ran| ran.stderr.contains(text), &format!("{text:?} on standard error"))
    }

    #[track_caller]
    pub fn omits(self, text: &str) -> Self {
        self.assert(|ran| !ran.stdout.contains(text) && !ran.stderr.contains(text), &format!("no {text:?}"))
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error} in {self:?}"))
    }
}

impl Ran {
    /// From JSON output: `path severity rule` for each diagnostic.
    #[track_caller]
    pub fn found(&self) -> Vec<String> {
        let line =
            |found: &Value| ["path", "severity", "rule"].map(|key| found[key].as_str().unwrap()).join(" ");
        self.json()["diagnostics"].as_array().unwrap().iter().map(line).collect()
    }
}

/// An event with one error, `end-not-after-start`, on line 8.
pub fn backwards() -> String {
    crate::support::event("DTEND:20260105T090000Z\nSUMMARY:Stand-up")
}

/// An event with one warning that `--fix` fixes, `unescaped-delimiter`.
pub fn unescaped() -> String {
    crate::support::event("SUMMARY:Tea, then cake")
}

pub fn faultless() -> String {
    crate::support::event("SUMMARY:Review")
}

/// A calendar of events with these lines. The UID of `1` is `talk-1-of-the-day`.
pub fn events<'e>(events: impl IntoIterator<Item = (impl std::fmt::Display, &'e str)>) -> String {
    let event = |(uid, lines)| {
        format!(
            "BEGIN:VEVENT\nUID:talk-{uid}-of-the-day\nDTSTAMP:20260101T000000Z\nDTSTART:20260105T100000Z\nSUMMARY:{uid}\n{lines}\nEND:VEVENT"
        )
    };
    crate::support::calendar(&events.into_iter().map(event).collect::<Vec<_>>().join("\n"))
}

/// What a JSON Schema, given by its path from the top of the checkout, has against a value.
pub fn objections(schema: &str, value: &Value) -> Vec<String> {
    let text = std::fs::read_to_string(PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(schema)).unwrap();
    let validator = jsonschema::validator_for(&serde_json::from_str(&text).unwrap()).unwrap();
    validator.iter_errors(value).map(|error| format!("{}: {error}", error.instance_path())).collect()
}
