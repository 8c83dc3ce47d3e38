//! From content lines to a tree (RFC 5545 3.4, 3.6).

mod damage;
mod lost_breaks;
mod lost_folds;
mod unpaired;

use std::iter::once_with;

use bumpalo::Bump;

use super::content_line::{Line, LineReader};
use super::lines::{File, Lines};
use crate::base::limits::{COMPONENT_DEPTH, PROPERTIES_PER_COMPONENT, Refusal};
use crate::base::names::is_name;
use crate::base::quote;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::{Finding, Findings};
use crate::model::{Component, ComponentId, Property, Text, known};
use crate::read::document::Calendar;
use crate::read::faults::invalid_name;

/// An open component. Its properties and subcomponents are the ends of the parser's lists.
#[derive(Clone, Copy)]
struct Frame<'a> {
    name: Text<'a>,
    id: Option<ComponentId>,
    begin: Span,
    properties: usize,
    components: usize,
}

/// The state of the calendar at the bottom of the stack. One that has ended stays there, so that
/// components after its END still find its time zones.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Root {
    Open,
    /// It has no BEGIN line.
    Implied,
    /// Its END line ended at this offset.
    Ended(usize),
}

/// What the last line was, as far as that decides how the next is read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Previous {
    Ordinary,
    Unfinished,
    Prose,
}

pub(super) struct Parser<'a, 'f, 'r> {
    file: File<'a>,
    arena: &'a Bump,
    findings: &'f mut Findings<'r>,
    lines: Lines<'a>,
    line_reader: LineReader<'a>,
    stack: Vec<Frame<'a>>,
    properties: Vec<Property<'a>>,
    components: Vec<Component<'a>>,
    root: Root,
    pieces: Vec<Span>,
    calendars: Vec<Calendar<'a>>,
    previous: Previous,
    previous_end: usize,
    /// Whether anything but whole components has stood directly in the calendar.
    touched_root: bool,
}

impl<'a, 'f, 'r> Parser<'a, 'f, 'r> {
    pub fn new(file: File<'a>, arena: &'a Bump, span: Span, findings: &'f mut Findings<'r>) -> Self {
        Self {
            file,
            arena,
            findings,
            lines: Lines::new(file, arena, span),
            line_reader: LineReader { file, arena, parameters: Vec::new(), faults: Vec::new() },
            stack: Vec::new(),
            properties: Vec::with_capacity(32),
            components: Vec::new(),
            root: Root::Open,
            pieces: Vec::new(),
            calendars: Vec::new(),
            previous: Previous::Ordinary,
            previous_end: span.start(),
            touched_root: false,
        }
    }

