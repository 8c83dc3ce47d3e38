//! The path from a file's bytes to its diagnostics.

mod pipeline;
mod resolve;

use std::borrow::Cow;
use std::sync::Arc;

use crate::check::Index;
use crate::diagnostic::{Diagnostic, Findings, Severity};
use crate::limits::{FILE_BYTES, Refusal};
use crate::read::Document;
use crate::rules::{Recipe, RuleSet, SetupError};
use crate::source::{Input, Source};
use crate::span::Span;

/// Checks calendars against a set of rules. Make one, and use it for any number of files and threads.
#[derive(Clone, Debug)]
pub struct Linter {
    pub(crate) rules: Arc<RuleSet>,
}

/// What was found in one file.
#[derive(Debug)]
pub struct Report<'a> {
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// The decoded file, which the spans of the diagnostics refer to.
    pub(crate) text: Cow<'a, str>,
}

/// Is shown each whole document of a file once it has been checked, with the text that it is in.
pub(crate) type Visitor<'v> = &'v mut dyn FnMut(&Document<'_>, &str);

impl Default for Linter {
    fn default() -> Self {
        Self::new()
    }
}

impl Linter {
    /// A linter with the default rules.
    pub fn new() -> Self {
        Self { rules: RuleSet::standard() }
    }

    pub(crate) fn from_recipe(recipe: Recipe) -> Result<Self, SetupError> {
        if recipe == Recipe::default() {
            return Ok(Self::new());
        }
        Ok(Self { rules: Arc::new(RuleSet::new(recipe)?) })
    }

    /// Checks a file's bytes. The format and the encoding are told from the content.
    ///
    /// # Errors
    ///
    /// Only if the input is beyond one of calint's stated limits. Faults are in the report.
    pub fn check<'a>(&self, bytes: &'a [u8]) -> Result<Report<'a>, Refusal> {
        self.check_input(Input::new(bytes))
    }

    pub(crate) fn check_input<'a>(&self, input: Input<'a>) -> Result<Report<'a>, Refusal> {
        self.run(input, None)
    }

    /// Checks a file, and shows `visit` its model, with the faulty properties marked. This keeps the
    /// whole tree in memory, which a plain check does not.
    pub(crate) fn inspect<'a>(&self, input: Input<'a>, visit: Visitor<'_>) -> Result<Report<'a>, Refusal> {
        self.run(input, Some(visit))
    }

    fn run<'a>(&self, input: Input<'a>, visit: Option<Visitor<'_>>) -> Result<Report<'a>, Refusal> {
        if input.bytes.len() > FILE_BYTES {
            return Err(Refusal::too_large());
        }
        let (source, diagnostics) = check_calendar_file(&self.rules, input, visit)?;
        Ok(Report { diagnostics, text: source.text })
    }
}

/// Checks a file that is not mail.
pub(crate) fn check_calendar_file<'a>(
    rules: &RuleSet,
    input: Input<'a>,
    visit: Option<Visitor<'_>>,
) -> Result<(Source<'a>, Vec<Diagnostic>), Refusal> {
    examine(rules, input, visit).map(|examined| (examined.source, examined.diagnostics))
}

/// A file that is not mail, checked.
pub(crate) struct Examined<'a> {
    pub source: Source<'a>,
    pub diagnostics: Vec<Diagnostic>,
    pub indexes: Vec<Index>,
}

impl Examined<'_> {
    /// The spans of the top-level components.
    pub fn components(&self) -> impl Iterator<Item = Span> {
        self.indexes.iter().flat_map(Index::entries).map(|entry| entry.record.span)
    }
}

pub(crate) fn examine<'a>(
    rules: &RuleSet,
    input: Input<'a>,
    visit: Option<Visitor<'_>>,
) -> Result<Examined<'a>, Refusal> {
    let mut findings = Findings::new(rules);
    let source = Source::decode(input, &mut findings);
    let outcome = pipeline::run(rules, &source, input, visit)?;
    findings.extend(outcome.findings);
    if findings.is_full() {
        return Err(Refusal::too_many_findings());
    }
    let diagnostics = resolve::resolve(rules, &source, input, findings.into_list(), &outcome.indexes);
    Ok(Examined { source, diagnostics, indexes: outcome.indexes })
}

impl Report<'_> {
    /// In file order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }
}
