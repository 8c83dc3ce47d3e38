//! What a VTIMEZONE says: its observances and their onsets (RFC 5545 3.6.5).

use std::sync::Arc;

use crate::base::limits::{OBSERVANCE_RULES, OBSERVANCE_STEPS, ONSETS_PER_YEAR};
use crate::base::names::is_experimental;
use crate::civil::DAY;
use crate::model::{Component, Property, PropertyId, known};
use crate::time::recurrence::{Budget, LAST_TIME, Recurrence};
use crate::value::recur::Reading;
use crate::value::{DateTime, Recur, TimeForm, utc_offset};

/// The moment at which an observance takes effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Onset {
    pub at: i64,
    /// An index into the VTIMEZONE's components.
    pub observance: u32,
    pub from: i32,
    pub to: i32,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Definition {
    /// In order and never empty: every DTSTART and RDATE, and the last onset of each rule that ends.
    listed: Vec<Onset>,
    rules: Vec<OnsetRule>,
    /// TZUNTIL.
    pub valid_until: Option<i64>,
}

#[derive(Debug, PartialEq)]
struct OnsetRule {
    /// Without COUNT.
    recur: Recur,
    start: Onset,
    last: Option<Onset>,
    /// Instants, in order.
    excluded: Arc<[i64]>,
}

impl Onset {
    pub fn local(self) -> i64 {
        self.at + i64::from(self.from)
    }

    fn moved_to(self, local: i64) -> Self {
        Self { at: local - i64::from(self.from), ..self }
    }
}

impl Definition {
    /// `None` if a part that matters is faulty or missing.
    pub(super) fn read(zone: &Component<'_>) -> Option<Self> {
        let valid_until = zone.property(known::TZUNTIL).and_then(|until| DateTime::read(&until.value));
        let mut definition =
            Self { listed: Vec::new(), rules: Vec::new(), valid_until: valid_until.map(|until| until.local) };
        for (index, observance) in zone.components.iter().enumerate() {
            if observance.is_observance() {
                definition.add_observance(index as u32, observance)?;
            } else if !is_experimental(&observance.name) {
                return None;
            }
        }
        definition.listed.sort_unstable();
        definition.listed.dedup();
        (!definition.listed.is_empty() && !zone.cut_off).then_some(definition)
    }

    fn add_observance(&mut self, index: u32, observance: &Component<'_>) -> Option<()> {
        let is_misspelt = |property: &Property<'_>| property.id.is_none() && !is_experimental(&property.name);
        if observance.property(known::EXRULE).is_some() || observance.properties.iter().any(is_misspelt) {
            return None;
        }
        let offset = |id| utc_offset::read(only_value(observance, id)?);
        let (from, to) = (offset(known::TZOFFSETFROM)?, offset(known::TZOFFSETTO)?);
        let onset = |text: &str| {
            let time = DateTime::read(text).filter(|time| time.form == TimeForm::Local)?;
            Some(Onset { at: 0, observance: index, from, to }.moved_to(time.local))
        };
        let items = |id| observance.all(id).flat_map(|list| list.value.as_str().split(',')).map(onset);
        let start = onset(only_value(observance, known::DTSTART)?)?;
        let mut excluded: Vec<i64> = items(known::EXDATE).map(|it| Some(it?.at)).collect::<Option<_>>()?;
        excluded.sort_unstable();
        let excluded = Arc::<[i64]>::from(excluded);
        for listed in items(known::RDATE).chain([Some(start)]) {
            self.listed.extend(Some(listed?).filter(|onset| excluded.binary_search(&onset.at).is_err()));
        }
        for property in observance.all(known::RRULE) {
            if self.rules.len() == OBSERVANCE_RULES {
                return None;
            }
            let rule = OnsetRule::read(&property.value, start, excluded.clone())?;
            if let Some(last) = rule.last {
                self.listed.extend(rule.previous(last.at, &mut Budget::new(OBSERVANCE_STEPS))?);
            }
            self.rules.push(rule);
        }
        Some(())
    }

    pub fn first(&self) -> Onset {
        self.listed[0]
    }

    /// `None` if a rule goes on for ever.
    pub fn last(&self) -> Option<Onset> {
        self.listed.last().copied().filter(|_| self.rules.iter().all(|rule| rule.last.is_some()))
    }

