//! Takes the earliest occurrence of all series until the limit, so no series is expanded further than needed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::entry::{CalendarEntries, Entry};
use super::expansion::{Expansion, Occurrence};
use crate::base::limits::{EXPANSION_BYTES, EXPANSION_STEPS_PER_OCCURRENCE, Refusal};
use crate::time::instances::{Family, Instance, Stream, Window, for_each_group};
use crate::time::recurrence::{Budget, Search, Unverified};

type Found<'a> = Instance<'a, Entry>;

/// The start, and the offset in the file.
type Place = (i64, u32);
/// With the index among the candidates.
type Turn = Reverse<(Place, usize)>;

struct Merge<'a> {
    window: Window,
    families: Vec<Family<'a, Entry>>,
    /// The next occurrence of each stream, with the stream and its family; or a lone one.
    candidates: Vec<(Found<'a>, Option<(usize, Stream)>)>,
    queue: BinaryHeap<Turn>,
    /// Of the entries that occur just once. They are the bulk of a feed, so they stay out of the queue, and
    /// only the earliest are kept. In the end the earliest is last.
    singles: Vec<Found<'a>>,
    /// Steps that any search may draw on, beyond its own allowance.
    reserve: u64,
    notes: Vec<String>,
    cancelled: usize,
}

/// It adds at most one occurrence more than the limit.
pub(super) fn run(calendars: &[CalendarEntries], expansion: &mut Expansion) {
    let (window, document) = (expansion.window, expansion.documents);
    let mut merge = Merge {
        window,
        families: Vec::new(),
        candidates: Vec::new(),
        queue: BinaryHeap::new(),
        singles: Vec::new(),
        reserve: expansion.steps_left,
        notes: Vec::new(),
        cancelled: 0,
    };
    calendars.iter().for_each(|calendar| merge.add_calendar(calendar));
    merge.keep_earliest_singles();
    merge.singles.sort_by_cached_key(|found| Reverse(place(found)));
    for occurrence in std::iter::from_fn(|| merge.pop(document)).take(window.limit.saturating_add(1)) {
        if expansion.full_at.is_some_and(|full_at| occurrence.start.order() >= full_at) {
            break;
        }
        let labels = [&occurrence.uid, &occurrence.summary].into_iter().flatten();
        expansion.bytes += 64 + labels.map(|label| label.len()).sum::<usize>();
        if expansion.bytes > EXPANSION_BYTES {
            expansion.refusal = Some(Refusal::new("bytes in a list of occurrences", EXPANSION_BYTES));
            break;
        }
        expansion.occurrences.push(occurrence);
    }
    expansion.steps_left = merge.reserve;
    expansion.notes.append(&mut merge.notes);
    match merge.cancelled {
        0 => {}
        1 => expansion.notes.push("1 cancelled component is not listed; --cancelled lists it".to_owned()),
        count => expansion
            .notes
            .push(format!("{count} cancelled components are not listed; --cancelled lists them")),
    }
}

impl<'a> Merge<'a> {
    fn add_calendar(&mut self, calendar: &'a CalendarEntries) {
        let entries = calendar.batches.iter().flat_map(|batch| &batch.entries);
        self.notes.extend(calendar.batches.iter().flat_map(|batch| &batch.notes).cloned());
        if !self.window.with_cancelled {
            self.cancelled += entries.clone().filter(|entry| entry.placement.is_cancelled).count();
        }
        for_each_group(entries, &calendar.zones, |group| {
            group.lone.into_iter().for_each(|instance| self.add_single(instance));
            group.family.into_iter().for_each(|family| self.add_family(family));
        });
    }

    fn add_single(&mut self, found: Found<'a>) {
        if found.item.placement.changes_future {
            // It may share its turn with the instances that it changes, and goes before them.
            self.push(found, None);
        } else if self.is_wanted(&found) {
            self.singles.push(found);
            if self.singles.len() / 2 > self.window.limit {
                self.keep_earliest_singles();
            }
        }
    }

    /// One more than the limit shows that there are more.
    fn keep_earliest_singles(&mut self) {
        let limit = self.window.limit;
        if self.singles.len() > limit {
            self.singles.select_nth_unstable_by_key(limit, place);
            self.singles.truncate(limit + 1);
        }
    }

    fn add_family(&mut self, family: Family<'a, Entry>) {
        let index = self.families.len();
        self.families.push(family);
        let mut listed = Vec::new();
        let is_ready = self.search(index, |family, budget| family.list(&mut listed, budget)).is_some();
        listed.into_iter().for_each(|found| self.push(found, None));
        if is_ready {
            for mut stream in self.families[index].streams(&self.window) {
                if let Some(found) = self.advance(index, &mut stream) {
                    self.push(found, Some((index, stream)));
                }
            }
        }
    }

    /// Runs a search on its allowance and part of the reserve. If that is not enough, it says so.
    fn search<T>(
        &mut self,
        family: usize,
        search: impl FnOnce(&mut Family<'a, Entry>, &mut Budget) -> Search<T>,
    ) -> Option<T> {
        let loan = self.reserve / 4;
        let mut budget = Budget::new(loan + EXPANSION_STEPS_PER_OCCURRENCE);
        let result = search(&mut self.families[family], &mut budget);
        self.reserve -= loan.saturating_sub(budget.left());
        if let Err(Unverified) = result {
            let name = self.families[family].master.name();
            self.notes.push(format!("{name} may have more occurrences: finding the next one takes too long"));
        }
        result.ok()
    }

    fn advance(&mut self, family: usize, stream: &mut Stream) -> Option<Found<'a>> {
        let window = self.window;
        self.search(family, |family, budget| family.next(stream, &window, budget))?
    }

    fn is_wanted(&self, found: &Found<'_>) -> bool {
        found.is_in(&self.window) && (self.window.with_cancelled || !found.item.placement.is_cancelled)
    }

    fn push(&mut self, found: Found<'a>, rest: Option<(usize, Stream)>) {
        if self.is_wanted(&found) {
            self.queue.push(turn(&found, self.candidates.len()));
            self.candidates.push((found, rest));
        }
    }

    fn pop(&mut self, document: usize) -> Option<Occurrence> {
        let Found { item, start, end, .. } = loop {
            let next = self.queue.peek().map(|&Reverse((place, _))| place);
            if let Some(single) = self.singles.pop_if(|single| next.is_none_or(|next| place(single) < next)) {
                break single;
            }
            let Reverse((_, index)) = self.queue.pop()?;
            let (found, rest) = (self.candidates[index].0, self.candidates[index].1.take());
            let is_repeat = rest.as_ref().is_some_and(|(_, stream)| stream.is_at_repeat);
            if let Some((family, mut stream)) = rest
                && let Some(next) = self.advance(family, &mut stream)
            {
                self.queue.push(turn(&next, index));
                self.candidates[index] = (next, Some((family, stream)));
            }
            if !is_repeat {
                break found;
            }
        };
        let [uid, summary] = item.labels();
        let (is_cancelled, offset) = (item.placement.is_cancelled, item.offset);
        Some(Occurrence { uid, start, end, summary, is_cancelled, document, offset })
    }
}

fn turn(found: &Found<'_>, index: usize) -> Turn {
    Reverse((place(found), index))
}

fn place(found: &Found<'_>) -> Place {
    (found.start.order(), found.item.offset)
}
