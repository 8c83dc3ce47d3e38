//! A feed's URL, and where a redirect leads from it.

use ureq::http::Uri;

use crate::report::percent_encode;

/// An `http` or `https` URL without user info or fragment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Address {
    pub is_secure: bool,
    /// The host in lower-case ASCII, and the port unless it is the scheme's own.
    authority: String,
    /// The path and query.
    target: String,
}

impl Address {
    /// Also gives the `user:password` that the URL held. `webcal` counts as `https`.
    pub fn parse(url: &str) -> Option<(Self, Option<Vec<u8>>)> {
        let (scheme, rest) = url.trim().split('#').next()?.split_once("://")?;
        let (is_secure, own_port) = match scheme.to_ascii_lowercase().as_str() {
            "http" => (false, ":80"),
            "https" | "webcal" | "webcals" => (true, ":443"),
            _ => return None,
        };
        let (authority, target) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
        let (user, host) =
            authority.rsplit_once('@').map_or((None, authority), |(user, host)| (Some(user), host));
        let authority = in_ascii(host.strip_suffix(own_port).unwrap_or(host))?;
        let address = Self { is_secure, authority, target: tidy(target) };
        let uri: Uri = address.to_string().parse().ok()?;
        // A port that is no number would be passed over in silence.
        let is_whole =
            !uri.host()?.is_empty() && (uri.port().is_some() || uri.host() == Some(&address.authority));
        let credentials = user.map(|user| {
            let pair = if user.contains(':') { user.to_owned() } else { format!("{user}:") };
            percent_encoding::percent_decode_str(&pair).collect()
        });
        is_whole.then_some((address, credentials))
    }

    pub fn authority(&self) -> &str {
        &self.authority
    }

    pub fn host(&self) -> &str {
        split_port(&self.authority).0
    }

    /// All before the path.
    pub fn origin(&self) -> String {
        format!("{}://{}", self.scheme(), self.authority)
    }

    pub fn target(&self) -> &str {
        &self.target
    }

    pub fn path(&self) -> &str {
        self.target.split('?').next().unwrap_or_default()
    }

    /// Where a `Location` header leads (RFC 3986 5.2).
    pub fn follow(&self, location: &str) -> Option<Self> {
        let location = location.trim().split('#').next()?;
        let target = match location.as_bytes() {
            [b'/', b'/', ..] => return Some(Self::parse(&format!("{}:{location}", self.scheme()))?.0),
            _ if location.split(['/', '?']).next()?.contains(':') => return Some(Self::parse(location)?.0),
            [] => self.target.clone(),
            [b'/', ..] => location.to_owned(),
            [b'?', ..] => format!("{}{location}", self.path()),
            _ => format!("{}/{location}", self.path().rsplit_once('/')?.0),
        };
        Some(Self { target: tidy(&target), ..self.clone() })
    }

    /// Whether secrets meant for `self` may go to `other`: the same host and port, and no loss of TLS.
    pub fn trusts(&self, other: &Self) -> bool {
        self.authority == other.authority && other.is_secure >= self.is_secure
    }

    fn scheme(&self) -> &'static str {
        if self.is_secure { "https" } else { "http" }
    }
}

impl std::fmt::Display for Address {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}{}", self.origin(), self.target)
    }
}

/// The port keeps its colon.
fn split_port(authority: &str) -> (&str, &str) {
    authority.split_at(authority.rfind(':').filter(|_| !authority.ends_with(']')).unwrap_or(authority.len()))
}

/// `Bücher.example` is `xn--bcher-kva.example` on the wire, as in a browser (UTS 46).
fn in_ascii(authority: &str) -> Option<String> {
    if authority.is_ascii() && !authority.contains('%') {
        return Some(authority.to_ascii_lowercase());
    }
    let (host, port) = split_port(authority);
    let host: Vec<u8> = percent_encoding::percent_decode_str(host).collect();
    Some(idna::domain_to_ascii_cow(&host, idna::AsciiDenyList::URL).ok()?.into_owned() + port)
}

/// Resolves `.` and `..`, and escapes what a request cannot carry, as a browser does.
fn tidy(target: &str) -> String {
    let (path, query) = target.split_at(target.find('?').unwrap_or(target.len()));
    let mut segments = Vec::new();
    for segment in path.split('/').skip(1) {
        match segment {
            "." => {}
            ".." => drop(segments.pop()),
            _ => segments.push(segment),
        }
    }
    if path.ends_with("/.") || path.ends_with("/..") {
        segments.push("");
    }
    percent_encode(&format!("/{}{query}", segments.join("/")), b"%/?:@!$&'()*+,;=[]").into_owned()
}

#[cfg(test)]
mod tests {
    use super::Address;

    fn address(url: &str) -> Address {
        Address::parse(url).unwrap().0
    }

    #[test]
    fn locations_resolve() {
        let base = address("WEBCAL://me:pw@Example.com:443/a/b.ics?k=1#top");
        for (location, expected) in [
            ("c d.ics", "https://example.com/a/c%20d.ics"),
            ("../../é?x=../y", "https://example.com/%C3%A9?x=../y"),
            ("?k=2", "https://example.com/a/b.ics?k=2"),
            ("//Straße.example:8443", "https://xn--strae-oqa.example:8443/"),
            ("//b%C3%BCcher.example", "https://xn--bcher-kva.example/"),
            ("//example.org", "https://example.org/"),
            ("http://example.org:8080/x", "http://example.org:8080/x"),
        ] {
            assert_eq!(base.follow(location).unwrap().to_string(), expected);
        }
        assert_eq!(base.follow("file:///feed.ics"), None);
    }

    #[test]
    fn malformed_urls_are_refused_and_credentials_decoded() {
        for url in ["https://", "https://example.com:x/", "https://me:p/w@example.com/", "http://a b/"] {
            assert_eq!(Address::parse(url), None, "{url}");
        }
        assert_eq!(Address::parse("http://me%40x:1%@example.com").unwrap().1.unwrap(), b"me@x:1%");
    }

    #[test]
    fn secrets_stay_with_their_host_and_port_and_never_leave_tls() {
        let trusts = |from, to| address(from).trusts(&address(to));
        assert!(trusts("http://example.com/a", "https://EXAMPLE.com/b"));
        assert!(!trusts("https://example.com/a", "http://example.com/a"));
        assert!(!trusts("https://example.com/a", "https://example.com:8443/a"));
        assert!(!trusts("https://example.com/a", "https://cdn.example.com/a"));
    }
}
