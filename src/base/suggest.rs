//! "Did you mean".

/// The candidate that `word` is most likely a misspelling of, without regard to case. None is if two are
/// equally near.
pub(crate) fn closest<'c>(word: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    const LONGEST_WORD: usize = 64;
    if word.len() > LONGEST_WORD {
        return None;
    }
    let allowed = (word.len() / 4).clamp(1, 3);
    let near: Vec<(usize, &str)> = candidates
        .into_iter()
        .filter_map(|candidate| Some((distance(word.as_bytes(), candidate.as_bytes(), allowed)?, candidate)))
        .filter(|&(distance, candidate)| distance < word.len() && !is_opposite(word, candidate))
        .collect();
    let &(least, best) = near.iter().min_by_key(|&&(distance, _)| distance)?;
    near.iter().all(|&(distance, other)| distance > least || other.eq_ignore_ascii_case(best)).then_some(best)
}

/// UNCONFIRMED is no slip for CONFIRMED.
fn is_opposite(word: &str, candidate: &str) -> bool {
    word.split_at_checked(word.len().saturating_sub(candidate.len())).is_some_and(|(prefix, rest)| {
        rest.eq_ignore_ascii_case(candidate)
            && ["UN", "IN", "NO", "NON", "NOT"].iter().any(|it| it.eq_ignore_ascii_case(prefix))
    })
}

/// The fewest insertions, removals, replacements and swaps that make one word the other, if `most` will
/// do. Giving up early makes it many times as fast as a full table.
fn distance(a: &[u8], b: &[u8], most: usize) -> Option<usize> {
    if a.len().abs_diff(b.len()) > most {
        return None;
    }
    let same = a.iter().zip(b).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
    let (a, b) = (&a[same..], &b[same..]);
    if a.is_empty() || b.is_empty() {
        return Some(a.len() + b.len());
    }
    let left = most.checked_sub(1)?;
    let is_swap = matches!((a, b), ([p, q, ..], [r, s, ..]) if [*p, *q].eq_ignore_ascii_case(&[*s, *r]));
    let steps = [(1, 1), (1, 0), (0, 1)].into_iter().chain(is_swap.then_some((2, 2)));
    steps.filter_map(|(from_a, from_b)| distance(&a[from_a..], &b[from_b..], left)).min().map(|rest| rest + 1)
}

#[cfg(test)]
mod tests {
    use proptest::test_runner::{Config, RngSeed};

    use super::{closest, distance};

    proptest::proptest! {
        #![proptest_config(Config { cases: 5000, rng_seed: RngSeed::Fixed(5545), failure_persistence: None, ..Config::default() })]

        #[test]
        fn the_distance_is_that_of_the_full_table(a in "[abc]{0,7}", b in "[abc]{0,7}") {
            let full = Some(strsim::osa_distance(&a, &b)).filter(|&full| full <= 3);
            assert_eq!(distance(a.as_bytes(), b.to_uppercase().as_bytes(), 3), full);
        }
    }

    #[test]
    fn suggests_near_names_only() {
        let names = ["DESCRIPTION", "DTSTART", "UID"];
        assert_eq!(closest("descripton", names), Some("DESCRIPTION"));
        assert_eq!(closest("DTSTRAT", names), Some("DTSTART"));
        assert_eq!(closest("COLOUR", names), None);
        assert_eq!(closest("UNCONFIRMED", ["CONFIRMED"]), None);
        assert_eq!(closest("EDATE", ["RDATE", "EXDATE"]), None);
    }
}
