//! The state of reading one jCal file.

use bumpalo::Bump;

use crate::diagnostic::Findings;
use crate::rules::RuleSet;

pub(super) const COMPONENT_FORM: &str =
    "a component is an array of a name, its properties and its components";

#[derive(Clone, Copy)]
pub(super) struct File<'a> {
    pub text: &'a str,
    pub rules: &'a RuleSet,
}

pub(super) struct Reader<'a, 'f, 'r> {
    pub text: &'a str,
    pub rules: &'a RuleSet,
    pub arena: &'a Bump,
    pub findings: &'f mut Findings<'r>,
    /// Whether a fault leaves the meaning of the property in hand in doubt.
    pub is_faulty: bool,
}
