//! The flags of `calint check`.

use std::path::{Path, PathBuf};

use clap::Args;

use crate::cli::Failure;
use crate::cli::input::Origin;
use crate::cli::options::RuleOptions;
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

    /// Make the safe fixes; standard input is fixed to standard output
    #[arg(long, help_heading = "Fixing")]
    pub fix: bool,
    /// With --fix or --diff, also make the fixes that involve a guess
    #[arg(long, help_heading = "Fixing")]
    pub unsafe_fixes: bool,

    /// How to report
    #[arg(long, value_name = "FORMAT", default_value = "full", help_heading = "Output")]
    pub output_format: Format,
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
    /// Read large files in place of mapping them, if another program may rewrite them meanwhile
    #[arg(long, help_heading = "Files")]
    pub no_mmap: bool,

    #[command(flatten)]
    pub rules: RuleOptions,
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
        if self.fix && origins.len() > 1 && origins.contains(&Origin::Stdin) {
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
        Ok(origins)
    }

    /// The path that decides an input's configuration.
    pub(super) fn path_of<'a>(&'a self, origin: &'a Origin) -> Option<&'a Path> {
        origin.path().or(self.stdin_filename.as_deref().filter(|_| *origin == Origin::Stdin))
    }
}
