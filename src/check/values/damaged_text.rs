//! Legal text that a program has damaged: encoded twice, left percent-encoded, or never filled in.

use std::ops::Range;

use crate::base::limits::EDITS_PER_PROPERTY;
use crate::base::quote;
use crate::base::scan::{first_of, may_have_mojibake};
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::diagnostic::{Edit, Finding, Findings, Safety};
use crate::edit::Change;
use crate::model::{Parameter, Property, Syntax, Text, known};
use crate::value::damage::is_suspect;
use crate::value::{foreign_escape, mojibake, percent_encoded, placeholder, text};

/// A property's text, or that of one of its parameters.
struct Subject<'s> {
    property: &'s Property<'s>,
    parameter: Option<&'s Parameter<'s>>,
    text: Text<'s>,
}

impl Subject<'_> {
    fn name(&self) -> &str {
        self.parameter.map_or(&self.property.name, |parameter| &parameter.name)
    }

    /// Others refer to it by its very bytes, so a change would make it another thing.
    fn is_identifier(&self) -> bool {
        self.parameter.is_none()
            && (matches!(self.property.id, Some(known::UID | known::TZID))
                || self.property.name.is("RELATED-TO"))
    }

    /// The new texts are plain, not escaped.
    fn edits(&self, cx: &Context<'_>, changes: &[(Range<usize>, String)]) -> Vec<Edit> {
        let Some(parameter) = self.parameter else {
            let escaped: Vec<_> = changes.iter().map(|(range, new)| (range, text::escape(new))).collect();
            let each = escaped.iter().map(|(range, new)| ((*range).clone(), &**new));
            return cx.editor.replace_each(self.property, changes.len(), each);
        };
        let (mut new, mut from) = (String::new(), 0);
        for (range, meant) in changes {
            new.extend([&self.text[from..range.start], meant]);
            from = range.end;
        }
        cx.editor.change(self.property, &[Change::SetParameter(&parameter.name, &(new + &self.text[from..]))])
    }
}

#[inline]
pub(in crate::check) fn check(cx: &Context<'_>, property: &Property<'_>, findings: &mut Findings<'_>) {
    if is_suspect(&property.value) {
        examine(cx, &Subject { property, parameter: None, text: property.value }, findings);
    }
}

pub(in crate::check) fn check_parameter(
    cx: &Context<'_>,
    property: &Property<'_>,
    parameter: &Parameter<'_>,
    findings: &mut Findings<'_>,
) {
    let [only] = parameter.values else { return };
    let subject = Subject { property, parameter: Some(parameter), text: only.text };
    if is_suspect(&only.text) {
        examine(cx, &subject, findings);
    }
    if !property.is_faulty() {
        // Without quotes, the delimiter has been reported.
        escaped_name(cx, &subject, only.quoted || cx.editor.syntax != Syntax::Ics, findings);
    }
}

fn escaped_name(cx: &Context<'_>, subject: &Subject<'_>, may_delimit: bool, findings: &mut Findings<'_>) {
    let (text, mut end) = (subject.text, 0);
    let change = |(at, _): (usize, &str)| {
        // `DOMAIN\tom` has no tab.
        let is_escape = match text.as_bytes().get(at + 1).filter(|_| at >= end)? {
            b',' | b';' => may_delimit,
            next => b"ux'".contains(next),
        };
        let (length, meant) = foreign_escape::decode(&text[at..]).filter(|_| is_escape)?;
        end = at + length;
        (!meant.contains(char::is_control)).then_some((at..end, meant))
    };
    let changes: Vec<_> = text.match_indices('\\').filter_map(change).collect();
    let Some((first, meant)) = changes.first() else { return };
    let message = format!("{} has no escapes, so this backslash is part of the name", subject.name());
    let mut finding = Finding::new(Rule::ESCAPED_NAME, text.slice(first.clone()).span(), message);
    let mut title = "remove the backslash".to_owned();
    if !meant.contains([',', ';']) {
        title = format!("write {} in place of {}", quote(meant), quote(&text[first.clone()]));
        finding = finding.help(&title);
    }
    findings.add_to_group("", finding.fix(Safety::Unsafe, title, subject.edits(cx, &changes)));
}

