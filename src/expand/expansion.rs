//! What is asked of an expansion, and what it lists.

use std::sync::Arc;

use crate::base::limits::Refusal;
use crate::time::instances::{Time, Window};

#[derive(Clone, Debug)]
pub(crate) struct Occurrence {
    pub uid: Option<Arc<str>>,
    pub start: Time,
    /// Exclusive. A task or journal entry may have none.
    pub end: Option<Time>,
    pub summary: Option<Arc<str>>,
    pub is_cancelled: bool,
    /// The number of the document that its component is in, and where that starts there.
    pub document: usize,
    pub offset: u32,
}

#[derive(Debug)]
pub(crate) struct Expansion {
    pub(super) window: Window,
    pub has_calendar: bool,
    /// In time order, with dates and floating times placed as if in UTC.
    pub occurrences: Vec<Occurrence>,
    /// Once the limit is passed, the start from which none can enter the list.
    pub(super) full_at: Option<i64>,
    /// What could not be expanded, or is not listed.
    pub notes: Vec<String>,
    /// If set, the list is of no use.
    pub refusal: Option<Refusal>,
    /// All the calendars of a mail share the limits.
    pub(super) steps_left: u64,
    pub(super) bytes: usize,
    pub(super) documents: usize,
}
