//! One of the calendar's own zones, as its checks see it.

use super::usage::Use;
use crate::base::span::Span;
use crate::check::context::Context;
use crate::diagnostic::{Finding, Safety};
use crate::model::{Component, Property, known};
use crate::time::zone::{OwnZone, observances, vtimezone};

/// A name that the calendar defines, with its first VTIMEZONE.
pub(super) struct Defined<'d> {
    pub cx: &'d Context<'d>,
    pub own: &'d OwnZone,
    pub component: &'d Component<'d>,
    /// The value of its TZID.
    pub name: Span,
    pub is_fixable: bool,
    /// Whether every mention of its name is known.
    pub may_rename: bool,
}

impl Defined<'_> {
    /// Offers the database's definition in its place, if that has one.
    pub fn with_replacement(&self, finding: Finding, used: &Use) -> Finding {
        if self.is_fixable {
            replace(self.cx, finding, self.component, &self.own.name, used)
        } else {
            finding
        }
    }
}

pub(super) fn replace(
    cx: &Context<'_>,
    finding: Finding,
    zone: &Component<'_>,
    name: &str,
    used: &Use,
) -> Finding {
    let Some(namesake) = cx.zones.database().meant_by(name) else { return finding };
    let new = observances(namesake, used.years_to_define(cx, false));
    let old = zone.components.iter().map(|observance| observance.span).reduce(Span::to);
    let is_among_them = |property: &Property<'_>| old.is_some_and(|old| old.contains(property.span));
    if !zone.components.iter().all(Component::is_observance) || zone.properties.iter().any(is_among_them) {
        return finding;
    }
    let mut edits =
        old.map_or_else(|| cx.editor.add_component(zone, &new), |old| cx.editor.replace_component(old, &new));
    if !edits.is_empty() {
        edits.extend(zone.all(known::TZUNTIL).flat_map(|expiry| cx.editor.remove(expiry.span)));
    } else if old.is_none() && zone.properties.len() == 1 {
        // xCal leaves out the list that they would go in.
        edits = cx
            .editor
            .replace_component(zone.span, &vtimezone(name, namesake, used.years_to_define(cx, false)));
    }
    let safety = if old.is_none() && namesake.name() == name { Safety::Safe } else { Safety::Unsafe };
    finding.fix(safety, format!("take the rules of {} from the IANA database", namesake.name()), edits)
}
