//! Checking each calendar in a mail, and leading the diagnostics back to the file.

mod alternatives;

use std::sync::Arc;

use alternatives::Alternatives;
use bumpalo::Bump;
use foldhash::{HashMap, HashMapExt, HashSet, HashSetExt};

use super::examine::{Examined, Found, examine_file};
use super::planned::PlannedRules;
use super::reach::{MailEntries, count_entries};
use super::report::Report;
use super::review::{Digested, Digester, Review};
use crate::base::limits::{self, Refusal};
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::check::mail as headers;
use crate::check::mail::{Contents, Invitations};
use crate::diagnostic::{Diagnostic, EntryCount, Finding, Findings, InPart, Location};
use crate::read::mail::{self, Kind, Mail, Part, Place};
use crate::read::not_a_calendar;
use crate::source::{Charset, Enclosure, Input, Locator, Source};

/// `review` is shown each calendar once, in whichever form it comes first among its alternatives.
pub(super) fn check<'a, D: Digester>(
    rules: &PlannedRules,
    input: Input<'a>,
    review: Review<'_, D>,
) -> Result<Report<'a>, Refusal> {
    // Each part has a charset of its own, so the file as a whole is decoded only to be shown.
    let source = Source::decode(Input::new(input.bytes), &mut Findings::new(&rules.severities));
    let in_text = |range: std::ops::Range<usize>| {
        Span::new(source.text_offset(range.start), source.text_offset(range.end))
    };
    let in_header = |part: &Part<'_>, finding: Finding| Finding {
        span: in_text(part.header_place.locate(finding.span.range())),
        ..finding
    };
    let arena = Bump::new();
    let mail = mail::read(input.bytes, &arena)?;
    let mut findings = Findings::new(&rules.severities);
    for (range, message) in &mail.faults {
        findings.add(Finding::new(Rule::MALFORMED_MAIL, in_text(range.clone()), message));
    }
    if mail.parts.is_empty() && mail.faults.is_empty() {
        findings.add(without_calendar(&mail, &source.text));
    }
    let best = best_alternatives(&mail);
    let (mut diagnostics, mut reviewed) = (Vec::new(), HashSet::new());
    let (mut alternatives, mut invitations) = (Alternatives::new(&mail), Invitations::default());
    let enclosure = Enclosure { bytes: input.bytes.len(), parts: mail.parts.len() };
    let named = input.charset.filter(|charset| matches!(charset, Charset::User(_)));
    let mut entries = MailEntries::default();
    for part in distinct_parts(&mail) {
        let best = part.alternative.map(|group| best[&group]);
        let is_new =
            best.is_none_or(|best| std::ptr::eq(best, part)) && reviewed.insert(part.body.trim_ascii());
        let charset = named.or(part.header.parameter("charset").map(Charset::Transport));
        let body = Input { charset, enclosure, in_pieces: false, ..Input::new(part.body) };
        let mut contents = Contents::default();
        let gather = &mut |digested: Digested<'_, D>| {
            let document = digested.document;
            contents = Contents::of(document);
            let mut found = if is_new { (review.gather)(digested) } else { Vec::new() };
            found.extend(alternatives.compare(part, body, document));
            found
        };
        let of_body = Review { digester: review.digester, gather };
        let (mut of_part, count) = check_part(rules, part, body, of_body, &in_text)?;
        entries.add(part.alternative, count, &mut of_part);
        diagnostics.extend(of_part);
        invitations.add(part, &contents);
        for finding in headers::check(part, &contents, best.is_some_and(|best| best.kind == Kind::Icalendar))
        {
            findings.add(in_header(part, finding));
        }
        if diagnostics.len() > limits::FINDINGS {
            return Err(Refusal::too_many_findings());
        }
    }
    invitations.unlabelled().for_each(|(part, finding)| findings.add(in_header(part, finding)));
    locate_in_mail(&mut diagnostics, &source);
    let found = Found::arranged(rules, source, findings.into_list(), Vec::new());
    let Examined { source, diagnostics: of_mail, .. } = found.resolved(rules, Input::new(input.bytes));
    diagnostics.extend(of_mail);
    diagnostics.sort_by_key(|diagnostic| diagnostic.location.span.start);
    Ok(Report { diagnostics, text: source.text, entries: entries.count })
}