    /// Reads everything, but steps over each of `pieces` that starts directly in an open calendar.
    pub fn read_file(mut self, mut pieces: &[Span]) -> Result<Vec<Calendar<'a>>, Refusal> {
        while !self.lines.is_done() {
            if let Some(piece) = pieces.first().filter(|piece| piece.start() <= self.lines.position) {
                pieces = &pieces[1..];
                if piece.start() == self.lines.position && self.stack.len() == 1 && self.root == Root::Open {
                    self.pieces.push(*piece);
                    self.lines.position = piece.end();
                }
                continue;
            }
            self.line()?;
        }
        self.end_of_file();
        self.lines.finish(self.findings);
        Ok(self.calendars)
    }

    pub fn read_piece(mut self) -> Result<Option<&'a [Component<'a>]>, Refusal> {
        self.open_root(Span::default(), Root::Open);
        self.touched_root = false;
        while !self.lines.is_done() && !self.touched_root {
            self.line()?;
        }
        self.lines.finish(self.findings);
        let is_plain = self.stack.len() == 1
            && !self.touched_root
            && self.properties.is_empty()
            && !self.components.iter().any(|component| component.is(known::VTIMEZONE));
        Ok(is_plain.then(|| &*self.arena.alloc_slice_copy(&self.components)))
    }

    /// Reads a line and, inside a component, any plain properties before it.
    #[inline]
    fn line(&mut self) -> Result<(), Refusal> {
        let is_ordinary = self.previous == Previous::Ordinary;
        let is_inside = self.stack.len() > 1 && is_ordinary;
        let needs_no_closer_look = is_ordinary && self.properties.len() <= PROPERTIES_PER_COMPONENT;
        let text = loop {
            let Some(line) = self.lines.next_plain() else { break self.lines.next(self.findings) };
            if let Some(name) = line.name_after(b"END:").filter(|_| needs_no_closer_look) {
                self.end(name, line.span);
                return self.pass(line.span);
            } else if let Some(name) = line.name_after(b"BEGIN:").filter(|_| needs_no_closer_look) {
                self.begin(name, line.span)?;
                return self.pass(line.span);
            }
            let Some((id, at)) = self.line_reader.known_name(&line).filter(|_| is_inside) else {
                break Some(line.text);
            };
            let name = line.text.slice(0..at);
            if let Some((parameters, value)) = self.line_reader.plain_rest(&line, at) {
                // Made once there is room, it is written in place.
                self.properties
                    .extend(once_with(|| Property::new(name, Some(id), line.span, parameters, value)));
            } else {
                match self.line_reader.after_name(line.text, (name, Some(id)), at, self.findings)? {
                    Line::Property(property) if !self.findings.is_full() => self.properties.push(property),
                    other => return self.take(other, line.text),
                }
            }
            self.previous_end = line.span.end();
            if self.lines.is_done() || self.properties.len() > PROPERTIES_PER_COMPONENT {
                break None;
            }
        };
        if self
            .stack
            .last()
            .is_some_and(|frame| self.properties.len() - frame.properties > PROPERTIES_PER_COMPONENT)
        {
            return Err(Refusal::too_many_properties());
        }
        let Some(text) = text else { return Ok(()) };
        if !self.file.is_thorough {
            return self.read_last_line(text);
        }
        if self.read_with_lost_folds(text)? { Ok(()) } else { self.read_glued(text) }
    }

    /// Reads a content line that reaches to the end of its physical lines, and so maybe of the file.
    #[inline]
    fn read_last_line(&mut self, text: Text<'a>) -> Result<(), Refusal> {
        if self.lines.unterminated && self.read_cut_line(text)? {
            return Ok(());
        }
        self.read_line(text)
    }

    #[inline]
    fn read_line(&mut self, text: Text<'a>) -> Result<(), Refusal> {
        let previous = std::mem::replace(&mut self.previous, Previous::Ordinary);
        if previous != Previous::Ordinary && self.continues_damage(text, previous) {
            self.previous_end = text.span().end();
            return Ok(());
        }
        let line = self.line_reader.read(text, self.findings)?;
        self.take(line, text)
    }

    #[inline]
    fn take(&mut self, line: Line<'a>, text: Text<'a>) -> Result<(), Refusal> {
        match line {
            Line::Property(property) => {
                if property.id.is_none() && !property.name.starts_with("X-") {
                    self.report_if_rest_of_text(&property, text);
                } else if property.value.starts_with(' ') {
                    self.report_if_label(&property, text);
                }
                self.property(property);
            }
            Line::Begin(name) => self.begin(name, text.span())?,
            Line::End(name) => self.end(name, text.span()),
            Line::Unfinished(property) => {
                self.property(property);
                self.previous = Previous::Unfinished;
            }
            Line::Prose => self.prose(text),
        }
        self.pass(text.span())
    }

    #[inline]
    fn pass(&mut self, line: Span) -> Result<(), Refusal> {
        self.previous_end = line.end();
        if self.findings.is_full() { Err(Refusal::too_many_findings()) } else { Ok(()) }
    }

    #[inline]
    fn property(&mut self, property: Property<'a>) {
        if self.lines.had_control {
            property.mark_faulty();
        }
        if self.stack.len() <= 1 && !self.enter_calendar(property.span, true) {
            return;
        }
        self.properties.push(property);
    }

    /// Makes sure that there is a calendar for a line to go in. Returns whether to keep the line.
    fn enter_calendar(&mut self, line: Span, is_property: bool) -> bool {
        if self.stack.is_empty() {
            self.findings.add(Finding::new(
                Rule::MISSING_CALENDAR,
                line,
                "no BEGIN:VCALENDAR comes before this line",
            ));
            self.open_root(line, Root::Implied);
        } else if let Root::Ended(_) = self.root {
            if is_property {
                self.text_after_calendar(line);
                return false;
            }
            let first =
                || Finding::new(Rule::MISSING_CALENDAR, line, "this component comes after END:VCALENDAR");
            self.findings.once(Rule::MISSING_CALENDAR, "", || first().help("move END:VCALENDAR to the end"));
        }
        true
    }

    fn open_root(&mut self, begin: Span, root: Root) {
        (self.root, self.touched_root) = (root, true);
        self.push(Text::new("VCALENDAR", begin), Some(known::VCALENDAR), begin);
    }

    fn push(&mut self, name: Text<'a>, id: Option<ComponentId>, begin: Span) {
        self.stack.push(Frame {
            name,
            id,
            begin,
            properties: self.properties.len(),
            components: self.components.len(),
        });
    }

    fn begin(&mut self, name: Text<'a>, line: Span) -> Result<(), Refusal> {
        let id = self.file.rules.component_id(&name);
        if id.is_none() && !is_name(&name) {
            self.findings.add(invalid_name(name, false));
        }
        if let Some(id) = id {
            self.close_forgotten(id, line);
        }
        if id == Some(known::VCALENDAR)
            && self.stack.len() <= 1
            && (self.stack.is_empty() || self.root != Root::Open)
        {
            self.finish_calendar(false);
            self.open_root(line, Root::Open);
            return Ok(());
        }
        if self.stack.len() <= 1 {
            self.enter_calendar(line, false);
        }
        if self.stack.len() >= COMPONENT_DEPTH {
            return Err(Refusal::too_deep());
        }
        self.push(name, id, line);
        Ok(())
    }

    #[inline]
    fn end(&mut self, name: Text<'a>, line: Span) {
        match self.stack.iter().rposition(|frame| frame.name.is(&name)) {
            Some(depth) => {
                self.close_unended(depth + 1, line);
                self.end_innermost(line);
            }
            None => self.unmatched_end(name, line),
        }
    }

    fn end_innermost(&mut self, line: Span) {
        if self.stack.len() > 1 {
            return self.close(line.end(), false);
        }
        self.touched_root = true;
        match self.root {
            Root::Open => self.root = Root::Ended(line.end()),
            Root::Implied => {}
            Root::Ended(end) if self.components.last().is_some_and(|last| last.span.end() > end) => {
                self.root = Root::Ended(line.end());
            }
            Root::Ended(_) => self.report_surplus_end(line),
        }
    }

    #[inline]
    fn close(&mut self, end: usize, cut_off: bool) {
        let Some(Frame { name, id, begin, properties, components }) = self.stack.pop() else { return };
        let component = Component {
            name,
            id,
            begin,
            span: Span::new(begin.start(), end.max(begin.end())),
            properties: Property::move_tail(&mut self.properties, properties, self.arena),
            components: self.arena.alloc_slice_copy(self.components.drain(components..).as_slice()),
            cut_off,
        };

        self.components.push(component);
    }

    fn finish_calendar(&mut self, cut_off: bool) {
        self.close(if let Root::Ended(end) = self.root { end } else { self.previous_end }, cut_off);
        if let Some(root) = self.components.pop() {
            let pieces = std::mem::take(&mut self.pieces);
            self.calendars.push(Calendar { root, pieces, implied: self.root == Root::Implied });
        }
    }

    fn end_of_file(&mut self) {
        let unended = self.stack.last().filter(|_| self.stack.len() > 1 || self.root == Root::Open).copied();
        if let Some(frame) = unended {
            let message = format!(
                "the file ends before {}: it seems to be cut off",
                quote(&format!("END:{}", frame.name.as_str()))
            );
            let end = Span::at(self.file.text.trim_end_matches(['\r', '\n']).len());
            self.findings.add(
                Finding::new(Rule::CUT_OFF_FILE, frame.begin, message).related(end, "the file ends here"),
            );
        }
        while self.stack.len() > 1 {
            self.close(self.file.text.len(), true);
        }
        self.finish_calendar(unended.is_some());
    }
}
