//! A RELAX NG grammar for xCal, generated from the active rules.
//!
//! It refuses only what calint reports as an error, and leaves out what a grammar cannot say.

mod facets;
mod property;
mod shape;
mod text;

use std::collections::{BTreeMap, BTreeSet};

use crate::diagnostic::Severity;
use crate::rules::{Cardinality, ComponentId, Member, PropertyId, Rule, RuleSet, Subject, Test, known};
use shape::{Method, Most, Shape, Slot, Splitter};
use text::{Definitions, choice, element, interleave, other_element};

const HEAD: &str = "\
# xCal (RFC 6321), as written by `calint schema --format rnc` from the active rules. Do not edit.
# It refuses only what calint reports as an error. docs/schema.md says what it cannot see.

default namespace = \"urn:ietf:params:xml:ns:icalendar-2.0\"
";

/// The grammar in RELAX NG's compact syntax.
pub(crate) fn relax_ng(rules: &RuleSet) -> String {
    let mut grammar = Grammar { rules, definitions: Definitions::default(), components: BTreeMap::new() };
    let methods = named_methods(rules);
    let cases = [Method::Absent, Method::Other].into_iter().chain(methods.iter().cloned().map(Method::Named));
    let calendars = choice(cases.map(|method| grammar.calendar(&method, &methods)));
    let calendars = grammar.definitions.define("calendar", calendars);
    let mut out =
        format!("{HEAD}\nstart = element icalendar {{ {calendars}+ }}\n\n{}\n", include_str!("values.rnc"));
    grammar.definitions.write(&mut out);
    out
}

fn is_error(rules: &RuleSet, rule: Rule) -> bool {
    rules.severity(rule) == Some(Severity::Error)
}

/// The methods that some condition names.
fn named_methods(rules: &RuleSet) -> Vec<String> {
    let mut methods = BTreeSet::new();
    for constraint in &rules.constraints {
        for condition in constraint.calendar_when.iter().chain(&constraint.when).chain(&constraint.unless) {
            if let Subject::Member(_, Member::Property(known::METHOD)) = condition.subject
                && let Test::OneOf(tokens) | Test::NoneOf(tokens) = &condition.test
            {
                methods.extend(tokens.iter().map(|token| token.to_ascii_uppercase()));
            }
        }
    }
    methods.into_iter().collect()
}

/// A member's pattern with its repetition, or `None` if it must not occur.
fn occurrences(slot: &Slot, pattern: impl FnOnce() -> String) -> Option<String> {
    let repetition = match (slot.most, slot.required) {
        (Most::Never, _) => return None,
        (Most::Once, true) => "",
        (Most::Once, false) => "?",
        (Most::Many, true) => "+",
        (Most::Many, false) => "*",
    };
    Some(pattern() + repetition)
}

struct Grammar<'g> {
    rules: &'g RuleSet,
    definitions: Definitions,
    /// The names of the patterns made so far.
    components: BTreeMap<(ComponentId, Method), String>,
}

