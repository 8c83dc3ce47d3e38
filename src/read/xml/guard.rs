//! The limits that XML must keep before the parser sees it. The parser recurses, compares every
//! attribute with every other, and expands entities without bound.

use std::ops::ControlFlow;

use foldhash::{HashMap, HashMapExt};

use super::dtd::Dtd;
use super::markup::{self, Kind};
use crate::base::limits::{self, Refusal};
use crate::base::span::Span;

/// What looking an entity up costs, in bytes of the budget.
const REFERENCE_COST: usize = 32;

/// For XML without a DTD.
pub(crate) fn within_limits(text: &str) -> Result<(), Refusal> {
    check(text, &Dtd::default()).map(drop)
}

/// What the parser must not be shown.
#[derive(Clone, Copy, Default)]
pub(super) struct Hazards {
    /// The offset of markup that is never closed. What follows that has not been looked at.
    pub unclosed: Option<usize>,
    /// The offset of a reference to an entity whose tags do not pair up. The parser would let it
    /// open or close the elements around it.
    pub unbalanced: Option<usize>,
}

pub(super) fn check(text: &str, dtd: &Dtd<'_>) -> Result<Hazards, Refusal> {
    if dtd.entity_declarations > limits::XML_ENTITIES {
        return Err(Refusal::new("entities in one DTD", limits::XML_ENTITIES));
    }
    let mut guard = Guard { text, dtd, costs: HashMap::new() };
    guard.measure(Span::new(0, text.len()), 0).map(|measure| measure.hazards)
}

pub(super) fn too_deep() -> Refusal {
    Refusal::new("levels of nested elements", limits::MARKUP_DEPTH)
}

pub(super) fn too_much_expansion() -> Refusal {
    Refusal::new("bytes that XML entities, defaults and namespaces add", limits::XML_EXPANSION_BYTES)
}

#[derive(Clone, Copy, Default)]
struct Measure {
    depth: usize,
    /// Bytes that entities add.
    expansion: usize,
    hazards: Hazards,
}

struct Guard<'a> {
    text: &'a str,
    dtd: &'a Dtd<'a>,
    costs: HashMap<&'a str, Measure>,
}

impl<'a> Guard<'a> {
    fn measure(&mut self, within: Span, level: usize) -> Result<Measure, Refusal> {
        let (text, mut measure) = (self.text, Measure::default());
        // For each open element, the namespace declarations in scope.
        let mut namespaces: Vec<usize> = Vec::new();
        let refusal = markup::walk(text, within, |token, open| {
            let step = (|| {
                if matches!(token.kind, Kind::Start | Kind::Empty) {
                    measure.depth = measure.depth.max(open.len() + 1);
                    namespaces.truncate(open.len());
                    namespaces.push(in_scope(text, token.span, namespaces.last().copied().unwrap_or(0))?);
                }
                if token.kind == Kind::Unclosed {
                    measure.hazards.unclosed = Some(token.span.start());
                }
                if matches!(token.kind, Kind::Start | Kind::Empty | Kind::Text)
                    && !self.dtd.entities.is_empty()
                {
                    for (name, reference) in markup::references(text, token.span) {
                        let entity = self.entity(name, level + 1)?;
                        if entity.hazards.unbalanced.is_some() {
                            measure.hazards.unbalanced.get_or_insert(reference.start());
                        }
                        measure.depth = measure.depth.max(open.len() + entity.depth);
                        measure.expansion = measure.expansion.saturating_add(entity.expansion);
                    }
                }
                match measure {
                    Measure { depth, .. } if depth > limits::MARKUP_DEPTH => Err(too_deep()),
                    Measure { expansion, .. } if expansion > limits::XML_EXPANSION_BYTES => {
                        Err(too_much_expansion())
                    }
                    _ => Ok(()),
                }
            })();
            step.map_or_else(ControlFlow::Break, ControlFlow::Continue)
        });
        refusal.map_or(Ok(measure), Err)
    }

    fn entity(&mut self, name: &'a str, level: usize) -> Result<Measure, Refusal> {
        let Some(&value) = self.dtd.entities.get(name) else { return Ok(Measure::default()) };
        if let Some(&known) = self.costs.get(name) {
            return Ok(known);
        }
        if level > limits::XML_ENTITY_DEPTH {
            return Err(Refusal::new("levels of nested entities", limits::XML_ENTITY_DEPTH));
        }
        // An entity that holds itself is ill-formed, and the parser says so.
        self.costs.insert(name, Measure::default());
        let mut measure = self.measure(value, level)?;
        measure.expansion += value.len() + REFERENCE_COST;
        if !is_balanced(self.text, value) {
            measure.hazards.unbalanced = Some(value.start());
        }
        self.costs.insert(name, measure);
        Ok(measure)
    }
}

fn is_balanced(text: &str, value: Span) -> bool {
    let mut open = Vec::new();
    let pairs_up = markup::tokens(text, value).all(|token| {
        open.extend((token.kind == Kind::Start).then(|| markup::tag_name(text, token.span)));
        token.kind != Kind::End || open.pop() == Some(markup::tag_name(text, token.span))
    });
    pairs_up && open.is_empty()
}

/// The namespace declarations in scope inside a start tag.
fn in_scope(text: &str, tag: Span, inherited: usize) -> Result<usize, Refusal> {
    let mut namespaces = inherited;
    for (index, attribute) in markup::attributes(text, tag).enumerate() {
        namespaces += usize::from(attribute.declared_prefix().is_some());
        if attribute.declared_prefix().is_some() && attribute.value.len() > limits::XML_NAMESPACE_BYTES {
            return Err(Refusal::new("bytes in the name of a namespace", limits::XML_NAMESPACE_BYTES));
        }
        if index == limits::XML_ATTRIBUTES {
            return Err(Refusal::new("attributes on one element", limits::XML_ATTRIBUTES));
        }
        if namespaces > limits::XML_NAMESPACES {
            return Err(Refusal::new("namespace declarations in scope", limits::XML_NAMESPACES));
        }
    }
    Ok(namespaces)
}
