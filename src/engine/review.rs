//! How every command gets at a file's components while they are checked, piece by piece.

use crate::base::span::Span;
use crate::diagnostic::Finding;
use crate::model::Component;
use crate::read::{Calendar, Document};
use crate::time::Zones;

/// Keeps what a command needs of components, before their trees are dropped. It runs on every thread and
/// changes nothing, as a file may have to be read again and its first digests thrown away.
pub(super) trait Digester: Sync {
    /// What the batches of one calendar share.
    type Shared: Send + Sync;
    type Digest: Send;

    fn share(&self, calendar: &Calendar<'_>) -> Self::Shared;

    fn digest(&self, shared: &Self::Shared, batch: Batch<'_>) -> Self::Digest;

    /// How many findings a digest holds. They count towards the file's limit.
    fn findings_in(_: &Self::Digest) -> usize {
        0
    }
}

/// For a plain check.
impl Digester for () {
    type Shared = ();
    type Digest = ();

    fn share(&self, _: &Calendar<'_>) {}

    fn digest(&self, (): &(), _: Batch<'_>) {}
}

/// A run of top-level components that have been checked, so that their faulty properties are marked.
#[derive(Clone, Copy)]
pub(super) struct Batch<'b> {
    pub components: &'b [Component<'b>],
    pub zones: &'b Zones,
    /// The piece that they were read from, unless they were read in place.
    pub piece: Option<Span>,
}

/// A document once it has been checked.
pub(super) struct Digested<'d, D: Digester> {
    /// Its calendars lack the components that are in pieces.
    pub document: &'d Document<'d>,
    pub text: &'d str,
    pub layout: &'d Layout,
    /// For each calendar of the document.
    pub calendars: Vec<CalendarDigests<D>>,
}

pub(super) struct CalendarDigests<D: Digester> {
    pub shared: D::Shared,
    /// In file order.
    pub digests: Vec<D::Digest>,
}

/// What a command wants of a file besides its findings.
pub(super) struct Review<'r, D: Digester> {
    pub digester: &'r D,
    /// Is called once for each document of the file, and may have findings of its own.
    pub gather: &'r mut dyn FnMut(Digested<'_, D>) -> Vec<Finding>,
}

/// How a file was read, which is enough to read any of its pieces again.
#[derive(Clone, Debug, Default)]
pub(super) struct Layout {
    /// For iCalendar whose errors may come of a lost line break or delimiter.
    pub is_thorough: bool,
    /// The pieces that had to be read in place. `None` if all of the file had to.
    pub exceptions: Option<Vec<Span>>,
}