impl Grammar<'_> {
    fn calendar(&mut self, method: &Method, named: &[String]) -> String {
        let mut shape = self.listed(known::VCALENDAR);
        let slot = shape.slot(Member::Property(known::METHOD));
        match method {
            Method::Absent => slot.most = Most::Never,
            Method::Named(name) => slot.facets.keep_only(std::slice::from_ref(name)),
            Method::Other => slot.facets.refuse(named),
        }
        slot.required |= *method != Method::Absent;
        match slot.required && slot.most == Most::Never {
            true => choice([]),
            false => self.constrained(known::VCALENDAR, method, shape),
        }
    }

    fn component(&mut self, id: ComponentId, method: &Method) -> String {
        let key = (id, method.clone());
        if let Some(name) = self.components.get(&key) {
            return name.clone();
        }
        // What a component that holds itself finds here meanwhile.
        self.components.insert(key.clone(), element(&self.rules.component(id).about.name, "anything"));
        let name = self.constrained(id, method, self.listed(id));
        self.components.insert(key, name.clone());
        name
    }

    /// What the definitions say, before any constraint.
    fn listed(&self, id: ComponentId) -> Shape {
        let (rules, definition) = (self.rules, self.rules.component(id));
        let once = if is_error(rules, Rule::REPEATED_PROPERTY) { Most::Once } else { Most::Many };
        let mut shape = Shape::default();
        for (number, property) in (0..).zip(&rules.properties) {
            let slot = match definition.cardinality[usize::from(number)] {
                Cardinality::Required => Slot::new(is_error(rules, Rule::MISSING_PROPERTY), once),
                Cardinality::Optional => Slot::new(false, once),
                Cardinality::Repeatable => Slot::new(false, Most::Many),
                Cardinality::Unlisted if property.anywhere => Slot::new(false, Most::Many),
                Cardinality::Unlisted
                    if !definition.any_property && is_error(rules, Rule::MISPLACED_PROPERTY) =>
                {
                    Slot::new(false, Most::Never)
                }
                Cardinality::Unlisted => continue,
            };
            shape.slots.insert(Member::Property(PropertyId(number)), slot);
        }
        for child in (0..rules.components.len() as u16).map(ComponentId) {
            if definition.components.contains(&child) {
                shape.slots.insert(Member::Component(child), Slot::new(false, Most::Many));
            } else if is_error(rules, Rule::MISPLACED_COMPONENT) {
                shape.slots.insert(Member::Component(child), Slot::new(false, Most::Never));
            }
        }
        shape
    }

    fn constrained(&mut self, id: ComponentId, method: &Method, shape: Shape) -> String {
        let rules = self.rules;
        let mut shapes = vec![shape];
        let splitter = Splitter { rules, method, is_property: false };
        for constraint in rules.component(id).constraints.iter().map(|&index| &rules.constraints[index]) {
            if !constraint.is_on_properties() {
                splitter.apply(constraint, &mut shapes);
            }
        }
        let name = &rules.component(id).about.name;
        let stem = match method {
            Method::Absent => name.to_ascii_lowercase(),
            Method::Other => format!("{name}.other").to_ascii_lowercase(),
            Method::Named(method) => {
                let method = method.replace(|c: char| !c.is_ascii_alphanumeric(), "-");
                format!("{name}.{method}").to_ascii_lowercase()
            }
        };
        // Shapes that hold the same components share one pattern for their properties.
        let mut groups: Vec<(String, Vec<&Shape>)> = Vec::new();
        for shape in &shapes {
            let children = self.children(shape, method);
            match groups.iter_mut().find(|(other, _)| *other == children) {
                Some((_, group)) => group.push(shape),
                None => groups.push((children, vec![shape])),
            }
        }
        let contents = groups.iter().map(|(children, group)| {
            let properties = self.properties(id, method, group);
            format!(
                "({}, {children})",
                self.definitions.define(&format!("component.{stem}.properties"), properties)
            )
        });
        let body = element(name, &choice(contents));
        self.definitions.define(&format!("component.{stem}"), body)
    }

    fn children(&mut self, shape: &Shape, method: &Method) -> String {
        let (mut names, mut items, mut alternatives) = (Vec::new(), Vec::new(), Vec::new());
        let mut required = false;
        for (&member, slot) in &shape.slots {
            if let Member::Component(id) = member {
                names.push(self.rules.component(id).about.name.as_str());
                items.extend(occurrences(slot, || self.component(id, method)));
                required |= slot.required;
            }
        }
        let other = self.definitions.define("other-component", other_element(names));
        let any = shape.slots.get(&Member::AnyComponent);
        match any.map(|slot| (slot.required && !required, slot.most)) {
            Some((_, Most::Never)) => return element("components", "empty") + "?",
            // One of them must be there: try each in turn.
            Some((true, _)) => {
                items.push(other + "*");
                for index in 0..items.len() {
                    let mut items = items.clone();
                    let repeats = items[index].pop() == Some('*');
                    items[index].push_str(if repeats { "+" } else { "" });
                    alternatives.push(interleave(items));
                }
                required = true;
            }
            _ => {
                items.push(other + "*");
                alternatives.push(interleave(items));
            }
        }
        element("components", &choice(alternatives)) + if required { "" } else { "?" }
    }

    /// What all the shapes agree on, interleaved with a choice between their differences.
    fn properties(&mut self, parent: ComponentId, method: &Method, shapes: &[&Shape]) -> String {
        let ids: BTreeSet<_> = (shapes.iter().flat_map(|shape| shape.slots.keys()))
            .filter_map(|member| if let Member::Property(id) = member { Some(*id) } else { None })
            .collect();
        let unrestricted = Slot::new(false, Most::Many);
        let (mut common, mut differences) = (Vec::new(), vec![Vec::new(); shapes.len()]);
        let mut required = vec![false; shapes.len()];
        for &id in &ids {
            let slots: Vec<_> = shapes
                .iter()
                .map(|shape| shape.slots.get(&Member::Property(id)).unwrap_or(&unrestricted))
                .collect();
            required.iter_mut().zip(&slots).for_each(|(required, slot)| *required |= slot.required);
            let mut pattern =
                |slot: &Slot| occurrences(slot, || self.property(id, parent, method, &slot.facets));
            if slots.iter().all(|slot| slot == &slots[0]) {
                common.extend(pattern(slots[0]));
            } else {
                let mut made: Vec<(&Slot, Option<String>)> = Vec::new();
                for (items, slot) in differences.iter_mut().zip(slots) {
                    let index = made.iter().position(|(other, _)| *other == slot).unwrap_or_else(|| {
                        made.push((slot, pattern(slot)));
                        made.len() - 1
                    });
                    items.extend(made[index].1.clone());
                }
            }
        }
        if differences.iter().any(|items| !items.is_empty()) {
            common.insert(0, choice(differences.into_iter().map(interleave)));
        }
        let others = other_element(ids.iter().map(|&id| self.rules.property(id).about.name.as_str()));
        let name = self.rules.component(parent).about.name.to_ascii_lowercase();
        common.push(self.definitions.define(&format!("other-property.{name}"), others) + "*");
        element("properties", &interleave(common)) + if required.contains(&false) { "?" } else { "" }
    }
}

#[cfg(test)]
mod tests {
    use super::relax_ng;
    use crate::rules::{Recipe, RuleSet, UserFile};

    #[test]
    fn the_published_grammar_is_current() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/schema/xcal.rnc");
        let grammar = relax_ng(&RuleSet::standard());
        if std::env::var_os("CALINT_BLESS").is_some() {
            std::fs::write(path, &grammar).unwrap();
        }
        let published = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
        assert!(published == grammar, "schema/xcal.rnc is out of date; run the tests with CALINT_BLESS=1");
    }

    #[test]
    fn only_errors_narrow_the_grammar() {
        let grammar = |severity: &str| {
            let yaml = format!(
                "version: 1\nrules: {{room: {{severity: {severity}, finds: x}}}}\n\
                 constraints: [{{property: LOCATION, pattern: 'A-[0-9]+', rule: room}}]"
            );
            let files = vec![UserFile { name: "house.yaml".into(), yaml }];
            relax_ng(&RuleSet::new(Recipe { files, ..Recipe::default() }).unwrap())
        };
        assert!(grammar("error").contains(r#""A-[0-9]+""#));
        assert_eq!(grammar("warning"), relax_ng(&RuleSet::standard()));
    }
}
