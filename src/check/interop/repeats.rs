//! Finding what a component lists twice, in linear time.

use std::collections::hash_map::Entry;
use std::hash::Hash;

use foldhash::HashMap;

/// Rules out repeats among a few items without allocating. Equal items must have equal fingerprints.
#[inline]
pub(super) fn are_possible(fingerprints: impl Iterator<Item = u64>) -> bool {
    let mut seen = [0; 16];
    for (count, fingerprint) in fingerprints.enumerate() {
        if count == seen.len() || seen[..count].contains(&fingerprint) {
            return true;
        }
        seen[count] = fingerprint;
    }
    false
}

pub(super) struct Repeat<T> {
    pub first: T,
    pub later: T,
}

/// Each item whose key an earlier one has. Items without a key are skipped.
pub(super) fn by_key<T: Copy, K: Hash + Eq>(
    items: impl Iterator<Item = T>,
    key: impl Fn(T) -> Option<K>,
) -> impl Iterator<Item = Repeat<T>> {
    let mut seen = HashMap::default();
    items.filter_map(move |item| match seen.entry(key(item)?) {
        Entry::Occupied(first) => Some(Repeat { first: *first.get(), later: item }),
        Entry::Vacant(slot) => {
            slot.insert(item);
            None
        }
    })
}
