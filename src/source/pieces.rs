//! Where a large file may be cut, so that threads can share it.

use std::ops::Range;
use std::sync::LazyLock;

use memchr::memmem::Finder;

/// Small enough for a piece's model to stay in the processor's cache. Tests of the invariants need
/// small files to be cut as well.
pub(crate) const PIECE_BYTES: usize = if cfg!(fuzzing) {
    64
} else if cfg!(test) {
    256
} else {
    64 * 1024
};

/// Where the first `BEGIN:VEVENT` or the like is, in a stretch of iCalendar.
pub(crate) fn first_entry(bytes: &[u8], stretch: Range<usize>) -> Option<usize> {
    const START: &[u8] = b"\nBEGIN:V";
    static FINDER: LazyLock<Finder<'_>> = LazyLock::new(|| Finder::new(START));
    let is_entry = |&at: &usize| {
        ["EVENT", "TODO", "JOURNAL"].iter().any(|name| bytes[at + START.len()..].starts_with(name.as_bytes()))
    };
    let mut found = FINDER.find_iter(&bytes[stretch.clone()]).map(|at| stretch.start + at);
    found.find(is_entry).map(|line_ending| line_ending + 1)
}
