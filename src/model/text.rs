//! Text that remembers where each of its bytes came from.

use std::ops::{Deref, Range};

use bumpalo::Bump;
use bumpalo::collections::{String as ArenaString, Vec as ArenaVec};

use crate::base::span::Span;

/// A string, and the way back from any part of it to the source.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Text<'a> {
    text: &'a str,
    origin: Origin<'a>,
}

#[derive(Clone, Copy, Debug)]
enum Origin<'a> {
    /// Byte for byte, this far below its address. That stays true of any slice, so slicing is free.
    Verbatim(usize),
    /// Every part maps to one span. As one word, like the other cases, it can stay in a register.
    Whole(u64),
    Pieced(&'a Pieces<'a>),
}

#[derive(Debug)]
struct Pieces<'a> {
    whole: &'a str,
    pieces: &'a [Piece],
    /// It is a line with a fold or two: a few verbatim pieces, in order and with nothing between.
    is_few_stretches: bool,
}

/// `whole[start..end]` came from `source`, in the way of [`Text::new`].
#[derive(Clone, Copy, Debug)]
struct Piece {
    start: u32,
    end: u32,
    source: Span,
}

impl Piece {
    fn is_verbatim(&self) -> bool {
        (self.end - self.start) as usize == self.source.len()
    }
}

impl Pieces<'_> {
    fn locate(&self, start: u32, end: u32) -> Span {
        if !self.is_few_stretches || start == end {
            return self.search(start, end);
        }
        let (mut from, mut to) = (0, 0);
        for piece in self.pieces {
            let shift = piece.source.start - piece.start;
            from = std::hint::select_unpredictable(piece.start <= start, start + shift, from);
            to = std::hint::select_unpredictable(piece.start < end, end + shift, to);
        }
        Span { start: from, end: to }
    }

    #[inline(never)]
    fn search(&self, start: u32, end: u32) -> Span {
        let last = self.pieces.len() - 1;
        let first = &self.pieces[self.pieces.partition_point(|piece| piece.end <= start).min(last)];
        let from = if first.is_verbatim() {
            first.source.start + start.clamp(first.start, first.end) - first.start
        } else if start >= first.end {
            first.source.end
        } else {
            first.source.start
        };
        if start == end {
            return Span { start: from, end: from };
        }
        let closing = &self.pieces[self.pieces.partition_point(|piece| piece.start < end).saturating_sub(1)];
        let to = if closing.is_verbatim() {
            closing.source.start + end.clamp(closing.start, closing.end) - closing.start
        } else {
            closing.source.end
        };
        Span { start: from.min(to), end: to.max(from) }
    }
}

impl<'a> Text<'a> {
    /// Text that stands for `span`: verbatim if it is as long, otherwise as a whole.
    #[inline]
    pub fn new(text: &'a str, span: Span) -> Self {
        let is_verbatim = text.len() as u32 == span.end - span.start;
        let origin = if is_verbatim {
            Origin::Verbatim(text.as_ptr().addr().wrapping_sub(span.start()))
        } else {
            Origin::Whole(u64::from(span.start) << 32 | u64::from(span.end))
        };
        Self { text, origin }
    }

    /// A range of the source.
    #[inline(always)]
    pub fn verbatim(source: &'a str, range: Range<usize>) -> Self {
        Self { text: &source[range], origin: Origin::Verbatim(source.as_ptr().addr()) }
    }

    /// Stretches of the source, which are in order and not empty, as one text.
    #[inline]
    pub fn joined(source: &str, stretches: &[Span], arena: &'a Bump) -> Self {
        let mut whole = ArenaString::with_capacity_in(stretches.iter().map(|it| it.len()).sum(), arena);
        let pieces = arena.alloc_slice_fill_iter(stretches.iter().map(|&stretch| {
            let start = whole.len() as u32;
            whole.push_str(&source[stretch.range()]);
            Piece { start, end: whole.len() as u32, source: stretch }
        }));
        let whole = whole.into_bump_str();
        let map = arena.alloc(Pieces { whole, pieces, is_few_stretches: stretches.len() <= 8 });
        Self { text: whole, origin: Origin::Pieced(map) }
    }

