//! Addresses of people that no mail would reach, and names that stand in their place.

use super::{damaged_text, links};
use crate::base::{closest, quote};
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::diagnostic::{Finding, Findings, Safety};
use crate::edit::Change;
use crate::model::{Parameter, Property, Text};
use crate::value::address::{
    after_mailto, is_mail_address, is_ordinary, mailbox, placeholder_in, without_prefixes,
};
use crate::value::{link, placeholder, text, uri};

enum LinkFault<'t> {
    Placeholder(&'t str),
    /// The cause, and the address that was likely meant.
    Unreachable(&'static str, Option<&'t str>),
}

/// `text` is a well-formed URI.
fn fault(text: &str) -> Option<LinkFault<'_>> {
    let Some(rest) = after_mailto(text) else {
        let (scheme, rest) = text.split_once(':')?;
        let is_slip =
            closest(scheme, ["mailto", "mail-to", "email", "mail"]).is_some() && is_mail_address(rest);
        return is_slip.then_some(LinkFault::Unreachable("its scheme is not mailto", Some(rest)));
    };
    let address = rest.split('?').next().unwrap_or(rest);
    let (user, host) = address.rsplit_once('@').or(address.rsplit_once("%40")).unwrap_or((address, ""));
    if let Some(found) = placeholder_in(user, host) {
        return Some(LinkFault::Placeholder(found));
    }
    let plain = || Some(address.trim_matches(['/', ':', ',', ';'])).filter(|it| is_mail_address(it));
    Some(match (user, host) {
        ("", "") => LinkFault::Unreachable("nothing follows mailto:", None),
        (_, "") => LinkFault::Unreachable("it has no domain", None),
        ("", _) => LinkFault::Unreachable("nothing comes before the `@`", None),
        // In quotes, anything may stand before the `@`.
        _ if user.starts_with("%22") => return None,
        _ if user.contains('@') => LinkFault::Unreachable("it holds more than one address", None),
        _ if after_mailto(user).is_some() => {
            let once = Some(without_prefixes(address)).filter(|it| is_mail_address(it));
            LinkFault::Unreachable("it has mailto: twice", once)
        }
        _ if user.starts_with(['/', ':']) || host.ends_with([',', ';']) => {
            LinkFault::Unreachable("it has a stray mark", plain())
        }
        _ if host.contains([',', ';', ':', '/']) => LinkFault::Unreachable("it has a stray mark", None),
        _ if address.contains("%20") => {
            let trimmed = address.trim_start_matches("%20").trim_end_matches("%20");
            LinkFault::Unreachable("it holds a space", Some(trimmed).filter(|it| is_mail_address(it)))
        }
        _ => return None,
    })
}

#[inline]
pub(in crate::check) fn check(cx: &Context<'_>, property: &Property<'_>, findings: &mut Findings<'_>) {
    let value = property.value;
    if is_ordinary(&value) {
        return;
    }
    if let Some(scheme) = link::repeated_scheme(&value) {
        return links::report_repeated_scheme(cx, property, scheme, findings);
    }
    report(&property.name, value, findings, |finding, meant| match meant {
        Some(meant) => {
            let edits = cx.editor.change(property, &[Change::Value(0..value.len(), meant)]);
            finding.fix(Safety::Unsafe, format!("write {meant}"), edits)
        }
        None => refine(cx, property, finding),
    });
}

pub(in crate::check) fn check_parameter(
    cx: &Context<'_>,
    property: &Property<'_>,
    parameter: &Parameter<'_>,
    findings: &mut Findings<'_>,
) {
    for item in parameter.values.iter().filter(|item| !is_ordinary(&item.text) && uri::is_valid(&item.text)) {
        report(&parameter.name, item.text, findings, |finding, meant| {
            match meant.filter(|_| parameter.values.len() == 1) {
                Some(meant) => {
                    let edits = cx.editor.change(property, &[Change::SetParameter(&parameter.name, meant)]);
                    finding.fix(Safety::Unsafe, format!("write {meant}"), edits)
                }
                None => finding,
            }
        });
    }
}

