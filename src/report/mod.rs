//! What a run found, in each output format. Nothing here chooses where it goes.

mod changed_lines;
mod concise;
pub(crate) mod diff;
mod excerpt;
mod full;
mod github;
mod gitlab;
mod identity;
mod job_summary;
mod json;
mod junit;
mod members;
pub(crate) mod occurrences;
pub(crate) mod reference;
mod sarif;
mod spelling;
pub(crate) mod style;
mod summary;

use std::borrow::Cow;
use std::io::{self, Write};

use full::notes;
pub(crate) use identity::Identity;
use rayon::prelude::*;
use serde::Serialize;
pub(crate) use spelling::{counted, percent_encode};
use style::Palette;

use crate::diagnostic::{Diagnostic, Severity};
use crate::engine::{Linter, Report};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// Source lines, help and references
    Full,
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
}

impl Format {
    /// Whether it is for people, not programs.
    pub fn is_text(self) -> bool {
        matches!(self, Self::Full | Self::Concise)
    }
}

/// One input's diagnostics, with all that is needed to show them once its bytes are gone.
pub(crate) struct FileReport {
    pub name: String,
    pub diagnostics: Vec<Diagnostic>,
    /// The least severity that fails the run.
    pub failing: Severity,
    /// Knows the rules that the diagnostics name.
    linter: Linter,
    excerpts: Vec<(usize, excerpt::Excerpt)>,
    fingerprints: Vec<u128>,
}

impl FileReport {
    pub fn new(name: String, report: Report<'_>, linter: Linter, format: Format) -> Self {
        let Report { diagnostics, text, .. } = report;
        let excerpts = if format == Format::Full { full::excerpts(&text, &diagnostics) } else { Vec::new() };
        let fingerprints = match format {
            Format::Gitlab | Format::Sarif => identity::fingerprints(&name, &diagnostics),
            _ => Vec::new(),
        };
        Self { name, diagnostics, failing: Severity::Error, linter, excerpts, fingerprints }
    }

    pub fn failing_count(&self) -> usize {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity >= self.failing).count()
    }
}

/// Why calint could not do its job on an input.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub(crate) struct Failed {
    /// `None` if the fault is in a configuration, which the message then names.
    pub path: Option<String>,
    pub message: String,
}

impl std::fmt::Display for Failed {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.path {
            Some(path) => write!(f, "{path}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

#[derive(Default)]
pub(crate) struct Run {
    /// In the order of the output. Files without diagnostics may be left out.
    pub files: Vec<FileReport>,
    pub failures: Vec<Failed>,
    /// Numbers of files, of fixes made, and of diagnostics that the baseline hides.
    pub checked: usize,
    pub fixed: usize,
    pub baselined: usize,
}

impl Run {
    pub fn write(&self, out: &mut dyn Write, format: Format, palette: Palette) -> io::Result<()> {
        match format {
            Format::Full => full::write(out, self, palette),
            Format::Concise => concise::write(out, self, palette),
            Format::Json => json::write(out, self),
            Format::Github => github::write(out, self),
            Format::Gitlab => gitlab::write(out, self),
            Format::Sarif => sarif::write(out, self),
            Format::Junit => junit::write(out, self),
        }
    }

    /// What the format leaves out, in words for the user.
    pub fn omission(&self, format: Format) -> Option<String> {
        (format == Format::Sarif).then(|| sarif::omission(self)).flatten()
    }

    fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        self.files.iter().flat_map(|file| (0..file.diagnostics.len()).map(move |index| (file, index)))
    }

    fn diagnostics(&self) -> impl Iterator<Item = (&FileReport, &Diagnostic)> {
        self.files.iter().flat_map(|file| file.diagnostics.iter().map(move |diagnostic| (file, diagnostic)))
    }
}

/// A diagnostic, by its file and its index there.
type Entry<'r> = (&'r FileReport, usize);

/// The `group` of a diagnostic about how a feed is served, which has no place in the text.
pub(crate) const TRANSPORT: &str = "transport";

impl Diagnostic {
    fn is_about_transport(&self) -> bool {
        self.group.as_deref() == Some(TRANSPORT)
    }
}

/// For formats whose location can only be the encoded body of a mail part.
fn message_with_part(diagnostic: &Diagnostic) -> Cow<'_, str> {
    match &diagnostic.part {
        Some(part) => {
            format!("{} (line {} of decoded {})", diagnostic.message, part.location.start.line, part.name)
                .into()
        }
        None => diagnostic.message.as_str().into(),
    }
}

/// The message and the notes, a line each and not yet cleaned.
fn details(diagnostic: &Diagnostic) -> impl Iterator<Item = String> {
    std::iter::once(message_with_part(diagnostic).into_owned()).chain(notes(diagnostic))
}

fn write_each(
    out: &mut dyn Write,
    run: &Run,
    separator: &str,
    render: impl Fn(&mut Vec<u8>, &FileReport, usize) -> io::Result<()> + Sync,
) -> io::Result<()> {
    write_entries(out, &run.entries().collect::<Vec<_>>(), separator, render)
}

/// Writes diagnostics with `separator` between two. Many are rendered on all threads, a window at a
/// time, so that the output is never in memory whole.
fn write_entries(
    out: &mut dyn Write,
    all: &[Entry<'_>],
    separator: &str,
    render: impl Fn(&mut Vec<u8>, &FileReport, usize) -> io::Result<()> + Sync,
) -> io::Result<()> {
    const BATCH: usize = 512;
    const BATCHES_IN_WINDOW: usize = 8;
    let fill = |(buffer, batch): (&mut Vec<u8>, &[Entry<'_>])| {
        buffer.clear();
        batch.iter().try_for_each(|&(file, index)| {
            buffer.extend_from_slice(separator.as_bytes());
            render(buffer, file, index)
        })
    };
    let mut buffers = vec![Vec::new(); BATCHES_IN_WINDOW];
    let mut skip = separator.len();
    for window in all.chunks(BATCH * BATCHES_IN_WINDOW) {
        if window.len() > BATCH {
            buffers.par_iter_mut().zip(window.par_chunks(BATCH)).try_for_each(fill)?;
        } else {
            fill((&mut buffers[0], window))?;
        }
        for buffer in &buffers[..window.len().div_ceil(BATCH)] {
            out.write_all(&buffer[std::mem::take(&mut skip)..])?;
        }
    }
    Ok(())
}
