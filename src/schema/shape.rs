//! Turns conditional requirements into alternatives, which is all that a grammar has.
//!
//! "If ACTION is DISPLAY then DESCRIPTION is required" becomes two shapes: one in which ACTION is anything
//! else, and one in which it is DISPLAY and DESCRIPTION is required.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::facets::Facets;
use super::work::{Work, steps_for};
use crate::base::scan::is_among;
use crate::catalog::{Rule, Severity};
use crate::model::known;
use crate::rules::{Assertion, Condition, Constraint, Member, RuleSet, Scope, Subject, Test};
use crate::value::ValueType;

/// A constraint that would take a pattern past this many alternatives is left out.
const MOST_SHAPES: usize = 200;
/// What it takes to copy an empty shape, and each slot in it.
const SHAPE_STEPS: usize = 4;
pub(super) const SLOT_STEPS: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Most {
    Never,
    Once,
    Many,
}

/// How often a member occurs, and what it may hold.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Slot {
    pub required: bool,
    pub most: Most,
    pub facets: Facets,
}

impl Slot {
    pub fn new(required: bool, most: Most) -> Self {
        Self { required, most, facets: Facets::default() }
    }
}

pub(super) type Slots = BTreeMap<Member, Slot>;

/// One way for a component or a property to be valid. A member without a slot is not restricted.
#[derive(Clone, Debug)]
pub(super) struct Shape {
    /// What the definitions say, shared by all the shapes that are split from one.
    listed: Rc<Slots>,
    /// What constraints have made of some members.
    changed: BTreeMap<Member, Rc<Slot>>,
    /// Of a property.
    pub types: Vec<ValueType>,
    /// Of a property's value.
    pub facets: Facets,
}

/// The calendar's METHOD. Each case gets patterns of its own.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Method {
    Absent,
    Named(String),
    /// None that a condition names.
    Other,
}

/// Only for shapes that were split from one.
impl PartialEq for Shape {
    fn eq(&self, other: &Self) -> bool {
        (&self.changed, &self.types, &self.facets) == (&other.changed, &other.types, &other.facets)
    }
}

impl Shape {
    pub fn new(listed: Slots) -> Self {
        Self {
            listed: Rc::new(listed),
            changed: BTreeMap::new(),
            types: Vec::new(),
            facets: Facets::default(),
        }
    }

    pub fn get(&self, member: Member) -> Option<&Slot> {
        self.changed.get(&member).map(Rc::as_ref).or_else(|| self.listed.get(&member))
    }

    pub fn slot(&mut self, member: Member) -> &mut Slot {
        let listed = || self.listed.get(&member).cloned().unwrap_or_else(|| Slot::new(false, Most::Many));
        Rc::make_mut(self.changed.entry(member).or_insert_with(|| Rc::new(listed())))
    }

    /// The members that have a slot in any of the shapes, which were split from one.
    pub fn members(shapes: &[&Self]) -> BTreeSet<Member> {
        let listed = shapes.iter().take(1).flat_map(|shape| shape.listed.keys());
        listed.chain(shapes.iter().flat_map(|shape| shape.changed.keys())).copied().collect()
    }

    /// The steps that it takes to copy or compare it.
    fn size(&self) -> usize {
        SHAPE_STEPS
            + self.facets.size()
            + self.changed.values().map(|slot| SLOT_STEPS + slot.facets.size()).sum::<usize>()
    }

    fn with(&self, member: Member, change: impl FnOnce(&mut Slot)) -> Self {
        let mut shape = self.clone();
        change(shape.slot(member));
        shape
    }

    fn limit(&mut self, members: &[Member], most: Most) {
        for &member in members {
            let slot = self.slot(member);
            slot.most = slot.most.min(most);
        }
    }

    /// `None` if nothing can have this shape.
    fn settled(mut self, is_property: bool) -> Option<Self> {
        self.changed.retain(|member, slot| {
            let never = Slot::new(slot.required, Most::Never);
            if (slot.most == Most::Never || slot.facets.allows_nothing()) && **slot != never {
                *slot = Rc::new(never);
            }
            self.listed.get(member) != Some(slot)
        });
        let impossible = self.changed.values().any(|slot| slot.required && slot.most == Most::Never)
            || is_property && (self.types.is_empty() || self.facets.allows_nothing());
        (!impossible).then_some(self)
    }

