//! Keeping fixes away from text that is not understood. A fix is made from the model, and would
//! delete along with a property whatever the reader could not place in it.

use super::{Action, Edit};
use crate::diagnostic::Finding;
use crate::read::LOSSES;
use crate::span::Span;

fn doubted(finding: &Finding) -> Option<Span> {
    finding.doubted.or(LOSSES.contains(&finding.rule).then_some(finding.span))
}

/// Withdraws the fixes that would remove or replace any such text, apart from those that mend it.
pub(crate) fn spare_doubted_text(findings: &mut [Finding]) {
    let mut spans: Vec<Span> = findings.iter().filter_map(doubted).collect();
    if spans.is_empty() {
        return;
    }
    spans.sort_unstable();
    spans.dedup_by(|later, earlier| {
        let overlaps = later.start < earlier.end;
        if overlaps {
            *earlier = earlier.to(*later);
        }
        overlaps
    });
    let is_harmless = |edit: &Edit| {
        let next = spans.get(spans.partition_point(|span| span.end <= edit.span.start));
        edit.span.len() == 0 || next.is_none_or(|span| edit.span.end <= span.start)
    };
    for finding in findings.iter_mut().filter(|finding| doubted(finding).is_none()) {
        let Some(Action::Edits(edits)) = finding.remedy.as_mut().map(|remedy| &mut remedy.action) else {
            continue;
        };
        // The removals of a group, such as of blank lines, do not depend on each other.
        if finding.group.is_some() && edits.iter().all(|edit| edit.text.is_empty()) {
            edits.retain(is_harmless);
        }
        if edits.is_empty() || !edits.iter().all(is_harmless) {
            finding.remedy = None;
        }
    }
}
