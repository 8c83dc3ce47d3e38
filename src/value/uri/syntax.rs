//! The generic syntax of RFC 3986.

use crate::base::quote;
use crate::base::scan::{first_of, plain_uri_length};
use crate::catalog::Rule;
use crate::value::fault::{Fault, Parsed};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Uri,
    Address,
    /// Its fragment is an XPointer, which RFC 9253 8.2 writes with bare brackets.
    XmlReference,
}

/// What follows the scheme and its colon.
pub(crate) fn after_scheme(text: &str) -> Option<&str> {
    if let Some(address) = text.strip_prefix("mailto:") {
        return Some(address);
    }
    let length = text
        .bytes()
        .position(|byte| !(byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.')))?;
    text[length..].strip_prefix(':').filter(|_| text.as_bytes()[0].is_ascii_alphabetic())
}

/// The host with its user and port, given what follows the scheme.
#[inline]
pub(crate) fn authority(rest: &str) -> Option<&str> {
    rest.strip_prefix("//").map(|rest| &rest[..first_of(rest.as_bytes(), b"/?#")])
}

/// Whether a text starts as a link does. By the grammar alone, `Note:bring pens` has a scheme too.
pub(crate) fn is_link(text: &str) -> bool {
    const WITHOUT_HOST: &str = "mailto: tel: sms: sip: sips: xmpp: urn: cid: mid: data: geo:";
    after_scheme(text).is_some_and(|rest| {
        let scheme = &text[..text.len() - rest.len()];
        rest.starts_with("//") || WITHOUT_HOST.split(' ').any(|known| known.eq_ignore_ascii_case(scheme))
    })
}

#[inline]
pub(crate) fn is_valid(text: &str) -> bool {
    check_syntax(text, Kind::Uri).is_ok()
}

#[inline]
pub(super) fn check_syntax(text: &str, kind: Kind) -> Parsed<()> {
    let Some(rest) = after_scheme(text) else {
        return Err(lacks_scheme(text));
    };
    let start = text.len() - rest.len();
    let authority = authority(rest);
    if plain_uri_length(rest.as_bytes()) < rest.len() {
        let host_end =
            authority.map_or_else(|| literal_host_end(text), |authority| start + authority.len() + 2);
        check_characters(text, start, host_end, kind)?;
    }
    authority.map_or(Ok(()), |authority| check_authority(authority).map_err(|fault| fault.shift(start + 2)))
}

#[cold]
fn lacks_scheme(text: &str) -> Box<Fault> {
    let message = format!("{} is not a URI: it has no scheme, such as https: or mailto:", quote(text));
    Fault::new(Rule::INVALID_URI, 0..text.len(), message)
}

/// How far brackets may stand in a scheme that has a host but no `//` (RFC 3261 19.1.1), or 0.
fn literal_host_end(text: &str) -> usize {
    const SCHEMES: &str = "sip sips xmpp h323 stun stuns turn turns";
    let end = || {
        let (scheme, _) = text.split_once(':')?;
        SCHEMES.split(' ').find(|known| known.eq_ignore_ascii_case(scheme))?;
        let (user, rest) = text.split_once('[')?;
        let (address, after) = rest.split_once(']')?;
        let is_host = user.ends_with([':', '@']) && address.parse::<std::net::Ipv6Addr>().is_ok();
        // Parameters, such as `maddr`, may hold an address too.
        let is_parameter = user.ends_with('=') && user.contains([';', '?']);
        let end = if after.contains([';', '?']) { text.len() } else { text.len() - after.len() };
        ((is_host || is_parameter) && !user.contains(']')).then_some(end)
    };
    end().unwrap_or(0)
}

/// Tells for an offset whether the byte there needs encoding. Brackets belong to the host.
pub(super) fn is_forbidden(text: &str, host_end: usize, kind: Kind) -> impl Fn(usize) -> bool + Copy {
    let bytes = text.as_bytes();
    let fragment = first_of(bytes, b"#");
    move |at| match bytes[at] {
        b'%' => !bytes.get(at + 1..at + 3).is_some_and(|pair| pair.iter().all(u8::is_ascii_hexdigit)),
        b'#' => at != fragment,
        b'[' | b']' => at >= host_end && !(kind == Kind::XmlReference && at > fragment),
        byte => plain_uri_length(&[byte]) == 0,
    }
}

fn check_characters(text: &str, start: usize, host_end: usize, kind: Kind) -> Parsed<()> {
    let bytes = text.as_bytes();
    let is_forbidden = is_forbidden(text, host_end, kind);
    let mut bad = (start..bytes.len()).filter(|&at| is_forbidden(at));
    let Some(first) = bad.clone().find(|&at| bytes[at].is_ascii()).or_else(|| bad.next()) else {
        return Ok(());
    };
    let range = first..text.ceil_char_boundary(first + 1);
    let cause = match bytes[first] {
        b' ' => "a URI cannot hold a space".to_owned(),
        b'%' => "in a URI, `%` must be followed by two hexadecimal digits".to_owned(),
        b'\\' if start == 2 => "this is a path on one computer, not a URI".to_owned(),
        b'\\' => "a URI takes no backslash escapes".to_owned(),
        _ => format!("a URI cannot hold {}", quote(&text[range.clone()])),
    };
    Err(Fault::new(Rule::INVALID_URI, range, cause))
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
