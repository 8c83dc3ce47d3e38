//! Lines that are no content lines, or are cut short.

use super::{Parser, Previous, Root};
use crate::diagnostic::{Finding, Findings, quote};
use crate::fix::{Edit, Remedy, Safety};
use crate::limits::Refusal;
use crate::model::{Property, Text};
use crate::read::ics::content_line::Line;
use crate::read::ics::lines::is_boundary;
use crate::rules::{Rule, is_experimental, known};
use crate::span::Span;
use crate::value::ValueType;

impl<'a> Parser<'a, '_, '_> {
    /// Takes the last line of a file that is cut off, whose faults are those of the cut.
    #[cold]
    pub(super) fn read_cut_line(&mut self, text: Text<'a>) -> Result<bool, Refusal> {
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
    pub(super) fn continues_damage(&mut self, text: Text<'a>, previous: Previous) -> bool {
        let name = text.split([':', ';']).next().unwrap_or_default();
        let is_known =
            self.file.rules.property_id(name).is_some() && !name.contains(|c: char| c.is_lowercase());
        if is_boundary(&text) || is_known || is_experimental(name) {
            return false;
        }
        if previous == Previous::Unfinished {
            self.offer_line_break_in_parameter(text.span());
        }
        if previous == Previous::Prose || !text.contains(':') {
            self.previous = previous;
        }
        true
    }

    /// `rest` follows a line that ends among its parameters.
    fn offer_line_break_in_parameter(&mut self, rest: Span) {
        let Some(unfinished) = self.properties.last().map(|property| property.span) else { return };
        let edit =
            Edit::replace(Span::new(self.previous_end, rest.start()), [self.file.ending, " ^n"].concat());
        let is_its_fault = |finding: &Finding| {
            matches!(finding.rule, Rule::MALFORMED_LINE | Rule::MALFORMED_PARAMETER)
                && finding.span.end == unfinished.end
        };
        if let Some(finding) = self.findings.recent(is_its_fault) {
            let remedy =
                || Remedy::edits(Safety::Unsafe, "write the line break as ^n".to_owned(), Vec::new());
            finding.remedy.get_or_insert_with(remedy).extend([edit]);
            finding.doubted = Some(unfinished.to(rest));
        }
    }

    pub(super) fn text_after_calendar(&mut self, line: Span) {
        let finding =
            Finding::new(Rule::TEXT_OUTSIDE_CALENDAR, line, "other text comes after the end of the calendar");
        self.findings.add_to_group("", finding);
    }

    #[cold]
    pub(super) fn prose(&mut self, text: Text<'a>) {
        self.previous = Previous::Prose;
        if self.stack.len() <= 1 && (self.stack.is_empty() || matches!(self.root, Root::Ended(_))) {
            return self.text_after_calendar(text.span());
        }
        let message = format!("{} is not a content line, which has the form NAME:value", quote(&text));
        let mut finding = Finding::new(Rule::MALFORMED_LINE, text.span(), message);
        if let Some(last) = self.properties.last().filter(|last| last.span.end() == self.previous_end) {
            let name = last.name.as_str();
            let help = format!(
                "if it belongs to {name}, write the line break as \\n, or start the line with a space"
            );
            let is_text = self.file.rules.value_type(last).is_none_or(ValueType::is_escaped);
            let help =
                if is_text { help } else { format!("if it belongs to {name}, start the line with a space") };
            let edit = self.joint(last, is_text, text.span());
            finding = finding.help(help).fix(Safety::Unsafe, format!("join it to {name}"), vec![edit]);
            finding.doubted = Some(last.span.to(text.span()));
        }
        self.findings.add(finding);
    }

    /// Makes a line the rest of the property before it.
    fn joint(&self, last: &Property<'_>, is_text: bool, line: Span) -> Edit {
        let has_soft_break = last.value.ends_with('=')
            && last.parameter_value(known::ENCODING).is_some_and(|name| name.is("QUOTED-PRINTABLE"));
        let gap = Span::new(last.span.end() - usize::from(has_soft_break), line.start());
        // A line that filled its width was folded; a shorter one was broken on purpose.
        let last_line = self.file.text[last.span.range()].rsplit(['\r', '\n']).next().unwrap_or_default();
        let is_fold = !is_text || has_soft_break || last_line.len() >= 73;
        let breaks = if is_fold { 0 } else { self.file.text[gap.range()].matches('\n').count().max(1) };
        Edit::replace(gap, [self.file.ending, " ", &"\\n".repeat(breaks)].concat())
    }
}
