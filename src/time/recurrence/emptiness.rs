//! Proofs that a rule gives nothing, so that no search has to run to the year 9999.

use super::budget::{Budget, Search};
use super::pattern::Pattern;
use super::sets::CLOCK_UNITS;
use crate::civil::scale::Month;
use crate::civil::{self, DAY};
use crate::value::recur::Frequency;

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl Pattern<'_> {
    /// After how many periods the Gregorian calendar, which repeats in 400 years, gives the same again.
    pub(super) fn cycle(&self) -> Option<i64> {
        let units = match self.rule.frequency {
            Frequency::Yearly => 400,
            Frequency::Monthly => 4800,
            _ => 146_097 * DAY / self.unit,
        };
        self.calendar.is_gregorian().then(|| units / gcd(units, self.interval()))
    }

    /// False also where there is no quick proof.
    #[cold]
    pub(super) fn yields_nothing(&self, budget: &mut Budget) -> Search<bool> {
        let leaves_any = |days: i64| match self.rule.set_positions.is_empty() {
            true => days > 0,
            false => days > 0 && !self.picks(days * self.clock.len).is_empty(),
        };
        match self.rule.frequency {
            Frequency::Weekly => Ok(!leaves_any(self.weekdays.count_ones().into())),
            Frequency::Yearly | Frequency::Monthly if !self.calendar.is_gregorian() => Ok(false),
            Frequency::Yearly => {
                // These years start on every weekday, at every place in the cycle of leap years.
                for number in 2000..2028 {
                    budget.spend(self.cost())?;
                    if leaves_any(self.days_of_year(self.calendar.year(number, self.start_month)).len()) {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
            Frequency::Monthly => {
                let stride = gcd(self.interval(), 12);
                let is_reached = |month: Month| {
                    (i64::from(month.number) - i64::from(self.start_month.number)) % stride == 0
                };
                self.no_month(budget, |month, days| is_reached(month) && leaves_any(days.count_ones().into()))
            }
            _ => Ok(!leaves_any(1)
                || (self.calendar.is_gregorian() && self.no_month(budget, |_, days| days != 0)?)
                || self.misses_every_gate(budget)?),
        }
    }

    /// Tries each wanted month with each length and each first weekday.
    fn no_month(&self, budget: &mut Budget, gives: impl Fn(Month, u64) -> bool) -> Search<bool> {
        let months = (1..=12).map(|number| Month::gregorian(2001, number)).chain([Month::gregorian(2000, 2)]);
        for month in months.filter(|&month| self.wants_month(month)) {
            budget.spend(4 * self.cost())?;
            if (0..7).any(|first| gives(month, self.days_of_month(Month { first, ..month }))) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the interval steps past every time of the week that the rule allows.
    fn misses_every_gate(&self, budget: &mut Budget) -> Search<bool> {
        let stride = gcd(self.unit * self.interval(), 7 * DAY);
        let is_open = |time: i64| {
            let field = |index: usize| time.rem_euclid(DAY) / CLOCK_UNITS[index] % 60;
            (self.weekdays == 0 || self.weekdays >> civil::weekday(time.div_euclid(DAY)) & 1 == 1)
                && (0..3).all(|index| self.gates[index] == 0 || self.gates[index] >> field(index) & 1 == 1)
        };
        if stride == self.unit {
            return Ok(false);
        }
        // The finest fields repeat soonest, so they are tried first, each alone.
        for (gate, unit) in self.gates.into_iter().zip(CLOCK_UNITS).skip(1).filter(|&(gate, _)| gate != 0) {
            let step = (gcd(stride, 60 * unit) / unit).max(1);
            let first = self.origin.div_euclid(unit).rem_euclid(step);
            if stride % unit == 0 && (first..60).step_by(step as usize).all(|field| gate >> field & 1 == 0) {
                return Ok(true);
            }
        }
        const MOST_TRIES: i64 = 7 * 24 * 4;
        let tries = 7 * DAY / stride;
        if tries > MOST_TRIES {
            return Ok(false);
        }
        budget.spend(tries as u64 / 4)?;
        Ok(!(0..tries).any(|index| is_open(self.origin + index * stride)))
    }
}
