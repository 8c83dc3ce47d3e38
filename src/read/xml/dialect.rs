//! The four ways to write a calendar in XML, and how they are told apart.

use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::Finding;

/// How much of a document decides between RFC 6321 and its draft: from its start or, if that has no
/// date, from the first one. It is never cut into pieces.
pub(super) const SAMPLE_BYTES: usize = if cfg!(any(test, fuzzing)) { 512 } else { 32 * 1024 };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    Rfc,
    /// The RFC's elements, with iCalendar's spelling of values.
    Daboo,
    /// The DTD of 2002.
    Many,
    /// Flat elements, as conference tools write them.
    Royer,
}

impl Dialect {
    /// Whether properties are directly in their component, and hold their values as text.
    pub fn is_flat(self) -> bool {
        matches!(self, Self::Many | Self::Royer)
    }

    pub fn specification(self) -> &'static str {
        match self {
            Self::Rfc => "RFC 6321",
            Self::Daboo => "draft-daboo-et-al-icalendar-in-xml-07",
            Self::Many => "draft-ietf-calsch-many-xcal-02",
            Self::Royer => "draft-royer-calsch-xcal-02",
        }
    }

    pub fn outdated(self, span: Span) -> Finding {
        let draft = self.specification();
        let message =
            format!("this is the xCal of {draft}, which RFC 6321 replaced; it is checked by the draft");
        Finding::new(Rule::OLD_XCAL_DIALECT, span, message).cite(draft)
    }
}
