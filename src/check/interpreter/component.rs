//! A component against its definition: which properties and subcomponents it has, and how often.

use super::attribution::Attribution;
use super::membership::{Reported, could_be, deprecated, missing_property, repeated_property, unknown};
use super::{constraints, every_property, property};
use crate::base::clean::shown_name;
use crate::base::names::{is_experimental, is_name};
use crate::base::{alternatives, closest};
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::index::Child;
use crate::check::plan::Plan;
use crate::check::view::View;
use crate::diagnostic::{Finding, Findings, Safety};
use crate::edit::Change;
use crate::model::{ComponentId, Property, PropertyId, Syntax, known};
use crate::rules::{Cardinality, ComponentDefinition, Member};

pub(in crate::check) fn check(
    cx: &Context<'_>,
    view: &View<'_>,
    id: ComponentId,
    findings: &mut Findings<'_>,
) {
    let (definition, plan) = (cx.rules.component(id), cx.plan(id));
    let mut reported = Reported::default();
    for property in view.component.properties {
        if !plan.shortcuts.accept(view, property, cx.editor.syntax) {
            check_property(cx, view, (definition, plan), property, &mut reported, findings);
        } else if cfg!(debug_assertions) {
            let mut missed = Findings::new(&cx.rules.severities);
            check_property(cx, view, (definition, plan), property, &mut reported, &mut missed);
            assert!(missed.into_list().is_empty(), "a shortcut hides a fault of {property:?}");
        }
    }
    for &index in &plan.on_every_property {
        every_property::check(cx, view, &cx.rules.constraints[index], findings);
    }
    for (id, reference) in &definition.required {
        if view.get(*id).is_none() && !view.component.cut_off {
            findings.add(missing_property(cx, view, *id).cite(reference.clone().unwrap_or_default()));
            reported.insert(Member::Property(*id));
        }
    }
    if let Some(first) = view.children().next() {
        let is_usual =
            |id| definition.components.contains(&id) && cx.rules.component(id).about.deprecated.is_none();
        let unusual = view.children_among(|id| !id.is_some_and(is_usual));
        unusual.for_each(|child| check_child(cx, view, definition, child, &mut reported, findings));
        if cx.editor.syntax == Syntax::Ics && !definition.any_order {
            check_order(cx, view, definition, first, findings);
        }
    }
    constraints::on_component(cx, view, &plan.on_component, &mut reported, findings);
    constraints::on_repeats(cx, view, &plan.on_repeats, &mut reported, findings);
}

#[inline(never)]
fn check_property(
    cx: &Context<'_>,
    view: &View<'_>,
    (definition, plan): (&ComponentDefinition, &Plan),
    property: &Property<'_>,
    reported: &mut Reported,
    findings: &mut Findings<'_>,
) {
    let is_in_place = match property.id {
        Some(id) => check_place(cx, view, definition, property, id, reported, findings),
        None => {
            check_unknown(cx, view, definition, property, findings);
            true
        }
    };
    property::check(cx, view, property, is_in_place.then_some(plan), findings);
}

/// Returns whether the property may stand here.
#[inline]
fn check_place(
    cx: &Context<'_>,
    view: &View<'_>,
    component: &ComponentDefinition,
    property: &Property<'_>,
    id: PropertyId,
    reported: &mut Reported,
    findings: &mut Findings<'_>,
) -> bool {
    let definition = cx.rules.property(id);
    let finding = match (component.cardinality[id.index()], view.get(id)) {
        (cardinality, Some(first)) if cardinality.is_single() && !std::ptr::eq(first, property) => {
            repeated_property(cx, view, first, property)
        }
        (Cardinality::Unlisted, _) if !definition.anywhere && !component.any_property => {
            misplaced_property(cx, view, property, id)
        }
        _ => {
            if definition.about.deprecated.is_some() || definition.replaced_by.is_some() {
                findings.add(outdated_property(cx, view, property, id));
            }
            return true;
        }
    };
    let is_repeat = finding.rule == Rule::REPEATED_PROPERTY;
    // A constraint that forbids the property says more than that it is not listed.
    if is_repeat || !constraints::forbids(cx, view, Member::Property(id)) {
        findings.add(Attribution::Definition(&component.about).word(finding, "", ""));
        reported.insert(Member::Property(id));
    }
    is_repeat
}

fn homes(cx: &Context<'_>, holds: impl Fn(&ComponentDefinition) -> bool) -> String {
    let homes =
        alternatives(cx.rules.components.iter().filter(|home| holds(home)).map(|home| &home.about.name));
    if homes.is_empty() { "remove it, or move it out".to_owned() } else { format!("it belongs in {homes}") }
}

#[cold]
fn misplaced_property(cx: &Context<'_>, view: &View<'_>, property: &Property<'_>, id: PropertyId) -> Finding {
    let message = format!("{} has no meaning in {}", cx.rules.property(id).about.name, view.name());
    Finding::new(Rule::MISPLACED_PROPERTY, property.name.span(), message)
        .help(homes(cx, |home| home.cardinality[id.index()] != Cardinality::Unlisted))
}

