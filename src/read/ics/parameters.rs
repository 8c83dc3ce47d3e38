//! The parameters of a content line (RFC 5545 3.2, RFC 6868).

use std::ops::Range;

use bumpalo::Bump;
use bumpalo::collections::Vec as ArenaVec;

use crate::base::limits::{FINDINGS, PARAMETERS_PER_PROPERTY, Refusal, VALUES_PER_PARAMETER};
use crate::base::names::is_name;
use crate::base::quote;
use crate::base::scan::first_of;
use crate::catalog::Rule;
use crate::diagnostic::{Edit, Finding, Safety};
use crate::model::{Parameter, ParameterId, ParameterValue, Text, TextBuilder, known};
use crate::read::faults::invalid_name;
use crate::rules::RuleSet;
use crate::value::DateTime;

pub(super) struct ParameterReader<'a, 'f> {
    /// The whole file.
    pub source: &'a str,
    pub line: Text<'a>,
    /// At a `;` to start with, and at the `:` before the value when done.
    pub at: usize,
    pub rules: &'a RuleSet,
    pub arena: &'a Bump,
    /// Whether a fault leaves the property's meaning in doubt.
    pub is_faulty: bool,
    /// Held back, as they may all come of one misplaced delimiter.
    pub faults: &'f mut Vec<Finding>,
}

