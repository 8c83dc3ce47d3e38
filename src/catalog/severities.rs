//! Which rules are on, at what severity, and for which components they are waived.

use foldhash::HashMap;

use super::pages::Rule;
use super::severity::Severity;

#[derive(Debug, Default)]
pub(crate) struct Severities {
    /// By rule; `None` if it is off.
    pub levels: Vec<Option<Severity>>,
    /// The rules that the user has selected, or given a severity.
    pub configured: Vec<Rule>,
    /// By unescaped UID.
    pub waivers: HashMap<String, Vec<Rule>>,
}

impl Severities {
    #[inline]
    pub fn of(&self, rule: Rule) -> Option<Severity> {
        self.levels[usize::from(rule.0)]
    }

    /// A fault keeps a former name for a user whose settings name that one alone.
    pub fn configured_as(&self, rule: Rule, formerly: &[Rule]) -> Rule {
        let former = formerly.iter().find(|former| self.configured.contains(former));
        former.filter(|_| !self.configured.contains(&rule)).copied().unwrap_or(rule)
    }

    /// `uid` gives the unescaped UID, and is called only if there are waivers.
    #[inline]
    pub fn waived_for<U: AsRef<str>>(&self, uid: impl FnOnce() -> U) -> &[Rule] {
        if self.waivers.is_empty() {
            return &[];
        }
        self.waivers.get(uid().as_ref()).map_or(&[], Vec::as_slice)
    }
}
