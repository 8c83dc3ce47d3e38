//! Content lines that have run together.

use super::Parser;
use crate::base::limits::Refusal;
use crate::base::names::is_experimental;
use crate::base::quote;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::{Edit, Finding, Safety};
use crate::model::{PropertyId, Text, known};
use crate::read::ics::expected::{Expected, Kind, name_of, value_start};
use crate::read::ics::joints::{Joint, joints};
use crate::read::ics::lines::is_boundary;
use crate::rules::Cardinality;

/// How many joints of a line are weighed together.
const MOST_JOINTS: usize = 32;
/// How many of a component's earlier properties are searched for a name.
const RECENT_PROPERTIES: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    /// The line is legal as it stands.
    Likely,
    /// The file is faulty without the line break.
    Certain,
    /// Certain, and the open component lacks its end as well: the next one starts here.
    BreaksOff,
}

/// A joint in its line.
struct Place<'l> {
    host: Expected<'l>,
    /// The host's value up to the joint, what lies between them, and the host's whole value.
    head: &'l str,
    gap: &'l str,
    whole: &'l str,
    joint: Joint<'l>,
    /// The glued line's value, up to the next joint.
    value: &'l str,
    next: Option<Joint<'l>>,
}

impl<'a> Parser<'a, '_, '_> {
    /// Reads a line as the several lines that it may be.
    #[inline(never)]
    pub(super) fn read_glued(&mut self, whole: Text<'a>) -> Result<(), Refusal> {
        let (mut rest, mut finding) = (whole, None::<Finding>);
        let likely = loop {
            let verdicts = self.verdicts(rest.as_str(), finding.is_some());
            let is_certain = verdicts.iter().any(|&(_, verdict)| verdict != Verdict::Likely);
            let Some(&(joint, verdict)) = verdicts.first().filter(|_| is_certain) else { break verdicts };
            let lost = self.lost_break(rest, joint, verdict);
            self.read_line(rest.slice(0..joint.head_end))?;
            if verdict == Verdict::BreaksOff {
                self.properties.last().inspect(|last| last.mark_faulty());
                self.close(self.previous_end, true);
            }
            match &mut finding {
                Some(first) => extend(first, lost),
                None => finding = Some(Finding { unparsed: Some(whole.span()), ..lost }),
            }
            rest = rest.slice(joint.start..rest.len());
        };
        finding.into_iter().for_each(|finding| self.findings.add(finding));
        self.read_last_line(rest)?;
        self.report_likely(rest, &likely);
        Ok(())
    }

