//! A quick way through faultless lines. It reports nothing: any other line is left where it is.

use super::file::PlainLine;
use super::{LONGEST_LINE, Lines, is_boundary};
use crate::base::scan::first_control_of_line;
use crate::base::span::Span;
use crate::model::Text;

impl<'a> Lines<'a> {
    /// The next content line if it has no fault of form, as most have not.
    #[inline(always)]
    pub fn next_plain(&mut self) -> Option<PlainLine<'a>> {
        let start = self.position;
        let (window, length, ending) = self.plain_physical(start)?;
        let (head, span) = (window.first_chunk()?, Span::new(start, start + length));
        let (text, span) = match (head[0], window[length + ending]) {
            (..=b' ', _) | (_, ..b' ') => return None,
            (_, b' ') => self.unfold_plain(span, ending)?,
            _ => {
                self.pass_ending(span.end(), ending);
                (Text::verbatim(self.file.text, start..start + length), span)
            }
        };
        self.had_control = false;
        Some(PlainLine { text, span, head })
    }

    /// The bytes from `start` on, and the lengths of the line there and of its ending, if both are faultless.
    #[inline(always)]
    fn plain_physical(&self, start: usize) -> Option<(&'a [u8; 80], usize, usize)> {
        let window = self.plain_bytes.get(start..)?.first_chunk()?;
        let length @ ..=LONGEST_LINE = first_control_of_line(window) else { return None };
        Some((window, length, self.plain_ending(&window[length..])?))
    }

    /// Joins a line and its continuations, if all are faultless and end alike.
    #[inline(never)]
    fn unfold_plain(&mut self, first: Span, ending: usize) -> Option<(Text<'a>, Span)> {
        let (text, mut last) = (self.file.text, first);
        if is_boundary(&text[first.range()]) {
            return None;
        }
        self.stretches.clear();
        self.stretches.push(first);
        loop {
            let start = last.end() + ending;
            let (window, length, _) = self.plain_physical(start).filter(|it| it.1 > 1 && it.2 == ending)?;
            last = Span::new(start + 1, start + length);
            self.stretches.push(last);
            match window[length + ending] {
                ..b' ' => return None,
                b' ' => {}
                _ => break,
            }
        }
        self.position = last.end() + ending;
        if let (1, Some(count)) = (ending, &mut self.further_bare_endings) {
            *count += self.stretches.len();
        }
        Some((Text::joined(text, &self.stretches, self.arena), first.to(last)))
    }
}
