//! The lists of the BYxxx parts, item by item.

use super::parser::{Parser, digits, token};
use super::part::{Part, pieces};
use super::rule::{Frequency, Recur, WEEKDAYS};
use crate::base::quote;
use crate::catalog::Rule;
use crate::civil::scale::{Scale, month_bit};
use crate::diagnostic::Safety;
use crate::value::fault::{Fault, Parsed};

#[inline]
pub(super) fn read(parser: &mut Parser<'_>, rule: &mut Recur, is_frequency_known: bool) {
    let limits = rule.scale.unwrap_or(Scale::Gregorian).limits();
    let weeks = limits.year_days.div_ceil(7).min(99);
    rule.seconds = mask(parser, Part::BySecond, 60);
    rule.minutes = mask(parser, Part::ByMinute, 59);
    rule.hours = mask(parser, Part::ByHour, 23) as u32;
    rule.month_days = ordinals(parser, Part::ByMonthDay, limits.month_days);
    rule.year_days = ordinals(parser, Part::ByYearDay, limits.year_days);
    rule.week_numbers = ordinals(parser, Part::ByWeekNo, weeks);
    rule.set_positions = ordinals(parser, Part::BySetPos, limits.year_days.max(366));
    each(parser, Part::ByMonth, |item| month(item, rule.scale).map(|bit| rule.months |= bit));
    let mut numbered = Vec::new();
    let has_week_numbers = parser.get(Part::ByWeekNo).is_some() && rule.frequency == Frequency::Yearly;
    each(parser, Part::ByDay, |item| {
        let (number, name) =
            item.split_at(item.bytes().take_while(|byte| b"+-0123456789".contains(byte)).count());
        let day = match name.is_empty() {
            true => token(Part::ByDay, item, &WEEKDAYS)?,
            false => token(Part::ByDay, name, &WEEKDAYS).map_err(|fault| fault.shift(number.len()))?,
        } as u8;
        if number.is_empty() {
            rule.weekdays |= 1 << day;
            return Ok(());
        }
        let nth = ordinal(Part::ByDay, number, weeks)?;
        if (is_frequency_known && rule.frequency < Frequency::Monthly) || has_week_numbers {
            rule.weekdays |= 1 << day;
            return Err(numbered_weekday(item, number.len(), rule.frequency));
        }
        numbered.push((nth as i8, day));
        Ok(())
    });
    rule.nth_weekdays = sorted(numbered);
}

#[cold]
fn numbered_weekday(item: &str, number_length: usize, frequency: Frequency) -> Box<Fault> {
    let message = match frequency {
        Frequency::Yearly => "a weekday takes no number in a rule with BYWEEKNO".to_owned(),
        _ => format!(
            "a weekday takes a number only in a MONTHLY or YEARLY rule, and this is {}",
            frequency.name()
        ),
    };
    let day = &item[number_length..];
    Fault::new(Rule::CONFLICTING_RULE_PART, 0..item.len(), message).help(match frequency {
        Frequency::Yearly => format!("write {day} for that day of those weeks, or remove BYWEEKNO"),
        _ => format!("write FREQ=MONTHLY to count in each month, or {day} for every such day"),
    })
}

#[inline]
fn each(parser: &mut Parser<'_>, part: Part, mut take: impl FnMut(&str) -> Parsed<()>) {
    let Some(written) = parser.get(part) else { return };
    let list = written.value_range().start;
    for (start, item) in pieces(written.value, b',') {
        if item.is_empty() {
            let comma = list + start.saturating_sub(1);
            let message = format!("this `,` in {} separates nothing", part.name());
            let fault = Fault::new(Rule::EMPTY_RULE_PART, comma..comma + 1, message);
            if parser.faults.last().is_none_or(|last| last.range != fault.range) {
                parser.note(fault.fix(Safety::Safe, comma..comma + 1, ""));
            }
        } else if let Err(fault) = take(item) {
            parser.reject(fault.shift(list + start));
        }
    }
}

#[inline]
fn sorted<T: Ord>(mut list: Vec<T>) -> Box<[T]> {
    if list.len() > 1 {
        list.sort_unstable();
        list.dedup();
    }
    list.into_boxed_slice()
}

#[inline]
fn mask(parser: &mut Parser<'_>, part: Part, most: u16) -> u64 {
    let mut mask = 0;
    each(parser, part, |item| {
        let number = digits(item).filter(|&number| number <= u32::from(most));
        let number = number.ok_or_else(|| outside(part, item, &format!("0 to {most}")))?;
        mask |= 1 << number;
        check_width(item, 2)
    });
    mask
}

#[inline]
fn ordinals(parser: &mut Parser<'_>, part: Part, most: u16) -> Box<[i16]> {
    let mut list = Vec::new();
    each(parser, part, |item| ordinal(part, item, most).map(|number| list.push(number)));
    sorted(list)
}

/// A place counted from the start or, if negative, from the end.
#[inline]
fn ordinal(part: Part, text: &str, most: u16) -> Parsed<i16> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let number = digits(unsigned).filter(|number| (1..=u32::from(most)).contains(number));
    let number = number.ok_or_else(|| outside(part, text, &format!("1 to {most} or -{most} to -1")))? as i16;
    check_width(unsigned, if most > 99 { 3 } else { 2 })
        .map_err(|fault| fault.shift(text.len() - unsigned.len()))?;
    Ok(if text.starts_with('-') { -number } else { number })
}

#[inline]
fn check_width(digits: &str, width: usize) -> Parsed<()> {
    if digits.len() <= width {
        return Ok(());
    }
    let message = format!("{} has more than the {width} digits allowed", quote(digits));
    let fault =
        Fault::new(Rule::INVALID_RULE_PART, 0..digits.len(), message).help("remove the leading zeros");
    Err(fault.fix(Safety::Safe, 0..digits.len() - width, ""))
}

#[cold]
fn outside(part: Part, item: &str, allowed: &str) -> Box<Fault> {
    let subject =
        if part == Part::ByDay { "a weekday's number is" } else { &format!("{} takes", part.name()) };
    Fault::new(Rule::INVALID_RULE_PART, 0..item.len(), format!("{subject} {allowed}, not {}", quote(item)))
}

#[inline]
fn month(item: &str, scale: Option<Scale>) -> Parsed<u32> {
    let limits = scale.unwrap_or(Scale::Gregorian).limits();
    let (number, is_leap) = item.strip_suffix(['L', 'l']).map_or((item, false), |number| (number, true));
    let Some(value) = digits(number).filter(|value| (1..=u32::from(limits.months)).contains(value)) else {
        let fault = outside(Part::ByMonth, item, &format!("1 to {}", limits.months));
        return Err(match scale {
            Some(Scale::Hebrew) => fault.help("the leap month is 5L, and the months after it are 6 to 12"),
            _ => fault,
        });
    };
    check_width(number, 2)?;
    if scale == Some(Scale::Unknown) {
        // Any month may exist, and the rule is never expanded.
        return Ok(month_bit(value.min(15) as u8, is_leap));
    }
    let bit = month_bit(value as u8, is_leap);
    if !is_leap || limits.leap_months & bit != 0 {
        return Ok(bit);
    }
    let message = match scale {
        None => "a leap month needs RSCALE to name its calendar".to_owned(),
        Some(Scale::Hebrew) => format!("the only leap month of the HEBREW calendar is 5L, not {item}"),
        Some(scale) => format!("the {} calendar has no leap months", scale.name()),
    };
    Err(Fault::new(Rule::INVALID_RULE_PART, 0..item.len(), message).cite("RFC 7529 4.2"))
}
