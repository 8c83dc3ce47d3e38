//! Sets of days and of times of day, whose members can be counted and picked without listing them.

use std::ops::Range;

use crate::value::recur::{Skip, bits};

const WORDS: usize = 7;

/// Days in a stretch a little longer than any year.
#[derive(Clone, Copy, Debug)]
pub(super) struct Days {
    /// The day of bit 0.
    base: i64,
    words: [u64; WORDS],
}

pub(super) fn low_bits(count: i64) -> u64 {
    if count >= 64 { u64::MAX } else { (1 << count.max(0)) - 1 }
}

#[inline]
fn nth_bit(mask: u64, index: i64) -> i64 {
    bits(mask).nth(index as usize).map_or(0, i64::from)
}

#[inline]
fn ones(mask: u64) -> i64 {
    mask.count_ones().into()
}

/// Whether a bit is set, and the run of like bits that it is in.
#[inline]
pub(super) fn run(mask: u64, bit: i64, width: i64) -> (bool, Range<i64>) {
    let is_set = mask >> bit & 1 == 1;
    let like = if is_set { mask } else { !mask };
    let (below, above) = ((like << (63 - bit)).leading_ones(), (like >> bit).trailing_ones());
    (is_set, bit + 1 - i64::from(below)..(bit + i64::from(above)).min(width))
}

impl Days {
    #[inline]
    pub fn none(base: i64) -> Self {
        Self { base, words: [0; WORDS] }
    }

    /// The days that `pattern` gives for each 64 from a first one.
    pub fn from_pattern(base: i64, pattern: impl Fn(i64) -> u64) -> Self {
        Self { base, words: std::array::from_fn(|index| pattern(base + 64 * index as i64)) }
    }

    /// Adds the days of a mask whose bit 0 is `first`, as far as they fit.
    #[inline]
    pub fn add(&mut self, first: i64, mask: u64) {
        let offset = first - self.base;
        let wide = u128::from(mask) << offset.rem_euclid(64);
        for (index, part) in
            [(offset.div_euclid(64), wide as u64), (offset.div_euclid(64) + 1, (wide >> 64) as u64)]
        {
            if let Some(word) = self.words.get_mut(index as usize) {
                *word |= part;
            }
        }
    }

    /// Both must have the same base.
    pub fn keep(&mut self, other: &Self) {
        self.words.iter_mut().zip(other.words).for_each(|(word, other)| *word &= other);
    }

    #[inline]
    pub fn len(&self) -> i64 {
        self.words.iter().filter(|&&word| word != 0).map(|&word| ones(word)).sum()
    }

    /// How many come before a day, and whether it is one itself.
    #[inline]
    pub fn rank(&self, day: i64) -> (i64, bool) {
        let offset = day - self.base;
        if offset < 0 {
            return (0, false);
        }
        let whole = ((offset / 64) as usize).min(WORDS);
        let word = self.words.get(whole).copied().unwrap_or(0);
        let before: i64 = self.words[..whole].iter().map(|&word| ones(word)).sum();
        (before + ones(word & low_bits(offset % 64)), word >> (offset % 64) & 1 == 1)
    }

    #[inline]
    pub fn nth(&self, mut index: i64) -> i64 {
        let mut first = self.base;
        for word in self.words {
            if index < ones(word) {
                return first + nth_bit(word, index);
            }
            index -= ones(word);
            first += 64;
        }
        first
    }
}

/// Every combination of some hours, minutes and seconds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Clock {
    masks: [u64; 3],
    pub len: i64,
}

/// The seconds in an hour, a minute and a second.
pub(super) const CLOCK_UNITS: [i64; 3] = [3600, 60, 1];

impl Clock {
    #[inline]
    pub fn new(masks: [u64; 3]) -> Self {
        Self { masks, len: masks.into_iter().map(ones).product() }
    }

    /// How many come before a second of the day.
    #[inline]
    pub fn rank(&self, time: i64) -> i64 {
        if self.len == 1 {
            return i64::from(self.nth(0) < time);
        }
        let (mut before, mut each) = (0, self.len);
        for (mask, field) in self.masks.into_iter().zip([time / 3600, time / 60 % 60, time % 60]) {
            each /= ones(mask);
            before += each * ones(mask & low_bits(field));
            if mask >> field & 1 == 0 {
                break;
            }
        }
        before
    }

    #[inline]
    pub fn nth(&self, mut index: i64) -> i64 {
        let mut time = 0;
        for (mask, unit) in self.masks.into_iter().zip(CLOCK_UNITS).rev() {
            if index == 0 {
                time += unit * i64::from(mask.trailing_zeros());
            } else {
                time += unit * nth_bit(mask, index % ones(mask));
                index /= ones(mask);
            }
        }
        time
    }
}

/// The index of the nth of `total` things. SKIP may give -1 or `total`, which are the neighbours.
#[inline]
pub(super) fn place(nth: i16, total: i64, skip: Skip) -> Option<i64> {
    let index = if nth > 0 { i64::from(nth) - 1 } else { total + i64::from(nth) };
    match skip {
        Skip::Omit => (0..total).contains(&index).then_some(index),
        Skip::Backward => Some(index.clamp(-1, total - 1)),
        Skip::Forward => Some(index.clamp(0, total)),
    }
}
