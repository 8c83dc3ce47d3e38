//! Keeping fixes away from text that is not understood. A fix is made from the model, and would
//! delete along with a property whatever the reader could not place in it.

use crate::base::span::Span;
use crate::diagnostic::{Action, Edit, Finding};
use crate::read::LOSSES;

fn unparsed(finding: &Finding) -> Option<Span> {
    finding.unparsed.or(LOSSES.contains(&finding.rule).then_some(finding.span))
}

/// The stretches of such text in one file, in order and apart.
pub(crate) struct Unparsed(Vec<Span>);

impl Unparsed {
    pub fn of(findings: &[Finding]) -> Self {
        Self(Span::merged(findings.iter().filter_map(unparsed).collect()))
    }

    /// Withdraws a fix that would remove or replace any, unless it is there to fix that. A group must
    /// be whole by now, or the outcome would depend on where the file was cut into pieces.
    pub fn restrain(&self, finding: &mut Finding) {
        if self.0.is_empty() || unparsed(finding).is_some() {
            return;
        }
        let Some(Action::Edits(edits)) = finding.fix.as_mut().map(|fix| &mut fix.action) else {
            return;
        };
        // The removals of a group, such as of blank lines, do not depend on each other.
        if finding.group.is_some() && edits.iter().all(|edit| edit.text.is_empty()) {
            edits.retain(|edit| self.spares(edit));
        }
        if edits.is_empty() || !edits.iter().all(|edit| self.spares(edit)) {
            finding.fix = None;
        }
    }

    fn spares(&self, edit: &Edit) -> bool {
        let next = self.0.get(self.0.partition_point(|span| span.end <= edit.span.start));
        edit.span.len() == 0 || next.is_none_or(|span| edit.span.end <= span.start)
    }
}
