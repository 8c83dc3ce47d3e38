//! Adding and removing siblings, with the commas, line breaks and indentation of their neighbours.

use super::{Language, Markup};
use crate::base::limits::REPEATED_BYTES;
use crate::base::span::Span;
use crate::diagnostic::Edit;
use crate::write::INDENT;

impl<'a> Markup<'a> {
    pub(in crate::edit) fn remove(self, span: Span) -> Edit {
        let text = self.text;
        let before = text[..span.start()].trim_ascii_end();
        let after = text[span.end()..].trim_ascii_start();
        Edit::delete(match (self.language, before.strip_suffix(','), after.strip_prefix(',')) {
            (Language::Json, Some(kept), _) => Span::new(kept.len(), span.end()),
            (Language::Json, None, Some(rest)) => {
                Span::new(span.start(), text.len() - rest.trim_ascii_start().len())
            }
            _ => Span::new(before.len(), span.end()),
        })
    }

    pub(in crate::edit) fn join(self, earlier: Span, later_start: usize) -> Vec<Edit> {
        let between = Span::new(earlier.end(), later_start - self.gap_before(later_start).len());
        let comma = (self.language == Language::Json).then(|| Edit::insert(earlier.end(), self.comma()));
        comma.into_iter().chain([Edit::delete(between)]).collect()
    }

    pub(in crate::edit) fn move_before(self, spans: &[Span], sibling: usize) -> Option<Vec<Edit>> {
        let &[span] = spans else { return None };
        let moved = [&self.text[self.whole(span)?.range()], self.comma(), self.gap_before(sibling)];
        Some(vec![Edit::insert(sibling, moved.concat()), self.remove(span)])
    }

    pub(super) fn insert_after(self, sibling: Span, new: &str) -> Edit {
        let gap = match (self.language, self.gap_before(sibling.start())) {
            (Language::Json, "") if !self.text[..sibling.start()].ends_with(',') => " ",
            (_, gap) => gap,
        };
        Edit::insert(sibling.end(), [self.comma(), gap, &self.laid_out_like(sibling.start(), new)].concat())
    }

    /// `inside` is the offset after a start tag or an opening bracket.
    pub(super) fn insert_first(self, inside: usize, new: &str) -> Edit {
        let rest = self.text[inside..].trim_ascii_start();
        let next = self.text.len() - rest.len();
        let (gap, is_empty) =
            (&self.text[inside..next], rest.starts_with([']', '}']) || rest.starts_with("</"));
        if is_empty && gap.contains('\n') {
            let indented = format!("{INDENT}{}", new.replace('\n', &format!("\n{INDENT}")));
            return Edit::insert(
                inside,
                [self.gap_before(next), &self.laid_out_like(next, &indented)].concat(),
            );
        }
        let comma = if is_empty { "" } else { self.comma() };
        Edit::insert(inside, [self.gap_before(next), &self.laid_out_like(next, new), comma].concat())
    }

    /// `new` with the indentation of what starts at `offset`; on one line, if that shares its line.
    pub(super) fn laid_out_like(self, offset: usize, new: &str) -> String {
        match self.gap_before(offset) {
            gap if gap.contains('\n') => new.replace('\n', gap),
            _ => new.lines().map(str::trim_ascii_start).collect(),
        }
    }

    /// The white space before `offset`, from the last line ending in it.
    fn gap_before(self, offset: usize) -> &'a str {
        let text = self.text;
        let before = &text[text.ceil_char_boundary(offset.saturating_sub(REPEATED_BYTES))..offset];
        let rest = before.trim_end_matches([' ', '\t']);
        &before[rest.strip_suffix("\r\n").or(rest.strip_suffix('\n')).unwrap_or(rest).len()..]
    }

    pub(super) fn comma(self) -> &'static str {
        if self.language == Language::Json { "," } else { "" }
    }
}
