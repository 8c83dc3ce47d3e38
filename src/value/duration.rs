//! DURATION (RFC 5545 3.3.6).

use std::fmt;

use super::fault::{Fault, Parsed};
use crate::base::quote;
use crate::catalog::Rule;
use crate::civil::DAY;
use crate::diagnostic::Safety;

/// Days are nominal and seconds exact: they differ across a clock change. Both carry the sign.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Duration {
    pub days: i64,
    pub seconds: i64,
    /// Whether it was written with a `T` part.
    pub has_time: bool,
}

/// The grammar has no bound. Capping each number far beyond year 9999 keeps sums from overflowing.
const LARGEST_NUMBER: i64 = 1 << 40;

/// Takes `1*DIGIT` and the given letter from the front.
fn take(rest: &mut &[u8], unit: u8) -> Option<i64> {
    let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
    if digits == 0 || rest.get(digits)?.to_ascii_uppercase() != unit {
        return None;
    }
    let number =
        rest[..digits].iter().fold(0, |sum, digit| (sum * 10 + i64::from(digit - b'0')).min(LARGEST_NUMBER));
    *rest = &rest[digits + 1..];
    Some(number)
}

fn skip(rest: &mut &[u8], letter: u8) -> bool {
    let found = rest.first().is_some_and(|byte| byte.to_ascii_uppercase() == letter);
    *rest = &rest[usize::from(found)..];
    found
}

fn take_sign(rest: &mut &[u8]) -> i64 {
    if !skip(rest, b'+') && skip(rest, b'-') { -1 } else { 1 }
}

impl Duration {
    pub fn read(text: &str) -> Option<Self> {
        let rest = &mut text.as_bytes();
        let sign = take_sign(rest);
        if !skip(rest, b'P') {
            return None;
        }
        if let Some(weeks) = take(rest, b'W') {
            return rest.is_empty().then_some(Self { days: sign * weeks * 7, ..Self::default() });
        }
        let days = take(rest, b'D');
        let has_time = skip(rest, b'T');
        let seconds = match has_time.then(|| (take(rest, b'H'), take(rest, b'M'), take(rest, b'S'))) {
            None => days.map(|_| 0)?,
            Some((None, None, None) | (Some(_), None, Some(_))) => return None,
            Some((hours, minutes, seconds)) => {
                hours.unwrap_or(0) * 3600 + minutes.unwrap_or(0) * 60 + seconds.unwrap_or(0)
            }
        };
        rest.is_empty().then_some(Self { days: sign * days.unwrap_or(0), seconds: sign * seconds, has_time })
    }

    pub fn parse(text: &str) -> Parsed<Self> {
        Self::read(text).ok_or_else(|| explain(text))
    }

    /// With each day as 24 hours.
    pub fn total_seconds(self) -> i64 {
        self.days * DAY + self.seconds
    }
}

/// In iCalendar's spelling.
impl fmt::Display for Duration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.total_seconds() < 0 { "-P" } else { "P" })?;
        let (days, time) = (self.days.abs(), self.seconds.abs());
        let (hours, minutes, seconds) = (time / 3600, time / 60 % 60, time % 60);
        for (shown, number, before, unit) in [
            (days > 0, days, "", "D"),
            (hours > 0, hours, "T", "H"),
            (minutes > 0 || (hours > 0 && seconds > 0), minutes, if hours == 0 { "T" } else { "" }, "M"),
            (seconds > 0 || days + time == 0, seconds, if time < 60 { "T" } else { "" }, "S"),
        ] {
            if shown {
                write!(f, "{before}{number}{unit}")?;
            }
        }
        Ok(())
    }
}

