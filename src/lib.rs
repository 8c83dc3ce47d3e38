//! A validator and linter for calendar data: iCalendar, xCal and jCal.
//!
//! The library is for programs that write calendars, and want calint in their own tests:
//!
//! ```
//! let calendar = "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//Example//Feed//EN\r\n\
//!                 BEGIN:VEVENT\r\nUID:a@example.com\r\nDTSTAMP:20260101T000000Z\r\nSUMMARY:Review\r\n\
//!                 DTSTART:20260105T100000Z\r\nDTEND:20260105T090000Z\r\nEND:VEVENT\r\nEND:VCALENDAR\r\n";
//!
//! let report = calint::Linter::new().check(calendar.as_bytes())?;
//!
//! assert!(report.has_errors());
//! let diagnostic = &report.diagnostics()[0];
//! assert_eq!(&*diagnostic.rule, "end-not-after-start");
//! assert_eq!(diagnostic.location.start.line, 9);
//! # Ok::<(), calint::Refusal>(())
//! ```
//!
//! [`Linter::builder`] adds profiles and rule files. The library reads no file and opens no connection.
//! The `http` feature, which is on by default, serves only the command.

#![warn(missing_docs)]
// Much serves only the command and the language server, which WebAssembly goes without.
#![cfg_attr(target_family = "wasm", allow(dead_code, unused_imports))]

mod base;
mod catalog;
mod check;
mod civil;
#[cfg(not(target_family = "wasm"))]
mod cli;
mod compare;
#[cfg(not(target_family = "wasm"))]
mod config;
mod diagnostic;
mod edit;
mod engine;
mod expand;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod invariants;
#[cfg(not(target_family = "wasm"))]
mod lsp;
mod model;
mod read;
mod readers;
mod report;
mod rules;
mod schema;
mod source;
mod time;
mod value;
mod web;
mod write;

pub use base::limits::Refusal;
pub use catalog::Severity;
#[cfg(not(target_family = "wasm"))]
#[doc(hidden)]
pub use cli::main as run_command_line;
pub use diagnostic::{Diagnostic, Location, Position, Related};
pub use engine::{Linter, LinterBuilder, Report};
pub use readers::{Effect, Effects, Harm};
pub use rules::SetupError;
#[doc(hidden)]
pub use web::answer as answer_web_page;
