//! Lines and columns.

use std::ops::Range;

use rayon::prelude::*;

use super::decoded::Source;
use crate::base::scan::lone_cr_ends_lines;
use crate::base::span::Span;
use crate::diagnostic::{Location, Position};

/// The positions of a set of offsets, found in one pass over the text.
pub(crate) struct Locator {
    offsets: Vec<u32>,
    positions: Vec<Position>,
}

/// How much of the text one thread counts at a time.
const STRIDE: usize = if cfg!(any(test, fuzzing)) { 300 } else { 1 << 21 };

/// What a stretch of text adds to a line and column.
#[derive(Clone, Copy, Default)]
struct Distance {
    breaks: usize,
    /// After the last break.
    characters: usize,
}

impl Distance {
    fn of(text: &[u8], range: Range<usize>, lone_cr_ends_lines: bool) -> Self {
        let stretch = &text[range.clone()];
        let mut breaks = memchr::memchr_iter(b'\n', stretch).count();
        let mut last_break = memchr::memrchr(b'\n', stretch);
        if lone_cr_ends_lines {
            let is_lone = |cr: &usize| text.get(range.start + cr + 1) != Some(&b'\n');
            for cr in memchr::memchr_iter(b'\r', stretch).filter(is_lone) {
                (breaks, last_break) = (breaks + 1, last_break.max(Some(cr)));
            }
        }
        let tail = &stretch[last_break.map_or(0, |at| at + 1)..];
        Self { breaks, characters: tail.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() }
    }

    fn then(self, next: Self) -> Self {
        let before = if next.breaks == 0 { self.characters } else { 0 };
        Self { breaks: self.breaks + next.breaks, characters: before + next.characters }
    }
}

impl Locator {
    pub fn new(
        source: &Source<'_>,
        spans: impl Iterator<Item = Span>,
        release: &(dyn Fn(&[u8]) + Sync),
    ) -> Self {
        let mut offsets: Vec<u32> = spans.flat_map(|span| [span.start, span.end]).collect();
        offsets.sort_unstable();
        offsets.dedup();
        let bytes = source.text.as_bytes();
        let within = |offset: &u32| (*offset as usize).min(bytes.len());
        let Some(last) = offsets.last().map(within) else { return Self { offsets, positions: Vec::new() } };
        let lone_cr = lone_cr_ends_lines(&source.text);
        // From the start of a stride to each offset in it, and then to its end.
        let measure = |number: usize| {
            let (start, end) = (number * STRIDE, (number + 1) * STRIDE);
            let [from, to] = [start, end].map(|edge| offsets.partition_point(|offset| within(offset) < edge));
            let (mut at, mut distance) = (start, Distance::default());
            let stops = offsets[from..to].iter().map(within).chain([end.min(last)]);
            let distances = Vec::from_iter(stops.map(|stop| {
                (at, distance) = (stop, distance.then(Distance::of(bytes, at..stop, lone_cr)));
                distance
            }));
            release(&bytes[start..at]);
            distances
        };
        let strides: Vec<Vec<Distance>> = match last / STRIDE {
            0 => vec![measure(0)],
            more => (0..more + 1).into_par_iter().with_max_len(1).map(measure).collect(),
        };
        let mut passed = Distance::default();
        let distances = strides.into_iter().flat_map(|mut stride| {
            let start = passed;
            passed = start.then(stride.pop().unwrap_or_default());
            stride.into_iter().map(move |distance| start.then(distance))
        });
        let position = |(distance, offset): (Distance, &u32)| Position {
            line: distance.breaks + 1,
            column: distance.characters + 1,
            offset: source.file_offset(within(offset)),
        };
        let mut positions = Vec::with_capacity(offsets.len());
        positions.extend(distances.zip(&offsets).map(position));
        Self { offsets, positions }
    }

    /// `span` must be one of those that the locator was made for.
    pub fn locate(&self, span: Span) -> Location {
        let position = |offset| self.positions[self.offsets.partition_point(|&other| other < offset)];
        Location { start: position(span.start), end: position(span.end), span }
    }
}
