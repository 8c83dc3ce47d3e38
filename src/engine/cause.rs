//! One cause that may lie behind all of a file's findings. It is sought only once there are some.

use crate::base::span::Span;
use crate::catalog::Severity;
use crate::diagnostic::Finding;
use crate::read::{ics, template_mark, unbuilt_template};
use crate::rules::RuleSet;
use crate::source::{Content, Source};

/// The one finding that replaces all others, if the file is a template.
pub(super) fn template(rules: &RuleSet, source: &Source<'_>, findings: &[Finding]) -> Option<Finding> {
    let is_advice = |finding: &Finding| rules.severity(finding.rule) == Some(Severity::Info);
    findings.iter().find(|finding| finding.fix.is_some() || !is_advice(finding))?;
    template_mark(&source.text, source.content, rules).map(|mark| unbuilt_template(&source.text, mark))
}

/// Whether errors may come of a lost line break or delimiter, which only a thorough reading finds.
pub(super) fn hides_damage(rules: &RuleSet, source: &Source<'_>, findings: &[Finding]) -> bool {
    let errors = findings.iter().filter(|finding| rules.severity(finding.rule) == Some(Severity::Error));
    source.content == Content::Lines && ics::hides_damage(&source.text, rules, &first_of_each_rule(errors))
}

/// A habit of a generator shows in its first few errors. A group counts once, however the file was cut.
fn first_of_each_rule<'f>(errors: impl Iterator<Item = &'f Finding>) -> Vec<Span> {
    const FEW: usize = 20;
    let mut errors: Vec<_> = errors.map(|error| (error.rule, &error.group, error.span)).collect();
    errors.sort_unstable();
    errors.dedup_by(|later, first| first.1.is_some() && (later.0, later.1) == (first.0, first.1));
    errors
        .chunk_by(|a, b| a.0 == b.0)
        .flat_map(|same| same.iter().take(FEW))
        .map(|&(.., span)| span)
        .collect()
}
