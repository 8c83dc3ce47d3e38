//! What is kept of a series or an override until all that share its UID are known.

use crate::base::span::Span;
use crate::model::Property;
use crate::time::{Listed, Moment, Series};

/// What is kept of a component until all that share its UID are known.
pub(super) enum Role {
    /// It has no sound start, or no sound RECURRENCE-ID.
    Unclear,
    Single(Moment),
    Master(Box<Master>),
    Override(Box<Override>),
}

impl Role {
    pub fn series(&self) -> Option<&Series> {
        if let Self::Master(master) = self { Some(&master.series) } else { None }
    }
}

pub(super) struct Master {
    pub series: Series,
    /// DTSTART's value, and all that stands between its name and that.
    pub start: Span,
    pub start_parameters: Span,
}

pub(super) struct Override {
    pub id: Listed,
    /// Set if no parameter but TZID and VALUE is there: in iCalendar what follows the name, and in
    /// other formats the whole property.
    pub rewritable: Option<Span>,
    pub is_cancelled: bool,
    /// `None` without a sound DTSTART.
    pub is_all_day: Option<bool>,
    /// It has a RANGE and a rule, so later overrides may name instances of that rule.
    pub restarts_series: bool,
}

/// What is remembered of an ORGANIZER.
#[derive(Clone, Copy)]
pub(super) struct Organizer {
    pub address: u32,
    pub span: Span,
}

impl Organizer {
    pub fn of(property: &Property<'_>) -> Self {
        Self { address: (address_key(&property.value) >> 32) as u32, span: property.value.span() }
    }
}

/// A quick hash of an address, the same in any letter case.
#[inline]
pub(super) fn address_key(address: &str) -> u64 {
    let mix = |hash: u64, word: [u8; 8]| {
        let lower_case = u64::from_le_bytes(word) | u64::from_le_bytes([0x20; 8]);
        (hash.rotate_left(29) ^ lower_case).wrapping_mul(0x9E37_79B9_7F4A_7C15)
    };
    let bytes = address.as_bytes();
    let words = bytes.as_chunks().0.iter().chain(bytes.last_chunk());
    words.copied().fold(bytes.len() as u64, mix)
}
