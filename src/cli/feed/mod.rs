//! Live feeds: fetching one, and judging how it is served.

#[cfg(feature = "http")]
mod address;
#[cfg(feature = "http")]
mod errors;
#[cfg(feature = "http")]
mod fetch;
mod review;

use clap::Args;
pub(super) use review::Served;

use super::Failure;
use super::input::{Bytes, Loaded, without_secrets};

#[derive(Args, Debug)]
#[command(next_help_heading = "Live feeds")]
#[cfg_attr(not(feature = "http"), allow(dead_code))]
pub(super) struct FeedOptions {
    /// Send this header to the URLs given, but not to another host that they redirect to
    #[arg(long = "header", short = 'H', value_name = "NAME: VALUE")]
    headers: Vec<String>,
    /// Give up on a feed after this long
    #[arg(long, value_name = "SECONDS", default_value_t = 30, value_parser = clap::value_parser!(u64).range(1..=86_400))]
    timeout: u64,
    /// Refuse a feed that is larger than this, as sent or once decompressed
    #[arg(long, value_name = "MIB", default_value_t = 128, value_parser = clap::value_parser!(u64).range(1..=1024))]
    max_feed_size: u64,
}

impl FeedOptions {
    pub fn load(&self, url: &str) -> Result<Loaded, Failure> {
        let name = without_secrets(url);
        let (bytes, served) = self.fetch(url).map_err(|why| Failure::about(&name, why))?;
        Ok(Loaded { name, bytes: Bytes::Read(bytes), served: Some(Box::new(served)), encoding: None })
    }

    #[cfg(not(feature = "http"))]
    fn fetch(&self, _: &str) -> Result<(Vec<u8>, Served), String> {
        Err("this calint was built without the `http` feature; download the feed and pipe it to `calint check -`".to_owned())
    }
}
