//! Patterns for properties, parameters and values.

use std::collections::BTreeSet;

use super::facets::{Facets, any_case};
use super::shape::{Method, Most, SLOT_STEPS, Shape, Slot, Slots, Splitter, is_error};
use super::text::{choice, element, interleave, literal, other_element};
use super::{Grammar, occurrences};
use crate::catalog::Rule;
use crate::model::{ComponentId, ParameterId, PropertyId, known};
use crate::rules::{Form, Member, PropertyDefinition, ValueRules};
use crate::value::ValueType;

impl Grammar<'_> {
    /// The property as one component takes it; `facets` is what that component's shape demands of it.
    pub(super) fn property(
        &mut self,
        id: PropertyId,
        parent: ComponentId,
        method: &Method,
        facets: &Facets,
    ) -> String {
        let rules = self.rules;
        let definition = rules.property(id);
        let constraints = rules.component(parent).constraints.iter().map(|&index| &rules.constraints[index]);
        let search = || constraints.clone().map(|it| 1 + it.properties.len() / 16).sum::<usize>() / 4;
        if !(self.work.spend(SLOT_STEPS * rules.parameters.len()) && self.work.spend(search())) {
            return String::new();
        }
        let own: BTreeSet<_> = definition.parameters.iter().flatten().collect();
        let listed = |parameter| own.contains(&parameter);
        let mut slots = Slots::new();
        let is_taken = |&id: &ParameterId| id != known::VALUE && (listed(id) || rules.parameter(id).anywhere);
        for parameter in (0..rules.parameters.len() as u16).map(ParameterId).filter(is_taken) {
            let single = definition.parameters.is_some()
                && !rules.parameter(parameter).repeatable
                && is_error(rules, Rule::REPEATED_PARAMETER);
            let most = if single { Most::Once } else { Most::Many };
            slots.insert(Member::Parameter(parameter), Slot::new(false, most));
        }
        let mut shape = Shape::new(slots);
        (shape.types, shape.facets) = (definition.types.clone(), facets.clone());
        self.narrow(&mut shape.facets, definition.value.as_deref());
        let mut shapes = vec![shape];
        let splitter = Splitter { rules, method, is_property: true, work: self.work };
        for constraint in constraints {
            // What holds for any property is spelt out only where the property lists the parameter.
            if constraint.properties.contains(&id)
                || constraint.properties.is_empty()
                    && constraint.is_on_properties()
                    && constraint.parameter.is_none_or(listed)
            {
                splitter.apply(constraint, &mut shapes);
            }
        }
        let content = choice(shapes.iter().map(|shape| self.property_content(definition, shape)));
        let name = &definition.about.name;
        self.definitions.define(&format!("property.{}", name.to_ascii_lowercase()), element(name, &content))
    }

    fn narrow(&self, facets: &mut Facets, value: Option<&ValueRules>) {
        if let Some(value) = value {
            facets.narrow(value, |rule| is_error(self.rules, rule));
        }
    }

    fn property_content(&mut self, definition: &PropertyDefinition, shape: &Shape) -> String {
        if !self.work.spend(1) {
            return String::new();
        }
        let mut values = Vec::new();
        if definition.parts.is_empty() {
            for &value_type in &shape.types {
                let value = element(value_type.name(), &self.data(value_type, &shape.facets));
                values.push(if definition.list { value + "+" } else { value });
            }
        } else {
            let mut parts = Vec::new();
            for part in &definition.parts {
                let mut facets = Facets::default();
                self.narrow(&mut facets, part.value.as_deref());
                let value = element(&part.name, &self.data(definition.types[0], &facets));
                parts.push(if part.optional { value + "?" } else { value });
            }
            values.push(format!("({})", parts.join(", ")));
        }
        // A converter that does not know the property writes its text as it stands (RFC 6321 5).
        values.push("unknown-value".to_owned());
        format!("({}, {})", self.parameters(definition, shape), choice(values))
    }

    fn parameters(&mut self, definition: &PropertyDefinition, shape: &Shape) -> String {
        let (mut names, mut items, mut required) = (Vec::new(), Vec::new(), false);
        for member in Shape::members(&[shape]) {
            if let (Member::Parameter(id), Some(slot)) = (member, shape.get(member)) {
                required |= slot.required;
                names.push(self.rules.parameter(id).about.name.as_str());
                items.extend(occurrences(slot, || self.parameter(id, &slot.facets)));
            }
        }
        items.push(other_element(names) + "*");
        let body = element("parameters", &interleave(items)) + if required { "" } else { "?" };
        let owner = if definition.parameters.as_ref().is_none_or(Vec::is_empty) {
            "common"
        } else {
            &definition.about.name
        };
        self.definitions.define(&format!("parameters.{}", owner.to_ascii_lowercase()), body)
    }

    fn parameter(&mut self, id: ParameterId, facets: &Facets) -> String {
        let is_plain = *facets == Facets::default();
        if let Some(name) = self.parameters.get(&id).filter(|_| is_plain) {
            return name.clone();
        }
        let definition = self.rules.parameter(id);
        let mut facets = facets.clone();
        self.narrow(&mut facets, definition.value.as_deref());
        let value = element(definition.value_type.name(), &self.data(definition.value_type, &facets));
        let content = format!("({value} | unknown-value){}", if definition.list { "+" } else { "" });
        let name = &definition.about.name;
        let name = self
            .definitions
            .define(&format!("parameter.{}", name.to_ascii_lowercase()), element(name, &content));
        self.parameters.extend(is_plain.then(|| (id, name.clone())));
        name
    }

    /// The content of a value element. The names are those of `values.rnc`.
    fn data(&mut self, value_type: ValueType, facets: &Facets) -> String {
        let name = match (value_type, facets.form) {
            (ValueType::Text | ValueType::Uid, _) => return self.text("xsd:string", None, facets),
            (ValueType::Uri | ValueType::CalAddress | ValueType::XmlReference, _) => {
                return self.text("xsd:token", Some("uri"), facets);
            }
            (ValueType::Integer, _) => {
                let within = |bound: f64| bound.clamp(i32::MIN.into(), i32::MAX.into());
                return number(
                    "xsd:int",
                    facets.min.map(f64::ceil).map(within),
                    facets.max.map(f64::floor).map(within),
                );
            }
            (ValueType::Float, _) => return number("xsd:double", facets.min, facets.max),
            (ValueType::Binary, _) => "xsd:base64Binary",
            (ValueType::Boolean, _) => "xsd:boolean",
            (ValueType::Date, _) => "date",
            (ValueType::DateTime, None) => "date-time",
            (ValueType::DateTime, Some(Form::Utc)) => "utc-time",
            (ValueType::DateTime, Some(Form::Local)) => "local-time",
            (ValueType::Period, None) => "period",
            (ValueType::Period, Some(Form::Utc)) => "utc-period",
            (ValueType::Period, Some(Form::Local)) => "local-period",
            (ValueType::Duration, _) if facets.min.is_some_and(|min| min >= 0.0) => "forward-duration",
            (ValueType::Duration, _) => "duration",
            (ValueType::Recur, _) => "recur",
            (ValueType::Time, _) => "time",
            (ValueType::UtcOffset, _) => "utc-offset",
        };
        name.to_owned()
    }

    fn text(&mut self, datatype: &str, syntax: Option<&str>, facets: &Facets) -> String {
        if !self.work.spend(facets.size()) {
            return String::new();
        }
        if let Some(only) = &facets.only {
            return choice(only.iter().map(|token| self.token(token)));
        }
        let syntax = syntax.or(facets.is_name.then_some("name"));
        let matching = |pattern: &String| format!("pattern = {}", literal(pattern));
        let mut refused: Vec<_> = facets.refused.iter().map(|token| self.token(token)).collect();
        refused.extend(
            facets.refused_patterns.iter().map(|pattern| format!("{datatype} {{ {} }}", matching(pattern))),
        );
        if refused.is_empty() && facets.patterns.is_empty() {
            return syntax.unwrap_or("text").to_owned();
        }
        // RELAX NG has no "and" for data, but "not not" does the same.
        refused.extend(syntax.map(|syntax| format!("({datatype} - {syntax})")));
        let mut data = datatype.to_owned();
        if !facets.patterns.is_empty() {
            data += &format!(" {{ {} }}", facets.patterns.iter().map(matching).collect::<Vec<_>>().join(" "));
        }
        if refused.is_empty() { data } else { format!("{data} - ({})", refused.join(" | ")) }
    }

    /// The literal is there for editors to offer, the pattern because case does not matter.
    fn token(&mut self, token: &str) -> String {
        let exact = format!("string {}", literal(token));
        if !token.bytes().any(|byte| byte.is_ascii_alphabetic()) {
            return exact;
        }
        let name: String = token.chars().filter(|&c| c.is_ascii_alphanumeric() || c == '-').collect();
        let body = format!("{exact} | xsd:string {{ pattern = {} }}", literal(&any_case(token)));
        self.definitions.define(&format!("token.{name}"), body)
    }
}

fn number(datatype: &str, min: Option<f64>, max: Option<f64>) -> String {
    let bounds = [("minInclusive", min), ("maxInclusive", max)];
    let bounds: Vec<_> =
        bounds.iter().filter_map(|(name, bound)| Some(format!("{name} = \"{}\"", (*bound)?))).collect();
    if bounds.is_empty() { datatype.to_owned() } else { format!("{datatype} {{ {} }}", bounds.join(" ")) }
}
