//! A set of fixes that do not get in each other's way, as edits on a file's bytes.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use super::{Action, line_ending_edits};
use crate::diagnostic::{Diagnostic, Location};
use crate::source::Source;
use crate::span::Span;

pub(super) struct Patch<'p> {
    /// In order.
    splices: Vec<Splice<'p>>,
    /// Replaces the whole file.
    recoded: Option<&'p str>,
    pub fixes: usize,
}

struct Splice<'p> {
    span: Span,
    bytes: Range<usize>,
    replacement: Cow<'p, [u8]>,
    /// Where the replacement lies in the new text.
    new_span: Span,
}

/// The fixes whose edits neither overlap nor touch; the others wait for a later round. Insertions of
/// one rule may share a place, as those of several missing time zones do, and its removals may touch.
fn compatible<'d>(diagnostics: &[&'d Diagnostic]) -> Vec<&'d Diagnostic> {
    let mut taken: BTreeMap<u32, (u32, &str)> = BTreeMap::new();
    let mut chosen = Vec::new();
    for &diagnostic in diagnostics {
        let Some(fix) = &diagnostic.fix else { continue };
        let only_removes = fix.edits.iter().all(|(at, text)| text.is_empty() && at.span.len() > 0);
        let is_free = |(Location { span, .. }, _): &(Location, String)| {
            taken.range(..=span.end).next_back().is_none_or(|(&start, &(end, rule))| {
                let may_touch =
                    (start == end && span.len() == 0) || (only_removes && start < end && end == span.start);
                end < span.start || (may_touch && *diagnostic.rule == *rule)
            })
        };
        let is_orderly = fix.edits.is_sorted_by(|(first, _), (next, _)| first.span.end <= next.span.start);
        if is_orderly && fix.edits.iter().all(is_free) {
            taken.extend(fix.edits.iter().map(|(at, _)| (at.span.start, (at.span.end, &*diagnostic.rule))));
            chosen.push(diagnostic);
        }
    }
    chosen
}

impl<'p> Patch<'p> {
    pub fn new(source: &'p Source<'_>, diagnostics: &[&'p Diagnostic]) -> Self {
        let mut patch = Self { splices: Vec::new(), recoded: None, fixes: 0 };
        let splice = |span, bytes, text: &str, replacement| Splice {
            span,
            bytes,
            replacement,
            new_span: Span::new(0, text.len()),
        };
        for fix in compatible(diagnostics).into_iter().filter_map(|diagnostic| diagnostic.fix.as_ref()) {
            let splices: Option<Vec<Splice<'p>>> = match fix.rewrite {
                Some(Action::LineEndings) => line_ending_edits(&source.text)
                    .map(|(span, text)| {
                        let bytes = source.file_offset(span.start())..source.file_offset(span.end());
                        Some(splice(span, bytes, text, source.encode(text)?))
                    })
                    .collect(),
                Some(_) => {
                    patch.recoded = Some(&source.text);
                    Some(Vec::new())
                }
                None => (fix.edits.iter())
                    .map(|(at, text)| {
                        Some(splice(at.span, at.start.offset..at.end.offset, text, source.encode(text)?))
                    })
                    .collect(),
            };
            patch.fixes += usize::from(splices.is_some());
            patch.splices.extend(splices.into_iter().flatten());
        }
        patch.splices.sort_by_key(|splice| (splice.bytes.start, splice.bytes.end));
        let (mut old_end, mut new_end) = (0, 0);
        for splice in &mut patch.splices {
            let start = new_end + splice.span.start().saturating_sub(old_end);
            splice.new_span = Span::new(start, start + splice.new_span.len());
            (old_end, new_end) = (splice.span.end(), splice.new_span.end());
        }
        patch
    }

    pub fn apply(&self, old: &[u8]) -> Vec<u8> {
        if let Some(text) = self.recoded {
            return text.as_bytes().to_vec();
        }
        let mut new = Vec::with_capacity(old.len());
        let mut copied = 0;
        for splice in &self.splices {
            new.extend_from_slice(&old[copied..splice.bytes.start]);
            new.extend_from_slice(&splice.replacement);
            copied = splice.bytes.end;
        }
        new.extend_from_slice(&old[copied..]);
        new
    }

    /// Where an offset of the new text was in the old.
    pub fn offset_before(&self, offset: u32) -> u32 {
        let before = self.splices.partition_point(|splice| splice.new_span.start <= offset);
        match before.checked_sub(1).map(|index| &self.splices[index]) {
            None => offset,
            Some(splice) if offset < splice.new_span.end => splice.span.start,
            Some(splice) => splice.span.end + (offset - splice.new_span.end),
        }
    }

    /// Whether one edit does nothing but remove this span and the space around it.
    pub fn deletes(&self, span: Span) -> bool {
        let before = self.splices.partition_point(|splice| splice.span.start <= span.start);
        let splice = before.checked_sub(1).map(|index| &self.splices[index]);
        splice.is_some_and(|splice| splice.span.contains(span) && splice.replacement.is_empty())
    }
}
