//! What a page is told of one calendar.

use foldhash::HashSet;
use serde::Serialize;

use super::outline::Event;
use crate::base::limits::PAGE_FAULTS_PER_EVENT;
use crate::catalog::Severity;
use crate::diagnostic::Diagnostic;

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Preview {
    pub(in crate::report::html) events: Vec<Event>,
    pub(in crate::report::html) occurrences: Vec<Shown>,
    pub(super) faults: Vec<Fault>,
    pub(super) zones: Vec<&'static str>,
    pub(super) is_compared: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) from: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) until: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) omission: Option<String>,
    pub(super) notes: Vec<String>,

    #[serde(skip)]
    pub(in crate::report::html) file: String,
    #[serde(skip)]
    pub(in crate::report::html) name: Option<String>,
    /// A series counts once, with its overrides.
    #[serde(skip)]
    pub(in crate::report::html) event_count: usize,
    /// The errors in the file.
    #[serde(skip)]
    pub errors: usize,
    /// Set if the limit has left occurrences out.
    #[serde(skip)]
    pub is_cut: bool,
    /// For each item of the file: its series, and its index in `events` if it is listed.
    #[serde(skip)]
    pub(super) items: Vec<(usize, Option<usize>)>,
    #[serde(skip)]
    pub(super) series_at_fault: HashSet<usize>,
}

/// An occurrence.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(in crate::report::html) struct Shown {
    pub event: usize,
    pub start: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub end: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub moved_from: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub change: Option<Change>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub was: Option<Box<Shown>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(in crate::report::html) enum Change {
    Added,
    Removed,
    Moved,
    /// In its texts or its status.
    Changed,
}

impl Change {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Added => "added",
            Self::Removed => "removed",
            Self::Moved => "moved",
            Self::Changed => "changed",
        }
    }
}

#[derive(Serialize)]
pub(in crate::report::html) struct Fault {
    pub anchor: String,
    pub severity: &'static str,
    pub message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub near: Option<String>,
}

impl Preview {
    /// Marks the listed events that a diagnostic is in, and returns the index of a fault that leads there.
    /// The most urgent must come first.
    pub(in crate::report::html) fn mark(
        &mut self,
        diagnostic: &Diagnostic,
        fault: impl FnOnce() -> Fault,
    ) -> Option<usize> {
        let (new, mut shown) = (self.faults.len(), None);
        for &(series, event) in
            diagnostic.reach.entries.iter().filter_map(|&item| self.items.get(item as usize))
        {
            if diagnostic.severity > Severity::Info {
                self.series_at_fault.insert(series);
            }
            let Some(faults) = event.map(|event| &mut self.events[event].faults) else { continue };
            if faults.len() < PAGE_FAULTS_PER_EVENT {
                faults.push(new);
            }
            shown = shown.max(faults.last().copied());
        }
        self.faults.extend((shown == Some(new)).then(fault));
        shown
    }

    pub(in crate::report::html) fn count_at_fault(&self) -> usize {
        self.series_at_fault.len()
    }
}
