//! Faults: as checks report them ([`Finding`]), and as users get them ([`Diagnostic`]).

mod finding;
mod findings;
mod fix;
mod line_endings;
mod reach;

use std::sync::Arc;

pub(crate) use finding::Finding;
pub(crate) use findings::Findings;
pub(crate) use fix::{Action, Edit, Fix, Safety, are_in_order};
pub(crate) use reach::{EntryCount, Reach, Repeat, Stakes};

use crate::base::clean;
use crate::base::span::Span;
use crate::catalog::Severity;
use crate::readers::Effects;

/// A place in a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position {
    /// From 1.
    pub line: usize,
    /// From 1, in Unicode characters.
    pub column: usize,
    /// From 0, in bytes of the file as saved.
    pub offset: usize,
}

/// A stretch of a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// Its first character.
    pub start: Position,
    /// The character after its last.
    pub end: Position,
    /// The same stretch in the decoded text.
    pub(crate) span: Span,
}

/// One fault in a calendar.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The rule's name, such as `end-not-after-start`.
    pub rule: Arc<str>,
    /// The rule's severity under the active profiles.
    pub severity: Severity,
    /// What is wrong. It may quote the calendar, control characters included.
    pub message: String,
    /// The narrowest text that is wrong.
    pub location: Location,
    /// Other places that explain the fault.
    pub related: Vec<Related>,
    /// The UID of the event, task or other component that it is in.
    pub uid: Option<String>,
    /// How to fix it.
    pub help: Option<String>,
    /// The section that says so, such as `RFC 5545 3.8.2.2`.
    pub reference: Option<String>,
    /// How many occurrences it stands for.
    pub count: usize,
    /// What real calendar readers do about it.
    pub effects: Effects,
    pub(crate) label: Option<String>,
    /// The name and SUMMARY of the top-level component that it is in.
    pub(crate) component: Option<(String, Option<String>)>,
    /// Set for a fault of the whole file. Unlike the UID, it survives reordering.
    pub(crate) group: Option<String>,
    /// The rules that earlier releases reported it under.
    pub(crate) formerly: &'static [crate::catalog::Rule],
    pub(crate) fix: Option<LocatedFix>,
    /// How surely the fault can be fixed, even where no fix is offered, as in mail.
    pub(crate) fixable: Option<crate::diagnostic::Safety>,
    pub(crate) part: Option<Box<InPart>>,
    pub(crate) reach: Reach,
}

/// A second place that a diagnostic refers to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Related {
    /// What is there.
    pub message: String,
    /// Where it is.
    pub location: Location,
}

/// A [`crate::diagnostic::Fix`] with its edits located.
#[derive(Clone, Debug)]
pub(crate) struct LocatedFix {
    pub safety: crate::diagnostic::Safety,
    pub title: String,
    /// In order.
    pub edits: Vec<(Location, String)>,
    /// Set in place of `edits` for a new encoding, or if they are too many to list.
    pub rewrite: Option<crate::diagnostic::Action>,
}

impl LocatedFix {
    /// Its edits on the decoded text, whether they are listed or not.
    pub fn all_edits<'f>(&'f self, text: &'f str) -> impl Iterator<Item = (Span, &'f str)> {
        let listed = self.edits.iter().map(|(at, new)| (at.span, new.as_str()));
        listed.chain(self.rewrite.iter().flat_map(|action| action.edits(text)))
    }
}

/// Where a fault lies inside a mail part whose transfer encoding hides the bytes. The diagnostic's
/// own location is then the encoded body.
#[derive(Clone, Debug)]
pub(crate) struct InPart {
    /// Such as `part 2 (text/calendar, base64)`.
    pub name: Arc<str>,
    /// The decoded text, which the locations below refer to.
    pub text: Arc<str>,
    pub location: Location,
    pub related: Vec<Related>,
}

impl Diagnostic {
    /// What readers do about it, on one line.
    pub(crate) fn effect(&self) -> Option<String> {
        self.effects.sentence().map(|sentence| format!("effect: {sentence}"))
    }

    /// The help and the reference, on one line.
    pub(crate) fn advice(&self) -> Option<String> {
        match (&self.help, &self.reference) {
            (Some(help), Some(reference)) => Some(format!("help: {help} ({reference})")),
            (Some(help), None) => Some(format!("help: {help}")),
            (None, reference) => reference.as_ref().map(|reference| format!("see {reference}")),
        }
    }
}

/// One line, such as `9:7: error[end-not-after-start]: …`, with control characters made visible.
impl std::fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Position { line, column, .. } = self.location.start;
        write!(
            f,
            "{line}:{column}: {}[{}]: {}",
            self.severity.as_str(),
            self.rule,
            clean::clean(&self.message)
        )
    }
}
