//! The shapes of recurrence rules that some reader gets wrong.

use crate::civil::{DAY, Date};
use crate::time::recurrence::{Budget, LAST_TIME, Recurrence};
use crate::time::{Anchor, Timeline};
use crate::value::Recur;
use crate::value::recur::{Frequency, Part, Skip, bits};

/// How many instances are looked at.
const SAMPLE: usize = 200;
/// KCalendarCore gives up on counting after this many periods.
const MOST_PERIODS: i64 = 10_000;

/// A rule as it is written, with its first instances.
pub(super) struct Sampled<'s> {
    pub recur: Recur,
    pub text: &'s str,
    pub timeline: Timeline<'s>,
    pub start: i64,
    /// Only for an hourly or shorter rule.
    instances: Vec<i64>,
    /// Whether it would give others without BYSETPOS, without SKIP, or without INTERVAL.
    needs_position: bool,
    needs_skip: bool,
    needs_interval: bool,
    /// From the start to the end of COUNT.
    counted_periods: i64,
}

pub(super) struct Shape {
    pub form: &'static str,
    /// What the finding points at.
    pub part: Part,
    pub fault: &'static str,
    pub applies: fn(&Sampled<'_>) -> bool,
}

/// A quick test for the shapes that make Thunderbird refuse the file or hang.
#[inline]
pub(super) fn may_be_severe(recur: &Recur, text: &str) -> bool {
    !recur.year_days.is_empty()
        || !recur.week_numbers.is_empty()
        || (recur.frequency <= Frequency::Daily && !recur.month_days.is_empty())
        || (!recur.nth_weekdays.is_empty() && has_padded_weekday(text))
}

fn has_padded_weekday(text: &str) -> bool {
    items(text, Part::ByDay).any(|item| item.trim_start_matches(['+', '-']).starts_with('0'))
}

fn items(text: &str, part: Part) -> impl Iterator<Item = &str> {
    part.find(text).into_iter().flat_map(|written| written.value.split(','))
}

impl<'s> Sampled<'s> {
    pub fn new(recur: Recur, text: &'s str, timeline: Timeline<'s>, start: i64, budget: &mut Budget) -> Self {
        let mut rule = Self {
            recur,
            text,
            timeline,
            start,
            instances: Vec::new(),
            needs_position: false,
            needs_skip: false,
            needs_interval: false,
            counted_periods: 0,
        };
        let recur = &rule.recur;
        let is_short = recur.frequency < Frequency::Daily;
        let instances = is_short.then(|| rule.sample(recur, budget)).flatten().unwrap_or_default();
        let mut differs = |other: Recur| {
            other != *recur
                && rule.sample(&other, budget).zip(rule.sample(recur, budget)).is_some_and(|(a, b)| a != b)
        };
        let needs_position = differs(Recur { set_positions: Box::default(), ..recur.clone() });
        let needs_skip = differs(Recur { skip: Skip::Omit, ..recur.clone() });
        let needs_interval = recur.months != 0 && differs(Recur { interval: 1, ..recur.clone() });
        let last = recur.count.and_then(|_| rule.recurrence(recur)?.previous(LAST_TIME, budget).ok()?);
        let period = [1, 60, 3600, DAY, 7 * DAY, 30 * DAY, 365 * DAY][recur.frequency as usize];
        rule.counted_periods =
            last.map_or(0, |last| (last - start) / (period * i64::from(recur.interval.max(1))));
        Self { instances, needs_position, needs_skip, needs_interval, ..rule }
    }

