//! What holds for all lines of one iCalendar file, and a line that needs no closer look.

use crate::base::span::Span;
use crate::model::Text;
use crate::rules::RuleSet;

/// What the readers of all pieces share.
#[derive(Clone, Copy)]
pub(in crate::read::ics) struct File<'a> {
    pub text: &'a str,
    pub rules: &'a RuleSet,
    pub lone_cr_ends_lines: bool,
    /// The ending that the file's lines have, for those that fixes add.
    pub ending: &'static str,
    pub padding: Option<Padding<'a>>,
    /// Whether to look inside every value for a lost line break or delimiter.
    pub is_thorough: bool,
}

#[derive(Clone, Copy)]
pub(in crate::read::ics) struct Padding<'a> {
    /// What each line ends in, unless that varies, as it does in lines of a fixed width.
    pub suffix: Option<&'a str>,
    /// Whether it was added after folding. If not, a space before a fold is part of the text.
    pub is_before_folds: bool,
}

pub(in crate::read::ics) struct PlainLine<'a> {
    pub text: Text<'a>,
    pub span: Span,
    /// The file's bytes at its start, which may reach beyond its end.
    pub head: &'a [u8; 16],
}

impl<'a> PlainLine<'a> {
    /// All that follows `start`, unless there is white space around it.
    #[inline(always)]
    pub fn name_after<const N: usize>(&self, start: &[u8; N]) -> Option<Text<'a>> {
        let name = (self.head.first_chunk() == Some(start)).then(|| self.text.slice(N..self.text.len()))?;
        (name.trim_ascii().len() == name.len()).then_some(name)
    }
}
