//! Links that are well-formed, and yet lead nowhere.

use std::net::IpAddr;

use super::{placeholder, uri};
use crate::base::scan::{first_of, may_have_no_value_word, same_token, starts_with_token};

/// Each holds the slice of the URI that is at fault.
pub(crate) enum LinkFault<'t> {
    /// All schemes but the last.
    RepeatedScheme(&'t str),
    Placeholder(&'t str),
    LocalHost(&'t str),
    LocalFile,
}

pub(crate) fn fault(text: &str) -> Option<LinkFault<'_>> {
    let rest = uri::after_scheme(text)?;
    if let Some(scheme) = repeated_scheme(text) {
        return Some(LinkFault::RepeatedScheme(scheme));
    }
    let authority = uri::authority(rest);
    let is_drive = text.len() - rest.len() == "C:".len() && rest.starts_with('/');
    if is_drive || (starts_with_token(text, "file:") && authority.is_none_or(str::is_empty)) {
        return Some(LinkFault::LocalFile);
    }
    if starts_with_token(text, "localhost:") {
        return Some(LinkFault::LocalHost(&text[..first_of(text.as_bytes(), b"/?#")]));
    }
    let host = authority.map(|authority| authority.rsplit('@').next().unwrap_or(authority))?;
    if is_local(host) {
        return Some(LinkFault::LocalHost(host));
    }
    placeholder_in(rest).map(LinkFault::Placeholder)
}

/// All but the last scheme of `https://https://example.com`, or the like.
pub(crate) fn repeated_scheme(text: &str) -> Option<&str> {
    let last = std::iter::successors(after_surplus_scheme(text), |rest| after_surplus_scheme(rest)).last()?;
    Some(&text[..text.len() - last.len()])
}

#[inline]
fn after_surplus_scheme(text: &str) -> Option<&str> {
    let rest = uri::after_scheme(text)?;
    let second = rest.strip_prefix("//").unwrap_or(rest);
    let both = |start| starts_with_token(text, start) && starts_with_token(second, start);
    ((both("http") && uri::is_link(second)) || both("mailto:")).then_some(second)
}

fn is_local(host: &str) -> bool {
    let name = match host.strip_prefix('[') {
        Some(literal) => literal.split(']').next().unwrap_or(literal),
        None => &host[..first_of(host.as_bytes(), b":")],
    };
    let is_own = |address: IpAddr| address.is_loopback() || address.is_unspecified();
    name.rsplit('.').next().is_some_and(|top| same_token(top, "localhost"))
        || (name.starts_with(['0', '1', ':']) && name.parse().is_ok_and(is_own))
}

fn placeholder_in(rest: &str) -> Option<&str> {
    if !may_have_no_value_word(rest.as_bytes()) && first_of(rest.as_bytes(), b"%") == rest.len() {
        return None;
    }
    let (path, query) = rest.split_at(first_of(rest.as_bytes(), b"?#"));
    // A page may be about the word, and a query may pass on a null that does no harm.
    let is_word = |part: &&str| matches!(*part, "undefined" | "null" | "None" | "NaN");
    let word = path.split('/').take_while(|part| !matches!(*part, "wiki" | "docs")).find(is_word);
    let is_encoded = |part: &&str| {
        part.starts_with(['%', '$'])
            && percent_encoding::percent_decode_str(part).decode_utf8().is_ok_and(|plain| {
                plain.len() > "{}".len() && placeholder::first_variable(&plain) == Some(&plain)
            })
    };
    word.or_else(|| path.split('/').find(is_encoded))
        .or_else(|| query.split(['=', '&', '/']).find(|part| *part == "undefined"))
}
