//! Expanding a file: its entries are read piece by piece, and then merged in time order.

use super::pipeline::drop_aside;
use super::review::{Batch, Digested, Digester, Review};
use crate::base::limits::Refusal;
use crate::expand::{CalendarEntries, Entries, Expansion};
use crate::read::Calendar;
use crate::rules::RuleSet;
use crate::time::Zones;

pub(super) struct EntryReader<'r>(&'r RuleSet);

impl Digester for EntryReader<'_> {
    type Shared = Zones;
    type Digest = Entries;

    fn share(&self, calendar: &Calendar<'_>) -> Zones {
        Zones::new(&calendar.root, self.0).with_stand_ins()
    }

    fn digest(&self, zones: &Zones, batch: Batch<'_>) -> Entries {
        Entries::of(batch.components.iter(), zones, self.0)
    }
}

/// Fills each of the expansions from one reading. `check` checks the file, with the review that it is given.
pub(super) fn expand<'r, T>(
    rules: &'r RuleSet,
    expansions: &mut [&mut Expansion],
    check: impl FnOnce(Review<'_, EntryReader<'r>>) -> Result<T, Refusal>,
) -> Result<T, Refusal> {
    let gather = &mut |digested: Digested<'_, EntryReader<'r>>| {
        let calendars = digested
            .calendars
            .into_iter()
            .map(|it| CalendarEntries { zones: it.shared, batches: it.digests });
        let calendars = Vec::from_iter(calendars);
        expansions.iter_mut().for_each(|expansion| expansion.add(&calendars));
        drop_aside(calendars, digested.text);
        Vec::new()
    };
    let checked = check(Review { digester: &EntryReader(rules), gather })?;
    expansions.iter_mut().for_each(|expansion| expansion.keep_earliest());
    Ok(checked)
}