    /// That of another rule with the same start.
    pub fn recurrence<'r>(&self, recur: &'r Recur) -> Option<Recurrence<'r>> {
        let until = recur.until.map(|until| self.timeline.bound(until).0);
        Recurrence::new(recur, self.start, self.timeline.anchor == Anchor::Date, until)
    }

    /// `None` if that is too much work.
    pub fn sample(&self, recur: &Recur, budget: &mut Budget) -> Option<Vec<i64>> {
        self.recurrence(recur)?.iter_from(self.start, budget).take(SAMPLE).map(Result::ok).collect()
    }

    /// The worst first.
    pub fn shapes(&self) -> impl Iterator<Item = &'static Shape> {
        SHAPES.iter().filter(|shape| (shape.applies)(self))
    }

    fn is(&self, frequency: Frequency) -> bool {
        self.recur.frequency == frequency
    }

    fn has(&self, part: Part) -> bool {
        part.find(self.text).is_some()
    }

    fn numbers(&self, part: Part) -> Vec<i32> {
        items(self.text, part).filter_map(|item| item.parse().ok()).collect()
    }

    fn has_day_from_end(&self) -> bool {
        self.recur.month_days.iter().any(|&day| day < 0)
    }

    fn has_several_times(&self) -> bool {
        [self.recur.hours.into(), self.recur.minutes, self.recur.seconds]
            .iter()
            .any(|mask| mask.count_ones() > 1)
    }

    fn is_in_other_calendar(&self) -> bool {
        Part::Rscale.find(self.text).is_some_and(|written| !written.value.eq_ignore_ascii_case("GREGORIAN"))
    }

    /// The one use of BYSETPOS that all readers know: among some weekdays of one month.
    fn picks_among_weekdays(&self) -> bool {
        let is_one_month = self.is(Frequency::Monthly) || self.recur.months.count_ones() == 1;
        is_one_month
            && self.recur.has_weekdays()
            && self.recur.month_days.is_empty()
            && !self.has_several_times()
    }

    fn starts_with_first(&self, part: Part, own: u8) -> bool {
        let listed = self.numbers(part);
        listed.is_sorted() && listed.first().is_none_or(|&first| first == i32::from(own))
    }

    fn repeats_an_item(&self) -> bool {
        let has_repeat = |part| {
            let mut all: Vec<_> = items(self.text, part).collect();
            all.sort_unstable();
            all.windows(2).any(|pair| pair[0] == pair[1])
        };
        [Part::ByDay, Part::ByMonthDay, Part::ByHour].into_iter().any(has_repeat)
    }

    fn changes_offset(&self) -> bool {
        let offset = |local| local - self.timeline.key(local);
        self.instances.iter().any(|&local| offset(local) != offset(self.start))
    }
}

