//! The path from a file's bytes to its diagnostics.

mod builder;
mod cause;
mod convert;
mod examine;
mod habits;
mod mail;
mod pipeline;
mod planned;
mod resolve;

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

pub use builder::LinterBuilder;
use examine::within_limit;
pub(crate) use examine::{Examined, Found, components, examine};
pub(crate) use planned::PlannedRules;

use crate::compare::{Comparison, Snapshot};
use crate::diagnostic::{Diagnostic, Finding, Findings, Severity};
use crate::limits::Refusal;
use crate::read::Document;
use crate::rules::{Recipe, RuleSet, SetupError};
use crate::source::{Input, is_mail};
pub(crate) use convert::convert;

/// Checks calendars against a set of rules. Make one, and use it for any number of files and threads.
#[derive(Clone, Debug)]
pub struct Linter {
    pub(crate) rules: Arc<PlannedRules>,
    /// The same with the `imip` profile, compiled for the first mail.
    mail_rules: Arc<OnceLock<Option<PlannedRules>>>,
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

/// A [`Visitor`] with findings of its own.
pub(crate) type Reviewer<'v> = &'v mut dyn FnMut(&Document<'_>, &str) -> Vec<Finding>;

impl Default for Linter {
    fn default() -> Self {
        Self::new()
    }
}

impl Linter {
    /// A linter with the default rules.
    pub fn new() -> Self {
        Self { rules: PlannedRules::standard(), mail_rules: Arc::default() }
    }

    pub(crate) fn from_recipe(recipe: Recipe) -> Result<Self, SetupError> {
        if recipe == Recipe::default() {
            return Ok(Self::new());
        }
        Ok(Self { rules: Arc::new(PlannedRules::new(RuleSet::new(recipe)?)), mail_rules: Arc::default() })
    }

    /// Checks a file's bytes. The format and the encoding are told from the content.
    ///
    /// # Errors
    ///
    /// Only if the input is beyond one of calint's stated limits. Faults are in the report.
    pub fn check<'a>(&self, bytes: &'a [u8]) -> Result<Report<'a>, Refusal> {
        let mut report = self.check_input(Input::new(bytes))?;
        report.merge_habits();
        Ok(report)
    }

    /// The report has each occurrence of a habit, until [`Report::merge_habits`].
    pub(crate) fn check_input<'a>(&self, input: Input<'a>) -> Result<Report<'a>, Refusal> {
        self.run(input, None)
    }

    /// Checks a file, and shows `visit` its model, with the faulty properties marked. This keeps the
    /// whole tree in memory, which a plain check does not.
    pub(crate) fn inspect<'a>(&self, input: Input<'a>, visit: Visitor<'_>) -> Result<Report<'a>, Refusal> {
        let mut review = |document: &Document<'_>, text: &str| {
            visit(document, text);
            Vec::new()
        };
        self.run(input, Some(&mut review))
    }

    /// Reads the last published version of a feed, for [`Linter::check_against`].
    pub(crate) fn snapshot(&self, input: Input<'_>) -> Result<Snapshot, Refusal> {
        let mut snapshot = Snapshot::default();
        self.inspect(input, &mut |document, _| snapshot.add(document, &self.rules))?;
        Ok(snapshot)
    }

    /// Checks a file, and what has changed in it since `previous`.
    pub(crate) fn check_against<'a>(
        &self,
        input: Input<'a>,
        previous: &Snapshot,
    ) -> Result<Report<'a>, Refusal> {
        let whole = is_mail(input.bytes).then(|| self.snapshot(input)).transpose()?;
        let mut comparison = Comparison::new(previous, whole.as_ref());
        let mut review = |document: &Document<'_>, _: &str| {
            let mut findings = Findings::new(&self.rules);
            comparison.add(document, &self.rules, &mut findings);
            findings.into_list()
        };
        self.run(input, Some(&mut review))
    }

    fn run<'a>(&self, input: Input<'a>, review: Option<Reviewer<'_>>) -> Result<Report<'a>, Refusal> {
        if is_mail(input.bytes) {
            return mail::check(self.rules_for_mail(), within_limit(input)?, review);
        }
        let mut examined = examine(&self.rules, input, review)?;
        // Freeing a large file's index takes milliseconds that nobody need wait for.
        if examined.indexes.len() > 100 && rayon::current_num_threads() > 1 {
            let indexes = std::mem::take(&mut examined.indexes);
            rayon::spawn(|| drop(indexes));
        }
        Ok(examined.into())
    }

    fn rules_for_mail(&self) -> &PlannedRules {
        let compile = || {
            let mut recipe = self.rules.recipe.clone();
            recipe.profiles.insert(0, "imip".to_owned());
            RuleSet::new(recipe).ok().map(PlannedRules::new)
        };
        self.mail_rules.get_or_init(compile).as_ref().unwrap_or(&self.rules)
    }
}

impl Report<'_> {
    pub(crate) fn into_owned(self) -> Report<'static> {
        Report { diagnostics: self.diagnostics, text: self.text.into_owned().into() }
    }

    /// Leaves one diagnostic, with a count, for each habit of the program that wrote a schedule.
    pub(crate) fn merge_habits(&mut self) {
        habits::merge(&mut self.diagnostics, &self.text);
    }

    /// In file order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }
}
