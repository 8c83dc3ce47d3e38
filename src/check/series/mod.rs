//! Checks of recurrence: each rule, the dates listed beside it, and the overrides of its instances.

mod dates;
mod embedded;
mod gaps;
mod nearest;
mod overlap;
mod overrides;
mod pattern;
mod rule;
mod site;
mod skipping;
mod until;

pub(super) use overrides::family;
use overrides::states_whole_series;
pub(super) use rule::grammar;
use site::Site;

use super::context::Context;
use super::role::{Master, Role};
use super::stamp::Timing;
use super::view::View;
use super::work::budget;
use crate::base::limits;
use crate::base::span::Span;
use crate::diagnostic::Findings;
use crate::model::known;
pub(super) use crate::time::Series;

/// Runs for every known component, nested ones too.
#[inline]
pub(super) fn component(
    cx: &Context<'_>,
    view: &View<'_>,
    timing: &Timing<'_>,
    findings: &mut Findings<'_>,
) -> Role {
    let marks = [known::RRULE, known::RECURRENCE_ID, known::EXDATE, known::RDATE, known::EXRULE];
    if marks.into_iter().any(|id| view.get(id).is_some()) {
        return recurring(cx, view, timing, findings);
    }
    timing.start.filter(|_| !view.component.cut_off).map_or(Role::Unclear, |start| Role::Single(start.moment))
}

fn recurring(cx: &Context<'_>, view: &View<'_>, timing: &Timing<'_>, findings: &mut Findings<'_>) -> Role {
    let mut budget = budget(cx, view.component.span.len());
    let is_override = view.get(known::RECURRENCE_ID).is_some();
    let mut series = timing.start.map(|start| Series::new(start.moment));
    let mut nightly = Vec::new();
    for (index, property) in view.all(known::RRULE).chain(view.all(known::EXRULE)).enumerate() {
        // Further rules get only their grammar checked.
        let start = timing.start.filter(|_| index < limits::RULES_PER_SERIES);
        let reading = rule::check(cx, view, start, property, &mut budget, findings);
        if let Some(series) = &mut series {
            series.is_partial |= reading.is_partial;
            let at_risk =
                reading.rule.as_ref().filter(|rule| reading.is_sound && gaps::may_meet(rule, series.start));
            nightly.extend(at_risk.map(|rule| (property, rule.clone())));
            reading.rule.into_iter().for_each(|rule| series.add_rule(rule));
        }
    }
    if is_override {
        return overrides::component(cx, view, findings);
    }
    let (Some(mut series), Some(start), false) = (series, timing.start, view.component.is_observance())
    else {
        return Role::Unclear;
    };
    // Only a feed or an invitation must spell out its series.
    series.is_partial |= view.component.cut_off || (series.rules.is_empty() && !states_whole_series(cx));
    dates::check(cx, view, start, &mut series, &mut budget, findings);
    for (property, rule) in nightly {
        let site = Site { cx, view, property, start, is_observance: false };
        gaps::check(site, &rule, &series, &mut budget, findings)
            .unwrap_or_else(|_| site.report_unverified(findings));
    }
    // This is advice, so it is left out if it takes too long.
    overlap::check(cx, view, timing, &series, &mut budget, findings).unwrap_or_default();
    let value = start.property.value.span();
    let start_parameters = Span::new(start.property.name.span().end(), value.start());
    Role::Master(Box::new(Master { series, start: value, start_parameters }))
}
