//! A series whose DTEND or DURATION is that of the whole series, not of one instance.

use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::stamp::Timing;
use crate::check::view::View;
use crate::civil::{DAY, length_in_words};
use crate::diagnostic::{Finding, Findings};
use crate::model::known;
use crate::time::recurrence::{Budget, LAST_TIME, Search};
use crate::time::{Anchor, Moment, Series, midnight};
use crate::value::{DateTime, TimeForm};

/// Shifts may overlap for a handover, so the first instance must reach the last or outlast the third's start.
#[inline]
pub(super) fn check(
    cx: &Context<'_>,
    view: &View<'_>,
    timing: &Timing<'_>,
    series: &Series,
    budget: &mut Budget,
    findings: &mut Findings<'_>,
) -> Search<()> {
    let Some((length, property)) = timing.length(view).filter(|&(length, _)| length > DAY) else {
        return Ok(());
    };
    let recurrence = series.recurrences(false).next();
    let Some(mut recurrence) = recurrence.filter(|_| !series.is_partial && view.component.is(known::VEVENT))
    else {
        return Ok(());
    };
    let (start, timeline) = (series.start, series.timeline(&cx.zones));
    let end = timing.end.map_or(start.local + length, |end| timeline.local(timeline.likely_key(end.moment)));
    let Some(second) = recurrence.first_between(start.local + 1, end - 1, budget)? else { return Ok(()) };
    let outlasts_third = recurrence.first_between(second + 1, end - 1, budget)?.is_some();
    if !outlasts_third && recurrence.first_between(end + 1, LAST_TIME, budget)?.is_some() {
        return Ok(());
    }
    let message = format!(
        "every instance lasts {}, although the second starts {} after the first",
        length_in_words(end - start.local),
        length_in_words(second - start.local)
    );
    let mut finding = Finding::new(Rule::OVERLAPPING_INSTANCES, property.value.span(), message);
    finding.related.extend(view.get(known::RRULE).map(|rule| (rule.value.span(), "repeats it".to_owned())));
    if timing.end.is_some_and(|own| own.moment.anchor == start.anchor) {
        finding.help = help(cx, series, end);
    }
    findings.add(finding);
    Ok(())
}

/// `None` if the time of day does not tell how long one instance is.
#[cold]
fn help(cx: &Context<'_>, series: &Series, end: i64) -> Option<String> {
    let start = series.start;
    let (length, until) = match start.anchor {
        Anchor::Date => (DAY, DateTime::new(midnight(end - 1), TimeForm::Date)),
        Anchor::Floating => ((end - start.local) % DAY, DateTime::new(end, TimeForm::Local)),
        _ => {
            let instant = Moment { local: end, ..start }.instant(&cx.zones)?;
            ((end - start.local) % DAY, DateTime::new(instant, TimeForm::Utc))
        }
    };
    let first_end = Moment { local: start.local + length, ..start }.written();
    let help = format!("DTEND ends the first instance, not the series: write {first_end}");
    let is_finite = series.rules.iter().any(|rule| rule.recur.is_finite());
    (length > 0).then(|| {
        if is_finite {
            help
        } else {
            format!("{help}, and add UNTIL={until} to the rule if the series ends there")
        }
    })
}
