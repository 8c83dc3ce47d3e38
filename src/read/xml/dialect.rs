//! The four ways to write a calendar in XML, and how they are told apart.

use super::reader::Reader;
use super::tree::{Element, Namespace, Node};
use crate::diagnostic::Finding;
use crate::rules::Rule;
use crate::span::Span;
use crate::value::{ValueType, spelling};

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

/// The evidence on whether a document follows RFC 6321 or its draft. `true` is a vote for the draft.
struct Sample {
    namespace: Namespace,
    /// Where it ends, once a date has been seen.
    end: Option<usize>,
    start: usize,
    dates: Vec<bool>,
    others: Vec<bool>,
}

impl<'t> Reader<'_, 't, '_> {
    /// RFC 6321 or its draft, by how most dates at the start of the element are spelled; without dates,
    /// by the other differences. The first counts twice, and a draw goes to the RFC. Also returns how
    /// far it has looked.
    pub(super) fn rfc_or_draft(&self, element: Element<'t>) -> (Option<Dialect>, usize) {
        let (namespace, start) = (element.namespace, element.span.start());
        let mut sample = Sample { namespace, end: None, start, dates: Vec::new(), others: Vec::new() };
        self.gather(element, &mut sample);
        let is_draft =
            is_mostly_true(sample.dates.into_iter()).or_else(|| is_mostly_true(sample.others.into_iter()));
        let dialect = is_draft.map(|is_draft| if is_draft { Dialect::Daboo } else { Dialect::Rfc });
        (dialect, sample.end.unwrap_or(element.span.end()))
    }

    fn gather(&self, parent: Element<'t>, sample: &mut Sample) {
        for (index, child) in parent.children().enumerate() {
            if sample.end.is_some_and(|end| end <= child.span.start()) {
                return;
            }
            // What is foreign says nothing of the dialect (RFC 6321 4.1).
            let is_unknown_property = || self.is(&parent, "properties") && !self.names_property(&child);
            if child.namespace != sample.namespace
                && (child.namespace != Namespace::None || is_unknown_property())
            {
                continue;
            }
            sample.others.extend(self.other_vote(&parent, &child).filter(|_| index == 0));
            if let Some(is_compact) = self.date_vote(&child) {
                sample.dates.push(is_compact);
                let is_early = child.span.start() < sample.start + SAMPLE_BYTES;
                sample
                    .end
                    .get_or_insert(if is_early { sample.start } else { child.span.start() } + SAMPLE_BYTES);
            }
            self.gather(child, sample);
        }
    }

    fn date_vote(&self, node: &Node) -> Option<bool> {
        let value_type = match self.name(node) {
            _ if !node.is_leaf() => return None,
            "start" | "end" | "until" | "period" => ValueType::DateTime,
            other => ValueType::named(other).filter(|&named| spelling::has_two_spellings(named))?,
        };
        let content = self.decoder.content(node);
        let value = content.trim_ascii().split('/').next()?;
        let is_compact = spelling::extended(value_type, value).is_some();
        (is_compact || spelling::compact(value_type, value).is_some()).then_some(is_compact)
    }

    fn other_vote(&self, parent: &Node, first_child: &Node) -> Option<bool> {
        match (self.name(parent), self.name(first_child)) {
            ("parameters", _) if first_child.is_leaf() => first_child.has_text().then_some(true),
            ("parameters", _) | (_, "latitude" | "code") if self.name(parent) != "value" => Some(false),
            ("geo" | "request-status", "value") => Some(true),
            _ => None,
        }
    }
}

fn is_mostly_true(mut votes: impl Iterator<Item = bool>) -> Option<bool> {
    let weight = |vote| if vote { 1 } else { -1 };
    let first = 2 * weight(votes.next()?);
    Some(first + votes.map(weight).sum::<i32>() > 0)
}
