//! Reading a rule leniently: every fault is named, and what is left can still be expanded.

use std::ops::Range;

use super::part::{Part, Written};
use super::{Frequency, Recur, Skip, WEEKDAYS, items, punctuation};
use crate::diagnostic::{alternatives, closest, quote};
use crate::fix::Safety;
use crate::limits::FINDINGS_PER_RULE_AND_COMPONENT;
use crate::rules::{Rule, is_experimental, is_name};
use crate::scan::same_token;
use crate::time::civil::WEEKDAY_NAMES;
use crate::time::recurrence::Scale;
use crate::value::{DateTime, Fault, Parsed};

pub(crate) struct Reading {
    /// `None` if not even the frequency is known.
    pub rule: Option<Recur>,
    pub faults: Vec<Fault>,
    /// Something had to be left out, so the rule may not be what its author meant.
    pub is_partial: bool,
}

pub(super) struct Parser<'t> {
    pub text: &'t str,
    /// By [`Part`].
    parts: [Option<Written<'t>>; 16],
    pub faults: Vec<Fault>,
    pub is_partial: bool,
    /// Parts that were reported as empty or misspelt, and so are not missing as well.
    attempted: u16,
}

impl Reading {
    /// With `draft`, RSCALE is that of draft-ietf-calext-rscale-03.
    #[inline]
    pub fn new(text: &str, draft: bool) -> Self {
        let reading = Self::literally(text, draft);
        if reading.faults.is_empty() {
            reading
        } else {
            punctuation::corrected(text, draft, &reading).unwrap_or(reading)
        }
    }

    pub(super) fn literally(text: &str, draft: bool) -> Self {
        let mut parser =
            Parser { text, parts: [None; 16], faults: Vec::new(), is_partial: false, attempted: 0 };
        parser.split();
        let rule = parser.rule(draft);
        if parser.is_full() {
            // Mending only the faults that are listed would take a round for each hundred.
            parser.faults.iter_mut().for_each(|fault| fault.repair = None);
        }
        Self { rule, faults: parser.faults, is_partial: parser.is_partial }
    }
}

