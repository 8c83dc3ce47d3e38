//! Checking a file that is not mail: first to findings, then to diagnostics.

use super::meaning::{Meaning, Meanings};
use super::pipeline;
use super::planned::PlannedRules;
use super::reach::count_entries;
use super::report::Report;
use super::resolve;
use super::review::{Digested, Digester, Review};
use super::unparsed::Unparsed;
use crate::base::limits::{FILE_BYTES, FINDINGS, Refusal};
use crate::base::span::Span;
use crate::check::Index;
use crate::diagnostic::{Diagnostic, Finding, Findings};
use crate::rules::RuleSet;
use crate::source::{Input, Source};

pub(super) fn within_limit(input: Input<'_>) -> Result<Input<'_>, Refusal> {
    if input.bytes.len() > FILE_BYTES { Err(Refusal::too_large()) } else { Ok(input) }
}

/// Enough to judge a fix by, and cheaper than diagnostics.
pub(crate) struct Found<'a> {
    source: Source<'a>,
    /// One for each diagnostic.
    findings: Vec<Finding>,
    unparsed: Unparsed,
    pub indexes: Vec<Index>,
}

pub(crate) struct Examined<'a> {
    pub source: Source<'a>,
    pub diagnostics: Vec<Diagnostic>,
    pub indexes: Vec<Index>,
}

pub(super) fn examine_file<'a, D: Digester>(
    rules: &PlannedRules,
    input: Input<'a>,
    review: Review<'_, D>,
) -> Result<Examined<'a>, Refusal> {
    Ok(Found::new(rules, input, review)?.resolved(rules, input))
}

impl<'a> Found<'a> {
    pub fn with_meanings<'r>(
        rules: &'r PlannedRules,
        input: Input<'a>,
    ) -> Result<(Self, Vec<Meaning>), Refusal> {
        let (digester, mut meanings) = (&Meanings(rules), Vec::new());
        let gather = &mut |digested: Digested<'_, Meanings<'r>>| {
            meanings = digester.in_order(digested);
            Vec::new()
        };
        let found = Self::new(rules, input, Review { digester, gather })?;
        Ok((found, meanings))
    }

    fn new<D: Digester>(
        rules: &PlannedRules,
        input: Input<'a>,
        review: Review<'_, D>,
    ) -> Result<Self, Refusal> {
        let mut of_encoding = Findings::new(&rules.severities);
        let source = Source::decode(within_limit(input)?, &mut of_encoding);
        let outcome = pipeline::run(rules, &source, input, review)?;
        let mut findings = if outcome.is_template { Vec::new() } else { of_encoding.into_list() };
        pipeline::append(&mut findings, outcome.findings);
        if findings.len() > FINDINGS {
            return Err(Refusal::too_many_findings());
        }
        Ok(Self::arranged(rules, source, findings, outcome.indexes))
    }

    pub(super) fn arranged(
        rules: &RuleSet,
        source: Source<'a>,
        mut findings: Vec<Finding>,
        indexes: Vec<Index>,
    ) -> Self {
        let unparsed = Unparsed::of(&findings);
        resolve::arrange(rules, &mut findings, &indexes);
        Self { source, findings, unparsed, indexes }
    }

    pub fn resolved(self, rules: &RuleSet, input: Input<'_>) -> Examined<'a> {
        let Self { source, mut findings, unparsed, indexes } = self;
        for finding in &mut findings {
            unparsed.restrain(finding);
            finding.fix = finding.fix.take().and_then(|fix| fix.settled(&source.text));
        }
        let diagnostics = resolve::diagnostics(rules, &source, input, findings, &indexes);
        Examined { source, diagnostics, indexes }
    }
}

impl<'a> Examined<'a> {
    /// The report, and what it does not need.
    pub fn into_report(self) -> (Report<'a>, Vec<Index>) {
        let Self { source, diagnostics, indexes } = self;
        let entries = count_entries(if diagnostics.is_empty() { &[] } else { &indexes });
        (Report { diagnostics, text: source.text, entries }, indexes)
    }
}

/// The spans of the top-level components.
pub(crate) fn components(indexes: &[Index]) -> impl Iterator<Item = Span> {
    indexes.iter().flat_map(Index::entries).map(|entry| entry.record.span)
}
