//! The flags of `calint check`.

use std::path::{Path, PathBuf};

use clap::Args;

use crate::catalog::Severity;
use crate::cli::feed::FeedOptions;
use crate::cli::input::Origin;
use crate::cli::options::RuleOptions;
use crate::cli::outcome::Failure;
use crate::config::{Config, Resolver};
use crate::report::Format;

#[derive(Args, Debug)]
pub(in crate::cli) struct Arguments {
    /// Files, folders, feed URLs, or `-` for standard input [default: the working folder]
    #[arg(value_name = "PATH|URL")]
    pub paths: Vec<PathBuf>,
    /// Fail on warnings too
    #[arg(long)]
    pub deny_warnings: bool,
    /// Also report what has changed for the worse since this version, a file or URL
    #[arg(long, value_name = "OLD")]
    pub previous: Option<PathBuf>,
    /// Do not report the known faults that this file lists
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Report the known faults too, whatever baseline the configuration names
    #[arg(long, conflicts_with = "baseline")]
    pub no_baseline: bool,
    /// List the faults that are found in this file, and pass
    #[arg(long, value_name = "FILE", conflicts_with_all = ["baseline", "diff", "statistics"])]
    pub write_baseline: Option<PathBuf>,

    /// Make the safe fixes; standard input is fixed to standard output
    #[arg(long, help_heading = "Fixing")]
    pub fix: bool,
    /// Show what --fix would change, and write nothing
    #[arg(long, help_heading = "Fixing")]
    pub diff: bool,
    /// With --fix or --diff, also make the fixes that involve a guess
    #[arg(long, help_heading = "Fixing")]
    pub unsafe_fixes: bool,

    /// How to report
    #[arg(long, value_name = "FORMAT", default_value = "full", help_heading = "Output")]
    pub output_format: Format,
    /// Show every finding with its source lines, not one of each kind
    #[arg(long, help_heading = "Output")]
    pub show_all: bool,
    /// Show a count for each rule in place of the diagnostics
    #[arg(long, help_heading = "Output")]
    pub statistics: bool,
    /// Show diagnostics only: no summary and no progress
    #[arg(long, short, help_heading = "Output")]
    pub quiet: bool,

    /// Apply `exclude` also to files that are named
    #[arg(long, help_heading = "Files")]
    pub force_exclude: bool,
    /// In folders, also check hidden files and those that .gitignore names
    #[arg(long, help_heading = "Files")]
    pub no_ignore: bool,
    /// The path that standard input is reported and configured as
    #[arg(long, value_name = "PATH", help_heading = "Files")]
    pub stdin_filename: Option<PathBuf>,
    /// List the files that would be checked, and stop
    #[arg(long, help_heading = "Files")]
    pub show_files: bool,
    /// List them with the configuration that applies to each, and stop
    #[arg(long, help_heading = "Files")]
    pub show_settings: bool,
    /// Read large files in place of mapping them, if another program may rewrite them meanwhile
    #[arg(long, help_heading = "Files")]
    pub no_mmap: bool,

    #[command(flatten)]
    pub rules: RuleOptions,
    #[command(flatten)]
    pub feeds: FeedOptions,
}

impl Arguments {
    pub(super) fn origins(&self) -> Result<Vec<Origin>, Failure> {
        let mut origins: Vec<Origin> = self.paths.iter().map(|path| Origin::of(path)).collect();
        if origins.is_empty() {
            origins.push(if self.stdin_filename.is_some() {
                Origin::Stdin
            } else {
                Origin::File(".".into())
            });
        }
        if self.writes_fixes() && origins.len() > 1 && origins.contains(&Origin::Stdin) {
            return Err(Failure::new(
                "--fix writes standard input to standard output, so `-` must be the only input",
            ));
        }
        if let Some(previous) = &self.previous {
            if origins.len() > 1 || origins[0].path().is_some_and(Path::is_dir) {
                return Err(Failure::new(
                    "--previous compares two versions of one feed, so name one file or URL to check",
                ));
            }
            if origins[0] == Origin::Stdin && Origin::of(previous) == Origin::Stdin {
                return Err(Failure::new(
                    "standard input cannot be both the previous version and the new one",
                ));
            }
        }
        if self.statistics && !self.output_format.is_text() && self.output_format != Format::Json {
            return Err(Failure::new("--statistics goes with the full, concise and json formats only"));
        }
        Ok(origins)
    }

    /// The other formats show everything anyway.
    pub(super) fn report_format(&self) -> Format {
        if self.show_all && self.output_format == Format::Full {
            Format::Unabridged
        } else {
            self.output_format
        }
    }

    pub(super) fn writes_fixes(&self) -> bool {
        self.fix && !self.diff
    }

    pub(super) fn is_forced_out(&self, origin: &Origin, resolver: &Resolver) -> bool {
        self.force_exclude && self.path_of(origin).is_some_and(|path| resolver.is_excluded(path))
    }

    pub(super) fn baseline_for<'a>(&'a self, config: &'a Config) -> Option<&'a Path> {
        let configured =
            config.baseline.as_deref().filter(|_| !self.no_baseline && self.write_baseline.is_none());
        self.baseline.as_deref().or(configured)
    }

    /// The least severity that fails the run.
    pub(super) fn failing(&self, config: &Config) -> Severity {
        if self.deny_warnings || config.deny_warnings { Severity::Warning } else { Severity::Error }
    }

    /// The path that decides an input's configuration.
    pub(super) fn path_of<'a>(&'a self, origin: &'a Origin) -> Option<&'a Path> {
        origin.path().or(self.stdin_filename.as_deref().filter(|_| *origin == Origin::Stdin))
    }
}
