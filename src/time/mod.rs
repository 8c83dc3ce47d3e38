//! What dates mean: the calendar, time zones and recurrence.

pub(crate) mod instances;
mod moment;
pub(crate) mod recurrence;
mod series;
mod timeline;
pub(crate) mod zone;

pub(crate) use moment::{Anchor, Moment};
pub(crate) use series::{Instances, Length, Listed, Series, SeriesRule, listed_items};
pub(crate) use timeline::{Timeline, converted_day, is_edge_of_day, midnight, midnight_from, same_form};
pub(crate) use zone::{ZoneId, Zones};
