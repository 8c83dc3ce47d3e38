//! The parts of a rule, and where they stand in its text.

use std::ops::Range;

use crate::base::scan::same_token;
use crate::diagnostic::Safety;
use crate::value::fault::Fault;

/// In the order of xCal's grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Part {
    Rscale,
    Freq,
    Until,
    Count,
    Interval,
    BySecond,
    ByMinute,
    ByHour,
    ByDay,
    ByMonthDay,
    ByYearDay,
    ByWeekNo,
    ByMonth,
    BySetPos,
    Wkst,
    Skip,
}

/// What the values of a part are in xCal and jCal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PartForm {
    Word,
    Number,
    /// A number, or a word such as `5L` for a leap month.
    Month,
    /// A date or a date-time.
    Time,
}

/// `NAME=value` in the text of a rule.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Written<'t> {
    pub start: usize,
    pub text: &'t str,
    pub value: &'t str,
}

impl Part {
    pub const ALL: [(Self, &str); 16] = [
        (Self::Rscale, "RSCALE"),
        (Self::Freq, "FREQ"),
        (Self::Until, "UNTIL"),
        (Self::Count, "COUNT"),
        (Self::Interval, "INTERVAL"),
        (Self::BySecond, "BYSECOND"),
        (Self::ByMinute, "BYMINUTE"),
        (Self::ByHour, "BYHOUR"),
        (Self::ByDay, "BYDAY"),
        (Self::ByMonthDay, "BYMONTHDAY"),
        (Self::ByYearDay, "BYYEARDAY"),
        (Self::ByWeekNo, "BYWEEKNO"),
        (Self::ByMonth, "BYMONTH"),
        (Self::BySetPos, "BYSETPOS"),
        (Self::Wkst, "WKST"),
        (Self::Skip, "SKIP"),
    ];

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    #[inline]
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|(_, known)| same_token(name, known)).map(|&(part, _)| part)
    }

    pub fn form(self) -> PartForm {
        match self {
            Self::Rscale | Self::Freq | Self::ByDay | Self::Wkst | Self::Skip => PartForm::Word,
            Self::ByMonth => PartForm::Month,
            Self::Until => PartForm::Time,
            _ => PartForm::Number,
        }
    }

    pub fn is_list(self) -> bool {
        (Self::BySecond..=Self::BySetPos).contains(&self)
    }

    /// Whether its numbers can count from the end.
    pub fn is_signed(self) -> bool {
        matches!(self, Self::ByDay | Self::ByMonthDay | Self::ByYearDay | Self::ByWeekNo | Self::BySetPos)
    }

    /// The text of a rule less these parts.
    pub fn without(rule: &str, parts: &[Self]) -> String {
        let is_kept =
            |written: &Written<'_>| Self::named(written.name()).is_none_or(|it| !parts.contains(&it));
        Vec::from_iter(Written::all(rule).filter(is_kept).map(|written| written.text)).join(";")
    }

    /// Its first occurrence with a value.
    pub fn find(self, rule: &str) -> Option<Written<'_>> {
        Written::all(rule)
            .find(|part| !part.value.is_empty() && part.name().eq_ignore_ascii_case(self.name()))
    }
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
        fault.fix(safety, self.with_separator(rule), "")
    }
}