#[cold]
fn outdated_property(cx: &Context<'_>, view: &View<'_>, property: &Property<'_>, id: PropertyId) -> Finding {
    let definition = cx.rules.property(id);
    let Some(successor) = definition.replaced_by else {
        return deprecated(&definition.about, property.name.span());
    };
    let new = cx.rules.property(successor);
    let name = &new.about.name;
    let message = format!("{} is a draft's name, which became {name}", definition.about.name);
    let mut finding =
        Finding::new(Rule::DRAFT_NAME, property.name.span(), message).help(format!("write {name}"));
    finding.help = definition.about.deprecated.clone().or(finding.help);
    finding.reference = new.about.reference.clone().map(Into::into);
    let value_type = cx.rules.value_type(property).filter(|value_type| new.types.contains(value_type));
    let Some(value_type) =
        value_type.filter(|_| definition.parts.len() == new.parts.len() && view.get(successor).is_none())
    else {
        return finding;
    };
    let mut changes = vec![Change::Rename(name)];
    if new.explicit_type && property.parameter(known::VALUE).is_none() {
        changes.push(Change::SetParameter("VALUE", value_type.name()));
    }
    finding.fix(Safety::Unsafe, format!("rename it to {name}"), cx.editor.change(property, &changes))
}

fn check_unknown(
    cx: &Context<'_>,
    view: &View<'_>,
    component: &ComponentDefinition,
    property: &Property<'_>,
    findings: &mut Findings<'_>,
) {
    if is_experimental(&property.name) || property.is_faulty() {
        return;
    }
    let listed = cx
        .rules
        .properties
        .iter()
        .zip(&component.cardinality)
        .filter(|(_, count)| **count != Cardinality::Unlisted);
    let has_room = |id: PropertyId| !component.cardinality[id.index()].is_single() || view.get(id).is_none();
    let near =
        closest(&property.name, listed.map(|(definition, _)| &*definition.about.name)).filter(|name| {
            cx.rules.property_id(name).is_some_and(|id| has_room(id) && could_be(cx, view, property, id))
        });
    let finding = unknown(Rule::UNKNOWN_PROPERTY, "property", &property.name, property.name.span(), near);
    findings.add(match near {
        Some(name) => finding.fix(
            Safety::Unsafe,
            format!("write {name}"),
            cx.editor.change(property, &[Change::Rename(name)]),
        ),
        None => finding,
    });
}

/// For one that is deprecated, or that its parent does not list.
#[cold]
fn check_child(
    cx: &Context<'_>,
    view: &View<'_>,
    parent: &ComponentDefinition,
    child: Child<'_>,
    reported: &mut Reported,
    findings: &mut Findings<'_>,
) {
    let misplaced = |rule| {
        let message = format!("{} cannot be inside {}", shown_name(child.name), view.name());
        Attribution::Definition(&parent.about).word(Finding::new(rule, child.begin, message), "", "")
    };
    match child.id {
        Some(id) if parent.components.contains(&id) => {
            findings.add(deprecated(&cx.rules.component(id).about, child.begin));
        }
        _ if is_experimental(child.name) && parent.extensible => {}
        _ if is_experimental(child.name) => findings.add(misplaced(Rule::MISPLACED_EXTENSION)),
        Some(id) => {
            findings.add(
                misplaced(Rule::MISPLACED_COMPONENT).help(homes(cx, |home| home.components.contains(&id))),
            );
            reported.insert(Member::Component(id));
        }
        None if is_name(child.name) => {
            let near =
                closest(child.name, parent.components.iter().map(|&id| &*cx.rules.component(id).about.name));
            findings.add(unknown(Rule::UNKNOWN_COMPONENT, "component", child.name, child.begin, near));
        }
        None => {}
    }
}

/// Only iCalendar's syntax can put a property after a subcomponent.
#[inline]
fn check_order(
    cx: &Context<'_>,
    view: &View<'_>,
    definition: &ComponentDefinition,
    first: Child<'_>,
    findings: &mut Findings<'_>,
) {
    let properties = view.component.properties;
    let late = &properties[properties.partition_point(|property| property.span.start < first.span.start)..];
    // A repeat is reported as that, and moving it would fix nothing.
    let is_repeat = |property: &Property<'_>| {
        property.id.is_some_and(|id| {
            definition.cardinality[id.index()].is_single()
                && view.get(id).is_some_and(|first| !std::ptr::eq(first, property))
        })
    };
    let late: Vec<&Property<'_>> = late.iter().filter(|property| !is_repeat(property)).collect();
    let Some(property) = late.first() else { return };
    let child = shown_name(first.name);
    let message = format!(
        "{} comes after a {child}, but properties must come first",
        property.name.to_ascii_uppercase()
    );
    let finding = Finding::new(Rule::PROPERTY_AFTER_COMPONENT, property.span, message)
        .related(first.begin, "the first subcomponent");
    // Among a calendar's components, a stray property may have fallen out of an event.
    let is_stray = |property: &&Property<'_>| {
        property.id.is_some_and(|id| definition.cardinality[id.index()] == Cardinality::Unlisted)
            || property.is(known::UID)
    };
    let movable = !view.component.cut_off && (view.parent.is_some() || !late.iter().any(is_stray));
    let edits = cx.editor.move_before(late.iter().map(|property| property.span), first.span.start());
    let finding =
        Finding { count: late.len(), ..Attribution::Definition(&definition.about).word(finding, "", "") };
    findings.add(if movable {
        finding.fix(Safety::Safe, format!("move it before the {child}"), edits)
    } else {
        finding
    });
}
