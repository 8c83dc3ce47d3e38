//! The state of parsing a rule, and the words that its parts are made of.

use std::ops::Range;

use super::part::{Part, Written};
use super::rule::WEEKDAYS;
use crate::base::names::is_name;
use crate::base::scan::same_token;
use crate::base::{alternatives, closest, quote};
use crate::catalog::Rule;
use crate::civil::WEEKDAY_NAMES;
use crate::diagnostic::Safety;
use crate::value::fault::{Fault, Parsed};

pub(super) struct Parser<'t> {
    pub text: &'t str,
    /// By [`Part`].
    pub parts: [Option<Written<'t>>; 16],
    pub faults: Vec<Fault>,
    pub is_partial: bool,
    /// Parts that were reported as empty or misspelt, and so are not missing as well.
    pub attempted: u16,
}

pub(super) fn suggest(fault: Box<Fault>, range: Range<usize>, near: &str) -> Box<Fault> {
    fault.help(format!("did you mean {near}?")).fix(Safety::Unsafe, range, near)
}

/// The index of a name.
#[inline]
pub(super) fn token(part: Part, text: &str, names: &[&str]) -> Parsed<usize> {
    names.iter().position(|name| same_token(text, name)).ok_or_else(|| not_among(part, text, names))
}

/// The days of a range such as MO-FR, as a list.
fn weekday_range(text: &str) -> Option<String> {
    let index = |name| WEEKDAYS.iter().position(|&day| day == name);
    let (first, last) = text.split_once('-')?;
    let (first, last) = (index(first)?, index(last)?);
    let days = WEEKDAYS.iter().cycle().skip(first).take((last + 7 - first) % 7 + 1);
    Some(Vec::from_iter(days.copied()).join(","))
}

#[cold]
fn not_among(part: Part, text: &str, names: &[&str]) -> Box<Fault> {
    let message = format!("{} takes {}, not {}", part.name(), alternatives(names), quote(text));
    let fault = Fault::new(Rule::INVALID_RULE_PART, 0..text.len(), message);
    let upper = text.to_ascii_uppercase();
    if let Some(days) = weekday_range(&upper).filter(|_| part == Part::ByDay) {
        return suggest(fault, 0..text.len(), &days);
    }
    // MON for MO, and WEEK for WEEKLY. WEEKDAYS only starts like WE.
    let is_akin = |name: &&str| {
        let weekday = WEEKDAYS.iter().position(|day| day == name).map(|day| WEEKDAY_NAMES[day]);
        let in_full = weekday.unwrap_or(name).to_ascii_uppercase() + "S";
        let shortest = if weekday.is_some() { 3 } else { 4 };
        upper.len() >= shortest && in_full.starts_with(&upper)
    };
    let near = match upper.as_str() {
        _ if part != Part::Freq => None,
        "FORTNIGHTLY" | "BIWEEKLY" => Some("WEEKLY;INTERVAL=2"),
        "QUARTERLY" => Some("MONTHLY;INTERVAL=3"),
        "ANNUAL" | "ANNUALLY" => Some("YEARLY"),
        _ => None,
    };
    let misspelt =
        || closest(text, names.iter().copied()).filter(|name| name.len() > 2 && !upper.starts_with("BI"));
    match near.or_else(|| names.iter().copied().find(is_akin)).or_else(misspelt) {
        Some(near) if is_name(text) && upper.len() <= "FORTNIGHTLY".len() => {
            suggest(fault, 0..text.len(), near)
        }
        _ => fault,
    }
}

/// Digits as a number. The grammar sets no upper bound, and nothing can tell the largest from a larger one.
#[inline]
pub(super) fn digits(text: &str) -> Option<u32> {
    let add = |sum: u32, byte: u8| {
        byte.is_ascii_digit().then(|| sum.saturating_mul(10).saturating_add(u32::from(byte - b'0')))
    };
    text.bytes().try_fold(0, add).filter(|_| !text.is_empty())
}

#[inline]
pub(super) fn number(part: Part, text: &str, least: u32) -> Parsed<u32> {
    digits(text).filter(|&number| number >= least).ok_or_else(|| {
        let message = format!("{} takes a positive whole number, not {}", part.name(), quote(text));
        let fault = |message| Fault::new(Rule::INVALID_RULE_PART, 0..text.len(), message);
        Fault::of_any_type(
            text,
            |cause| fault(format!("{message}: {cause}")),
            |text| number(part, text, least),
        )
        .unwrap_or_else(|| fault(message))
    })
}
