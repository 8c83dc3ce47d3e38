//! A RELAX NG grammar for xCal, generated from the active rules.
//!
//! It refuses only what calint reports as an error, and leaves out what a grammar cannot say.

mod facets;
mod property;
mod shape;
mod text;
mod work;

use std::collections::{BTreeMap, BTreeSet};

use shape::{Method, Most, SLOT_STEPS, Shape, Slot, Slots, Splitter, is_error};
use text::{Definitions, choice, element, interleave, other_element};
use work::Work;

use crate::base::limits::{COMPONENT_DEPTH, Refusal};
use crate::catalog::Rule;
use crate::model::{ComponentId, ParameterId, PropertyId, known};
use crate::rules::{Cardinality, Member, RuleSet, Subject, Test};

const HEAD: &str = "\
# xCal (RFC 6321), as written by `calint schema --format rnc` from the active rules. Do not edit.
# It refuses only what calint reports as an error. docs/schema.md says what it cannot see.

default namespace = \"urn:ietf:params:xml:ns:icalendar-2.0\"
";

/// The grammar in RELAX NG's compact syntax.
pub(crate) fn relax_ng(rules: &RuleSet) -> Result<String, Refusal> {
    let work = &Work::default();
    let mut grammar = Grammar {
        rules,
        work,
        definitions: Definitions::new(work),
        components: BTreeMap::new(),
        parameters: BTreeMap::new(),
        depth: 0,
    };
    let methods = named_methods(rules);
    let cases = [Method::Absent, Method::Other].into_iter().chain(methods.iter().cloned().map(Method::Named));
    let calendars = choice(cases.map(|method| grammar.calendar(&method, &methods)));
    let calendars = grammar.definitions.define("calendar", calendars);
    work.within_limit()?;
    let mut out =
        format!("{HEAD}\nstart = element icalendar {{ {calendars}+ }}\n\n{}\n", include_str!("values.rnc"));
    grammar.definitions.write(&mut out);
    Ok(out)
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
    work: &'g Work,
    definitions: Definitions<'g>,
    /// The names of the patterns made so far.
    components: BTreeMap<(ComponentId, Method), String>,
    /// The same for parameters that no constraint narrows.
    parameters: BTreeMap<ParameterId, String>,
    /// Of the component in hand.
    depth: usize,
}

impl Grammar<'_> {
    fn calendar(&mut self, method: &Method, named: &[String]) -> String {
        if !self.work.spend(1) {
            return String::new();
        }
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
        let unchecked = element(&self.rules.component(id).about.name, "anything");
        if self.depth == COMPONENT_DEPTH || !self.work.spend(1) {
            return unchecked;
        }
        // What a component that holds itself finds here meanwhile.
        self.components.insert(key.clone(), unchecked);
        self.depth += 1;
        let name = self.constrained(id, method, self.listed(id));
        self.depth -= 1;
        self.components.insert(key, name.clone());
        name
    }

    /// What the definitions say, before any constraint.
    fn listed(&self, id: ComponentId) -> Shape {
        let (rules, definition) = (self.rules, self.rules.component(id));
        let once = if is_error(rules, Rule::REPEATED_PROPERTY) { Most::Once } else { Most::Many };
        self.work.spend(
            2 * SLOT_STEPS * (rules.properties.len() + rules.components.len()) + definition.constraints.len(),
        );
        let mut slots = Slots::new();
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
            slots.insert(Member::Property(PropertyId(number)), slot);
        }
        let mut hold = |child, most| slots.insert(Member::Component(child), Slot::new(false, most));
        if is_error(rules, Rule::MISPLACED_COMPONENT) {
            (0..rules.components.len() as u16).for_each(|child| _ = hold(ComponentId(child), Most::Never));
        }
        definition.components.iter().for_each(|&child| _ = hold(child, Most::Many));
        Shape::new(slots)
    }

    fn constrained(&mut self, id: ComponentId, method: &Method, shape: Shape) -> String {
        let rules = self.rules;
        let mut shapes = vec![shape];
        let splitter = Splitter { rules, method, is_property: false, work: self.work };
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
        if !self.work.spend(2 * SLOT_STEPS * self.rules.components.len()) {
            return String::new();
        }
        for id in (0..self.rules.components.len() as u16).map(ComponentId) {
            if let Some(slot) = shape.get(Member::Component(id)) {
                names.push(self.rules.component(id).about.name.as_str());
                items.extend(occurrences(slot, || self.component(id, method)));
                required |= slot.required;
            }
        }
        let other = self.definitions.define("other-component", other_element(names));
        let any = shape.get(Member::AnyComponent);
        match any.map(|slot| (slot.required && !required, slot.most)) {
            Some((_, Most::Never)) => return element("components", "empty") + "?",
            // One of them must be there: try each in turn.
            Some((true, _)) if self.work.spend(2 * SLOT_STEPS * items.len().pow(2)) => {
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
        if !self.work.spend((2 * SLOT_STEPS + shapes.len()) * self.rules.properties.len()) {
            return String::new();
        }
        let ids: Vec<_> = (Shape::members(shapes).into_iter())
            .filter_map(|member| if let Member::Property(id) = member { Some(id) } else { None })
            .collect();
        let unrestricted = Slot::new(false, Most::Many);
        let (mut common, mut differences) = (Vec::new(), vec![Vec::new(); shapes.len()]);
        let mut required = vec![false; shapes.len()];
        for &id in &ids {
            let slots: Vec<_> =
                shapes.iter().map(|shape| shape.get(Member::Property(id)).unwrap_or(&unrestricted)).collect();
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
        let grammar = relax_ng(&RuleSet::standard()).unwrap();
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
            relax_ng(&RuleSet::new(Recipe { files, ..Recipe::default() }).unwrap()).unwrap()
        };
        assert!(grammar("error").contains(r#""A-[0-9]+""#));
        assert_eq!(grammar("warning"), relax_ng(&RuleSet::standard()).unwrap());
    }
}