    #[inline]
    pub fn as_str(&self) -> &'a str {
        self.text
    }

    #[inline(always)]
    pub fn span(&self) -> Span {
        match self.origin {
            Origin::Verbatim(shift) => {
                let start = self.text.as_ptr().addr().wrapping_sub(shift);
                Span::new(start, start + self.text.len())
            }
            Origin::Whole(span) => Span { start: (span >> 32) as u32, end: span as u32 },
            Origin::Pieced(map) => {
                let Span { start, end } = Span::of(map.whole, self.text);
                map.locate(start, end)
            }
        }
    }

    #[inline(always)]
    pub fn slice(&self, range: Range<usize>) -> Self {
        Self { text: &self.text[range], origin: self.origin }
    }

    /// Where `part`, which must be a slice of this text, lies in it.
    pub fn range_of(&self, part: &str) -> Range<usize> {
        Span::of(self.text, part).range()
    }

    /// The source span of `part`, which must be a slice of this text.
    pub fn span_of(&self, part: &str) -> Span {
        self.slice(self.range_of(part)).span()
    }

    /// Compares as names and tokens compare: without regard to case.
    #[inline(always)]
    pub fn is(&self, token: &str) -> bool {
        crate::base::scan::same_token(self.text, token)
    }
}

impl Deref for Text<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        self.text
    }
}

/// Assembles a [`Text`] from pieces of the source.
pub(crate) struct TextBuilder<'a> {
    arena: &'a Bump,
    text: ArenaString<'a>,
    pieces: ArenaVec<'a, Piece>,
}

impl<'a> TextBuilder<'a> {
    /// `bytes` and `pieces` are estimates.
    pub fn new(arena: &'a Bump, bytes: usize, pieces: usize) -> Self {
        let pieces = ArenaVec::with_capacity_in(pieces, arena);
        Self { arena, text: ArenaString::with_capacity_in(bytes, arena), pieces }
    }

    /// Appends text that stands for `source`, in the way of [`Text::new`].
    #[inline]
    pub fn push(&mut self, text: &str, source: Span) {
        let start = self.text.len() as u32;
        self.text.push_str(text);
        self.pieces.push(Piece { start, end: self.text.len() as u32, source });
    }

    /// Appends text, with the way back to the source that it already has.
    #[inline]
    pub fn append(&mut self, text: Text<'_>) {
        let Origin::Pieced(map) = text.origin else { return self.push(&text, text.span()) };
        let (Span { start: from, end: to }, base) = (Span::of(map.whole, &text), self.text.len() as u32);
        self.text.push_str(&text);
        let first = map.pieces.partition_point(|piece| piece.end <= from);
        for piece in map.pieces[first..].iter().take_while(|piece| piece.start < to) {
            let (start, end) = (piece.start.max(from), piece.end.min(to));
            let mut source = piece.source;
            if piece.is_verbatim() {
                source =
                    Span { start: source.start + start - piece.start, end: source.end - (piece.end - end) };
            }
            self.pieces.push(Piece { start: base + start - from, end: base + end - from, source });
        }
    }

    /// Appends text that has no counterpart in the source, such as a separator.
    pub fn push_filler(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// `fallback` is the span of a text to which nothing but filler was appended.
    #[inline]
    pub fn finish(self, fallback: Span) -> Text<'a> {
        let whole = self.text.into_bump_str();
        if self.pieces.is_empty() {
            return Text::new(whole, fallback);
        }
        let map = self.arena.alloc(Pieces {
            whole,
            pieces: self.pieces.into_bump_slice(),
            is_few_stretches: false,
        });
        Text { text: whole, origin: Origin::Pieced(map) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spans_cross_folds_and_cover_escapes_whole() {
        let arena = Bump::new();
        let mut builder = TextBuilder::new(&arena, 0, 0);
        builder.push("abc", Span::new(10, 13));
        builder.push("&", Span::new(16, 21));
        builder.push_filler(",");
        builder.push("de", Span::new(30, 32));
        let text = builder.finish(Span::default());
        assert_eq!(text.span(), Span::new(10, 32));
        assert_eq!(text.slice(1..3).span(), Span::new(11, 13));
        assert_eq!(text.slice(2..4).span(), Span::new(12, 21));
        assert_eq!(text.slice(3..7).slice(2..3).span(), Span::new(30, 31));
        assert_eq!(text.slice(7..7).span(), Span::at(32));
    }
}
