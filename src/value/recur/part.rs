//! The parts of a rule, and where they stand in its text.

use std::ops::Range;

use crate::fix::Safety;
use crate::value::Fault;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Freq,
    Count,
    Until,
    Interval,
    ByDay,
    ByMonth,
    ByMonthDay,
    Wkst,
    BySetPos,
    ByHour,
    ByMinute,
    BySecond,
    ByYearDay,
    ByWeekNo,
    Rscale,
    Skip,
}

/// `NAME=value` in the text of a rule.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Written<'t> {
    pub start: usize,
    pub text: &'t str,
    pub value: &'t str,
}

impl Part {
    /// The common ones first.
    pub(super) const ALL: [(Self, &str); 16] = [
        (Self::Freq, "FREQ"),
        (Self::Count, "COUNT"),
        (Self::Until, "UNTIL"),
        (Self::Interval, "INTERVAL"),
        (Self::ByDay, "BYDAY"),
        (Self::ByMonth, "BYMONTH"),
        (Self::ByMonthDay, "BYMONTHDAY"),
        (Self::Wkst, "WKST"),
        (Self::BySetPos, "BYSETPOS"),
        (Self::ByHour, "BYHOUR"),
        (Self::ByMinute, "BYMINUTE"),
        (Self::BySecond, "BYSECOND"),
        (Self::ByYearDay, "BYYEARDAY"),
        (Self::ByWeekNo, "BYWEEKNO"),
        (Self::Rscale, "RSCALE"),
        (Self::Skip, "SKIP"),
    ];

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    #[inline]
    pub(super) fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|(_, known)| spells(name, known)).map(|&(part, _)| part)
    }

    /// Its first occurrence with a value.
    pub fn find(self, rule: &str) -> Option<Written<'_>> {
        Written::all(rule)
            .find(|part| !part.value.is_empty() && part.name().eq_ignore_ascii_case(self.name()))
    }
}

/// Compares without regard to case, and rules out most names without a call.
#[inline(always)]
pub(super) fn spells(text: &str, name: &str) -> bool {
    text.len() == name.len() && (text == name || text.eq_ignore_ascii_case(name))
}

/// The pieces of a text between separators, each with its offset.
#[inline]
pub(super) fn pieces(text: &str, separator: u8) -> impl Iterator<Item = (usize, &str)> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = text.get(start..)?;
        let length = rest.bytes().position(|byte| byte == separator).unwrap_or(rest.len());
        start += length + 1;
        Some((start - length - 1, &rest[..length]))
    })
}

impl<'t> Written<'t> {
    #[inline]
    pub(super) fn all(rule: &'t str) -> impl Iterator<Item = Self> {
        pieces(rule, b';').map(|(start, text)| {
            let value = text.bytes().position(|byte| byte == b'=').map_or("", |at| &text[at + 1..]);
            Self { start, text, value }
        })
    }

    #[inline]
    pub(super) fn name(self) -> &'t str {
        let name = &self.text[..self.text.len() - self.value.len()];
        name.strip_suffix('=').unwrap_or(name)
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    pub fn value_range(self) -> Range<usize> {
        self.range().end - self.value.len()..self.range().end
    }

    /// The part with one of its semicolons, which is what removing it takes.
    pub fn with_separator(self, rule: &str) -> Range<usize> {
        match self.start {
            0 => 0..(self.text.len() + 1).min(rule.len()),
            start => start - 1..self.range().end,
        }
    }

    pub(super) fn removed(self, rule: &str, safety: Safety, fault: Box<Fault>) -> Box<Fault> {
        fault.repair(safety, self.with_separator(rule), "")
    }
}
