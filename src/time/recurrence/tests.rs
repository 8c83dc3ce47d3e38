//! The engine against a naive day-by-day expansion, worked examples and libical's vectors.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::budget::{Budget, Unverified};
use super::{LAST_TIME, Recurrence};
use crate::civil::scale::Scale;
use crate::civil::{self, DAY, Date};
use crate::value::recur::{Frequency, WEEKDAYS};
use crate::value::{DateTime, Recur, TimeForm};

fn time(text: &str) -> i64 {
    DateTime::read(text).unwrap().local
}

fn plenty() -> Budget {
    Budget::new(50_000_000)
}

/// The rule alone, with UNTIL read on the start's clock.
fn expand(start: &str, rule: &str, draft: bool, most: usize) -> Option<Vec<String>> {
    let (start, rule) = (DateTime::read(start)?, Recur::read(rule, draft)?);
    let until = rule.until.map(|until| until.local + if until.form == TimeForm::Date { DAY - 1 } else { 0 });
    let mut recurrence = Recurrence::new(&rule, start.local, start.form == TimeForm::Date, until)?;
    let written = |local: Result<i64, _>| DateTime::new(local.unwrap(), start.form).to_string();
    Some(recurrence.iter_from(start.local, &mut plenty()).take(most).map(written).collect())
}

fn new_year(year: i32) -> i64 {
    Date { year, month: 1, day: 1 }.to_days()
}

fn week_start(rule: &Recur, day: i64) -> i64 {
    (day - 6..=day).find(|&day| civil::weekday(day) == rule.week_start).unwrap()
}

/// The year that a day's week belongs to, the week's index, and how many weeks that year has.
fn week(rule: &Recur, day: i64) -> (i32, i64, i64) {
    let first_week = |year| week_start(rule, new_year(year) + 3);
    let own = Date::from_days(day).year;
    let year = (own - 1..=own + 1).rev().find(|&year| first_week(year) <= day).unwrap();
    (year, (day - first_week(year)) / 7, (first_week(year + 1) - first_week(year)) / 7)
}

fn is_listed(list: &[i16], index: i64, total: i64) -> bool {
    list.is_empty() || list.iter().any(|&nth| [index + 1, index - total].contains(&nth.into()))
}

fn naive_day(rule: &Recur, start: i64, day: i64) -> bool {
    let (date, first) = (Date::from_days(day), Date::from_days(start));
    let in_month = (i64::from(date.day) - 1, i64::from(civil::days_in_month(date.year, date.month)));
    let in_year = (day - new_year(date.year), new_year(date.year + 1) - new_year(date.year));
    let (index, total) =
        if rule.frequency == Frequency::Yearly && rule.months == 0 { in_year } else { in_month };
    let is_nth = |&(nth, weekday): &(i8, u8)| {
        weekday == civil::weekday(day)
            && [index / 7 + 1, -((total - 1 - index) / 7) - 1].contains(&nth.into())
    };
    let (_, week_index, weeks) = week(rule, day);
    let from_start = match rule.frequency {
        _ if rule.leaves_month_open() => date.month == first.month,
        _ if rule.names_days() => true,
        Frequency::Yearly if rule.week_numbers.is_empty() => {
            date.day == first.day && (rule.months != 0 || date.month == first.month)
        }
        Frequency::Yearly | Frequency::Weekly => (day - start) % 7 == 0,
        Frequency::Monthly => date.day == first.day,
        _ => true,
    };
    from_start
        && (rule.months == 0 || rule.months >> date.month & 1 == 1)
        && is_listed(&rule.month_days, in_month.0, in_month.1)
        && is_listed(&rule.year_days, in_year.0, in_year.1)
        && is_listed(&rule.week_numbers, week_index, weeks)
        && (!rule.has_weekdays()
            || rule.weekdays >> civil::weekday(day) & 1 == 1
            || rule.nth_weekdays.iter().any(is_nth))
}

/// The number of the unit of the frequency that a time is in.
fn naive_unit(rule: &Recur, time: i64) -> i64 {
    let (day, date) = (time.div_euclid(DAY), Date::of(time));
    match rule.frequency {
        Frequency::Yearly if rule.week_numbers.is_empty() => date.year.into(),
        Frequency::Yearly => week(rule, day).0.into(),
        Frequency::Monthly => i64::from(date.year) * 12 + i64::from(date.month),
        Frequency::Weekly => week_start(rule, day).div_euclid(7),
        short => time.div_euclid([1, 60, 3600, DAY][short as usize]),
    }
}

