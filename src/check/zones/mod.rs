//! Checks of time zones. Each component notes which zones it uses and when; the calendar's
//! VTIMEZONEs are then judged by those times alone.

mod accuracy;
mod defined;
mod definitions;
mod fault;
mod mentions;
mod names;
mod series;
mod times;
mod usage;

pub(super) use definitions::with_filling;
pub(crate) use usage::ZoneUsage;

use super::context::Context;
use super::index::Index;
use super::series::Series;
use super::stamp::Timing;
use super::view::View;
use crate::diagnostic::Findings;
use crate::model::{Component, Property, known};

/// Runs for every known component, nested ones too.
#[inline]
pub(super) fn component(
    cx: &Context<'_>,
    view: &View<'_>,
    timing: &Timing<'_>,
    series: Option<&Series>,
    usage: &mut ZoneUsage,
    findings: &mut Findings<'_>,
) {
    if view.component.is_observance() {
        return;
    }
    let may_name_zone = |it: &&Property<'_>| it.parameter(known::TZID_PARAMETER).is_some() || it.is_faulty();
    for property in view.component.properties.iter().filter(may_name_zone) {
        let mut stamps = timing.start.iter().chain(&timing.end);
        let moment = stamps.find(|stamp| std::ptr::eq(stamp.property, property)).map(|stamp| stamp.moment);
        usage.property(cx, property, moment, findings);
    }
    usage.references(cx, view);
    times::floating(cx, timing, usage, findings);
    if let (Some(series), Some(start)) = (series, timing.start) {
        series::check(cx, view, start, series, usage, findings);
    }
}

/// In a component that no rule file defines, a TZID still needs its VTIMEZONE.
pub(super) fn unknown_component(
    cx: &Context<'_>,
    component: &Component<'_>,
    usage: &mut ZoneUsage,
    findings: &mut Findings<'_>,
) {
    component.properties.iter().for_each(|property| usage.property(cx, property, None, findings));
    component.components.iter().for_each(|child| unknown_component(cx, child, usage, findings));
}

/// Runs once all the components have been seen.
pub(super) fn calendar(
    cx: &Context<'_>,
    indexes: &[Index],
    usages: &[ZoneUsage],
    findings: &mut Findings<'_>,
) {
    let mut usage = ZoneUsage::default();
    for property in cx.calendar.component.properties {
        usage.property(cx, property, None, findings);
    }
    usage.references(cx, &cx.calendar);
    usages.iter().for_each(|later| usage.merge(later));
    let meant = names::undefined(cx, &usage, findings);
    if !cx.zones.own().is_empty() {
        definitions::check(cx, indexes, &usage, &meant, findings);
    }
}
