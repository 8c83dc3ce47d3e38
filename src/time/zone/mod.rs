//! The time zones of one calendar: its own VTIMEZONEs, and the IANA database for the rest.

mod clock;
pub(crate) mod database;
mod definition;
mod generate;
mod shared;
mod shift;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use clock::{Clock, Stretch};
use database::{Database, Iana};
pub(crate) use definition::{Onset, observance_end};
use foldhash::HashMap;
pub(crate) use generate::{observances, vtimezone};
pub(crate) use shift::Shift;

use crate::base::span::Span;
use crate::model::{Component, known};
use crate::rules::{DatabaseId, RuleSet};
use crate::value::text::unescape;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum ZoneId {
    /// An index into [`Zones::own`].
    Own(u32),
    Database(Iana),
}

/// A name that the calendar defines.
#[derive(Debug)]
pub(crate) struct OwnZone {
    pub name: String,
    /// Its first VTIMEZONE, as an index into the calendar's components.
    pub component: usize,
    /// Its further ones.
    pub repeats: Vec<usize>,
    pub is_iana_name: bool,
    /// Such as `GMT` or `EST`.
    pub is_abbreviation: bool,
    /// The database's present name for it, if this is an alias, a Windows name or a prefixed one.
    pub better_name: Option<&'static str>,
    /// `None` if a part is faulty or missing, or if two definitions disagree.
    pub clock: Option<Arc<Clock>>,
    /// The zone of the database that is used for lack of a clock. See [`Zones::with_stand_ins`].
    pub stand_in: Option<Iana>,
}

/// Shared between threads.
#[derive(Debug, Default)]
pub(crate) struct Zones {
    database: DatabaseId,
    own: Vec<OwnZone>,
    /// Filled only if there are more than [`FEW`]: each name as written, and in lower case.
    by_name: HashMap<String, u32>,
    by_lower_case: HashMap<String, u32>,
    empty: Vec<Span>,
    floating: Option<(ZoneId, String)>,
    hinted: Option<ZoneId>,
}

/// Up to this many names are compared faster than one is hashed.
const FEW: usize = 8;

impl Zones {
    pub fn new(calendar: &Component<'_>, rules: &RuleSet) -> Self {
        let database = Database::of(rules);
        let mut zones = Self { database: database.id(), ..Self::default() };
        for (index, zone) in calendar.components.iter().enumerate() {
            if zone.is(known::VTIMEZONE)
                && let Some(tzid) = zone.property(known::TZID)
            {
                zones.empty.extend(zone.components.is_empty().then_some(zone.span));
                let name = unescape(&tzid.value).into_owned();
                let clock = shared::clock(&name, zone, database);
                let namesake = clock.as_ref().and_then(|clock| clock.namesake());
                let is_iana_name =
                    namesake.or_else(|| database.named(&name)).is_some_and(|it| it.name() == name);
                let better_name =
                    namesake.filter(|it| !is_iana_name || it.is_legacy()).map(Iana::primary_name);
                zones.add(OwnZone {
                    is_abbreviation: name.len() <= 4 && name.bytes().all(|byte| byte.is_ascii_uppercase()),
                    name,
                    component: index,
                    repeats: Vec::new(),
                    is_iana_name,
                    better_name,
                    clock,
                    stand_in: None,
                });
            }
        }
        let name = calendar.property(known::CALENDAR_TZID).map(|tzid| unescape(&tzid.value));
        zones.floating = name.and_then(|name| Some((zones.find(&name)?, name.into_owned())));
        let hint = calendar.properties.iter().find(|property| property.name.is("X-WR-TIMEZONE"));
        zones.hinted = zones.floating().map(|(zone, _)| zone).or_else(|| zones.find(&unescape(&hint?.value)));
        zones
    }

    /// Reads a faulty definition by its name, as clients do. Checks do not, as they judge what the file says.
    pub fn with_stand_ins(mut self) -> Self {
        let database = self.database();
        for zone in self.own.iter_mut().filter(|zone| zone.clock.is_none()) {
            zone.stand_in = database.meant_by(&zone.name);
        }
        self
    }

    #[inline]
    pub fn database(&self) -> &'static Database {
        Database::numbered(self.database)
    }

    fn add(&mut self, zone: OwnZone) {
        if let Some(first) = self.exactly(&zone.name) {
            let first = &mut self.own[first as usize];
            first.repeats.push(zone.component);
            if first.clock.as_ref().map(|it| it.definition()) != zone.clock.as_ref().map(|it| it.definition())
            {
                first.clock = None;
            }
            return;
        }
        self.own.push(zone);
        if self.own.len() > FEW {
            for (index, zone) in self.own.iter().enumerate().skip(self.by_name.len()) {
                self.by_name.insert(zone.name.clone(), index as u32);
                self.by_lower_case.entry(zone.name.to_ascii_lowercase()).or_insert(index as u32);
            }
        }
    }

    #[inline]
    fn exactly(&self, tzid: &str) -> Option<u32> {
        if self.own.len() > FEW {
            return self.by_name.get(tzid).copied();
        }
        self.own.iter().position(|zone| zone.name == tzid).map(|index| index as u32)
    }

    /// Parameter values are case-insensitive (RFC 5545 3.2).
    fn in_any_case(&self, tzid: &str) -> Option<u32> {
        if self.own.len() > FEW {
            return self.by_lower_case.get(&tzid.to_ascii_lowercase()).copied();
        }
        self.own.iter().position(|zone| zone.name.eq_ignore_ascii_case(tzid)).map(|index| index as u32)
    }

    /// The calendar's own zone of that name or, failing that, the IANA database's.
    #[inline]
    pub fn find(&self, tzid: &str) -> Option<ZoneId> {
        let own = self.exactly(tzid).or_else(|| self.in_any_case(tzid));
        own.map(ZoneId::Own).or_else(|| self.database().meant_by(tzid).map(ZoneId::Database))
    }

    /// Whether the calendar has a VTIMEZONE of that name.
    pub fn defines(&self, tzid: &str) -> bool {
        matches!(self.find(tzid), Some(ZoneId::Own(_)))
    }

    /// In file order.
    pub fn own(&self) -> &[OwnZone] {
        &self.own
    }

    /// The named VTIMEZONEs that have no observance, in file order.
    pub fn empty(&self) -> &[Span] {
        &self.empty
    }

    /// The zone that CALENDAR-TZID gives to floating times, and its name there.
    pub fn floating(&self) -> Option<(ZoneId, &str)> {
        self.floating.as_ref().map(|(zone, name)| (*zone, name.as_str()))
    }

    /// The zone that the calendar says its readers are in: that one, or the one in X-WR-TIMEZONE.
    pub fn hinted(&self) -> Option<ZoneId> {
        self.hinted
    }

    #[inline]
    pub fn clock(&self, zone: ZoneId) -> Option<&Clock> {
        match zone {
            ZoneId::Own(index) => {
                let own = &self.own[index as usize];
                own.clock.as_deref().or_else(|| Some(own.stand_in?.clock()))
            }
            ZoneId::Database(zone) => Some(zone.clock()),
        }
    }

    /// By RFC 5545 3.3.5: in a gap the offset before it, in an overlap the first occurrence.
    /// `None` if the zone cannot be evaluated.
    #[inline]
    pub fn to_instant(&self, zone: ZoneId, local: i64) -> Option<i64> {
        Some(local - i64::from(self.clock(zone)?.offset_of_local(local)?))
    }

    #[inline]
    pub fn to_local(&self, zone: ZoneId, instant: i64) -> Option<i64> {
        Some(instant + i64::from(self.clock(zone)?.offset_at(instant)?))
    }
}
