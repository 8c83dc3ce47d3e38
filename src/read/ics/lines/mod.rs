//! From physical lines to unfolded content lines (RFC 5545 3.1).

mod file;
mod padding;
mod plain;

use bumpalo::Bump;
pub(super) use file::{File, Padding, PlainLine};

use crate::base::names::{is_experimental, is_name};
use crate::base::scan::lone_cr_ends_lines;
use crate::base::span::Span;
use crate::base::splice::common_ends;
use crate::catalog::Rule;
use crate::diagnostic::{Action, Edit, Finding, Findings, Fix, Safety};
use crate::model::{Text, TextBuilder};
use crate::readers::Form;
use crate::value::text::{control_character, is_control, without_controls};

const LONGEST_LINE: usize = 75;

pub(super) struct Lines<'a> {
    file: File<'a>,
    /// What the quick path sees of the file: nothing, if every line needs a closer look.
    plain_bytes: &'a [u8],
    arena: &'a Bump,
    pub position: usize,
    end: usize,
    /// Once a bare LF has been reported, further ones are only counted, here.
    further_bare_endings: Option<usize>,
    /// Whether the line just read has a control character, which has been reported.
    pub had_control: bool,
    /// Whether the line just read ended with the file, and not with a line ending.
    pub unterminated: bool,
    /// The parts of a folded line. Kept for its capacity.
    stretches: Vec<Span>,
}

/// The ending of the first line, as fixes should write it.
pub(crate) fn line_ending(text: &str) -> &'static str {
    match memchr::memchr2(b'\r', b'\n', text.as_bytes()).map(|at| text.as_bytes()[at]) {
        Some(b'\n') => "\n",
        _ if lone_cr_ends_lines(text) => "\r",
        _ => "\r\n",
    }
}

/// The offsets at which a physical line must be folded to keep within 75 octets.
pub(crate) fn fold_points(line: &str) -> impl Iterator<Item = usize> {
    let first = (line.len() > LONGEST_LINE).then(|| line.floor_char_boundary(LONGEST_LINE));
    std::iter::successors(first, |&at| {
        (line.len() - at > LONGEST_LINE - 1).then(|| line.floor_char_boundary(at + LONGEST_LINE - 1))
    })
}

/// Whether the last of these physical lines just fills its width, as one does that was folded.
pub(super) fn is_full(lines: &str) -> bool {
    let last = lines.rsplit(['\r', '\n']).next().unwrap_or_default();
    last.len() >= LONGEST_LINE - 2 && last.chars().nth(LONGEST_LINE + 1).is_none()
}

/// One scan finds both the end of a line and any control character in it.
#[inline(always)]
fn next_special(bytes: &[u8], at: usize) -> usize {
    at + crate::base::scan::first_control(&bytes[at..])
}

impl<'a> Lines<'a> {
    pub fn new(file: File<'a>, arena: &'a Bump, span: Span) -> Self {
        Self {
            file,
            plain_bytes: if file.is_thorough || file.padding.is_some() { &[] } else { file.text.as_bytes() },
            arena,
            position: span.start(),
            end: span.end(),
            further_bare_endings: None,
            had_control: false,
            unterminated: false,
            stretches: Vec::new(),
        }
    }

    pub fn is_done(&self) -> bool {
        self.position >= self.end
    }

    /// Reports what has only been counted.
    pub fn finish(&mut self, findings: &mut Findings<'_>) {
        if let Some(count @ 1..) = self.further_bare_endings {
            report_endings(Span::at(self.end), b'\n', count, findings);
        }
    }

    /// The length of an ending at the start of `rest` that needs no report of its own.
    #[inline(always)]
    fn plain_ending(&self, rest: &[u8]) -> Option<usize> {
        match rest {
            [b'\r', b'\n', ..] => Some(2),
            [b'\n', ..] if self.further_bare_endings.is_some() => Some(1),
            _ => None,
        }
    }

    #[inline(always)]
    fn pass_ending(&mut self, at: usize, ending: usize) {
        self.position = at + ending;
        if let (1, Some(count)) = (ending, &mut self.further_bare_endings) {
            *count += 1;
        }
    }

