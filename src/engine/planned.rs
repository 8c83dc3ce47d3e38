//! A rule set together with the checker's plans for it.

use std::ops::Deref;
use std::sync::{Arc, LazyLock};

use crate::check::PlanCache;
use crate::rules::RuleSet;

/// Each plan is worked out on first use, and then serves every file and thread.
#[derive(Debug)]
pub(crate) struct PlannedRules {
    rules: Arc<RuleSet>,
    pub(super) plans: PlanCache,
}

impl PlannedRules {
    pub(super) fn new(rules: impl Into<Arc<RuleSet>>) -> Self {
        Self { rules: rules.into(), plans: PlanCache::default() }
    }

    /// The specifications, and no profile.
    pub fn standard() -> Arc<Self> {
        static STANDARD: LazyLock<Arc<PlannedRules>> =
            LazyLock::new(|| Arc::new(PlannedRules::new(RuleSet::standard())));
        Arc::clone(&STANDARD)
    }
}

impl Deref for PlannedRules {
    type Target = RuleSet;

    fn deref(&self) -> &RuleSet {
        &self.rules
    }
}
