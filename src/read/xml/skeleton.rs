//! A large document with its pieces cut out.
//!
//! A piece runs from one `<vevent>` or the like to another. If the cut is really between elements,
//! and the piece is well-formed by itself, then the document is well-formed just if the rest is.

use std::ops::ControlFlow;

use memchr::memmem::Finder;
use rayon::prelude::*;

use super::dialect::SAMPLE_BYTES;
use super::dtd::Dtd;
use super::markup::{self, Kind};
use super::parse;
use super::tree::Node;
use crate::base::span::Span;
use crate::diagnostic::Finding;
use crate::source::PIECE_BYTES;

/// How often a wrong guess is fixed before the document is read whole.
const ROUNDS: usize = 4;
/// Each piece that is not plain is parsed with a copy of the start tags around it.
const MOST_AROUND_BYTES: usize = 16 * 1024;
const CUT_BEFORE: [&str; 3] = ["vevent>", "vtodo>", "vjournal>"];

/// Pieces that follow one another.
pub(super) struct Hole {
    pub span: Span,
    pub pieces: Vec<Span>,
    /// The start tags around it, outermost first.
    pub around: Vec<Span>,
    /// Where it was cut out of the skeleton.
    offset: u32,
}

pub(super) enum Outcome {
    /// The elements outside the holes, with their places in the document.
    Tree(Vec<Node>, Vec<Hole>),
    IllFormed(Box<Finding>),
}

/// The last event stays with the document's end, and the first ones stay to tell the dialect.
pub(super) fn guess_pieces(text: &str, release: &(dyn Fn(&[u8]) + Sync)) -> Vec<Span> {
    if text.len() < 2 * PIECE_BYTES {
        return Vec::new();
    }
    let names = CUT_BEFORE.map(Finder::new);
    let first_cut = |stretch: std::ops::Range<usize>| {
        // In windows, lest each search for a name that the file lacks run to its end.
        stretch.clone().step_by(4096).find_map(|from| {
            let window = &text.as_bytes()[from..stretch.end.min(from + 4096 + 16)];
            let cuts = names.iter().flat_map(|name| name.find_iter(window));
            cuts.filter_map(|name| tag_start(text.as_bytes(), from + name)).min()
        })
    };
    let Some(first) = first_cut(0..text.len()) else { return Vec::new() };
    crate::read::document::cut_into_pieces(
        text,
        text.len().min(first + SAMPLE_BYTES + 64),
        release,
        first_cut,
    )
}

/// The `<` of the start tag whose local name is at `name`.
fn tag_start(bytes: &[u8], name: usize) -> Option<usize> {
    let before = &bytes[name.saturating_sub(32)..name];
    let prefix = &before[memchr::memrchr(b'<', before)? + 1..];
    let is_prefix =
        || prefix.ends_with(b":") && prefix.iter().all(|&byte| byte > b' ' && !b"/>!".contains(&byte));
    (prefix.is_empty() || is_prefix()).then(|| name - prefix.len() - 1)
}

/// `None` if the document must be read whole.
pub(super) fn parse(text: &str, dtd: &Dtd<'_>, mut pieces: Vec<Span>) -> Option<Outcome> {
    for _ in 0..ROUNDS {
        let (skeleton, mut holes) = cut(text, &pieces)?;
        let mut wrong = place(&skeleton, &mut holes);
        if wrong.is_empty() {
            match parse::document(&skeleton, dtd).ok()? {
                Ok(mut nodes) => {
                    nodes
                        .iter_mut()
                        .for_each(|node| node.relocate(|offset, is_end| moved(&holes, offset, is_end)));
                    return Some(Outcome::Tree(nodes, holes));
                }
                Err(ill_formed) => {
                    // Only the first fault is reported, and a piece may hold an earlier one.
                    let earlier = holes.iter().take_while(|hole| hole.offset as usize <= ill_formed.offset);
                    wrong = earlier.flat_map(|hole| ill_formed_pieces(text, hole)).collect();
                    if wrong.is_empty() {
                        return Some(Outcome::IllFormed(Box::new(relocated(
                            ill_formed.finding(&skeleton, dtd),
                            &holes,
                        ))));
                    }
                }
            }
        }
        pieces.retain(|piece| wrong.binary_search(piece).is_err());
    }
    None
}

fn cut(text: &str, pieces: &[Span]) -> Option<(String, Vec<Hole>)> {
    pieces.first()?;
    let (mut skeleton, mut copied) = (String::new(), 0);
    let mut holes = Vec::new();
    for run in pieces.chunk_by(|a, b| a.end == b.start) {
        let span = run[0].to(run[run.len() - 1]);
        skeleton.push_str(&text[copied..span.start()]);
        holes.push(Hole { span, pieces: run.to_vec(), around: Vec::new(), offset: skeleton.len() as u32 });
        copied = span.end();
    }
    skeleton.push_str(&text[copied..]);
    Some((skeleton, holes))
}

/// Finds the tags around each hole. Returns the first piece of each hole that is not between elements.
fn place(skeleton: &str, holes: &mut [Hole]) -> Vec<Span> {
    let (mut wrong, mut next) = (Vec::new(), 0);
    markup::walk(skeleton, Span::new(0, skeleton.len()), |token, open| {
        while let Some(hole) = holes.get(next).filter(|hole| hole.offset < token.span.end) {
            let around: usize = open.iter().map(|tag| tag.len()).take(MOST_AROUND_BYTES).sum();
            if hole.offset == token.span.start
                && token.kind == Kind::Start
                && (1..MOST_AROUND_BYTES).contains(&around)
            {
                holes[next].around = open.iter().map(|&tag| moved_span(holes, tag)).collect();
            } else {
                wrong.push(hole.pieces[0]);
            }
            next += 1;
        }
        if next == holes.len() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    wrong
}

fn ill_formed_pieces(text: &str, hole: &Hole) -> Vec<Span> {
    hole.pieces
        .par_iter()
        .copied()
        .filter(|&piece| parse::fragment(text, piece, &hole.around).is_none())
        .collect()
}

/// From an offset in the skeleton to that in the document. What ends at a hole ends before it.
fn moved(holes: &[Hole], offset: u32, is_end: bool) -> u32 {
    let before = holes.partition_point(|hole| hole.offset < offset + u32::from(!is_end));
    holes[..before].last().map_or(offset, |hole| hole.span.end + (offset - hole.offset))
}

fn moved_span(holes: &[Hole], span: Span) -> Span {
    let start = moved(holes, span.start, false);
    Span { start, end: moved(holes, span.end, true).max(start) }
}

fn relocated(mut finding: Finding, holes: &[Hole]) -> Finding {
    finding.span = moved_span(holes, finding.span);
    finding.related.iter_mut().for_each(|(span, _)| *span = moved_span(holes, *span));
    finding
}
