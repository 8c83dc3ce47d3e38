//! From content lines to a tree, mending BEGIN and END lines that do not pair up (RFC 5545 3.4, 3.6).

use bumpalo::Bump;

use super::File;
use super::content_line::{Line, LineReader, invalid_name};
use super::lines::{Lines, is_boundary};
use crate::diagnostic::{Finding, Findings, closest, quote};
use crate::fix::{Edit, Safety};
use crate::limits::{COMPONENT_DEPTH, PROPERTIES_PER_COMPONENT, Refusal};
use crate::model::{Component, Property, Text};
use crate::read::Calendar;
use crate::rules::{Cardinality, ComponentId, Rule, is_experimental, is_name, known};
use crate::span::Span;
use crate::value::ValueType;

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
            line_reader: LineReader { rules: file.rules, arena, parameters: Vec::new() },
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
        let is_inside = self.stack.len() > 1 && self.previous == Previous::Ordinary;
        let text = loop {
            let Some(text) = self.lines.next_plain() else { break self.lines.next(self.findings) };
            let Some(property) = self.line_reader.read_bare(text).filter(|_| is_inside) else {
                break Some(text);
            };
            self.previous_end = property.span.end();
            self.properties.push(property);
            if self.lines.is_done() || self.properties.len() > PROPERTIES_PER_COMPONENT {
                break None;
            }
        };
        if self
            .stack
            .last()
            .is_some_and(|frame| self.properties.len() - frame.properties > PROPERTIES_PER_COMPONENT)
        {
            return Err(Refusal::new("properties in one component", PROPERTIES_PER_COMPONENT));
        }
        let Some(text) = text else { return Ok(()) };
        if self.lines.unterminated && self.read_cut_line(text)? {
            return Ok(());
        }
        let previous = std::mem::replace(&mut self.previous, Previous::Ordinary);
        if previous != Previous::Ordinary && self.continues_damage(text, previous) {
            self.previous_end = text.span().end();
            return Ok(());
        }
        match self.line_reader.read(text, self.findings)? {
            Line::Property(property) => self.property(property),
            Line::Begin(name) => self.begin(name, text.span())?,
            Line::End(name) => self.end(name, text.span())?,
            Line::Unfinished(property) => {
                self.property(property);
                self.previous = Previous::Unfinished;
            }
            Line::Prose => self.prose(text),
        }
        self.previous_end = text.span().end();
        if self.findings.is_full() { Err(Refusal::too_many_findings()) } else { Ok(()) }
    }

    /// Takes the last line of a file that is cut off, whose faults are those of the cut.
    #[cold]
    fn read_cut_line(&mut self, text: Text<'a>) -> Result<bool, Refusal> {
        let is_end = text.trim().eq_ignore_ascii_case("END:VCALENDAR");
        if is_end {
            let end = text.span().end();
            let finding = Finding::new(
                Rule::MISSING_FINAL_LINE_ENDING,
                text.span(),
                "the last line has no line ending",
            );
            self.findings.add(finding.fix(
                Safety::Safe,
                "end the line",
                vec![Edit::insert(end, self.file.ending)],
            ));
        }
        if is_end || self.stack.is_empty() || self.root != Root::Open {
            return Ok(false);
        }
        if let Line::Property(property) = self.line_reader.read(text, &mut Findings::new(self.file.rules))? {
            property.mark_faulty();
            self.properties.extend(property.id.is_some().then_some(property));
        }
        Ok(true)
    }

    /// Whether a line that follows a broken one is the rest of the same fault.
    #[cold]
    fn continues_damage(&mut self, text: Text<'a>, previous: Previous) -> bool {
        let name = text.split([':', ';']).next().unwrap_or_default();
        let is_known =
            self.file.rules.property_id(name).is_some() && !name.contains(|c: char| c.is_lowercase());
        if is_boundary(&text) || is_known || is_experimental(name) {
            return false;
        }
        if previous == Previous::Prose || !text.contains(':') {
            self.previous = previous;
        }
        true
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

    fn text_after_calendar(&mut self, line: Span) {
        let finding =
            Finding::new(Rule::TEXT_OUTSIDE_CALENDAR, line, "other text comes after the end of the calendar");
        self.findings.add_to_group("", finding);
    }

    #[cold]
    fn prose(&mut self, text: Text<'a>) {
        self.previous = Previous::Prose;
        if self.stack.len() <= 1 && (self.stack.is_empty() || matches!(self.root, Root::Ended(_))) {
            return self.text_after_calendar(text.span());
        }
        let message = format!("{} is not a content line, which has the form NAME:value", quote(&text));
        let mut finding = Finding::new(Rule::MALFORMED_LINE, text.span(), message);
        let is_text =
            |property: &&Property<'_>| self.file.rules.value_type(property).is_none_or(ValueType::is_escaped);
        if let Some(last) =
            self.properties.last().filter(|last| last.span.end() == self.previous_end).filter(is_text)
        {
            // A line that filled its width was folded; a shorter one was broken on purpose.
            let last_line = self.file.text[last.span.range()].rsplit(['\r', '\n']).next().unwrap_or_default();
            let gap = Span::new(self.previous_end, text.span().start());
            let breaks = if last_line.len() >= 73 {
                0
            } else {
                self.file.text[gap.range()].matches('\n').count().max(1)
            };
            let joint = [self.file.ending, " ", &"\\n".repeat(breaks)].concat();
            let name = last.name.as_str();
            finding = finding
                .help(format!(
                    "if it belongs to {name}, write the line break as \\n, or start the line with a space"
                ))
                .fix(Safety::Unsafe, format!("join it to {name}"), vec![Edit::replace(gap, joint)]);
        }
        self.findings.add(finding);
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

    /// Closes the open components that cannot hold `id`, unless their END lines are still to come.
    #[inline]
    fn close_forgotten(&mut self, id: ComponentId, line: Span) {
        let rules = self.file.rules;
        let holds = |frame: &Frame<'_>| {
            frame.id.is_none_or(|parent| rules.component(parent).components.contains(&id))
        };
        let Some(top) = self.stack.last().filter(|top| !holds(top)).copied() else { return };
        let depth = match self.stack.iter().rposition(holds) {
            Some(parent) => parent + 1,
            None if id == known::VCALENDAR => 0,
            None => return,
        };
        if (self.stack.len() > 1 || self.root == Root::Open)
            && self.next_end(1).is_some_and(|name| top.name.is(name))
        {
            return;
        }
        self.close_unended(depth.max(1), line);
        if depth == 0 && self.root == Root::Open {
            self.report_unended(self.stack[0], line);
            self.root = Root::Ended(self.previous_end);
        }
    }

    /// The name in the first END line that `skip` open components do not account for. The search is
    /// short, and gives up at a BEGIN line that would be that END's place.
    fn next_end(&self, mut skip: usize) -> Option<&'a str> {
        const REACH: usize = 8192;
        let rest = &self.file.text[self.lines.position..];
        for line in rest[..rest.floor_char_boundary(REACH)]
            .split(['\r', '\n'])
            .filter(|line| is_boundary(line))
            .take(32)
        {
            let (word, name) = line.split_once(':')?;
            match (word.len() == "END".len(), skip) {
                (true, 0) => return Some(name.trim()),
                (true, _) => skip -= 1,
                (false, 0) => return None,
                (false, _) => skip += 1,
            }
        }
        None
    }

    fn close_unended(&mut self, depth: usize, next: Span) {
        while self.stack.len() > depth {
            self.report_unended(self.stack[self.stack.len() - 1], next);
            self.close(self.previous_end, false);
        }
    }

    #[cold]
    fn report_unended(&mut self, frame: Frame<'a>, next: Span) {
        let end = format!("END:{}", frame.name.as_str());
        let edit = Edit::insert(self.previous_end, [self.file.ending, &end].concat());
        let finding =
            Finding::new(Rule::MISSING_END, frame.begin, format!("no {} closes this component", quote(&end)));
        self.findings.add(finding.related(next, "it must end before this line").fix(
            Safety::Unsafe,
            format!("add {end}"),
            vec![edit],
        ));
    }

    #[inline]
    fn end(&mut self, name: Text<'a>, line: Span) -> Result<(), Refusal> {
        match self.stack.iter().rposition(|frame| frame.name.is(&name)) {
            Some(depth) => {
                self.close_unended(depth + 1, line);
                self.end_innermost(line);
                Ok(())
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

    fn report_surplus_end(&mut self, line: Span) {
        let finding = Finding::new(Rule::UNMATCHED_END, line, "this END line has no BEGIN line");
        let edit = Edit::delete(Span::new(line.start(), self.lines.position));
        self.findings.add(finding.fix(Safety::Unsafe, "remove the line", vec![edit]));
    }

    #[cold]
    fn unmatched_end(&mut self, name: Text<'a>, line: Span) -> Result<(), Refusal> {
        let Some(&top) = self.stack.last() else {
            self.report_surplus_end(line);
            return Ok(());
        };
        // Files joined without a line ending between them.
        if let Some(at) = name.find("BEGIN:").filter(|&at| top.name.is(&name[..at])) {
            let joint = name.slice(at..name.len()).span();
            let finding = Finding::new(Rule::MALFORMED_LINE, joint, "BEGIN must start a line of its own");
            let edit = Edit::insert(joint.start(), self.file.ending);
            self.findings.add(finding.fix(Safety::Safe, "break the line", vec![edit]));
            self.end_innermost(Span::new(line.start(), joint.start()));
            return self.begin(name.slice(at + "BEGIN:".len()..name.len()), joint);
        }
        self.touched_root |= self.stack.len() == 1;
        let is_misspelt = closest(&name, [top.name.as_str()]).is_some();
        let real_end_follows = self.next_end(0).is_some_and(|next| top.name.is(next));
        if !real_end_follows && (self.stack.len() > 1 || (is_misspelt && self.root == Root::Open)) {
            let message = format!(
                "{} does not match BEGIN:{}",
                quote(&format!("END:{}", name.as_str())),
                top.name.as_str()
            );
            let finding =
                Finding::new(Rule::UNMATCHED_END, name.span(), message).related(top.begin, "opened here");
            let edit = Edit::replace(name.span(), top.name.as_str());
            self.findings.add(finding.fix(
                Safety::Unsafe,
                format!("write END:{}", top.name.as_str()),
                vec![edit],
            ));
            self.end_innermost(line);
        } else if !self.adopt_orphans(top, name, line) {
            self.report_surplus_end(line);
        }
        Ok(())
    }

    /// Makes a component of the properties before an END line whose BEGIN line is missing.
    fn adopt_orphans(&mut self, parent: Frame<'a>, name: Text<'a>, line: Span) -> bool {
        let Some(id) = self.file.rules.component_id(&name) else { return false };
        let last_sibling = self.components[parent.components..].last().map(|sibling| sibling.span.end);
        let after = last_sibling.max(self.pieces.last().map(|piece| piece.end)).unwrap_or(0);
        let cardinality = &self.file.rules.component(id).cardinality;
        let belongs = |property: &&Property<'_>| {
            property.span.start >= after
                && property.id.is_none_or(|id| cardinality[id.index()] != Cardinality::Unlisted)
        };
        let count = self.properties[parent.properties..].iter().rev().take_while(belongs).count();
        let Some(first) = self.properties.get(self.properties.len() - count).map(|property| property.span)
        else {
            return false;
        };
        let begin = format!("BEGIN:{}", name.as_str());
        let finding = Finding::new(Rule::UNMATCHED_END, line, format!("this END line has no {begin}"));
        let edit = Edit::insert(first.start(), [&begin, self.file.ending].concat());
        self.findings.add(finding.related(first, "it seems to start here").fix(
            Safety::Unsafe,
            format!("add {begin}"),
            vec![edit],
        ));
        let properties = self.properties.len() - count;
        self.stack.push(Frame {
            name,
            id: Some(id),
            begin: first,
            properties,
            components: self.components.len(),
        });
        self.close(line.end(), true);
        true
    }

    #[inline]
    fn close(&mut self, end: usize, cut_off: bool) {
        let Some(Frame { name, id, begin, properties, components }) = self.stack.pop() else { return };
        let component = Component {
            name,
            id,
            begin,
            span: Span::new(begin.start(), end.max(begin.end())),
            properties: self.arena.alloc_slice_fill_iter(self.properties.drain(properties..)),
            components: self.arena.alloc_slice_fill_iter(self.components.drain(components..)),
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
