//! DATE, DATE-TIME and TIME (RFC 5545 3.3.4, 3.3.5, 3.3.12).

use std::fmt;

use super::fault::{Fault, Parsed};
use crate::base::quote;
use crate::catalog::Rule;
use crate::civil::{self, DAY, Date, MONTH_NAMES};
use crate::diagnostic::Safety;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct DateTime {
    /// Seconds from 1970 on its own clock. Second 60 counts as 59, as RFC 5545 advises.
    pub local: i64,
    pub form: TimeForm,
    pub leap_second: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TimeForm {
    Date,
    /// Floating, unless the property has a TZID.
    Local,
    Utc,
}

/// Eight digits as four two-digit numbers, all at once.
#[inline(always)]
fn pairs(digits: [u8; 8]) -> Option<[u8; 4]> {
    const ONES: u64 = u64::MAX / 255;
    let values = u64::from_le_bytes(digits) ^ (ONES * 0x30);
    // A byte above 9 has a high bit set, or gets one when 6 is added.
    if (values | values.wrapping_add(ONES * 6)) & (ONES * 0xF0) != 0 {
        return None;
    }
    let [a, _, b, _, c, _, d, _] = (values * 10 + (values >> 8)).to_le_bytes();
    Some([a, b, c, d])
}

#[inline(always)]
fn date_fields(digits: &[u8; 8]) -> Option<Date> {
    let [century, year, month, day] = pairs(*digits)?;
    Some(Date { year: i32::from(century) * 100 + i32::from(year), month, day })
}

/// Hour, minute, second and form. The grammar's letters are case-insensitive, as all ABNF strings are.
#[inline(always)]
fn time_fields(text: &[u8]) -> Option<(u8, u8, u8, TimeForm)> {
    let (d, suffix) = text.split_first_chunk::<6>()?;
    let form = match suffix {
        [] => TimeForm::Local,
        [b'Z' | b'z'] => TimeForm::Utc,
        _ => return None,
    };
    let [hour, minute, second, _] = pairs([d[0], d[1], d[2], d[3], d[4], d[5], b'0', b'0'])?;
    Some((hour, minute, second, form))
}

impl DateTime {
    pub fn new(local: i64, form: TimeForm) -> Self {
        Self { local, form, leap_second: false }
    }

    /// A date or a date-time, whichever it is, without saying what is wrong.
    #[inline(always)]
    pub fn read(text: &str) -> Option<Self> {
        let (date, rest) = text.as_bytes().split_first_chunk::<8>()?;
        let date = date_fields(date)?;
        if !(1..=12).contains(&date.month)
            || date.day == 0
            || (date.day > 28 && date.day > civil::days_in_month(date.year, date.month))
        {
            return None;
        }
        let midnight = date.to_days() * DAY;
        let time = match rest {
            [] => return Some(Self::new(midnight, TimeForm::Date)),
            [b'T' | b't', time @ ..] => time,
            _ => return None,
        };
        let (hour, minute, second, form) = time_fields(time)?;
        let clock = i64::from(hour) * 3600 + i64::from(minute) * 60 + i64::from(second.min(59));
        (hour < 24 && minute < 60 && second <= 60).then_some(Self {
            local: midnight + clock,
            form,
            leap_second: second == 60,
        })
    }

    #[inline]
    pub fn parse_date(text: &str) -> Parsed<Self> {
        Self::read(text).filter(|value| value.form == TimeForm::Date).ok_or_else(|| explain(text, true))
    }

    #[inline]
    pub fn parse_date_time(text: &str) -> Parsed<Self> {
        Self::read(text).filter(|value| value.form != TimeForm::Date).ok_or_else(|| explain(text, false))
    }

    /// A TIME, as that time on 1970-01-01.
    pub fn parse_time(text: &str) -> Parsed<Self> {
        Self::read(&format!("19700101T{text}")).ok_or_else(|| {
            let fault = |cause: &str| {
                Fault::new(
                    Rule::INVALID_TIME,
                    0..text.len(),
                    format!("{} is not a time: {cause}", quote(text)),
                )
            };
            Fault::of_any_type(text, fault, Self::parse_time).unwrap_or_else(|| {
                fault(time_cause(text).as_deref().unwrap_or("a time has the form 103000 or 103000Z"))
            })
        })
    }

    /// For a value with a field past its range, the time that carrying gives: 32 January is 1 February.
    pub fn carried(text: &str) -> Option<Self> {
        let (date, rest) = text.as_bytes().split_first_chunk::<8>()?;
        let Date { year, month, day } = date_fields(date).filter(|date| date.month > 0 && date.day > 0)?;
        let (hour, minute, second, form) = match rest {
            [] => (0, 0, 0, TimeForm::Date),
            [b'T', time @ ..] => time_fields(time)?,
            _ => return None,
        };
        let first = Date { year: year + i32::from((month - 1) / 12), month: (month - 1) % 12 + 1, day: 1 };
        let clock = i64::from(hour) * 3600 + i64::from(minute) * 60 + i64::from(second);
        Self::read(&Self::new((first.to_days() + i64::from(day) - 1) * DAY + clock, form).to_string())
    }
}

/// In iCalendar's spelling.
impl fmt::Display for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Date { year, month, day } = Date::of(self.local);
        write!(f, "{year:04}{month:02}{day:02}")?;
        if self.form != TimeForm::Date {
            let (hour, minute, second) = civil::clock(self.local);
            let zulu = if self.form == TimeForm::Utc { "Z" } else { "" };
            write!(f, "T{hour:02}{minute:02}{:02}{zulu}", second + u8::from(self.leap_second))?;
        }
        Ok(())
    }
}

