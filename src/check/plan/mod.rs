//! What has to be checked in one kind of component, worked out once for all calendars that meet the
//! same conditions.

pub(super) mod conditions;
pub(super) mod method;
mod short_tokens;
pub(super) mod shortcut;

use std::sync::{Arc, OnceLock};

use shortcut::{Shortcuts, bit};

use crate::base::memo::Memo;
use crate::model::{ComponentId, PropertyId};
use crate::rules::{Assertion, Condition, Constraint, Member, RuleSet, Scope, Subject, Test};

/// A rule set's plans, by which of its constraints are active.
#[derive(Debug, Default)]
pub(crate) struct PlanCache(Memo<Vec<bool>, Arc<Plans>>);

#[derive(Debug)]
pub(super) struct Plans {
    /// By constraint.
    is_active: Vec<bool>,
    /// By component, made on first use.
    plans: Vec<OnceLock<Plan>>,
    /// The constraints with `property: '*'` and without `in`.
    pub on_every_property: Vec<usize>,
    pub is_about_time: bool,
}

/// The numbers are indexes of constraints.
#[derive(Debug, Default)]
pub(super) struct Plan {
    pub on_component: Vec<(Trigger, usize)>,
    /// Those with `once` or `unique-by`.
    pub on_repeats: Vec<usize>,
    /// On a parameter, with that parameter's [`bit`].
    pub on_parameters: Vec<(u64, usize)>,
    /// Those with `property: '*'`.
    pub on_every_property: Vec<usize>,
    /// Those with `length`, `instances` or `no-overlap`.
    pub on_instances: Vec<usize>,
    /// By property.
    on_property: Vec<Vec<usize>>,
    pub shortcuts: Shortcuts,
}

/// What a component must have or lack for a constraint to find any fault in it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Trigger {
    Present(PropertyId),
    Absent(PropertyId),
    Always,
}

impl PlanCache {
    pub(super) fn get(&self, rules: &RuleSet, is_active: Vec<bool>) -> Arc<Plans> {
        self.0.get_or_make(is_active, |is_active| Arc::new(Plans::new(rules, is_active)))
    }
}

impl Plans {
    fn new(rules: &RuleSet, is_active: &[bool]) -> Self {
        let active = || rules.constraints.iter().enumerate().filter(|&(index, _)| is_active[index]);
        let everywhere = active().filter(|(_, it)| it.every_property && it.components.is_empty());
        Self {
            is_active: is_active.to_vec(),
            plans: rules.components.iter().map(|_| OnceLock::new()).collect(),
            on_every_property: everywhere.map(|(index, _)| index).collect(),
            is_about_time: active().any(|(_, constraint)| constraint.is_about_time()),
        }
    }

    #[inline]
    pub fn of(&self, rules: &RuleSet, id: ComponentId) -> &Plan {
        self.plans[id.index()].get_or_init(|| Plan::new(rules, id, &self.is_active))
    }
}

impl Plan {
    fn new(rules: &RuleSet, id: ComponentId, is_active: &[bool]) -> Self {
        let mut plan = Self::default();
        let active = rules.component(id).constraints.iter().filter(|&&index| is_active[index]);
        for &index in active.clone() {
            let constraint = &rules.constraints[index];
            for property in constraint.properties.iter().filter(|_| constraint.parameter.is_none()) {
                plan.on_property.resize(plan.on_property.len().max(property.index() + 1), Vec::new());
                plan.on_property[property.index()].push(index);
            }
            if constraint.assertions.iter().any(Assertion::is_on_repeats) {
                plan.on_repeats.push(index);
            }
            if constraint.is_about_time() {
                plan.on_instances.push(index);
            }
            if constraint.every_property {
                plan.on_every_property.push(index);
            } else if !constraint.is_on_properties() {
                plan.on_component.push((Trigger::of(constraint), index));
            } else if let Some(parameter) = constraint.parameter {
                plan.on_parameters.push((bit(parameter), index));
            }
        }
        let constraints: Vec<&Constraint> = active.map(|&index| &rules.constraints[index]).collect();
        Self { shortcuts: Shortcuts::new(rules, rules.component(id), &constraints), ..plan }
    }

    pub fn all(&self) -> impl Iterator<Item = usize> {
        (self.on_component.iter().map(|(_, index)| index))
            .chain(self.on_parameters.iter().map(|(_, index)| index))
            .chain(self.on_property.iter().flatten())
            .copied()
    }

    #[inline]
    pub fn on_property(&self, id: PropertyId) -> &[usize] {
        self.on_property.get(id.index()).map_or(&[], Vec::as_slice)
    }
}

impl Trigger {
    fn of(constraint: &Constraint) -> Self {
        let by_assertion = match &constraint.assertions[..] {
            [only] => Self::of_assertion(only),
            _ => None,
        };
        by_assertion.or_else(|| constraint.when.iter().find_map(Self::of_condition)).unwrap_or(Self::Always)
    }

    fn of_assertion(assertion: &Assertion) -> Option<Self> {
        match (assertion, assertion.members()) {
            (Assertion::Require(_) | Assertion::RequireAny(_), &[Member::Property(id), ..]) => {
                Some(Self::Absent(id))
            }
            (Assertion::Forbid(_) | Assertion::AtMostOnce(_), &[Member::Property(id)]) => {
                Some(Self::Present(id))
            }
            // Either of a pair would do, and the second is usually the rarer.
            (Assertion::Exclusive(_), &[_, Member::Property(id)]) => Some(Self::Present(id)),
            _ => None,
        }
    }

    fn of_condition(condition: &Condition) -> Option<Self> {
        let Subject::Member(Scope::Here, Member::Property(id)) = condition.subject else { return None };
        Some(if matches!(condition.test, Test::Absent) { Self::Absent(id) } else { Self::Present(id) })
    }
}
