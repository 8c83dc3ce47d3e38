//! Which days of a week, month or year a rule picks.

use super::pattern::Pattern;
use super::sets::{Days, low_bits, place};
use crate::civil::scale::{Month, Year, month_bit};
use crate::civil::weekday;
use crate::value::recur::{Frequency, Skip, bits};

/// The days from `first` on that fall on one of some weekdays.
#[inline]
pub(super) fn on_weekdays(weekdays: u8, first: i64) -> u64 {
    const EVERY_SEVENTH: u64 = 0x8102_0408_1020_4081;
    let two_weeks = u64::from(weekdays) << 7 | u64::from(weekdays);
    (two_weeks >> weekday(first) & 0x7F).wrapping_mul(EVERY_SEVENTH)
}

#[inline]
fn nth_weekday((nth, day): (i8, u8), first: i64, length: i64) -> Option<i64> {
    let lead = i64::from((day + 7 - weekday(first)) % 7);
    place(nth.into(), (length - lead + 6) / 7, Skip::Omit).map(|index| first + lead + 7 * index)
}

impl Pattern<'_> {
    #[inline]
    pub(super) fn wants_month(&self, month: Month) -> bool {
        self.months == 0 || self.months & month.bit() != 0
    }

    /// By BYMONTHDAY and BYDAY. Bit 0 is the day before the month, where SKIP may land.
    #[inline]
    pub(super) fn days_of_month(&self, month: Month) -> u64 {
        let own = [self.start_month_day];
        let month_days = if self.start_month_day != 0 { &own[..] } else { &self.rule.month_days };
        let places = month_days.iter().filter_map(|&nth| place(nth, month.length, self.skip));
        let days = match month_days {
            [] => low_bits(month.length) << 1,
            _ => places.fold(0, |days, index| days | 1 << (index + 1)),
        };
        if (self.weekdays == 0 && self.rule.nth_weekdays.is_empty()) || self.counts_weekdays_in_year() {
            return days;
        }
        let numbered =
            self.rule.nth_weekdays.iter().filter_map(|&nth| nth_weekday(nth, month.first, month.length));
        let plain = on_weekdays(self.weekdays, month.first - 1);
        days & numbered.fold(plain, |days, day| days | 1 << (day + 1 - month.first))
    }

    fn counts_weekdays_in_year(&self) -> bool {
        self.rule.frequency == Frequency::Yearly && self.rule.months == 0
    }

    #[inline]
    pub(super) fn days_of_week(&self, first: i64) -> u64 {
        let days = on_weekdays(self.weekdays, first) & 0x7F;
        if self.months == 0 {
            return days;
        }
        let is_wanted = |&day: &u8| self.wants_month(self.calendar.month_at(first + i64::from(day)));
        bits(days).filter(is_wanted).fold(0, |days, day| days | 1 << day)
    }

    /// The first day of the week that a day is in.
    #[inline]
    pub(super) fn week_of(&self, day: i64) -> i64 {
        day - i64::from((weekday(day) + 7 - self.rule.week_start) % 7)
    }

    /// With BYWEEKNO, a year runs from its week 1 to the next year's.
    #[inline]
    pub(super) fn days_of_year(&self, year: Year) -> Days {
        // Room for week 1, and for the week before it.
        let base = year.first - 11;
        let rule = self.rule;
        let mut days = match self.months == 0 && rule.month_days.is_empty() {
            true if rule.week_numbers.is_empty() && rule.year_days.is_empty() => {
                Days::from_pattern(base, |first| low_bits(year.end() - first) & !low_bits(year.first - first))
            }
            true => Days::from_pattern(base, |_| u64::MAX),
            false => self.days_by_month(year, base),
        };
        if !rule.week_numbers.is_empty() {
            let (first, end) = (self.week_of(year.first + 3), self.week_of(year.end() + 3));
            let mut weeks = Days::none(base);
            for index in rule.week_numbers.iter().filter_map(|&nth| place(nth, (end - first) / 7, self.skip))
            {
                weeks.add(first + 7 * index, 0x7F);
            }
            days.keep(&weeks);
        }
        if !rule.year_days.is_empty() {
            let mut listed = Days::none(base);
            let neighbours =
                if rule.week_numbers.is_empty() { &[][..] } else { &[year.first - 1, year.end()] };
            for year in neighbours.iter().map(|&day| self.calendar.year_at(day)).chain([year]) {
                for index in rule.year_days.iter().filter_map(|&nth| place(nth, year.length, self.skip)) {
                    listed.add(year.first + index, 1);
                }
            }
            days.keep(&listed);
        }
        if self.counts_weekdays_in_year() && (self.weekdays != 0 || rule.has_weekdays()) {
            let mut weekdays = Days::from_pattern(base, |first| on_weekdays(self.weekdays, first));
            for day in rule.nth_weekdays.iter().filter_map(|&nth| nth_weekday(nth, year.first, year.length)) {
                weekdays.add(day, 1);
            }
            days.keep(&weekdays);
        }
        days
    }

    #[inline]
    fn days_by_month(&self, year: Year, base: i64) -> Days {
        let mut days = Days::none(base);
        let mut add = |month: Month| days.add(month.first - 1, self.days_of_month(month));
        let margin = i64::from(!self.rule.week_numbers.is_empty());
        if self.calendar.is_gregorian() && margin == 0 && self.months != 0 {
            bits(self.months).for_each(|number| add(Month::gregorian(year.number, number)));
            return days;
        }
        let mut month = self.calendar.month_at(year.first - margin);
        while month.first < year.end() + margin {
            let next = self.calendar.month_at(month.end());
            if self.wants_month(month) {
                add(month);
            }
            let lacks_leap_month =
                !month.is_leap && !next.is_leap && self.months & month_bit(month.number, true) != 0;
            match self.skip {
                Skip::Backward if lacks_leap_month => add(month),
                Skip::Forward if lacks_leap_month => add(next),
                _ => {}
            }
            month = next;
        }
        days
    }
}
