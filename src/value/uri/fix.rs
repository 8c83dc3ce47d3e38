//! What a malformed URI was meant to be. Percent-encoding makes any text legal, so it is kept for what is
//! plainly one link.

use std::fmt::Write as _;

use super::syntax::{Kind, after_scheme, authority, check_syntax, is_forbidden, is_link};
use crate::base::quote;
use crate::diagnostic::Safety;
use crate::value::address::{after_mailto, is_mail_address, is_no_file_name, without_prefixes};
use crate::value::fault::Fault;
use crate::value::{foreign_escape, placeholder};

const LONGEST_IN_HELP: usize = 200;

/// Adds the cause, the help and a fix to what the grammar says.
#[cold]
pub(super) fn advise(mut fault: Box<Fault>, text: &str, kind: Kind) -> Box<Fault> {
    let trimmed = text.trim();
    let bare = after_mailto(trimmed).unwrap_or(trimmed).trim();
    if let Some(found) = placeholder::whole(bare).or_else(|| placeholder::first_variable(text)) {
        fault.message = format!("{} is not a URI: {}", quote(text), placeholder::cause(found));
        return fault.help(placeholder::HELP);
    }
    if after_scheme(text).is_none() {
        if after_scheme(trimmed).is_some() {
            fault.message = format!("{} is not a URI: it starts with white space", quote(text));
        } else if text
            .split_once("\\:")
            .is_some_and(|(scheme, _)| after_scheme(&format!("{scheme}:")) == Some(""))
        {
            fault.message = format!("{} is not a URI: a URI takes no backslash escapes", quote(text));
        }
    }
    match meant(trimmed, kind).filter(|meant| check_syntax(meant, kind).is_ok()) {
        Some(meant) => {
            let is_plain = meant == trimmed || (kind == Kind::Address && after_mailto(&meant) == Some(bare));
            let safety = if is_plain { Safety::Safe } else { Safety::Unsafe };
            // One that was cut short would be bad advice.
            fault.help = (meant.len() <= LONGEST_IN_HELP).then(|| format!("write {meant}"));
            fault.fix(safety, 0..text.len(), meant)
        }
        None if fault.help.is_some() => fault,
        None if kind == Kind::Address => fault.help("write mailto: and one mail address; a name goes in CN="),
        None => fault.help("write one whole link that others can open, such as https://example.com/agenda"),
    }
}

fn meant(text: &str, kind: Kind) -> Option<String> {
    let text = without_escapes(unwrapped(text))?;
    let Some(rest) = after_scheme(&text) else { return with_scheme(&text, kind) };
    let (scheme, rest) = (&text[..text.len() - rest.len()], rest.trim_start());
    if after_mailto(scheme).is_some() {
        let rest = unwrapped(without_prefixes(rest));
        let address = rest.split('?').next().filter(|address| is_mail_address(address));
        return address.and_then(|_| encoded(&format!("{scheme}{rest}"), kind));
    }
    if scheme.eq_ignore_ascii_case("tel:") {
        let is_number = rest.bytes().all(|byte| b"0123456789+-.() ,;".contains(&byte));
        return is_number.then(|| scheme.to_owned() + &Vec::from_iter(rest.split_whitespace()).join("-"));
    }
    let joined = format!("{scheme}{rest}");
    match authority(rest) {
        Some(_) => encoded(&joined, kind).filter(|_| is_one_link(rest)),
        None => is_link(&joined).then_some(joined),
    }
}

fn with_scheme(text: &str, kind: Kind) -> Option<String> {
    let address = without_prefixes(text);
    if is_mail_address(address) {
        let is_meant = kind == Kind::Address || is_no_file_name(address);
        return encoded(&format!("mailto:{address}"), kind).filter(|_| is_meant);
    }
    if text.starts_with("www.") && kind != Kind::Address {
        return encoded(&format!("https://{text}"), kind).filter(|_| is_one_link(text));
    }
    // The whole link was encoded, as if it were a part of another.
    let decoded = percent_encoding::percent_decode_str(text).decode_utf8().ok()?;
    is_link(&decoded).then(|| decoded.into_owned())
}

/// Without the marks that set a link off in prose.
fn unwrapped(text: &str) -> &str {
    let within = |&(open, close): &(char, char)| text.strip_prefix(open)?.strip_suffix(close);
    // Slack writes `<link|label>`.
    let labelled = within(&('<', '>')).and_then(|inside| inside.split('|').next());
    labelled.or_else(|| [('"', '"'), ('\'', '\'')].iter().find_map(within)).unwrap_or(text)
}

/// Undoes the escaping of text or of JSON. `None` if a backslash may be something else.
fn without_escapes(text: &str) -> Option<String> {
    let (mut plain, mut rest) = (String::new(), text.trim_end_matches("\\n").trim_end_matches("\\r"));
    while let Some(at) = rest.find('\\') {
        let (length, meaning) = foreign_escape::decode(&rest[at..])?;
        plain.extend([&rest[..at], &meaning]);
        rest = &rest[at + length..];
    }
    Some(plain + rest).filter(|plain| !plain.contains(char::is_control))
}

/// Whether its spaces are those of a file's name or a query, with no remark or second link after it.
fn is_one_link(text: &str) -> bool {
    let Some((first, others)) = text.split_once(char::is_whitespace) else {
        return !text.contains(['<', '>']);
    };
    let has_file_type = |word: &str| {
        word.rsplit_once('.').is_some_and(|(_, end)| {
            (2..=4).contains(&end.len()) && end.bytes().all(|b| b.is_ascii_alphanumeric())
        })
    };
    let is_complete = first.ends_with(['/', ',', ';', '.']) || has_file_type(first);
    let goes_on = first.contains('?') || others.contains('/') || has_file_type(others);
    // After a small name, a word with a capital is a remark. So is one all in capitals, as TBA.
    let is_capitalised = |word: &str| word.starts_with(char::is_uppercase);
    let is_same_name = !others.contains([' ', '(', ':'])
        && text.contains(' ')
        && others.contains(|c: char| !c.is_ascii_uppercase())
        && (!is_capitalised(others) || first.rsplit('/').next().is_some_and(is_capitalised));
    !text.contains(['<', '>'])
        && !others.contains("://")
        && !others.contains("www.")
        && !is_complete
        && (goes_on || is_same_name)
}

/// `None` if the host is at fault, where encoding is no cure.
fn encoded(text: &str, kind: Kind) -> Option<String> {
    let rest = after_scheme(text)?;
    let start = text.len() - rest.len();
    let path = start + authority(rest).map_or(0, |authority| authority.len() + 2);
    let is_forbidden = is_forbidden(text, path, kind);
    let mut encoded = text[..path].to_owned();
    for (at, byte) in text.bytes().enumerate().skip(path) {
        match is_forbidden(at) {
            true => write!(encoded, "%{byte:02X}").ok()?,
            false => encoded.push(char::from(byte)),
        }
    }
    (!(start..path).any(is_forbidden)).then_some(encoded)
}
