//! Well-formed URIs that lead nowhere for a subscriber.

use std::net::IpAddr;

use super::{Context, View, damaged_text};
use crate::diagnostic::{Finding, Findings, quote};
use crate::fix::{Change, Safety};
use crate::model::Property;
use crate::rules::Rule;
use crate::scan::{first_of, may_have_no_value_word, same_token, starts_with_token};
use crate::value::{placeholder, uri};

/// Each holds the slice of the URI that is at fault.
pub(super) enum Flaw<'t> {
    /// All schemes but the last.
    RepeatedScheme(&'t str),
    Placeholder(&'t str),
    LocalHost(&'t str),
    LocalFile,
}

pub(super) fn flaw(text: &str) -> Option<Flaw<'_>> {
    let rest = uri::after_scheme(text)?;
    if let Some(scheme) = repeated_scheme(text) {
        return Some(Flaw::RepeatedScheme(scheme));
    }
    let authority = uri::authority(rest);
    let is_drive = text.len() - rest.len() == "C:".len() && rest.starts_with('/');
    if is_drive || (starts_with_token(text, "file:") && authority.is_none_or(str::is_empty)) {
        return Some(Flaw::LocalFile);
    }
    if starts_with_token(text, "localhost:") {
        return Some(Flaw::LocalHost(&text[..first_of(text.as_bytes(), b"/?#")]));
    }
    let host = authority.map(|authority| authority.rsplit('@').next().unwrap_or(authority))?;
    if is_local(host) {
        return Some(Flaw::LocalHost(host));
    }
    placeholder_in(rest).map(Flaw::Placeholder)
}

/// All but the last scheme of `https://https://example.com`, or the like.
pub(super) fn repeated_scheme(text: &str) -> Option<&str> {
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

pub(super) fn check(cx: &Context<'_>, view: &View<'_>, property: &Property<'_>, findings: &mut Findings<'_>) {
    let value = property.value;
    let (span, place) = match flaw(&value) {
        None => return,
        Some(Flaw::RepeatedScheme(scheme)) => return report_repeated_scheme(cx, property, scheme, findings),
        Some(Flaw::Placeholder(found)) => {
            return damaged_text::report_placeholder(&property.name, value, found, findings);
        }
        // An alarm plays a sound of the device, and `local-zone-url` is about TZURL.
        Some(Flaw::LocalFile) if view.component.name.is("VALARM") || property.name.is("TZURL") => return,
        Some(Flaw::LocalFile) => (value.span(), "a file".to_owned()),
        Some(Flaw::LocalHost(host)) => (value.span_of(host), quote(host)),
    };
    findings.once(Rule::LOCAL_LINK, &place, || {
        Finding::new(
            Rule::LOCAL_LINK,
            span,
            format!("the link is to {place}, so it works only on its author's machine"),
        )
    });
}

#[cold]
pub(super) fn report_repeated_scheme(
    cx: &Context<'_>,
    property: &Property<'_>,
    first: &str,
    findings: &mut Findings<'_>,
) {
    let finding =
        Finding::new(Rule::REPEATED_SCHEME, property.value.span_of(first), "the URI has its scheme twice");
    let edits = cx.editor.change(property, &[Change::Value(0..first.len(), "")]);
    findings.add_to_group("", finding.fix(Safety::Unsafe, "write the scheme once", edits));
}

/// Apple Calendar names an alarm's sound where a URI belongs. That makes the property faulty.
#[inline]
pub(super) fn check_alarm_sound(
    cx: &Context<'_>,
    view: &View<'_>,
    property: &Property<'_>,
    findings: &mut Findings<'_>,
) {
    let name = property.value;
    let plays_sound = || {
        cx.rules
            .property_id("ACTION")
            .and_then(|id| view.get(id))
            .is_some_and(|action| action.value.is("AUDIO"))
    };
    if property.name.is("ATTACH")
        && name.starts_with(char::is_alphabetic)
        && name.chars().all(|c| c.is_alphanumeric() || " -_".contains(c))
        && placeholder::whole(&name).is_none()
        && !property.is_faulty()
        && !property.is_base64()
        && plays_sound()
    {
        let message =
            format!("the sound {} is a name that only Apple's clients know, not a URI", quote(&name));
        findings.add_to_group(
            "",
            Finding::new(Rule::ALARM_SOUND_NAME, name.span(), message).formerly(&[Rule::INVALID_URI]),
        );
        property.mark_faulty();
    }
}
