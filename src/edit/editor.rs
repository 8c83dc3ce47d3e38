//! Turns a change to the model into minimal edits on the source, in the file's own format.
//!
//! Every method returns no edits where the format gives no way to make the change.

use std::ops::Range;

use super::change::Change;
use super::markup::Markup;
use crate::base::limits::{EDITS_PER_PROPERTY, REPEATED_BYTES};
use crate::base::span::Span;
use crate::base::splice::common_ends;
use crate::diagnostic::Edit;
use crate::model::{Component, Property, Syntax, Text};
use crate::read::ics::line_ending;
use crate::rules::RuleSet;
use crate::write::ics::parameter_value;

#[derive(Clone, Copy)]
pub(crate) struct Editor<'a> {
    pub text: &'a str,
    pub syntax: Syntax,
    pub rules: &'a RuleSet,
}

impl Editor<'_> {
    pub fn change(&self, property: &Property<'_>, changes: &[Change<'_>]) -> Vec<Edit> {
        match self.syntax {
            Syntax::Ics => changes.iter().map(|change| change_line(property, change)).collect(),
            _ => self.in_markup(|markup| markup.change(property, changes)),
        }
    }

    /// Replaces `count` ranges of the value, which are in order.
    pub fn replace_each<'t>(
        &self,
        property: &Property<'_>,
        count: usize,
        replacements: impl Iterator<Item = (Range<usize>, &'t str)>,
    ) -> Vec<Edit> {
        match self.syntax {
            Syntax::Ics => Edit::each(
                self.text,
                count,
                replacements.map(|(range, text)| (property.value.slice(range).span(), text)),
            ),
            _ if count > EDITS_PER_PROPERTY => Vec::new(),
            _ => self.change(
                property,
                &Vec::from_iter(replacements.map(|(range, text)| Change::Value(range, text))),
            ),
        }
    }

    /// Removes the property or component that has this span.
    pub fn remove(&self, span: Span) -> Vec<Edit> {
        match self.syntax {
            Syntax::Ics => vec![Edit::delete(Span::new(span.start(), self.next_line(span.end())))],
            _ => self.in_markup(|markup| Some(vec![markup.remove(markup.expendable(span)?)])),
        }
    }

    /// Adds a property, given as an unfolded content line.
    pub fn add_property(&self, component: &Component<'_>, line: &str) -> Vec<Edit> {
        match self.syntax {
            Syntax::Ics => self.add_lines(component, line),
            _ => self.in_markup(|markup| markup.add_property(component, line)),
        }
    }

    /// Replaces the property that has this span by one given as an unfolded content line.
    pub fn replace_property(&self, span: Span, line: &str) -> Vec<Edit> {
        match self.syntax {
            Syntax::Ics => vec![Edit::replace(span, line)],
            _ => self.in_markup(|markup| markup.replace_property(span, line)),
        }
    }

    /// Adds subcomponents before any others, given as iCalendar text.
    pub fn add_component(&self, parent: &Component<'_>, lines: &str) -> Vec<Edit> {
        match self.syntax {
            Syntax::Ics => self.add_lines(parent, lines),
            _ => self.in_markup(|markup| markup.add_component(parent, lines)),
        }
    }

    /// Replaces the components that fill this span by others, given as iCalendar text.
    pub fn replace_component(&self, span: Span, lines: &str) -> Vec<Edit> {
        match self.syntax {
            Syntax::Ics => {
                vec![Edit::replace(span, Vec::from_iter(lines.lines()).join(self.ending_after(span.end())))]
            }
            _ => self.in_markup(|markup| markup.replace_component(span, lines)),
        }
    }

    /// Replaces whole values by a word that no format needs to escape.
    pub fn replace_values(&self, spans: &[Span], word: &str) -> Vec<Edit> {
        let is_plain = word.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"/_+-. ".contains(&byte));
        // A value in XML may be made of entities or CDATA sections, or be an empty element.
        let is_text = |span: &Span| match self.syntax {
            Syntax::Ics => true,
            Syntax::Xcal => !self.text[span.range()].contains(['<', '>', '&']),
            Syntax::Jcal => !self.text[span.range()].contains('"'),
            Syntax::OldXcal => false,
        };
        if !is_plain || word.len() > REPEATED_BYTES || !spans.iter().all(is_text) {
            return Vec::new();
        }
        spans.iter().map(|&span| Edit::replace(span, word)).collect()
    }

    /// Removes all that stands between a component and a later one, which become siblings.
    pub fn join(&self, earlier: Span, later_start: usize) -> Vec<Edit> {
        match self.syntax {
            Syntax::Ics => vec![Edit::delete(Span::new(self.next_line(earlier.end()), later_start))],
            _ => self.in_markup(|markup| Some(markup.join(markup.whole(earlier)?, later_start))),
        }
    }

    /// Moves the properties or components that have these spans to before the sibling at `offset`.
    pub fn move_before(&self, spans: impl IntoIterator<Item = Span>, offset: usize) -> Vec<Edit> {
        let spans: Vec<Span> = spans.into_iter().collect();
        if self.syntax != Syntax::Ics {
            return self.in_markup(|markup| markup.move_before(&spans, offset));
        }
        let mut edits: Vec<Edit> = spans.into_iter().flat_map(|span| self.remove(span)).collect();
        let moved: String = edits.iter().map(|edit| &self.text[edit.span.range()]).collect();
        edits.push(Edit::insert(offset, moved));
        edits
    }

    fn in_markup(&self, edit: impl FnOnce(Markup<'_>) -> Option<Vec<Edit>>) -> Vec<Edit> {
        Markup::new(self.text, self.syntax, self.rules).and_then(edit).unwrap_or_default()
    }

    /// Inserts after the properties that a component starts with.
    fn add_lines(&self, component: &Component<'_>, lines: &str) -> Vec<Edit> {
        let mut end = component.begin.end();
        for property in component.properties {
            if !self.text.get(end..property.span.start()).is_some_and(|gap| gap.trim_start().is_empty()) {
                break;
            }
            end = property.span.end();
        }
        let ending = self.ending_after(end);
        vec![Edit::insert(
            self.next_line(end),
            String::from_iter(lines.lines().flat_map(|line| [line, ending])),
        )]
    }

    fn ending_after(&self, offset: usize) -> &'static str {
        line_ending(&self.text[offset..])
    }

    /// The offset after the line ending at `offset`.
    fn next_line(&self, offset: usize) -> usize {
        let rest = &self.text[offset..];
        let returns = rest.len() - rest.trim_start_matches('\r').len();
        offset + if rest[returns..].starts_with('\n') { returns + 1 } else { returns.min(1) }
    }
}

fn change_line(property: &Property<'_>, change: &Change<'_>) -> Edit {
    match change {
        Change::Rename(name) => Edit::replace(property.name.span(), *name),
        Change::Value(range, text) => replace_difference(property.value.slice(range.clone()), text),
        Change::SetParameter(name, value) => {
            let parameter = format!("{name}={}", parameter_value(value, false));
            match property.parameters.iter().find(|parameter| parameter.name.is(name)) {
                Some(old) => Edit::replace(old.span, parameter),
                None => Edit::insert(property.name.span().end(), format!(";{parameter}")),
            }
        }
        Change::RemoveParameter(parameter) => {
            let before =
                property.parameters.iter().rev().find(|other| other.span.start < parameter.span.start);
            let start = before.map_or(property.name.span(), |other| other.span).end();
            Edit::delete(Span::new(start, parameter.span.end()))
        }
    }
}

/// Replaces only what differs, so that folds elsewhere in the text stay.
fn replace_difference(old: Text<'_>, new: &str) -> Edit {
    let (head, tail) = common_ends(&old, new);
    Edit::replace(old.slice(head..old.len() - tail).span(), &new[head..new.len() - tail])
}
