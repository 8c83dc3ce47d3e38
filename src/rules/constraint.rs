//! Conditional requirements, compiled.

use super::definitions::{Pattern, ValueRules};
use super::time_assertion::TimeAssertion;
use crate::catalog::Rule;
use crate::diagnostic::Safety;
use crate::model::{ComponentId, ParameterId, PropertyId};
use crate::value::ValueType;

#[derive(Debug, Default)]
pub(crate) struct Constraint {
    /// Empty for all.
    pub components: Vec<ComponentId>,
    pub properties: Vec<PropertyId>,
    /// `property: '*'`, which leaves `properties` empty.
    pub every_property: bool,
    pub parameter: Option<ParameterId>,
    /// The part of `when` that looks at the calendar, and so is settled once for all its components.
    pub calendar_when: Vec<Condition>,
    pub when: Vec<Condition>,
    /// Unless it is empty, all the conditions of one of these must hold.
    pub when_any: Vec<Vec<Condition>>,
    pub unless: Vec<Condition>,

    /// In the order in which they are checked.
    pub assertions: Vec<Assertion>,
    /// These two restrict the value of the property or parameter.
    pub types: Vec<ValueType>,
    pub value: Option<Box<ValueRules>>,
    /// The IANA name of the zone in which the assertions about time are read.
    pub zone: Option<&'static str>,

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
        !self.properties.is_empty() || self.every_property || self.parameter.is_some()
    }

    /// All its conditions, each with the key that it stands under.
    pub fn conditions(&self) -> impl Iterator<Item = (&'static str, &Condition)> {
        (self.calendar_when.iter().chain(&self.when).map(|condition| ("when", condition)))
            .chain(self.when_any.iter().flatten().map(|condition| ("when-any", condition)))
            .chain(self.unless.iter().map(|condition| ("unless", condition)))
    }

    pub fn time_assertions(&self) -> impl Iterator<Item = &TimeAssertion> {
        self.assertions.iter().filter_map(|it| if let Assertion::Time(time) = it { Some(time) } else { None })
    }

    pub fn is_about_time(&self) -> bool {
        self.time_assertions().next().is_some()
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
    /// Checked once all the components of the calendar are known.
    Time(TimeAssertion),
}

impl Assertion {
    pub fn members(&self) -> &[Member] {
        match self {
            Self::Require(member) | Self::Forbid(member) | Self::AtMostOnce(member) => {
                std::slice::from_ref(member)
            }
            Self::RequireAny(members) | Self::Exclusive(members) => members,
            Self::Reject | Self::Same(_) | Self::Unique(_) | Self::Time(_) => &[],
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
