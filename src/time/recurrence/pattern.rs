//! A rule with what it takes from its start, as a row of periods: period 0 holds the start, and each
//! later one lies INTERVAL units on. COUNT and UNTIL play no part here.

use std::ops::Range;

use super::sets::{CLOCK_UNITS, Clock, Days, low_bits, place, run};
use crate::civil::scale::{Arithmetic, Month, Scale};
use crate::civil::{self, DAY};
use crate::value::recur::{Frequency, Recur, Skip};

/// A period number beyond any that can hold an instance.
pub(super) const ENDLESS: i64 = 1 << 40;

#[derive(Clone, Debug)]
pub(super) struct Pattern<'r> {
    pub rule: &'r Recur,
    pub calendar: Arithmetic,
    /// The rule's, or the start's where the rule leaves them open.
    pub months: u32,
    pub weekdays: u8,
    /// Stands in for BYMONTHDAY unless it is zero.
    pub start_month_day: i16,
    pub skip: Skip,
    /// The times within a day or, for a shorter period, within that.
    pub clock: Clock,
    /// The hours, minutes and seconds in which a period shorter than a day may start; zero for all.
    pub gates: [u64; 3],
    /// The seconds in a unit of a week or less, and the second at which period 0 starts.
    pub unit: i64,
    pub origin: i64,
    /// For longer units, the month of the start.
    pub start_month: Month,
    start_year: i32,
}

/// The instances of one period, in order.
pub(super) struct Period {
    days: Days,
    /// Where in its day a period shorter than a day starts.
    offset: i64,
    /// With BYSETPOS, the indexes that are left.
    picks: Option<Vec<i64>>,
    pub len: i64,
    /// The periods around this one that are known to have as many instances.
    pub alike: Range<i64>,
}

impl Period {
    #[inline]
    pub fn nth(&self, clock: &Clock, index: i64) -> i64 {
        let index = self.picks.as_ref().map_or(index, |picks| picks[index as usize]);
        let (day, time) = if clock.len == 1 { (index, 0) } else { (index / clock.len, index % clock.len) };
        self.days.nth(day) * DAY + self.offset + clock.nth(time)
    }

    /// How many of its instances come before a time.
    #[inline]
    pub fn rank(&self, clock: &Clock, time: i64) -> i64 {
        let time = time - self.offset;
        let (days, is_among) = self.days.rank(time.div_euclid(DAY));
        let rank = days * clock.len + if is_among { clock.rank(time.rem_euclid(DAY)) } else { 0 };
        self.picks.as_ref().map_or(rank, |picks| picks.partition_point(|&pick| pick < rank) as i64)
    }
}

/// The quotient, rounded up.
#[inline]
pub(super) fn div_up(number: i64, divisor: i64) -> i64 {
    if divisor == 1 { number } else { (number + divisor - 1).div_euclid(divisor) }
}

impl<'r> Pattern<'r> {
    #[inline]
    pub fn new(rule: &'r Recur, start: i64, is_date: bool) -> Option<Self> {
        let calendar = rule.scale.unwrap_or(Scale::Gregorian).arithmetic()?;
        let (frequency, day) = (rule.frequency, start.div_euclid(DAY));
        let unit = [1, 60, 3600, DAY, 7 * DAY, 0, 0][frequency as usize];
        let (hour, minute, second) = civil::clock(start);
        // Second 60 counts as 59, as it does in a date-time.
        let seconds = (rule.seconds | (rule.seconds >> 60) << 59) & low_bits(60);
        let given = if is_date { [1; 3] } else { [rule.hours.into(), rule.minutes, seconds] };
        let (mut masks, mut gates) = ([1; 3], [0; 3]);
        for (field, own) in [hour, minute, second].into_iter().enumerate() {
            match given[field] {
                given if frequency < Frequency::Daily && CLOCK_UNITS[field] >= unit => gates[field] = given,
                0 => masks[field] = 1 << own,
                given => masks[field] = given,
            }
        }
        let mut pattern = Self {
            rule,
            calendar,
            months: rule.months,
            weekdays: rule.weekdays,
            start_month_day: 0,
            skip: if frequency >= Frequency::Monthly { rule.skip } else { Skip::Omit },
            clock: Clock::new(masks),
            gates,
            unit,
            origin: 0,
            start_month: Month::default(),
            start_year: 0,
        };
        if rule.leaves_weekday_open() || (frequency == Frequency::Weekly && rule.weekdays == 0) {
            pattern.weekdays = 1 << civil::weekday(day);
        }
        match frequency {
            Frequency::Monthly | Frequency::Yearly => pattern.take_date(day),
            Frequency::Weekly => pattern.origin = pattern.week_of(day) * DAY,
            _ => pattern.origin = start - start.rem_euclid(unit),
        }
        Some(pattern)
    }

