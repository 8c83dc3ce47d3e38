//! What reports and baselines call a feed: its URL, without anything that lets a reader in.

use percent_encoding::percent_decode_str;

use super::token::tokens;

const MASK: &str = "***";
/// The segment after one of these is a secret, whatever it looks like. The first is Nextcloud's.
const BEFORE_SECRET: [&str; 4] = ["public-calendars", "token", "key", "secret"];
const EXTENSIONS: [&str; 5] = [".ics", ".ical", ".ifb", ".xcs", ".jcal"];

/// A URL as it was typed, valid or not.
pub(in crate::cli) struct FeedName<'u> {
    scheme: &'u str,
    pub(super) user: &'u str,
    host: &'u str,
    path: &'u str,
    query: &'u str,
}

impl<'u> FeedName<'u> {
    pub fn of(url: &'u str) -> Self {
        let (scheme, rest) = url.split_once("://").unwrap_or(("", url));
        Self::after_scheme(scheme, rest)
    }

    fn after_scheme(scheme: &'u str, mut rest: &'u str) -> Self {
        loop {
            let (authority, target) = rest.split_at(rest.find(['/', '?', '#']).unwrap_or(rest.len()));
            let (user, host) = authority.rsplit_once('@').unwrap_or(("", authority));
            // A password with an unescaped `/`, `?` or `#` ends the authority early, and looks like a port.
            let has_odd_port = host
                .rsplit_once(':')
                .is_some_and(|(_, port)| !port.ends_with(']') && port.parse::<u16>().is_err());
            if let Some((_, after)) = target.split_once('@').filter(|_| has_odd_port) {
                rest = after;
                continue;
            }
            let target = target.split('#').next().unwrap_or_default();
            let (path, query) = target.split_once('?').unwrap_or((target, ""));
            return Self { scheme, user, host, path, query };
        }
    }

    /// Without user info and query, and with each secret segment of the path masked.
    pub fn masked(&self) -> String {
        let shown = |(segment, is_secret): (&str, bool)| match is_secret {
            true => format!("{MASK}{}", extension(segment)),
            false => segment.to_owned(),
        };
        format!("{}://{}{}", self.scheme, self.host, self.segments().map(shown).collect::<Vec<_>>().join("/"))
    }

    /// The name that 0.1.0 wrote in baselines. It holds the whole path, so it is never shown.
    pub fn former(&self) -> String {
        format!("{}://{}{}", self.scheme, self.host, self.path)
    }

    /// Whether the path or the query holds something that is not shown.
    pub fn is_private(&self) -> bool {
        !self.query.is_empty() || self.secret_segments().next().is_some()
    }

    /// Whether another URL has any of that too.
    #[cfg(feature = "http")]
    pub(super) fn is_repeated_in(&self, target: &str) -> bool {
        const SHORTEST_VALUE: usize = 6;
        let decoded = |text| percent_decode_str(text).decode_utf8_lossy();
        let values = self.query_items().map(|(_, value)| value).filter(|value| value.len() >= SHORTEST_VALUE);
        let mut hidden = self.secret_segments().map(without_extension).chain(values);
        hidden.any(|part| decoded(target).contains(&*decoded(part)))
    }

    /// Keys and values. What has no `=` is a value.
    pub(super) fn query_items(&self) -> impl Iterator<Item = (&'u str, &'u str)> {
        self.query.split('&').map(|item| item.split_once('=').unwrap_or(("", item)))
    }

    pub(super) fn secret_segments(&self) -> impl Iterator<Item = &'u str> {
        self.segments().filter(|&(_, is_secret)| is_secret).map(|(segment, _)| segment)
    }

    fn segments(&self) -> impl Iterator<Item = (&'u str, bool)> {
        let mut before = "";
        self.path.split('/').map(move |segment| {
            let is_announced = BEFORE_SECRET.contains(&std::mem::replace(&mut before, segment));
            let is_googles = segment
                .strip_prefix("private-")
                .is_some_and(|rest| rest.len() >= 12 && !rest.contains(['.', '-']));
            let is_secret = is_googles
                || (is_announced && without_extension(segment).len() >= 10)
                || tokens(&percent_decode_str(segment).decode_utf8_lossy()).next().is_some();
            (segment, is_secret)
        })
    }
}

fn extension(segment: &str) -> &str {
    EXTENSIONS.into_iter().find(|extension| segment.ends_with(extension)).unwrap_or_default()
}

pub(super) fn without_extension(segment: &str) -> &str {
    &segment[..segment.len() - extension(segment).len()]
}

/// A private feed's name ends in a tag, which tells it from others that differ only in what is not
/// shown. Baselines store it, so the recipe must not change.
impl std::fmt::Display for FeedName<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.masked())?;
        if self.is_private() {
            let [a, b, c, d, ..] =
                hmac_sha256::Hash::hash(format!("{}?{}", self.path, self.query).as_bytes());
            write!(f, "#{:08x}", u32::from_be_bytes([a, b, c, d]))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::FeedName;

    #[test]
    fn urls_lose_their_secrets() {
        for (url, shown) in [
            ("https://me:pw@example.com:8443/a.ics?key=1#x", "https://example.com:8443/a.ics"),
            ("webcal://example.com?key=me@example.com", "webcal://example.com"),
            ("https://me:p/w?x@example.com/a.ics", "https://example.com/a.ics"),
            ("https://example.com/me@example.com/basic.ics", "https://example.com/me@example.com/basic.ics"),
            ("http://[::1]/a@b", "http://[::1]/a@b"),
            ("https://example.com/a/user_x7Kq2LmZ9pWv4RtB.ics", "https://example.com/a/***.ics"),
            (
                "https://example.com/private-opensesameplease/private-team-events.ics",
                "https://example.com/***/private-team-events.ics",
            ),
            ("https://example.com/OpenSesamePlease4711", "https://example.com/***"),
            ("https://example.com/token/opensesameplease/a.ics", "https://example.com/token/***/a.ics"),
            ("https://example.com/a.ics;id=0F3A9C417B2E55D1", "https://example.com/***"),
            ("https://example.com/%E7%A5%9D%E6%97%A5.ics", "https://example.com/%E7%A5%9D%E6%97%A5.ics"),
        ] {
            assert_eq!(FeedName::of(url).masked(), shown);
        }
    }

    #[test]
    fn the_tag_is_the_start_of_the_sha_256_of_path_and_query() {
        assert_eq!(
            FeedName::of("https://me@example.com/a.ics?team=1#x").to_string(),
            "https://example.com/a.ics#ca10957e"
        );
        assert_eq!(FeedName::of("https://me@example.com/a.ics?#x").to_string(), "https://example.com/a.ics");
    }
}
