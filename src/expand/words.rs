//! A rule as an English phrase.

use crate::civil::{self, Date, MONTH_NAMES, WEEKDAY_NAMES};
use crate::value::recur::{Frequency, Skip, bits};
use crate::value::{Recur, TimeForm};

/// "every 2 weeks on Monday and Friday, 10 times". `None` if the text is no usable rule.
pub(crate) fn rule_in_words(text: &str, rscale_draft: bool) -> Option<String> {
    let rule = Recur::read(text, rscale_draft)?;
    let unit = rule.frequency.unit();
    let mut words = match rule.interval {
        1 => format!("every {unit}"),
        interval => format!("every {interval} {unit}s"),
    };
    if let Some(scale) = rule.scale.filter(|scale| !scale.has_gregorian_months()) {
        words += &format!(" of the {} calendar", scale.name());
    }
    let mut add = |before: &str, items: Vec<String>, after: &str| {
        if let Some((last, others)) = items.split_last() {
            let and = if others.is_empty() { "" } else { " and " };
            words += &format!("{before}{}{and}{last}{after}", others.join(", "));
        }
    };
    let ordinals = |list: &[i16]| {
        let (from_end, from_start) = list.split_at(list.partition_point(|&nth| nth < 0));
        from_start.iter().chain(from_end).map(|&nth| ordinal(nth)).collect()
    };
    add(" in ", months(&rule), "");
    add(" in the ", ordinals(&rule.week_numbers), " week");
    add(" on the ", ordinals(&rule.year_days), " day of the year");
    add(
        " on the ",
        ordinals(&rule.month_days),
        if rule.frequency == Frequency::Monthly || rule.months != 0 { " day" } else { " day of the month" },
    );
    let is_limit = !rule.month_days.is_empty() || !rule.year_days.is_empty();
    add(if is_limit { " if that falls on " } else { " on " }, weekdays(&rule), "");
    let numbers = |mask: u64| bits(mask).map(|number| number.to_string()).collect();
    if rule.hours != 0 && rule.minutes.count_ones() == 1 {
        let minute = rule.minutes.trailing_zeros();
        add(" at ", bits(rule.hours).map(|hour| format!("{hour:02}:{minute:02}")).collect(), "");
    } else {
        add(" in hour ", numbers(rule.hours.into()), "");
        add(" at minute ", numbers(rule.minutes), "");
    }
    if rule.seconds != 1 || rule.frequency == Frequency::Secondly {
        add(" at second ", numbers(rule.seconds), "");
    }
    add(", but only the ", ordinals(&rule.set_positions), &format!(" of these in each {unit}"));
    if rule.week_start != 0
        && (!rule.week_numbers.is_empty() || (rule.frequency == Frequency::Weekly && rule.interval > 1))
    {
        words += &format!(", with weeks starting on {}", WEEKDAY_NAMES[usize::from(rule.week_start)]);
    }
    words += match rule.skip {
        Skip::Omit => "",
        Skip::Backward => ", moving a missing date back",
        Skip::Forward => ", moving a missing date forward",
    };
    Some(words + &ending(&rule))
}

fn ordinal(nth: i16) -> String {
    let number = nth.abs();
    let suffix = match (number % 100, number % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    match nth {
        -1 => "last".to_owned(),
        ..0 => format!("{number}{suffix} last"),
        _ => format!("{number}{suffix}"),
    }
}

fn months(rule: &Recur) -> Vec<String> {
    let is_named = rule.scale.is_none_or(|scale| scale.has_gregorian_months());
    let name = |bit: u8| match bit {
        17.. => format!("leap month {}", bit - 16),
        _ if is_named => MONTH_NAMES[usize::from(bit) - 1].to_owned(),
        _ => format!("month {bit}"),
    };
    bits(rule.months).map(name).collect()
}

fn weekdays(rule: &Recur) -> Vec<String> {
    const MONDAY_TO_FRIDAY: u8 = 0x1F;
    let name = |day: u8| WEEKDAY_NAMES[usize::from(day)];
    let plain = match rule.weekdays {
        MONDAY_TO_FRIDAY => vec!["weekdays".to_owned()],
        days => bits(days).map(|day| name(day).to_owned()).collect(),
    };
    let (from_end, from_start) =
        rule.nth_weekdays.split_at(rule.nth_weekdays.partition_point(|&(nth, _)| nth < 0));
    let numbered = from_start
        .iter()
        .chain(from_end)
        .map(|&(nth, day)| format!("the {} {}", ordinal(nth.into()), name(day)));
    plain.into_iter().chain(numbered).collect()
}

fn ending(rule: &Recur) -> String {
    let count = match rule.count {
        None => String::new(),
        Some(1) => ", once".to_owned(),
        Some(count) => format!(", {count} times"),
    };
    let Some(until) = rule.until else { return count };
    let (date, (hour, minute, _)) = (Date::of(until.local), civil::clock(until.local));
    match until.form {
        TimeForm::Date => format!("{count}, until {date}"),
        TimeForm::Local => format!("{count}, until {date} {hour:02}:{minute:02}"),
        TimeForm::Utc => format!("{count}, until {date} {hour:02}:{minute:02} UTC"),
    }
}

#[cfg(test)]
mod tests {
    use super::rule_in_words;

    #[test]
    fn rules_read_as_phrases() {
        for (rule, words) in [
            ("FREQ=WEEKLY;INTERVAL=2;BYDAY=FR,MO;COUNT=10", "every 2 weeks on Monday and Friday, 10 times"),
            ("FREQ=YEARLY;BYMONTH=3;BYDAY=-1SU", "every year in March on the last Sunday"),
            (
                "FREQ=MONTHLY;BYMONTHDAY=-2,1,22;UNTIL=20270101",
                "every month on the 1st, 22nd and 2nd last day, until 2027-01-01",
            ),
            ("FREQ=MONTHLY;BYDAY=FR;BYMONTHDAY=13", "every month on the 13th day if that falls on Friday"),
            (
                "FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1",
                "every month on weekdays, but only the last of these in each month",
            ),
            ("FREQ=DAILY;BYHOUR=9,17;BYMINUTE=30;BYSECOND=0", "every day at 09:30 and 17:30"),
            (
                "RSCALE=HEBREW;FREQ=YEARLY;BYMONTH=5L;SKIP=FORWARD",
                "every year of the HEBREW calendar in leap month 5, moving a missing date forward",
            ),
        ] {
            assert_eq!(rule_in_words(rule, false).as_deref(), Some(words));
        }
        assert_eq!(rule_in_words("COUNT=3", false), None);
    }
}
