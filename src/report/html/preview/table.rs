//! From instances to the occurrences and events of a page.

use foldhash::HashMap;

use super::changes::{Pairs, Side};
use super::data::{Change, Preview, Shown};
use super::listing::Instance;
use super::outline::Outline;
use crate::base::limits::PAGE_DESCRIPTION_BYTES;
use crate::time::instances::Time;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Age {
    Old,
    New,
}

/// Collects occurrences, and each of their events once.
#[derive(Default)]
pub(super) struct Table {
    pub preview: Preview,
    indexes: HashMap<(Age, usize), usize>,
    description_bytes: usize,
}

impl Table {
    /// The index among the events of an item of the new version, if it is listed.
    pub fn event_of(&self, item: usize) -> Option<usize> {
        self.indexes.get(&(Age::New, item)).copied()
    }

    pub fn add_all(&mut self, side: &Side<'_>) {
        for &instance in &side.instances {
            let shown = self.shown(Age::New, side.outline, instance);
            self.preview.occurrences.push(shown);
        }
    }

    /// From `cut_at` on, a version's list is incomplete, so nothing there counts as added or removed.
    pub fn add_compared<'v>(&mut self, mut old: Side<'v>, mut new: Side<'v>, cut_at: Option<Time>) {
        old.add_counterparts(&new);
        new.add_counterparts(&old);
        let pairs = Pairs::of(&old, &new);
        let is_complete = |instance: &Instance| cut_at.is_none_or(|cut| instance.start.order() < cut.order());
        for (instance, former) in new.instances.iter().zip(&pairs.former) {
            let mut shown = self.shown(Age::New, new.outline, *instance);
            match former.map(|index| old.instances[index]) {
                Some(former) => {
                    shown.change = change((old.outline, former), (new.outline, *instance));
                    shown.was = shown.change.map(|_| Box::new(self.shown(Age::Old, old.outline, former)));
                }
                None => shown.change = is_complete(instance).then_some(Change::Added),
            }
            self.preview.occurrences.push(shown);
        }
        for (instance, &is_kept) in old.instances.iter().zip(&pairs.is_kept) {
            if !is_kept && is_complete(instance) {
                let shown = self.shown(Age::Old, old.outline, *instance);
                self.preview.occurrences.push(Shown { change: Some(Change::Removed), ..shown });
            }
        }
        self.preview.is_compared = true;
    }

    fn shown(&mut self, age: Age, outline: &Outline, instance: Instance) -> Shown {
        let event = *self.indexes.entry((age, instance.item)).or_insert(self.preview.events.len());
        if event == self.preview.events.len() {
            let mut first = outline.items[instance.item].event.clone();
            self.description_bytes += first.description.as_ref().map_or(0, String::len);
            if self.description_bytes > PAGE_DESCRIPTION_BYTES && first.description.is_some() {
                first.description = Some("(left out, to keep the page small)".to_owned());
            }
            self.preview.events.push(first);
        }
        let item = &outline.items[instance.item];
        let is_first = item.start() == Some(instance.start.order());
        let moved_from = item.instance.filter(|slot| is_first && !slot.agrees_with(instance.start));
        let spelt = |time: Time| time.to_string();
        let (start, end) = (spelt(instance.start), instance.end.map(spelt));
        Shown { event, start, end, moved_from: moved_from.map(spelt), change: None, was: None }
    }
}

fn change(
    (old_outline, old): (&Outline, Instance),
    (new_outline, new): (&Outline, Instance),
) -> Option<Change> {
    let ends_alike = old.end.zip(new.end).map_or(old.end == new.end, |(old, new)| old.agrees_with(new));
    if !(old.start.agrees_with(new.start) && ends_alike) {
        return Some(Change::Moved);
    }
    (old_outline.items[old.item].wording != new_outline.items[new.item].wording).then_some(Change::Changed)
}
