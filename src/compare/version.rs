//! One version of a component, reduced to what subscribers notice and free of any format.

use std::hash::BuildHasher;

use super::schedule::Schedule;
use crate::expand::Item;
use crate::model::{Component, ComponentId, PropertyId, known};
use crate::rules::RuleSet;
use crate::time::Zones;
use crate::value::DateTime;
use crate::value::text::unescape;

const TEXTS: [(PropertyId, &str); 4] = [
    (known::SUMMARY, "SUMMARY"),
    (known::LOCATION, "LOCATION"),
    (known::DESCRIPTION, "DESCRIPTION"),
    (known::STATUS, "STATUS"),
];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Identity {
    pub uid: Box<str>,
    /// The instant or local time of its RECURRENCE-ID.
    instance: Option<i64>,
}

impl Identity {
    pub fn of_series(&self) -> Self {
        Self { uid: self.uid.clone(), instance: None }
    }
}

/// Kind, summary and start.
pub(super) type Likeness = (Option<usize>, u64, Option<i64>);

#[derive(Debug, PartialEq)]
pub(super) struct Version {
    pub identity: Identity,
    kind: Option<ComponentId>,
    pub sequence: Option<i64>,
    pub last_modified: Option<i64>,
    pub schedule: Schedule,
    /// Hashes of [`TEXTS`].
    texts: [u64; 4],
}

/// Whether a calendar comes with METHOD:CANCEL.
pub(crate) fn is_cancellation(calendar: &Component<'_>) -> bool {
    calendar.property(known::METHOD).is_some_and(|method| method.value.is("CANCEL"))
}

/// The events, tasks and journal entries that have a UID.
pub(super) fn versions<'c>(
    components: &'c [Component<'c>],
    zones: &'c Zones,
    rules: &'c RuleSet,
    is_cancellation: bool,
) -> impl Iterator<Item = (Version, &'c Component<'c>)> {
    components.iter().filter(|component| component.is_entry()).filter_map(move |component| {
        Some((Version::new(Item::new(component, zones, rules.rscale_draft), is_cancellation)?, component))
    })
}

/// They are reported as that, and not as lost.
pub(super) fn without_uid(components: &[Component<'_>]) -> usize {
    components
        .iter()
        .filter(|component| component.is_entry() && component.property(known::UID).is_none())
        .count()
}

impl Version {
    /// `None` without a UID, or if the file ends inside it.
    fn new(item: Item<'_>, is_cancellation: bool) -> Option<Self> {
        let component = item.component;
        let uid = unescape(item.uid.filter(|_| !component.cut_off)?).into();
        let instance = item.recurrence_id.map(|id| id.instant(item.zones).unwrap_or(id.local));
        let hash = |(id, _): (PropertyId, &str)| {
            let text = component.property(id).map(|text| unescape(&text.value)).unwrap_or_default();
            let text = if id == known::STATUS { text.to_ascii_uppercase().into() } else { text };
            foldhash::quality::FixedState::default().hash_one(text.trim())
        };
        let last_modified =
            component.property(known::LAST_MODIFIED).and_then(|stamp| DateTime::read(&stamp.value));
        Some(Self {
            identity: Identity { uid, instance },
            kind: component.id,
            sequence: item.sequence,
            last_modified: last_modified.map(|stamp| stamp.local),
            texts: TEXTS.map(hash),
            schedule: Schedule::new(item, is_cancellation),
        })
    }

    /// What the same event has in common under another UID. Overrides follow their master.
    pub fn likeness(&self) -> Option<Likeness> {
        let start = self.schedule.start().map(|start| start.order());
        self.identity.instance.is_none().then_some((self.kind.map(ComponentId::index), self.texts[0], start))
    }

    pub fn changed_text(&self, old: &Self) -> Option<&'static str> {
        (0..TEXTS.len()).find(|&index| self.texts[index] != old.texts[index]).map(|index| TEXTS[index].1)
    }
}
