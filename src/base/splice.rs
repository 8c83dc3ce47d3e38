//! Making a series of replacements in one pass.

use std::io::Write;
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

/// Many bytes are copied on all threads, as touching new memory takes most of the time.
pub(crate) fn concatenated(pieces: &[&[u8]]) -> Vec<u8> {
    const PARALLEL_BYTES: usize = if cfg!(test) { 256 } else { 4 << 20 };
    fn length(pieces: &[&[u8]]) -> usize {
        pieces.iter().map(|piece| piece.len()).sum()
    }
    fn fill(mut target: &mut [u8], pieces: &[&[u8]]) {
        let halves;
        let (first, later) = match pieces {
            _ if target.len() <= PARALLEL_BYTES => {
                return pieces
                    .iter()
                    .for_each(|piece| target.write_all(piece).expect("there is room for all"));
            }
            [only] => {
                halves = <[&[u8]; 2]>::from(only.split_at(only.len() / 2));
                halves.split_at(1)
            }
            _ => pieces.split_at(pieces.len() / 2),
        };
        let (start, rest) = target.split_at_mut(length(first));
        rayon::join(|| fill(start, first), || fill(rest, later));
    }
    let mut all = vec![0; length(pieces)];
    fill(&mut all, pieces);
    all
}

/// The lengths of the start and of the end that two texts share, which do not overlap.
pub(crate) fn common_ends(old: &str, new: &str) -> (usize, usize) {
    fn shared(old: impl Iterator<Item = char>, new: impl Iterator<Item = char>) -> usize {
        old.zip(new).take_while(|(a, b)| a == b).map(|(c, _)| c.len_utf8()).sum()
    }
    let head = shared(old.chars(), new.chars());
    (head, shared(old[head..].chars().rev(), new[head..].chars().rev()))
}