    /// `is_run` says that a line break has already been lost before this text.
    fn verdicts(&self, line: &'a str, is_run: bool) -> Vec<(Joint<'a>, Verdict)> {
        let (rules, Some(from)) = (self.file.rules, value_start(line)) else { return Vec::new() };
        let joints: Vec<Joint<'a>> = joints(rules, line, from).take(MOST_JOINTS).collect();
        let name = Some(name_of(line)).filter(|_| !joints.is_empty());
        let Some(host) = name.and_then(|name| Expected::of(rules, name)) else { return Vec::new() };
        let judge = |&joint: &Joint<'a>| {
            let next = joints.iter().find(|next| next.head_end >= joint.value_start).copied();
            let value = line[joint.value_start..next.map_or(line.len(), |next| next.head_end)].trim_end();
            let (head, gap) = (&line[from..joint.head_end], &line[joint.head_end..joint.start]);
            let place = Place { host, head, gap, whole: &line[from..], joint, value, next };
            let verdict = match (host.kind, joint.expected.kind) {
                (Kind::Component, _) => {
                    (host.fits(head) || is_experimental(head)).then_some(Verdict::Certain)
                }
                (_, Kind::Component) => self.judge_boundary(&place, is_run),
                _ => self.judge_property(&place, is_run),
            };
            Some((joint, verdict?))
        };
        joints.iter().filter_map(judge).collect()
    }

    /// In text, BEGIN and END count only if the lines around do not pair up without them.
    fn judge_boundary(&self, place: &Place<'_>, is_run: bool) -> Option<Verdict> {
        let (rules, top) = (self.file.rules, self.stack.last()?);
        let id = rules.component_id(place.value)?;
        let is_faulty = is_run || matches!(place.host.kind, Kind::Strict | Kind::Token);
        let holds = |id| top.id.is_none_or(|parent| rules.component(parent).components.contains(&id));
        let has_two_uids = || self.had(known::UID) && self.is_ahead("UID");
        if place.joint.name == "END" {
            let goes_on = |line: &str| match line.trim_end().split_once(':') {
                Some(("BEGIN", name)) => rules.component_id(name).is_none_or(holds),
                Some(("END", name)) => top.name.is(name),
                _ => self.first_unpaired_end().is_none_or(|name| top.name.is(name)),
            };
            let is_last = || !self.lines_ahead().next().is_some_and(goes_on);
            let another_begins = || place.next.is_some_and(|next| next.name == "BEGIN") && has_two_uids();
            (is_faulty || (top.id == Some(id) && (is_last() || another_begins()))).then_some(Verdict::Certain)
        } else if top.id == Some(id) && self.stack.len() > 1 {
            (is_faulty || has_two_uids()).then_some(Verdict::BreaksOff)
        } else {
            let is_ended = || self.first_unpaired_end().is_some_and(|name| name == place.value);
            (is_faulty || (top.id != Some(id) && is_ended())).then_some(Verdict::Certain)
        }
    }

    fn judge_property(&self, place: &Place<'_>, is_run: bool) -> Option<Verdict> {
        let Place { host, head, gap, whole, joint, value, .. } = *place;
        let is_typed = matches!(host.kind, Kind::Strict | Kind::Token);
        if head.ends_with(['-', '_', '=']) || (is_typed && head.ends_with([';', ',', ':'])) {
            return None;
        } else if is_typed && !head.is_empty() {
            return (host.fits(head) || (host.kind == Kind::Strict && !head.contains(':')))
                .then_some(Verdict::Certain);
        } else if host.id == Some(known::RRULE) || !joint.expected.fits(value) {
            return None;
        }
        let top = self.stack.last()?;
        let cardinality = match (top.id, joint.expected.id) {
            (Some(parent), Some(id)) => self.file.rules.component(parent).cardinality[id.index()],
            (Some(_), None) => Cardinality::Repeatable,
            (None, _) => Cardinality::Unlisted,
        };
        let is_given = || host.id == joint.expected.id || joint.expected.id.is_some_and(|id| self.had(id));
        if cardinality == Cardinality::Unlisted
            || (cardinality.is_single() && (is_given() || self.is_ahead(joint.name)))
        {
            return None;
        }
        let is_start =
            joint.expected.id == Some(known::DTSTART) && top.id == Some(known::VEVENT) && !self.is_answer();
        let is_lacking = (cardinality == Cardinality::Required || is_start) && self.sees_end();
        let is_no_link = host.kind == Kind::Link
            && host.fits(head)
            && (head.starts_with("mailto:") || !host.allows(whole));
        if ["UUID", "GUID"].iter().any(|word| word[1..] == *joint.name && place.ends_in_word(&word[..1])) {
            return None;
        }
        if is_run || is_typed || is_lacking || is_no_link || gap.contains('\r') {
            return Some(Verdict::Certain);
        }
        (!place.may_be_prose()).then_some(Verdict::Likely)
    }

    /// Whether the file is a message in which an event needs no start.
    fn is_answer(&self) -> bool {
        let head = &self.file.text[..self.file.text.floor_char_boundary(1024)];
        let method = head.split_once("METHOD:").map(|(_, rest)| rest);
        method.is_some_and(|method| !method.starts_with("PUBLISH") && !method.starts_with("REQUEST"))
    }

    fn had(&self, id: PropertyId) -> bool {
        let own = &self.properties[self.stack.last().map_or(0, |top| top.properties)..];
        own.iter().rev().take(RECENT_PROPERTIES).any(|property| property.is(id))
    }

    /// Whether one of the open component's later lines has this name.
    fn is_ahead(&self, name: &str) -> bool {
        let mut depth = 0;
        self.lines_ahead()
            .map_while(|line| {
                depth +=
                    if is_boundary(line) { if line.starts_with(['B', 'b']) { 1 } else { -1 } } else { 0 };
                (depth >= 0).then_some((line, depth))
            })
            .any(|(line, depth)| depth == 0 && name_of(line).eq_ignore_ascii_case(name))
    }

    /// Whether all the open component's properties are within reach.
    fn sees_end(&self) -> bool {
        let had = self.properties.len() - self.stack.last().map_or(0, |top| top.properties);
        had <= RECENT_PROPERTIES && self.lines_ahead().any(is_boundary)
    }

    fn line_break(&self, line: Text<'_>, joint: Joint<'_>, lines: &str) -> Edit {
        let (head, rest) = (line.slice(0..joint.head_end), line.slice(joint.start..line.len()));
        Edit::replace(Span::new(head.span().end(), rest.span().start()), [lines, self.file.ending].concat())
    }

    fn lost_break(&self, line: Text<'_>, joint: Joint<'_>, verdict: Verdict) -> Finding {
        let span = line.slice(joint.start..line.len()).span();
        let broken = self.stack.last().filter(|_| verdict == Verdict::BreaksOff).map(|top| top.name.as_str());
        let (message, help, end) = match broken {
            Some(name) => (
                format!("this {name} breaks off, and the next one begins in the middle of its line"),
                format!(
                    "write the rest of it and END:{name}, or remove it; then start a new line with BEGIN"
                ),
                format!("{}END:{name}", self.file.ending),
            ),
            None => (
                format!("a line break is lost: {} must start a line of its own", quote(joint.name)),
                format!("start a new line before {}", joint.name),
                String::new(),
            ),
        };
        // Between two components there is no value that could be meant otherwise.
        let is_plain = line.starts_with("END:") && joint.expected.kind == Kind::Component;
        let safety = if is_plain { Safety::Safe } else { Safety::Unsafe };
        let finding = Finding::new(Rule::MALFORMED_LINE, span, message).help(help);
        let finding = if is_plain { finding } else { finding.formerly(FORMER_RULES) };
        finding.fix(safety, "break the line", vec![self.line_break(line, joint, &end)])
    }

    fn report_likely(&mut self, line: Text<'_>, likely: &[(Joint<'_>, Verdict)]) {
        let Some(&(first, _)) = likely.first().filter(|_| self.findings.wants(Rule::LOST_LINE_BREAK)) else {
            return;
        };
        let (glued, host) = (line.slice(first.start..line.len()), name_of(&line));
        let message = format!(
            "a line break seems to be lost: {} is part of the value of {}",
            quote(first.name),
            quote(host)
        );
        let edits = likely.iter().map(|&(joint, _)| self.line_break(line, joint, "")).collect();
        let help =
            format!("start a new line before {}; if it is prose, put a space after its colon", first.name);
        let finding = Finding::new(Rule::LOST_LINE_BREAK, glued.span(), message).help(help);
        self.findings.add(finding.fix(Safety::Unsafe, "break the line", edits));
        // Escaping the delimiters of the glued line would make it text for good.
        if crate::value::text::faults(&glued).next().is_some() {
            self.properties.last().inspect(|last| last.mark_faulty());
        }
    }
}

