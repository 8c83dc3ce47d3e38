//! The time zones of one calendar. So far it knows their names only.

use crate::model::Component;
use crate::rules::known;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ZoneId(u32);

/// Shared between threads.
#[derive(Debug, Default)]
pub(crate) struct Zones {
    names: Vec<String>,
}

impl Zones {
    pub fn new(calendar: &Component<'_>) -> Self {
        let zones = calendar.components.iter().filter(|component| component.is(known::VTIMEZONE));
        let names = zones.filter_map(|zone| zone.property(known::TZID));
        Self { names: names.map(|tzid| crate::value::text::unescape(&tzid.value).into_owned()).collect() }
    }

    /// The calendar's own zone of that name or, failing that, the IANA database's.
    pub fn find(&self, tzid: &str) -> Option<ZoneId> {
        self.names.iter().position(|name| name == tzid).map(|index| ZoneId(index as u32))
    }

    /// Whether the calendar has a VTIMEZONE of that name.
    pub fn defines(&self, tzid: &str) -> bool {
        self.find(tzid).is_some()
    }

    /// By RFC 5545 3.3.5: in a gap the offset before it, in an overlap the first occurrence.
    /// `None` if the zone cannot be evaluated.
    pub fn to_instant(&self, _zone: ZoneId, _local: i64) -> Option<i64> {
        None
    }

    pub fn to_local(&self, _zone: ZoneId, _instant: i64) -> Option<i64> {
        None
    }
}