#[cold]
fn explain(text: &str, wants_date: bool) -> Box<Fault> {
    let (rule, kind, shape) = match wants_date {
        true => (Rule::INVALID_DATE, "a date", "a date has the form 20260105"),
        false => (
            Rule::INVALID_DATE_TIME,
            "a date-time",
            "a date-time has the form 20260105T103000, with Z for UTC",
        ),
    };
    let fault =
        |cause: &str| Fault::new(rule, 0..text.len(), format!("{} is not {kind}: {cause}", quote(text)));
    let suggest = |cause: &str, safety: Safety, better: DateTime| {
        fault(cause).suggest(safety, text, better.to_string())
    };
    let wanted =
        |text: &str| DateTime::read(text).filter(|value| (value.form == TimeForm::Date) == wants_date);
    if let Some(value) = DateTime::read(text) {
        let date = DateTime::new(value.local, TimeForm::Date);
        return match wants_date {
            true if value.local % DAY == 0 => suggest("it has a time of day", Safety::Unsafe, date),
            true => fault("it has a time of day")
                .help(format!("write {date} for the whole day, or make it a DATE-TIME to keep the time")),
            false => fault("it has no time of day"),
        };
    }
    let parse = if wants_date { DateTime::parse_date } else { DateTime::parse_date_time };
    if let Some(mut fault) = Fault::of_any_type(text, fault, parse) {
        // A locale that has its own digits may have its own calendar too.
        if fault.fix.take_if(|(_, _, meant)| !("1800".."2200").contains(&meant.as_str())).is_some() {
            return fault.help("write the date of the Gregorian calendar, in ASCII digits");
        }
        return fault;
    }
    if let Some(value) = wanted(text.trim()) {
        return suggest("it has white space around it", Safety::Safe, value);
    }
    let compact = without_separators(text);
    if let Some(value) = wanted(&compact) {
        return suggest("iCalendar puts no separators between the digits", Safety::Safe, value);
    }
    let whole_seconds = match compact.split_once('.') {
        Some((whole, fraction)) => {
            [whole, fraction.trim_start_matches(|c: char| c.is_ascii_digit())].concat()
        }
        None => compact.clone(),
    };
    if let Some(value) = in_utc(&whole_seconds).filter(|_| !wants_date) {
        return suggest("a numeric offset is not allowed; use UTC or a TZID", Safety::Unsafe, value);
    }
    if let Some(value) = wanted(&whole_seconds) {
        return suggest("fractions of a second are not allowed", Safety::Unsafe, value);
    }
    if let Some((minutes, zulu)) = compact.split_at_checked(13)
        && let Some(value) = wanted(&[minutes, "00", zulu].concat())
    {
        return suggest("the seconds are missing", Safety::Unsafe, value);
    }
    let time = || time_cause(compact.get(9..)?);
    fault(&date_cause(&compact).or_else(time).unwrap_or_else(|| shape.to_owned()))
}

