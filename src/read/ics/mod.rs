//! iCalendar (RFC 5545), with the parameter encoding of RFC 6868.

mod content_line;
mod delimiters;
mod expected;
mod joints;
mod lines;
mod nesting;
mod parameters;
mod preamble;
mod suspicion;

use bumpalo::Bump;
pub(super) use expected::{Expected, Kind, name_of};
use lines::{File, Padding};
pub(crate) use lines::{fold_points, line_ending};
use nesting::Parser;

use super::document::{Calendar, Document, Job, PieceReader, Split, cut_into_pieces, pieces_between};
use crate::base::limits::Refusal;
use crate::base::scan::lone_cr_ends_lines;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::{Finding, Findings};
use crate::model::{Component, Syntax, known};
use crate::rules::RuleSet;
use crate::source::{PIECE_BYTES, first_entry};

impl<'a> File<'a> {
    /// Its content lines begin at `start`.
    fn new(text: &'a str, rules: &'a RuleSet, start: usize) -> Self {
        let lines = &text[start..];
        let (lone_cr_ends_lines, ending) = (lone_cr_ends_lines(lines), line_ending(lines));
        Self { text, rules, lone_cr_ends_lines, ending, padding: None, is_thorough: false }
    }
}

pub(crate) fn read<'a>(job: Job<'a>, findings: &mut Findings<'_>) -> Result<Document<'a>, Refusal> {
    read_file(job, false, findings)
}

/// Slower than [`read`], and worth it only if [`hides_damage`] says so.
pub(crate) fn read_thoroughly<'a>(
    job: Job<'a>,
    findings: &mut Findings<'_>,
) -> Result<Document<'a>, Refusal> {
    read_file(job, true, findings)
}

/// Whether a lost line break or delimiter that [`read`] has not looked for may be the cause of an error.
pub(crate) fn hides_damage(text: &str, rules: &RuleSet, errors: &[Span]) -> bool {
    File::new(text, rules, 0).is_damaged_near(errors)
}

fn read_file<'a>(
    job: Job<'a>,
    is_thorough: bool,
    findings: &mut Findings<'_>,
) -> Result<Document<'a>, Refusal> {
    let Job { text, rules, arena, split, .. } = job;
    let Some(start) = preamble::skip(text, rules, findings) else {
        return Ok(Document::empty(Syntax::Ics));
    };
    let mut file = File { padding: Padding::of(&text[start..]), ..File::new(text, rules, start) };
    file.is_thorough = is_thorough || file.has_name_in_value();
    let mut pieces = Vec::new();
    if let Split::Except(exceptions) = split {
        pieces = guess_pieces(job, start);
        pieces.retain(|piece| exceptions.binary_search(piece).is_err());
    }
    let parse = |pieces: &[Span]| {
        let mut own = Findings::new(&rules.severities);
        let calendars = Parser::new(file, arena, Span::new(start, text.len()), &mut own).read_file(pieces)?;
        Ok((calendars, own))
    };
    let (mut calendars, mut own) = parse(&pieces)?;
    // A vCalendar's pieces would never be read, and one may hold its end and another calendar's start.
    if calendars.iter().any(|calendar| !calendar.pieces.is_empty() && old_version(calendar).is_some()) {
        (calendars, own) = parse(&[])?;
    }
    // vCalendar is another language: judging it as iCalendar would bury the one thing to say.
    let total = calendars.len();
    calendars.retain(|calendar| match old_version(calendar) {
        Some(version) => {
            let message = "this is vCalendar 1.0, the forerunner of iCalendar";
            findings.add(Finding::new(Rule::VCALENDAR_1, version, message));
            false
        }
        _ => true,
    });
    if total == 0 || !calendars.is_empty() {
        findings.extend(own.into_list());
    }
    Ok(Document { syntax: Syntax::Ics, calendars, piece_reader: Some(Box::new(file)) })
}

/// The VERSION of a vCalendar.
fn old_version(calendar: &Calendar<'_>) -> Option<Span> {
    let version = calendar.root.property(known::VERSION)?.value;
    (version.trim() == "1.0").then(|| version.span())
}

/// Stretches from one `BEGIN:VEVENT` or the like to another. The last event stays with the file's end.
fn guess_pieces(Job { text, cuts, release, .. }: Job<'_>, start: usize) -> Vec<Span> {
    match cuts {
        Some(cuts) => pieces_between(cuts),
        None if text.len() < 2 * PIECE_BYTES => Vec::new(),
        None => cut_into_pieces(text, start, release, |cell| first_entry(text.as_bytes(), cell)),
    }
}

impl PieceReader for File<'_> {
    fn read<'p>(
        &'p self,
        piece: Span,
        arena: &'p Bump,
        findings: &mut Findings<'_>,
    ) -> Result<Option<&'p [Component<'p>]>, Refusal> {
        Parser::new(*self, arena, piece, findings).read_piece()
    }
}

/// Reads iCalendar text that calint itself wrote: components, or properties on the root.
pub(crate) fn read_fragment<'a>(text: &'a str, rules: &'a RuleSet, arena: &'a Bump) -> Option<Component<'a>> {
    let file = File { ending: "\r\n", ..File::new(text, rules, 0) };
    let findings = &mut Findings::new(&rules.severities);
    let calendars = Parser::new(file, arena, Span::new(0, text.len()), findings).read_file(&[]).ok()?;
    Some(calendars.first()?.root)
}