/// Tries every time of every day, from well before the start to well after the end.
fn naive(rule: &Recur, start: i64, end: i64) -> Vec<i64> {
    let field = |mask: u64, own: u8, size: u8, from: Frequency| -> Vec<i64> {
        let fits = |&value: &u8| {
            if mask != 0 { mask >> value & 1 == 1 } else { rule.frequency <= from || value == own }
        };
        (0..size).filter(fits).map(i64::from).collect()
    };
    let (hour, minute, second) = civil::clock(start);
    let mut clock = vec![0];
    for values in [
        field(rule.hours.into(), hour, 24, Frequency::Hourly),
        field(rule.minutes, minute, 60, Frequency::Minutely),
        field(rule.seconds, second, 60, Frequency::Secondly),
    ] {
        clock = clock.iter().flat_map(|sum| values.iter().map(move |value| sum * 60 + value)).collect();
    }
    let margin = if rule.frequency > Frequency::Daily { 380 } else { 0 };
    let first_day = start.div_euclid(DAY);
    let first_unit = match rule.frequency {
        Frequency::Yearly if !naive_day(rule, first_day, first_day) => Date::of(start).year.into(),
        _ => naive_unit(rule, start),
    };
    let days =
        (first_day - margin..=end.div_euclid(DAY) + margin).filter(|&day| naive_day(rule, first_day, day));
    let times = days.flat_map(|day| clock.iter().map(move |time| day * DAY + time));
    let in_units = times.map(|time| (naive_unit(rule, time) - first_unit, time));
    let candidates: Vec<_> =
        in_units.filter(|(unit, _)| *unit >= 0 && unit % i64::from(rule.interval) == 0).collect();
    let chosen = candidates.chunk_by(|a, b| a.0 == b.0).flat_map(|period| {
        let is_chosen =
            |&(index, _): &(usize, _)| is_listed(&rule.set_positions, index as i64, period.len() as i64);
        period.iter().enumerate().filter(is_chosen).map(|(_, &(_, time))| time)
    });
    chosen
        .filter(|time| (start..=end).contains(time))
        .take(rule.count.map_or(usize::MAX, |count| count as usize))
        .collect()
}

fn part<T: ToString + std::fmt::Debug>(
    name: &'static str,
    chance: f64,
    item: impl Strategy<Value = T>,
) -> impl Strategy<Value = String> {
    let list = move |items: Vec<T>| {
        format!(";{name}={}", items.iter().map(T::to_string).collect::<Vec<_>>().join(","))
    };
    let most = if name.starts_with("BY") { 4 } else { 1 };
    prop::option::weighted(chance, prop::collection::vec(item, 1..=most).prop_map(list))
        .prop_map(Option::unwrap_or_default)
}

/// Parts that the frequency does not allow are dropped when it is read.
fn any_rule() -> impl Strategy<Value = String> {
    let signed = |most: i16| prop_oneof![1..=most, -most..=-1, Just(1), Just(-1), Just(most)];
    let weekday = || prop::sample::select(&WEEKDAYS[..]);
    let numbered = (prop_oneof![signed(5), signed(5), signed(53)], weekday())
        .prop_map(|(nth, day)| format!("{nth}{day}"));
    let parts = vec![
        (0..12usize)
            .prop_map(|index| format!("FREQ={}", Frequency::ALL[index.min(3 + index % 4)].name()))
            .boxed(),
        part("INTERVAL", 0.5, prop_oneof![1..5, 5..100]).boxed(),
        part("COUNT", 0.5, prop_oneof![1..9, 9..3000]).boxed(),
        part("WKST", 0.4, weekday()).boxed(),
        part("BYMONTH", 0.3, 1..=12).boxed(),
        part("BYWEEKNO", 0.25, signed(53)).boxed(),
        part("BYYEARDAY", 0.15, signed(366)).boxed(),
        part("BYMONTHDAY", 0.25, signed(31)).boxed(),
        part("BYDAY", 0.5, prop_oneof![2 => weekday().prop_map(String::from), 1 => numbered]).boxed(),
        part("BYHOUR", 0.25, 0..24).boxed(),
        part("BYMINUTE", 0.2, 0..60).boxed(),
        part("BYSECOND", 0.2, 0..60).boxed(),
        part("BYSETPOS", 0.25, signed(4)).boxed(),
    ];
    parts.prop_map(|parts| parts.concat())
}

