//! What a run found.

use foldhash::HashMap;
use serde::Serialize;

use super::excerpt::Excerpt;
use super::format::Format;
use super::identity;
use super::kept::Kept;
use super::kinds::by_kind;
use crate::catalog::Severity;
use crate::diagnostic::{Diagnostic, EntryCount};
use crate::engine::{Linter, Report};

/// No report has room for more snippets.
const MOST_EXCERPTS: usize = 32;

/// One input's diagnostics, with all that is needed to show them once its bytes are gone.
pub(crate) struct FileReport {
    pub name: String,
    pub diagnostics: Vec<Diagnostic>,
    /// The least severity that fails the run.
    pub failing: Severity,
    /// For the HTML report.
    pub kept: Option<Box<Kept>>,
    /// Knows the rules that the diagnostics name.
    pub(super) linter: Linter,
    pub(super) entries: EntryCount,
    /// For the full format, the indexes of the diagnostics of each kind, the most urgent kind first.
    pub(super) kinds: Vec<Vec<usize>>,
    /// By index, for the diagnostics that may get a snippet.
    pub(super) excerpts: HashMap<usize, Excerpt>,
    pub(super) fingerprints: Vec<u128>,
}

impl FileReport {
    pub fn new(name: String, report: Report<'_>, linter: Linter, format: Format) -> Self {
        let Report { diagnostics, text, entries } = report;
        let kinds = match format {
            Format::Full | Format::Unabridged => by_kind(0..diagnostics.len(), |&index| &diagnostics[index]),
            _ => Vec::new(),
        };
        let excerpt = |index: usize| (index, Excerpt::new(&text, &diagnostics[index]));
        let excerpts = match format {
            Format::Unabridged => (0..diagnostics.len()).map(excerpt).collect(),
            _ => kinds.iter().take(MOST_EXCERPTS).map(|kind| excerpt(kind[0])).collect(),
        };
        let fingerprints = match format {
            Format::Gitlab | Format::Sarif => identity::fingerprints(&name, &diagnostics),
            _ => Vec::new(),
        };
        Self {
            name,
            diagnostics,
            failing: Severity::Error,
            kept: None,
            linter,
            entries,
            kinds,
            excerpts,
            fingerprints,
        }
    }

    /// The first diagnostic of each kind, the most urgent first.
    pub(super) fn firsts_of_kinds(&self) -> impl Iterator<Item = &Diagnostic> {
        self.kinds.iter().map(|kind| &self.diagnostics[kind[0]])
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

/// The `group` of a diagnostic about how a feed is served, which has no place in the text.
pub(crate) const TRANSPORT: &str = "transport";

impl Diagnostic {
    pub(super) fn is_about_transport(&self) -> bool {
        self.group.as_deref() == Some(TRANSPORT)
    }
}

/// A diagnostic, by its file and its index there.
pub(super) type Entry<'r> = (&'r FileReport, usize);

impl Run {
    /// Those with diagnostics. A file loses them to a baseline that is being written.
    pub(super) fn faulty_files(&self) -> impl Iterator<Item = &FileReport> {
        self.files.iter().filter(|file| !file.diagnostics.is_empty())
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        self.files.iter().flat_map(|file| (0..file.diagnostics.len()).map(move |index| (file, index)))
    }

    pub(super) fn diagnostics(&self) -> impl Iterator<Item = (&FileReport, &Diagnostic)> {
        self.files.iter().flat_map(|file| file.diagnostics.iter().map(move |diagnostic| (file, diagnostic)))
    }
}
