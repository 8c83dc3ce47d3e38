//! Saying why a time is not an instance, and which one is nearest.

use crate::diagnostic::Finding;
use crate::rules::Rule;
use crate::time::civil::{self, Date, length_in_words};
use crate::time::recurrence::{Budget, Instances, LAST_TIME, Listed, Timeline};
use crate::time::{Anchor, Moment};
use crate::value::{DateTime, TimeForm};

/// "Monday 2026-01-05 at 10:00".
pub(in crate::check) fn spoken(moment: Moment) -> String {
    let weekday = civil::weekday_name(moment.local);
    let (date, zone) = (Date::of(moment.local), if moment.anchor == Anchor::Utc { " UTC" } else { "" });
    match civil::clock(moment.local) {
        _ if moment.anchor == Anchor::Date => format!("{weekday} {date}"),
        (hour, minute, 0) => format!("{weekday} {date} at {hour:02}:{minute:02}{zone}"),
        (hour, minute, second) => format!("{weekday} {date} at {hour:02}:{minute:02}:{second:02}{zone}"),
    }
}

/// As a property's value.
pub(super) fn written(moment: Moment) -> String {
    let form = match moment.anchor {
        Anchor::Date => TimeForm::Date,
        Anchor::Utc => TimeForm::Utc,
        _ => TimeForm::Local,
    };
    DateTime::new(moment.local, form).to_string()
}

/// `subject` is the start of a sentence: "this EXDATE removes nothing".
#[cold]
pub(super) fn finding(
    rule: Rule,
    subject: &str,
    missed: Listed,
    instances: &mut Instances<'_>,
    budget: &mut Budget,
) -> Finding {
    let timeline = instances.timeline;
    let key = timeline.likely_key(missed.moment);
    let local = timeline.local(key);
    let neighbours = instances
        .previous(local, budget)
        .and_then(|before| Ok((before, instances.first_between(local, LAST_TIME, budget)?)));
    let say = |local| spoken(timeline.moment(local));
    let (cause, nearest) = match neighbours {
        Ok((Some(last), None)) => (format!("the last instance is {}", say(last)), last),
        Ok((None, Some(first))) => (format!("the first instance is {}", say(first)), first),
        Ok((Some(before), Some(after))) => {
            let nearest = if local - before <= after - local { before } else { after };
            (format!("the nearest instance is {}", say(nearest)), nearest)
        }
        _ => {
            return Finding::new(
                rule,
                missed.span,
                format!("{subject}: the series has no instance at this time"),
            );
        }
    };
    let nearest_key = timeline.key(nearest);
    let own_clock = Timeline { anchor: missed.moment.anchor, ..timeline };
    let value = written(own_clock.moment(own_clock.local(nearest_key)));
    let side = if nearest_key < key { "after" } else { "before" };
    Finding::new(rule, missed.span, format!("{subject}: {cause}"))
        .label(format!("{} {side} that", length_in_words(key - nearest_key)))
        .help(format!("write {value} if that instance is meant; otherwise remove it"))
}