fn seeded(cases: u32) -> ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").ok().and_then(|cases| cases.parse().ok()).unwrap_or(cases);
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(5545),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Every way of asking must agree with the list, also when it is the first question asked.
fn assert_agrees(fresh: &Recurrence<'_>, expected: &[i64], start: i64, probes: &[i64]) {
    let budget = &mut plenty();
    let listed: Result<Vec<i64>, _> = fresh.clone().iter_from(start, budget).take(200).collect();
    assert_eq!(listed.unwrap(), expected[..expected.len().min(200)]);
    let members = probes.iter().filter_map(|&probe| expected.get(probe as usize % expected.len().max(1)));
    for probe in probes
        .iter()
        .map(|probe| start + probe)
        .chain(members.chain(expected.last()).flat_map(|&time| [time, time + 1]))
    {
        assert_eq!(fresh.clone().contains(probe, budget), Ok(expected.binary_search(&probe).is_ok()));
        assert_eq!(
            fresh.clone().next(probe, budget),
            Ok(expected.iter().copied().find(|&time| time >= probe))
        );
        assert_eq!(
            fresh.clone().previous(probe, budget),
            Ok(expected.iter().copied().rfind(|&time| time <= probe))
        );
    }
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn agrees_with_a_naive_expansion(text in any_rule(), year in 1890..2110, into in prop_oneof![-4 * DAY..4 * DAY, 0..365 * DAY], probes in any::<[u32; 4]>()) {
        let start = new_year(year) * DAY + into;
        let rule = Recur::read(&text, false).unwrap();
        let length = [1, 9, 200, 1500, 2500, 5000, 11_000][rule.frequency as usize] * DAY;
        let recurrence = Recurrence::new(&rule, start, false, Some(start + length)).unwrap();
        assert_agrees(&recurrence, &naive(&rule, start, start + length), start, &probes.map(|probe| i64::from(probe) % length));
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn jumping_agrees_with_walking_in_every_calendar(
        text in any_rule(),
        scale in prop::sample::select(Scale::names().filter(|name| Scale::named(name).unwrap().is_calculable()).collect::<Vec<_>>()),
        skip in prop::sample::select(&["OMIT", "BACKWARD", "FORWARD"][..]),
        start in -40_000..2_900_000i64,
        probes in any::<[u32; 3]>(),
    ) {
        let rule = Recur::read(&format!("RSCALE={scale};{text};SKIP={skip}"), false).unwrap();
        let length = [9, 9, 9, 400, 900, 1500, 4000][rule.frequency as usize] * DAY;
        let recurrence = Recurrence::new(&rule, start * DAY, true, Some(start * DAY + length)).unwrap();
        let endless = Recur { count: None, ..rule.clone() };
        let mut endless = Recurrence::new(&endless, start * DAY, true, None).unwrap();
        let days = (start * DAY..=start * DAY + length).step_by(DAY as usize);
        let given = days.filter(|&day| endless.contains(day, &mut plenty()).unwrap());
        let expected: Vec<i64> = given.take(rule.count.map_or(usize::MAX, |count| count as usize)).collect();
        assert_agrees(&recurrence, &expected, start * DAY, &probes.map(|probe| i64::from(probe) % length));
    }
}

#[test]
fn months_and_years_are_found_far_from_the_start() {
    use Scale::*;
    for scale in [Chinese, Hebrew, Coptic, Indian, Persian, IslamicUmalqura] {
        let calendar = scale.arithmetic().unwrap();
        let first = calendar.month_at(new_year(1));
        let (mut month, mut count) = (first, 0);
        while month.first * DAY < LAST_TIME {
            if count % 97 == 0 {
                assert_eq!(calendar.month_after(first, count).first, month.first, "{scale:?}");
                assert_eq!(calendar.months_between(first, month), count, "{scale:?}");
                assert_eq!(
                    calendar.year(month.year, first).first,
                    calendar.year_at(month.first).first,
                    "{scale:?}"
                );
            }
            (month, count) = (calendar.month_at(month.end()), count + 1);
        }
    }
}

#[test]
fn other_calendars_and_skip() {
    for (start, rule, expected) in [
        ("20130210", "RSCALE=CHINESE;FREQ=YEARLY", "20130210 20140131 20150219 20160208 20170128"),
        (
            "20130906",
            "RSCALE=ETHIOPIC;FREQ=MONTHLY;BYMONTH=13",
            "20130906 20140906 20150906 20160906 20170906",
        ),
        (
            "20140208",
            "RSCALE=HEBREW;FREQ=YEARLY;BYMONTH=5L;BYMONTHDAY=8;SKIP=FORWARD",
            "20140208 20150227 20160217 20170306 20180223",
        ),
        (
            "20120229",
            "RSCALE=GREGORIAN;FREQ=YEARLY;SKIP=FORWARD",
            "20120229 20130301 20140301 20150301 20160229",
        ),
        ("20120229", "FREQ=YEARLY", "20120229 20160229 20200229 20240229 20280229"),
        ("20240320", "RSCALE=PERSIAN;FREQ=YEARLY", "20240320 20250321 20260321 20270321 20280320"),
        // The moved 31st and the 1st are one instance, and count once.
        (
            "20260331",
            "RSCALE=GREGORIAN;FREQ=MONTHLY;BYMONTHDAY=1,31;SKIP=FORWARD;COUNT=4",
            "20260331 20260401 20260501 20260531",
        ),
    ] {
        assert_eq!(expand(start, rule, false, 5).unwrap().join(" "), expected, "{rule}");
    }
    assert_eq!(expand("20260105", "RSCALE=ISLAMIC;FREQ=YEARLY", false, 5), None);
}

#[test]
fn the_draft_moves_back_by_default_and_after_byday() {
    let first_three = |rule, draft| expand("20260131", rule, draft, 3).unwrap().join(" ");
    assert_eq!(first_three("RSCALE=GREGORIAN;FREQ=MONTHLY", true), "20260131 20260228 20260331");
    assert_eq!(first_three("RSCALE=GREGORIAN;FREQ=MONTHLY;SKIP=YES", true), "20260131 20260331 20260531");
    let saturdays = "RSCALE=GREGORIAN;FREQ=MONTHLY;BYMONTHDAY=31;BYDAY=SA;SKIP=BACKWARD";
    assert_eq!(first_three(saturdays, false), "20260131 20260228 20261031");
    assert_eq!(first_three(saturdays, true), "20260131 20261031 20270731");
}

#[test]
fn far_questions_take_a_few_steps() {
    for (rule, last, step) in [
        ("FREQ=SECONDLY;COUNT=2000000000", "20890522T133319", 1),
        ("FREQ=WEEKLY;BYDAY=MO,TU;COUNT=200001", "39420720T100000", DAY),
        ("FREQ=MONTHLY;COUNT=60001", "70260105T100000", 31 * DAY),
    ] {
        let rule = Recur::read(rule, false).unwrap();
        let mut recurrence = Recurrence::new(&rule, time("20260105T100000"), false, None).unwrap();
        let budget = &mut Budget::new(10);
        assert_eq!(recurrence.contains(time(last), budget), Ok(true), "{rule:?}");
        assert_eq!(recurrence.contains(time(last) + step, budget), Ok(false));
    }
}

#[test]
fn empty_rules_are_proved_so_and_hard_ones_are_not_guessed() {
    let first = |rule: &str| {
        let rule = Recur::read(rule, false).unwrap();
        Recurrence::new(&rule, time("20260105T100000"), false, None).unwrap().next(0, &mut Budget::new(300))
    };
    for rule in [
        "FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=30",
        "FREQ=YEARLY;INTERVAL=4;BYMONTH=2;BYMONTHDAY=29",
        "FREQ=SECONDLY;BYMONTH=4;BYMONTHDAY=31",
        "FREQ=MONTHLY;INTERVAL=12;BYMONTH=3",
        "FREQ=MONTHLY;BYDAY=1MO;BYMONTHDAY=8",
        "FREQ=WEEKLY;BYDAY=MO;BYSETPOS=2",
        "FREQ=DAILY;INTERVAL=14;BYDAY=TU",
        "FREQ=HOURLY;INTERVAL=2;BYHOUR=9",
        "FREQ=SECONDLY;INTERVAL=2;BYSECOND=1",
    ] {
        assert_eq!(first(rule), Ok(None), "{rule}");
    }
    assert_eq!(first("FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=29;BYDAY=SU"), Ok(Some(time("20320229T100000"))));
    assert_eq!(first("FREQ=HOURLY;BYYEARDAY=1;BYMONTH=2"), Err(Unverified));
}

/// Rules on which libical's vectors are knowingly not followed. docs/recurrence.md gives the reasons.
const DISAGREEMENTS: &[&str] =
    &["20131025 RSCALE=CHINESE;FREQ=YEARLY;BYMONTHDAY=10;BYMONTH=9L;SKIP=OMIT;COUNT=2"];

#[test]
#[ignore = "needs libical's test vectors: set LIBICAL_VECTORS to their folder"]
fn agrees_with_libical() {
    let folder = std::env::var("LIBICAL_VECTORS").expect("LIBICAL_VECTORS is set");
    let (mut agreed, mut surprises) = (0, Vec::new());
    for suffix in ["", "_rscale", "_rscale_withicu", "_rscale_withicu_dangi"] {
        let text = std::fs::read_to_string(format!("{folder}/icalrecur_test{suffix}.txt")).unwrap();
        let (mut rule, mut start) = ("", "");
        for (name, value) in text.lines().filter_map(|line| line.split_once(':')) {
            match name {
                "RRULE" => rule = value,
                "DTSTART" => start = value,
                "INSTANCES" if !value.contains("***") => {
                    let own = expand(start, rule, false, 2000).unwrap_or_default().join(",");
                    agreed += usize::from(own == value.trim());
                    if (own == value.trim()) == DISAGREEMENTS.contains(&format!("{start} {rule}").as_str()) {
                        surprises
                            .push(format!("{start} {rule}\n  libical {value:.200}\n  calint  {own:.200}"));
                    }
                }
                _ => {}
            }
        }
    }
    println!("{agreed} vectors agree");
    assert!(agreed > 0 && surprises.is_empty(), "{}", surprises.join("\n"));
}