    /// The offset at one instant, and the onsets after it and up to another, about a year on.
    /// Before the first onset, its TZOFFSETFROM holds. `None` if the rules are too much work.
    pub(super) fn onsets(&self, after: i64, to: i64) -> Option<(i32, Vec<Onset>)> {
        let budget = &mut Budget::new(OBSERVANCE_STEPS);
        let (earlier, later) = self.listed.split_at(self.listed.partition_point(|onset| onset.at <= after));
        let mut in_force = earlier.last().copied();
        let mut onsets: Vec<Onset> =
            later.iter().copied().take_while(|onset| onset.at <= to).take(ONSETS_PER_YEAR + 1).collect();
        let is_live = |rule: &&OnsetRule| rule.start.at <= to && rule.last.is_none_or(|last| last.at > after);
        for rule in self.rules.iter().filter(is_live) {
            in_force = in_force.max(rule.previous(after, budget)?);
            let (mut recurrence, ahead) = (rule.recurrence()?, i64::from(rule.start.from));
            let mut from = after + ahead + 1;
            while onsets.len() <= ONSETS_PER_YEAR
                && let Some(local) = recurrence.first_between(from, to + ahead, budget).ok()?
            {
                onsets.extend(rule.onset(local));
                from = local + 1;
            }
        }
        if onsets.len() > ONSETS_PER_YEAR {
            return None;
        }
        onsets.sort_unstable();
        onsets.dedup();
        Some((in_force.map_or(self.first().from, |onset| onset.to), onsets))
    }
}

impl OnsetRule {
    fn read(text: &str, start: Onset, excluded: Arc<[i64]>) -> Option<Self> {
        let reading = Reading::new(text, false);
        let recur = reading.rule.filter(|_| !reading.is_partial)?;
        let budget = &mut Budget::new(OBSERVANCE_STEPS);
        let mut last_by = |until: Option<i64>| {
            let mut recurrence = Recurrence::new(&recur, start.local(), false, until)?;
            recurrence.count_start(budget).ok()?;
            Some(recurrence.previous(LAST_TIME, budget).ok()?.map_or(start, |local| start.moved_to(local)))
        };
        let last = match recur.until {
            _ if !recur.is_finite() => None,
            None => Some(last_by(None)?),
            Some(until) => {
                let budget = &mut Budget::new(OBSERVANCE_STEPS);
                let (end, is_certain) = observance_end(&recur, start.local(), start.from, until, budget);
                Some(last_by(Some(end + i64::from(start.from))).filter(|_| is_certain)?)
            }
        };
        Some(Self { recur: Recur { count: None, ..recur }, start, last, excluded })
    }

    fn recurrence(&self) -> Option<Recurrence<'_>> {
        Recurrence::new(&self.recur, self.start.local(), false, self.last.map(Onset::local))
    }

    fn onset(&self, local: i64) -> Option<Onset> {
        Some(self.start.moved_to(local)).filter(|onset| self.excluded.binary_search(&onset.at).is_err())
    }

    /// The last onset up to an instant, if any. `None` if that is not known.
    fn previous(&self, instant: i64, budget: &mut Budget) -> Option<Option<Onset>> {
        let (mut recurrence, mut to) = (self.recurrence()?, instant + i64::from(self.start.from));
        while let Some(local) = recurrence.previous(to, budget).ok()? {
            if let Some(onset) = self.onset(local) {
                return Some(Some(onset));
            }
            to = local - 1;
        }
        Some(None)
    }
}

/// The instant that an observance's UNTIL stands for, and whether that is certain. It must be in UTC.
/// Another form will do if it names an onset, or if every reading of it comes to the same.
pub(crate) fn observance_end(
    recur: &Recur,
    start: i64,
    offset_from: i32,
    until: DateTime,
    budget: &mut Budget,
) -> (i64, bool) {
    let written = match until.form {
        TimeForm::Utc => return (until.local, true),
        TimeForm::Local => until.local,
        TimeForm::Date => until.local + DAY - 1,
    };
    let offset = i64::from(offset_from);
    let mut last_by = |local| Recurrence::new(recur, start, false, None)?.previous(local, budget).ok();
    match (last_by(written), last_by(written + offset)) {
        (Some(as_local), _) if as_local == Some(written) => (written - offset, true),
        // Only the Z is missing.
        (_, Some(as_utc)) if as_utc == Some(written + offset) => (written, true),
        (as_local, as_utc) => (written - offset, as_local.is_some() && as_local == as_utc),
    }
}

/// The value of a property that must be there once; repeats that agree do no harm.
fn only_value<'a>(observance: &Component<'a>, id: PropertyId) -> Option<&'a str> {
    let mut values = observance.all(id).map(|property| property.value.as_str());
    let first = values.next()?;
    values.all(|value| value == first).then_some(first)
}
