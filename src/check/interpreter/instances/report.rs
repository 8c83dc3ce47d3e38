//! How the findings about time name an instance, and on which clock.

use super::event::{Demand, Event};
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::interpreter::attribution::Attribution;
use crate::civil::{self, DAY, Date};
use crate::diagnostic::Finding;
use crate::rules::Constraint;
use crate::time::instances::Instance;
use crate::time::{Anchor, Moment, ZoneId, Zones, midnight};

pub(super) fn zone_of(constraint: &Constraint, zones: &Zones) -> Option<ZoneId> {
    zones.database().named(constraint.zone?).map(ZoneId::Database)
}

/// An instance as the clock on the wall shows it.
#[derive(Clone, Copy)]
pub(super) struct WallTimes {
    pub start: i64,
    /// Exclusive.
    pub end: i64,
    pub is_all_day: bool,
    /// The clock's name, where it is not the one that the start is written in.
    zone: Option<&'static str>,
    is_utc: bool,
}

/// An instance's instants or, with a date or floating `anchor`, its local times.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub start: i64,
    pub end: i64,
    pub anchor: Anchor,
}

impl Extent {
    pub fn of(instance: &Instance<'_, Event>) -> Self {
        let anchor = match instance.anchor {
            anchor if anchor == Anchor::Date || instance.start.instant().is_some() => anchor,
            _ => Anchor::Floating,
        };
        let start = instance.start.order();
        Self { start, end: start + instance.length().unwrap_or(0), anchor }
    }

    pub fn is_local(self) -> bool {
        matches!(self.anchor, Anchor::Date | Anchor::Floating)
    }

    /// In the given zone or, without one, in that of the start. UTC yields to the calendar's own zone.
    pub fn on_wall(self, given: Option<ZoneId>, zones: &Zones) -> WallTimes {
        let (zone, is_converted) = match self.anchor {
            Anchor::Zone(own) => (given.or(Some(own)), given.is_some()),
            Anchor::Utc => (given.or(zones.hinted()), true),
            _ => (None, false),
        };
        let local = |time| zone.and_then(|zone| zones.to_local(zone, time)).unwrap_or(time);
        let name = |zone| Some(zones.clock(zone)?.namesake()?.name());
        WallTimes {
            start: local(self.start),
            end: local(self.end),
            is_all_day: self.anchor == Anchor::Date,
            zone: zone.filter(|_| is_converted).and_then(name),
            is_utc: zone.is_none() && self.anchor == Anchor::Utc,
        }
    }
}

impl WallTimes {
    /// "on Monday 2027-01-11 from 10:00 to 11:00".
    pub fn spoken(self) -> String {
        let day = |local| Moment { local, anchor: Anchor::Date }.spoken();
        let (first, last) = (midnight(self.start), midnight((self.end - 1).max(self.start)));
        let (start, end) = (time_of_day(self.start - first), time_of_day(self.end - last));
        let when = match (self.is_all_day, first == last) {
            (true, true) => format!("on {}", day(first)),
            (true, false) => format!("from {} to {}", day(first), day(last)),
            (false, true) if self.start == self.end => format!("on {} at {start}", day(first)),
            (false, true) => format!("on {} from {start} to {end}", day(first)),
            (false, false) => format!("from {} at {start} to {} at {end}", day(first), day(last)),
        };
        match self.zone {
            Some(zone) => format!("{when} ({zone})"),
            None if self.is_utc => format!("{when} UTC"),
            None => when,
        }
    }
}

/// Seconds from midnight, up to "24:00".
pub(super) fn time_of_day(seconds: i64) -> String {
    match civil::clock(seconds) {
        _ if seconds == DAY => "24:00".to_owned(),
        (hour, minute, 0) => format!("{hour:02}:{minute:02}"),
        (hour, minute, second) => format!("{hour:02}:{minute:02}:{second:02}"),
    }
}

/// What fills a constraint's own message and help.
pub(super) struct Words<'w> {
    pub name: &'w str,
    pub value: &'w str,
    pub instance: &'w str,
}

/// A constraint's own message need not name the instance, so the label then does.
pub(super) fn worded(cx: &Context<'_>, demand: Demand, finding: Finding, words: Words<'_>) -> Finding {
    let constraint = demand.constraint(cx.rules);
    let finding = if constraint.message.is_some() { finding.label(words.instance) } else { finding };
    Attribution::Constraint(constraint).word_instance(finding, words.name, words.value, words.instance)
}

/// Says how far the count goes. `horizon` is exclusive.
pub(super) fn with_horizon(finding: Finding, event: &Event, horizon: i64) -> Finding {
    let label = format!("the series has no end; instances are counted up to {}", Date::of(horizon - 1));
    finding.related(event.spans.rule.unwrap_or(event.spans.start), label)
}

pub(super) fn not_verified(rule: Rule, event: &Event, cause: &str) -> Finding {
    Finding::new(rule, event.spans.rule.unwrap_or(event.spans.start), format!("not verified: {cause}"))
        .help("end the series sooner or let it repeat less often, or waive the rule for this UID")
        .cite("")
}
