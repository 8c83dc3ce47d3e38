//! Conditional requirements, compiled.

use super::definitions::{Pattern, ValueRules};
use crate::catalog::Rule;
use crate::diagnostic::Safety;
use crate::model::{ComponentId, ParameterId, PropertyId};
use crate::value::ValueType;

#[derive(Debug, Default)]
pub(crate) struct Constraint {
    /// Empty for all.
    pub components: Vec<ComponentId>,
    pub properties: Vec<PropertyId>,
    pub parameter: Option<ParameterId>,
    /// The part of `when` that looks at the calendar, and so is settled once for all its components.
    pub calendar_when: Vec<Condition>,
    pub when: Vec<Condition>,
    pub unless: Vec<Condition>,

    /// In the order in which they are checked.
    pub assertions: Vec<Assertion>,
    /// These two restrict the value of the property or parameter.
    pub types: Vec<ValueType>,
    pub value: Option<Box<ValueRules>>,

    pub rule: Option<Rule>,
    pub message: Option<String>,
    pub help: Option<String>,
    pub reference: Option<String>,
    pub context: Option<String>,
    pub removal: Option<Safety>,
    pub placeholder: Option<String>,
}

impl Constraint {
    /// Whether it applies to each occurrence of a property, and not to the component.
    pub fn is_on_properties(&self) -> bool {
        !self.properties.is_empty() || self.parameter.is_some()
    }

    pub fn asserts(&self, assertion: &Assertion) -> bool {
        self.assertions.contains(assertion)
    }
}

/// What a constraint demands of a component or a property, apart from its value.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Assertion {
    Require(Member),
    RequireAny(Vec<Member>),
    Forbid(Member),
    AtMostOnce(Member),
    Exclusive(Vec<Member>),
    /// The component, property or parameter is itself the fault.
    Reject,
    /// The subcomponents agree on this property.
    Same(PropertyId),
    /// `once`, or `unique-by` with its parameter.
    Unique(Option<ParameterId>),
}

impl Assertion {
    pub fn members(&self) -> &[Member] {
        match self {
            Self::Require(member) | Self::Forbid(member) | Self::AtMostOnce(member) => {
                std::slice::from_ref(member)
            }
            Self::RequireAny(members) | Self::Exclusive(members) => members,
            Self::Reject | Self::Same(_) | Self::Unique(_) => &[],
        }
    }

    /// Whether it looks at all occurrences of a property together, and not at each.
    pub fn is_on_repeats(&self) -> bool {
        matches!(self, Self::Unique(_))
    }
}

/// Something that a component or a property holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Member {
    Property(PropertyId),
    Component(ComponentId),
    /// `*`.
    AnyComponent,
    Parameter(ParameterId),
}

/// The rules that report a member, unless a constraint names another.
impl Member {
    pub fn missing(self) -> Rule {
        self.pick([Rule::MISSING_PROPERTY, Rule::MISSING_COMPONENT, Rule::MISSING_PARAMETER])
    }

    pub fn repeated(self) -> Rule {
        self.pick([Rule::REPEATED_PROPERTY, Rule::REPEATED_COMPONENT, Rule::REPEATED_PARAMETER])
    }

    pub fn forbidden(self) -> Rule {
        self.pick([Rule::FORBIDDEN_PROPERTY, Rule::MISPLACED_COMPONENT, Rule::FORBIDDEN_PARAMETER])
    }

    fn pick(self, [property, component, parameter]: [Rule; 3]) -> Rule {
        match self {
            Self::Property(_) => property,
            Self::Component(_) | Self::AnyComponent => component,
            Self::Parameter(_) => parameter,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Condition {
    pub subject: Subject,
    pub test: Test,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Subject {
    Member(Scope, Member),
    ParentName,
    Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    Here,
    Parent,
    Calendar,
}

#[derive(Debug)]
pub(crate) enum Test {
    Present,
    Absent,
    OneOf(Vec<String>),
    NoneOf(Vec<String>),
    Type(ValueType),
    Matches(Pattern),
}