/// `2026-01-05T10:00:00` or `2026-01-05 10:00:00` as `20260105T100000`.
fn without_separators(text: &str) -> String {
    let (date, time) =
        text.split_once(['T', 't', ' ']).map_or((text, None), |(date, time)| (date, Some(time)));
    let date = match date.as_bytes() {
        [_, _, _, _, b'-', _, _, b'-', _, _] => date.replace('-', ""),
        _ => date.to_owned(),
    };
    match time {
        Some(time) => format!("{date}T{}", time.replace(':', "")),
        None => date,
    }
}

/// `20260105T100000+0100` as the same instant in UTC.
fn in_utc(text: &str) -> Option<DateTime> {
    let (local, offset) = text.split_at_checked(15)?;
    let offset =
        super::utc_offset::read(offset).or_else(|| super::utc_offset::read(&format!("{offset}00")))?;
    let utc = DateTime::new(DateTime::read(local)?.local - i64::from(offset), TimeForm::Utc);
    DateTime::read(&utc.to_string())
}

fn date_cause(text: &str) -> Option<String> {
    let (digits, rest) = text.as_bytes().split_first_chunk::<8>()?;
    let Date { year, month, day } = date_fields(digits).filter(|_| matches!(rest, [] | [b'T', ..]))?;
    let Some(name) = MONTH_NAMES.get(usize::from(month).wrapping_sub(1)) else {
        return Some(format!("there is no month {month}"));
    };
    let length = civil::days_in_month(year, month);
    match day {
        0 => Some("there is no day 0".to_owned()),
        _ => (day > length).then(|| format!("{name} {year} has {length} days")),
    }
}

fn time_cause(text: &str) -> Option<String> {
    match time_fields(text.as_bytes())? {
        (24, 0, 0, _) => Some("hours run from 00 to 23, and midnight is 000000".to_owned()),
        (24.., ..) => Some("hours run from 00 to 23".to_owned()),
        (_, 60.., ..) => Some("minutes run from 00 to 59".to_owned()),
        (_, _, 61.., _) => Some("seconds run from 00 to 59, or 60 in a leap second".to_owned()),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn valid_values_print_as_they_were_read() {
        for text in ["00000101", "20240229", "20161231T235960Z", "99991231T235959Z", "19690720T201800"] {
            assert_eq!(DateTime::read(text).unwrap().to_string(), text);
        }
    }

    #[test]
    fn faults_name_their_cause_and_the_right_value() {
        for (text, cause, fix) in [
            ("2026-01-05T10:00:00Z", "no separators", Some("20260105T100000Z")),
            ("20260105T003000+0100", "numeric offset", Some("20260104T233000Z")),
            ("20260105T100000.250Z", "fractions", Some("20260105T100000Z")),
            ("20260105T1000Z", "seconds are missing", Some("20260105T100000Z")),
            ("20260230T100000", "February 2026 has 28 days", None),
            ("20260105T240000", "midnight", None),
            ("2026010é5T1", "has the form", None),
        ] {
            let fault = DateTime::parse_date_time(text).unwrap_err();
            assert!(fault.message.contains(cause), "{}", fault.message);
            assert_eq!(fault.fix.map(|(_, _, text)| text).as_deref(), fix);
        }
    }
}