static SHAPES: &[Shape] = &[
    Shape {
        form: "padded-number",
        part: Part::ByDay,
        fault: "the number of a weekday starts with a zero",
        applies: |rule| has_padded_weekday(rule.text),
    },
    Shape {
        form: "year-day-with-others",
        part: Part::ByYearDay,
        fault: "BYYEARDAY is limited by months, weeks or days of the month, or is not in a yearly rule",
        applies: |rule| {
            let is_limited =
                [Part::ByMonth, Part::ByMonthDay, Part::ByWeekNo].into_iter().any(|it| rule.has(it));
            rule.has(Part::ByYearDay) && (is_limited || !rule.is(Frequency::Yearly))
        },
    },
    Shape {
        form: "week-with-month-day",
        part: Part::ByWeekNo,
        fault: "the rule has both BYWEEKNO and BYMONTHDAY",
        applies: |rule| rule.has(Part::ByWeekNo) && rule.has(Part::ByMonthDay),
    },
    Shape {
        form: "daily-from-month-end",
        part: Part::ByMonthDay,
        fault: "a daily or shorter rule counts its days from the end of the month",
        applies: |rule| {
            let is_all = rule.has_day_from_end() && rule.recur.month_days.iter().all(|&day| day < 0);
            is_all && rule.recur.frequency <= Frequency::Daily && rule.recur.count != Some(1)
        },
    },
    Shape {
        form: "other-calendar",
        part: Part::Rscale,
        fault: "the rule is in another calendar than the Gregorian",
        applies: |rule| rule.is_in_other_calendar(),
    },
    Shape { form: "skip", part: Part::Skip, fault: "SKIP moves some dates", applies: |rule| rule.needs_skip },
    Shape {
        form: "gregorian",
        part: Part::Rscale,
        fault: "the rule has an RSCALE that changes none of its dates",
        applies: |rule| rule.has(Part::Rscale) && !rule.is_in_other_calendar() && !rule.needs_skip,
    },
    Shape {
        form: "daily-partly-from-month-end",
        part: Part::ByMonthDay,
        fault: "a daily or shorter rule counts some of its days from the end of the month",
        applies: |rule| {
            let is_some = rule.has_day_from_end() && rule.recur.month_days.iter().any(|&day| day > 0);
            is_some && rule.recur.frequency <= Frequency::Daily
        },
    },
    Shape {
        form: "week-number-alone",
        part: Part::ByWeekNo,
        fault: "the rule counts the weeks of the year",
        applies: |rule| rule.recur.leaves_weekday_open(),
    },
    Shape {
        form: "week-number",
        part: Part::ByWeekNo,
        fault: "the rule counts the weeks of the year",
        applies: |rule| rule.has(Part::ByWeekNo) && rule.has(Part::ByDay),
    },
    Shape {
        form: "mixed-weekdays",
        part: Part::ByDay,
        fault: "BYDAY has weekdays both with and without a number",
        applies: |rule| rule.recur.weekdays != 0 && !rule.recur.nth_weekdays.is_empty(),
    },
    Shape {
        form: "late-weekday",
        part: Part::ByDay,
        fault: "the number of a weekday has two digits",
        applies: |rule| rule.recur.nth_weekdays.iter().any(|(number, _)| number.abs() >= 10),
    },
    Shape {
        form: "position-in-week",
        part: Part::BySetPos,
        fault: "BYSETPOS picks among the instances of a week or a shorter period",
        applies: |rule| rule.needs_position && rule.recur.frequency <= Frequency::Weekly,
    },
    Shape {
        form: "position",
        part: Part::BySetPos,
        fault: "BYSETPOS picks among other instances than the weekdays of one month",
        applies: |rule| {
            rule.needs_position && rule.recur.frequency > Frequency::Weekly && !rule.picks_among_weekdays()
        },
    },
    Shape {
        form: "monthly-interval-in-months",
        part: Part::ByMonth,
        fault: "a monthly rule has BYMONTH, and an INTERVAL that skips some of those months",
        applies: |rule| rule.is(Frequency::Monthly) && rule.needs_interval,
    },
    Shape {
        form: "monthly-in-months",
        part: Part::ByMonth,
        fault: "a monthly rule has a BYMONTH that does not rise from the month of its start",
        applies: |rule| {
            rule.is(Frequency::Monthly) && !rule.starts_with_first(Part::ByMonth, Date::of(rule.start).month)
        },
    },
    Shape {
        form: "weekday-from-month-end",
        part: Part::ByMonthDay,
        fault: "the rule has BYDAY, and counts days from the end of the month",
        applies: |rule| {
            let skips_months =
                rule.is(Frequency::Yearly) || rule.has(Part::ByMonth) || rule.recur.interval > 1;
            rule.recur.frequency > Frequency::Weekly
                && skips_months
                && rule.has(Part::ByDay)
                && rule.has_day_from_end()
        },
    },
    Shape {
        form: "numbered-weekday-on-month-day",
        part: Part::ByMonthDay,
        fault: "a yearly rule has both a numbered weekday of a month and BYMONTHDAY",
        applies: |rule| {
            let is_in_month = rule.is(Frequency::Yearly) && rule.has(Part::ByMonth);
            is_in_month && !rule.recur.nth_weekdays.is_empty() && rule.has(Part::ByMonthDay)
        },
    },
    Shape {
        form: "yearly-times",
        part: Part::ByHour,
        fault: "a yearly rule has several times of day",
        applies: |rule| rule.is(Frequency::Yearly) && rule.has_several_times(),
    },
    Shape {
        form: "year-day-from-end",
        part: Part::ByYearDay,
        fault: "BYYEARDAY counts from the end of the year",
        applies: |rule| rule.recur.year_days.iter().any(|&day| day < 0),
    },
    Shape {
        form: "unsorted-times",
        part: Part::ByHour,
        fault: "the times of day are not in rising order",
        applies: |rule| {
            let is_sorted = |part| rule.numbers(part).is_sorted();
            ![Part::ByHour, Part::ByMinute, Part::BySecond].into_iter().all(is_sorted)
        },
    },
    Shape {
        form: "minutely",
        part: Part::Freq,
        fault: "the rule counts minutes or seconds",
        applies: |rule| rule.recur.frequency < Frequency::Hourly && rule.instances.len() > 1,
    },
    Shape {
        form: "hourly-across-clock-change",
        part: Part::Freq,
        fault: "the rule counts hours across a change of the clocks",
        applies: |rule| rule.is(Frequency::Hourly) && rule.changes_offset(),
    },
    Shape {
        form: "hourly",
        part: Part::Freq,
        fault: "the rule counts hours, and names no days or times",
        applies: |rule| rule.is(Frequency::Hourly) && !rule.text.to_ascii_uppercase().contains("BY"),
    },
    Shape {
        form: "hourly-in-hours",
        part: Part::ByHour,
        fault: "an hourly rule does not start in the first hour of its BYHOUR",
        applies: |rule| {
            let hour = (rule.start.rem_euclid(DAY) / 3600) as u8;
            rule.is(Frequency::Hourly) && bits(rule.recur.hours).next().is_some_and(|first| first != hour)
        },
    },
    Shape {
        form: "repeated-item",
        part: Part::ByDay,
        fault: "a list has the same item twice, and COUNT counts",
        applies: |rule| rule.recur.count.is_some() && rule.repeats_an_item(),
    },
    Shape {
        form: "long-count",
        part: Part::Count,
        fault: "COUNT takes more than 10,000 periods to run out",
        applies: |rule| rule.counted_periods > MOST_PERIODS,
    },
    Shape {
        form: "until-9999",
        part: Part::Until,
        fault: "UNTIL is after the year 9999 in the zone of the start",
        applies: |rule| rule.recur.until.is_some_and(|until| rule.timeline.local(until.local) > LAST_TIME),
    },
];
