//! Rule names and severities.

mod pages;
mod severities;
mod severity;

pub(crate) use pages::{CATALOG, Page, Rule};
pub(crate) use severities::Severities;
pub use severity::Severity;
