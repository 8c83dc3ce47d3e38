//! Well-formed URIs that lead nowhere for a subscriber.

use super::damaged_text;
use crate::base::quote;
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::view::View;
use crate::diagnostic::{Finding, Findings, Safety};
use crate::edit::Change;
use crate::model::Property;
use crate::value::link::{LinkFault, fault};
use crate::value::placeholder;

pub(in crate::check) fn check(
    cx: &Context<'_>,
    view: &View<'_>,
    property: &Property<'_>,
    findings: &mut Findings<'_>,
) {
    let value = property.value;
    let (span, place) = match fault(&value) {
        None => return,
        Some(LinkFault::RepeatedScheme(scheme)) => {
            return report_repeated_scheme(cx, property, scheme, findings);
        }
        Some(LinkFault::Placeholder(found)) => {
            return damaged_text::report_placeholder(&property.name, value, found, findings);
        }
        // An alarm plays a sound of the device, and `local-zone-url` is about TZURL.
        Some(LinkFault::LocalFile) if view.component.name.is("VALARM") || property.name.is("TZURL") => return,
        Some(LinkFault::LocalFile) => (value.span(), "a file".to_owned()),
        Some(LinkFault::LocalHost(host)) => (value.span_of(host), quote(host)),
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
pub(in crate::check) fn report_repeated_scheme(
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
pub(in crate::check) fn check_alarm_sound(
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
