//! What the rules allow at one place in a calendar, for the editor's hover and completion.

use crate::check::context::Context;
use crate::check::plan::conditions::{Place, applies, is_present};
use crate::check::view::{Slots, View};
use crate::edit::Editor;
use crate::model::{Component, ParameterId, PropertyId};
use crate::read::Calendar;
use crate::rules::{Assertion, Cardinality, ComponentDefinition, Constraint, Member, RuleSet, ValueRules};
use crate::value::ValueType;

pub(crate) struct Advice<'a> {
    rules: &'a RuleSet,
    definition: Option<&'a ComponentDefinition>,
    /// Those that apply here, whatever a property's value or parameters may be.
    constraints: Vec<&'a Constraint>,
    /// The members that another, which is present, excludes.
    excluded: Vec<Member>,
}

impl<'a> Advice<'a> {
    /// `path` leads from the calendar to the component.
    pub fn new(calendar: &Calendar<'_>, editor: Editor<'a>, path: &[&Component<'_>]) -> Self {
        let cx = Context::of_draft(calendar, editor);
        let definition = path.last().and_then(|component| component.id).map(|id| editor.rules.component(id));
        let mut advice =
            Self { rules: editor.rules, definition, constraints: Vec::new(), excluded: Vec::new() };
        advice.descend(&cx, None, path);
        advice
    }

    fn descend(&mut self, cx: &Context<'_>, parent: Option<&View<'_>>, path: &[&Component<'_>]) {
        let Some((component, rest)) = path.split_first() else { return };
        let view = View::new(component, parent, self.rules, &mut Slots::default());
        let Some(id) = component.id.filter(|_| rest.is_empty()) else {
            return self.descend(cx, Some(&view), rest);
        };
        let place = Place { view: &view, property: None };
        let active = cx.plan(id).all().map(|index| &self.rules.constraints[index]);
        self.constraints =
            active.filter(|constraint| applies(cx.rules, &cx.calendar, constraint, place)).collect();
        let on_component = self.constraints.iter().filter(|constraint| !constraint.is_on_properties());
        for assertion in on_component.flat_map(|constraint| &constraint.assertions) {
            if let Assertion::Exclusive(members) = assertion
                && members.iter().any(|&member| is_present(member, place))
            {
                self.excluded.extend(members.iter().filter(|&&member| !is_present(member, place)));
            }
        }
    }

    fn asserts(&self, assertion: Assertion) -> bool {
        self.constraints.iter().any(|constraint| constraint.asserts(&assertion))
    }

    pub fn requires(&self, id: PropertyId) -> bool {
        self.definition.is_some_and(|definition| definition.cardinality[id.index()] == Cardinality::Required)
            || self.asserts(Assertion::Require(Member::Property(id)))
    }

    /// By the definition and the constraints together.
    pub fn cardinality(&self, id: PropertyId) -> Cardinality {
        let member = Member::Property(id);
        let listed =
            self.definition.map_or(Cardinality::Unlisted, |definition| definition.cardinality[id.index()]);
        let is_single = listed.is_single() || self.asserts(Assertion::AtMostOnce(member));
        if self.asserts(Assertion::Forbid(member))
            || (listed == Cardinality::Unlisted && !self.rules.property(id).anywhere)
        {
            Cardinality::Unlisted
        } else if !is_single {
            Cardinality::Repeatable
        } else if self.requires(id) {
            Cardinality::Required
        } else {
            Cardinality::Optional
        }
    }

    /// Whether neither a constraint nor a member that is present rules this one out.
    pub fn admits(&self, member: Member) -> bool {
        !self.excluded.contains(&member) && !self.asserts(Assertion::Forbid(member))
    }

    /// The tokens that a property's value, or one of its parameters, may be. Empty for free text.
    pub fn tokens(&self, property: PropertyId, parameter: Option<ParameterId>) -> Vec<&'a str> {
        let (own, value_type) = match parameter.map(|id| self.rules.parameter(id)) {
            Some(definition) => (&definition.value, definition.value_type),
            None => (&self.rules.property(property).value, self.rules.property(property).types[0]),
        };
        if value_type == ValueType::Boolean {
            return vec!["TRUE", "FALSE"];
        }
        let concerns = |constraint: &&&Constraint| {
            constraint.parameter == parameter
                && (constraint.properties.contains(&property) || constraint.properties.is_empty())
        };
        let further = self.constraints.iter().filter(concerns).flat_map(|constraint| &constraint.value);
        ValueRules::common_tokens(own.iter().chain(further).map(|rules| &**rules)).collect()
    }
}
