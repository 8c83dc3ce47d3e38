//! Reading a rule leniently: every fault is named, and what is left can still be expanded.

use super::items;
use super::parser::{Parser, number, suggest, token};
use super::part::{Part, Written};
use super::rule::{Frequency, Recur, Skip, WEEKDAYS};
use crate::base::limits::FINDINGS_PER_RULE_AND_COMPONENT;
use crate::base::names::{is_experimental, is_name};
use crate::base::{closest, quote};
use crate::catalog::Rule;
use crate::civil::scale::Scale;
use crate::diagnostic::Safety;
use crate::value::date_time::DateTime;
use crate::value::fault::{Fault, Parsed};

pub(crate) struct Reading {
    /// `None` if not even the frequency is known.
    pub rule: Option<Recur>,
    pub faults: Vec<Fault>,
    /// Something had to be left out, so the rule may not be what its author meant.
    pub is_partial: bool,
}

impl Reading {
    pub(super) fn literally(text: &str, draft: bool) -> Self {
        let mut parser =
            Parser { text, parts: [None; 16], faults: Vec::new(), is_partial: false, attempted: 0 };
        parser.split();
        let rule = parser.rule(draft);
        if parser.is_full() {
            // Fixing only the faults that are listed would take a round for each hundred.
            parser.faults.iter_mut().for_each(|fault| fault.fix = None);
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
                == crate::value::value_type::ValueType::Date;
            let parse = if is_date { DateTime::parse_date } else { DateTime::parse_date_time };
            let fault = parse(written.value).err()?.shift(written.value_range().start);
            let meant = fault.fix.as_ref().and_then(|(_, _, text)| DateTime::read(text));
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
                self.note(fault.fix(Safety::Safe, range, "ISLAMIC-CIVIL"));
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
            self.note(fault.fix(Safety::Safe, written.value_range(), omit));
            return Skip::Omit;
        }
        let index = self.single(Part::Skip, |text| token(Part::Skip, text, &[omit, "BACKWARD", "FORWARD"]));
        index.map_or(default, |index| [Skip::Omit, Skip::Backward, Skip::Forward][index])
    }
}
