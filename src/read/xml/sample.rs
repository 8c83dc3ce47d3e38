//! Telling a document's dialect from a sample of it.

use super::dialect::{Dialect, SAMPLE_BYTES};
use super::reader::Reader;
use super::tree::{Element, Namespace, Node};
use crate::value::{ValueType, spelling};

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

/// The evidence on whether a document follows RFC 6321 or its draft. `true` is a vote for the draft.
pub(super) struct Sample {
    namespace: Namespace,
    /// Where it ends, once a date has been seen.
    end: Option<usize>,
    start: usize,
    dates: Vec<bool>,
    others: Vec<bool>,
}
