//! Constraints with `property: '*'`. They also reach what no rule file defines, or expects there.

use super::attribution::Attribution;
use super::membership::Reported;
use super::{constraints, value};
use crate::check::context::Context;
use crate::check::plan::conditions::{Place, applies};
use crate::check::view::{Slots, View};
use crate::diagnostic::Findings;
use crate::rules::Constraint;
use crate::value::ValueType;

pub(super) fn check(cx: &Context<'_>, view: &View<'_>, constraint: &Constraint, findings: &mut Findings<'_>) {
    for property in view.component.properties {
        let value_type = cx.rules.value_type(property);
        // A value of an unknown type counts as faulty, though nothing has been said of it.
        let is_reported = property.is_faulty() && value_type.is_some();
        if is_reported
            || !applies(cx.rules, &cx.calendar, constraint, Place { view, property: Some(property) })
        {
            continue;
        }
        constraints::on_property(cx, constraint, (view, property), &mut Reported::default(), findings);
        // Sooner or later, base64 spells any word.
        let Some(rules) = constraint.value.as_deref().filter(|_| !property.is_base64()) else { continue };
        let rules = (rules, Attribution::Constraint(constraint));
        match (property.id, value_type) {
            (Some(id), Some(value_type)) => {
                value::restrict(cx, property, Some(cx.rules.property(id)), value_type, rules, findings)
            }
            _ => value::restrict_whole(cx, property, value_type.unwrap_or(ValueType::Text), rules, findings),
        };
    }
}

/// A component that no rule file defines has no plan, but a constraint without `in` holds there too.
pub(in crate::check) fn in_unknown_component(cx: &Context<'_>, view: &View<'_>, findings: &mut Findings<'_>) {
    let everywhere = &cx.plans().on_every_property;
    if everywhere.is_empty() {
        return;
    }
    everywhere.iter().for_each(|&index| check(cx, view, &cx.rules.constraints[index], findings));
    for child in view.component.components {
        in_unknown_component(cx, &View::new(child, Some(view), cx.rules, &mut Slots::default()), findings);
    }
}