impl<'a> ParameterReader<'a, '_> {
    /// Returns whether a value follows. If none does, that has been reported.
    #[inline(always)]
    pub fn read_all(&mut self, parameters: &mut Vec<Parameter<'a>>) -> Result<bool, Refusal> {
        parameters.clear();
        if self.read_plain(parameters).is_some() && self.peek() == Some(b':') {
            return Ok(true);
        }
        self.read_rest(parameters)
    }

    #[inline(never)]
    fn read_rest(&mut self, parameters: &mut Vec<Parameter<'a>>) -> Result<bool, Refusal> {
        for _ in parameters.len()..=PARAMETERS_PER_PROPERTY {
            match self.peek() {
                Some(b':') => return Ok(true),
                Some(_) => self.at += 1,
                None => {
                    let message = "the line ends among its parameters: there is no `:` and no value";
                    let help = "add the value; a line break inside a parameter is written ^n";
                    self.report(Finding::new(Rule::MALFORMED_LINE, self.line.span(), message).help(help));
                    return Ok(false);
                }
            }
            let start = self.at;
            let Some((name, id)) = self.name() else { continue };
            let Some(values) = self.values(id) else { return Ok(false) };
            if values.len() > VALUES_PER_PARAMETER {
                return Err(Refusal::new("values of one parameter", VALUES_PER_PARAMETER));
            }
            parameters.push(Parameter { name, id, span: self.line.slice(start..self.at).span(), values });
        }
        Err(Refusal::too_many_parameters())
    }

    /// Reads known parameters with one faultless value each, for as long as there are any.
    #[inline(always)]
    pub fn read_plain(&mut self, parameters: &mut Vec<Parameter<'a>>) -> Option<()> {
        let (line, bytes) = (self.line, self.line.as_str().as_bytes());
        while bytes[self.at] == b';' && parameters.len() < PARAMETERS_PER_PROPERTY {
            let start = self.at + 1;
            let head = bytes[start..].first_chunk()?;
            let name_length = Some(first_of(head, b"=")).filter(|&length| length < head.len())?;
            let id = self.rules.parameter_at_start(head, name_length)?;
            let (text, end) = self.plain_value(start + name_length + 1, Some(id))?;
            if bytes[end] == b',' {
                return None;
            }
            let (quoted, text) = (text.end < end, line.slice(text));
            let values = std::slice::from_ref(self.arena.alloc_with(|| ParameterValue { quoted, text }));
            let whole = line.slice(start..end);
            let (name, span) = (whole.slice(0..name_length), whole.span());
            parameters.extend(std::iter::once_with(|| Parameter { name, id: Some(id), span, values }));
            self.at = end;
        }
        Some(())
    }

    fn report(&mut self, fault: Finding) {
        if self.faults.len() <= FINDINGS {
            self.faults.push(fault);
        }
    }

    fn peek(&self) -> Option<u8> {
        self.line.as_bytes().get(self.at).copied()
    }

    /// Reads a name and its `=`; or reports and skips what stands in place of a parameter.
    #[inline(always)]
    fn name(&mut self) -> Option<(Text<'a>, Option<ParameterId>)> {
        let start = self.at;
        self.at += first_of(&self.line.as_bytes()[start..], b"=;:");
        let name = self.line.slice(start..self.at);
        let id = self.rules.parameter_id(&name);
        if self.peek() != Some(b'=') || (id.is_none() && !is_name(&name)) {
            return self.faulty_name(start).map(|name| (name, self.rules.parameter_id(&name)));
        }
        self.at += 1;
        Some((name, id))
    }

    #[cold]
    fn faulty_name(&mut self, start: usize) -> Option<Text<'a>> {
        let name = self.line.slice(start..self.at);
        match self.peek() {
            None => {}
            Some(b'=') => {
                let fixed = name.replace([' ', '\t'], "");
                let mut finding = invalid_name(name, self.rules.parameter_id(&fixed).is_some());
                (self.at, self.is_faulty) = (self.at + 1, true);
                // As in `VALUE = DATE`.
                let padding = self.line[self.at..].bytes().take_while(|&byte| byte == b' ').count();
                if let Some(fix) = finding.fix.as_mut().filter(|_| padding > 0 && name.ends_with(' ')) {
                    fix.extend([Edit::delete(self.line.slice(self.at..self.at + padding).span())]);
                    self.at += padding;
                }
                self.report(finding);
                return Some(Text::new(self.arena.alloc_str(&fixed), name.span()));
            }
            Some(_) if name.is_empty() => {
                let span = self.line.slice(start - 1..start).span();
                let finding = Finding::new(Rule::MALFORMED_PARAMETER, span, "no parameter follows this `;`");
                self.report(finding.help("remove it").fix(
                    Safety::Safe,
                    "remove the `;`",
                    vec![Edit::delete(span)],
                ));
            }
            Some(_) => {
                let message = format!("{} is not a parameter: it has no `=` and no value", quote(&name));
                self.report(Finding::new(Rule::MALFORMED_PARAMETER, name.span(), message));
                self.is_faulty = true;
            }
        }
        None
    }

    #[inline(always)]
    fn values(&mut self, id: Option<ParameterId>) -> Option<&'a [ParameterValue<'a>]> {
        let first = self.value(id)?;
        if self.peek() != Some(b',') {
            return Some(std::slice::from_ref(self.arena.alloc(first)));
        }
        self.more_values(first, id)
    }

    #[inline(never)]
    fn more_values(
        &mut self,
        first: ParameterValue<'a>,
        id: Option<ParameterId>,
    ) -> Option<&'a [ParameterValue<'a>]> {
        let mut values = ArenaVec::from_iter_in([first], self.arena);
        while self.peek() == Some(b',') && values.len() <= VALUES_PER_PARAMETER {
            self.at += 1;
            values.push(self.value(id.filter(|&id| id != known::TZID_PARAMETER || values.len() < 8))?);
        }
        Some(values.into_bump_slice())
    }

    /// `None` if a quote is never closed.
    #[inline(always)]
    fn value(&mut self, id: Option<ParameterId>) -> Option<ParameterValue<'a>> {
        let quoted = self.peek() == Some(b'"');
        let Some((text, end)) = self.plain_value(self.at, id) else {
            return self.unusual_value(id, quoted);
        };
        self.at = end;
        Some(ParameterValue { text: self.line.slice(text), quoted })
    }

    /// The text of a value without carets or faults, and where the delimiter after it is.
    #[inline(always)]
    fn plain_value(&self, start: usize, id: Option<ParameterId>) -> Option<(Range<usize>, usize)> {
        let rest = &self.line.as_bytes()[start..];
        if let [b'"', inside @ ..] = rest {
            let length = first_of(inside, b"\"^");
            let is_closed = matches!(inside[length..], [b'"', b',' | b';' | b':', ..]);
            return is_closed.then_some((start + 1..start + 1 + length, start + length + 2));
        }
        let length = first_of(rest, b",;:\"^");
        let is_ended = match &rest[length..] {
            [b',' | b';', ..] => true,
            [b':', value @ ..] => id.is_none_or(|id| !self.may_hold_colon(id, value)),
            _ => false,
        };
        is_ended.then_some((start..start + length, start + length))
    }

    /// Whether the colon before `value` may belong to this parameter, whose quotes are missing.
    #[inline]
    fn may_hold_colon(&self, id: ParameterId, value: &[u8]) -> bool {
        match id {
            known::TZID_PARAMETER => value.get(8).is_none_or(|&byte| byte != b'T'),
            _ => self.is_uri(id),
        }
    }

    fn is_uri(&self, id: ParameterId) -> bool {
        self.rules.parameter(id).value_type.is_uri()
    }

    /// A value with carets or with a fault.
    #[cold]
    fn unusual_value(&mut self, id: Option<ParameterId>, quoted: bool) -> Option<ParameterValue<'a>> {
        let start = self.at + usize::from(quoted);
        let rest = &self.line.as_str()[start..];
        let length = if quoted {
            let closes = |&at: &usize| matches!(rest.as_bytes().get(at + 1), None | Some(b',' | b';' | b':'));
            let Some(length) = memchr::memchr_iter(b'"', rest.as_bytes()).find(closes) else {
                let message = "the quote that opens this parameter value is not closed before a `;` or `:`";
                self.report(Finding::new(
                    Rule::MALFORMED_PARAMETER,
                    self.line.slice(self.at..self.line.len()).span(),
                    message,
                ));
                return None;
            };
            length
        } else {
            let length = rest.find([',', ';', ':']).unwrap_or(rest.len());
            if let Some(length) =
                id.filter(|_| rest[length..].starts_with(':')).and_then(|id| self.lost_quotes(id, rest))
            {
                let text = self.line.slice(start..start + length);
                let finding = Finding::new(
                    Rule::UNQUOTED_PARAMETER,
                    text.span(),
                    "a parameter value with a `:` must be quoted",
                );
                let edits =
                    vec![Edit::insert(text.span().start(), "\""), Edit::insert(text.span().end(), "\"")];
                self.report(finding.fix(Safety::Unsafe, "put it in quotes", edits));
                (self.at, self.is_faulty) = (start + length, true);
                return Some(ParameterValue { text, quoted: true });
            }
            length
        };
        self.at = start + length + usize::from(quoted);
        let text = self.line.slice(start..start + length);
        if text.contains('"') {
            self.report(inner_quotes(self.source, text));
        }
        Some(ParameterValue { text: decode_carets(text, self.arena), quoted })
    }

    /// The length of the value that `rest` starts with, if it plainly goes on past a colon.
    fn lost_quotes(&self, id: ParameterId, rest: &str) -> Option<usize> {
        let first = rest.find(':')?;
        let length = if id == known::TZID_PARAMETER {
            let starts_time = |&at: &usize| rest.get(at + 1..at + 16).and_then(DateTime::read).is_some();
            memchr::memchr_iter(b':', rest.as_bytes()).find(starts_time)?
        } else if self.is_uri(id) {
            let length = first + 1 + rest[first + 1..].find([';', ':'])?;
            // Without a scheme of its own, it ends where the property's address starts.
            (!rest[first + 1..length].eq_ignore_ascii_case("mailto")).then_some(length)?
        } else {
            first
        };
        (length > first && !rest[..length].contains('"')).then_some(length)
    }
}

