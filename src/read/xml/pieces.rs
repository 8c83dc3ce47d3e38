//! Reading the pieces of a large document, each by itself.

use bumpalo::Bump;

use super::content::Decoder;
use super::document::Found;
use super::dtd::Dtd;
use super::reader::{Reader, Setting};
use super::skeleton::Hole;
use super::tree::Element;
use super::{markup, parse};
use crate::base::limits::Refusal;
use crate::base::span::Span;
use crate::diagnostic::Findings;
use crate::model::{Component, known};
use crate::read::document::PieceReader;
use crate::rules::RuleSet;

pub(super) struct Pieces<'a> {
    pub text: &'a str,
    pub rules: &'a RuleSet,
    pub dtd: Dtd<'a>,
    /// With the setting of the calendar that each is in.
    pub holes: Vec<(Hole, Setting)>,
}

/// Gives each calendar its pieces. `None` unless every hole is among a calendar's components.
pub(super) fn assign(text: &str, holes: Vec<Hole>, found: &mut Found<'_>) -> Option<Vec<(Hole, Setting)>> {
    let sample = found.sample.map_or(0..0, Span::range);
    let assigned = holes.into_iter().map(|hole| {
        let index =
            found.calendars.partition_point(|(it, _)| !it.implied && it.root.span.end <= hole.span.start);
        let (calendar, setting) = found.calendars.get_mut(index).filter(|(it, _)| !it.implied)?;
        let is_wrapper = |tag: Span| markup::split_name(markup::tag_name(text, tag)).1 == "components";
        let is_in_place = match (setting.dialect.is_flat(), &hole.around[..]) {
            (true, &[.., parent]) => parent == calendar.root.begin,
            (false, &[.., grandparent, parent]) => grandparent == calendar.root.begin && is_wrapper(parent),
            _ => false,
        };
        // The element after the hole was read as a component, so those in it would have been.
        let components = calendar.root.components;
        let is_followed =
            components.binary_search_by_key(&hole.span.end, |component| component.span.start).is_ok();
        let is_sampled = sample.start < hole.span.end() && hole.span.start() < sample.end;
        calendar.pieces.extend(&hole.pieces);
        (is_in_place && is_followed && !is_sampled).then_some((hole, *setting))
    });
    assigned.collect()
}

impl PieceReader for Pieces<'_> {
    fn read<'p>(
        &'p self,
        piece: Span,
        arena: &'p Bump,
        findings: &mut Findings<'_>,
    ) -> Result<Option<&'p [Component<'p>]>, Refusal> {
        let (hole, setting) =
            &self.holes[self.holes.partition_point(|(hole, _)| hole.span.end <= piece.start)];
        let nodes = parse::fragment(self.text, piece, &hole.around).unwrap_or_default();
        let Some(holder) = Element::all(&nodes).next().filter(|holder| !holder.has_text()) else {
            return Ok(None);
        };
        let decoder = Decoder { text: self.text, dtd: &self.dtd, arena };
        let mut reader = Reader::new(decoder, self.rules, findings, *setting, piece.len());
        reader.scope.extend(hole.around.iter().flat_map(|&tag| markup::declarations(self.text, tag)));
        reader.depth = 1;
        for element in holder.children() {
            if reader.is_foreign(&element) || !reader.is_component(element) {
                return Ok(None);
            }
            let component = reader.any_component(element);
            if component.is(known::VTIMEZONE) {
                return Ok(None);
            }
            reader.components.push(component);
        }
        // The whole document has a larger budget than a piece, so only it may be refused.
        Ok(reader.refusal.is_none().then(|| &*arena.alloc_slice_copy(&reader.components)))
    }
}
