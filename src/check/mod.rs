//! Checks on the model: one interpreter for the rule files, and named checks that compare values.

mod context;
mod duplicates;
mod fixes;
mod free_busy;
mod identity;
mod index;
pub(crate) mod interop;
mod interpreter;
pub(crate) mod mail;
mod plan;
mod portable;
mod role;
mod series;
mod stamp;
mod timing;
mod unlikely_times;
mod values;
mod view;
mod work;
mod zones;

pub(crate) use context::Context;
pub(crate) use index::{Entry, Index, entry_at};
pub(crate) use interpreter::advice::Advice;
use interpreter::{component, every_property, instances, property};
pub(crate) use plan::PlanCache;
use role::Role;
use view::{Slots, View};
pub(crate) use zones::ZoneUsage;

use crate::diagnostic::Findings;
use crate::model::{Component, known};
use crate::value::text::unescape;

/// Below this many digests, threads cost more than they save.
const PARALLEL_FROM: usize = 16;

/// What is kept of a run of top-level components once their trees are dropped.
#[derive(Default)]
pub(crate) struct Digest {
    pub index: Index,
    pub zone_usage: ZoneUsage,
    pub notes: interop::Notes,
    /// Empty unless a constraint is about time.
    events: Vec<instances::Event>,
    pub deferred: portable::Deferred,
}

/// The digests of a calendar, in file order.
#[derive(Default)]
pub(crate) struct Digests {
    pub indexes: Vec<Index>,
    zone_usages: Vec<ZoneUsage>,
    notes: Vec<interop::Notes>,
    events: Vec<Vec<instances::Event>>,
    deferred: Vec<portable::Deferred>,
}

impl Digests {
    pub fn push(&mut self, digest: Digest) {
        self.indexes.push(digest.index);
        self.zone_usages.push(digest.zone_usage);
        self.notes.push(digest.notes);
        self.events.push(digest.events);
        self.deferred.push(digest.deferred);
    }
}

/// Checks top-level components, each on its own.
pub(crate) fn components(
    cx: &Context<'_>,
    components: &[Component<'_>],
    findings: &mut Findings<'_>,
) -> Digest {
    let mut digest = Digest { index: Index::with_capacity(components.len()), ..Digest::default() };
    let (mut slots, has_high_characters) =
        (Slots::default(), interop::may_have_high_characters(cx, components));
    for component in components {
        if findings.is_full() {
            break;
        }
        let view = View::new(component, Some(&cx.calendar), cx.rules, &mut slots);
        match view.get(known::UID) {
            Some(uid) => findings.enter(|| unescape(&uid.value)),
            None => findings.leave(),
        }
        findings.component = Some(component.span.start);
        let role = check_tree(cx, &view, &mut slots, &mut digest, findings);
        interop::component(cx, &view, has_high_characters, &mut digest.notes, findings);
        if cx.plans().is_about_time {
            digest.events.extend(instances::Event::of(cx, &view, findings));
        }
        let likeness = interop::twins::likeness(&view, &role);
        digest.index.push(component, |id| view.get(id), role, likeness);
        view.recycle(&mut slots);
    }
    findings.leave();
    findings.component = None;
    digest
}

fn check_tree(
    cx: &Context<'_>,
    view: &View<'_>,
    slots: &mut Slots,
    digest: &mut Digest,
    findings: &mut Findings<'_>,
) -> Role {
    // The grammar of a component that no rule file defines is any content lines.
    let Some(id) = view.component.id else {
        every_property::in_unknown_component(cx, view, findings);
        zones::unknown_component(cx, view.component, &mut digest.zone_usage, findings);
        return Role::Unclear;
    };
    component::check(cx, view, id, findings);
    free_busy::check(view, findings);
    let timing = timing::check(cx, view, findings);
    let role = series::component(cx, view, &timing, findings);
    zones::component(cx, view, &timing, role.series(), &mut digest.zone_usage, findings);
    portable::component(cx, view, &timing, &role, &mut digest.deferred, findings);
    for child in view.component.components {
        let child = View::new(child, Some(view), cx.rules, slots);
        check_tree(cx, &child, slots, digest, findings);
        child.recycle(slots);
    }
    role
}

/// Checks the VCALENDAR itself, and whatever spans its components.
pub(crate) fn calendar(cx: &Context<'_>, digests: &Digests, findings: &mut Findings<'_>) {
    if digests.indexes.len() < PARALLEL_FROM {
        calendar_itself(cx, digests, findings);
        return identity::check(cx, &digests.indexes, findings);
    }
    let ((), shared_uids) = rayon::join(
        || calendar_itself(cx, digests, findings),
        || identity::check_in_parallel(cx, &digests.indexes),
    );
    findings.extend(shared_uids);
}

fn calendar_itself(cx: &Context<'_>, digests: &Digests, findings: &mut Findings<'_>) {
    if cx.implied {
        for property in cx.calendar.component.properties {
            property::check(cx, &cx.calendar, property, None, findings);
        }
    } else {
        let view = View::of_calendar(cx.calendar.component, &digests.indexes, cx.rules);
        component::check(cx, &view, known::VCALENDAR, findings);
    }
    zones::calendar(cx, &digests.indexes, &digests.zone_usages, findings);
    interop::calendar(cx, &digests.indexes, &digests.notes, findings);
    if cx.plans().is_about_time {
        instances::check(cx, digests.events.iter().flatten(), findings);
    }
    portable::calendar(cx, &digests.indexes, &digests.deferred, findings);
}
