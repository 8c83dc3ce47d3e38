//! "Did you mean".

/// The candidate that `word` is most likely a misspelling of, without regard to case.
pub(crate) fn closest<'c>(word: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    const LONGEST_WORD: usize = 64;
    if word.len() > LONGEST_WORD {
        return None;
    }
    let word = word.to_ascii_uppercase();
    let allowed = (word.len() / 4).clamp(1, 3);
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(word.len()) <= allowed)
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_ascii_uppercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed && distance < word.len())
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::closest;

    #[test]
    fn suggests_near_names_only() {
        let names = ["DESCRIPTION", "DTSTART", "UID"];
        assert_eq!(closest("descripton", names), Some("DESCRIPTION"));
        assert_eq!(closest("DTSTRAT", names), Some("DTSTART"));
        assert_eq!(closest("COLOUR", names), None);
    }
}
