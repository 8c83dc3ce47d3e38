//! Calendar systems (RFC 7529), as months and years laid over the count of days.

use icu_calendar::types::RataDie;
use icu_calendar::{AnyCalendar, AnyCalendarKind, Ref};

use super::Date;
use crate::civil;

/// The calendars of CLDR.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Scale {
    Gregorian,
    Buddhist,
    Iso8601,
    Japanese,
    Roc,
    Chinese,
    Dangi,
    Hebrew,
    Coptic,
    Ethiopic,
    EthiopicAmeteAlem,
    Indian,
    Persian,
    IslamicCivil,
    IslamicTbla,
    IslamicUmalqura,
    Islamic,
    IslamicRgsa,
    /// An `X-` name, or one that is not registered.
    Unknown,
}

/// A scale's first name is the one for messages.
const NAMES: [(&str, Scale); 21] = [
    ("GREGORIAN", Scale::Gregorian),
    ("GREGORY", Scale::Gregorian),
    ("BUDDHIST", Scale::Buddhist),
    ("ISO8601", Scale::Iso8601),
    ("JAPANESE", Scale::Japanese),
    ("ROC", Scale::Roc),
    ("CHINESE", Scale::Chinese),
    ("DANGI", Scale::Dangi),
    ("HEBREW", Scale::Hebrew),
    ("COPTIC", Scale::Coptic),
    ("ETHIOPIC", Scale::Ethiopic),
    ("ETHIOAA", Scale::EthiopicAmeteAlem),
    ("ETHIOPIC-AMETE-ALEM", Scale::EthiopicAmeteAlem),
    ("INDIAN", Scale::Indian),
    ("PERSIAN", Scale::Persian),
    ("ISLAMIC", Scale::Islamic),
    ("ISLAMIC-CIVIL", Scale::IslamicCivil),
    ("ISLAMICC", Scale::IslamicCivil),
    ("ISLAMIC-TBLA", Scale::IslamicTbla),
    ("ISLAMIC-UMALQURA", Scale::IslamicUmalqura),
    ("ISLAMIC-RGSA", Scale::IslamicRgsa),
];

/// The largest numbers that a rule can use.
pub(crate) struct Limits {
    pub months: u8,
    /// Made of [`month_bit`]s.
    pub leap_months: u32,
    pub month_days: u16,
    pub year_days: u16,
}

impl Scale {
    pub fn named(name: &str) -> Option<Self> {
        NAMES.iter().find(|(known, _)| name.eq_ignore_ascii_case(known)).map(|&(_, scale)| scale)
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        NAMES.iter().map(|&(name, _)| name)
    }

    pub fn name(self) -> &'static str {
        NAMES.iter().find(|&&(_, scale)| scale == self).map_or("unknown", |&(name, _)| name)
    }

    /// Whether only the numbering of its years differs from the Gregorian calendar.
    pub fn has_gregorian_months(self) -> bool {
        matches!(self, Self::Gregorian | Self::Buddhist | Self::Iso8601 | Self::Japanese | Self::Roc)
    }

    /// The others depend on sighting the moon, or are not known.
    pub fn is_calculable(self) -> bool {
        !matches!(self, Self::Islamic | Self::IslamicRgsa | Self::Unknown)
    }

    #[inline]
    pub fn limits(self) -> Limits {
        use Scale::*;
        let (months, leap_months, month_days, year_days) = match self {
            Gregorian | Buddhist | Iso8601 | Japanese | Roc | Indian | Persian => (12, 0, 31, 366),
            Chinese | Dangi => (12, month_bit(13, true) - month_bit(1, true), 30, 385),
            Hebrew => (12, month_bit(5, true), 30, 385),
            Coptic | Ethiopic | EthiopicAmeteAlem => (13, 0, 30, 366),
            IslamicCivil | IslamicTbla | IslamicUmalqura => (12, 0, 30, 355),
            // Sighting can give a year of 356 days.
            Islamic | IslamicRgsa => (12, 0, 30, 356),
            Unknown => (99, 0, 99, 999),
        };
        Limits { months, leap_months, month_days, year_days }
    }

    /// `None` if its dates cannot be calculated.
    #[inline]
    pub(crate) fn arithmetic(self) -> Option<Arithmetic> {
        use AnyCalendarKind as Kind;
        const ISLAMIC_YEAR: f64 = 354.367;
        let (kind, mean_year) = match self {
            Self::Gregorian | Self::Buddhist | Self::Iso8601 | Self::Japanese | Self::Roc => {
                return Some(Arithmetic::Gregorian);
            }
            Self::Islamic | Self::IslamicRgsa | Self::Unknown => return None,
            Self::Chinese => (Kind::Chinese, 365.2425),
            Self::Dangi => (Kind::Dangi, 365.2425),
            Self::Hebrew => (Kind::Hebrew, 365.2468),
            Self::Coptic => (Kind::Coptic, 365.25),
            Self::Ethiopic | Self::EthiopicAmeteAlem => (Kind::Ethiopian, 365.25),
            Self::Indian => (Kind::Indian, 365.2425),
            Self::Persian => (Kind::Persian, 365.2424),
            Self::IslamicCivil => (Kind::HijriTabularTypeIIFriday, ISLAMIC_YEAR),
            Self::IslamicTbla => (Kind::HijriTabularTypeIIThursday, ISLAMIC_YEAR),
            Self::IslamicUmalqura => (Kind::HijriUmmAlQura, ISLAMIC_YEAR),
        };
        let is_lunar = self.limits().leap_months != 0 || mean_year == ISLAMIC_YEAR;
        let months = (!is_lunar).then_some(i64::from(self.limits().months));
        Some(Arithmetic::Other(Box::new(Other { calendar: AnyCalendar::new(kind), mean_year, months })))
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Arithmetic {
    Gregorian,
    Other(Box<Other>),
}

#[derive(Clone, Debug)]
pub(crate) struct Other {
    calendar: AnyCalendar,
    mean_year: f64,
    /// In a year. `None` if the months follow the moon.
    months: Option<i64>,
}

/// Days are counted from 1970-01-01.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Month {
    pub first: i64,
    pub length: i64,
    pub year: i32,
    pub number: u8,
    pub is_leap: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Year {
    pub first: i64,
    pub length: i64,
    pub number: i32,
}

impl Month {
    #[inline]
    pub fn gregorian(year: i32, number: u8) -> Self {
        let first = Date { year, month: number, day: 1 }.to_days();
        Self { first, length: civil::days_in_month(year, number).into(), year, number, is_leap: false }
    }

    pub fn end(self) -> i64 {
        self.first + self.length
    }

    pub fn bit(self) -> u32 {
        month_bit(self.number, self.is_leap)
    }
}

impl Year {
    pub fn end(self) -> i64 {
        self.first + self.length
    }
}

const MEAN_LUNAR_MONTH: f64 = 29.530_588;

impl Other {
    fn date(&self, day: i64) -> icu_calendar::Date<Ref<'_, AnyCalendar>> {
        const RATA_DIE_OF_1970: i64 = 719_163;
        icu_calendar::Date::from_rata_die(RataDie::new(day + RATA_DIE_OF_1970), Ref(&self.calendar))
    }
}

