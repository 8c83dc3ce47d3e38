//! Lines that are no content lines, or are cut short.

use super::{Parser, Previous, Root};
use crate::base::limits::Refusal;
use crate::base::names::is_experimental;
use crate::base::quote;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::{Edit, Finding, Findings, Fix, Safety};
use crate::model::{Property, Text, known};
use crate::read::ics::content_line::Line;
use crate::read::ics::delimiters::Restoration;
use crate::read::ics::expected::{Expected, Kind, is_link, is_rule, name_of};
use crate::read::ics::lines::{is_boundary, is_full};
use crate::rules::RuleSet;
use crate::value::{DateTime, ValueType};

/// How many lines with a label may stand between a description and a further one.
const MOST_LABELS: usize = 16;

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
        if let Line::Property(property) =
            self.line_reader.read(text, &mut Findings::new(&self.file.rules.severities))?
        {
            property.mark_faulty();
            self.properties.extend(property.id.is_some().then_some(property));
        }
        Ok(true)
    }

    /// Whether a line that follows a broken one is the rest of the same fault.
    #[cold]
    pub(super) fn continues_damage(&mut self, text: Text<'a>, previous: Previous) -> bool {
        let name = name_of(&text);
        let is_known =
            self.file.rules.property_id(name).is_some() && !name.contains(|c: char| c.is_lowercase());
        let is_damaged = || is_rule(&text) || Restoration::of(self.file.rules, &text).is_some();
        if is_boundary(&text) || is_known || is_experimental(name) || is_damaged() {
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
            let fix = || Fix::edits(Safety::Unsafe, "write the line break as ^n".to_owned(), Vec::new());
            finding.fix.get_or_insert_with(fix).extend([edit]);
            finding.unparsed = Some(unfinished.to(rest));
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
        let last = self.properties.last().filter(|last| last.span.end() == self.previous_end);
        if is_rule(&text)
            && text.to_ascii_uppercase().contains("FREQ=")
            && last.is_none_or(|last| !is_unfinished_rule(last))
        {
            self.previous = Previous::Ordinary;
            return self.findings.add(nameless_rule(text));
        }
        let message = format!("{} is not a content line, which has the form NAME:value", quote(&text));
        let mut finding = Finding::new(Rule::MALFORMED_LINE, text.span(), message);
        if let Some(last) = last {
            finding.unparsed = Some(last.span.to(text.span()));
            if let Some((help, edit)) = self.joint(last, text) {
                finding =
                    finding.help(help).fix(Safety::Unsafe, format!("join it to {}", &*last.name), vec![edit]);
            }
        }
        self.findings.add(finding);
    }

    /// A link, or a sentence with a colon, is a legal line whose name is not known.
    #[cold]
    pub(super) fn report_if_rest_of_text(&mut self, property: &Property<'_>, line: Text<'_>) {
        let is_prose =
            is_link(&line) || is_label(property) || property.name.bytes().all(|byte| byte.is_ascii_digit());
        let follows = |last: &&Property<'_>| {
            last.span.end() == self.previous_end && (last.is(known::DESCRIPTION) || last.is_faulty())
        };
        let last = self.properties.last().filter(follows).filter(|_| is_prose && !property.is_faulty());
        let Some((name, (help, edit))) = last.and_then(|last| Some((last.name, self.joint(last, line)?)))
        else {
            return;
        };
        let message = format!("{} is not a known property, and seems to be text", quote(&property.name));
        let finding = Finding::new(Rule::UNKNOWN_PROPERTY, property.name.span(), message).help(help);
        self.findings.add(finding.fix(Safety::Unsafe, format!("join it to {}", &*name), vec![edit]));
        property.mark_faulty();
    }

    /// `Status: Cancelled` in the lines of a description is legal, or nearly so, and is read as STATUS.
    #[cold]
    pub(super) fn report_if_label(&mut self, property: &Property<'_>, line: Text<'_>) {
        let own = &self.properties[self.stack.last().map_or(0, |top| top.properties)..];
        let text = own.iter().rev().take(MOST_LABELS).find(|earlier| !is_label(earlier));
        if property.id.is_none()
            || !is_label(property)
            || text.is_none_or(|text| *text.name != *"DESCRIPTION")
        {
            return;
        }
        let message = format!(
            "{} seems to be a label in the text of DESCRIPTION, but is read as the property {}",
            quote(&property.name),
            property.name.to_ascii_uppercase()
        );
        let finding = Finding::new(Rule::LABEL_READ_AS_PROPERTY, property.name.span(), message);
        self.findings.add(Finding { unparsed: Some(line.span()), ..finding });
    }

    /// Help and an edit that make a line the rest of the property before it, if it can be that.
    fn joint(&self, last: &Property<'_>, line: Text<'_>) -> Option<(String, Edit)> {
        let (rules, name) = (self.file.rules, last.name.as_str());
        let has_soft_break = last.value.ends_with('=')
            && last.parameter_value(known::ENCODING).is_some_and(|name| name.is("QUOTED-PRINTABLE"));
        let gap = Span::new(last.span.end() - usize::from(has_soft_break), line.span().start());
        // A line that just filled its width was folded; a shorter or longer one was broken on purpose.
        let is_full = is_full(&self.file.text[last.span.range()]);
        let expected = Expected::of(rules, name);
        let is_text = rules.value_type(last).is_none_or(ValueType::is_escaped)
            && expected.is_none_or(|it| it.kind == Kind::Text && it.id != Some(known::UID));
        let is_fold = !is_text || has_soft_break || (is_full && !is_link(&line));
        let belongs = match is_text {
            true => has_soft_break || !looks_like_property(rules, &line),
            false => last.value.is_empty() || (is_full && !looks_like_property(rules, &line)),
        };
        let help = match is_text {
            true => format!(
                "if it belongs to {name}, write the line break as \\n, or start the line with a space"
            ),
            false => format!("if it belongs to {name}, start the line with a space"),
        };
        let breaks = if is_fold { 0 } else { self.file.text[gap.range()].matches('\n').count().max(1) };
        belongs.then(|| (help, Edit::replace(gap, [self.file.ending, " ", &"\\n".repeat(breaks)].concat())))
    }
}

