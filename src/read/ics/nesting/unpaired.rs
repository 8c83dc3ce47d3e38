//! BEGIN and END lines that do not pair up.

use super::{Frame, Parser, Root};
use crate::base::clean::brief;
use crate::base::names::is_experimental;
use crate::base::span::Span;
use crate::base::{closest, quote};
use crate::catalog::Rule;
use crate::diagnostic::{Edit, Finding, Safety};
use crate::model::{ComponentId, Property, Text, known};
use crate::read::ics::lines::is_boundary;
use crate::rules::Cardinality;

impl<'a> Parser<'a, '_, '_> {
    /// Closes the open components that cannot hold `id`, unless their END lines are still to come.
    #[inline]
    pub(super) fn close_forgotten(&mut self, id: ComponentId, line: Span) {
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

    /// The next few physical lines that are not empty.
    pub(super) fn lines_ahead(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        const REACH: usize = 8192;
        let rest = &self.file.text[self.lines.position..];
        rest[..rest.floor_char_boundary(REACH)].split(['\r', '\n']).filter(|line| !line.is_empty())
    }

    /// The name in the first END line ahead whose BEGIN line is not ahead too.
    pub(super) fn first_unpaired_end(&self) -> Option<&'a str> {
        let mut depth = 0;
        let names_component = |line: &str| {
            line.split_once(':').is_some_and(|(_, name)| self.file.rules.component_id(name).is_some())
        };
        // Such a line is more likely indented than the rest of a text.
        let lines =
            self.lines_ahead().map(|line| if names_component(line) { line.trim_start() } else { line });
        let end = lines.filter(|line| is_boundary(line)).find(|line| {
            depth += if line.starts_with(['B', 'b']) { 1 } else { -1 };
            depth < 0
        })?;
        // Neither a line that is folded nor one that is cut short by the reach gives the whole name.
        Some(end["END:".len()..].trim()).filter(|name| self.file.rules.component_id(name).is_some())
    }

    /// The name in the first END line that `skip` open components do not account for. The search is
    /// short, and gives up at a BEGIN line that would be that END's place.
    fn next_end(&self, mut skip: usize) -> Option<&'a str> {
        for line in self.lines_ahead().filter(|line| is_boundary(line)).take(32) {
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

    pub(super) fn close_unended(&mut self, depth: usize, next: Span) {
        while self.stack.len() > depth {
            self.report_unended(self.stack[self.stack.len() - 1], next);
            self.close(self.previous_end, false);
        }
    }

    #[cold]
    pub(super) fn report_unended(&mut self, frame: Frame<'a>, next: Span) {
        let end = format!("END:{}", frame.name.as_str());
        let edit = Edit::insert(self.previous_end, [self.file.ending, &end].concat());
        let finding =
            Finding::new(Rule::MISSING_END, frame.begin, format!("no {} closes this component", quote(&end)));
        self.findings.add(finding.related(next, "it must end before this line").fix(
            Safety::Unsafe,
            format!("add {}", brief(&end)),
            vec![edit],
        ));
    }

    pub(super) fn report_surplus_end(&mut self, line: Span) {
        let finding = Finding::new(Rule::UNMATCHED_END, line, "this END line has no BEGIN line");
        let edit = Edit::delete(Span::new(line.start(), self.lines.position));
        self.findings.add(finding.fix(Safety::Unsafe, "remove the line", vec![edit]));
    }

    #[cold]
    pub(super) fn unmatched_end(&mut self, name: Text<'a>, line: Span) {
        let Some(&top) = self.stack.last() else {
            return self.report_surplus_end(line);
        };
        self.touched_root |= self.stack.len() == 1;
        let is_misspelt = closest(&name, [top.name.as_str()]).is_some();
        let real_end_follows = self.next_end(0).is_some_and(|next| top.name.is(next));
        if !real_end_follows && (self.stack.len() > 1 || (is_misspelt && self.root == Root::Open)) {
            let message = format!(
                "{} does not match BEGIN:{}",
                quote(&format!("END:{}", name.as_str())),
                brief(&top.name)
            );
            let finding =
                Finding::new(Rule::UNMATCHED_END, name.span(), message).related(top.begin, "opened here");
            // Giving a sound END line an unknown name would hide the component from every reader.
            let is_unknown = top.id.is_none() && !is_experimental(&top.name);
            let (word, wrong, right) = match self.file.rules.component_id(&name) {
                Some(_) if is_unknown => ("BEGIN", top.name, name),
                _ => ("END", name, top.name),
            };
            let title = format!("write {word}:{}", brief(&right));
            let edit = Edit::replace(wrong.span(), right.as_str());
            self.findings.add(finding.fix(Safety::Unsafe, title, vec![edit]));
            self.end_innermost(line);
        } else if !self.adopt_orphans(top, name, line) {
            self.report_surplus_end(line);
        }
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
}
