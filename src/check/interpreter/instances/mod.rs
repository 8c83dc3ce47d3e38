//! The constraints about time: `length`, `instances` and `no-overlap`.
//!
//! An override may be anywhere in the file, so each event leaves a record, and the records are checked
//! together once the whole calendar has been read.

mod bounds;
mod event;
mod followed;
mod overlaps;
mod report;
mod sweep;

pub(in crate::check) use event::Event;
use followed::{Followed, Work};
use overlaps::Overlaps;

use crate::check::context::Context;
use crate::diagnostic::Findings;
use crate::time::instances::for_each_group;

/// The events are in file order.
pub(in crate::check) fn check<'e>(
    cx: &'e Context<'_>,
    events: impl Iterator<Item = &'e Event> + Clone,
    findings: &mut Findings<'_>,
) {
    let mut work = Work::new(cx);
    let mut overlaps = Overlaps::new(cx, events.clone());
    for_each_group(events, &cx.zones, |group| {
        let mut followed = Followed::new(group, &mut work);
        bounds::check(cx, &mut followed, &mut work, findings);
        followed.report_if_stopped(cx, findings);
        overlaps.add(followed);
    });
    overlaps.check(&mut work, findings);
}
