//! Checks on the model: one interpreter for the rule files, and named checks that compare values.

mod addresses;
mod advice;
mod blame;
mod component;
mod conditions;
mod constraints;
mod context;
mod damaged_text;
mod date_slips;
mod escapes;
pub(crate) mod field;
mod free_busy;
mod identity;
mod index;
mod links;
mod made_up;
pub(crate) mod mail;
mod parameters;
mod plan;
mod property;
mod quoted_printable;
mod repairs;
mod restrictions;
mod series;
mod shortcut;
mod times;
mod timing;
mod unlikely_times;
mod value;
mod view;
mod xml_element;
mod zones;

pub(crate) use advice::Advice;
pub(crate) use context::Context;
pub(crate) use index::{Entry, Index, entry_at};
pub(crate) use plan::PlanCache;

use view::{Child, Slots, View};
pub(crate) use zones::ZoneUsage;

use crate::diagnostic::Findings;
use crate::model::Component;
use crate::rules::known;

/// Below this many digests, threads cost more than they save.
const PARALLEL_FROM: usize = 16;

/// What is kept of a run of top-level components once their trees are dropped.
#[derive(Default)]
pub(crate) struct Digest {
    pub index: Index,
    pub zone_usage: ZoneUsage,
    pub field_notes: field::Notes,
}

/// Checks top-level components, each on its own.
pub(crate) fn components(
    cx: &Context<'_>,
    components: &[Component<'_>],
    findings: &mut Findings<'_>,
) -> Digest {
    let mut digest = Digest { index: Index::with_capacity(components.len()), ..Digest::default() };
    let mut slots = Slots::default();
    for component in components {
        if findings.is_full() {
            break;
        }
        let view = View::new(component, Some(&cx.calendar), cx.rules, &mut slots);
        findings.enter(view.get(known::UID).map(|uid| uid.value.as_str()));
        let role = check_tree(cx, &view, &mut slots, &mut digest.zone_usage, findings);
        field::component(cx, &view, &mut digest.field_notes, findings);
        digest.index.push(&view, role);
        view.recycle(&mut slots);
    }
    findings.enter(None);
    digest
}

fn check_tree(
    cx: &Context<'_>,
    view: &View<'_>,
    slots: &mut Slots,
    zone_usage: &mut ZoneUsage,
    findings: &mut Findings<'_>,
) -> series::Role {
    // The grammar of a component that no rule file defines is any content lines.
    let Some(id) = view.component.id else {
        zones::unknown_component(cx, view.component, zone_usage, findings);
        return series::Role::Unclear;
    };
    component::check(cx, view, id, findings);
    free_busy::check(view, findings);
    let timing = timing::check(cx, view, findings);
    let role = series::component(cx, view, &timing, findings);
    zones::component(cx, view, &timing, role.series(), zone_usage, findings);
    for child in view.component.components {
        let child = View::new(child, Some(view), cx.rules, slots);
        check_tree(cx, &child, slots, zone_usage, findings);
        child.recycle(slots);
    }
    role
}

/// Checks the VCALENDAR itself, and whatever spans its components. The digests are in file order.
pub(crate) fn calendar(cx: &Context<'_>, digests: &[Digest], findings: &mut Findings<'_>) {
    if digests.len() < PARALLEL_FROM {
        calendar_itself(cx, digests, findings);
        return identity::check(cx, digests, findings);
    }
    let ((), shared_uids) =
        rayon::join(|| calendar_itself(cx, digests, findings), || identity::check_in_parallel(cx, digests));
    findings.extend(shared_uids);
}

fn calendar_itself(cx: &Context<'_>, digests: &[Digest], findings: &mut Findings<'_>) {
    if cx.implied {
        for property in cx.calendar.component.properties {
            property::check(cx, &cx.calendar, property, None, findings);
        }
    } else {
        let view = View::of_calendar(cx.calendar.component, digests, cx.rules);
        component::check(cx, &view, known::VCALENDAR, findings);
    }
    zones::calendar(cx, digests, findings);
    field::calendar(cx, digests, findings);
}
