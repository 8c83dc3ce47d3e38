//! What dates mean: the calendar, time zones and recurrence.

pub(crate) mod civil;
mod moment;
pub(crate) mod recurrence;
pub(crate) mod zone;

pub(crate) use moment::{Anchor, Moment};
pub(crate) use zone::{ZoneId, Zones};
