//! Saying why a time is not an instance, and which one it was meant to be.

use crate::catalog::Rule;
use crate::civil::{DAY, HOUR, length_in_words};
use crate::diagnostic::Finding;
use crate::time::recurrence::{Budget, LAST_TIME, Search};
use crate::time::{Anchor, Instances, Listed, Moment, Timeline, midnight};

/// How the findings of one rule are worded.
pub(super) struct Wording {
    rule: Rule,
    subject: &'static str,
    /// What to do if it stands for no instance.
    otherwise: &'static str,
}

pub(super) const EXDATE: Wording =
    Wording { rule: Rule::UNMATCHED_EXDATE, subject: "this EXDATE removes nothing", otherwise: "remove it" };

pub(super) const OVERRIDE: Wording = Wording {
    rule: Rule::UNMATCHED_OVERRIDE,
    subject: "this RECURRENCE-ID names no instance",
    otherwise: "give the component a UID of its own and no RECURRENCE-ID",
};

#[cold]
pub(super) fn finding(
    wording: &Wording,
    missed: Listed,
    instances: &mut Instances<'_>,
    budget: &mut Budget,
) -> Finding {
    let Wording { rule, subject, otherwise } = *wording;
    let timeline = instances.timeline;
    let key = timeline.likely_key(missed.moment);
    let local = timeline.local(key);
    let neighbours = instances
        .previous(local, budget)
        .and_then(|before| Ok((before, instances.first_between(local, LAST_TIME, budget)?)));
    let (which, nearest) = match neighbours {
        Ok((Some(last), None)) => ("last", last),
        Ok((None, Some(first))) => ("first", first),
        Ok((Some(before), Some(after))) => {
            ("nearest", if local - before <= after - local { before } else { after })
        }
        _ => {
            let message = format!("{subject}: the series has no instance at this time");
            return Finding::new(rule, missed.span, message);
        }
    };
    let say = |local| timeline.moment(local).spoken();
    let own_clock = Timeline { anchor: missed.moment.anchor, ..timeline };
    let value = |local| own_clock.moment(own_clock.local(timeline.key(local))).written();
    let side = if timeline.key(nearest) < key { "after" } else { "before" };
    let finding =
        Finding::new(rule, missed.span, format!("{subject}: the {which} instance is {}", say(nearest)))
            .label(format!("{} {side} that", length_in_words(key - timeline.key(nearest))));
    match *meant(missed.moment, local, instances, budget).unwrap_or_default() {
        [] if which == "nearest" => finding,
        [] => finding.help(format!("{otherwise}, or extend the series if it should reach this day")),
        [only] => {
            finding.help(format!("write {} if {} is meant; otherwise {otherwise}", value(only), say(only)))
        }
        [one, other, ..] => finding.help(format!(
            "write {} for {}, or {} for {}; otherwise {otherwise}",
            value(one),
            say(one),
            value(other),
            say(other)
        )),
    }
}

/// The instances that it names with a wrong time of day or in a wrong zone. One that is merely near is
/// another meeting, which nobody asked to cancel or move.
fn meant(missed: Moment, local: i64, instances: &mut Instances<'_>, budget: &mut Budget) -> Search<Vec<i64>> {
    let mut meant = Vec::new();
    if missed.anchor == Anchor::Date {
        return Ok(meant);
    }
    let digits = missed.local;
    let other_clocks = [digits, instances.timeline.local(digits), local - HOUR, local + HOUR];
    for time in other_clocks {
        meant.extend(instances.only_on_day(midnight(time), budget)?.filter(|&only| only == time));
    }
    // Midnight is a date, whatever else it may be.
    if meant.is_empty() || digits.rem_euclid(DAY) == 0 {
        for time in [digits, local] {
            meant.extend(instances.only_on_day(midnight(time), budget)?);
        }
    }
    meant.sort_unstable();
    meant.dedup();
    Ok(meant)
}

/// For a time whose form differs from the start's: the value of each instance that it may stand for.
pub(super) fn values_in_words(matches: &[i64], start: Moment) -> Option<String> {
    let moment = |local| Moment { local, ..start };
    match *matches {
        [only] => Some(moment(only).written()),
        [one, other] => {
            let [one, other] = [one, other]
                .map(|local| format!("{} for {}", moment(local).written(), moment(local).spoken()));
            Some(format!("{one}, or {other}"))
        }
        _ => None,
    }
}
