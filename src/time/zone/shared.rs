//! Many files carry the same VTIMEZONE, or lack the same one. The work is then done once for all.

use std::hash::Hash;
use std::sync::{Arc, LazyLock, PoisonError, RwLock};

use foldhash::HashMap;

use super::Clock;
use super::database::Iana;
use super::definition::Definition;
use crate::model::Component;

const MOST_ENTRIES: usize = 256;
const LONGEST_KEY: usize = 32 << 10;

/// Results of a pure function, for all threads. It starts afresh when it is full.
pub(super) struct Memo<K, V>(LazyLock<RwLock<HashMap<K, V>>>);

impl<K: Hash + Eq, V: Clone> Memo<K, V> {
    pub const fn new() -> Self {
        Self(LazyLock::new(RwLock::default))
    }

    pub fn get_or_make(&self, key: K, make: impl FnOnce() -> V) -> V {
        if let Some(value) = self.0.read().unwrap_or_else(PoisonError::into_inner).get(&key) {
            return value.clone();
        }
        let value = make();
        let mut entries = self.0.write().unwrap_or_else(PoisonError::into_inner);
        if entries.len() == MOST_ENTRIES {
            entries.clear();
        }
        entries.insert(key, value.clone());
        value
    }
}

/// `None` if a part of the zone is faulty or missing.
pub(super) fn clock(name: &str, zone: &Component<'_>) -> Option<Arc<Clock>> {
    static CLOCKS: Memo<Vec<u8>, Option<Arc<Clock>>> = Memo::new();
    let make = || Some(Arc::new(Clock::of_definition(Definition::read(zone)?, Iana::meant_by(name))));
    let key = key(zone);
    if key.len() <= LONGEST_KEY { CLOCKS.get_or_make(key, make) } else { make() }
}

/// All that [`Definition::read`] looks at, separated by bytes that no UTF-8 text has.
fn key(zone: &Component<'_>) -> Vec<u8> {
    let mut key = Vec::with_capacity(zone.span.len().min(LONGEST_KEY));
    for component in [zone].into_iter().chain(zone.components) {
        key.extend([0xFF, u8::from(component.cut_off)]);
        key.extend_from_slice(component.name.as_bytes());
        for property in component.properties {
            key.extend([0xFE, u8::from(property.id.is_some())]);
            key.extend_from_slice(property.name.as_bytes());
            key.push(0xFD);
            key.extend_from_slice(property.value.as_bytes());
        }
    }
    key
}
