//! The occurrences that a subscriber will see, as far as a faulty file allows.
//!
//! [`Expansion`] serves `calint expand`. For an editor's hover, [`rule_in_words`] describes a RECUR
//! value, and [`first_occurrences`] lists the start of one component's series.

mod expansion;
mod item;
mod merge;
mod words;

pub(crate) use expansion::{Expansion, Occurrence};
pub(crate) use item::Item;
pub(crate) use words::rule_in_words;

use crate::base::limits::EXPANSION_STEPS;
use crate::model::{Component, known};
use crate::read::Document;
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

    pub fn add(&mut self, document: &Document<'_>, rules: &RuleSet) {
        self.has_calendar |= !document.calendars.is_empty();
        let zones: Vec<Zones> = document
            .calendars
            .iter()
            .map(|calendar| Zones::new(&calendar.root, rules).with_stand_ins())
            .collect();
        let sources = document.calendars.iter().zip(&zones);
        self.add_sources(
            sources.map(|(calendar, zones)| (calendar.root.components.iter().collect(), zones)),
            rules,
        );
        self.documents += 1;
    }

    fn add_sources<'a>(
        &mut self,
        sources: impl Iterator<Item = (Vec<&'a Component<'a>>, &'a Zones)>,
        rules: &RuleSet,
    ) {
        if self.refusal.is_some() {
            return;
        }
        let mut items = Vec::new();
        for (components, zones) in sources {
            let listed = components.into_iter().filter(|component| component.is_entry());
            items.push(listed.map(|component| Item::new(component, zones, rules.rscale_draft)).collect());
        }
        merge::run(&items, self);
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
    let family = std::iter::once(component).chain(calendar.components.iter().filter(is_override)).collect();
    let mut expansion = Expansion::new(Window { from: None, to: None, limit, with_cancelled: false });
    expansion.add_sources(std::iter::once((family, &Zones::new(calendar, rules).with_stand_ins())), rules);
    expansion.keep_earliest();
    expansion
}
