//! Writers: from the model to RFC 5545, 6321 or 7265, with nothing lost.

mod carried;
pub(crate) mod ics;
pub(crate) mod jcal;
mod recur;
mod scalar;
#[cfg(test)]
mod tests;
pub(crate) mod typed;
mod writer;
pub(crate) mod xcal;

use carried::{Carried, cannot};
pub(crate) use writer::{Format, INDENT, Writer};

use crate::base::{limits, quote};
use crate::diagnostic::Finding;
use crate::model::{Component, Property, Text};
use crate::read::Document;
use crate::rules::RuleSet;
use crate::value::ValueType;

impl<'r> Writer<'r> {
    pub fn new(format: Format, rules: &'r RuleSet) -> Self {
        let out = if format == Format::Xcal { xcal::HEAD.to_owned() } else { String::new() };
        Self { format, rules, out, calendars: 0, obstacles: Vec::new() }
    }

    /// Returns what the format cannot carry. If there is any, the output is of no use.
    pub fn add(&mut self, document: &Document<'_>) -> Vec<Finding> {
        for calendar in &document.calendars {
            let root = &calendar.root;
            if calendar.implied && root.components.is_empty() {
                self.obstacles.push(*cannot(root.name, "these loose properties make no calendar"));
                continue;
            }
            if self.format == Format::Jcal && self.calendars > 0 {
                self.out.push_str(",\n");
            }
            self.component(root, usize::from(self.format == Format::Xcal));
            if self.format != Format::Jcal {
                self.new_line(0);
            }
            self.calendars += 1;
        }
        std::mem::take(&mut self.obstacles)
    }

    /// `None` if there was no calendar.
    pub fn finish(self) -> Option<String> {
        match (self.calendars, self.format) {
            (0, _) => None,
            (_, Format::Ics) => Some(self.out),
            (_, Format::Xcal) => Some(self.out + xcal::TAIL),
            (1, Format::Jcal) => Some(self.out + "\n"),
            (_, Format::Jcal) => Some(format!("[\n{}\n]\n", self.out)),
        }
    }

    /// One component by itself, without a last line ending.
    pub fn fragment(format: Format, rules: &'r RuleSet, component: &Component<'_>) -> Option<String> {
        let mut writer = Self { out: String::new(), ..Self::new(format, rules) };
        writer.component(component, 0);
        writer.obstacles.is_empty().then_some(writer.out)
    }

    fn component(&mut self, component: &Component<'_>, level: usize) {
        let name = component.name;
        self.note(check_name(self.format, name));
        if self.format == Format::Xcal && (name.is("PROPERTIES") || name.is("COMPONENTS")) {
            self.note(Err(cannot(name, format!("xCal has another use for the name {}", quote(&name)))));
        }
        match self.format {
            Format::Ics => self.ics_component(component),
            Format::Xcal => self.xcal_component(component, level),
            Format::Jcal => self.jcal_component(component, level),
        }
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
        self.obstacles.extend(outcome.err().filter(|_| self.obstacles.len() <= limits::FINDINGS).map(|e| *e));
    }

    fn new_line(&mut self, level: usize) {
        self.out.push_str(if self.format == Format::Ics { "\r\n" } else { "\n" });
        self.out.extend(std::iter::repeat_n(INDENT, level));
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
    let mut separators = memchr::memchr2_iter(b',', b';', property.value.as_bytes());
    if property.value.len() > limits::CONVERTED_ITEMS
        && may_be_list()
        && separators.nth(limits::CONVERTED_ITEMS).is_some()
    {
        let refusal = limits::Refusal::new("items in one value", limits::CONVERTED_ITEMS);
        return Err(cannot(property.name, refusal.to_string()));
    }
    Ok(())
}

/// Real feeds have `_` and `.` in names. That is a fault, but one that every format can carry.
fn check_name(format: Format, name: Text<'_>) -> Carried<()> {
    if name.is_empty() || !name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte)) {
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
