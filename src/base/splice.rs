//! Making a series of replacements in one pass.

use std::ops::{Index, Range, RangeFrom};

/// The pieces of `old`, which is text or bytes, with each range replaced. The ranges must be in order.
pub(crate) fn spliced<'t, T>(
    old: &'t T,
    edits: impl IntoIterator<Item = (Range<usize>, &'t T)>,
) -> impl Iterator<Item = &'t T>
where
    T: Index<Range<usize>, Output = T> + Index<RangeFrom<usize>, Output = T> + ?Sized,
{
    let mut copied = 0;
    edits.into_iter().map(Some).chain([None]).flat_map(move |edit| {
        let (kept, new) = match edit {
            Some((range, new)) => (&old[std::mem::replace(&mut copied, range.end)..range.start], Some(new)),
            None => (&old[copied..], None),
        };
        std::iter::once(kept).chain(new)
    })
}

/// The lengths of the start and of the end that two texts share, which do not overlap.
pub(crate) fn common_ends(old: &str, new: &str) -> (usize, usize) {
    fn shared(old: impl Iterator<Item = char>, new: impl Iterator<Item = char>) -> usize {
        old.zip(new).take_while(|(a, b)| a == b).map(|(c, _)| c.len_utf8()).sum()
    }
    let head = shared(old.chars(), new.chars());
    (head, shared(old[head..].chars().rev(), new[head..].chars().rev()))
}