    /// The shape in which a condition holds, and the one in which it does not.
    fn split(&self, condition: &Condition) -> Option<(Self, Self)> {
        let member = match (condition.subject, &condition.test) {
            (Subject::Value, Test::Type(wanted)) => {
                let (yes, no) = self.types.iter().partition(|&other| other == wanted);
                return Some((Self { types: yes, ..self.clone() }, Self { types: no, ..self.clone() }));
            }
            (Subject::Member(Scope::Here, member), _) if member != Member::AnyComponent => member,
            _ => return None,
        };
        let present = self.with(member, |slot| slot.required = true);
        let absent = || self.with(member, |slot| slot.most = Most::Never);
        // A test of tokens looks at the first occurrence, which a grammar cannot single out.
        let single = self.get(member).is_some_and(|slot| slot.most <= Most::Once);
        let among = |shape: &Self, tokens| shape.with(member, |slot| slot.facets.keep_only(tokens));
        let outside = |shape: &Self, tokens| shape.with(member, |slot| slot.facets.refuse(tokens));
        match &condition.test {
            Test::Present => Some((present, absent())),
            Test::Absent => Some((absent(), present)),
            Test::OneOf(tokens) if single => Some((among(&present, tokens), outside(self, tokens))),
            Test::NoneOf(tokens) if single => Some((outside(&present, tokens), among(self, tokens))),
            _ => None,
        }
    }
}

/// Applies constraints to the shapes of one component, or of one property in it.
pub(super) struct Splitter<'s> {
    pub rules: &'s RuleSet,
    pub method: &'s Method,
    pub is_property: bool,
    pub work: &'s Work,
}

impl Splitter<'_> {
    /// Leaves the shapes alone if a grammar cannot say what the constraint does.
    pub fn apply(&self, constraint: &Constraint, shapes: &mut Vec<Shape>) {
        if constraint.every_property || !constraint.when_any.is_empty() {
            return;
        }
        let (mut split, (copies, added)) = (Vec::new(), cost(constraint));
        for shape in &*shapes {
            let is_affordable = self.work.spend(copies.saturating_mul(shape.size() + added));
            match is_affordable.then(|| self.alternatives(constraint, shape)).flatten() {
                Some(alternatives) if split.len() + alternatives.len() <= MOST_SHAPES => {
                    split.extend(alternatives)
                }
                _ => return,
            }
        }
        *shapes = split;
    }

    fn alternatives(&self, constraint: &Constraint, shape: &Shape) -> Option<Vec<Shape>> {
        let (holds, mut exempt) =
            self.partition(constraint.calendar_when.iter().chain(&constraint.when), shape)?;
        let mut bound = Vec::from_iter(holds);
        if !constraint.unless.is_empty()
            && let Some(shape) = bound.pop()
        {
            let (excused, rest) = self.partition(constraint.unless.iter(), &shape)?;
            exempt.extend(excused);
            bound = rest;
        }
        let narrowed: Vec<_> =
            bound.iter().flat_map(|shape| self.assert(constraint, shape.clone())).collect();
        // Splitting is pointless where the assertions add nothing.
        Some(if narrowed == bound { vec![shape.clone()] } else { [exempt, narrowed].concat() })
    }

    /// The shape in which all conditions hold, and those in which one does not.
    fn partition<'c>(
        &self,
        conditions: impl Iterator<Item = &'c Condition>,
        shape: &Shape,
    ) -> Option<(Option<Shape>, Vec<Shape>)> {
        let (mut holds, mut fails) = (shape.clone(), Vec::new());
        for condition in conditions {
            let (yes, no) = match condition.subject {
                Subject::Member(Scope::Calendar, Member::Property(known::METHOD)) => {
                    match self.method.passes(&condition.test)? {
                        true => continue,
                        false => return Some((None, vec![shape.clone()])),
                    }
                }
                // From inside a property, its component's other members are out of sight.
                Subject::Member(_, Member::Property(_) | Member::Component(_)) if self.is_property => {
                    return None;
                }
                // A grammar cannot ask whether any item of a list passes.
                Subject::Member(_, member)
                    if self.is_list(member) && !matches!(condition.test, Test::Present | Test::Absent) =>
                {
                    return None;
                }
                _ => holds.split(condition)?,
            };
            fails.extend(no.settled(self.is_property));
            match yes.settled(self.is_property) {
                Some(yes) => holds = yes,
                None => return Some((None, vec![shape.clone()])),
            }
        }
        Some((Some(holds), fails))
    }

    fn is_list(&self, member: Member) -> bool {
        match member {
            Member::Property(id) => self.rules.property(id).list,
            Member::Parameter(id) => self.rules.parameter(id).list,
            Member::Component(_) | Member::AnyComponent => false,
        }
    }

    fn assert(&self, constraint: &Constraint, mut shape: Shape) -> Vec<Shape> {
        let is_error =
            |default| crate::schema::shape::is_error(self.rules, constraint.rule.unwrap_or(default));
        let enforced = |member: Member, default: fn(Member) -> Rule| is_error(default(member));
        let rejection = if self.is_property { Rule::FORBIDDEN_PROPERTY } else { Rule::MISPLACED_COMPONENT };
        for assertion in &constraint.assertions {
            match (assertion, constraint.parameter.map(Member::Parameter)) {
                (Assertion::Reject, None) if is_error(rejection) => return Vec::new(),
                (Assertion::Reject, Some(member)) | (&Assertion::Forbid(member), _)
                    if enforced(member, Member::forbidden) =>
                {
                    shape.limit(&[member], Most::Never);
                }
                (&Assertion::AtMostOnce(member), _) if enforced(member, Member::repeated) => {
                    shape.limit(&[member], Most::Once);
                }
                (&Assertion::Require(member), _) if enforced(member, Member::missing) => {
                    shape.slot(member).required = true;
                }
                _ => {}
            }
        }
        if !constraint.types.is_empty() && is_error(Rule::WRONG_VALUE_TYPE) {
            shape.types.retain(|value_type| constraint.types.contains(value_type));
        }
        if let Some(value) = &constraint.value {
            let facets = match constraint.parameter {
                Some(parameter) => &mut shape.slot(Member::Parameter(parameter)).facets,
                None => &mut shape.facets,
            };
            facets.narrow(value, is_error);
        }
        let mut shapes = vec![shape];
        for assertion in &constraint.assertions {
            match assertion {
                Assertion::RequireAny(members) => {
                    let wanted = members.iter().copied().filter(|&member| enforced(member, Member::missing));
                    let wanted = Vec::from_iter(wanted);
                    if !wanted.is_empty() {
                        shapes = shapes.iter().flat_map(|shape| one_of(shape, &wanted)).collect();
                    }
                }
                Assertion::Exclusive(members) if is_error(Rule::CONFLICTING_PROPERTIES) => {
                    shapes = shapes.iter().flat_map(|shape| at_most_one_of(shape, members)).collect();
                }
                _ => {}
            }
        }
        shapes.into_iter().filter_map(|shape| shape.settled(self.is_property)).collect()
    }
}

