//! Findings about what a component or a property may hold, and how often.

use std::collections::HashSet;

use foldhash::fast::FixedState;

use super::attribution::Attribution;
use super::defaults;
use crate::base::span::Span;
use crate::base::{closest, quote};
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::fixes;
use crate::check::view::View;
use crate::diagnostic::{Finding, Safety};
use crate::model::{Property, PropertyId, known};
use crate::rules::{About, Member};
use crate::value::{ValueType, parse, text};

/// The names already reported as missing, misplaced or repeated in one component.
pub(super) type Reported = HashSet<Member, FixedState>;

#[cold]
pub(super) fn unknown(rule: Rule, kind: &str, name: &str, span: Span, near: Option<&str>) -> Finding {
    let finding = Finding::new(rule, span, format!("{} is not a known {kind}", quote(name)));
    match near {
        Some(near) => finding.help(format!("did you mean {near}?")),
        None => finding,
    }
}

#[cold]
pub(super) fn deprecated(about: &About, span: Span) -> Finding {
    let mut finding = Finding::new(Rule::DEPRECATED_FEATURE, span, format!("{} is deprecated", about.name));
    finding.help.clone_from(&about.deprecated);
    Attribution::Definition(about).word(finding, "", "")
}

#[cold]
pub(super) fn missing_property(cx: &Context<'_>, view: &View<'_>, id: PropertyId) -> Finding {
    let name = &cx.rules.property(id).about.name;
    let finding =
        Finding::new(Rule::MISSING_PROPERTY, view.component.begin, format!("{} has no {name}", view.name()));
    let is_misspelling = |property: &&Property<'_>| {
        property.id.is_none()
            && closest(&property.name, [&**name]).is_some()
            && could_be(cx, view, property, id)
    };
    if let Some(misspelt) = view.component.properties.iter().find(is_misspelling) {
        return finding.related(misspelt.name.span(), format!("perhaps this was meant to be {name}"));
    }
    let finding = finding.help(format!("add {name}"));
    match defaults::derive_value(cx, view, id) {
        Some(value) => {
            let line = format!("{name}:{value}");
            finding.fix(Safety::Unsafe, format!("add {line}"), cx.editor.add_property(view.component, &line))
        }
        None if id == known::UID => {
            finding.help("add UID; a series and its changed instances must have the same one")
        }
        None => finding,
    }
}

#[cold]
pub(super) fn repeated_property(
    cx: &Context<'_>,
    view: &View<'_>,
    first: &Property<'_>,
    later: &Property<'_>,
) -> Finding {
    let message = format!("{} may appear only once in {}", later.name.to_ascii_uppercase(), view.name());
    let finding =
        Finding::new(Rule::REPEATED_PROPERTY, later.span, message).related(first.span, "first given here");
    match fixes::are_identical(first, later) {
        true => finding.help("remove this repeat").fix(
            Safety::Safe,
            "remove the repeat",
            cx.editor.remove(later.span),
        ),
        // Two events may have run together, and then what they have in common is no repeat.
        false if later.is(known::UID) && view.parent.is_some() => {
            Finding { unparsed: Some(view.component.span), ..finding }
        }
        false => finding,
    }
}

/// Whether a property of an unknown name has a value that suits the known one, or nearly so.
pub(super) fn could_be(cx: &Context<'_>, view: &View<'_>, property: &Property<'_>, id: PropertyId) -> bool {
    let (definition, value) = (cx.rules.property(id), property.value.as_str());
    let first =
        text::split(value, if definition.parts.is_empty() { b',' } else { b';' }).next().unwrap_or(value);
    let has_type = |&value_type: &ValueType| match value_type {
        ValueType::Recur => value.to_ascii_uppercase().contains("FREQ"),
        ValueType::Binary => property.is_base64(),
        _ => parse(value_type, first).err().is_none_or(|fault| fault.fix.is_some()),
    };
    let constraints = view.component.id.map_or(&[][..], |component| cx.plan(component).on_property(id));
    let on_value = constraints
        .iter()
        .map(|&index| &cx.rules.constraints[index])
        .filter(|it| it.parameter.is_none() && it.when.is_empty());
    let mut lists =
        definition.value.iter().chain(on_value.flat_map(|it| &it.value)).map(|rules| &rules.values);
    // A bare DATE says nothing of which date it is, and as an RDATE it would add a meeting.
    !property.name.is("DATE")
        && definition.types.iter().any(has_type)
        && lists
            .all(|tokens| tokens.is_empty() || closest(value, tokens.iter().map(String::as_str)).is_some())
}
