//! Recognising the commonest faultless properties at a glance. Whatever a shortcut does not recognise
//! takes the full path, so a shortcut can only ever save time. Debug builds verify each verdict.

use std::ops::RangeInclusive;

use super::short_tokens::ShortTokens;
use crate::base::names::is_experimental;
use crate::base::scan::{Signs, first_control, first_of};
use crate::check::view::View;
use crate::model::{Parameter, ParameterId, Property, PropertyId, Syntax, known};
use crate::rules::{
    Assertion, Cardinality, ComponentDefinition, Constraint, Form, Member, PropertyDefinition, RuleSet,
    Subject, Test, ValueRules,
};
use crate::value::{DateTime, TimeForm, ValueType, address, damage, link, placeholder, uri};

/// For one kind of component, with its constraints folded in.
#[derive(Debug, Default)]
pub(in crate::check) struct Shortcuts {
    properties: Vec<Option<PropertyShortcut>>,
    parameters: Vec<Option<Shape>>,
}

#[derive(Debug)]
struct PropertyShortcut {
    value: Shape,
    is_repeatable: bool,
    /// The [`bit`]s of the parameters that may have a shortcut here.
    parameters: u64,
}

/// Values that are surely allowed.
#[derive(Debug)]
enum Shape {
    /// Any that is not empty.
    Text,
    Tokens(Box<ShortTokens>),
    Digits(RangeInclusive<f64>),
    UtcTime,
    AnyTime,
    Uri,
    Address,
}

/// A parameter's place in a set. Parameters may share one, so only absence from the set is certain.
#[inline(always)]
pub(in crate::check) const fn bit(id: ParameterId) -> u64 {
    1 << (id.0 % 64)
}

impl Shortcuts {
    /// `constraints` are those that can apply in the component.
    pub fn new(rules: &RuleSet, component: &ComponentDefinition, constraints: &[&Constraint]) -> Self {
        // Only those that have a bit of their own.
        let parameters = (0..rules.parameters.len().min(64) as u16).map(ParameterId);
        let mut by_property = vec![Vec::new(); rules.properties.len()];
        for &constraint in constraints {
            constraint.properties.iter().for_each(|id| by_property[id.index()].push(constraint));
        }
        let unsettled =
            unsettled_parameters(constraints.iter().copied().filter(|it| it.properties.is_empty()));
        let properties = (0..).map(PropertyId).zip(&by_property);
        Self {
            parameters: parameters.map(|id| of_parameter(rules, id, constraints)).collect(),
            properties: properties
                .map(|(id, own)| of_property(rules, component, id, own, unsettled))
                .collect(),
        }
    }

    /// Whether the property is surely in its place, and meets its definition and all constraints.
    #[inline(always)]
    pub fn accept(&self, view: &View<'_>, property: &Property<'_>, syntax: Syntax) -> bool {
        let Some(id) = property.id else { return false };
        let Some(shortcut) = &self.properties[id.index()] else { return false };
        let parameters = match property.parameters {
            [] => 0,
            list => match self.accept_parameters(list, shortcut.parameters, syntax) {
                Some(bits) => bits,
                None => return false,
            },
        };
        (shortcut.is_repeatable || view.get(id).is_some_and(|first| std::ptr::eq(first, property)))
            && shortcut.value.accepts(&property.value, parameters, syntax)
    }

