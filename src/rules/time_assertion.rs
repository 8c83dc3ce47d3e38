//! What a constraint demands of the instances of an event, compiled.

use crate::catalog::Rule;
use crate::model::PropertyId;
use crate::value::Duration;

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum TimeAssertion {
    MinLength(Duration),
    MaxLength(Duration),
    /// A bit for each day, from Monday. The night after a day belongs to it until `day_starts`.
    Weekdays {
        days: u8,
        day_starts: i64,
    },
    Hours(Hours),
    /// The midnight at which the first day starts.
    From(i64),
    /// The midnight at which the last day starts.
    To(i64),
    MaxCount(usize),
    /// Among events that share an item of this property or, without one, among all.
    NoOverlap(Option<PropertyId>),
}

/// Seconds from midnight. They run through the night if they close before they open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Hours {
    pub opens: i64,
    pub closes: i64,
}

impl TimeAssertion {
    /// The rule that reports it, unless the constraint names another.
    pub fn rule(&self) -> Rule {
        match self {
            Self::MinLength(_) | Self::MaxLength(_) => Rule::LENGTH_OUT_OF_RANGE,
            Self::Weekdays { .. } => Rule::OUTSIDE_WEEKDAYS,
            Self::Hours(_) => Rule::OUTSIDE_HOURS,
            Self::From(_) | Self::To(_) => Rule::OUTSIDE_DATES,
            Self::MaxCount(_) => Rule::TOO_MANY_INSTANCES,
            Self::NoOverlap(_) => Rule::OVERLAPPING_EVENTS,
        }
    }
}

impl Hours {
    pub fn is_overnight(self) -> bool {
        self.closes < self.opens
    }
}
