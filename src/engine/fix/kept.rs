//! Which bytes fixing has left alone, so that a diff need not search for them.

/// A stretch that is the same in an old file and a new one, by its offset in each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Kept {
    pub old: usize,
    pub new: usize,
    pub len: usize,
}

/// What two changes, one after the other, have both kept. All three lists are in order.
pub(super) fn by_both(first: &[Kept], second: &[Kept]) -> Vec<Kept> {
    let (mut both, mut first, mut second) = (Vec::new(), first, second);
    while let ([a, after_a @ ..], [b, after_b @ ..]) = (first, second) {
        let (start, end) = (a.new.max(b.old), (a.new + a.len).min(b.old + b.len));
        if start < end {
            both.push(Kept { old: a.old + start - a.new, new: b.new + start - b.old, len: end - start });
        }
        if end == a.new + a.len { first = after_a } else { second = after_b }
    }
    both
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_both_keep_is_kept() {
        let kept = |(old, new, len)| Kept { old, new, len };
        // `abcdef` becomes `abXXdef`, and that `bXXdf`.
        let (first, second) = ([(0, 0, 2), (3, 4, 3)].map(kept), [(1, 0, 4), (6, 4, 1)].map(kept));
        assert_eq!(by_both(&first, &second), [(1, 0, 1), (3, 3, 1), (5, 4, 1)].map(kept));
    }
}
