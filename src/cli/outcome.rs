//! How a subcommand ends.

use std::io;

use crate::config::cause;
use crate::report::Failed;
use crate::rules::SetupError;

pub(super) const EXIT_STATUS: &str = "Exit status: 0 no errors; 1 errors found (or warnings, under --deny-warnings); \
                           2 calint could not do its job.";

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Passed = 0,
    FaultsFound = 1,
    Failed = 2,
}

/// Why a subcommand stops early. With `?`, an `io::Error` counts as one of standard output.
#[derive(Debug)]
pub(super) enum Failure {
    Job(Failed),
    Output(io::Error),
}

impl Failure {
    pub(super) fn new(message: impl ToString) -> Self {
        Self::Job(Failed { path: None, message: message.to_string() })
    }

    /// About the file or URL that is shown as `name`.
    pub(super) fn about(name: impl ToString, message: impl ToString) -> Self {
        Self::Job(Failed { path: Some(name.to_string()), message: message.to_string() })
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<SetupError> for Failure {
    fn from(error: SetupError) -> Self {
        Self::new(error)
    }
}

impl From<Failure> for Failed {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Job(failed) => failed,
            Failure::Output(error) => {
                Self { path: None, message: format!("cannot write the output: {}", cause(&error)) }
            }
        }
    }
}
