//! The value types and their grammars, in iCalendar's spelling.

pub(crate) mod address;
mod any;
pub(crate) mod binary;
pub(crate) mod damage;
mod date_time;
pub(crate) mod digits;
mod duration;
mod fault;
pub(crate) mod foreign_escape;
pub(crate) mod format;
pub(crate) mod link;
pub(crate) mod mojibake;
pub(crate) mod number;
pub(crate) mod percent_encoded;
mod period;
pub(crate) mod placeholder;
pub(crate) mod recur;
pub(crate) mod spelling;
pub(crate) mod text;
pub(crate) mod uri;
pub(crate) mod utc_offset;
mod value_type;

pub(crate) use any::{evident_type, parse};
pub(crate) use date_time::{DateTime, TimeForm};
pub(crate) use duration::Duration;
pub(crate) use fault::{Fault, Parsed};
pub(crate) use recur::Recur;
pub(crate) use value_type::ValueType;
