//! The ways in which a definition gets a time wrong.

use crate::base::span::Span;
use crate::catalog::Rule;
use crate::time::zone::{Clock, Stretch};

#[derive(Clone, Copy)]
pub(super) enum ZoneFault {
    BeforeFirstOnset,
    /// TZUNTIL.
    AfterExpiry,
    DiffersFromDatabase,
}

impl ZoneFault {
    #[inline]
    pub fn at(clock: &Clock, stretch: &Stretch, local: i64) -> Option<Self> {
        let definition = clock.definition()?;
        let is_past = |until| clock.offset_of_local(local).is_some_and(|it| local - i64::from(it) > until);
        if local < definition.first().local() {
            Some(Self::BeforeFirstOnset)
        } else if definition.valid_until.is_some_and(is_past) {
            Some(Self::AfterExpiry)
        } else {
            stretch
                .differences
                .iter()
                .any(|locals| locals.contains(&local))
                .then_some(Self::DiffersFromDatabase)
        }
    }

    pub fn rule(self) -> Rule {
        match self {
            Self::BeforeFirstOnset | Self::AfterExpiry => Rule::INCOMPLETE_ZONE,
            Self::DiffersFromDatabase => Rule::WRONG_ZONE_RULES,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct FaultyTime {
    pub fault: ZoneFault,
    pub local: i64,
    pub span: Span,
    /// A rule gives it, and the span is that of the series' start.
    pub is_instance: bool,
}
