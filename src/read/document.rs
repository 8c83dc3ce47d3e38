//! What a reader is given, and what it returns.

use std::ops::Range;

use bumpalo::Bump;
use rayon::prelude::*;

use crate::base::limits::Refusal;
use crate::base::span::Span;
use crate::diagnostic::Findings;
use crate::model::{Component, Property, Syntax, Text, known};
use crate::rules::RuleSet;
use crate::source::PIECE_BYTES;

/// What every reader is given.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub text: &'a str,
    pub rules: &'a RuleSet,
    pub arena: &'a Bump,
    pub split: Split<'a>,
    /// See [`crate::source::Source::cuts`].
    pub cuts: Option<&'a [usize]>,
    /// See [`crate::source::Input::release`].
    pub release: &'a (dyn Fn(&[u8]) + Sync),
}

/// A reader may leave stretches of a large file unread, on the guess that they hold nothing but
/// whole events and the like. The engine then reads those pieces in parallel. If the guess was wrong
/// for some, it starts again with them as exceptions, and as a last resort with no pieces at all.
/// Splitting must never change what is found.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Split<'a> {
    Never,
    /// The exceptions are in order.
    Except(&'a [Span]),
}

pub(crate) struct Document<'a> {
    pub syntax: Syntax,
    pub calendars: Vec<Calendar<'a>>,
    /// Needed if any calendar has pieces.
    pub piece_reader: Option<Box<dyn PieceReader + 'a>>,
}

impl Document<'_> {
    /// For a file with nothing to check, whose reader has said why.
    pub fn empty(syntax: Syntax) -> Self {
        Self { syntax, calendars: Vec::new(), piece_reader: None }
    }
}

pub(crate) struct Calendar<'a> {
    /// The VCALENDAR, with all its properties, all its VTIMEZONEs, and the components outside `pieces`.
    pub root: Component<'a>,
    pub pieces: Vec<Span>,
    /// The file has no VCALENDAR here, and the reader has said so. The root only gathers loose
    /// components and properties; of the latter, only the values are checked.
    pub implied: bool,
}

impl<'a> Calendar<'a> {
    /// Around loose properties and components, of which `first` is where it is said to begin.
    pub(super) fn implied(
        first: Span,
        span: Span,
        properties: &'a [Property<'a>],
        components: &'a [Component<'a>],
    ) -> Self {
        let (name, id) = (Text::new("VCALENDAR", first), Some(known::VCALENDAR));
        let root = Component { name, id, begin: first, span, properties, components, cut_off: false };
        Self { root, pieces: Vec::new(), implied: true }
    }
}

pub(crate) trait PieceReader: Sync {
    /// The top-level components of a piece, or `None` if the guess was wrong: it holds a VTIMEZONE,
    /// something that is no whole component, or whatever else can only be judged in place.
    fn read<'p>(
        &'p self,
        piece: Span,
        arena: &'p Bump,
        findings: &mut Findings<'_>,
    ) -> Result<Option<&'p [Component<'p>]>, Refusal>;
}

/// Cuts a large text, from `start` on, where `first_cut` says: at most once in each [`PIECE_BYTES`].
/// What follows the last cut stays with the file's end.
pub(super) fn cut_into_pieces(
    text: &str,
    start: usize,
    release: &(dyn Fn(&[u8]) + Sync),
    first_cut: impl Fn(Range<usize>) -> Option<usize> + Sync,
) -> Vec<Span> {
    let cut_in = |(number, cell): (usize, &[u8])| {
        let from = start + number * PIECE_BYTES;
        let cut = first_cut(from..from + cell.len());
        release(cell);
        cut
    };
    let cuts: Vec<usize> =
        text.as_bytes()[start..].par_chunks(PIECE_BYTES).enumerate().filter_map(cut_in).collect();
    pieces_between(&cuts)
}

pub(super) fn pieces_between(cuts: &[usize]) -> Vec<Span> {
    cuts.windows(2).map(|pair| Span::new(pair[0], pair[1])).collect()
}
