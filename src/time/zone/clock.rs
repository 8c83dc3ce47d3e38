//! A zone's offsets, worked out about a year at a time and kept.

use std::ops::Range;
use std::sync::OnceLock;

use super::database::{Database, Iana};
use super::definition::{Definition, Onset};
use super::shift::Shift;
use crate::civil::DAY;

/// 388 days of a zone, with a margin so that local times and instants find the same one.
#[derive(Debug)]
pub(crate) struct Stretch {
    initial: i32,
    pub shifts: Box<[Shift]>,
    /// The local times to which the IANA database gives another offset.
    pub differences: Box<[Range<i64>]>,
    /// An onset whose TZOFFSETFROM is not the offset in force, and that offset.
    pub contradiction: Option<(Onset, i32)>,
}

const STRETCH_BITS: u32 = 25;
const MARGIN: i64 = 2 * DAY;
const PAGE: usize = 64;
/// Pages before 1970, and in all. They reach beyond the years 0000 and 9999.
const EARLY_PAGES: i64 = 30;
const PAGES: usize = 150;

type Page = [OnceLock<Option<Box<Stretch>>>; PAGE];

#[derive(Debug)]
enum Source {
    Database(Iana),
    /// With the zone that its name stands for.
    Own(Definition, Option<Iana>),
}

#[derive(Debug)]
pub(crate) struct Clock {
    source: Source,
    pages: [OnceLock<Box<Page>>; PAGES],
}

impl Stretch {
    fn new(initial: i32, shifts: Box<[Shift]>) -> Self {
        Self { initial, shifts, differences: Box::default(), contradiction: None }
    }

    fn of_onsets(initial: i32, onsets: &[Onset]) -> Self {
        let (mut offset, mut shifts, mut contradiction) = (initial, Vec::new(), None);
        // Of onsets at one instant, the last in the file wins.
        for &onset in onsets.chunk_by(|a, b| a.at == b.at).filter_map(<[_]>::last) {
            if onset.to != offset {
                contradiction = contradiction.or((onset.from != offset).then_some((onset, offset)));
                shifts.push(Shift { at: onset.at, before: offset, after: onset.to });
                offset = onset.to;
            }
        }
        Self { contradiction, ..Self::new(initial, shifts.into()) }
    }

    /// A definition says nothing of the time before its first onset. If that is a change of the zone that
    /// it is named after, readers take that zone's offsets until then.
    fn begin_with(&mut self, namesake: Iana, first: Onset, times: Range<i64>) {
        let is_seamless =
            || [first.at - 1, first.at].map(|at| namesake.offset_at(at)) == [first.from, first.to];
        if times.start < first.at && first.at > 0 && is_seamless() {
            self.initial = namesake.offset_at(times.start);
            let earlier = namesake.shifts(times.start, times.end.min(first.at - 1));
            self.shifts = earlier.chain(self.shifts.iter().copied()).collect();
        }
    }

    #[inline]
    fn offset_of_local(&self, local: i64) -> i32 {
        let passed = self.shifts.iter().take_while(|shift| shift.locals().end <= local);
        passed.last().map_or(self.initial, |shift| shift.after)
    }

    fn differences_from(&self, other: &Self, locals: Range<i64>) -> Box<[Range<i64>]> {
        let changes = self.shifts.iter().chain(&other.shifts).map(|shift| shift.locals().end);
        let mut cuts: Vec<i64> =
            changes.filter(|cut| locals.contains(cut)).chain([locals.start, locals.end]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let parts = cuts.windows(2).map(|pair| pair[0]..pair[1]);
        parts.filter(|part| self.offset_of_local(part.start) != other.offset_of_local(part.start)).collect()
    }
}

impl Iana {
    #[inline]
    pub fn clock(self) -> &'static Clock {
        type Clocks = Box<[OnceLock<Box<Clock>>]>;
        static BY_DATABASE: [OnceLock<Clocks>; 256] = [const { OnceLock::new() }; 256];
        let unset = || Database::numbered(self.database).zones().map(|_| OnceLock::new()).collect();
        let clocks = BY_DATABASE[usize::from(self.database.0)].get_or_init(unset);
        clocks[usize::from(self.index)].get_or_init(|| Box::new(Clock::of_database(self)))
    }
}

