//! The proleptic Gregorian calendar as day and second counts from 1970-01-01.
//!
//! jiff's types cannot hold every valid iCalendar time, and these are on the hot path.

pub(crate) mod scale;

pub(crate) const HOUR: i64 = 3600;
pub(crate) const DAY: i64 = 24 * HOUR;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Date {
    pub year: i32,
    pub month: u8,
    pub day: u8,
}

pub(crate) const MONTH_NAMES: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

pub(crate) const WEEKDAY_NAMES: [&str; 7] =
    ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

const DAYS_PER_400_YEARS: i64 = 146_097;
/// From 0000-03-01 to 1970-01-01. Years that start in March end with the leap day.
const EPOCH_SHIFT: i64 = 719_468;

impl Date {
    #[inline]
    pub fn to_days(self) -> i64 {
        let (year, month) = match i64::from(self.month) {
            early @ ..=2 => (i64::from(self.year) - 1, early + 9),
            later => (i64::from(self.year), later - 3),
        };
        let (era, year) = (year.div_euclid(400), year.rem_euclid(400) as u32);
        let in_era = year * 365 + year / 4 - year / 100 + (153 * month as u32 + 2) / 5;
        era * DAYS_PER_400_YEARS + i64::from(in_era) + i64::from(self.day) - 1 - EPOCH_SHIFT
    }

    #[inline]
    pub fn from_days(days: i64) -> Self {
        let shifted = days + EPOCH_SHIFT;
        let (era, day) =
            (shifted.div_euclid(DAYS_PER_400_YEARS), shifted.rem_euclid(DAYS_PER_400_YEARS) as u32);
        let year = (day - day / 1460 + day / 36_524 - day / 146_096) / 365;
        let in_year = day - (year * 365 + year / 4 - year / 100);
        let from_march = (5 * in_year + 2) / 153;
        let month = if from_march < 10 { from_march + 3 } else { from_march - 9 };
        Self {
            year: (era * 400 + i64::from(year) + i64::from(month <= 2)) as i32,
            month: month as u8,
            day: (in_year - (153 * from_march + 2) / 5 + 1) as u8,
        }
    }

    /// The date of a count of seconds.
    pub fn of(seconds: i64) -> Self {
        Self::from_days(seconds.div_euclid(DAY))
    }
}

/// As `2026-01-05`.
impl std::fmt::Display for Date {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }
}

/// The first second of a year.
pub(crate) fn new_year(year: i32) -> i64 {
    Date { year, month: 1, day: 1 }.to_days() * DAY
}

pub(crate) fn is_leap_year(year: i32) -> bool {
    year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)
}

#[inline]
pub(crate) fn days_in_month(year: i32, month: u8) -> u8 {
    match month {
        2 => 28 + u8::from(is_leap_year(year)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

/// 0 for Monday.
pub(crate) fn weekday(days: i64) -> u8 {
    (days + 3).rem_euclid(7) as u8
}

/// Hour, minute and second of a count of seconds.
pub(crate) fn clock(seconds: i64) -> (u8, u8, u8) {
    let time = seconds.rem_euclid(DAY);
    ((time / 3600) as u8, (time / 60 % 60) as u8, (time % 60) as u8)
}

/// A length of time by its two largest units, without its sign: "1 hour 30 minutes".
pub(crate) fn length_in_words(seconds: i64) -> String {
    let mut rest = seconds.unsigned_abs();
    let mut words = Vec::new();
    for (size, unit) in [(86_400, "day"), (3600, "hour"), (60, "minute"), (1, "second")] {
        match rest / size {
            0 => {}
            1 => words.push(format!("1 {unit}")),
            count => words.push(format!("{count} {unit}s")),
        }
        rest %= size;
    }
    words.truncate(2);
    if words.is_empty() { "0 seconds".to_owned() } else { words.join(" ") }
}

pub(crate) fn weekday_name(local: i64) -> &'static str {
    WEEKDAY_NAMES[usize::from(weekday(local.div_euclid(DAY)))]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn day_counts_agree_with_jiff() {
        let epoch = jiff::civil::date(1970, 1, 1);
        for days in (-719_528..2_932_896).step_by(97) {
            let expected = epoch.checked_add(jiff::Span::new().days(days)).unwrap();
            let date = Date::from_days(days);
            assert_eq!(date.to_string(), expected.to_string());
            assert_eq!(date.to_days(), days);
            assert_eq!(weekday(days), expected.weekday().to_monday_zero_offset() as u8);
        }
    }
}
