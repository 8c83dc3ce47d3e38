//! Writers: from the model to RFC 5545, 6321 or 7265, with nothing lost.

mod carried;
pub(crate) mod ics;
pub(crate) mod jcal;
mod output;
mod recur;
mod scalar;
#[cfg(test)]
mod tests;
pub(crate) mod typed;
mod writer;
pub(crate) mod xcal;

use carried::{Carried, cannot, may_lose_characters};
pub(crate) use output::{Chunk, Components, Output, write_components};
pub(crate) use writer::{Format, INDENT, Writer};

use crate::base::scan::loose_name_length;
use crate::base::{limits, quote};
use crate::model::{Component, Property, Text, known};
use crate::rules::RuleSet;
use crate::value::ValueType;

impl<'r> Writer<'r> {
    fn new(format: Format, rules: &'r RuleSet) -> Self {
        Self { format, rules, out: String::new(), obstacles: Vec::new() }
    }

    /// One component by itself, without a last line ending.
    pub fn fragment(format: Format, rules: &'r RuleSet, component: &Component<'_>) -> Option<String> {
        let mut writer = Self::new(format, rules);
        writer.component(component, 0);
        writer.obstacles.is_empty().then_some(writer.out)
    }

    fn component(&mut self, component: &Component<'_>, level: usize) {
        let has_children = !component.components.is_empty();
        self.open(component, level, has_children);
        self.children(component.components, level);
        self.close(component, level, has_children);
    }

    /// All that comes before its subcomponents.
    fn open(&mut self, component: &Component<'_>, level: usize, has_children: bool) {
        self.check_component_name(component.name);
        match self.format {
            Format::Ics => self.open_ics(component),
            Format::Xcal => self.open_xcal(component, level, has_children),
            Format::Jcal => self.open_jcal(component, level),
        }
    }

    /// `level` is that of their parent.
    fn children(&mut self, children: &[Component<'_>], level: usize) {
        for (index, child) in children.iter().enumerate() {
            self.separate(index);
            self.new_line(level + 2);
            self.component(child, level + 2);
        }
    }

    /// Comes before each item of a list.
    fn separate(&mut self, index: usize) {
        if index > 0 && self.format == Format::Jcal {
            self.out.push(',');
        }
    }

    fn close(&mut self, component: &Component<'_>, level: usize, has_children: bool) {
        match self.format {
            Format::Ics => self.close_ics(component),
            Format::Xcal => self.close_xcal(component, level, has_children),
            Format::Jcal => self.close_jcal(level, has_children),
        }
    }

    fn check_component_name(&mut self, name: Text<'_>) {
        self.note(check_name(self.format, name));
        if self.format == Format::Xcal && (name.is("PROPERTIES") || name.is("COMPONENTS")) {
            self.note(Err(cannot(name, format!("xCal has another use for the name {}", quote(&name)))));
        }
    }

    /// Notes the obstacles that writing the component would, and writes as little as that takes.
    fn find_obstacles(&mut self, component: &Component<'_>) {
        self.check_component_name(component.name);
        for property in component.properties {
            let is_plain = is_plain(self.format, self.rules, property);
            if !is_plain || cfg!(debug_assertions) {
                let before = self.obstacles.len();
                self.property(property);
                self.out.clear();
                debug_assert!(!is_plain || self.obstacles.len() == before, "{property:?} is not plain");
            }
        }
        component.components.iter().for_each(|child| self.find_obstacles(child));
    }

    fn property(&mut self, property: &Property<'_>) {
        let checked = check_names(self.format, property).and_then(|()| check_items(self.rules, property));
        let written = checked.and_then(|()| match self.format {
            Format::Ics => ics::property(&mut self.out, self.rules, property),
            Format::Xcal => xcal::property(&mut self.out, self.rules, property),
            Format::Jcal => jcal::property(&mut self.out, self.rules, property),
        });
        self.note(written);
    }

    fn note(&mut self, outcome: Carried<()>) {
        if let Err(obstacle) = outcome
            && self.obstacles.len() <= limits::FINDINGS
        {
            self.obstacles.push(*obstacle);
        }
    }

    fn new_line(&mut self, level: usize) {
        const INDENTED: &str = "\n                ";
        if self.format == Format::Ics {
            self.out.push_str("\r\n");
        } else if let Some(start) = INDENTED.get(..=level * INDENT.len()) {
            self.out.push_str(start);
        } else {
            self.out.push('\n');
            self.out.extend(std::iter::repeat_n(INDENT, level));
        }
    }
}

/// Whether the format surely carries it, which is far quicker to tell than it is to write.
fn is_plain(format: Format, rules: &RuleSet, property: &Property<'_>) -> bool {
    let parameters = property.parameters;
    let mut parameter_values = parameters.iter().flat_map(|parameter| parameter.values);
    let has_usual_type = || {
        property.id.is_none_or(|id| !rules.property(id).explicit_type)
            && !parameters
                .iter()
                .any(|parameter| matches!(parameter.id, Some(known::VALUE | known::ENCODING)))
    };
    let is_repeat =
        |index: usize| parameters[..index].iter().any(|earlier| earlier.id == parameters[index].id);
    property.value.len() <= limits::CONVERTED_ITEMS
        && check_names(format, property).is_ok()
        && (format == Format::Ics || has_usual_type())
        && match format {
            Format::Jcal => !(1..parameters.len()).any(is_repeat),
            _ => {
                !may_lose_characters(&property.value)
                    && !parameter_values.any(|it| may_lose_characters(&it.text))
            }
        }
}

fn check_names(format: Format, property: &Property<'_>) -> Carried<()> {
    if property.name.is("BEGIN") || property.name.is("END") {
        return Err(cannot(property.name, format!("a property cannot be named {}", quote(&property.name))));
    }
    check_name(format, property.name)?;
    property.parameters.iter().try_for_each(|parameter| check_name(format, parameter.name))
}

fn check_items(rules: &RuleSet, property: &Property<'_>) -> Carried<()> {
    let may_be_list = || {
        property.id.is_none_or(|id| rules.property(id).list)
            || rules.value_type(property) == Some(ValueType::Recur)
    };
    if property.value.len() > limits::CONVERTED_ITEMS
        && may_be_list()
        && memchr::memchr2_iter(b',', b';', property.value.as_bytes()).nth(limits::CONVERTED_ITEMS).is_some()
    {
        let refusal = limits::Refusal::new("items in one value", limits::CONVERTED_ITEMS);
        return Err(cannot(property.name, refusal.to_string()));
    }
    Ok(())
}

/// Real feeds have `_` and `.` in names. That is a fault, but one that every format can carry.
fn check_name(format: Format, name: Text<'_>) -> Carried<()> {
    if name.is_empty() || loose_name_length(name.as_bytes()) < name.len() {
        return Err(cannot(name, format!("{} cannot be written as a name", quote(&name))));
    }
    if format == Format::Xcal && !name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
        return Err(cannot(
            name,
            format!("XML cannot carry the name {}: it must start with a letter", quote(&name)),
        ));
    }
    Ok(())
}
