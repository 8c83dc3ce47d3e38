//! Ruling out, in a table small enough for the cache, most of the hashes that occur only once.

const BITS_PER_HASH: usize = 16;

pub(crate) struct Sieve(Vec<Word>);

#[derive(Clone, Copy, Default)]
struct Word {
    seen: u64,
    seen_again: u64,
}

impl Sieve {
    /// `count` is about how many there are.
    pub fn of(hashes: impl Iterator<Item = u64>, count: usize) -> Self {
        let mut sieve = Self(vec![Word::default(); (count * BITS_PER_HASH / 64).next_power_of_two()]);
        hashes.for_each(|hash| {
            let (number, bit) = sieve.place(hash);
            let word = &mut sieve.0[number];
            word.seen_again |= word.seen & bit;
            word.seen |= bit;
        });
        sieve
    }

    /// True of every hash that occurred twice, and of a few others.
    pub fn may_repeat(&self, hash: u64) -> bool {
        let (number, bit) = self.place(hash);
        self.0[number].seen_again & bit != 0
    }

    fn place(&self, hash: u64) -> (usize, u64) {
        ((hash >> 8) as usize & (self.0.len() - 1), 1 << (hash >> 58))
    }
}

#[cfg(test)]
mod tests {
    use super::Sieve;

    #[test]
    fn passes_every_repeat_and_few_others() {
        let hashes = |numbers: std::ops::Range<u64>| numbers.map(|it| it.wrapping_mul(0x9E37_79B9_7F4A_7C15));
        let sieve = Sieve::of(hashes(0..1000).chain(hashes(0..100)), 1100);
        assert!(hashes(0..100).all(|hash| sieve.may_repeat(hash)));
        assert!(hashes(100..1000).filter(|&hash| sieve.may_repeat(hash)).count() < 90);
        assert!(!Sieve::of(hashes(0..0), 0).may_repeat(1));
    }
}
