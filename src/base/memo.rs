//! Work that many files have in common, done once for all threads.

use std::hash::Hash;
use std::sync::{LazyLock, PoisonError, RwLock};

use foldhash::HashMap;

const MOST_ENTRIES: usize = 256;

/// Results of a pure function. It starts afresh when it is full.
#[derive(Debug)]
pub(crate) struct Memo<K, V>(LazyLock<RwLock<HashMap<K, V>>>);

impl<K: Hash + Eq, V: Clone> Default for Memo<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Hash + Eq, V: Clone> Memo<K, V> {
    pub const fn new() -> Self {
        Self(LazyLock::new(RwLock::default))
    }

    pub fn get_or_make(&self, key: K, make: impl FnOnce(&K) -> V) -> V {
        if let Some(value) = self.0.read().unwrap_or_else(PoisonError::into_inner).get(&key) {
            return value.clone();
        }
        let value = make(&key);
        let mut entries = self.0.write().unwrap_or_else(PoisonError::into_inner);
        if entries.len() == MOST_ENTRIES {
            entries.clear();
        }
        entries.insert(key, value.clone());
        value
    }
}
