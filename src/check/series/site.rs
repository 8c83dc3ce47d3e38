//! A rule in its place.

use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::stamp::Stamp;
use crate::check::view::View;
use crate::check::work::not_verified;
use crate::civil::DAY;
use crate::diagnostic::{Finding, Findings, Safety};
use crate::edit::Change;
use crate::model::Property;
use crate::time::Timeline;
use crate::value::recur::{Part, Written};

/// A rule in its place.
#[derive(Clone, Copy)]
pub(super) struct Site<'s> {
    pub cx: &'s Context<'s>,
    pub view: &'s View<'s>,
    pub property: &'s Property<'s>,
    pub start: Stamp<'s>,
    pub is_observance: bool,
}

impl<'s> Site<'s> {
    pub fn timeline(&self) -> Timeline<'s> {
        Timeline { anchor: self.start.moment.anchor, zones: &self.cx.zones }
    }

    pub fn part(&self, part: Part) -> Option<Written<'_>> {
        part.find(self.property.value.as_str())
    }

    /// A finding on the first of these parts that the rule has, or else on all of it.
    pub fn finding(&self, rule: Rule, parts: &[Part], message: String) -> Finding {
        let value = self.property.value;
        let text =
            parts.iter().find_map(|&part| self.part(part)).map_or(value, |part| value.slice(part.range()));
        Finding::new(rule, text.span(), message)
    }

    pub fn with_start(&self, finding: Finding, label: impl Into<String>) -> Finding {
        finding.related(self.start.property.value.span(), label)
    }

    #[cold]
    pub fn report_unverified(&self, findings: &mut Findings<'_>) {
        findings.add(not_verified(self.property.value.span(), "when this rule occurs"));
    }

    pub(super) fn without(&self, finding: Finding, part: Part, safety: Safety) -> Finding {
        let Some(written) = self.part(part) else { return finding };
        let change = Change::Value(written.with_separator(&self.property.value), "");
        finding.fix(
            safety,
            format!("remove {}", part.name()),
            self.cx.editor.change(self.property, &[change]),
        )
    }
}

/// How far from its start a series is searched for instances that go missing or move.
pub(super) const HORIZON: i64 = 12 * 366 * DAY;
