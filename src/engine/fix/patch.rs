//! A set of fixes that do not get in each other's way, as edits on a file's bytes.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use super::kept::Kept;
use crate::base::span::Span;
use crate::base::splice::{concatenated, spliced};
use crate::diagnostic::{Action, Diagnostic, LocatedFix, Safety};
use crate::source::Source;

pub(super) struct Patch<'p> {
    /// In order.
    splices: Vec<Splice<'p>>,
    /// Replaces the whole file.
    recoded: Option<&'p str>,
    pub fixes: usize,
    /// That of the boldest.
    pub safety: Safety,
}

struct Splice<'p> {
    span: Span,
    bytes: Range<usize>,
    replacement: Cow<'p, [u8]>,
    /// Of the replacement, decoded.
    new_length: usize,
}

/// The fixes whose edits neither overlap nor touch; the others wait for a later round. Insertions of
/// one rule may share a place, as those of several missing time zones do, and its removals may touch.
fn compatible<'d>(diagnostics: &[&'d Diagnostic], text: &'d str) -> Vec<&'d LocatedFix> {
    let mut taken: BTreeMap<u32, (u32, &str)> = BTreeMap::new();
    let mut chosen = Vec::new();
    for (index, &diagnostic) in diagnostics.iter().enumerate() {
        let Some(fix) = &diagnostic.fix else { continue };
        let only_removes = fix.all_edits(text).all(|(span, new)| new.is_empty() && span.len() > 0);
        let is_free = |(span, _): (Span, &str)| {
            // Fixes mostly come in order, which spares the search.
            let last = taken.last_key_value().filter(|(start, _)| **start <= span.end);
            last.or_else(|| taken.range(..=span.end).next_back()).is_none_or(|(&start, &(end, rule))| {
                let may_touch =
                    (start == end && span.len() == 0) || (only_removes && start < end && end == span.start);
                end < span.start || (may_touch && *diagnostic.rule == *rule)
            })
        };
        if fix.all_edits(text).all(is_free) {
            chosen.push(fix);
            if index + 1 < diagnostics.len() {
                taken
                    .extend(fix.all_edits(text).map(|(span, _)| (span.start, (span.end, &*diagnostic.rule))));
            }
        }
    }
    chosen
}

impl<'p> Patch<'p> {
    pub fn new(source: &'p Source<'_>, diagnostics: &[&'p Diagnostic]) -> Self {
        let mut patch = Self { splices: Vec::new(), recoded: None, fixes: 0, safety: Safety::Safe };
        let splice = |span: Span, bytes, text: &'p str| {
            Some(Splice { span, bytes, replacement: source.encode(text)?, new_length: text.len() })
        };
        for fix in compatible(diagnostics, &source.text) {
            let splices: Option<Vec<Splice<'p>>> = match &fix.rewrite {
                Some(Action::Recode) => {
                    patch.recoded = Some(&source.text);
                    Some(Vec::new())
                }
                Some(action) => (action.edits(&source.text))
                    .map(|(span, text)| {
                        splice(span, source.file_offset(span.start())..source.file_offset(span.end()), text)
                    })
                    .collect(),
                None => fix
                    .edits
                    .iter()
                    .map(|(at, text)| splice(at.span, at.start.offset..at.end.offset, text))
                    .collect(),
            };
            patch.safety = patch.safety.max(fix.safety);
            patch.fixes += usize::from(splices.is_some());
            patch.splices.extend(splices.into_iter().flatten());
        }
        patch.splices.sort_by_key(|splice| (splice.bytes.start, splice.bytes.end));
        patch
    }

    pub fn apply(&self, old: &[u8]) -> Vec<u8> {
        if let Some(text) = self.recoded {
            return text.as_bytes().to_vec();
        }
        let edits = self.splices.iter().map(|splice| (splice.bytes.clone(), &*splice.replacement));
        concatenated(&Vec::from_iter(spliced(old, edits)))
    }

    /// Nothing, if the file gets a new encoding.
    pub fn kept(&self, old_length: usize) -> Vec<Kept> {
        if self.recoded.is_some() {
            return Vec::new();
        }
        let gaps = self.splices.iter().map(|splice| (splice.bytes.clone(), splice.replacement.len()));
        let (mut old, mut new) = (0, 0);
        let before = |(gap, replacement): (Range<usize>, usize)| {
            let kept = Kept { old, new, len: gap.start - old };
            (old, new) = (gap.end, new + kept.len + replacement);
            kept
        };
        gaps.chain([(old_length..old_length, 0)]).map(before).collect()
    }

    pub fn offset_map(&self) -> OffsetMap {
        let (mut old_end, mut new_end) = (0, 0);
        let moved = |splice: &Splice<'_>| {
            let start = new_end + splice.span.start().saturating_sub(old_end);
            let new = Span::new(start, start + splice.new_length);
            (old_end, new_end) = (splice.span.end(), new.end());
            Replaced { old: splice.span, new }
        };
        OffsetMap(self.splices.iter().map(moved).collect())
    }
}

/// Leads from the decoded text after a patch back to that before it.
pub(super) struct OffsetMap(Vec<Replaced>);

struct Replaced {
    old: Span,
    new: Span,
}

impl OffsetMap {
    pub fn offset_before(&self, offset: u32) -> u32 {
        match self.0[..self.0.partition_point(|edit| edit.new.start <= offset)].last() {
            None => offset,
            Some(edit) if offset < edit.new.end => edit.old.start,
            Some(edit) => edit.old.end + (offset - edit.new.end),
        }
    }

    /// Whether one edit does nothing but remove this span and the space around it.
    pub fn deletes(&self, span: Span) -> bool {
        let edit = self.0[..self.0.partition_point(|edit| edit.old.start <= span.start)].last();
        edit.is_some_and(|edit| edit.old.contains(span) && edit.new.len() == 0)
    }
}
