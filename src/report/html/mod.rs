//! Self-contained pages: a calendar as subscribers will see it, and the report of a check.
//!
//! The findings are plain HTML, so that they can be read without scripts. The calendar is data, which
//! `script/` draws. The web page in `web/` uses the same templates, styles and script.

mod calendar;
mod faults;
mod finding;
mod frame;
mod preview;
mod report;
mod snippet;
mod text;
mod verdict;

pub(crate) use calendar::write_calendar;
pub(crate) use faults::Faults;
pub(crate) use finding::Setting;
pub(crate) use preview::{Preview, Request};
pub(super) use report::write;
pub(crate) use verdict::Verdict;
