//! Local times that name no one instant: floating, skipped or repeated (RFC 5545 3.3.5).

use super::usage::ZoneUsage;
use crate::base::quote;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::stamp::Timing;
use crate::civil::{self, length_in_words};
use crate::diagnostic::{Finding, Findings};
use crate::model::known;
use crate::time::zone::Shift;
use crate::time::{Anchor, Moment};
use crate::value::utc_offset;

/// "Monday 2026-01-05 at 10:00".
pub(super) fn say(local: i64) -> String {
    Moment { local, anchor: Anchor::Floating }.spoken()
}

fn on_the_clock(local: i64) -> String {
    let (hour, minute, _) = civil::clock(local);
    format!("{hour:02}:{minute:02}")
}

#[inline]
pub(super) fn floating(
    cx: &Context<'_>,
    timing: &Timing<'_>,
    usage: &mut ZoneUsage,
    findings: &mut Findings<'_>,
) {
    let mut stamps = [timing.start, timing.end].into_iter().flatten();
    // A start and an end of different forms are reported as that.
    let Some(first) = stamps.next().filter(|first| first.moment.anchor == Anchor::Floating) else { return };
    if stamps.any(|end| end.moment.anchor != Anchor::Floating) {
        return;
    }
    if cx.calendar.get(known::CALENDAR_TZID).is_some() {
        if let Some((zone, used)) = usage.of_floating(cx) {
            used.time(cx.zones.clock(zone), first.moment.local, first.property.value, findings);
            timing.end.into_iter().for_each(|end| used.cover(end.moment.local));
        }
        return;
    }
    usage.has_floating = true;
    findings.once(Rule::FLOATING_TIME, "", || {
        let name = first.property.name.to_ascii_uppercase();
        let message =
            format!("{name} has neither a TZID nor a Z, so each reader takes it as their own local time");
        let finding = Finding::new(Rule::FLOATING_TIME, first.property.value.span(), message);
        match (cx.zones.hinted(), cx.zones.own()) {
            (Some(_), _) => finding.help("only some clients apply X-WR-TIMEZONE: give each time a TZID"),
            (None, [only]) => finding.help(format!("add a TZID if the zone {} is meant", quote(&only.name))),
            _ => finding,
        }
    });
}

#[cold]
pub(super) fn at_shift(shift: Shift, tzid: &str, local: i64, span: Span, findings: &mut Findings<'_>) {
    if shift.is_gap() {
        return findings.add(in_gap(tzid, local, shift, span));
    }
    let message = format!("{} comes twice in {}, as the clocks go back", say(local), quote(tzid));
    let (offset, later) =
        (utc_offset::spell(shift.before), length_in_words((shift.before - shift.after).into()));
    let label = format!("means the first, at {offset}; some clients take the one {later} later");
    findings.add(Finding::new(Rule::AMBIGUOUS_TIME, span, message).label(label));
}

#[cold]
fn in_gap(tzid: &str, local: i64, shift: Shift, span: Span) -> Finding {
    let gap = shift.locals();
    let message = format!(
        "{} does not exist in {}: the clocks go from {} to {}",
        say(local),
        quote(tzid),
        on_the_clock(gap.start),
        on_the_clock(gap.end)
    );
    let moved = on_the_clock(local + gap.end - gap.start);
    Finding::new(Rule::TIME_IN_GAP, span, message).label(format!("means {moved}, but clients differ"))
}
