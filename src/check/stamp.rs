//! A component's start and end, read once for all its checks.

use super::context::Context;
use super::view::View;
use crate::base::limits::COPIED_PARAMETER_BYTES;
use crate::diagnostic::Edit;
use crate::edit::Change;
use crate::model::{Property, PropertyId, known};
use crate::time::{Moment, same_form};
use crate::value::Duration;

/// A sound date or date-time, and where it stands.
#[derive(Clone, Copy)]
pub(super) struct Stamp<'v> {
    pub moment: Moment,
    pub property: &'v Property<'v>,
}

impl Stamp<'_> {
    /// The edits that give another property this one's VALUE and TZID, and a new value.
    pub fn give_form_to(self, cx: &Context<'_>, other: &Property<'_>, value: &str) -> Vec<Edit> {
        let mut changes = Vec::new();
        for id in [known::VALUE, known::TZID_PARAMETER] {
            changes.extend(match self.property.parameter_value(id) {
                Some(wanted) if wanted.len() > COPIED_PARAMETER_BYTES => return Vec::new(),
                Some(wanted) => {
                    Some(Change::SetParameter(&cx.rules.parameter(id).about.name, wanted.as_str()))
                }
                None => other.parameter(id).map(Change::RemoveParameter),
            });
        }
        changes.push(Change::Value(0..other.value.len(), value));
        cx.editor.change(other, &changes)
    }
}

/// Parsed once for all the checks of a component.
pub(super) struct Timing<'v> {
    pub start: Option<Stamp<'v>>,
    /// DTEND or DUE.
    pub end: Option<Stamp<'v>>,
}

impl<'v> Timing<'v> {
    /// The length by the clock, and the property that gives it.
    #[inline]
    pub fn length(&self, view: &View<'v>) -> Option<(i64, &'v Property<'v>)> {
        let start = self.start?.moment;
        if let Some(Stamp { moment: end, property }) = self.end {
            return same_form(start.anchor, end.anchor).then_some((end.local - start.local, property));
        }
        let duration = view.sound(known::DURATION)?;
        Some((Duration::read(&duration.value)?.total_seconds(), duration))
    }
}

#[inline]
pub(super) fn stamp<'v>(cx: &Context<'_>, view: &View<'v>, id: PropertyId) -> Option<Stamp<'v>> {
    let property = view.sound(id)?;
    Some(Stamp { moment: Moment::of(property, &cx.zones)?, property })
}