impl<'t> Parser<'t> {
    #[inline]
    pub fn get(&self, part: Part) -> Option<Written<'t>> {
        self.parts[part as usize]
    }

    /// Whether there is a BYxxx part other than BYSETPOS.
    #[inline]
    pub fn has_lists(&self) -> bool {
        use Part::*;
        [ByDay, ByMonth, ByMonthDay, ByHour, ByMinute, BySecond, ByYearDay, ByWeekNo]
            .into_iter()
            .any(|part| self.is_attempted(part))
    }

    #[inline]
    pub fn is_attempted(&self, part: Part) -> bool {
        self.get(part).is_some() || self.attempted & 1 << part as u16 != 0
    }

    fn is_full(&self) -> bool {
        self.faults.len() > FINDINGS_PER_RULE_AND_COMPONENT
    }

    /// Reports a fault that leaves the meaning clear.
    #[cold]
    #[expect(clippy::boxed_local, reason = "faults are built boxed")]
    pub fn note(&mut self, fault: Box<Fault>) {
        if !self.is_full() {
            self.faults.push(*fault);
        }
    }

    /// Reports something that is left out of the rule.
    #[cold]
    pub fn reject(&mut self, fault: Box<Fault>) {
        self.is_partial = true;
        self.note(fault);
    }

    #[inline]
    fn split(&mut self) {
        let mut has_pairs = None;
        for written in Written::all(self.text) {
            match Part::named(written.name()) {
                Some(part) if !written.value.is_empty() && self.get(part).is_none() => {
                    self.parts[part as usize] = Some(written);
                }
                _ if self.is_full() => self.is_partial = true,
                part => self.stray(written, part, *has_pairs.get_or_insert_with(|| self.text.contains('='))),
            }
        }
    }

    #[cold]
    fn stray(&mut self, written: Written<'t>, part: Option<Part>, has_pairs: bool) {
        let (text, name) = (self.text, written.name());
        match (part, part.and_then(|part| self.get(part))) {
            _ if text.is_empty() => {}
            _ if written.text.is_empty() => {
                let range = written.with_separator(text);
                let message = match range.end == text.len() {
                    true => "the rule ends in a `;`",
                    false => "this `;` separates nothing",
                };
                self.note(written.removed(
                    text,
                    Safety::Safe,
                    Fault::new(Rule::EMPTY_RULE_PART, range, message),
                ));
            }
            (Some(part), _) if written.value.is_empty() => {
                self.attempted |= 1 << part as u16;
                let fault = Fault::new(
                    Rule::EMPTY_RULE_PART,
                    written.range(),
                    format!("{} has no value", part.name()),
                );
                self.note(if part == Part::Freq {
                    fault
                } else {
                    written.removed(text, Safety::Safe, fault)
                });
            }
            (Some(part), Some(first)) => {
                let message = format!("{} may appear only once in a rule", part.name());
                let fault = Fault::new(Rule::REPEATED_RULE_PART, written.range(), message)
                    .related(first.range(), "first given here");
                match first.value.eq_ignore_ascii_case(written.value) {
                    true => self.note(written.removed(text, Safety::Safe, fault.help("remove this repeat"))),
                    false => self.reject(fault),
                }
            }
            _ => {
                let message = format!("{} is not a part of a rule", quote(name));
                let fault = Fault::new(Rule::UNKNOWN_RULE_PART, written.range(), message);
                match closest(name, Part::ALL.map(|(_, name)| name)).and_then(Part::named) {
                    Some(near) if near != Part::Freq || Part::Freq.find(text).is_none() => {
                        self.attempted |= 1 << near as u16;
                        self.reject(suggest(fault, written.start..written.start + name.len(), near.name()));
                    }
                    // With a second `=`, it has swallowed another part, which must not go with it.
                    _ if written.value.contains('=') => self.reject(fault),
                    _ if is_experimental(name) || name.eq_ignore_ascii_case("TZID") => {
                        let fault =
                            fault.help("remove it: a rule takes no extensions, and its zone is DTSTART's");
                        self.note(written.removed(text, Safety::Unsafe, fault));
                    }
                    // A text with no `=` is no rule at all, which is said once.
                    _ if !has_pairs => self.is_partial = true,
                    _ => self.reject(fault),
                }
            }
        }
    }

    #[inline]
    fn single<T>(&mut self, part: Part, parse: impl FnOnce(&str) -> Parsed<T>) -> Option<T> {
        let written = self.get(part)?;
        parse(written.value).map_err(|fault| self.reject(fault.shift(written.value_range().start))).ok()
    }

    #[inline]
    fn rule(&mut self, draft: bool) -> Option<Recur> {
        let frequency = self.single(Part::Freq, |text| token(Part::Freq, text, &Frequency::NAMES));
        let scale = self.get(Part::Rscale).map(|written| self.scale(written));
        let mut rule = Recur {
            frequency: Frequency::ALL[frequency.unwrap_or_default()],
            interval: self.single(Part::Interval, |text| number(Part::Interval, text, 1)).unwrap_or(1),
            count: self.single(Part::Count, |text| number(Part::Count, text, 0)),
            until: self.get(Part::Until).and_then(|written| self.until(written)),
            week_start: self.single(Part::Wkst, |text| token(Part::Wkst, text, &WEEKDAYS)).unwrap_or(0) as u8,
            scale,
            ..Recur::default()
        };
        if self.has_lists() || self.get(Part::BySetPos).is_some() {
            items::read(self, &mut rule, frequency.is_some());
        }
        if scale.is_some() {
            rule.skip = self.skip(draft);
            // The draft moves a date only after BYWEEKNO and BYDAY, which one that does not exist never passes.
            if draft && (rule.has_weekdays() || !rule.week_numbers.is_empty()) {
                rule.skip = Skip::Omit;
            }
        }
        self.check_conflicts(&mut rule, frequency.is_some());
        frequency.map(|_| rule)
    }

    #[inline]
    fn until(&mut self, written: Written<'_>) -> Option<DateTime> {
        DateTime::read(written.value).or_else(|| {
            let is_date = crate::value::spelling::date_or_date_time(written.value.trim())
                == crate::value::ValueType::Date;
            let parse = if is_date { DateTime::parse_date } else { DateTime::parse_date_time };
            let fault = parse(written.value).err()?.shift(written.value_range().start);
            let meant = fault.repair.as_ref().and_then(|(_, _, text)| DateTime::read(text));
            self.is_partial |= meant.is_none();
            self.note(fault);
            meant
        })
    }

    fn scale(&mut self, written: Written<'_>) -> Scale {
        let (name, range) = (written.value, written.value_range());
        let fault = |rule, what: &str| Fault::new(rule, range.clone(), format!("{} {what}", quote(name)));
        let scale = Scale::named(name);
        match scale {
            Some(_) if name.eq_ignore_ascii_case("ISLAMICC") => {
                let fault = fault(Rule::DEPRECATED_RSCALE, "is a deprecated name of ISLAMIC-CIVIL");
                self.note(fault.repair(Safety::Safe, range, "ISLAMIC-CIVIL"));
            }
            Some(_) => {}
            None if !is_name(name) => {
                self.reject(fault(
                    Rule::INVALID_RULE_PART,
                    "is not a name: it may hold letters, digits and `-`",
                ));
            }
            None if is_experimental(name) => {}
            None => {
                let fault = fault(Rule::UNKNOWN_RSCALE, "is not a calendar system that CLDR registers");
                self.reject(match closest(name, Scale::names()) {
                    Some(near) => suggest(fault, range, near),
                    None => fault,
                });
            }
        }
        scale.unwrap_or(Scale::Unknown)
    }

    fn skip(&mut self, draft: bool) -> Skip {
        let (omit, other, default) =
            if draft { ("YES", "OMIT", Skip::Backward) } else { ("OMIT", "YES", Skip::Omit) };
        if let Some(written) =
            self.get(Part::Skip).filter(|written| written.value.eq_ignore_ascii_case(other))
        {
            let (rule, message) = match draft {
                true => (Rule::INVALID_RULE_PART, "the draft spells SKIP=OMIT as SKIP=YES"),
                false => (Rule::DRAFT_SKIP, "SKIP=YES is a draft's spelling, which became SKIP=OMIT"),
            };
            let fault = Fault::new(rule, written.value_range(), message).help(format!("write SKIP={omit}"));
            self.note(fault.repair(Safety::Safe, written.value_range(), omit));
            return Skip::Omit;
        }
        let index = self.single(Part::Skip, |text| token(Part::Skip, text, &[omit, "BACKWARD", "FORWARD"]));
        index.map_or(default, |index| [Skip::Omit, Skip::Backward, Skip::Forward][index])
    }
}

fn suggest(fault: Box<Fault>, range: Range<usize>, near: &str) -> Box<Fault> {
    fault.help(format!("did you mean {near}?")).repair(Safety::Unsafe, range, near)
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
fn number(part: Part, text: &str, least: u32) -> Parsed<u32> {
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
