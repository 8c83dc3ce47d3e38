//! Lines whose `:`, `;`, `=` or quotes are swapped or lost. The line is read again by what its names
//! and values look like, whatever stands between them, and all its delimiters are restored in one fix.

use std::ops::Range;

use bumpalo::Bump;

use super::expected::{Expected, Kind, LONGEST_NAME, is_in_upper_case_name, is_link, is_rule, value_start};
use crate::base::names::{is_experimental, is_name};
use crate::base::quote;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::{Edit, Finding, Safety};
use crate::model::{ParameterId, Text, TextBuilder, known};
use crate::rules::RuleSet;
use crate::value::{ValueType, parse};

const MOST_PARAMETERS: usize = 16;
const LONGEST_PARAMETER: usize = 256;
/// Longer lines are not tried, unless their value is text, which is not read.
const LONGEST_TYPED_LINE: usize = 4096;
const SEPARATORS: [char; 8] = [':', ';', '=', ',', ' ', '\t', '：', '；'];

/// Ranges of the unfolded line, in order, and what belongs there. Never empty.
pub(super) struct Restoration(Vec<(Range<usize>, &'static str)>);

impl Restoration {
    /// `None` if the line is sound, or cannot be made so.
    pub fn of(rules: &RuleSet, line: &str) -> Option<Self> {
        let (expected, name_length) = Expected::at_start(rules, line)?;
        if expected.kind != Kind::Text && line.len() > LONGEST_TYPED_LINE {
            return None;
        }
        let mut reader = Reader { rules, line, expected, changes: Vec::new(), is_needed: false };
        reader.read(name_length)?;
        reader.is_needed.then_some(Self(reader.changes))
    }

    /// Whether nothing is wrong but a `:` in place of the first `;`.
    pub fn is_first_semicolon(&self, line: &str) -> bool {
        matches!(&self.0[..], [(range, ";")] if line[range.clone()] == *":" && is_name(&line[..range.start]))
    }

    /// The line as it was meant.
    pub fn apply<'a>(&self, line: Text<'a>, arena: &'a Bump) -> Text<'a> {
        let (mut restored, mut copied) = (TextBuilder::new(arena, line.len(), 4), 0);
        for (range, delimiter) in &self.0 {
            restored.append(line.slice(copied..range.start));
            restored.push_filler(delimiter);
            copied = range.end;
        }
        restored.append(line.slice(copied..line.len()));
        restored.finish(line.span())
    }

    /// Tells of the first change, and makes them all.
    pub fn finding(&self, rule: Rule, line: Text<'_>, restored: &str, safety: Safety) -> Finding {
        let (range, wanted) = &self.0[0];
        let (before, found) = (&line[..range.start], &line[range.clone()]);
        let after = before.rsplit([';', ':']).next().unwrap_or(before);
        let name = match *wanted {
            ":" => "a colon",
            ";" => "a semicolon",
            _ => "an equals sign",
        };
        let message = match (found, *wanted) {
            (_, "\"") => "a parameter value with a `:`, `;` or `,` must be quoted".to_owned(),
            (_, "") => "the quotes around this parameter value are out of place".to_owned(),
            ("", _) => format!("{name} is missing after {}", quote(after)),
            _ => format!("{name} must follow {}, not {}", quote(after), quote(found)),
        };
        let span = if found.is_empty() { line.span() } else { line.slice(range.clone()).span() };
        let edits = self.0.iter().map(|(range, new)| Edit::replace(line.slice(range.clone()).span(), *new));
        // Help that is cut short cannot be followed, and a rule's own delimiters may be wrong too.
        let is_damaged_rule =
            |&value: &usize| restored.starts_with("RRULE") && restored[value..].contains(':');
        let shown = value_start(restored).filter(|value| restored.len() > 100 || is_damaged_rule(value));
        let help = match shown {
            Some(value) => format!("start the line with {}", &restored[..value]),
            None => format!("write {restored}"),
        };
        let finding = Finding { unparsed: Some(line.span()), ..Finding::new(rule, span, message) };
        finding.help(help).fix(safety, "restore the delimiters", edits.collect())
    }
}

/// As `de:Hall` may be, which has lost its name.
fn may_be_parameter(text: &str) -> bool {
    let head = &text[..text.floor_char_boundary(LONGEST_NAME)];
    let is_word = |(word, rest): (&str, &str)| !word.contains(' ') && !rest.starts_with([' ', '/']);
    head.contains('=') || head.split_once(':').is_some_and(is_word)
}

/// A value without the quotes at its ends, which a program's string may have left escaped.
fn unquoted(value: &str) -> &str {
    let value = value.strip_prefix("\\\"").unwrap_or(value);
    value.strip_suffix("\\\"").unwrap_or(value).trim_matches('"')
}

struct Reader<'l> {
    rules: &'l RuleSet,
    line: &'l str,
    expected: Expected<'l>,
    changes: Vec<(Range<usize>, &'static str)>,
    /// Whether any change is more than another rule's fix would make.
    is_needed: bool,
}

/// What follows a name or a parameter, and where it starts.
enum Next {
    Parameter { start: usize, name_end: usize, id: Option<ParameterId> },
    Value(usize),
}

impl Reader<'_> {
    fn read(&mut self, mut at: usize) -> Option<()> {
        let mut next = self.next(at, true)?;
        for _ in 0..=MOST_PARAMETERS {
            match next {
                Next::Value(start) => {
                    self.want(at..start, ":");
                    return Some(());
                }
                Next::Parameter { start, name_end, id } => {
                    self.want(at..start, ";");
                    if let Some(after) = self.after_empty_value(name_end) {
                        (at, next) = (name_end + 1, after);
                        continue;
                    }
                    let value = self.after_separators(name_end);
                    self.want(name_end..value, "=");
                    (at, next) = self.parameter_value(value, id)?;
                }
            }
        }
        None
    }

    /// A parameter's value may be empty.
    fn after_empty_value(&self, name_end: usize) -> Option<Next> {
        self.line[name_end..].strip_prefix('=').filter(|rest| rest.starts_with([':', ';']))?;
        self.next(name_end + 1, false)
    }

    fn want(&mut self, range: Range<usize>, delimiter: &'static str) {
        let found = &self.line[range.clone()];
        if found != delimiter {
            self.is_needed |= found.trim_ascii() != delimiter;
            self.changes.push((range, delimiter));
        }
    }

    fn after_separators(&self, at: usize) -> usize {
        let separators = self.line[at..].chars().take(3).take_while(|it| SEPARATORS.contains(it));
        at + separators.map(char::len_utf8).sum::<usize>()
    }

    fn next(&self, at: usize, follows_name: bool) -> Option<Next> {
        let start = self.after_separators(at);
        let (separator, rest) = (&self.line[at..start], &self.line[start..]);
        if let Some(parameter) = self.parameter(separator, start) {
            return Some(parameter);
        }
        // The quote may have slipped in front of the name.
        if let Some(parameter) =
            (separator == ";" && rest.starts_with('"')).then(|| self.parameter(";", start + 1)).flatten()
        {
            return Some(parameter);
        }
        if self.expected.kind == Kind::Text {
            // In text, all but the first may be part of the value.
            let own = separator.chars().next().map_or(0, char::len_utf8);
            let start = if separator.starts_with([' ', '\t', '：']) { start } else { at + own };
            return self.starts_text(separator, rest, follows_name).then_some(Next::Value(start));
        }
        // A rule's own check deals with an empty first part.
        if self.expected.is_rule() && separator.starts_with(":;") {
            return None;
        }
        // A digit or two may as well be the end of a parameter.
        let is_distinct = follows_name || !separator.is_empty() || rest.len() > 3;
        let is_own_rule = follows_name && self.expected.is_rule() && is_rule(rest);
        (is_own_rule || (is_distinct && self.expected.fits(rest))).then_some(Next::Value(start))
    }

    /// Anything fits text, so the separator and the first word must decide.
    fn starts_text(&self, separator: &str, rest: &str, follows_name: bool) -> bool {
        let word = rest.bytes().take(LONGEST_NAME).take_while(|&it| is_in_upper_case_name(it) || it == b'_');
        let length = word.count();
        let is_name = length > 0 && rest[length..].starts_with([':', ';', '=']);
        match separator.chars().next() {
            Some(':') => true,
            _ if rest.is_empty() || is_name => false,
            Some(';') => !may_be_parameter(rest),
            Some('：') => true,
            Some(',') => false,
            Some(_) => follows_name,
            // `LOCATIONS are` is prose.
            None => {
                let is_word = length == 0 || rest[1..].starts_with(|it: char| it.is_lowercase());
                let is_uid = self.expected.id == Some(known::UID) && !rest.contains(' ');
                let starts_well = rest.starts_with(|it: char| it.is_alphanumeric());
                follows_name && self.expected.id.is_some() && starts_well && (is_word || is_uid)
            }
        }
    }

    /// After a `;`, a known name is a parameter whatever follows it. Elsewhere it needs its `=`.
    fn parameter(&self, separator: &str, start: usize) -> Option<Next> {
        let rest = &self.line[start..];
        let length = rest.bytes().take(LONGEST_NAME).take_while(|&it| is_in_upper_case_name(it)).count();
        let is_in_place = separator.starts_with(';');
        let listed = self.expected.definition().and_then(|it| it.parameters.as_ref());
        let is_listed = |id: &ParameterId| *id == known::VALUE || listed.is_none_or(|list| list.contains(id));
        let named = |length: usize| {
            let id = self.rules.parameter_id(&rest[..length]).filter(|id| is_in_place || is_listed(id))?;
            Some(Next::Parameter { start, name_end: start + length, id: Some(id) })
        };
        if self.expected.kind == Kind::Component {
            None
        } else if rest[length..].starts_with('=') {
            let is_private = is_experimental(rest) && (is_in_place || self.expected.kind != Kind::Text);
            let private = Next::Parameter { start, name_end: start + length, id: None };
            named(length).or((is_private && !separator.is_empty()).then_some(private))
        } else {
            (2..=length).rev().filter(|_| is_in_place).find_map(named)
        }
    }

    /// Reads a parameter's value up to the first place where it is whole and something else starts.
    fn parameter_value(&mut self, start: usize, id: Option<ParameterId>) -> Option<(usize, Next)> {
        if let Some(end) = self.quoted_end(start) {
            let inside = &self.line[start + 1..end - 1];
            let swallows = |&at: &usize| self.parameter(";", start + at + 2).is_some();
            let swallowed = inside
                .find(';')
                .filter(|_| matches!(id, Some(known::TZID_PARAMETER | known::VALUE)))
                .filter(swallows);
            if swallowed.is_some_and(|at| inside[at..].contains('=')) {
                self.want(start..start + 1, "");
                self.want(end - 1..end, "");
            }
            return Some((end, self.next(end, false)?));
        }
        let rest = &self.line[start..];
        let ends = rest.char_indices().skip(1).take(LONGEST_PARAMETER).map(|(at, _)| start + at);
        let (end, next) = ends
            .filter(|&end| self.is_whole(id, unquoted(&self.line[start..end]), &self.line[end..]))
            .find_map(|end| Some((end, self.next(end, false)?)))?;
        self.quote(start..end, id);
        Some((end, next))
    }

    /// The end of one or more quoted values.
    fn quoted_end(&self, start: usize) -> Option<usize> {
        let mut end = start + 2 + self.line[start..].strip_prefix('"')?.find('"')?;
        while let Some(more) = self.line[end..].strip_prefix(",\"") {
            end += 3 + more.find('"')?;
        }
        Some(end)
    }

    /// Whether the parameter can have this value, which stands unquoted before `rest`.
    fn is_whole(&self, id: Option<ParameterId>, value: &str, rest: &str) -> bool {
        if value.is_empty() || value.contains('"') || value.ends_with('\\') {
            return false;
        }
        let Some(id) = id else {
            return value.match_indices([':', ';']).all(|(at, _)| value[..at].ends_with('\\'));
        };
        let definition = self.rules.parameter(id);
        let tokens = definition.value.as_ref().map(|it| &it.values).filter(|list| !list.is_empty());
        let is_ended = rest.starts_with([':', ';']);
        let is_port = || rest[1..].trim_start_matches(|it: char| it.is_ascii_digit()).starts_with('/');
        match (definition.value_type, tokens) {
            _ if id == known::VALUE => ValueType::named(value).is_some(),
            _ if id == known::TZID_PARAMETER => {
                let has_date = value.as_bytes().windows(6).any(|it| it.iter().all(u8::is_ascii_digit));
                !value.contains([';', '=']) && (!value.contains(':') || (is_ended && !has_date))
            }
            (_, Some(tokens)) => value.split(',').all(|item| tokens.has(item)),
            (ValueType::Uri, _) => is_link(value) && is_ended && !is_port(),
            (ValueType::CalAddress, _) => value.split(',').all(is_link) && is_ended,
            // A name may hold anything, but not the address that follows it.
            _ if definition.about.name == "CN" => {
                !value.contains([':', ';']) || (is_ended && !value.to_ascii_lowercase().contains("mailto:"))
            }
            (ValueType::Text, _) => !value.contains([':', ';', ' ']),
            (value_type, _) => parse(value_type, value).is_ok(),
        }
    }

    /// Gives a value the quotes that it needs, in place of stray ones and of the escapes of text.
    fn quote(&mut self, range: Range<usize>, id: Option<ParameterId>) {
        let line = self.line;
        let is_list = id.map_or(!line[range.clone()].contains('\\'), |id| self.rules.parameter(id).list);
        for item in line[range].split(|it| is_list && it == ',') {
            let Range { start, end } = Span::of(line, item).range();
            let bare = Span::of(line, unquoted(item)).range();
            let quote = if item.contains([':', ';', ',']) { "\"" } else { "" };
            let was_needed = self.is_needed;
            self.want(start..bare.start, quote);
            for (at, _) in
                item.match_indices('\\').filter(|(at, _)| item[at + 1..].starts_with([',', ';', ':']))
            {
                self.want(start + at..start + at + 1, "");
            }
            self.want(bare.end..end, quote);
            // A comma alone leaves no doubt of where the value ends.
            self.is_needed = was_needed || item.contains([':', ';', '"']);
        }
    }
}
