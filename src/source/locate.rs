//! Lines and columns.

use super::decoded::Source;
use crate::base::scan::lone_cr_ends_lines;
use crate::base::span::Span;
use crate::diagnostic::{Location, Position};

/// The positions of a set of offsets, found in one pass over the text.
pub(crate) struct Locator {
    offsets: Vec<u32>,
    positions: Vec<Position>,
}

impl Locator {
    pub fn new(source: &Source<'_>, spans: impl Iterator<Item = Span>, release: &dyn Fn(&[u8])) -> Self {
        const STRIDE: usize = 1 << 22;
        let mut offsets: Vec<u32> = spans.flat_map(|span| [span.start, span.end]).collect();
        offsets.sort_unstable();
        offsets.dedup();
        let bytes = source.text.as_bytes();
        let lone_cr = !offsets.is_empty() && lone_cr_ends_lines(&source.text);
        let (mut at, mut released, mut line, mut column) = (0, 0, 1, 1);
        let locate = |&offset: &u32| {
            let target = (offset as usize).min(bytes.len());
            while at < target {
                let stretch = &bytes[at..target.min(at + STRIDE)];
                line += memchr::memchr_iter(b'\n', stretch).count();
                let mut last_break = memchr::memrchr(b'\n', stretch);
                if lone_cr {
                    for cr in memchr::memchr_iter(b'\r', stretch)
                        .filter(|cr| bytes.get(at + cr + 1) != Some(&b'\n'))
                    {
                        (line, last_break) = (line + 1, last_break.max(Some(cr)));
                    }
                }
                let (base, tail) = last_break.map_or((column, stretch), |end| (1, &stretch[end + 1..]));
                column = base + tail.iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
                at += stretch.len();
                if at - released >= STRIDE {
                    release(&bytes[released..at]);
                    released = at;
                }
            }
            Position { line, column, offset: source.file_offset(target) }
        };
        let positions = offsets.iter().map(locate).collect();
        Self { offsets, positions }
    }

    /// `span` must be one of those that the locator was made for.
    pub fn locate(&self, span: Span) -> Location {
        let position = |offset| self.positions[self.offsets.partition_point(|&other| other < offset)];
        Location { start: position(span.start), end: position(span.end), span }
    }
}
