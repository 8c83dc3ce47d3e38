//! The order that RFC 5545 recommends inside a VFREEBUSY.

use super::view::View;
use crate::catalog::Rule;
use crate::diagnostic::{Finding, Findings};
use crate::model::{Property, known};

/// Reports only the first property out of order: one sort fixes them all.
#[inline]
pub(super) fn check(view: &View<'_>, findings: &mut Findings<'_>) {
    if let Some(first) = view.get(known::FREEBUSY).filter(|_| view.component.is(known::VFREEBUSY))
        && let Some(finding) = late_bound(view, first).or_else(|| unsorted(view))
    {
        findings.add(finding);
    }
}

fn late_bound(view: &View<'_>, first: &Property<'_>) -> Option<Finding> {
    let mut bounds = [known::DTSTART, known::DTEND].into_iter().filter_map(|id| view.sound(id));
    let late = bounds.find(|bound| bound.span > first.span)?;
    let name = late.name.to_ascii_uppercase();
    let finding =
        Finding::new(Rule::UNSORTED_FREE_BUSY, late.span, format!("{name} should come before FREEBUSY"));
    Some(
        finding
            .related(first.span, "the first FREEBUSY")
            .help(format!("move {name} up"))
            .cite("RFC 5545 3.6.4"),
    )
}

fn unsorted(view: &View<'_>) -> Option<Finding> {
    // Sound periods start in UTC, so their texts sort as their times do.
    let starts = || {
        let sound = view.all(known::FREEBUSY).filter(|property| !property.is_faulty());
        sound.filter_map(|property| Some((property.value.as_str().split_once('/')?.0, property)))
    };
    let ((before, earlier), (start, later)) =
        starts().zip(starts().skip(1)).find(|((a, _), (b, _))| a > b)?;
    let message = "this FREEBUSY starts earlier than the one before it";
    let finding = Finding::new(Rule::UNSORTED_FREE_BUSY, later.value.span_of(start), message);
    Some(finding.related(earlier.value.span_of(before), "starts later"))
}
