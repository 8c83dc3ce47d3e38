//! Named checks on single values, beyond their grammar.

pub(super) mod addresses;
pub(super) mod damaged_text;
pub(super) mod date_slips;
pub(super) mod escapes;
pub(super) mod links;
pub(super) mod quoted_printable;
pub(super) mod times;
pub(super) mod xml_element;
