//! The occurrences that a subscriber will see, as far as a faulty file allows.
//!
//! [`Expansion`] serves `calint expand`. For an editor's hover, [`rule_in_words`] describes a RECUR
//! value, and [`first_occurrences`] lists the start of one component's series.

mod entry;
mod expansion;
mod item;
mod merge;
mod words;

pub(crate) use entry::{CalendarEntries, Entries};
pub(crate) use expansion::{Expansion, Occurrence};
pub(crate) use item::Item;
pub(crate) use words::rule_in_words;

use crate::base::limits::EXPANSION_STEPS;
use crate::model::{Component, known};
use crate::rules::RuleSet;
use crate::time::Zones;
use crate::time::instances::Window;

impl Expansion {
    pub fn new(window: Window) -> Self {
        Self {
            window,
            has_calendar: false,
            occurrences: Vec::new(),
            full_at: None,
            notes: Vec::new(),
            refusal: None,
            steps_left: EXPANSION_STEPS,
            bytes: 0,
            documents: 0,
        }
    }

    /// Adds the calendars of one document.
    pub fn add(&mut self, calendars: &[CalendarEntries]) {
        self.has_calendar |= !calendars.is_empty();
        if self.refusal.is_some() {
            return;
        }
        merge::run(calendars, self);
        self.documents += 1;
        if self.occurrences.len() / 2 > self.window.limit {
            self.keep_earliest();
        }
    }

    pub fn keep_earliest(&mut self) {
        self.occurrences.sort_by_key(|occurrence| occurrence.start.order());
        if self.occurrences.len() > self.window.limit {
            self.occurrences.truncate(self.window.limit);
            self.full_at = self.occurrences.last().map(|last| last.start.order());
        }
    }

    /// Whether the limit left some out.
    pub fn has_more(&self) -> bool {
        self.full_at.is_some()
    }
}

/// The first occurrences of a top-level component of `calendar`, with the overrides there applied.
pub(crate) fn first_occurrences(
    calendar: &Component<'_>,
    component: &Component<'_>,
    rules: &RuleSet,
    limit: usize,
) -> Expansion {
    let uid = |component: &Component<'_>| component.property(known::UID).map(|uid| uid.value.to_string());
    let own_uid = uid(component).filter(|_| component.property(known::RECURRENCE_ID).is_none());
    let is_override = |other: &&Component<'_>| {
        own_uid.is_some() && other.property(known::RECURRENCE_ID).is_some() && uid(other) == own_uid
    };
    let family = std::iter::once(component).chain(calendar.components.iter().filter(is_override));
    let zones = Zones::new(calendar, rules).with_stand_ins();
    let batches = vec![Entries::of(family, &zones, rules)];
    let mut expansion = Expansion::new(Window { from: None, to: None, limit, with_cancelled: false });
    expansion.add(&[CalendarEntries { zones, batches }]);
    expansion.keep_earliest();
    expansion
}
