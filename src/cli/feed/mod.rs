//! Live feeds: naming one without its secrets, fetching it, and judging how it is served.

#[cfg(feature = "http")]
mod address;
#[cfg(feature = "http")]
mod certificates;
#[cfg(feature = "http")]
mod errors;
#[cfg(feature = "http")]
mod fetch;
#[cfg(feature = "http")]
mod forward;
mod name;
mod options;
#[cfg(feature = "http")]
mod proxy;
#[cfg(feature = "http")]
mod request;
#[cfg(feature = "http")]
mod retry;
mod review;
mod secrets;
mod token;

pub(super) use name::FeedName;
pub(super) use options::FeedOptions;
pub(super) use review::Served;
pub(super) use secrets::Secrets;
