//! What a user asks for, from which a rule set is compiled.

use std::fmt;

use crate::catalog::Severity;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Recipe {
    pub profiles: Vec<String>,
    pub files: Vec<UserFile>,
    /// If given, every other rule is off. A selected rule that was off becomes a warning.
    pub select: Option<Vec<String>>,
    /// Applied last, in order. `None` switches a rule off.
    pub severities: Vec<(String, Option<Severity>)>,
    /// Pairs of rule and UID.
    pub waivers: Vec<(String, String)>,
    /// The calendar systems that the target server takes.
    pub supported_rscale: Option<Vec<String>>,
    pub tzdb: Option<DatabaseId>,
    /// The measured readers that matter, if not all.
    pub readers: Option<Vec<String>>,
}

/// The number of a time zone database that has been read. The default is the built-in one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct DatabaseId(pub u8);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct UserFile {
    /// For messages.
    pub name: String,
    pub yaml: String,
}

/// An unknown profile or rule, or a mistake in a rule file.
#[derive(Clone, Debug)]
pub struct SetupError {
    pub(crate) message: String,
    /// The name at fault if it came from the [`Recipe`] itself, so that the caller can say where.
    pub(crate) unknown_name: Option<String>,
}

impl SetupError {
    pub(crate) fn new(message: String) -> Self {
        Self { message, unknown_name: None }
    }

    pub(crate) fn unknown<'n>(kind: &str, name: &str, known: impl IntoIterator<Item = &'n str>) -> Self {
        Self { message: unknown(kind, name, known), unknown_name: Some(name.to_owned()) }
    }
}

pub(super) fn unknown<'n>(kind: &str, name: &str, known: impl IntoIterator<Item = &'n str>) -> String {
    match crate::base::closest(name, known) {
        Some(near) => format!("unknown {kind} `{name}`; did you mean `{near}`?"),
        None => format!("unknown {kind} `{name}`"),
    }
}

impl fmt::Display for SetupError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for SetupError {}