/// `value` has a quote.
fn inner_quotes(source: &str, value: Text<'_>) -> Finding {
    let quotes = || {
        let ranges =
            value.match_indices('"').map(|(at, _)| at - usize::from(value[..at].ends_with('\\'))..at + 1);
        ranges.map(|range| (value.slice(range).span(), "^'"))
    };
    let first = quotes().next().map_or(value.span(), |(span, _)| span);
    let edits = Edit::each(source, memchr::memchr_iter(b'"', value.as_bytes()).count(), quotes());
    Finding::new(Rule::QUOTE_IN_PARAMETER, first, "a parameter value cannot hold a double quote").fix(
        Safety::Unsafe,
        "write each quote as ^'",
        edits,
    )
}

/// A caret before any other character stands for itself.
fn decode_carets<'a>(text: Text<'a>, arena: &'a Bump) -> Text<'a> {
    if !text.contains('^') {
        return text;
    }
    let mut decoded = TextBuilder::new(arena, text.len(), 4);
    let (mut copied, mut at) = (0, 0);
    while let Some(found) = text[at..].find('^') {
        at += found + 1;
        let meaning = match text.as_bytes().get(at) {
            Some(b'n') => "\n",
            Some(b'^') => "^",
            Some(b'\'') => "\"",
            _ => continue,
        };
        decoded.push(&text[copied..at - 1], text.slice(copied..at - 1).span());
        decoded.push(meaning, text.slice(at - 1..at + 1).span());
        at += 1;
        copied = at;
    }
    decoded.push(&text[copied..], text.slice(copied..text.len()).span());
    decoded.finish(text.span())
}
