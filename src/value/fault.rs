//! What a value grammar says of a bad value.

use std::ops::Range;

use super::{digits, placeholder};
use crate::catalog::Rule;
use crate::diagnostic::{Finding, Safety};
use crate::model::Text;

/// Boxed, so that success stays cheap to return.
pub(crate) type Parsed<T> = Result<T, Box<Fault>>;

/// Ranges are in the text that was parsed.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub rule: Rule,
    pub range: Range<usize>,
    pub message: String,
    pub help: Option<String>,
    pub reference: Option<&'static str>,
    pub related: Option<(Range<usize>, &'static str)>,
    /// A range, and what to put there.
    pub fix: Option<(Safety, Range<usize>, String)>,
}

impl Fault {
    #[cold]
    pub fn new(rule: Rule, range: Range<usize>, message: impl Into<String>) -> Box<Self> {
        Box::new(Self {
            rule,
            range,
            message: message.into(),
            help: None,
            reference: None,
            related: None,
            fix: None,
        })
    }

    /// What can break a value of any type: a placeholder, or a locale's digits. `fault` words a cause,
    /// and `parse` is the type's grammar.
    #[cold]
    pub(super) fn of_any_type<T>(
        text: &str,
        fault: impl Fn(&str) -> Box<Self>,
        parse: impl Fn(&str) -> Parsed<T>,
    ) -> Option<Box<Self>> {
        if let Some(found) = placeholder::in_malformed(text) {
            return Some(fault(&placeholder::cause(found)).help(placeholder::HELP));
        }
        let ascii = digits::transliterated(text)?;
        let fault = fault(&digits::cause(text));
        Some(
            match parse(&ascii)
                .map_or_else(|other| other.fixed(&ascii), |_| Some((Safety::Safe, ascii.clone())))
            {
                Some((safety, meant)) => fault.suggest(safety, text, meant),
                None => fault,
            },
        )
    }

    /// Advises and offers `meant` in place of all of `text`.
    pub(super) fn suggest(self: Box<Self>, safety: Safety, text: &str, meant: String) -> Box<Self> {
        self.help(format!("write {meant}")).fix(safety, 0..text.len(), meant)
    }

    pub fn help(mut self: Box<Self>, help: impl Into<String>) -> Box<Self> {
        self.help = Some(help.into());
        self
    }

    pub fn cite(mut self: Box<Self>, reference: &'static str) -> Box<Self> {
        self.reference = Some(reference);
        self
    }

    pub fn related(mut self: Box<Self>, range: Range<usize>, label: &'static str) -> Box<Self> {
        self.related = Some((range, label));
        self
    }

    pub fn fix(
        mut self: Box<Self>,
        safety: Safety,
        range: Range<usize>,
        text: impl Into<String>,
    ) -> Box<Self> {
        self.fix = Some((safety, range, text.into()));
        self
    }

    /// For a fault in a part of a longer text that starts `by` bytes in.
    pub fn shift(mut self: Box<Self>, by: usize) -> Box<Self> {
        self.range = self.range.start + by..self.range.end + by;
        let related = self.related.iter_mut().map(|(range, _)| range);
        for range in related.chain(self.fix.iter_mut().map(|(_, range, _)| range)) {
            *range = range.start + by..range.end + by;
        }
        self
    }

    /// The text that was parsed, as the fix leaves it.
    pub fn fixed(&self, parsed: &str) -> Option<(Safety, String)> {
        let (safety, range, new) = self.fix.as_ref()?;
        Some((*safety, [&parsed[..range.start], new, &parsed[range.end..]].concat()))
    }

    /// Without the fix. `parsed` is the text that the ranges are in.
    pub fn into_finding(self, parsed: Text<'_>) -> Finding {
        let finding = Finding::new(self.rule, parsed.slice(self.range).span(), self.message);
        let related =
            Vec::from_iter(self.related.map(|(range, label)| (parsed.slice(range).span(), label.to_owned())));
        Finding { related, help: self.help, reference: self.reference.map(Into::into), ..finding }
    }
}