    /// The next content line, or `None` for a blank one.
    pub fn next(&mut self, findings: &mut Findings<'_>) -> Option<Text<'a>> {
        self.had_control = false;
        let text = self.file.text;
        let mut first = self.physical(findings);
        let indent = text[first.range()].bytes().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        if indent == first.len() {
            self.report_blank(first, findings);
            return None;
        }
        if indent > 0 {
            report_indent(Span::new(first.start(), first.start() + indent), findings);
            first.start += indent as u32;
        }
        let line = &text[first.range()];
        // No BEGIN or END line can go on with a name and a colon, so that is indentation, not a fold.
        let may_be_indented = indent > 0 || is_boundary(line);
        if !self.continues(may_be_indented, findings) {
            return Some(Text::new(line, first));
        }
        let mut unfolded = TextBuilder::new(self.arena, 4 * LONGEST_LINE, 4);
        unfolded.push(line, first);
        loop {
            let next = self.physical(findings);
            let rest = Span::new(next.start() + 1, next.end());
            if rest.len() > 0 {
                unfolded.push(&text[rest.range()], rest);
            } else {
                self.report_needless(
                    Rule::EMPTY_CONTINUATION,
                    "this line holds only white space",
                    next,
                    findings,
                );
            }
            if !self.continues(may_be_indented, findings) {
                return Some(unfolded.finish(first));
            }
        }
    }

    /// Whether a continuation line comes next. Blank lines before one are reported and skipped.
    #[inline]
    fn continues(&mut self, may_be_indented: bool, findings: &mut Findings<'_>) -> bool {
        let rest = &self.file.text[self.position..self.end];
        let blank = rest.bytes().take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
        let is_indented = matches!(rest.as_bytes().get(blank), Some(b' ' | b'\t'));
        if !is_indented || (blank == 0 && !may_be_indented) {
            return is_indented;
        }
        let next = || rest[blank..].trim_start_matches([' ', '\t']);
        if (may_be_indented || blank > 0) && (next().is_empty() || next().starts_with(['\r', '\n'])) {
            return false;
        }
        if (may_be_indented && self.starts_content_line(next())) || (blank > 0 && is_boundary(next())) {
            return false;
        }
        if blank > 0 && !self.file.lone_cr_ends_lines && !rest[..blank].ends_with('\n') {
            return false;
        }
        let continuation = self.position + blank;
        while self.position < continuation {
            let line = self.physical(findings);
            self.report_blank(line, findings);
        }
        // Harmless ones may have come first.
        if let Some(finding) = findings.group(Rule::BLANK_LINE, "").filter(|_| blank > 0) {
            finding.form = Form::named(Rule::BLANK_LINE, "in-fold");
        }
        true
    }

    fn starts_content_line(&self, text: &str) -> bool {
        let head = &text[..text.floor_char_boundary(64)];
        let name = head.find([':', ';']).map_or("", |end| &head[..end]);
        is_boundary(text)
            || (is_name(name) && (is_experimental(name) || self.file.rules.property_id(name).is_some()))
    }

    /// Reads one physical line, and returns it without its ending.
    #[inline(always)]
    fn physical(&mut self, findings: &mut Findings<'_>) -> Span {
        let (bytes, start) = (self.file.text.as_bytes(), self.position);
        let end = next_special(bytes, start);
        let is_usual = end - start <= LONGEST_LINE && self.file.padding.is_none();
        if let Some(ending) = self.plain_ending(&bytes[end..]).filter(|_| is_usual) {
            self.pass_ending(end, ending);
            return Span::new(start, end);
        }
        self.unusual_physical(findings)
    }

    fn unusual_physical(&mut self, findings: &mut Findings<'_>) -> Span {
        let (bytes, start) = (self.file.text.as_bytes(), self.position);
        let (mut end, mut is_clean) = (start, true);
        let ending = loop {
            end = next_special(bytes, end);
            match bytes[end..] {
                [b'\r', b'\n', ..] => break 2,
                [] => break 0,
                [b'\n', ..] => break 1,
                [b'\r', ..] if self.file.lone_cr_ends_lines => break 1,
                [b'\t', ..] => end += 1,
                _ => {
                    let returns = bytes[end..].iter().take_while(|&&byte| byte == b'\r').count();
                    match bytes.get(end + returns) {
                        Some(b'\n') => break returns + 1,
                        None => break returns,
                        Some(_) => {
                            end = self.report_controls(end, returns, std::mem::take(&mut is_clean), findings)
                        }
                    }
                }
            }
        };
        self.position = end + ending;
        self.unterminated = ending == 0;
        if ending != 0 && &bytes[end..self.position] != b"\r\n" {
            report_endings(Span::new(end, self.position), bytes[end], 1, findings);
            self.further_bare_endings = self.further_bare_endings.or((bytes[end] == b'\n').then_some(0));
        }
        let line = Span::new(start, end);
        let line = self.file.padding.map_or(line, |padding| self.unpadded(line, padding, findings));
        if line.len() > LONGEST_LINE {
            self.report_long(line, findings);
        }
        line
    }

    /// Reports a run of control characters, and returns its end.
    #[cold]
    fn report_controls(
        &mut self,
        start: usize,
        returns: usize,
        is_first_in_line: bool,
        findings: &mut Findings<'_>,
    ) -> usize {
        let bytes = self.file.text.as_bytes();
        let is_stray = |byte: &&u8| is_control(char::from(**byte)) && !matches!(byte, b'\r' | b'\n');
        let end = start + returns.max(bytes[start..].iter().take_while(is_stray).count());
        if !std::mem::replace(&mut self.had_control, true) {
            let finding = control_character(bytes[start], Span::new(start, end));
            findings.add(finding.fix(
                Safety::Unsafe,
                "remove the control character",
                vec![self.without_controls(start)],
            ));
        } else if let Some(Finding { fix: Some(fix), .. }) =
            findings.recent(|it| it.rule == Rule::CONTROL_CHARACTER)
            && is_first_in_line
        {
            fix.extend([self.without_controls(start)]);
        }
        end
    }

    /// Fixes a physical line from `start` on.
    fn without_controls(&self, start: usize) -> Edit {
        let rest = &self.file.text[start..];
        let ends_line = |c| c == '\n' || (c == '\r' && self.file.lone_cr_ends_lines);
        let line = rest.split(ends_line).next().unwrap_or_default().trim_end_matches('\r');
        let fixed = without_controls(line);
        let (_, tail) = common_ends(line, &fixed);
        Edit::replace(Span::new(start, start + line.len() - tail), &fixed[..fixed.len() - tail])
    }

    #[cold]
    fn report_blank(&self, line: Span, findings: &mut Findings<'_>) {
        self.report_needless(Rule::BLANK_LINE, "blank lines are not part of iCalendar", line, findings);
    }

    fn report_needless(&self, rule: Rule, message: &str, line: Span, findings: &mut Findings<'_>) {
        if let Some(finding) = findings.once(rule, "", || Finding::new(rule, line, message)) {
            let fix = || Fix::edits(Safety::Safe, "remove the blank lines".to_owned(), Vec::new());
            finding
                .fix
                .get_or_insert_with(fix)
                .extend([Edit::delete(Span::new(line.start(), self.position))]);
        }
    }

    #[cold]
    fn report_long(&self, line: Span, findings: &mut Findings<'_>) {
        let mut points = fold_points(&self.file.text[line.range()]).map(|at| line.start() + at).peekable();
        let excess = Span::new(points.peek().copied().unwrap_or(line.start()), line.end());
        let first = || {
            let message = format!("the line is {} octets long; fold it at {LONGEST_LINE}", line.len());
            Finding::new(Rule::LONG_LINE, excess, message)
        };
        if let Some(finding) = findings.once(Rule::LONG_LINE, "", first) {
            let fix = || Fix::edits(Safety::Safe, "fold the long lines".to_owned(), Vec::new());
            let folds = points.map(|at| Edit::insert(at, [self.file.ending, " "].concat()));
            finding.fix.get_or_insert_with(fix).extend(folds);
        }
    }
}

/// Whether the text starts as a BEGIN or END line does.
pub(super) fn is_boundary(text: &str) -> bool {
    ["BEGIN:", "END:"].iter().any(|word| crate::base::scan::starts_with_token(text, word))
}

fn report_endings(ending: Span, first_byte: u8, count: usize, findings: &mut Findings<'_>) {
    let finding = findings.once(Rule::LINE_ENDING, "", || {
        let found = match (first_byte, ending.len()) {
            (b'\n', _) => "LF",
            (_, 1) => "CR",
            _ => "CR CR LF",
        };
        let mut finding =
            Finding::new(Rule::LINE_ENDING, ending, format!("the line ends in {found}, not CRLF"));
        let title = "end every line in CRLF".to_owned();
        finding.fix = Some(Fix { safety: Safety::Safe, title, action: Action::LineEndings });
        finding
    });
    if let Some(finding) = finding {
        finding.count += count - 1;
        // Harmless ones may have come first.
        let harmful = if ending.len() == 1 { "cr" } else { "cr-cr-lf" };
        finding.form =
            finding.form.or(Form::named(Rule::LINE_ENDING, harmful).filter(|_| first_byte == b'\r'));
    }
}

#[cold]
fn report_indent(indent: Span, findings: &mut Findings<'_>) {
    let message = "the line is indented, but leading white space marks the continuation of a line";
    let finding = Finding::new(Rule::INDENTED_LINE, indent, message);
    findings
        .add_to_group("", finding.fix(Safety::Safe, "remove the indentation", vec![Edit::delete(indent)]));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folds_keep_characters_whole() {
        let line = format!("{}é{}", "a".repeat(74), "b".repeat(80));
        assert_eq!(fold_points(&line).collect::<Vec<_>>(), [74, 148]);
    }
}
