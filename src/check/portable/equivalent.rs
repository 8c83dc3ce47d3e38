//! The search for a rule that gives the same instances as another, and that all readers read alike.

use std::collections::BTreeSet;
use std::fmt::Display;

use super::shapes::Sampled;
use crate::civil::{DAY, Date, clock, days_in_month, weekday};
use crate::time::Anchor;
use crate::time::recurrence::{Budget, LAST_TIME};
use crate::value::recur::{Part, WEEKDAYS};
use crate::value::{DateTime, Recur, TimeForm};

/// Two endless rules count as the same if they agree for this long, and for this many instances.
/// Weekdays and leap years repeat after 28 years.
const COMPARED_TIME: i64 = 29 * 366 * DAY;
const COMPARED_INSTANCES: usize = 500;

/// The text of such a rule, if one of the candidates is one.
pub(super) fn find(rule: &Sampled<'_>, budget: &mut Budget) -> Option<String> {
    let endless = |recur: &Recur, budget: &mut Budget| {
        rule.sample(&Recur { count: None, until: None, ..recur.clone() }, budget)
    };
    let instances = endless(&rule.recur, budget)?;
    let candidates = [tidied(rule, &[]), tidied(rule, &[Part::BySetPos])].into_iter();
    let mut candidates = candidates.chain(with_until(rule, budget)).chain(inferred(rule, &instances));
    candidates.find(|text| {
        let Some(recur) = Recur::read(text, false) else { return false };
        // A short series must not agree by chance, as its author may extend it.
        is_same(rule, &recur, budget) == Some(true)
            && endless(&recur, budget).as_ref() == Some(&instances)
            && Sampled::new(recur, text, rule.timeline, rule.start, budget).shapes().next().is_none()
    })
}

/// `None` if that is too much work.
fn is_same(rule: &Sampled<'_>, other: &Recur, budget: &mut Budget) -> Option<bool> {
    let (mut own, mut other) = (rule.recurrence(&rule.recur)?, rule.recurrence(other)?);
    let mut from = rule.start;
    for compared in 0.. {
        let next = own.next(from, budget).ok()?;
        if next != other.next(from, budget).ok()? {
            return Some(false);
        }
        match next {
            Some(time) if compared < COMPARED_INSTANCES || time < rule.start + COMPARED_TIME => {
                from = time + 1
            }
            _ => break,
        }
    }
    Some(
        !rule.recur.is_finite()
            || own.previous(LAST_TIME, budget).ok()? == other.previous(LAST_TIME, budget).ok()?,
    )
}

/// `;NAME=a,b` with the items in order, and each once.
fn list<T: Display + Ord>(name: &str, items: impl IntoIterator<Item = T>) -> String {
    let items: Vec<_> = BTreeSet::from_iter(items).iter().map(T::to_string).collect();
    format!(";{name}={}", items.join(","))
}

/// A BYDAY item. The number 0 stands for none.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Weekday {
    day: u8,
    number: i8,
}

impl Display for Weekday {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let name = WEEKDAYS[usize::from(self.day)];
        if self.number == 0 { f.write_str(name) } else { write!(f, "{}{name}", self.number) }
    }
}

/// The same rule without RSCALE and some other parts, and with its lists in order.
fn tidied(rule: &Sampled<'_>, dropped: &[Part]) -> String {
    let mut tidy = String::new();
    for written in rule.text.to_ascii_uppercase().split(';') {
        let Some((name, value)) = written.split_once('=') else { continue };
        let plain = crate::value::recur::bits(rule.recur.weekdays).map(|day| Weekday { day, number: 0 });
        let numbered = rule.recur.nth_weekdays.iter().map(|&(number, day)| Weekday { day, number });
        match Part::named(name) {
            Some(Part::Rscale | Part::Skip) | None => {}
            Some(part) if dropped.contains(&part) => {}
            Some(Part::ByDay) => tidy += &list(name, plain.chain(numbered)),
            Some(part) if part.is_list() => {
                tidy += &list(name, value.split(',').filter_map(|item| item.parse::<i16>().ok()));
            }
            Some(_) => tidy += &format!(";{written}"),
        }
    }
    tidy.trim_start_matches(';').to_owned()
}