impl Arithmetic {
    pub fn is_gregorian(&self) -> bool {
        matches!(self, Self::Gregorian)
    }

    #[inline]
    pub fn month_at(&self, day: i64) -> Month {
        let Self::Other(other) = self else {
            let Date { year, month, day: of_month } = Date::from_days(day);
            let length = civil::days_in_month(year, month).into();
            return Month {
                first: day + 1 - i64::from(of_month),
                length,
                year,
                number: month,
                is_leap: false,
            };
        };
        let date = other.date(day);
        let month = date.month().to_input();
        Month {
            first: day + 1 - i64::from(date.day_of_month().0),
            length: date.days_in_month().into(),
            year: date.year().extended_year(),
            number: month.number(),
            is_leap: month.is_leap(),
        }
    }

    #[inline]
    pub fn year_at(&self, day: i64) -> Year {
        let Self::Other(other) = self else { return gregorian_year(Date::from_days(day).year) };
        let date = other.date(day);
        let first = day + 1 - i64::from(date.day_of_year().0);
        Year { first, length: date.days_in_year().into(), number: date.year().extended_year() }
    }

    /// The year of that number. `known` is any month.
    #[inline]
    pub fn year(&self, number: i32, known: Month) -> Year {
        let Self::Other(other) = self else { return gregorian_year(number) };
        // No calendar strays half a year from its mean, so aiming at the middle cannot miss.
        let distance = (f64::from(number - known.year) + 0.5) * other.mean_year;
        self.year_at(self.year_at(known.first).first + distance as i64)
    }

    #[inline]
    fn months_in_year(&self) -> Option<i64> {
        if let Self::Other(other) = self { other.months } else { Some(12) }
    }

    #[inline]
    pub fn months_between(&self, from: Month, to: Month) -> i64 {
        match self.months_in_year() {
            Some(months) => {
                i64::from(to.year - from.year) * months + i64::from(to.number) - i64::from(from.number)
            }
            None => ((to.first - from.first) as f64 / MEAN_LUNAR_MONTH).round() as i64,
        }
    }

    #[inline]
    pub fn month_after(&self, from: Month, count: i64) -> Month {
        let Some(months) = self.months_in_year() else {
            return self.month_at(from.first + ((count as f64 + 0.5) * MEAN_LUNAR_MONTH) as i64);
        };
        let index = i64::from(from.number) - 1 + count;
        let (year, index) = (from.year + index.div_euclid(months) as i32, index.rem_euclid(months));
        match self {
            Self::Gregorian => Month::gregorian(year, index as u8 + 1),
            // Months have 30 days, but for up to six of 31 at the start and a 13th of five.
            Self::Other(_) => {
                self.month_at(self.year(year, from).first + index * 30 + if months == 13 { 0 } else { 14 })
            }
        }
    }
}

#[inline]
fn gregorian_year(number: i32) -> Year {
    let first = Date { year: number, month: 1, day: 1 }.to_days();
    Year { first, length: 365 + i64::from(civil::is_leap_year(number)), number }
}

pub(crate) fn month_bit(number: u8, is_leap: bool) -> u32 {
    1 << (number + 16 * u8::from(is_leap))
}
