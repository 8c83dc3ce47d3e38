//! What is legal, and yet refused or misread by a measured reader. Each finding names a form of
//! `readers/probes/portable.txt`, and is shown only if the measurements say that it matters.

mod clock_changes;
mod dates;
mod equivalent;
mod event;
mod overrides;
mod properties;
mod report;
mod rule;
mod shapes;
mod spelling;
mod times;
pub(super) mod zones;

pub(crate) use dates::Deferred;
pub(super) use overrides::family;

use super::context::Context;
use super::index::Index;
use super::role::Role;
use super::stamp::Timing;
use super::view::View;
use crate::diagnostic::Findings;
use crate::model::{Syntax, known};
use event::Event;

/// Runs for every known component, nested ones too.
#[inline]
pub(super) fn component(
    cx: &Context<'_>,
    view: &View<'_>,
    timing: &Timing<'_>,
    role: &Role,
    deferred: &mut Deferred,
    findings: &mut Findings<'_>,
) {
    if (cx.rules.audience.wants_all_checks || may_be_severe(view, role)) && cx.editor.syntax == Syntax::Ics {
        check(cx, view, timing, role, deferred, findings);
    }
}

/// A quick test for the forms that are shown without the profile.
#[inline]
fn may_be_severe(view: &View<'_>, role: &Role) -> bool {
    const LONGEST_ORDINARY_DURATION: usize = "P999999D".len();
    view.get(known::DURATION).is_some_and(|it| it.value.len() > LONGEST_ORDINARY_DURATION)
        || view.get(known::RRULE).is_some_and(|rule| {
            let mut rules = role.series().into_iter().flat_map(|series| &series.rules);
            spelling::has_lower_case(&rule.value)
                || rules.any(|own| shapes::may_be_severe(&own.recur, &rule.value))
        })
}

#[inline(never)]
fn check(
    cx: &Context<'_>,
    view: &View<'_>,
    timing: &Timing<'_>,
    role: &Role,
    deferred: &mut Deferred,
    findings: &mut Findings<'_>,
) {
    spelling::check(cx, view, findings);
    properties::check(cx, view, findings);
    let Some(event) = Event::new(cx, view, timing, role.series()) else { return };
    rule::check(&event, findings);
    times::check(&event, findings);
    if cx.rules.audience.wants_all_checks {
        dates::check(&event, deferred, findings);
        overrides::check(&event, findings);
        clock_changes::check(&event, findings);
    }
}

pub(super) fn calendar(
    cx: &Context<'_>,
    indexes: &[Index],
    deferred: &[Deferred],
    findings: &mut Findings<'_>,
) {
    if cx.rules.audience.wants_all_checks && cx.editor.syntax == Syntax::Ics && !cx.implied {
        spelling::check(cx, &cx.calendar, findings);
        properties::check(cx, &cx.calendar, findings);
        dates::report(deferred, indexes, findings);
    }
}
