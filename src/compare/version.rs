//! One version of a component, reduced to what subscribers notice and free of any format.

use std::hash::BuildHasher;

use super::schedule::Schedule;
use crate::expand::Item;
use crate::model::{ComponentId, PropertyId, known};
use crate::value::DateTime;

const TEXTS: [(PropertyId, &str); 4] = [
    (known::SUMMARY, "SUMMARY"),
    (known::LOCATION, "LOCATION"),
    (known::DESCRIPTION, "DESCRIPTION"),
    (known::STATUS, "STATUS"),
];

#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct Identity {
    pub uid: String,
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

#[derive(Debug)]
pub(super) struct Version {
    pub identity: Identity,
    kind: Option<ComponentId>,
    pub sequence: Option<i64>,
    pub last_modified: Option<i64>,
    pub schedule: Schedule,
    /// Hashes of [`TEXTS`].
    texts: [u64; 4],
}

impl Version {
    /// `None` without a UID, or if the file ends inside it.
    pub fn new(item: Item<'_>, is_cancellation: bool) -> Option<Self> {
        let component = item.component;
        let uid = item.text(known::UID).filter(|_| !component.cut_off)?;
        let instance = item.recurrence_id.map(|id| id.instant(item.zones).unwrap_or(id.local));
        let hash = |(id, _): (PropertyId, &str)| {
            let text = item.text(id).unwrap_or_default();
            let text = if id == known::STATUS { text.to_ascii_uppercase() } else { text };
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
