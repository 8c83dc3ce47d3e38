//! The output formats.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(target_family = "wasm"), derive(clap::ValueEnum))]
pub(crate) enum Format {
    /// Each kind of fault with its source lines and help, the most harmful first
    Full,
    /// `Full` under `--show-all`.
    #[cfg_attr(not(target_family = "wasm"), value(skip))]
    Unabridged,
    /// One line for each diagnostic
    Concise,
    /// One JSON document
    Json,
    /// Annotations in GitHub Actions
    Github,
    /// A Code Quality report for GitLab
    Gitlab,
    /// SARIF 2.1.0, for code scanning
    Sarif,
    /// A JUnit test report
    Junit,
    /// One page with the faults and the calendar, for people
    Html,
}

impl Format {
    /// Whether it is for people, not programs.
    pub fn is_text(self) -> bool {
        matches!(self, Self::Full | Self::Unabridged | Self::Concise)
    }
}
