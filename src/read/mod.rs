//! Readers: from the text of each format to the one model. They recover from every fault and go on.

mod encoded;
pub(crate) mod ics;
pub(crate) mod jcal;
mod losses;
pub(crate) mod mail;
mod template;
pub(crate) mod xml;

use std::ops::Range;

use bumpalo::Bump;
use rayon::prelude::*;

use crate::diagnostic::{Finding, Findings, quote};
use crate::fix::{Edit, Safety};
use crate::limits::Refusal;
use crate::model::{Component, Parameter, ParameterValue, Property, Syntax, Text};
use crate::rules::{ParameterId, PropertyDefinition, Rule, RuleSet, known, mended_name};
use crate::source::Content;
use crate::span::Span;
use crate::value::ValueType;

pub(crate) use losses::LOSSES;
pub(crate) use template::{template_mark, unbuilt_template};

/// Small enough for a piece's model to stay in the processor's cache. Tests of the invariants need
/// small files to be cut as well.
pub(crate) const PIECE_BYTES: usize = if cfg!(any(test, fuzzing)) { 256 } else { 64 * 1024 };

/// What every reader is given.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub text: &'a str,
    pub rules: &'a RuleSet,
    pub arena: &'a Bump,
    pub split: Split<'a>,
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
    fn implied(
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

/// A parameter that iCalendar needs, and that xCal or jCal only implies at `span`.
#[inline]
fn implied_parameter<'a>(
    rules: &'a RuleSet,
    id: ParameterId,
    text: Text<'a>,
    span: Span,
    arena: &'a Bump,
) -> Parameter<'a> {
    let values = arena.alloc([ParameterValue { text, quoted: false }]);
    Parameter { name: Text::new(&rules.parameter(id).about.name, span), id: Some(id), span, values }
}

/// The parameters, with their values, that iCalendar needs where xCal and jCal name a type.
#[inline(always)]
fn implied_by_type(
    definition: Option<&PropertyDefinition>,
    value_type: ValueType,
    given: &[Parameter<'_>],
) -> [Option<(ParameterId, &'static str)>; 2] {
    // The example of a binary value in RFC 7265 has no ENCODING.
    let lacks_encoding =
        value_type == ValueType::Binary && given.iter().all(|it| it.id != Some(known::ENCODING));
    let is_default = definition.is_some_and(|definition| definition.implies(value_type));
    [
        lacks_encoding.then_some((known::ENCODING, "BASE64")),
        (!is_default).then(|| (known::VALUE, value_type.name())),
    ]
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

pub(crate) fn read<'a>(
    content: Content,
    job: Job<'a>,
    findings: &mut Findings<'_>,
) -> Result<Document<'a>, Refusal> {
    let unread = |findings: &mut Findings<'_>, finding| {
        findings.add(finding);
        Ok(Document::empty(Syntax::Ics))
    };
    if let Some(finding) = encoded::encoded_calendar(job.text) {
        return unread(findings, finding);
    }
    match content {
        Content::Lines => ics::read(job, findings),
        Content::Xml => xml::read(job, findings),
        Content::Json => jcal::read(job, findings),
        Content::Other(what) => unread(findings, not_a_calendar(job.text, what)),
    }
}

/// Cuts a large text, from `start` on, where `first_cut` says: at most once in each [`PIECE_BYTES`].
/// What follows the last cut stays with the file's end.
fn cut_into_pieces(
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
    cuts.windows(2).map(|pair| Span::new(pair[0], pair[1])).collect()
}

/// Names what the file is, at its first line.
pub(crate) fn not_a_calendar(text: &str, what: &str) -> Finding {
    let rest = text.trim_start();
    let start = if rest.is_empty() { 0 } else { text.len() - rest.len() };
    let line = rest[..rest.floor_char_boundary(80)].split(['\r', '\n']).next().unwrap_or_default();
    Finding::new(
        Rule::NOT_A_CALENDAR,
        Span::new(start, start + line.len()),
        format!("this is {what}, not a calendar"),
    )
}

/// `is_known` says whether dropping its white space makes it a known name.
#[cold]
fn invalid_name(name: Text<'_>, is_known: bool) -> Finding {
    let message = format!("{} is not a name: only letters, digits and `-` are allowed", quote(&name));
    let finding = Finding::new(Rule::INVALID_NAME, name.span(), message);
    let Some(mended) = mended_name(&name) else { return finding };
    let safety = if is_known { Safety::Safe } else { Safety::Unsafe };
    let title = format!("write {mended}");
    finding.help(&title).fix(safety, title, vec![Edit::replace(name.span(), mended)])
}
