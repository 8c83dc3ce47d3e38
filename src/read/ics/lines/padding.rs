//! White space that a generator or an editor has put at the end of every line.

use super::Lines;
use super::file::Padding;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::{Edit, Finding, Findings, Safety};

const BLANKS: [char; 2] = [' ', '\t'];

impl<'a> Padding<'a> {
    /// The padding of a file whose first or second line and most others have one.
    pub fn of(text: &'a str) -> Option<Self> {
        let blanks = |line: &'a str| &line[line.trim_end_matches(BLANKS).len()..];
        let mut lines = text.split(['\r', '\n']).filter(|line| !line.trim_ascii().is_empty());
        let suffix = lines.by_ref().take(2).map(blanks).find(|suffix| !suffix.is_empty())?;
        let (mut padded, mut bare, mut previous) = (0, 0, suffix);
        let mut padding = Self { suffix: Some(suffix), is_before_folds: true };
        for line in lines {
            if line.starts_with(BLANKS) {
                padding.is_before_folds &= previous.ends_with(suffix);
            }
            previous = blanks(line);
            *(if previous.is_empty() { &mut bare } else { &mut padded }) += 1;
            if super::is_boundary(line) && !previous.is_empty() && previous != suffix {
                padding.suffix = None;
            }
        }
        (padded > bare).then_some(padding)
    }
}

impl Lines<'_> {
    /// Reports the padding of the physical line just read, and returns the line without it.
    #[cold]
    pub(super) fn unpadded(&self, line: Span, padding: Padding<'_>, findings: &mut Findings<'_>) -> Span {
        let text = &self.file.text[line.range()];
        let is_folded = self.file.text[self.position..].starts_with(BLANKS);
        let kept = match padding.suffix {
            _ if text.trim_ascii().is_empty() || (is_folded && !padding.is_before_folds) => text,
            Some(suffix) => text.strip_suffix(suffix).unwrap_or(text),
            None => text.trim_end_matches(BLANKS),
        };
        let blanks = Span::new(line.start() + kept.len(), line.end());
        if blanks.len() > 0 {
            let message = "the line ends in white space, which readers take as part of its value";
            let finding = Finding::new(Rule::TRAILING_SPACE, blanks, message).formerly(&[
                Rule::INVALID_NAME,
                Rule::INVALID_TOKEN,
                Rule::INVALID_DATE_TIME,
                Rule::INVALID_DATE,
                Rule::INVALID_DURATION,
            ]);
            findings.add_to_group("", finding.fix(Safety::Safe, "remove it", vec![Edit::delete(blanks)]));
        }
        Span::new(line.start(), blanks.start())
    }
}
