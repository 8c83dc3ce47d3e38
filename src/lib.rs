//! A validator and linter for calendar data: iCalendar, xCal and jCal.

#![warn(missing_docs)]

mod check;
mod cli;
mod compare;
mod config;
mod diagnostic;
mod engine;
mod expand;
mod fix;
mod limits;
mod model;
mod read;
mod report;
mod rules;
mod scan;
mod schema;
mod source;
mod span;
mod time;
mod value;
mod write;

#[doc(hidden)]
pub use cli::main as run_command_line;
pub use diagnostic::{Diagnostic, Location, Position, Related, Severity};
pub use engine::{Linter, Report};
pub use limits::Refusal;
pub use rules::SetupError;
