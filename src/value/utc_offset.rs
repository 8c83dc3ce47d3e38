//! UTC-OFFSET (RFC 5545 3.3.14), in seconds east of Greenwich.

use super::fault::{Fault, Parsed};
use crate::base::quote;
use crate::catalog::Rule;
use crate::diagnostic::Safety;

/// Takes `-0000` too, which [`parse`] refuses.
pub(crate) fn read(text: &str) -> Option<i32> {
    let (sign, digits) = match text.as_bytes() {
        [b'+', digits @ ..] => (1, digits),
        [b'-', digits @ ..] => (-1, digits),
        _ => return None,
    };
    if !matches!(digits.len(), 4 | 6) || !digits.iter().all(u8::is_ascii_digit) {
        return None;
    }
    let field = |at: usize| {
        digits.get(at..at + 2).map_or(0, |d| i32::from(d[0] - b'0') * 10 + i32::from(d[1] - b'0'))
    };
    let (hours, minutes, seconds) = (field(0), field(2), field(4));
    (hours < 24 && minutes < 60 && seconds < 60).then_some(sign * (hours * 3600 + minutes * 60 + seconds))
}

pub(crate) fn parse(text: &str) -> Parsed<i32> {
    let fault = |cause: &str| {
        Fault::new(
            Rule::INVALID_UTC_OFFSET,
            0..text.len(),
            format!("{} is not a UTC offset: {cause}", quote(text)),
        )
    };
    let suggest =
        |cause: &str, safety: Safety, offset: i32| fault(cause).suggest(safety, text, spell(offset));
    match read(text) {
        Some(0) if text.starts_with('-') => return Err(suggest("zero takes a plus sign", Safety::Safe, 0)),
        Some(offset) => return Ok(offset),
        None => {}
    }
    if let Some(fault) = Fault::of_any_type(text, fault, parse) {
        return Err(fault);
    }
    let compact = text.trim().replace(':', "");
    let (sign, digits) = compact.split_at(usize::from(compact.starts_with(['+', '-'])));
    let as_seconds = compact.parse::<i32>().ok().filter(|seconds| {
        !text.contains(':') && seconds % 900 == 0 && (3600..=14 * 3600).contains(&seconds.unsigned_abs())
    });
    // As in the local mean time +005328. Whole minutes are no such case.
    let as_minutes =
        read(&format!("{sign}00{digits}")).filter(|offset| digits.len() == 4 && offset % 60 != 0);
    Err(if let Some(offset) = read(&compact) {
        suggest("it takes no colons or spaces", Safety::Safe, offset)
    } else if let Some(offset) = read(&format!("+{compact}")) {
        let help = format!("write {} east of Greenwich, or {} west of it", spell(offset), spell(-offset));
        let fault = suggest("the sign is missing", Safety::Unsafe, offset);
        if offset == 0 { fault } else { fault.help(help) }
    } else if let Some(offset) = as_seconds {
        suggest("hours run from 00 to 23; this may be a number of seconds", Safety::Unsafe, offset)
    } else if let Some(offset) = as_minutes {
        suggest("hours run from 00 to 23; these may be minutes and seconds", Safety::Unsafe, offset)
    } else {
        fault("it has the form +0100 or -033000, with hours up to 23")
    })
}

/// In iCalendar's spelling.
pub(crate) fn spell(offset: i32) -> String {
    let (sign, size) = (if offset < 0 { '-' } else { '+' }, offset.abs());
    match size % 60 {
        0 => format!("{sign}{:02}{:02}", size / 3600, size / 60 % 60),
        seconds => format!("{sign}{:02}{:02}{seconds:02}", size / 3600, size / 60 % 60),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_are_read_or_repaired() {
        assert_eq!(parse("-033015").unwrap(), -12_615);
        for (text, fix) in [
            ("-0000", "+0000"),
            ("+01:00", "+0100"),
            ("0530", "+0530"),
            ("+5328", "+005328"),
            ("+3600", "+0100"),
        ] {
            assert_eq!(parse(text).unwrap_err().fix.unwrap().2, fix);
        }
        assert!(parse("+010060").is_err());
        assert!(parse("+2400").unwrap_err().fix.is_none());
    }
}
