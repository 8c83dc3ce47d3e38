//! What a fix does to the text.

use super::line_endings::line_ending_edits;
use crate::base::limits::{EDITS_PER_PROPERTY, FAULTS_FIXED, LISTED_EDITS};
use crate::base::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Safety {
    /// Keeps the calendar's meaning.
    Safe,
    /// Involves a guess.
    Unsafe,
}

impl Safety {
    pub fn as_str(self) -> &'static str {
        if self == Self::Safe { "safe" } else { "unsafe" }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub fn replace(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    pub fn insert(offset: usize, text: impl Into<String>) -> Self {
        Self::replace(Span::at(offset), text)
    }

    pub fn delete(span: Span) -> Self {
        Self::replace(span, "")
    }

    /// For a fault that stands `count` times in one property of `source`. More than a few replacements
    /// become one edit, which keeps what lies between them; too many become none.
    pub fn each<'t>(
        source: &'t str,
        count: usize,
        replacements: impl Iterator<Item = (Span, &'t str)>,
    ) -> Vec<Self> {
        const FEW: usize = 4;
        if count <= FEW {
            return replacements.map(|(span, text)| Self::replace(span, text)).collect();
        } else if count > EDITS_PER_PROPERTY {
            return Vec::new();
        }
        let mut whole = None::<Self>;
        for (span, text) in replacements {
            let whole = whole.get_or_insert_with(|| Self::insert(span.start(), ""));
            whole.text.extend([&source[whole.span.end()..span.start()], text]);
            whole.span.end = span.end;
        }
        Vec::from_iter(whole)
    }
}

/// Whether each ends before the next starts.
pub(crate) fn are_in_order(edits: &[Edit]) -> bool {
    edits.is_sorted_by(|first, next| first.span.end <= next.span.start)
}

#[derive(Clone, Debug)]
pub(crate) struct Fix {
    pub safety: Safety,
    /// Imperative and lower case: "add VALUE=DATE".
    pub title: String,
    pub action: Action,
}

#[derive(Clone, Debug)]
pub(crate) enum Action {
    /// Applied together or not at all.
    Edits(Vec<Edit>),
    /// Ends every line in CRLF. Kept abstract, as it may concern millions of lines.
    LineEndings,
    /// Saves the decoded text as UTF-8.
    Recode,
    /// Removes the byte-order mark of UTF-8.
    DropMark,
}

impl Action {
    /// Its edits on the decoded text, in order once it is settled.
    pub fn edits<'a>(&'a self, text: &'a str) -> Box<dyn Iterator<Item = (Span, &'a str)> + 'a> {
        match self {
            Self::Edits(edits) => Box::new(edits.iter().map(|edit| (edit.span, edit.text.as_str()))),
            Self::LineEndings => Box::new(line_ending_edits(text)),
            Self::Recode | Self::DropMark => Box::new(std::iter::empty()),
        }
    }
}

impl Fix {
    pub fn edits(safety: Safety, title: String, edits: Vec<Edit>) -> Self {
        Self { safety, title, action: Action::Edits(edits) }
    }

    /// Those that reports show: all or none.
    pub fn listed_edits(&self) -> &[Edit] {
        match &self.action {
            Action::Edits(edits) if edits.len() <= LISTED_EDITS => edits,
            _ => &[],
        }
    }

    /// With its edits in order, and spelt out if they are few. `None` if they overlap.
    pub fn settled(mut self, text: &str) -> Option<Self> {
        match &mut self.action {
            Action::LineEndings if line_ending_edits(text).nth(LISTED_EDITS).is_none() => {
                let edits = line_ending_edits(text).map(|(span, text)| Edit::replace(span, text));
                self.action = Action::Edits(edits.collect());
            }
            Action::Edits(edits) => {
                edits.sort_by_key(|edit| edit.span);
                // The text of an XML entity is at fault once for each use.
                edits.dedup_by(|later, first| later == first && first.span.len() > 0);
                if edits.is_empty() || !are_in_order(edits) {
                    return None;
                }
            }
            _ => {}
        }
        Some(self)
    }

    /// Adds edits for one more occurrence of the fault.
    pub fn extend(&mut self, more: impl IntoIterator<Item = Edit>) {
        if let Action::Edits(edits) = &mut self.action {
            let room = FAULTS_FIXED.saturating_sub(edits.len());
            edits.extend(more.into_iter().take(room));
        }
    }

    /// Joins the fix of another occurrence. Safe fixes go first: the others get their turn once
    /// those have been applied.
    pub fn absorb(&mut self, other: Fix) {
        if other.safety < self.safety {
            *self = other;
        } else if let (true, Action::Edits(edits)) = (other.safety == self.safety, other.action) {
            self.extend(edits);
        }
    }
}
