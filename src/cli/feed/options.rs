//! The flags for live feeds.

use std::path::Path;

use clap::Args;

use crate::config::read_text;

#[derive(Args, Debug)]
#[command(next_help_heading = "Live feeds")]
#[cfg_attr(not(feature = "http"), allow(dead_code))]
pub(in crate::cli) struct FeedOptions {
    /// Send this header to the URLs given, but not to another host that they redirect to; @FILE
    /// sends each line of a file
    #[arg(long = "header", short = 'H', value_name = "NAME: VALUE", value_parser = header_lines)]
    headers: Vec<String>,
    /// Give up on a feed after this long, retries included
    #[arg(long, value_name = "SECONDS", default_value_t = 30, value_parser = clap::value_parser!(u64).range(1..=86_400))]
    pub(super) timeout: u64,
    /// Refuse a feed that is larger than this, as sent or once decompressed
    #[arg(long, value_name = "MIB", default_value_t = 128, value_parser = clap::value_parser!(u64).range(1..=1024))]
    pub(super) max_feed_size: u64,
}

/// A file is read once, here, so that it may be a pipe.
fn header_lines(argument: &str) -> Result<String, String> {
    argument.strip_prefix('@').map_or_else(|| Ok(argument.to_owned()), |file| read_text(Path::new(file)))
}

impl FeedOptions {
    pub(super) fn header_lines(&self) -> impl Iterator<Item = &str> {
        self.headers.iter().flat_map(|lines| lines.lines()).filter(|line| !line.trim().is_empty())
    }

    #[cfg(not(feature = "http"))]
    pub fn fetch(&self, _: &str) -> Result<(Vec<u8>, super::review::Served), String> {
        Err("this calint was built without the `http` feature; download the feed and pipe it to `calint check -`".to_owned())
    }
}
