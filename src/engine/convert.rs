//! Converting a file, unless something would be lost.
//!
//! Nothing may be written before all of the file has been checked, and the output may be too large to
//! hold. So pieces are read twice: once to check them, and once to write them.

use std::io::{self, Write};

use bumpalo::Bump;
use rayon::prelude::*;

use super::linter::Linter;
use super::pipeline::read_frame;
use super::planned::PlannedRules;
use super::report::Report;
use super::review::{Batch, Digested, Digester, Layout, Review};
use crate::base::limits::Refusal;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::{Diagnostic, Findings, Safety};
use crate::read::{Calendar, LOSSES, PieceReader};
use crate::rules::RuleSet;
use crate::source::{Input, Source};
use crate::write::{Chunk, Components, Format, Output, write_components};

/// The chunks that are made at a time: for each thread, and at most.
const CHUNKS_PER_THREAD: usize = 32;
const MOST_CHUNKS: usize = 256;

pub(crate) struct Conversion<'a, T> {
    pub report: Report<'a>,
    /// The new file, or else why there is none.
    pub output: Result<T, String>,
}

/// A new file that is ready to be written.
pub(crate) struct Prepared<'a> {
    input: Input<'a>,
    format: Format,
    layout: Layout,
    chunks: Vec<Chunk>,
}

#[derive(Clone, Copy)]
struct Converter<'r> {
    format: Format,
    rules: &'r RuleSet,
}

impl Digester for Converter<'_> {
    type Shared = ();
    type Digest = Components;

    fn share(&self, _: &Calendar<'_>) {}

    fn digest(&self, (): &(), batch: Batch<'_>) -> Components {
        Components::new(self.format, self.rules, batch.components, batch.piece)
    }

    fn findings_in(components: &Components) -> usize {
        components.obstacles.len()
    }
}

/// For a file whose output is wanted in memory.
pub(crate) fn convert(input: Input<'_>, format: Format) -> Result<Conversion<'_, String>, Refusal> {
    let Conversion { report, output } = prepare_conversion(input, format)?;
    let text = |prepared: Prepared<'_>| {
        let mut bytes = Vec::new();
        prepared.write(&mut bytes).expect("what was prepared can be written to memory");
        String::from_utf8(bytes).expect("every chunk is text")
    };
    Ok(Conversion { report, output: output.map(text) })
}

/// Always by the standard rules: no configuration may hide a loss, or change what is written.
pub(crate) fn prepare_conversion(
    input: Input<'_>,
    format: Format,
) -> Result<Conversion<'_, Prepared<'_>>, Refusal> {
    let linter = Linter::new();
    let (mut output, mut layout) = (Output::new(format, &linter.rules), Layout::default());
    let gather = &mut |digested: Digested<'_, Converter<'_>>| {
        layout = digested.layout.clone();
        let calendars = digested.document.calendars.iter().zip(digested.calendars);
        calendars.flat_map(|(calendar, runs)| output.add(calendar, runs.digests)).collect()
    };
    let report =
        linter.run(input, Review { digester: &Converter { format, rules: &linter.rules }, gather })?;
    let is_loss = |diagnostic: &Diagnostic| match linter.rules.rule_named(&diagnostic.rule) {
        // Without a fix, the bytes are damaged or their code page is not known.
        Some(Rule::WRONG_ENCODING) => diagnostic.fixable.is_none(),
        rule => rule.is_some_and(|rule| LOSSES.contains(&rule)) && diagnostic.fixable != Some(Safety::Safe),
    };
    let diagnostics = report.diagnostics.iter().enumerate();
    let losses: Vec<usize> =
        diagnostics.filter(|(_, diagnostic)| is_loss(diagnostic)).map(|(at, _)| at).collect();
    let chunks =
        output.finish().filter(|_| losses.is_empty()).ok_or_else(|| why_not(&report.diagnostics, &losses));
    Ok(Conversion { report, output: chunks.map(|chunks| Prepared { input, format, layout, chunks }) })
}

impl Prepared<'_> {
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        if !self.chunks.iter().any(|chunk| matches!(chunk, Chunk::Piece(_))) {
            return write_chunks(&self.chunks, &[], out);
        }
        let (rules, arena) = (PlannedRules::standard(), Bump::new());
        let reported = &mut Findings::new(&rules.severities);
        let source = Source::decode(self.input, reported);
        let document = read_frame(&rules, &source, self.input, &self.layout, &arena, reported);
        let reader = document.ok().and_then(|document| document.piece_reader).ok_or_else(has_changed)?;
        Converter { format: self.format, rules: &rules }.write_pieces(&self.chunks, &*reader, out)
    }
}

impl Converter<'_> {
    /// While the threads make some chunks, those before them go out.
    fn write_pieces(self, chunks: &[Chunk], reader: &dyn PieceReader, out: &mut dyn Write) -> io::Result<()> {
        let size = MOST_CHUNKS.min(CHUNKS_PER_THREAD * rayon::current_num_threads());
        let (mut ready, mut ready_texts, mut texts) = (&chunks[..0], Vec::new(), Vec::new());
        for next in chunks.chunks(size) {
            let mut made = None;
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| made = self.make(next, reader, &mut texts));
                write_chunks(ready, &ready_texts, out)
            })?;
            made.ok_or_else(has_changed)?;
            ready = next;
            std::mem::swap(&mut ready_texts, &mut texts);
        }
        write_chunks(ready, &ready_texts, out)
    }

    /// Puts the text of each piece in `texts`, whose allocations are used again.
    fn make(self, chunks: &[Chunk], reader: &dyn PieceReader, texts: &mut Vec<String>) -> Option<()> {
        let piece = |chunk: &Chunk| if let Chunk::Piece(piece) = *chunk { Some(piece) } else { None };
        let pieces: Vec<Span> = chunks.iter().filter_map(piece).collect();
        texts.resize(pieces.len(), String::new());
        pieces.par_iter().zip(texts).try_for_each_init(Bump::new, |arena, (&piece, text)| {
            arena.reset();
            text.clear();
            let components = reader.read(piece, arena, &mut Findings::new(&self.rules.severities)).ok()??;
            *text = write_components(self.format, self.rules, components, std::mem::take(text))?;
            Some(())
        })
    }
}

/// `texts` has that of each piece.
fn write_chunks(chunks: &[Chunk], texts: &[String], out: &mut dyn Write) -> io::Result<()> {
    let mut texts = texts.iter();
    chunks.iter().try_for_each(|chunk| match chunk {
        Chunk::Written(text) => out.write_all(text.as_bytes()),
        Chunk::Piece(_) => out.write_all(texts.next().ok_or_else(has_changed)?.as_bytes()),
    })
}

fn has_changed() -> io::Error {
    io::Error::other("the input did not read the same twice")
}

fn why_not(diagnostics: &[Diagnostic], losses: &[usize]) -> String {
    let Some(first) = losses.first().map(|&index| &diagnostics[index]) else {
        return "not converted, as it holds no calendar".to_owned();
    };
    let more = if losses.len() > 1 { format!(", and {} more", losses.len() - 1) } else { String::new() };
    let start = first.location.start;
    format!("not converted, as data would be lost: {} at {}:{}{more}", first.rule, start.line, start.column)
}
