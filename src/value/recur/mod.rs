//! RECUR (RFC 5545 3.3.10, RFC 7529): what a rule says. `time::recurrence` gives its instances.

mod conflicts;
mod items;
mod parse;
mod parser;
mod part;
mod punctuation;
mod rule;

pub(crate) use parse::Reading;
pub(crate) use part::{Part, PartForm, Written};
pub(crate) use rule::{Frequency, Recur, Skip, WEEKDAYS, bits};