    /// Their bits, if all are faultless.
    #[inline(always)]
    fn accept_parameters(&self, parameters: &[Parameter<'_>], allowed: u64, syntax: Syntax) -> Option<u64> {
        let mut seen = 0;
        for parameter in parameters {
            let [only] = parameter.values else { return None };
            let Some(id) = parameter.id else {
                (is_experimental(&parameter.name) && is_free_of_controls(&only.text, syntax)).then_some(())?;
                continue;
            };
            let is_allowed = match self.parameters.get(id.index())?.as_ref()? {
                Shape::Text if !is_free_of_controls(&only.text, syntax) => false,
                Shape::Text if id == known::TZID_PARAMETER => !only.text.is_empty() && !only.quoted,
                Shape::Text => {
                    !only.text.is_empty()
                        && first_of(only.text.as_bytes(), b"\\") == only.text.len()
                        && !damage::is_suspect(&only.text)
                }
                shape => shape.accepts(&only.text, 0, syntax),
            };
            if !is_allowed || bit(id) & allowed & !seen == 0 {
                return None;
            }
            seen |= bit(id);
        }
        Some(seen)
    }
}

/// The reader of iCalendar has seen to that, and no shape but text lets one pass.
#[inline(always)]
fn is_free_of_controls(text: &str, syntax: Syntax) -> bool {
    syntax == Syntax::Ics || first_control(text.as_bytes()) == text.len()
}

/// `constraints` name the property. The parameters in `unsettled` have a shortcut on none.
fn of_property(
    rules: &RuleSet,
    component: &ComponentDefinition,
    id: PropertyId,
    constraints: &[&Constraint],
    unsettled: u64,
) -> Option<PropertyShortcut> {
    let (definition, cardinality) = (rules.property(id), component.cardinality[id.index()]);
    let is_listed = cardinality != Cardinality::Unlisted || definition.anywhere;
    let is_current = definition.about.deprecated.is_none() && definition.replaced_by.is_none();
    if !is_listed || !is_current || definition.explicit_type || !definition.parts.is_empty() {
        return None;
    }
    let own = || constraints.iter().filter(|it| it.parameter.is_none());
    if !own().all(|constraint| only_restricts_values(constraint)) {
        return None;
    }
    let restrictions = definition.value.iter().chain(own().flat_map(|constraint| &constraint.value));
    let value = Shape::of(definition.types[0], &restrictions.map(|rules| &**rules).collect::<Vec<_>>())?;
    // One item of a list has no comma, but a URI may.
    if definition.list && matches!(value, Shape::Uri | Shape::Address) {
        return None;
    }
    let mut parameters = listed_parameters(rules, definition);
    if matches!(value, Shape::AnyTime) && definition.types.contains(&ValueType::Date) {
        parameters |= bit(known::VALUE);
    }
    parameters &= !(unsettled | unsettled_parameters(constraints.iter().copied()));
    let is_repeatable = !cardinality.is_single();
    Some(PropertyShortcut { value, is_repeatable, parameters })
}

/// The [`bit`]s of the parameters that these constraints leave to the full path.
fn unsettled_parameters<'c>(constraints: impl Iterator<Item = &'c Constraint>) -> u64 {
    let unsettled = constraints.filter_map(|it| it.parameter.filter(|_| !is_settled_by_tokens(it)));
    unsettled.fold(0, |bits, id| bits | bit(id))
}

/// Without those that change how the value is read.
fn listed_parameters(rules: &RuleSet, definition: &PropertyDefinition) -> u64 {
    let listed = definition.parameters.as_ref().map_or(u64::MAX, |listed| {
        let anywhere = (0..).map(ParameterId).zip(&rules.parameters).take(64).filter(|(_, it)| it.anywhere);
        let all = listed.iter().copied().chain(anywhere.map(|(id, _)| id));
        all.filter(|id| id.0 < 64).fold(0, |bits, id| bits | bit(id))
    });
    listed & !bit(known::VALUE) & !bit(known::ENCODING)
}

fn of_parameter(rules: &RuleSet, id: ParameterId, constraints: &[&Constraint]) -> Option<Shape> {
    let definition = rules.parameter(id);
    if definition.about.deprecated.is_some() {
        return None;
    }
    let only = |values: &[&str]| ValueRules {
        values: values.iter().map(|&value| value.to_owned()).collect(),
        ..ValueRules::default()
    };
    let (value_type, mut made) = match (id, definition.value_type) {
        (known::VALUE, _) => (ValueType::Text, vec![only(&["DATE"])]),
        (_, ValueType::Boolean) => (ValueType::Text, vec![only(&["TRUE", "FALSE"])]),
        (_, value_type) => (value_type, Vec::new()),
    };
    let own = || constraints.iter().filter(|it| it.parameter == Some(id) && is_settled_by_tokens(it));
    for tokens in own().filter_map(|constraint| triggering_tokens(constraint)) {
        made.push(ValueRules { not_values: tokens.iter().cloned().collect(), ..ValueRules::default() });
    }
    let given = definition.value.iter().chain(own().flat_map(|constraint| &constraint.value));
    Shape::of(value_type, &made.iter().chain(given.map(|rules| &**rules)).collect::<Vec<_>>())
}

