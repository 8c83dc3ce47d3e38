//! Finds overlaps in one pass over intervals, however many of them overlap one another.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Interval {
    pub start: i64,
    /// The event's number, in file order.
    pub owner: u32,
    /// Among the owner's instances.
    pub index: u32,
    /// Exclusive, and after the start.
    pub end: i64,
}

/// Calls `clash` once for each interval that overlaps one of an earlier owner, or an earlier one of its
/// own, with one such interval.
pub(super) fn sweep(intervals: &mut [Interval], mut clash: impl FnMut(Interval, Interval)) {
    intervals.sort_unstable();
    // Both may hold intervals that are over, which are dropped when they come to the top.
    let mut by_first_owner: BinaryHeap<Reverse<(u32, usize)>> = BinaryHeap::new();
    let mut unreported: BinaryHeap<(u32, usize)> = BinaryHeap::new();
    for (place, &next) in intervals.iter().enumerate() {
        let is_over = |place: usize| intervals[place].end <= next.start;
        while by_first_owner.peek().is_some_and(|&Reverse((_, place))| is_over(place)) {
            by_first_owner.pop();
        }
        while let Some(&(owner, place)) = unreported.peek()
            && (owner > next.owner || is_over(place))
        {
            unreported.pop();
            if !is_over(place) {
                clash(intervals[place], next);
            }
        }
        match by_first_owner.peek() {
            Some(&Reverse((owner, earlier))) if owner <= next.owner => clash(next, intervals[earlier]),
            _ => unreported.push((next.owner, place)),
        }
        by_first_owner.push(Reverse((next.owner, place)));
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn is_clash(later: Interval, earlier: Interval) -> bool {
        later.start < earlier.end
            && earlier.start < later.end
            && (earlier.owner, earlier) < (later.owner, later)
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn agrees_with_comparing_every_pair(drawn in prop::collection::vec((0..40_i64, 1..9_i64, 0..5_u32), 0..16)) {
            let numbered = drawn.into_iter().zip(0..);
            let mut intervals: Vec<_> = numbered
                .map(|((start, length, owner), index)| Interval { start, owner, index, end: start + length })
                .collect();
            let mut found = Vec::new();
            sweep(&mut intervals, |later, earlier| {
                assert!(is_clash(later, earlier));
                found.push(later);
            });
            found.sort_unstable();
            let mut expected = intervals.clone();
            expected.retain(|&later| intervals.iter().any(|&earlier| is_clash(later, earlier)));
            prop_assert_eq!(found, expected);
        }
    }
}
