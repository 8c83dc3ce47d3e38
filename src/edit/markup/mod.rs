//! The editor's changes in xCal and jCal.
//!
//! A property is changed in the model, written out before and after, and only the difference is
//! carried over to the source.

mod difference;
mod json;
mod layout;
#[cfg(test)]
mod tests;
mod tree;
mod xml;

use bumpalo::Bump;
use tree::Tree;

use super::change::Change;
use crate::base::limits::{MARKUP_EDIT_WORK, REPEATED_BYTES};
use crate::base::span::Span;
use crate::base::splice::spliced;
use crate::diagnostic::Edit;
use crate::model::{Component, Parameter, ParameterValue, Property, Syntax, Text, known};
use crate::read::ics::read_fragment;
use crate::rules::RuleSet;
use crate::value::ValueType;
use crate::write::typed::{Typed, UNKNOWN};
use crate::write::{self, Format, Writer};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Language {
    Xml,
    Json,
}

#[derive(Clone, Copy)]
pub(super) struct Markup<'a> {
    text: &'a str,
    rules: &'a RuleSet,
    language: Language,
}

impl<'a> Markup<'a> {
    /// `None` for a format that is never edited.
    pub fn new(text: &'a str, syntax: Syntax, rules: &'a RuleSet) -> Option<Self> {
        let language = match syntax {
            Syntax::Xcal => Language::Xml,
            Syntax::Jcal => Language::Json,
            Syntax::Ics | Syntax::OldXcal => return None,
        };
        Some(Self { text, rules, language })
    }

