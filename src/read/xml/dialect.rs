//! The four ways to write a calendar in XML, and how they are told apart.

use super::content::Decoder;
use super::tree::Node;
use crate::diagnostic::Finding;
use crate::rules::Rule;
use crate::span::Span;
use crate::value::{ValueType, spelling};

/// How much of a document decides between RFC 6321 and its draft. It is never cut into pieces.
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

/// RFC 6321 or its draft, by how most dates at the start of `nodes` are spelled; without dates, by
/// the other differences. The first counts twice, and a draw goes to the RFC.
pub(super) fn rfc_or_draft(decoder: Decoder<'_, '_>, nodes: &[Node]) -> Dialect {
    let end = nodes.first().map_or(0, |first| first.span.start() + SAMPLE_BYTES);
    let sample = &nodes[..nodes.iter().take_while(|node| node.span.start() < end).count()];
    let name = |node: &Node| &decoder.text[node.name.range()];
    let dates = sample.iter().filter(|node| node.is_leaf()).filter_map(|node| {
        let value_type = match name(node) {
            "start" | "end" | "until" | "period" => ValueType::DateTime,
            other => ValueType::named(other).filter(|&named| spelling::has_two_spellings(named))?,
        };
        let content = decoder.content(node);
        let value = content.trim_ascii().split('/').next()?;
        let is_compact = spelling::extended(value_type, value).is_some();
        (is_compact || spelling::compact(value_type, value).is_some()).then_some(is_compact)
    });
    let others = sample.windows(2).filter(|pair| !pair[0].is_leaf()).filter_map(|pair| {
        match (name(&pair[0]), name(&pair[1])) {
            ("parameters", _) if pair[1].is_leaf() => pair[1].has_text().then_some(true),
            ("parameters", _) | (_, "latitude" | "code") if name(&pair[0]) != "value" => Some(false),
            ("geo" | "request-status", "value") => Some(true),
            _ => None,
        }
    });
    match is_mostly_true(dates).or_else(|| is_mostly_true(others)) {
        Some(true) => Dialect::Daboo,
        _ => Dialect::Rfc,
    }
}

fn is_mostly_true(mut votes: impl Iterator<Item = bool>) -> Option<bool> {
    let weight = |vote| if vote { 1 } else { -1 };
    let first = 2 * weight(votes.next()?);
    Some(first + votes.map(weight).sum::<i32>() > 0)
}
