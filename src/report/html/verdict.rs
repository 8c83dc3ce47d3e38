//! A run's outcome in a few words.

use super::text::amount;
use crate::report::run::Run;

pub(crate) struct Verdict {
    pub text: String,
    /// The class that colours it.
    pub tone: &'static str,
}

impl Verdict {
    pub fn of(run: &Run) -> Self {
        let summary = run.summary();
        let counts = [(summary.errors, "error"), (summary.warnings, "warning"), (summary.infos, "info")];
        let found: Vec<_> =
            counts.iter().filter(|it| it.0 > 0).map(|&(count, noun)| amount(count, noun)).collect();
        let found = found.join(", ");
        let (text, tone) = match run.files.iter().any(|file| file.failing_count() > 0) {
            _ if summary.files == 0 => ("Nothing was checked".to_owned(), "error"),
            _ if !run.failures.is_empty() && found.is_empty() => ("Incomplete".to_owned(), "error"),
            _ if !run.failures.is_empty() => (format!("Incomplete: {found} so far"), "error"),
            true => (format!("Failed: {found}"), "error"),
            false if found.is_empty() && summary.baselined > 0 => {
                ("Passed: no new faults".to_owned(), "passed")
            }
            false if found.is_empty() => ("Passed: no faults".to_owned(), "passed"),
            false => {
                (format!("Passed, with {found}"), if summary.warnings > 0 { "warning" } else { "passed" })
            }
        };
        Self { text, tone }
    }
}
