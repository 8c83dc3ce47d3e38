//! What a fix does to the text.

use crate::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Safety {
    /// Keeps the calendar's meaning.
    Safe,
    /// Involves a guess.
    Unsafe,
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
}

#[derive(Clone, Debug)]
pub(crate) struct Remedy {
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

impl Remedy {
    pub fn edits(safety: Safety, title: String, edits: Vec<Edit>) -> Self {
        Self { safety, title, action: Action::Edits(edits) }
    }

    pub fn listed_edits(&self) -> &[Edit] {
        if let Action::Edits(edits) = &self.action { edits } else { &[] }
    }

    /// Adds edits for one more occurrence of the fault.
    pub fn extend(&mut self, more: impl IntoIterator<Item = Edit>) {
        if let Action::Edits(edits) = &mut self.action
            && edits.len() < crate::limits::EDITS_PER_FIX
        {
            edits.extend(more);
        }
    }

    /// Joins the fix of another occurrence. Safe fixes go first: the others get their turn once
    /// those have been applied.
    pub fn absorb(&mut self, other: Remedy) {
        if other.safety < self.safety {
            *self = other;
        } else if let (true, Action::Edits(edits)) = (other.safety == self.safety, other.action) {
            self.extend(edits);
        }
    }
}