#[cold]
fn explain(text: &str) -> Box<Fault> {
    let upper = text.to_ascii_uppercase();
    let (date, time) = upper.split_once('T').unwrap_or((&upper, ""));
    let cause = if text.trim() != text {
        "it has white space around it"
    } else if !date.trim_start_matches(['+', '-']).starts_with('P') {
        "it must start with P, as in PT15M or -P1D"
    } else if !text.contains(|c: char| c.is_ascii_digit()) {
        "it has no number"
    } else if date.contains(['H', 'S']) {
        "hours, minutes and seconds must follow a T"
    } else if date.contains(['Y', 'M']) {
        "there are no years or months; minutes must follow a T"
    } else if time.contains(['W', 'D']) {
        "weeks and days come before the T"
    } else if date.contains('W') {
        "weeks cannot be combined with other units"
    } else if time.contains('H') && time.contains('S') && !time.contains('M') {
        "minutes must stand between hours and seconds"
    } else if upper.ends_with('T') {
        "nothing follows the T"
    } else {
        "it has the form P1W or P2DT3H4M5S, in whole numbers"
    };
    let fault = |cause: &str| {
        Fault::new(
            Rule::INVALID_DURATION,
            0..text.len(),
            format!("{} is not a duration: {cause}", quote(text)),
        )
    };
    if let Some(fault) = Fault::of_any_type(text, fault, Duration::parse) {
        return fault;
    }
    // Java puts the sign on the number.
    let signed = ["PT-", "P-"]
        .iter()
        .find_map(|start| Some(format!("-{}{}", &start[..start.len() - 1], upper.strip_prefix(start)?)));
    let has_one_number = upper.split(|c: char| !c.is_ascii_digit()).filter(|it| !it.is_empty()).count() == 1;
    if let Some(meant) = signed.filter(|signed| has_one_number && Duration::read(signed).is_some()) {
        return fault("the sign comes before the P").suggest(Safety::Safe, text, meant);
    }
    match evident_meaning(text.trim()) {
        // Without a number, it may as well be a length that went missing.
        Some(meant) if !text.contains(|c: char| c.is_ascii_digit()) => {
            let fault = fault(cause).suggest(Safety::Unsafe, text, meant.to_string());
            fault.help("give the length, as in PT1H, or write PT0S for none")
        }
        Some(meant) => fault(cause).suggest(Safety::Safe, text, meant.to_string()),
        None => fault(cause),
    }
}

/// What a malformed duration can only mean. An `M` with no `T` or `H` before it could be months.
fn evident_meaning(text: &str) -> Option<Duration> {
    let rest = &mut text.as_bytes();
    let sign = take_sign(rest);
    if !skip(rest, b'P') {
        return None;
    }
    let mut in_time = skip(rest, b'T');
    let days = take(rest, b'W').unwrap_or(0) * 7 + take(rest, b'D').unwrap_or(0);
    in_time |= skip(rest, b'T');
    let hours = take(rest, b'H');
    let minutes = if in_time || hours.is_some() { take(rest, b'M') } else { None };
    let seconds = hours.unwrap_or(0) * 3600 + minutes.unwrap_or(0) * 60 + take(rest, b'S').unwrap_or(0);
    rest.is_empty().then_some(Duration { days: sign * days, seconds: sign * seconds, has_time: seconds > 0 })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_every_shape_of_the_grammar() {
        for (text, seconds) in [("P7W", 4_233_600), ("-PT15M", -900), ("+P1DT5H0M20S", 104_420), ("pt0s", 0)]
        {
            assert_eq!(Duration::read(text).unwrap().total_seconds(), seconds);
        }
    }

    #[test]
    fn repairs_only_what_has_one_meaning() {
        for (text, fix) in [
            ("P1W2D", Some("P9D")),
            ("-P1W6DT15H", Some("-P13DT15H")),
            ("-PT1D", Some("-P1D")),
            ("P1H", Some("PT1H")),
            ("PT1H5S", Some("PT1H0M5S")),
            ("P1DT", Some("P1D")),
            ("P", Some("PT0S")),
            ("PT-15M", Some("-PT15M")),
            ("PT-1H30M", None),
            ("P15M", None),
            ("-15M", None),
            ("PT1.5H", None),
        ] {
            let fault = Duration::parse(text).unwrap_err();
            assert_eq!(fault.fix.map(|(_, _, text)| text).as_deref(), fix, "{text}");
        }
    }
}