/// Whether a parameter's constraint finds nothing as long as certain values are avoided.
fn is_settled_by_tokens(constraint: &Constraint) -> bool {
    only_restricts_values(constraint) || triggering_tokens(constraint).is_some()
}

/// The only values of its parameter to which the constraint applies.
fn triggering_tokens(constraint: &Constraint) -> Option<&[String]> {
    constraint.when.iter().find_map(|condition| match (condition.subject, &condition.test) {
        (Subject::Member(_, Member::Parameter(id)), Test::OneOf(tokens)) => {
            (Some(id) == constraint.parameter).then_some(tokens.as_slice())
        }
        _ => None,
    })
}

/// Conditions do not matter then: a value that passes is fine whether they hold or not.
fn only_restricts_values(constraint: &Constraint) -> bool {
    constraint.assertions.iter().all(Assertion::is_on_repeats) && constraint.types.is_empty()
}

impl Shape {
    fn of(value_type: ValueType, restrictions: &[&ValueRules]) -> Option<Self> {
        let (mut has_tokens, mut forms, mut bounds) = (false, Vec::new(), None::<(f64, f64)>);
        for rules in restrictions {
            // Every field is named, so that a new value key cannot be overlooked here.
            let ValueRules {
                values,
                open: _,
                misspellings: _,
                not_values,
                min,
                max,
                has_duration_limit: _,
                form,
                max_length: None,
                pattern: None,
                not_pattern: None,
                format: None,
            } = rules
            else {
                return None;
            };
            has_tokens |= !values.is_empty() || not_values.iter().any(|token| !token.is_empty());
            forms.extend(*form);
            if min.is_some() || max.is_some() {
                let (low, high) = bounds.unwrap_or((f64::MIN, f64::MAX));
                bounds = Some((low.max(min.unwrap_or(low)), high.min(max.unwrap_or(high))));
            }
        }
        Some(match (value_type, has_tokens, &forms[..], bounds) {
            (ValueType::Text, false, [], None) => Self::Text,
            (ValueType::Text, true, [], None) => {
                let allowed = ValueRules::common_tokens(restrictions.iter().copied());
                let plain =
                    allowed.filter(|it| !it.contains([',', ';', '\\']) && !it.contains(char::is_control));
                Self::Tokens(Box::new(ShortTokens::new(plain)))
            }
            (ValueType::Integer, false, [], _) => {
                Self::Digits(bounds.map_or(0.0..=f64::MAX, |(low, high)| low..=high))
            }
            (ValueType::DateTime, false, [], None) => Self::AnyTime,
            (ValueType::DateTime, false, [Form::Utc], None) => Self::UtcTime,
            (ValueType::Uri, false, [], None) => Self::Uri,
            (ValueType::CalAddress, false, [], None) => Self::Address,
            _ => return None,
        })
    }

    /// `parameters` are the bits of those beside the value. A VALUE among them says DATE.
    #[inline(always)]
    fn accepts(&self, value: &str, parameters: u64, syntax: Syntax) -> bool {
        const ZONE: u64 = bit(known::TZID_PARAMETER);
        const DATE: u64 = bit(known::VALUE);
        match self {
            Self::Text => {
                let signs = Signs::of(value.as_bytes());
                !value.is_empty()
                    && signs.has_sound_escapes
                    && !(signs.may_have_damage && damage::has_sign_of_damage(value))
                    && placeholder::whole(value).is_none()
                    && is_free_of_controls(value, syntax)
            }
            Self::Tokens(tokens) => tokens.has(value),
            Self::Digits(range) => {
                value.parse::<u16>().is_ok_and(|number| range.contains(&f64::from(number)))
            }
            Self::UtcTime | Self::AnyTime => DateTime::read(value).is_some_and(|time| {
                let is_any = matches!(self, Self::AnyTime);
                let bytes = value.as_bytes();
                !time.leap_second
                    && bytes.get(8) != Some(&b't')
                    && bytes.get(15) != Some(&b'z')
                    && match time.form {
                        TimeForm::Utc => parameters & (ZONE | DATE) == 0,
                        TimeForm::Local => is_any && parameters & DATE == 0,
                        TimeForm::Date => parameters & (ZONE | DATE) == DATE,
                    }
            }),
            Self::Uri => uri::is_valid(value) && link::fault(value).is_none(),
            Self::Address => address::is_ordinary(value),
        }
    }
}