/// As in `Note: bring shoes`.
fn is_label(property: &Property<'_>) -> bool {
    property.name.contains(char::is_lowercase)
        && property.parameters.is_empty()
        && property.value.starts_with(' ')
}

fn is_unfinished_rule(property: &Property<'_>) -> bool {
    property.is(known::RRULE) && !property.value.contains("FREQ=")
}

fn nameless_rule(line: Text<'_>) -> Finding {
    let finding =
        Finding::new(Rule::MALFORMED_LINE, line.span(), "this recurrence rule lacks its name, RRULE");
    let edit = Edit::insert(line.span().start(), "RRULE:");
    let finding = finding.formerly(&[Rule::INVALID_NAME]).help("start the line with RRULE:");
    finding.fix(Safety::Unsafe, "add RRULE:", vec![edit])
}

/// Whether a line is a damaged property, a part of a rule or a bare time, and so no prose.
fn looks_like_property(rules: &RuleSet, line: &str) -> bool {
    let has_name = Expected::at_start(rules, line).is_some_and(|(_, length)| {
        let rest = line[length..].trim_start_matches(|it: char| it.is_ascii_uppercase());
        !rest.starts_with(' ') || !rest.contains(char::is_lowercase)
    });
    let has_time = line.rsplit(|it: char| !it.is_ascii_alphanumeric()).next().is_some_and(|word| {
        let time = word.trim_start_matches(|it: char| it.is_ascii_alphabetic());
        time.contains('T') && DateTime::read(time).is_some()
    });
    has_name || has_time || is_rule(line.trim_start_matches([';', ':', '=']))
}
