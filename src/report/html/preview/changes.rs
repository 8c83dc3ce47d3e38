//! Which occurrence of the previous version has become which of the new one.

use std::collections::VecDeque;
use std::hash::Hash;

use foldhash::{HashMap, HashSet};

use super::listing::Instance;
use super::outline::{Described, Outline};
use crate::civil::DAY;

/// An instance of a series that is gone counts as moved if a new one is less than this far away.
const NEAR: i64 = 7 * DAY;

/// One version.
pub(super) struct Side<'v> {
    pub outline: &'v Outline,
    pub instances: Vec<Instance>,
}

impl<'v> Side<'v> {
    fn item(&self, index: usize) -> &'v Described {
        &self.outline.items[self.instances[index].item]
    }

    fn start(&self, index: usize) -> i64 {
        self.instances[index].start.order()
    }

    fn uid(&self, index: usize) -> Option<&'v str> {
        self.item(index).uid.as_deref()
    }

    /// The time that its series gives it.
    fn slot(&self, index: usize) -> i64 {
        let item = self.item(index);
        let is_own = item.start() == Some(self.start(index));
        item.instance.filter(|_| is_own).map_or(self.start(index), |instance| instance.order())
    }

    fn listed_uids(&self) -> HashSet<&'v str> {
        (0..self.instances.len()).filter_map(|index| self.uid(index)).collect()
    }

    /// An event that has crossed the edge of the window has moved, and is neither new nor gone.
    pub fn add_counterparts(&mut self, other: &Side<'_>) {
        let (own, others) = (self.listed_uids(), other.listed_uids());
        for (item, described) in self.outline.items.iter().enumerate() {
            let is_missing =
                described.uid.as_deref().is_some_and(|uid| others.contains(uid) && !own.contains(uid));
            if let Some((start, end)) = described.times.filter(|_| is_missing && described.is_lone()) {
                self.instances.push(Instance { item, start, end });
            }
        }
    }
}

/// For each new instance the old one that it was, and for each old one whether it is still there.
pub(super) struct Pairs<'p> {
    old: &'p Side<'p>,
    new: &'p Side<'p>,
    pub former: Vec<Option<usize>>,
    pub is_kept: Vec<bool>,
}

impl<'p> Pairs<'p> {
    /// The surest signs come first. Titles stand in for UIDs that are missing, or new with each version.
    pub fn of(old: &'p Side<'p>, new: &'p Side<'p>) -> Self {
        let (former, is_kept) = (vec![None; new.instances.len()], vec![false; old.instances.len()]);
        let mut pairs = Self { old, new, former, is_kept };
        let title = |side: &'p Side<'p>, index| side.item(index).event.title.as_str();
        pairs.by(|side, index| Some((side.uid(index), side.start(index), side.item(index).wording)));
        pairs.by(|side, index| Some((side.uid(index)?, side.slot(index))));
        pairs.by(|side, index| Some((side.uid(index)?, side.start(index))));
        pairs.by(|side, index| Some((title(side, index), side.start(index))));
        pairs.by(|side, index| side.uid(index).filter(|_| side.item(index).is_lone()));
        pairs.by_nearness(|side, index| side.uid(index).unwrap_or(title(side, index)));
        pairs
    }

    fn unpaired_old<K: Hash + Eq>(
        &self,
        key: &impl Fn(&'p Side<'p>, usize) -> Option<K>,
    ) -> HashMap<K, VecDeque<usize>> {
        let mut by_key: HashMap<K, VecDeque<usize>> = HashMap::default();
        for index in (0..self.is_kept.len()).filter(|&index| !self.is_kept[index]) {
            if let Some(key) = key(self.old, index) {
                by_key.entry(key).or_default().push_back(index);
            }
        }
        by_key
    }

    fn unpaired_new(&self) -> Vec<usize> {
        (0..self.former.len()).filter(|&index| self.former[index].is_none()).collect()
    }

    fn pair(&mut self, old: usize, new: usize) {
        (self.former[new], self.is_kept[old]) = (Some(old), true);
    }

    fn by<K: Hash + Eq>(&mut self, key: impl Fn(&'p Side<'p>, usize) -> Option<K>) {
        let mut candidates = self.unpaired_old(&key);
        for new in self.unpaired_new() {
            if let Some(old) = key(self.new, new).and_then(|key| candidates.get_mut(&key)?.pop_front()) {
                self.pair(old, new);
            }
        }
    }

    fn by_nearness(&mut self, key: impl Fn(&'p Side<'p>, usize) -> &'p str) {
        let mut candidates = self.unpaired_old(&|side, index| Some(key(side, index)));
        for new in self.unpaired_new() {
            let Some(queue) = candidates.get_mut(key(self.new, new)) else { continue };
            let (old, start) = (self.old, self.new.start(new));
            let distance = |index: &usize| (old.start(*index) - start).abs();
            while queue.get(1).is_some_and(|next| distance(next) < distance(&queue[0])) {
                queue.pop_front();
            }
            if let Some(old) = queue.pop_front_if(|first| distance(first) < NEAR) {
                self.pair(old, new);
            }
        }
    }
}

/// The earliest start of an item that only one of the versions has in that form.
pub(super) fn first_difference(old: &Outline, new: &Outline) -> Option<i64> {
    let form = |item: &Described| (item.wording, item.schedule);
    let only_in = |one: &Outline, other: &Outline| {
        let others: HashSet<_> = other.items.iter().map(form).collect();
        one.items.iter().filter(|item| !others.contains(&form(item))).filter_map(Described::start).min()
    };
    only_in(old, new).into_iter().chain(only_in(new, old)).min()
}