/// The breaks of one line are put back together, and no more safely than the least safe of them.
fn extend(first: &mut Finding, mut later: Finding) {
    if let (Some(own), Some(other)) = (&mut first.fix, &mut later.fix) {
        own.safety = own.safety.max(other.safety);
        other.safety = own.safety;
    }
    first.absorb(later);
}

const FORMER_RULES: &[Rule] = &[
    Rule::INVALID_NAME,
    Rule::UNMATCHED_END,
    Rule::MISSING_END,
    Rule::INVALID_DATE_TIME,
    Rule::INVALID_DATE,
    Rule::INVALID_DURATION,
    Rule::INVALID_INTEGER,
    Rule::INVALID_RULE_PART,
    Rule::INVALID_TOKEN,
];

impl Place<'_> {
    /// Whether these letters start the word that the name ends.
    fn ends_in_word(&self, start: &str) -> bool {
        let before = self.head.strip_suffix(start).filter(|_| self.gap.is_empty());
        before.is_some_and(|before| before.is_empty() || before.ends_with(' ') || before.ends_with("\\n"))
    }

    /// Whether a later line of the text starts with a label in capitals too.
    fn has_further_label(&self) -> bool {
        let mut labels = self.value.split("\\n").skip(1).filter_map(|line| Some(line.split_once(':')?.0));
        self.joint.name != "DESCRIPTION"
            && labels.any(|label| label.len() > 2 && label.bytes().all(|byte| byte.is_ascii_uppercase()))
    }

    /// Whether the name may be a label, or the end of a longer word such as RELOCATION.
    fn may_be_prose(&self) -> bool {
        let Joint { name, expected, .. } = self.joint;
        let is_typed = matches!(expected.kind, Kind::Strict | Kind::Token);
        match self.head.chars().next_back() {
            // A text may quote a calendar.
            _ if self.head.contains("BEGIN:V") || self.has_further_label() => true,
            // An emoji or a bullet before a label.
            Some(_) if !self.head.contains(char::is_alphanumeric) => true,
            _ if !self.gap.is_empty() => {
                expected.kind != Kind::Strict || self.host.id.is_none() || self.value.len() < 8
            }
            None => self.host.id.is_none(),
            Some('A'..='Z') => {
                !is_typed && self.host.id != Some(known::UID) && name != "SUMMARY" && name.len() < 9
            }
            Some('/') => self.host.kind != Kind::Link,
            // Scripts without spaces put the label of a link right after a word.
            Some(last) if !last.is_ascii() => expected.kind == Kind::Link,
            Some(last) => !last.is_ascii_alphanumeric() && !".!?)".contains(last),
        }
    }
}
