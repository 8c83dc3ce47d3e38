//! Saying why a time is not an instance, and which one is nearest.

use crate::diagnostic::Finding;
use crate::rules::Rule;
use crate::time::civil::length_in_words;
use crate::time::recurrence::{Budget, Instances, LAST_TIME, Listed, Timeline};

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
    let say = |local| timeline.moment(local).spoken();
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
    let value = own_clock.moment(own_clock.local(nearest_key)).written();
    let side = if nearest_key < key { "after" } else { "before" };
    Finding::new(rule, missed.span, format!("{subject}: {cause}"))
        .label(format!("{} {side} that", length_in_words(key - nearest_key)))
        .help(format!("write {value} if that instance is meant; otherwise remove it"))
}
