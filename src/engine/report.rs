//! What the engine returns.

use std::borrow::Cow;

use super::habits;
use super::pipeline::drop_aside;
use crate::catalog::Severity;
use crate::diagnostic::{Diagnostic, EntryCount};

/// What was found in one file.
#[derive(Debug)]
pub struct Report<'a> {
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// The decoded file, which the spans of the diagnostics refer to.
    pub(crate) text: Cow<'a, str>,
    /// Counted only if there are diagnostics.
    pub(crate) entries: EntryCount,
}

impl Report<'_> {
    pub(crate) fn into_owned(self) -> Report<'static> {
        Report { diagnostics: self.diagnostics, text: self.text.into_owned().into(), entries: self.entries }
    }

    pub(crate) fn drop_aside(self) {
        drop_aside(self.diagnostics, &self.text);
    }

    /// Leaves one diagnostic, with a count, for each habit of the program that wrote a schedule.
    pub(crate) fn merge_habits(&mut self) {
        habits::merge(&mut self.diagnostics, &self.text);
    }

    /// In file order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }
}