fn examine(cx: &Context<'_>, subject: &Subject<'_>, findings: &mut Findings<'_>) {
    // These hold data for programs, or are judged by their tokens.
    let definition = subject.property.id.map(|id| cx.rules.property(id));
    let is_data = definition.is_some_and(|it| it.value.is_some() || it.about.name == "STRUCTURED-DATA");
    if subject.parameter.is_none() && (is_data || subject.property.is(known::STATUS)) {
        return;
    }
    if let Some(found) = placeholder_in(&subject.text) {
        report_placeholder(subject.name(), subject.text, found, findings);
    }
    if !subject.is_identifier() {
        encoded_twice(cx, subject, findings);
        percent_encoded(cx, subject, findings);
        replacement_character(cx, subject, findings);
    }
}

pub(in crate::check) fn placeholder_in(text: &str) -> Option<&str> {
    placeholder::whole(text).or_else(|| placeholder::unfilled(text))
}

/// `found` is a slice of `text`, which belongs to the property or parameter of that name.
#[cold]
pub(in crate::check) fn report_placeholder(
    name: &str,
    text: Text<'_>,
    found: &str,
    findings: &mut Findings<'_>,
) {
    let name = name.to_ascii_uppercase();
    findings.once(Rule::PRINTED_PLACEHOLDER, &name, || {
        let message =
            format!("{name} has {}, a placeholder that a program prints for a missing value", quote(found));
        Finding::new(Rule::PRINTED_PLACEHOLDER, text.span_of(found), message)
    });
}

fn encoded_twice(cx: &Context<'_>, subject: &Subject<'_>, findings: &mut Findings<'_>) {
    let text = subject.text;
    if may_have_mojibake(text.as_bytes())
        && let Some(garbled) = mojibake::find(&text, EDITS_PER_PROPERTY + 1)
        && let Some((range, meant)) = garbled.stretches.first()
    {
        let first = text.slice(range.clone());
        let message =
            format!("the text is encoded twice, so readers see {} for {}", quote(&first), quote(meant));
        let edits = if garbled.is_lossy { Vec::new() } else { subject.edits(cx, &garbled.stretches) };
        let finding = Finding::new(Rule::TEXT_ENCODED_TWICE, first.span(), message);
        findings.add_to_group("", finding.fix(Safety::Unsafe, "decode it once more", edits));
    }
}

fn percent_encoded(cx: &Context<'_>, subject: &Subject<'_>, findings: &mut Findings<'_>) {
    let Some(changes) = percent_encoded::in_prose(&subject.text, EDITS_PER_PROPERTY + 1) else { return };
    let at = first_of(subject.text.as_bytes(), b"%");
    let first = subject.text.slice(at..at + 3);
    let message = format!("the text is percent-encoded, so readers see {} as it stands", quote(&first));
    let finding = Finding::new(Rule::PERCENT_ENCODED_TEXT, first.span(), message);
    findings.add_to_group("", finding.fix(Safety::Unsafe, "decode it", subject.edits(cx, &changes)));
}

fn replacement_character(cx: &Context<'_>, subject: &Subject<'_>, findings: &mut Findings<'_>) {
    const MARK: &str = "\u{FFFD}";
    let Some(at) = memchr::memmem::find(subject.text.as_bytes(), MARK.as_bytes()) else { return };
    let span = subject.text.slice(at..at + MARK.len()).span();
    // A reader puts one for what it has reported, and two around a fold have a rule of their own.
    let written = &cx.editor.text[span.range()];
    let is_written =
        [MARK, "\\ufffd", "&#xfffd;", "&#65533;"].iter().any(|it| it.eq_ignore_ascii_case(written));
    let after = cx.editor.text[span.end()..].strip_prefix(['\r', '\n']);
    if is_written && !after.is_some_and(|it| it.trim_start_matches(['\r', '\n']).starts_with(" \u{FFFD}")) {
        findings.once(Rule::REPLACEMENT_CHARACTER, "", || {
            let message = "U+FFFD stands where a character was lost in an earlier conversion";
            Finding::new(Rule::REPLACEMENT_CHARACTER, span, message)
        });
    }
}