    #[inline]
    fn take_date(&mut self, day: i64) {
        let rule = self.rule;
        self.start_month = self.calendar.month_at(day);
        let takes_day = !rule.names_days() && rule.week_numbers.is_empty();
        if takes_day {
            self.start_month_day = (day + 1 - self.start_month.first) as i16;
        }
        if rule.frequency == Frequency::Yearly {
            if (takes_day && rule.months == 0) || rule.leaves_month_open() {
                self.months = self.start_month.bit();
            }
            self.start_year = self.start_month.year;
            // Around New Year, a start that is on its rule counts from the year of its week.
            let of_week = if rule.week_numbers.is_empty() { self.start_year } else { self.year_of(day) };
            if of_week != self.start_year
                && self.days_of_year(self.calendar.year(of_week, self.start_month)).rank(day).1
            {
                self.start_year = of_week;
            }
        }
    }

    /// A week belongs to the year that has its fourth day.
    #[inline]
    fn year_of(&self, day: i64) -> i32 {
        self.calendar
            .month_at(if self.rule.week_numbers.is_empty() { day } else { self.week_of(day) + 3 })
            .year
    }

    #[inline]
    pub fn interval(&self) -> i64 {
        self.rule.interval.into()
    }

    /// How many units of the frequency a time lies after period 0.
    #[inline]
    pub fn units_to(&self, time: i64) -> i64 {
        let day = time.div_euclid(DAY);
        match self.rule.frequency {
            Frequency::Yearly => (self.year_of(day) - self.start_year).into(),
            Frequency::Monthly => self.calendar.months_between(self.start_month, self.calendar.month_at(day)),
            Frequency::Weekly => (time - self.origin).div_euclid(7 * DAY),
            _ => (time - self.origin).div_euclid(self.unit),
        }
    }

    /// The periods that can have an instance from one time to another. SKIP reaches into the next unit.
    #[inline]
    pub fn periods(&self, from: i64, to: i64) -> Range<i64> {
        let reach = i64::from(self.skip != Skip::Omit);
        let first = self.units_to(from);
        let last = if to == from { first } else { self.units_to(to) };
        div_up(first - reach, self.interval()).max(0)..div_up(last + reach + 1, self.interval())
    }

    /// The work of making one period, in steps.
    #[inline]
    pub fn cost(&self) -> u64 {
        let rule = self.rule;
        let is_gregorian = self.calendar.is_gregorian();
        let months = match rule.frequency {
            Frequency::Yearly if is_gregorian && rule.week_numbers.is_empty() => {
                self.months.count_ones().max(1)
            }
            Frequency::Yearly => 14,
            Frequency::Weekly if self.months != 0 => self.weekdays.count_ones(),
            _ => 1,
        };
        let of_month = (rule.month_days.len() + rule.nth_weekdays.len()) as u64;
        let of_period =
            (rule.year_days.len() + rule.week_numbers.len() + 2 * rule.set_positions.len()) as u64;
        u64::from(months) * (if is_gregorian { 1 } else { 8 } + of_month / 4) + of_period / 2
    }

