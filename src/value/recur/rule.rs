//! A recurrence rule, as parsed.

use crate::civil::scale::{Scale, month_bit};
use crate::civil::{DAY, weekday};
use crate::value::date_time::DateTime;

/// In the order of `civil::weekday`.
pub(crate) const WEEKDAYS: [&str; 7] = ["MO", "TU", "WE", "TH", "FR", "SA", "SU"];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Frequency {
    Secondly,
    Minutely,
    Hourly,
    #[default]
    Daily,
    Weekly,
    Monthly,
    Yearly,
}

impl Frequency {
    pub const ALL: [Self; 7] = [
        Self::Secondly,
        Self::Minutely,
        Self::Hourly,
        Self::Daily,
        Self::Weekly,
        Self::Monthly,
        Self::Yearly,
    ];
    pub(super) const NAMES: [&str; 7] =
        ["SECONDLY", "MINUTELY", "HOURLY", "DAILY", "WEEKLY", "MONTHLY", "YEARLY"];

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    pub fn unit(self) -> &'static str {
        ["second", "minute", "hour", "day", "week", "month", "year"][self as usize]
    }
}

/// What becomes of a date that does not exist.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Skip {
    #[default]
    Omit,
    Backward,
    Forward,
}

/// A rule. Sets of small numbers are bit masks, and lists are sorted; both are empty if the part is absent.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Recur {
    pub frequency: Frequency,
    pub interval: u32,
    pub count: Option<u32>,
    pub until: Option<DateTime>,
    pub seconds: u64,
    pub minutes: u64,
    pub hours: u32,
    /// The BYDAY items without a number. Bit 0 is Monday.
    pub weekdays: u8,
    /// Those with one, as number and weekday.
    pub nth_weekdays: Box<[(i8, u8)]>,
    pub month_days: Box<[i16]>,
    pub year_days: Box<[i16]>,
    pub week_numbers: Box<[i16]>,
    /// Made of [`month_bit`]s.
    pub months: u32,
    pub set_positions: Box<[i16]>,
    pub week_start: u8,
    /// `None` without RSCALE.
    pub scale: Option<Scale>,
    pub skip: Skip,
}

impl Recur {
    pub fn is_finite(&self) -> bool {
        self.count.is_some() || self.until.is_some()
    }

    pub fn has_weekdays(&self) -> bool {
        self.weekdays != 0 || !self.nth_weekdays.is_empty()
    }

    /// Whether it names days, or leaves them to DTSTART.
    pub fn names_days(&self) -> bool {
        self.has_weekdays() || !self.month_days.is_empty() || !self.year_days.is_empty()
    }

    pub fn names_leap_month(&self) -> bool {
        self.months >= month_bit(0, true)
    }

    /// Whether a start is plainly on the rule: that has no BYxxx part, or only the start's weekday among others.
    #[inline]
    pub fn surely_gives(&self, start: i64) -> bool {
        (self.weekdays == 0 || self.weekdays >> weekday(start.div_euclid(DAY)) & 1 == 1)
            && self.seconds | self.minutes | u64::from(self.hours | self.months) == 0
            && self.nth_weekdays.is_empty()
            && [&self.month_days, &self.year_days, &self.week_numbers, &self.set_positions]
                .iter()
                .all(|list| list.is_empty())
    }

    /// A yearly BYMONTHDAY with nothing to say which month. With BYDAY, as in Friday the 13th, readers take all.
    pub fn leaves_month_open(&self) -> bool {
        self.frequency == Frequency::Yearly
            && !self.month_days.is_empty()
            && self.months == 0
            && self.week_numbers.is_empty()
            && self.year_days.is_empty()
            && !self.has_weekdays()
    }

    /// A BYWEEKNO with nothing to say which day.
    pub fn leaves_weekday_open(&self) -> bool {
        !self.week_numbers.is_empty() && !self.names_days()
    }
}

/// The numbers of the bits that are set, in rising order.
pub(crate) fn bits(mask: impl Into<u64>) -> impl Iterator<Item = u8> + Clone {
    let mut mask = mask.into();
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as u8)?;
        mask &= mask - 1;
        Some(bit)
    })
}
