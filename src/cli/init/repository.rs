//! The repository that `init` works in. Git is asked where it is installed, and only read from.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use crate::cli::check::has_calendar_extension;
use crate::cli::outcome::Failure;
use crate::config::cause;
use crate::config::paths::relative;

pub(super) struct Repository {
    pub top: PathBuf,
    started_in: PathBuf,
}

impl Repository {
    /// Makes its top the working folder. Outside Git, the working folder is the top.
    pub fn enter() -> Result<Self, Failure> {
        let fail = |error| Failure::new(format!("cannot find the working folder: {}", cause(&error)));
        let started_in = std::env::current_dir().map_err(fail)?;
        let top = started_in.ancestors().find(|folder| folder.join(".git").exists()).unwrap_or(&started_in);
        std::env::set_current_dir(top).map_err(fail)?;
        Ok(Self { top: top.to_owned(), started_in })
    }

    /// For the end of a sentence.
    pub fn whereabouts(&self) -> String {
        match relative(&self.started_in, &self.top) {
            way if way.is_empty() => way,
            way => format!(" in the repository, whose top is {way}/"),
        }
    }

    /// Empty if Git fails.
    fn git(&self, arguments: &[&str]) -> String {
        let output = Command::new("git").args(arguments).stdin(Stdio::null()).output();
        output.map(|output| String::from_utf8_lossy(&output.stdout).into_owned()).unwrap_or_default()
    }

    /// A hook gets these even if they are hidden or ignored.
    pub fn tracked_calendars(&self) -> Vec<PathBuf> {
        let files = self.git(&["ls-files", "-z"]);
        files
            .split('\0')
            .map(|name| self.top.join(name))
            .filter(|path| has_calendar_extension(path) && path.is_file())
            .collect()
    }

    /// Those of the names that `git add` would skip.
    pub fn ignored(&self, names: &[String]) -> Vec<String> {
        let arguments: Vec<&str> =
            ["check-ignore", "--"].into_iter().chain(names.iter().map(String::as_str)).collect();
        self.git(&arguments).lines().map(str::to_owned).collect()
    }

    pub fn tracked_but_ignored(&self) -> Vec<String> {
        let files =
            self.git(&["ls-files", "-z", "--cached", "--ignored", "--exclude-per-directory=.gitignore"]);
        files.split_terminator('\0').map(str::to_owned).collect()
    }

    /// The files that Git stores with LF.
    pub fn stored_with_lf(&self, patterns: &[String]) -> usize {
        let arguments: Vec<&str> =
            ["ls-files", "--eol", "--"].into_iter().chain(patterns.iter().map(String::as_str)).collect();
        self.git(&arguments).lines().filter(|line| line.starts_with("i/lf")).count()
    }

    pub fn has_remote_on(&self, service: &str) -> bool {
        let remotes = self.git(&["remote", "--verbose"]);
        let mut urls = remotes.lines().filter_map(|line| line.split_whitespace().nth(1));
        urls.any(|url| {
            let place =
                url.split_once("://").map_or(url, |(_, place)| place).split('/').next().unwrap_or_default();
            place
                .rsplit('@')
                .next()
                .and_then(|place| place.split(':').next())
                .is_some_and(|host| host.contains(service))
        })
    }
}