/// The same rule with its last instance in UNTIL, in place of COUNT.
fn with_until(rule: &Sampled<'_>, budget: &mut Budget) -> Option<String> {
    rule.recur.count?;
    let last = rule.recurrence(&rule.recur)?.previous(LAST_TIME, budget).ok()??;
    let form = match rule.timeline.anchor {
        Anchor::Date => TimeForm::Date,
        Anchor::Floating => TimeForm::Local,
        _ => TimeForm::Utc,
    };
    let until = DateTime::new(rule.timeline.key(last).min(LAST_TIME), form);
    Some(format!("{};UNTIL={until}", tidied(rule, &[Part::Count])))
}

/// The plain rules that have the weekdays, days and times of these instances, the simplest first.
fn inferred(rule: &Sampled<'_>, instances: &[i64]) -> Vec<String> {
    let kept = |part: Part| {
        part.find(rule.text).map_or(String::new(), |it| format!(";{}", it.text.to_ascii_uppercase()))
    };
    let (ending, times) = (kept(Part::Count) + &kept(Part::Until), times_of_day(instances));
    let weekdays = list("BYDAY", instances.iter().map(|&time| Weekday { day: weekday_of(time), number: 0 }));
    let months = list("BYMONTH", instances.iter().map(|&time| Date::of(time).month));
    let days = days_of_month(instances);
    let mut patterns = vec![("DAILY", String::new()), ("WEEKLY", weekdays.clone())];
    patterns.extend(days.iter().map(|days| ("MONTHLY", days.clone())));
    patterns.extend(days.iter().chain([&weekdays]).map(|days| ("YEARLY", format!("{months}{days}"))));
    let mut steps = vec![String::new()];
    steps.extend((rule.recur.interval > 1).then(|| kept(Part::Interval) + &kept(Part::Wkst)));
    let rules = |step: &String| -> Vec<String> {
        patterns
            .iter()
            .map(|(frequency, days)| format!("FREQ={frequency}{step}{ending}{days}{times}"))
            .collect()
    };
    steps.iter().flat_map(rules).collect()
}

fn weekday_of(time: i64) -> u8 {
    weekday(time.div_euclid(DAY))
}

/// Their days as numbers or numbered weekdays, from either end of the month. The shortest is first.
fn days_of_month(instances: &[i64]) -> Vec<String> {
    let from_start = |time| Date::of(time).day as i8;
    let from_end = |time| {
        let Date { year, month, day } = Date::of(time);
        day as i8 - days_in_month(year, month) as i8 - 1
    };
    let mut ways = Vec::new();
    for day_of in [&from_start as &dyn Fn(i64) -> i8, &from_end] {
        let week_of = |time| (day_of(time) + 6 * day_of(time).signum()) / 7;
        ways.push(list("BYMONTHDAY", instances.iter().map(|&time| day_of(time))));
        ways.push(list(
            "BYDAY",
            instances.iter().map(|&time| Weekday { day: weekday_of(time), number: week_of(time) }),
        ));
    }
    ways.sort_by_key(|way| way.matches(',').count());
    ways
}

/// What is always that of the start needs no part.
fn times_of_day(instances: &[i64]) -> String {
    let part = |name, field: fn((u8, u8, u8)) -> u8| {
        Some(list(name, instances.iter().map(|&time| field(clock(time))))).filter(|part| part.contains(','))
    };
    let parts = [part("BYHOUR", |it| it.0), part("BYMINUTE", |it| it.1), part("BYSECOND", |it| it.2)];
    parts.into_iter().flatten().collect()
}