impl Clock {
    fn of_database(zone: Iana) -> Self {
        Self { source: Source::Database(zone), pages: [const { OnceLock::new() }; PAGES] }
    }

    pub(super) fn of_definition(definition: Definition, namesake: Option<Iana>) -> Self {
        Self { source: Source::Own(definition, namesake), pages: [const { OnceLock::new() }; PAGES] }
    }

    #[inline]
    pub fn definition(&self) -> Option<&Definition> {
        if let Source::Own(definition, _) = &self.source { Some(definition) } else { None }
    }

    /// The zone of the database that it is, or is named after.
    pub fn namesake(&self) -> Option<Iana> {
        match self.source {
            Source::Database(zone) => Some(zone),
            Source::Own(_, namesake) => namesake,
        }
    }

    /// The changes of offset within `times`.
    pub fn changes(&self, times: Range<i64>) -> impl Iterator<Item = i64> {
        let shifts = self.stretches(times.start, times.end).flat_map(|stretch| &stretch.shifts);
        shifts.map(|shift| shift.at).filter(move |at| times.contains(at))
    }

    /// Whether a zone of the database has the same offsets throughout `times`.
    #[cold]
    pub fn agrees_with(&self, zone: Iana, times: Range<i64>) -> bool {
        let others = zone.shifts(times.start, times.end).map(|shift| shift.at);
        let mut instants = [times.start].into_iter().chain(others).chain(self.changes(times));
        instants.all(|at| self.offset_at(at) == Some(zone.offset_at(at)))
    }

    /// `None` if the zone cannot be evaluated there.
    #[inline]
    pub fn stretch(&self, time: i64) -> Option<&Stretch> {
        let number = time >> STRETCH_BITS;
        let place = usize::try_from(number + EARLY_PAGES * PAGE as i64).ok()?;
        let page = self.pages.get(place / PAGE)?.get_or_init(|| Box::new([const { OnceLock::new() }; PAGE]));
        page[place % PAGE].get_or_init(|| self.work_out(number).map(Box::new)).as_deref()
    }

    /// Those from one time to another, as far as they can be evaluated.
    #[inline]
    pub fn stretches(&self, from: i64, to: i64) -> impl Iterator<Item = &Stretch> {
        (from >> STRETCH_BITS..=to >> STRETCH_BITS).map_while(|number| self.stretch(number << STRETCH_BITS))
    }

    #[cold]
    fn work_out(&self, number: i64) -> Option<Stretch> {
        let times = number << STRETCH_BITS..(number + 1) << STRETCH_BITS;
        let (after, to) = (times.start - MARGIN, times.end + MARGIN);
        match &self.source {
            Source::Database(zone) => {
                Some(Stretch::new(zone.offset_at(after), zone.shifts(after, to).collect()))
            }
            Source::Own(definition, namesake) => {
                let (initial, onsets) = definition.onsets(after, to)?;
                let mut stretch = Stretch::of_onsets(initial, &onsets);
                if let Some(namesake) = *namesake {
                    stretch.begin_with(namesake, definition.first(), after..to);
                }
                // The database does not vouch for times before 1970.
                if let Some(namesake) = namesake.filter(|_| number >= 0) {
                    stretch.differences =
                        stretch.differences_from(namesake.clock().stretch(times.start)?, times);
                }
                Some(stretch)
            }
        }
    }

    /// In a gap or an overlap, the offset before it.
    #[inline]
    pub fn offset_of_local(&self, local: i64) -> Option<i32> {
        Some(self.stretch(local)?.offset_of_local(local))
    }

    #[inline]
    pub fn offset_at(&self, instant: i64) -> Option<i32> {
        let stretch = self.stretch(instant)?;
        let passed = stretch.shifts.iter().take_while(|shift| shift.at <= instant);
        Some(passed.last().map_or(stretch.initial, |shift| shift.after))
    }
}
