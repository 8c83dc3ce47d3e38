//! Lines that were folded without the space, where the value or the parameters show it.

use super::{Parser, Previous};
use crate::base::limits::Refusal;
use crate::base::names::{is_experimental, is_name};
use crate::base::quote;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::{Edit, Finding, Findings, Safety};
use crate::model::{Property, Text, TextBuilder};
use crate::read::ics::content_line::Line;
use crate::read::ics::delimiters::Restoration;
use crate::read::ics::expected::{Expected, Kind, is_link, is_rule, name_of, value_start};
use crate::read::ics::lines::{Lines, is_full};
use crate::value::recur::Reading;

/// How many further lines may belong to one.
const MOST_FOLDS: usize = 8;

impl<'a> Parser<'a, '_, '_> {
    /// Reads a line together with those after it, if only that makes them all sound. Returns whether it did.
    pub(super) fn read_with_lost_folds(&mut self, first: Text<'a>) -> Result<bool, Refusal> {
        let Some(expected) = Expected::of(self.file.rules, name_of(&first)) else { return Ok(false) };
        // Anything may follow in text, so there the line is dealt with as prose.
        if self.stack.is_empty() || (expected.kind == Kind::Text && value_start(&first).is_some()) {
            return Ok(false);
        }
        let mut rest = self.stray_lines_ahead();
        if rest.first().is_none_or(|&next| !self.may_go_on(expected, first, next)) {
            return Ok(false);
        }
        while let Some(last) = rest.last() {
            let joined = self.joined(first, &rest);
            if let Some(property) = self.sound_property(expected, joined)? {
                while self.lines.position < last.span().end() {
                    self.lines.next(self.findings);
                }
                self.findings.add(lost_folds(&property, &rest));
                property.mark_faulty();
                self.previous = Previous::Ordinary;
                return self.take(Line::Property(property), joined).map(|()| true);
            }
            rest.pop();
        }
        Ok(false)
    }

    /// The next lines, up to a blank one or one that starts with a name of its own.
    fn stray_lines_ahead(&self) -> Vec<Text<'a>> {
        let rules = self.file.rules;
        let is_stray = |line: &str| {
            let name = name_of(line);
            let is_named = name.len() < line.len() && Expected::of(rules, name).is_some();
            !is_named && !line.starts_with([' ', '\t']) && Restoration::of(rules, line).is_none()
        };
        if !self.lines_ahead().next().is_some_and(is_stray) {
            return Vec::new();
        }
        let ahead = Span::new(self.lines.position, self.file.text.len());
        let (mut lines, mut ignored) =
            (Lines::new(self.file, self.arena, ahead), Findings::new(&rules.severities));
        let next = || {
            let start = lines.position;
            let line = if lines.is_done() { None } else { lines.next(&mut ignored) };
            line.filter(|line| line.span().start() == start && !lines.unterminated && is_stray(line))
        };
        std::iter::from_fn(next).take(MOST_FOLDS).collect()
    }

    fn may_go_on(&self, expected: Expected<'_>, first: Text<'_>, next: Text<'_>) -> bool {
        let is_full = is_full(&self.file.text[first.span().range()]);
        let Some(value) = value_start(&first).map(|start| &first[start..]) else {
            // In a name or a label, a line that is not full was broken on purpose.
            let open = first.rsplit(';').next().and_then(|last| last.split_once('='));
            return is_full || open.is_none_or(|(name, _)| name != "CN" && !is_experimental(name));
        };
        let is_content_line = is_name(name_of(&next)) && next.contains(':');
        match expected.kind {
            _ if is_rule(&next) && !expected.is_rule() => false,
            _ if !is_sound(expected, value) => true,
            _ if is_content_line => false,
            // Any word would go on a link.
            Kind::Link => !is_link(&next) && (is_full || next.contains(['/', '?', '&', '%'])),
            _ => true,
        }
    }

    fn joined(&self, first: Text<'a>, rest: &[Text<'a>]) -> Text<'a> {
        let mut joined = TextBuilder::new(self.arena, 2 * first.len(), 4);
        [&[first], rest].concat().into_iter().for_each(|line| joined.append(line));
        joined.finish(first.span())
    }

    fn sound_property(
        &mut self,
        expected: Expected<'_>,
        line: Text<'a>,
    ) -> Result<Option<Property<'a>>, Refusal> {
        let read = self.line_reader.read(line, &mut Findings::new(&self.file.rules.severities))?;
        let Line::Property(property) = read else { return Ok(None) };
        let has_known_parameters = property
            .parameters
            .iter()
            .all(|parameter| parameter.id.is_some() || is_experimental(&parameter.name));
        Ok((!property.is_faulty() && has_known_parameters && is_sound(expected, &property.value))
            .then_some(property))
    }
}

fn is_sound(expected: Expected<'_>, value: &str) -> bool {
    expected.fits(value) && (!expected.is_rule() || Reading::new(value, false).faults.is_empty())
}

fn lost_folds(property: &Property<'_>, rest: &[Text<'_>]) -> Finding {
    let name = property.name.as_str();
    let message = format!("{} is the rest of {name}, but lacks the space that marks a fold", quote(&rest[0]));
    let finding =
        Finding::new(Rule::MALFORMED_LINE, rest[0].span(), message).help("start the line with a space");
    let edits = rest.iter().map(|line| Edit::insert(line.span().start(), " ")).collect();
    Finding { unparsed: Some(property.span), ..finding }.fix(
        Safety::Unsafe,
        format!("join it to {name}"),
        edits,
    )
}