    pub fn change(self, property: &Property<'_>, changes: &[Change<'_>]) -> Option<Vec<Edit>> {
        let is_list = property.id.is_none_or(|id| self.rules.property(id).list)
            || self.rules.value_type(property) == Some(ValueType::Recur);
        let most_items = if is_list { property.value.len() / 8 } else { 0 };
        if (most_items + property.parameters.len()) * property.span.len() > MARKUP_EDIT_WORK {
            return None;
        }
        let arena = Bump::new();
        let changed = self.changed(property, changes, &arena)?;
        let source = self.tree(self.text, property.span)?;
        // A foreign element is not written as a property is.
        if !source.property_name().eq_ignore_ascii_case(&property.name) || property.is(known::XML) {
            return None;
        }
        let is_untyped = source.type_name() == Some(UNKNOWN);
        let write = |property: &Property<'_>| {
            let stays_untyped = is_untyped && property.parameter(known::VALUE).is_none();
            self.write(property, stays_untyped, self.prefix(property.span)?)
        };
        let (old, new) = (write(property).unwrap_or_default(), write(&changed)?);
        let new = self.tree(&new, Span::new(0, new.len()))?;
        let old =
            self.tree(&old, Span::new(0, old.len())).filter(|old| old.type_name() == source.type_name());
        let carry = |old: &Tree<'_>| self.carry_over(&source, old, &new);
        old.as_ref().and_then(carry).or_else(|| carry(&source))
    }

    /// A content line in this language, with the prefix of the element at `beside`.
    fn write_line(self, line: &str, beside: Span) -> Option<String> {
        let (arena, line) = (Bump::new(), format!("BEGIN:VCALENDAR\r\n{line}\r\nEND:VCALENDAR\r\n"));
        let property = read_fragment(&line, self.rules, &arena)?.properties.first()?;
        self.write(property, false, self.prefix(beside)?)
    }

    pub fn replace_property(self, span: Span, line: &str) -> Option<Vec<Edit>> {
        Some(vec![Edit::replace(self.expendable(span)?, self.write_line(line, span)?)])
    }

    pub fn add_property(self, component: &Component<'_>, line: &str) -> Option<Vec<Edit>> {
        let new = self.write_line(line, component.begin)?;
        Some(vec![match component.properties.last() {
            Some(last) => self.insert_after(self.whole(last.span)?, &new),
            None => self.insert_first(self.list(component, "properties")?, &new),
        }])
    }

    pub fn add_component(self, parent: &Component<'_>, lines: &str) -> Option<Vec<Edit>> {
        let new = self.write_components(lines, parent.begin)?;
        Some(vec![self.insert_first(self.list(parent, "components")?, &new)])
    }

    pub fn replace_component(self, span: Span, lines: &str) -> Option<Vec<Edit>> {
        let new = self.write_components(lines, self.expendable(span)?)?;
        Some(vec![Edit::replace(span, self.laid_out_like(span.start(), &new))])
    }

    /// The span, unless it is only a part of an element, or text that an entity brought in.
    pub fn whole(self, span: Span) -> Option<Span> {
        let text = &self.text[span.range()];
        (self.language == Language::Json || (text.starts_with('<') && text.ends_with('>'))).then_some(span)
    }

    /// The same, unless a comment would go with it.
    pub fn expendable(self, span: Span) -> Option<Span> {
        self.whole(span).filter(|&span| !self.holds_comment(span))
    }

    fn holds_comment(self, span: Span) -> bool {
        self.language == Language::Xml && self.text[span.range()].contains("<!--")
    }

    fn tree<'t>(self, text: &'t str, span: Span) -> Option<Tree<'t>> {
        match self.language {
            Language::Xml => xml::tree(text, span),
            Language::Json => json::tree(text, span),
        }
    }

    /// The offset just inside a component's list of properties or of components.
    fn list(self, component: &Component<'_>, name: &str) -> Option<usize> {
        let after = component.properties.last().map(|last| last.span.end());
        match self.language {
            Language::Xml => xml::list(self.text, component.span, after, name),
            Language::Json => json::list(self.text, component, after, name == "components"),
        }
    }

    /// The namespace prefix, with its colon, of the element at `span`. `None` if it is too long.
    fn prefix(self, span: Span) -> Option<&'a str> {
        match self.language {
            Language::Xml => {
                Some(xml::prefix(&self.text[span.start()..])).filter(|it| it.len() <= REPEATED_BYTES)
            }
            Language::Json => Some(""),
        }
    }

    /// `None` if the value is too faulty to have a type, unless it is to have none.
    fn write(self, property: &Property<'_>, untyped: bool, prefix: &str) -> Option<String> {
        let rules = self.rules;
        let write = |typed: &Typed<'_>| {
            let mut out = String::new();
            match self.language {
                Language::Xml => write::xcal::typed(&mut out, rules, typed),
                Language::Json => write::jcal::typed(&mut out, rules, typed, write::jcal::Repeats::Keep)?,
            }
            Ok((untyped || typed.type_name != UNKNOWN || property.id.is_none()).then_some(out))
        };
        let out =
            if untyped { write(&Typed::untyped(property)) } else { Typed::with(rules, property, write) };
        Some(xml::with_prefix(&out.ok()??, prefix))
    }

    fn write_components(self, lines: &str, neighbour: Span) -> Option<String> {
        let (arena, lines) = (Bump::new(), format!("{}\r\n", lines.trim_end()));
        let components = read_fragment(&lines, self.rules, &arena)?.components;
        let format = if self.language == Language::Xml { Format::Xcal } else { Format::Jcal };
        let written = components.iter().map(|component| Writer::fragment(format, self.rules, component));
        let joined = written.collect::<Option<Vec<_>>>()?.join(&format!("{}\n", self.comma()));
        Some(xml::with_prefix(&joined, self.prefix(neighbour)?))
    }

    /// The property as the changes leave it.
    fn changed<'p>(
        self,
        property: &Property<'p>,
        changes: &[Change<'p>],
        arena: &'p Bump,
    ) -> Option<Property<'p>> {
        let (rules, text) = (self.rules, |text: &'p str| Text::new(text, Span::default()));
        let (mut name, mut parameters, mut splices) =
            (property.name, property.parameters.to_vec(), Vec::new());
        for change in changes {
            match *change {
                Change::Rename(new) => name = text(new),
                Change::Value(ref range, new) => splices.push((range.clone(), new)),
                Change::RemoveParameter(old) => {
                    parameters.retain(|other| !std::ptr::eq(other.values, old.values))
                }
                Change::SetParameter(name, value) => {
                    let values = arena.alloc([ParameterValue { text: text(value), quoted: false }]);
                    let new = Parameter {
                        name: text(name),
                        id: rules.parameter_id(name),
                        span: Span::default(),
                        values,
                    };
                    match parameters.iter_mut().find(|old| old.name.is(name)) {
                        Some(old) => *old = new,
                        None => parameters.push(new),
                    }
                }
            }
        }
        splices.sort_by_key(|(range, _)| (range.start, range.end));
        if !splices.is_sorted_by(|(first, _), (next, _)| first.end <= next.start) {
            return None;
        }
        let value: String = spliced(property.value.as_str(), splices).collect();
        let (parameters, value) = (arena.alloc_slice_copy(&parameters), text(arena.alloc_str(&value)));
        Some(Property::new(name, rules.property_id(&name), property.span, parameters, value))
    }
}