/// `with_fix` is given the URI that was likely meant.
fn report(
    name: &str,
    text: Text<'_>,
    findings: &mut Findings<'_>,
    with_fix: impl FnOnce(Finding, Option<&str>) -> Finding,
) {
    match fault(&text) {
        None => {}
        Some(LinkFault::Placeholder(found)) => damaged_text::report_placeholder(name, text, found, findings),
        Some(LinkFault::Unreachable(cause, address)) => {
            let message = format!("no mail reaches {}: {cause}", quote(&text));
            let mut finding = Finding::new(Rule::UNREACHABLE_ADDRESS, text.span(), message);
            let meant = address.map(|address| format!("mailto:{address}"));
            finding.help = meant.as_ref().map(|meant| format!("write {meant}"));
            findings.add_to_group(cause, with_fix(finding, meant.as_deref()));
        }
    }
}

/// Gives a finding about a property's address the help and the fix that its CN allows.
#[cold]
pub(in crate::check) fn refine(cx: &Context<'_>, property: &Property<'_>, finding: Finding) -> Finding {
    let value = property.value.trim();
    let written = text::unescape(after_mailto(value).unwrap_or(value).trim());
    let takes_name = property.name.is("ORGANIZER") || property.name.is("ATTENDEE");
    if finding.fix.is_some() || !takes_name {
        return finding;
    }
    let common_name = common_name(property);
    let is_name = !written.is_empty()
        && !written.contains(['@', ':', '/', '=', '%', '"'])
        && placeholder::in_malformed(&written).is_none();
    let (name, address) =
        match (mailbox(&written), common_name.map(|name| after_mailto(name).unwrap_or(name))) {
            (Some((name, address)), None) => (Some(name), address),
            (Some((name, address)), Some(given)) if given == name => (None, address),
            (None, Some(address)) if is_mail_address(address) && (is_name || written.is_empty()) => {
                (is_name.then_some(&*written), address)
            }
            (None, given) if is_name && given.is_none_or(|given| given == written) => {
                return finding.help(advice_on_name(property, &written));
            }
            _ => return finding,
        };
    let meant = format!("mailto:{address}");
    let mut changes = vec![Change::Value(0..property.value.len(), &meant)];
    changes.extend(name.map(|name| Change::SetParameter("CN", name)));
    let title =
        format!("write {meant} as the value{}", if name.is_some() { ", and the name in CN=" } else { "" });
    let edits = if uri::is_valid(&meant) { cx.editor.change(property, &changes) } else { Vec::new() };
    finding.help(&title).fix(Safety::Unsafe, title, edits)
}

/// Removing a property without an address would lose the name that clients show.
#[cold]
pub(in crate::check) fn refine_empty(cx: &Context<'_>, property: &Property<'_>, finding: Finding) -> Finding {
    match common_name(property).filter(|name| !name.is_empty()) {
        Some(name) => {
            refine(cx, property, Finding { fix: None, ..finding }.help(advice_on_name(property, name)))
        }
        None => finding,
    }
}

fn common_name<'p>(property: &'p Property<'_>) -> Option<&'p str> {
    let parameter = property.parameters.iter().find(|parameter| parameter.name.is("CN"))?;
    Some(parameter.values.first()?.text.as_str())
}

fn advice_on_name(property: &Property<'_>, name: &str) -> String {
    let (own, name) = (property.name.to_ascii_uppercase(), crate::base::clean::brief(name));
    let with_address = format!("write {own};CN=\"{name}\":mailto: and the whole mail address");
    match own == "ORGANIZER" {
        true => format!("{with_address}, or CONTACT:{} if there is none", text::escape(&name)),
        false => format!("{with_address}, or name the person in the description if there is none"),
    }
}