    #[inline]
    pub fn period(&self, number: i64) -> Period {
        let units = number * self.interval();
        let start = self.origin + units * self.unit;
        let mut alike = if self.is_even() { 0..ENDLESS } else { number..number + 1 };
        let mut offset = 0;
        let of = |first: i64, mask: u64| {
            let mut days = Days::none(first);
            days.add(first, mask);
            days
        };
        let days = match self.rule.frequency {
            Frequency::Yearly => {
                self.days_of_year(self.calendar.year(self.start_year + units as i32, self.start_month))
            }
            Frequency::Monthly => {
                let month = self.calendar.month_after(self.start_month, units);
                of(month.first - 1, if self.wants_month(month) { self.days_of_month(month) } else { 0 })
            }
            Frequency::Weekly => of(start.div_euclid(DAY), self.days_of_week(start.div_euclid(DAY))),
            _ => {
                let (is_open, times) = self.gate(start);
                if let Some(times) = times {
                    let step = self.unit * self.interval();
                    alike = div_up(times.start - self.origin, step)..div_up(times.end - self.origin, step);
                } else {
                    alike = 0..ENDLESS;
                }
                offset = start.rem_euclid(DAY);
                of(start.div_euclid(DAY), is_open.into())
            }
        };
        let all = days.len() * self.clock.len;
        let picks = (!self.rule.set_positions.is_empty()).then(|| self.picks(all));
        Period { days, offset, len: picks.as_ref().map_or(all, |picks| picks.len() as i64), picks, alike }
    }

    pub fn picks(&self, among: i64) -> Vec<i64> {
        let places = self.rule.set_positions.iter().filter_map(|&nth| place(nth, among, Skip::Omit));
        let mut picks: Vec<i64> = places.collect();
        picks.sort_unstable();
        picks.dedup();
        picks
    }

    /// Whether all weeks, months or years plainly have the same number of instances.
    #[inline]
    fn is_even(&self) -> bool {
        let rule = self.rule;
        if rule.frequency < Frequency::Monthly {
            return self.months == 0;
        }
        let has_even_months = match (&*rule.month_days, &*rule.nth_weekdays) {
            ([], []) => (1..=28).contains(&self.start_month_day),
            ([first, .., last], []) => *first > 0 && *last <= 28,
            ([only], []) => only.abs() <= 28,
            ([], [(nth, _)]) => nth.abs() <= 4,
            _ => false,
        };
        has_even_months
            && self.calendar.is_gregorian()
            && self.weekdays == 0
            && rule.year_days.is_empty()
            && rule.week_numbers.is_empty()
            && (rule.frequency == Frequency::Yearly || self.months == 0)
    }

    /// Whether the BYxxx parts let a period of a day or less start at a time, and the times around it
    /// for which the same holds; `None` for all.
    #[inline]
    fn gate(&self, time: i64) -> (bool, Option<Range<i64>>) {
        let (rule, day) = (self.rule, time.div_euclid(DAY));
        let in_seconds = |(is_open, run): (bool, Range<i64>), base: i64, unit: i64| {
            (is_open, base + run.start * unit..base + run.end * unit)
        };
        let by_month = (self.months != 0 || self.weekdays != 0 || !rule.month_days.is_empty()).then(|| {
            let month = self.calendar.month_at(day);
            let days = if self.wants_month(month) { self.days_of_month(month) >> 1 } else { 0 };
            in_seconds(run(days, day - month.first, month.length), month.first * DAY, DAY)
        });
        let by_year = (!rule.year_days.is_empty()).then(|| {
            let year = self.calendar.year_at(day);
            let listed = || rule.year_days.iter().filter_map(|&nth| place(nth, year.length, Skip::Omit));
            let index = day - year.first;
            let next = listed().filter(|&other| other >= index).min().unwrap_or(year.length);
            let after_last = listed().filter(|&other| other < index).max().map_or(0, |last| last + 1);
            let run = if next == index { (true, index..index + 1) } else { (false, after_last..next) };
            in_seconds(run, year.first * DAY, DAY)
        });
        let by_clock = (0..3).filter(|&field| self.gates[field] != 0).map(|field| {
            let (unit, width) = (CLOCK_UNITS[field], if field == 0 { 24 } else { 60 });
            let within = time.rem_euclid(unit * width);
            in_seconds(run(self.gates[field], within / unit, width), time - within, unit)
        });
        let mut open: Option<Range<i64>> = None;
        for (is_open, times) in by_month.into_iter().chain(by_year).chain(by_clock) {
            if !is_open {
                return (false, Some(times));
            }
            open =
                Some(open.map_or(times.clone(), |open| open.start.max(times.start)..open.end.min(times.end)));
        }
        (true, open)
    }
}
