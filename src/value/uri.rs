//! URI and CAL-ADDRESS (RFC 5545 3.3.13, 3.3.3), by the generic syntax of RFC 3986.

use std::fmt::Write as _;

use super::{Fault, Parsed};
use crate::diagnostic::quote;
use crate::fix::Safety;
use crate::rules::Rule;
use crate::scan::{first_of, plain_uri_length};

/// What follows the scheme and its colon.
fn after_scheme(text: &str) -> Option<&str> {
    if let Some(address) = text.strip_prefix("mailto:") {
        return Some(address);
    }
    let length = text
        .bytes()
        .position(|byte| !(byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.')))?;
    text[length..].strip_prefix(':').filter(|_| text.as_bytes()[0].is_ascii_alphabetic())
}

#[inline]
pub(crate) fn check(text: &str) -> Parsed<()> {
    let Some(rest) = after_scheme(text) else {
        return Err(lacks_scheme(text));
    };
    let start = text.len() - rest.len();
    let authority = rest.strip_prefix("//").map(|rest| &rest[..first_of(rest.as_bytes(), b"/?#")]);
    if plain_uri_length(rest.as_bytes()) < rest.len() {
        check_characters(text, start, start + authority.map_or(0, |authority| authority.len() + 2))?;
    }
    authority.map_or(Ok(()), |authority| check_authority(authority).map_err(|fault| fault.shift(start + 2)))
}

#[inline]
pub(crate) fn check_address(text: &str) -> Parsed<()> {
    check(text).map_err(|mut fault| {
        if fault.rule == Rule::INVALID_URI {
            fault.rule = Rule::INVALID_ADDRESS;
        }
        fault
    })
}

#[cold]
fn lacks_scheme(text: &str) -> Box<Fault> {
    let message = format!("{} is not a URI: it has no scheme, such as https: or mailto:", quote(text));
    let fault = Fault::new(Rule::INVALID_URI, 0..text.len(), message);
    let is_bare = |part: &str| {
        !part.is_empty() && part.bytes().all(|b| b.is_ascii_alphanumeric() || b".-_+'".contains(&b))
    };
    if after_scheme(text.trim()).is_some() {
        let message = format!("{} is not a URI: it starts with white space", quote(text));
        Fault::new(Rule::INVALID_URI, 0..text.len(), message).repair(Safety::Safe, 0..text.len(), text.trim())
    } else if text.split_once('@').is_some_and(|(user, host)| is_bare(user) && is_bare(host)) {
        fault.help(format!("write mailto:{text}")).repair(Safety::Safe, 0..0, "mailto:")
    } else if text.starts_with("www.") {
        fault.help("put https:// before it").repair(Safety::Unsafe, 0..0, "https://")
    } else {
        fault
    }
}

/// Brackets belong to the authority, which ends at `authority_end`.
fn check_characters(text: &str, start: usize, authority_end: usize) -> Parsed<()> {
    let bytes = text.as_bytes();
    let fragment = text.find('#');
    let is_bad = |at: usize| match bytes[at] {
        b'%' => !bytes.get(at + 1..at + 3).is_some_and(|pair| pair.iter().all(u8::is_ascii_hexdigit)),
        b'#' => Some(at) != fragment,
        b'[' | b']' => at >= authority_end,
        byte => plain_uri_length(&[byte]) == 0,
    };
    let mut bad = (start..bytes.len()).filter(|&at| is_bad(at));
    let Some(first) = bad.clone().find(|&at| bytes[at].is_ascii()).or_else(|| bad.next()) else {
        return Ok(());
    };
    let range = first..text.ceil_char_boundary(first + 1);
    let cause = match bytes[first] {
        b' ' => "a URI cannot hold a space".to_owned(),
        b'%' => "in a URI, `%` must be followed by two hexadecimal digits".to_owned(),
        b'\\' => "a URI takes no backslash escapes".to_owned(),
        _ => format!("a URI cannot hold {}", quote(&text[range.clone()])),
    };
    let mut encoded = String::new();
    for at in start..text.trim_end().len() {
        match (bytes[at], bytes.get(at + 1)) {
            (b'\\', Some(b',' | b';' | b':')) => {}
            (byte, _) if is_bad(at) => write!(encoded, "%{byte:02X}").expect("a String takes any text"),
            (byte, _) => encoded.push(char::from(byte)),
        }
    }
    let fault = Fault::new(Rule::INVALID_URI, range, cause);
    Err(match first < authority_end {
        true => fault,
        false => {
            fault.help("percent-encode it, or remove it").repair(Safety::Unsafe, start..text.len(), encoded)
        }
    })
}

fn check_authority(authority: &str) -> Parsed<()> {
    if first_of(authority.as_bytes(), b"@:[]") == authority.len() {
        return Ok(());
    }
    let (user, host) = authority.rsplit_once('@').unwrap_or(("", authority));
    let (name, port) = match host.strip_prefix('[').and_then(|literal| literal.split_once(']')) {
        Some((address, port))
            if address.starts_with(['v', 'V']) || address.parse::<std::net::Ipv6Addr>().is_ok() =>
        {
            ("", port)
        }
        _ => host.split_at(host.find(':').unwrap_or(host.len())),
    };
    let port_is_valid =
        port.is_empty() || port.strip_prefix(':').is_some_and(|n| n.bytes().all(|b| b.is_ascii_digit()));
    if port_is_valid && !name.contains(['[', ']']) && !user.contains(['@', '[', ']']) {
        return Ok(());
    }
    let message = format!("{} is not a host with an optional user and port", quote(authority));
    Err(Fault::new(Rule::INVALID_URI, 0..authority.len(), message)
        .help("write it as example.com or example.com:8080"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn takes_what_rfc_3986_takes() {
        for text in
            ["https://u:p@[::1]:80/a,b;c?d=%20#e?", "tel:+1-555-0100,,,1%23", "urn:uuid:1", "file:///a", "x:"]
        {
            assert!(check(text).is_ok(), "{text}");
        }
        for text in
            ["", "/a/b", "1:2", "http://a b", "http://a/%2", "http://a/#b#c", "http://a:x/", "a:[b]", "a:é"]
        {
            assert!(check(text).is_err(), "{text}");
        }
    }

    #[test]
    fn repairs_encode_what_is_not_allowed() {
        let (_, range, text) = check(r"https://example.com/a b\,ü").unwrap_err().repair.unwrap();
        assert_eq!((range.start, text.as_str()), (6, "//example.com/a%20b,%C3%BC"));
    }
}
