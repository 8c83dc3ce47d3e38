//! Matches each series with the overrides that share its UID.

use std::cmp::Reverse;

use foldhash::{HashMap, HashMapExt};

use super::family::Family;
use super::instance::Instance;
use super::placement::Placed;
use crate::time::series::Series;
use crate::time::zone::Zones;

/// An event that does not recur, a series with its overrides, or overrides whose series is missing.
pub(crate) struct Group<'a, T> {
    /// The single event, or the overrides' own instances.
    pub lone: Vec<Instance<'a, T>>,
    pub family: Option<Family<'a, T>>,
}

/// The items are those of one calendar, in file order.
pub(crate) fn for_each_group<'a, T: Placed + 'a>(
    items: impl Iterator<Item = &'a T> + Clone,
    zones: &'a Zones,
    mut take: impl FnMut(Group<'a, T>),
) {
    let overridden = |item: &'a T| item.uid().zip(item.placement().recurrence_id);
    let mut overrides: HashMap<&str, Vec<&T>> = HashMap::new();
    for item in items.clone() {
        if let Some((uid, _)) = overridden(item) {
            overrides.entry(uid).or_default().push(item);
        }
    }
    for master in items.clone().filter(|&item| overridden(item).is_none()) {
        let Some(series) = &master.placement().series else { continue };
        let own = master.uid().and_then(|uid| overrides.remove(uid)).unwrap_or_default();
        take(if own.is_empty() && !master.placement().recurs() {
            Group { lone: vec![Instance::new(master, series.start, zones)], family: None }
        } else {
            let own = by_key(own, series, zones);
            Group { lone: instances_of(&own, zones), family: Some(Family::new(master, series, &own, zones)) }
        });
    }
    for (uid, id) in items.filter_map(overridden) {
        if let Some(without_master) = overrides.remove(uid) {
            let own = by_key(without_master, &Series::new(id), zones);
            take(Group { lone: instances_of(&own, zones), family: None });
        }
    }
}

/// Of two overrides for one instance, the higher SEQUENCE wins, and then the later.
fn by_key<'a, T: Placed>(overrides: Vec<&'a T>, series: &Series, zones: &Zones) -> Vec<(i64, &'a T)> {
    let with_key = |item: &'a T| Some((series.likely_key(item.placement().recurrence_id?, zones), item));
    let mut keyed: Vec<_> = overrides.into_iter().rev().filter_map(with_key).collect();
    keyed.sort_by_key(|&(key, item)| (key, Reverse(item.placement().sequence)));
    keyed.dedup_by_key(|&mut (key, _)| key);
    keyed
}

fn instances_of<'a, T: Placed>(overrides: &[(i64, &'a T)], zones: &Zones) -> Vec<Instance<'a, T>> {
    let own = |item: &'a T| Some(Instance::new(item, item.placement().series.as_ref()?.start, zones));
    overrides.iter().filter_map(|&(_, item)| own(item)).collect()
}
