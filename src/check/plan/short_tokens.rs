//! A few short words, among which a text is found with one comparison.

use crate::base::scan::packed;

const SLOTS: usize = 32;
const MOST_WORDS: usize = 12;

/// It may leave words out, but has none that it was not given.
#[derive(Debug)]
pub(super) struct ShortTokens {
    multiplier: u64,
    slots: [u128; SLOTS],
}

/// A short text with its length.
#[inline(always)]
fn key(text: &str) -> Option<u128> {
    (text.len() < 16).then(|| packed(text.as_bytes()) | (text.len() as u128) << 120)
}

#[inline(always)]
fn slot(key: u128, multiplier: u64) -> usize {
    ((key as u64 ^ (key >> 64) as u64).wrapping_mul(multiplier) >> (64 - SLOTS.ilog2())) as usize
}

impl ShortTokens {
    pub fn new<'w>(words: impl Iterator<Item = &'w str>) -> Self {
        let keys: Vec<u128> = words.filter_map(key).take(MOST_WORDS).collect();
        let parts_all = |&multiplier: &u64| {
            let taken = keys.iter().fold(0u64, |taken, &key| taken | 1 << slot(key, multiplier));
            taken.count_ones() as usize == keys.len()
        };
        let mut multipliers = (1..200u64).map(|number| number.wrapping_mul(0x9E37_79B9_7F4A_7C15) | 1);
        let (multiplier, mut slots) = (multipliers.find(parts_all).unwrap_or(1), [u128::MAX; SLOTS]);
        keys.iter().for_each(|&key| slots[slot(key, multiplier)] = key);
        Self { multiplier, slots }
    }

    #[inline(always)]
    pub fn has(&self, text: &str) -> bool {
        key(text).is_some_and(|key| self.slots[slot(key, self.multiplier)] == key)
    }
}

#[cfg(test)]
mod tests {
    use super::ShortTokens;

    #[test]
    fn finds_its_words_and_no_others() {
        let words = ["NEEDS-ACTION", "ACCEPTED", "DECLINED", "TENTATIVE", "DELEGATED", "COMPLETED", "A"];
        let tokens = ShortTokens::new(words.into_iter());
        assert!(words.iter().all(|word| tokens.has(word)));
        assert!(
            !["", "A\0", "accepted", "ACCEPTED ", "NEEDS-ACTION-TOO"].iter().any(|word| tokens.has(word))
        );
    }
}
