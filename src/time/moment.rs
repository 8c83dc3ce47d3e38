//! A date or time together with what ties it to the world's clock.

use super::zone::{ZoneId, Zones};
use crate::civil::{self, Date};
use crate::model::{Property, known};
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

    /// The same for many values of one property, whose zone is looked up only once.
    #[inline]
    pub fn placing<'p>(property: &'p Property<'p>, zones: &'p Zones) -> impl FnMut(DateTime) -> Self {
        let mut local_anchor = None;
        move |value| match value.form {
            TimeForm::Local => {
                let anchor = *local_anchor.get_or_insert_with(|| Self::new(value, property, zones).anchor);
                Self { local: value.local, anchor }
            }
            _ => Self::new(value, property, zones),
        }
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

    /// "Monday 2026-01-05 at 10:00".
    pub fn spoken(self) -> String {
        let weekday = civil::weekday_name(self.local);
        let (date, zone) = (Date::of(self.local), if self.anchor == Anchor::Utc { " UTC" } else { "" });
        match civil::clock(self.local) {
            _ if self.anchor == Anchor::Date => format!("{weekday} {date}"),
            (hour, minute, 0) => format!("{weekday} {date} at {hour:02}:{minute:02}{zone}"),
            (hour, minute, second) => format!("{weekday} {date} at {hour:02}:{minute:02}:{second:02}{zone}"),
        }
    }

    /// As a property's value.
    pub fn written(self) -> String {
        let form = match self.anchor {
            Anchor::Date => TimeForm::Date,
            Anchor::Utc => TimeForm::Utc,
            _ => TimeForm::Local,
        };
        DateTime::new(self.local, form).to_string()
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
