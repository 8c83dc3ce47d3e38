//! Choosing a linter's rules from a program.

use super::linter::Linter;
use crate::catalog::Severity;
use crate::rules::{Recipe, SetupError, UserFile};

/// Chooses the rules of a [`Linter`]. It reads no `calint.yaml`.
///
/// ```
/// use calint::{Linter, Severity};
///
/// let house = "version: 1\ncomponents: {VEVENT: {required: [LOCATION]}}";
/// let linter = Linter::builder()
///     .profile("strict")
///     .rule_file("house.yaml", house)
///     .severity("unknown-property", Some(Severity::Error))
///     .build()?;
/// assert!(linter.check(b"BEGIN:VCALENDAR\n")?.has_errors());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct LinterBuilder {
    recipe: Recipe,
}

impl Linter {
    /// Starts from the default rules.
    pub fn builder() -> LinterBuilder {
        LinterBuilder::default()
    }
}

impl LinterBuilder {
    /// Adds a profile, such as `strict`, `caldav` or `itip`.
    pub fn profile(mut self, name: &str) -> Self {
        self.recipe.profiles.push(name.to_owned());
        self
    }

    /// Narrows the profile `portable`, and all effects, to the readers that are named this way, such as
    /// `thunderbird`.
    pub fn reader(mut self, name: &str) -> Self {
        self.recipe.readers.get_or_insert_default().push(name.to_owned());
        self
    }

    /// Adds the text of a rule file. `name` is what errors call it.
    pub fn rule_file(mut self, name: &str, yaml: &str) -> Self {
        self.recipe.files.push(UserFile { name: name.to_owned(), yaml: yaml.to_owned() });
        self
    }

    /// Sets a rule's severity, whatever profiles and rule files say. `None` switches it off.
    pub fn severity(mut self, rule: &str, severity: Option<Severity>) -> Self {
        self.recipe.severities.push((rule.to_owned(), severity));
        self
    }

    /// Compiles the rules.
    ///
    /// # Errors
    ///
    /// For an unknown profile or rule, or a mistake in a rule file.
    pub fn build(self) -> Result<Linter, SetupError> {
        Linter::from_recipe(self.recipe)
    }
}
