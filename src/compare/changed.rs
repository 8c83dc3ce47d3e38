//! What is kept of the new file until all of it has been read.

use super::snapshot::Previous;
use super::version::{Identity, Version, versions, without_uid};
use crate::base::span::Span;
use crate::model::{Component, PropertyId, known};
use crate::rules::RuleSet;
use crate::time::Zones;

/// Of a run of components.
pub(crate) struct NewVersions {
    /// Those that are as they were, which is most.
    unchanged: Vec<Identity>,
    /// The others, in file order.
    pub(super) changed: Vec<Changed>,
    pub(super) without_uid: usize,
}

pub(super) struct Changed {
    pub version: Version,
    pub places: Places,
}

/// Where a component and the values that a change may be shown at are.
pub(super) struct Places {
    pub begin: Span,
    values: Box<[(PropertyId, Span)]>,
}

const SHOWN_AT: [PropertyId; 12] = [
    known::UID,
    known::SEQUENCE,
    known::LAST_MODIFIED,
    known::STATUS,
    known::DTSTART,
    known::DTEND,
    known::DUE,
    known::DURATION,
    known::RRULE,
    known::EXRULE,
    known::RDATE,
    known::EXDATE,
];

impl NewVersions {
    pub fn of(
        components: &[Component<'_>],
        zones: &Zones,
        rules: &RuleSet,
        is_cancellation: bool,
        previous: &Previous<'_>,
    ) -> Self {
        let (mut unchanged, mut changed) = (Vec::new(), Vec::new());
        for (version, component) in versions(components, zones, rules, is_cancellation) {
            if previous.of(&version) == Some(&version) {
                unchanged.push(version.identity);
            } else {
                changed.push(Changed { version, places: Places::of(component) });
            }
        }
        changed.shrink_to_fit();
        Self { unchanged, changed, without_uid: without_uid(components) }
    }

    pub(super) fn len(&self) -> usize {
        self.unchanged.len() + self.changed.len()
    }

    pub(super) fn identities(&self) -> impl Iterator<Item = &Identity> {
        self.unchanged.iter().chain(self.changed.iter().map(|changed| &changed.version.identity))
    }
}

impl Places {
    fn of(component: &Component<'_>) -> Self {
        let values = SHOWN_AT.iter().filter_map(|&id| Some((id, component.property(id)?.value.span())));
        Self { begin: component.begin, values: values.collect() }
    }

    pub fn value(&self, id: PropertyId) -> Option<Span> {
        debug_assert!(SHOWN_AT.contains(&id));
        self.values.iter().find(|&&(own, _)| own == id).map(|&(_, span)| span)
    }

    /// The first of these that the component has, or else its beginning.
    pub fn first(&self, ids: &[PropertyId]) -> Span {
        ids.iter().find_map(|&id| self.value(id)).unwrap_or(self.begin)
    }
}
