//! The path from a file's bytes to its diagnostics.

mod builder;
mod cause;
mod compare;
mod convert;
mod examine;
mod expand;
pub(crate) mod fix;
mod habits;
mod linter;
mod mail;
mod meaning;
mod pipeline;
mod planned;
mod reach;
mod report;
mod resolve;
mod review;
mod stakes;
mod unparsed;

pub use builder::LinterBuilder;
pub(crate) use convert::{convert, prepare_conversion};
pub use linter::Linter;
pub use report::Report;
