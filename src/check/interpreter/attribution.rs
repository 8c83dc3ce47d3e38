//! Whose words a finding of the interpreter is reported in: a definition's, or a constraint's.

use crate::diagnostic::Finding;
use crate::rules::{About, Constraint};

#[derive(Clone, Copy)]
pub(super) enum Attribution<'r> {
    Definition(&'r About),
    Constraint(&'r Constraint),
}

impl Attribution<'_> {
    /// `name` and `value` fill the constraint's own message and help.
    #[cold]
    pub fn word(self, finding: Finding, name: &str, value: &str) -> Finding {
        self.word_instance(finding, name, value, "")
    }

    /// The same with the instance at fault, for a constraint about time.
    #[cold]
    pub fn word_instance(self, mut finding: Finding, name: &str, value: &str, instance: &str) -> Finding {
        let constraint = match self {
            Self::Constraint(constraint) => constraint,
            Self::Definition(about) => {
                // A user's definition cites nothing, where the rule's default would cite the RFC.
                finding.reference = Some(about.reference.clone().unwrap_or_default().into());
                return finding;
            }
        };
        let value = &value[..value.floor_char_boundary(80)];
        let fill = |template: &str| {
            template
                .replace("{instance}", instance)
                .replace("{name}", &name.to_ascii_uppercase())
                .replace("{value}", value)
        };
        match (&constraint.message, &constraint.context) {
            (Some(message), _) => finding.message = fill(message),
            (None, Some(context)) => finding.message = format!("{} {context}", finding.message),
            (None, None) => {}
        }
        finding.help = constraint.help.as_deref().map(fill).or(finding.help);
        finding.rule = constraint.rule.unwrap_or(finding.rule);
        if constraint.reference.is_some() || constraint.rule.is_none() {
            finding.reference = Some(constraint.reference.clone().unwrap_or_default().into());
        }
        finding
    }
}