/// How many copies of a shape the constraint makes at most, and the steps that it adds to each.
fn cost(constraint: &Constraint) -> (usize, usize) {
    let Constraint { calendar_when, when, unless, assertions, .. } = constraint;
    let conditions = || calendar_when.iter().chain(when).chain(unless);
    let tested = conditions().flat_map(|condition| match &condition.test {
        Test::OneOf(tokens) | Test::NoneOf(tokens) => &tokens[..],
        _ => &[],
    });
    let asserted = constraint.value.iter().flat_map(|value| {
        let patterns = value.pattern.iter().chain(&value.not_pattern).map(|pattern| &pattern.source);
        value.values.iter().chain(value.not_values.iter()).chain(patterns)
    });
    let members = assertions.iter().map(|assertion| SLOT_STEPS * assertion.members().len());
    let choices: usize = assertions.iter().map(|assertion| assertion.members().len().max(1)).product();
    let copies = (1 + conditions().count()) * choices;
    (copies, tested.chain(asserted).map(|text| steps_for(text)).chain(members).sum())
}

fn one_of(shape: &Shape, members: &[Member]) -> Vec<Shape> {
    if members.iter().any(|&member| shape.get(member).is_some_and(|slot| slot.required)) {
        return vec![shape.clone()];
    }
    members.iter().map(|&member| shape.with(member, |slot| slot.required = true)).collect()
}

fn at_most_one_of(shape: &Shape, members: &[Member]) -> Vec<Shape> {
    let possible = |&member: &Member| shape.get(member).is_none_or(|slot| slot.most != Most::Never);
    let members: Vec<_> = members.iter().copied().filter(possible).collect();
    let only = |kept: &Member| {
        let mut shape = shape.clone();
        let others: Vec<_> = members.iter().copied().filter(|other| other != kept).collect();
        shape.limit(&others, Most::Never);
        shape
    };
    if members.is_empty() { vec![shape.clone()] } else { members.iter().map(only).collect() }
}

impl Method {
    fn passes(&self, test: &Test) -> Option<bool> {
        let among = |tokens: &[String]| matches!(self, Self::Named(name) if is_among(name, tokens));
        match test {
            Test::Present => Some(*self != Self::Absent),
            Test::Absent => Some(*self == Self::Absent),
            Test::OneOf(tokens) => Some(among(tokens)),
            Test::NoneOf(tokens) => Some(*self != Self::Absent && !among(tokens)),
            Test::Type(_) | Test::Matches(_) => None,
        }
    }
}

pub(super) fn is_error(rules: &RuleSet, rule: Rule) -> bool {
    rules.severity(rule) == Some(Severity::Error)
}
