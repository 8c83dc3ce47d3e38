//! A date or time together with what ties it to the world's clock.

use super::{ZoneId, Zones};
use crate::model::Property;
use crate::rules::known;
use crate::value::{DateTime, TimeForm};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Moment {
    /// Seconds from 1970 on the clock that it is written in.
    pub local: i64,
    pub anchor: Anchor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Anchor {
    Date,
    Floating,
    Utc,
    Zone(ZoneId),
    /// It has a TZID that nothing defines.
    UnknownZone,
}

impl Moment {
    /// Places one of a property's values, by the property's TZID.
    #[inline]
    pub fn new(value: DateTime, property: &Property<'_>, zones: &Zones) -> Self {
        let anchor = match value.form {
            TimeForm::Date => Anchor::Date,
            TimeForm::Utc => Anchor::Utc,
            TimeForm::Local => match property.parameter_value(known::TZID_PARAMETER) {
                Some(tzid) => zones.find(&tzid).map_or(Anchor::UnknownZone, Anchor::Zone),
                None => Anchor::Floating,
            },
        };
        Self { local: value.local, anchor }
    }

    /// The single date or date-time of a property, whatever its VALUE parameter says.
    #[inline]
    pub fn of(property: &Property<'_>, zones: &Zones) -> Option<Self> {
        Some(Self::new(DateTime::read(&property.value)?, property, zones))
    }

    /// Seconds from 1970 in UTC. `None` for dates, floating times and zones that cannot be evaluated.
    #[inline]
    pub fn instant(self, zones: &Zones) -> Option<i64> {
        match self.anchor {
            Anchor::Utc => Some(self.local),
            Anchor::Zone(zone) => zones.to_instant(zone, self.local),
            Anchor::Date | Anchor::Floating | Anchor::UnknownZone => None,
        }
    }
}

impl Anchor {
    /// For messages: "DTSTART is …".
    pub fn in_words(self) -> &'static str {
        match self {
            Self::Date => "a date",
            Self::Floating => "a floating time",
            Self::Utc => "a time in UTC",
            Self::Zone(_) | Self::UnknownZone => "a time in a zone",
        }
    }
}
