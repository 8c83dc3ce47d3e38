//! The entry to the engine.

use std::sync::{Arc, LazyLock, OnceLock};

use super::compare::{Changes, Versions};
use super::examine::{examine_file, within_limit};
use super::expand::expand;
use super::mail;
use super::pipeline::drop_aside;
use super::planned::PlannedRules;
use super::report::Report;
use super::review::{Digested, Digester, Review};
use crate::base::limits::Refusal;
use crate::compare::{Comparison, Previous, Snapshot};
use crate::diagnostic::Findings;
use crate::expand::Expansion;
use crate::read::Document;
use crate::rules::{Recipe, RuleSet, SetupError};
use crate::source::{Input, is_mail};
use crate::time::instances::Window;

/// Checks calendars against a set of rules. Make one, and use it for any number of files and threads.
#[derive(Clone, Debug)]
pub struct Linter {
    pub(crate) rules: Arc<PlannedRules>,
    /// The same with the `imip` profile, compiled for the first mail.
    mail_rules: Arc<OnceLock<Option<PlannedRules>>>,
}

impl Default for Linter {
    fn default() -> Self {
        Self::new()
    }
}

impl Linter {
    /// A linter with the default rules.
    pub fn new() -> Self {
        static STANDARD: LazyLock<Linter> =
            LazyLock::new(|| Linter { rules: PlannedRules::standard(), mail_rules: Arc::default() });
        STANDARD.clone()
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
        self.run(input, Review { digester: &(), gather: &mut |_| Vec::new() })
    }

    /// Checks a file, and shows `visit` each of its documents, with the faulty properties marked, and the
    /// text that it is in. This keeps the whole tree in memory, which nothing else does.
    pub(crate) fn inspect<'a>(
        &self,
        input: Input<'a>,
        visit: &mut dyn FnMut(&Document<'_>, &str),
    ) -> Result<Report<'a>, Refusal> {
        let gather = &mut |digested: Digested<'_, ()>| {
            visit(digested.document, digested.text);
            Vec::new()
        };
        self.run(Input { in_pieces: false, ..input }, Review { digester: &(), gather })
    }

    /// Lists a file's occurrences, beside what is wrong with it.
    pub(crate) fn expand<'a>(
        &self,
        input: Input<'a>,
        window: Window,
    ) -> Result<(Expansion, Report<'a>), Refusal> {
        let mut expansion = Expansion::new(window);
        let report = self.expand_into(input, &mut [&mut expansion])?;
        Ok((expansion, report))
    }

    /// The same for several windows at once.
    pub(crate) fn expand_into<'a>(
        &self,
        input: Input<'a>,
        expansions: &mut [&mut Expansion],
    ) -> Result<Report<'a>, Refusal> {
        expand(&self.rules, expansions, |review| self.run(input, review))
    }

    /// Reads the last published version of a feed, for [`Linter::check_against`].
    pub(crate) fn snapshot(&self, input: Input<'_>) -> Result<Snapshot, Refusal> {
        let mut snapshot = Snapshot::default();
        let gather = &mut |digested: Digested<'_, Versions<'_>>| {
            digested.calendars.into_iter().for_each(|calendar| snapshot.add_calendar(calendar.digests));
            Vec::new()
        };
        self.run(input, Review { digester: &Versions(&self.rules), gather })?;
        Ok(snapshot)
    }

    /// Checks a file, and what has changed in it since `previous`.
    pub(crate) fn check_against<'a>(
        &self,
        input: Input<'a>,
        previous: &Snapshot,
    ) -> Result<Report<'a>, Refusal> {
        let whole = is_mail(input.bytes).then(|| self.snapshot(input)).transpose()?;
        let previous = &Previous::new(previous);
        let mut comparison = Comparison::new(previous, whole.as_ref());
        let gather = &mut |digested: Digested<'_, Changes<'_>>| {
            let mut findings = Findings::new(&self.rules.severities);
            if let Some(first) = digested.document.calendars.first() {
                let batches = Vec::from_iter(digested.calendars.into_iter().flat_map(|it| it.digests));
                comparison.add(first.root.begin, &batches, &mut findings);
            }
            findings.into_list()
        };
        self.run(input, Review { digester: &Changes { rules: &self.rules, previous }, gather })
    }

    pub(super) fn run<'a, D: Digester>(
        &self,
        input: Input<'a>,
        review: Review<'_, D>,
    ) -> Result<Report<'a>, Refusal> {
        if is_mail(input.bytes) {
            return mail::check(self.rules_for_mail(), within_limit(input)?, review);
        }
        let (report, indexes) = examine_file(&self.rules, input, review)?.into_report();
        drop_aside(indexes, &report.text);
        Ok(report)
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
