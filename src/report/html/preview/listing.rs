//! One version's occurrences within a window, each tied to its item.

use super::outline::Outline;
use crate::base::limits::Refusal;
use crate::engine::Linter;
use crate::expand::Expansion;
use crate::source::Input;
use crate::time::instances::{Time, Window};

#[derive(Clone, Copy)]
pub(super) struct Instance {
    /// An index into the outline's items.
    pub item: usize,
    pub start: Time,
    pub end: Option<Time>,
}

pub(super) struct Listing {
    /// In time order.
    pub instances: Vec<Instance>,
    /// The start of the last, if the limit has left later ones out.
    pub cut_at: Option<Time>,
    /// Whether there are more after the window.
    pub goes_on: bool,
    pub notes: Vec<String>,
}

impl Listing {
    pub fn of(linter: &Linter, input: Input<'_>, outline: &Outline, window: Window) -> Result<Self, Refusal> {
        let mut within = Expansion::new(window);
        let mut after =
            window.to.map(|to| Expansion::new(Window { from: Some(to), to: None, limit: 1, ..window }));
        linter.expand_into(input, &mut Vec::from_iter(after.iter_mut().chain([&mut within])))?;
        let instances = within.occurrences.iter().filter_map(|occurrence| {
            let item = outline.item_at(occurrence.document, occurrence.offset)?;
            Some(Instance { item, start: occurrence.start, end: occurrence.end })
        });
        let is_cut = within.has_more() || within.refusal.is_some();
        Ok(Self {
            instances: instances.collect(),
            cut_at: within.occurrences.last().map(|last| last.start).filter(|_| is_cut),
            goes_on: after.is_some_and(|after| !after.occurrences.is_empty()),
            notes: within.notes,
        })
    }
}
