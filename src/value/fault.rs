//! What a value grammar says of a bad value.

use std::ops::Range;

use crate::diagnostic::Finding;
use crate::fix::Safety;
use crate::model::Text;
use crate::rules::Rule;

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
    /// A range, and what to put there.
    pub repair: Option<(Safety, Range<usize>, String)>,
}

impl Fault {
    #[cold]
    pub fn new(rule: Rule, range: Range<usize>, message: impl Into<String>) -> Box<Self> {
        Box::new(Self { rule, range, message: message.into(), help: None, reference: None, repair: None })
    }

    pub fn help(mut self: Box<Self>, help: impl Into<String>) -> Box<Self> {
        self.help = Some(help.into());
        self
    }

    pub fn cite(mut self: Box<Self>, reference: &'static str) -> Box<Self> {
        self.reference = Some(reference);
        self
    }

    pub fn repair(
        mut self: Box<Self>,
        safety: Safety,
        range: Range<usize>,
        text: impl Into<String>,
    ) -> Box<Self> {
        self.repair = Some((safety, range, text.into()));
        self
    }

    /// For a fault in a part of a longer text that starts `by` bytes in.
    pub fn shift(mut self: Box<Self>, by: usize) -> Box<Self> {
        self.range = self.range.start + by..self.range.end + by;
        if let Some((_, range, _)) = &mut self.repair {
            *range = range.start + by..range.end + by;
        }
        self
    }

    /// Without the repair. `parsed` is the text that the ranges are in.
    pub fn into_finding(self, parsed: Text<'_>) -> Finding {
        let finding = Finding::new(self.rule, parsed.slice(self.range).span(), self.message);
        Finding { help: self.help, reference: self.reference.map(Into::into), ..finding }
    }
}
