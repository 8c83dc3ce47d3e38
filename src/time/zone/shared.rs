//! Many files carry the same VTIMEZONE, which is then evaluated once for all of them.

use std::sync::{Arc, LazyLock, PoisonError, RwLock};

use foldhash::HashMap;

use super::Clock;
use super::database::Iana;
use super::definition::Definition;
use crate::model::Component;

const MOST_ZONES: usize = 256;
const LONGEST_KEY: usize = 32 << 10;

type Clocks = HashMap<Vec<u8>, Option<Arc<Clock>>>;

static CLOCKS: LazyLock<RwLock<Clocks>> = LazyLock::new(RwLock::default);

/// `None` if a part of the zone is faulty or missing.
pub(super) fn clock(name: &str, zone: &Component<'_>) -> Option<Arc<Clock>> {
    let key = key(zone);
    if let Some(clock) = CLOCKS.read().unwrap_or_else(PoisonError::into_inner).get(&key) {
        return clock.clone();
    }
    let clock = Definition::read(zone).map(|it| Arc::new(Clock::of_definition(it, Iana::meant_by(name))));
    if key.len() <= LONGEST_KEY {
        let mut clocks = CLOCKS.write().unwrap_or_else(PoisonError::into_inner);
        if clocks.len() == MOST_ZONES {
            clocks.clear();
        }
        clocks.insert(key, clock.clone());
    }
    clock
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