fn without_calendar(mail: &Mail<'_>, text: &str) -> Finding {
    let what =
        if mail.is_encrypted { "an encrypted or sealed mail" } else { "a mail without a calendar part" };
    not_a_calendar(text, what).help("an invitation has a part of type text/calendar")
}

/// Many mailers attach a copy of the invitation, whose faults need not be reported twice.
fn distinct_parts<'m>(mail: &'m Mail<'_>) -> impl Iterator<Item = &'m Part<'m>> {
    let labelled = mail.parts.iter().filter(|part| part.kind != Kind::Attachment);
    let bodies: HashSet<&[u8]> = labelled.map(|part| part.body.trim_ascii()).collect();
    mail.parts
        .iter()
        .filter(move |part| part.kind != Kind::Attachment || !bodies.contains(part.body.trim_ascii()))
}

/// Gives each span its line and column in the mail.
fn locate_in_mail(diagnostics: &mut [Diagnostic], source: &Source<'_>) {
    let spans: Vec<Span> = diagnostics.iter_mut().flat_map(locations).map(|location| location.span).collect();
    let locator = Locator::new(source, spans.into_iter(), &|_| {});
    diagnostics.iter_mut().flat_map(locations).for_each(|location| *location = locator.locate(location.span));
}

fn best_alternatives<'m>(mail: &'m Mail<'_>) -> HashMap<usize, &'m Part<'m>> {
    let mut best: HashMap<usize, &Part<'_>> = HashMap::new();
    for (group, part) in mail.parts.iter().filter_map(|part| Some((part.alternative?, part))) {
        let chosen = best.entry(group).or_insert(part);
        if part.kind < chosen.kind {
            *chosen = part;
        }
    }
    best
}

fn locations(diagnostic: &mut Diagnostic) -> impl Iterator<Item = &mut Location> {
    [&mut diagnostic.location]
        .into_iter()
        .chain(diagnostic.related.iter_mut().map(|related| &mut related.location))
}

/// Of the locations that it returns, only the spans are those of the mail.
fn check_part<D: Digester>(
    rules: &PlannedRules,
    part: &Part<'_>,
    input: Input<'_>,
    review: Review<'_, D>,
    in_text: &dyn Fn(std::ops::Range<usize>) -> Span,
) -> Result<(Vec<Diagnostic>, EntryCount), Refusal> {
    let examined = examine_file(rules, input, review)?;
    let mut diagnostics = examined.diagnostics;
    if part.has_local_endings {
        diagnostics.retain(|diagnostic| *diagnostic.rule != *rules.info(Rule::LINE_ENDING).name);
    }
    let hidden = (matches!(part.body_place, Place::Encoded(_)) && !diagnostics.is_empty()).then(|| {
        let encoding =
            if part.header.encoding.is_empty() { "in an encoded message" } else { &part.header.encoding };
        let name = format!("part {} ({}, {encoding})", part.number, part.header.media_type);
        (Arc::<str>::from(name), Arc::<str>::from(&*examined.source.text))
    });
    for diagnostic in &mut diagnostics {
        // An edit could break a signature or an encoding, and a mail is a record of what was sent.
        diagnostic.fix = None;
        if let Some((name, text)) = hidden.clone() {
            let related = std::mem::take(&mut diagnostic.related);
            diagnostic.part = Some(Box::new(InPart { name, text, location: diagnostic.location, related }));
        }
        for location in locations(diagnostic) {
            location.span = in_text(part.body_place.locate(location.start.offset..location.end.offset));
        }
    }
    Ok((diagnostics, count_entries(&examined.indexes)))
}
