//! Dates, times and offsets in their two spellings: iCalendar's compact one (`20260105T100000Z`) and
//! the extended one of xCal and jCal (`2026-01-05T10:00:00Z`).
//!
//! Only the shape is judged. Whether there is a 30 February is for the value grammars to say.

use std::ops::Deref;

use super::value_type::ValueType;

const LONGEST: usize = "0000-00-00T00:00:00Z".len();

/// A respelled value, on the stack. `arena.alloc_str(&spelled)` keeps it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spelled {
    bytes: [u8; LONGEST],
    length: usize,
}

impl Deref for Spelled {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        str::from_utf8(&self.bytes[..self.length]).unwrap_or_default()
    }
}

/// The extended shapes of a type: `0` is a digit, `+` a sign, and `-` and `:` are separators.
#[inline(always)]
fn shapes(value_type: ValueType) -> &'static [&'static [u8]] {
    match value_type {
        ValueType::Date => &[b"0000-00-00"],
        ValueType::DateTime => &[b"0000-00-00T00:00:00Z", b"0000-00-00T00:00:00"],
        ValueType::Time => &[b"00:00:00Z", b"00:00:00"],
        ValueType::UtcOffset => &[b"+00:00", b"+00:00:00"],
        _ => &[],
    }
}

/// Whether the type is spelled differently in iCalendar. Periods and rules hold such values too.
pub(crate) fn has_two_spellings(value_type: ValueType) -> bool {
    !shapes(value_type).is_empty()
}

/// iCalendar's spelling of `extended`, if that has exactly the extended shape of the type.
#[inline]
pub(crate) fn compact(value_type: ValueType, extended: &str) -> Option<Spelled> {
    // With the shape known to the compiler, the loop is unrolled.
    match (value_type, extended.len()) {
        (ValueType::DateTime, LONGEST) => without_separators(shapes(ValueType::DateTime)[0], extended),
        (ValueType::DateTime, _) => without_separators(shapes(ValueType::DateTime)[1], extended),
        _ => shapes(value_type).iter().find_map(|shape| without_separators(shape, extended)),
    }
}

#[inline(always)]
fn without_separators(shape: &[u8], extended: &str) -> Option<Spelled> {
    let bytes = Some(extended.as_bytes()).filter(|bytes| bytes.len() == shape.len())?;
    let (mut spelled, mut is_fit) = (Spelled { bytes: [0; LONGEST], length: 0 }, true);
    for (at, &wanted) in shape.iter().enumerate() {
        is_fit &= fits(wanted, bytes[at]);
        spelled.bytes[spelled.length] = bytes[at];
        spelled.length += usize::from(!is_separator(wanted));
    }
    is_fit.then_some(spelled)
}

/// The extended spelling of `compact`, if that has the compact shape of the type, in either case.
pub(crate) fn extended(value_type: ValueType, compact: &str) -> Option<Spelled> {
    let separators = |shape: &[u8]| match value_type {
        ValueType::DateTime => 4,
        _ if shape.len() == "+00:00".len() => 1,
        _ => 2,
    };
    let shape = shapes(value_type).iter().find(|shape| shape.len() == compact.len() + separators(shape))?;
    let mut spelled = Spelled { bytes: [0; LONGEST], length: shape.len() };
    let mut bytes = compact.bytes();
    for (&wanted, slot) in shape.iter().zip(&mut spelled.bytes) {
        *slot = match wanted {
            b'0' => bytes.next().filter(u8::is_ascii_digit)?,
            _ if is_separator(wanted) => wanted,
            _ => Some(bytes.next()?.to_ascii_uppercase()).filter(|&byte| fits(wanted, byte))?,
        };
    }
    Some(spelled)
}

/// A sample of the extended spelling, for messages.
pub(crate) fn extended_example(value_type: ValueType) -> &'static str {
    match value_type {
        ValueType::Date => "2026-01-05",
        ValueType::Time => "10:30:00",
        ValueType::UtcOffset => "+01:00",
        _ => "2026-01-05T10:30:00",
    }
}

/// Which of the two an UNTIL is meant to be, in either spelling.
pub(crate) fn date_or_date_time(text: &str) -> ValueType {
    if text.len() <= "2026-01-05".len() { ValueType::Date } else { ValueType::DateTime }
}

fn is_separator(wanted: u8) -> bool {
    matches!(wanted, b'-' | b':')
}

#[inline]
fn fits(wanted: u8, byte: u8) -> bool {
    match wanted {
        b'0' => byte.is_ascii_digit(),
        b'+' => matches!(byte, b'+' | b'-'),
        _ => byte == wanted,
    }
}

#[cfg(test)]
mod tests {
    use super::ValueType::*;
    use super::*;

    #[test]
    fn each_spelling_leads_to_the_other_and_to_nothing_else() {
        for (value_type, long, short) in [
            (Date, "2026-02-30", "20260230"),
            (DateTime, "2026-01-05T10:00:00", "20260105T100000"),
            (DateTime, "2026-01-05T10:00:00Z", "20260105T100000Z"),
            (Time, "23:59:60Z", "235960Z"),
            (UtcOffset, "-03:30", "-0330"),
            (UtcOffset, "+00:53:28", "+005328"),
        ] {
            assert_eq!(compact(value_type, long).as_deref(), Some(short));
            assert_eq!(extended(value_type, short).as_deref(), Some(long));
            assert!(compact(value_type, short).is_none() && extended(value_type, long).is_none());
        }
        for wrong in
            ["2026-01-05 10:00:00", "2026-01-05T10:00:00z", "2026-01-05T10:00:00+01:00", "2026-01-05"]
        {
            assert!(compact(DateTime, wrong).is_none(), "{wrong}");
        }
    }
}
