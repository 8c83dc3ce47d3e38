//! Many files carry the same VTIMEZONE, which is then worked out once for all.

use std::sync::Arc;

use super::clock::Clock;
use super::database::Database;
use super::definition::Definition;
use crate::base::memo::Memo;
use crate::model::Component;

const LONGEST_KEY: usize = 32 << 10;

/// `None` if a part of the zone is faulty or missing.
pub(super) fn clock(name: &str, zone: &Component<'_>, database: &'static Database) -> Option<Arc<Clock>> {
    static CLOCKS: Memo<Vec<u8>, Option<Arc<Clock>>> = Memo::new();
    let make = || Some(Arc::new(Clock::of_definition(Definition::read(zone)?, database.meant_by(name))));
    let mut key = key(zone);
    key.push(database.id().0);
    if key.len() <= LONGEST_KEY { CLOCKS.get_or_make(key, |_| make()) } else { make() }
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
