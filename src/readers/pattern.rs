//! Telling the form of a fault from the iCalendar text around it.

use std::cell::OnceCell;
use std::sync::OnceLock;

use regex::bytes::{Regex, RegexBuilder};

use crate::base::span::Span;

/// Patterns look no further than this from a finding, so that many findings in one huge component stay cheap.
const REACH: usize = 32 * 1024;

/// What a pattern is held against. `readers/README.md` describes each.
#[derive(Clone, Copy, Debug)]
pub(super) enum Subject {
    In,
    Line,
    Next,
    Text,
    Says,
    With,
    Without,
}

#[derive(Debug)]
pub(super) struct Pattern {
    subject: Subject,
    source: &'static str,
    regex: OnceLock<Regex>,
}

/// A finding in its file.
pub(crate) struct Occurrence<'a> {
    text: &'a [u8],
    span: Span,
    message: &'a str,
    /// The top-level component that it is in.
    component: Option<Span>,
    line: OnceCell<Option<Vec<u8>>>,
    innermost: OnceCell<Option<&'a [u8]>>,
}

impl Pattern {
    pub const fn new(subject: Subject, source: &'static str) -> Self {
        Self { subject, source, regex: OnceLock::new() }
    }

    /// What is out of reach matches nothing.
    pub fn matches(&self, occurrence: &Occurrence<'_>) -> bool {
        match self.subject {
            Subject::In => occurrence.innermost().is_some_and(|name| self.names(name)),
            Subject::Line => occurrence.line().is_some_and(|line| self.finds(line)),
            Subject::Next => self.finds(occurrence.next_line()),
            Subject::Text => occurrence.within_reach(occurrence.span).is_some_and(|text| self.finds(text)),
            Subject::Says => self.finds(occurrence.message.as_bytes()),
            Subject::With => occurrence.component().is_some_and(|text| self.finds(text)),
            Subject::Without => occurrence.component().is_some_and(|text| !self.finds(text)),
        }
    }

    fn names(&self, component: &[u8]) -> bool {
        self.source.split('|').any(|name| match name {
            "none" => component.is_empty(),
            "X-" => component.starts_with(b"X-"),
            _ => name.as_bytes().eq_ignore_ascii_case(component),
        })
    }

    fn finds(&self, text: &[u8]) -> bool {
        let compile =
            || RegexBuilder::new(self.source).unicode(false).build().expect("tests use every pattern");
        self.regex.get_or_init(compile).is_match(text)
    }
}

impl<'a> Occurrence<'a> {
    pub fn new(text: &'a str, span: Span, message: &'a str, component: Option<Span>) -> Self {
        Self {
            text: text.as_bytes(),
            span,
            message,
            component,
            line: OnceCell::new(),
            innermost: OnceCell::new(),
        }
    }

    fn within_reach(&self, span: Span) -> Option<&'a [u8]> {
        self.text.get(span.range()).filter(|text| text.len() <= REACH)
    }

    fn component(&self) -> Option<&'a [u8]> {
        self.within_reach(self.component?)
    }

    fn lines_from(&self, offset: usize) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        let rest = &self.text[offset..self.text.len().min(offset + REACH)];
        rest.split(|&byte| byte == b'\n').map(|line| line.strip_suffix(b"\r").unwrap_or(line))
    }

    /// The starts of its own line and of those before it, the nearest first.
    fn line_starts(&self) -> impl Iterator<Item = usize> + use<'a> {
        let from = self.span.start().saturating_sub(REACH);
        let breaks = memchr::memrchr_iter(b'\n', &self.text[from..self.span.start()]);
        breaks.map(move |at| from + at + 1).chain((from == 0).then_some(0))
    }

    /// The content line that it starts in, unfolded.
    fn line(&self) -> Option<&[u8]> {
        let is_fold = |line: &[u8]| matches!(line.first(), Some(b' ' | b'\t'));
        let unfold = || {
            let mut lines = self.lines_from(self.line_starts().find(|&start| !is_fold(&self.text[start..]))?);
            let mut whole = lines.next()?.to_vec();
            lines.take_while(|line| is_fold(line)).for_each(|line| whole.extend(&line[1..]));
            Some(whole)
        };
        self.line.get_or_init(unfold).as_deref()
    }

    /// The first after its own that is not empty.
    fn next_line(&self) -> &'a [u8] {
        self.lines_from(self.span.start()).skip(1).find(|line| !line.is_empty()).unwrap_or_default()
    }

    /// The name of the component that its line opens or is in. Empty outside the calendar.
    fn innermost(&self) -> Option<&'a [u8]> {
        let find = || {
            let mut closed = 0;
            for start in self.line_starts() {
                let rest = &self.text[start..];
                let has =
                    |word: &[u8]| rest.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word));
                if has(b"BEGIN:") && closed == 0 {
                    return self.lines_from(start + "BEGIN:".len()).next();
                } else if has(b"END:V") && self.component.is_none() && closed == 0 {
                    // There is no need to go back over all the events.
                    return Some(if has(b"END:VCALENDAR") { b"".as_slice() } else { b"VCALENDAR" });
                }
                closed += i32::from(has(b"END:")) - i32::from(has(b"BEGIN:"));
            }
            (self.span.start() <= REACH).then_some(b"".as_slice())
        };
        *self.innermost.get_or_init(find)
    }
}
