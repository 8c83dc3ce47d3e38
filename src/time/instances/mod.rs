//! The instances of events, tasks and journal entries, with their overrides applied.

mod family;
mod group;
mod instance;
mod placement;
mod time;
mod window;

pub(crate) use family::{Family, Stream};
pub(crate) use group::{Group, for_each_group};
pub(crate) use instance::Instance;
pub(crate) use placement::{Placed, Placement};
pub(crate) use time::{Bound, Time};
pub(crate) use window::Window;
