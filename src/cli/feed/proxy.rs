//! The proxy that the environment names for a URL, by curl's rules. The client's own choice would
//! send https through `http_proxy`, and reads `no_proxy` in another way.

use std::net::IpAddr;

use ureq::Proxy;

use super::address::Address;

/// The name and value of the variable that applies.
pub(super) fn setting(address: &Address) -> Option<(&'static str, String)> {
    let variable = |name| Some((name, std::env::var(name).ok().filter(|value| !value.is_empty())?));
    // Under CGI, a request's `Proxy` header sets HTTP_PROXY.
    let own: &[&str] = if address.is_secure { &["https_proxy", "HTTPS_PROXY"] } else { &["http_proxy"] };
    let exempt = ["no_proxy", "NO_PROXY"].into_iter().find_map(variable);
    if exempt.is_some_and(|(_, list)| is_listed(address.host(), &list)) {
        return None;
    }
    own.iter().copied().chain(["all_proxy", "ALL_PROXY"]).find_map(variable)
}

/// The error does not quote the variable, which may hold a password.
pub(super) fn for_address(address: &Address) -> Result<Option<Proxy>, String> {
    let parse = |(name, url): (&str, String)| {
        parse(url.trim()).ok_or(format!("{name} is not the URL of an http, https or SOCKS proxy"))
    };
    setting(address).map(parse).transpose()
}

fn parse(url: &str) -> Option<Proxy> {
    const USUAL_PORT: u16 = 1080;
    let proxy = Proxy::new(url).ok()?;
    match (proxy.uri().scheme_str()?, proxy.uri().authority()?) {
        ("http", authority) if authority.port().is_none() => {
            Proxy::new(&format!("http://{authority}:{USUAL_PORT}")).ok()
        }
        _ => Some(proxy),
    }
}

/// A name also stands for its subdomains, and an address may have a prefix length.
fn is_listed(host: &str, list: &str) -> bool {
    let address: Option<IpAddr> = host.trim_matches(['[', ']']).parse().ok();
    let covers = |entry: &str| match address {
        Some(address) => is_in_network(address, entry).unwrap_or(false),
        None => {
            let entry = entry.trim_matches('.').to_ascii_lowercase();
            let start = host.trim_end_matches('.').strip_suffix(&entry).filter(|_| !entry.is_empty());
            start.is_some_and(|start| start.is_empty() || start.ends_with('.'))
        }
    };
    list == "*" || list.split([',', ' ', '\t']).any(covers)
}

fn is_in_network(address: IpAddr, network: &str) -> Option<bool> {
    let (base, prefix) = network.split_once('/').map_or((network, None), |(base, bits)| (base, Some(bits)));
    let (same_bits, all_bits) = match (address, base.parse().ok()?) {
        (IpAddr::V4(one), IpAddr::V4(other)) => ((one.to_bits() ^ other.to_bits()).leading_zeros(), 32),
        (IpAddr::V6(one), IpAddr::V6(other)) => ((one.to_bits() ^ other.to_bits()).leading_zeros(), 128),
        _ => return None,
    };
    Some(same_bits >= prefix.map_or(Some(all_bits), |bits| bits.parse().ok())?)
}

#[cfg(test)]
mod tests {
    use super::{is_listed, parse};

    #[test]
    fn no_proxy_is_read_as_curl_reads_it() {
        for (host, list, expected) in [
            ("example.com", "*", true),
            ("example.com", "a.test,*", false),
            ("www.example.com", "a.test, EXAMPLE.com.", true),
            ("example.com.", ".example.com", true),
            ("nonexample.com", "example.com,", false),
            ("www.example.com", "*.example.com", false),
            ("192.0.2.77", "192.0.2.0/24", true),
            ("192.0.2.77", "192.0.2.0/26,2.77,192.0.2.77/33", false),
            ("[::1]", "localhost,::1", true),
            ("[2001:db8::5]", "2001:db8::/32", true),
        ] {
            assert_eq!(is_listed(host, list), expected, "{host} in {list}");
        }
    }

    #[test]
    fn a_proxy_has_curls_default_scheme_and_port() {
        for (url, port) in [("me:pw@proxy.test", 1080), ("proxy.test:80", 80), ("https://proxy.test/", 443)] {
            assert_eq!(parse(url).unwrap().port(), port);
        }
    }
}
