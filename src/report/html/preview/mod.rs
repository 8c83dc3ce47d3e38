//! A calendar as the script draws it. `script/types.d.ts` describes the JSON.

mod build;
mod changes;
mod data;
mod listing;
mod outline;
mod table;

pub(crate) use build::Request;
pub(super) use data::Fault;
pub(crate) use data::Preview;
