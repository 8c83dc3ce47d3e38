//! xCal: RFC 6321, the three drafts before it, and calendars inside other XML.

mod content;
mod dialect;
mod document;
mod dtd;
mod flat;
mod foreign;
mod guard;
mod ill_formed;
pub(crate) mod markup;
mod nested;
mod parse;
mod pieces;
mod plain;
mod reader;
mod sample;
mod skeleton;
mod tags;
mod tree;

use content::Decoder;
use dialect::Dialect;
use dtd::Dtd;
pub(crate) use guard::within_limits;
use pieces::Pieces;
use reader::{Reader, Setting};
use skeleton::{Hole, Outcome};
pub(crate) use tree::XCAL_NAMESPACE;
use tree::{Element, Namespace, Node};

use super::document::{Document, Job, Split};
use crate::base::limits::Refusal;
use crate::diagnostic::Findings;
use crate::model::Syntax;

pub(crate) fn read<'a>(job: Job<'a>, findings: &mut Findings<'_>) -> Result<Document<'a>, Refusal> {
    let dtd = Dtd::read(job.text);
    let mut pieces = Vec::new();
    // A piece is parsed without the DTD.
    if let Split::Except(exceptions) = job.split
        && dtd.entities.is_empty()
        && dtd.unparsable.is_empty()
    {
        pieces = skeleton::guess_pieces(job.text, job.release);
        pieces.retain(|piece| exceptions.binary_search(piece).is_err());
    }
    let outcome = match skeleton::parse(job.text, &dtd, pieces) {
        Some(outcome) => outcome,
        None => match parse::document(job.text, &dtd)? {
            Ok(nodes) => Outcome::Tree(nodes, Vec::new()),
            Err(ill_formed) => Outcome::IllFormed(Box::new(ill_formed.finding(job.text, &dtd))),
        },
    };
    match outcome {
        Outcome::Tree(nodes, holes) => read_tree(job, dtd, &nodes, holes, findings),
        Outcome::IllFormed(finding) => {
            findings.add(*finding);
            Ok(Document::empty(Syntax::Xcal))
        }
    }
}

fn read_tree<'a>(
    job: Job<'a>,
    dtd: Dtd<'a>,
    nodes: &[Node],
    holes: Vec<Hole>,
    findings: &mut Findings<'_>,
) -> Result<Document<'a>, Refusal> {
    let Job { text, rules, arena, .. } = job;
    let setting =
        Setting { dialect: Dialect::Rfc, namespace: Namespace::Xcal, language: None, is_embedded: false };
    let mut own = Findings::new(&rules.severities);
    let mut reader = Reader::new(Decoder { text, dtd: &dtd, arena }, rules, &mut own, setting, text.len());
    let mut found = Element::all(nodes).next().map(|root| reader.document(root)).unwrap_or_default();
    if let Some(refusal) = reader.refusal {
        return Err(refusal);
    }
    let Some(holes) = pieces::assign(text, holes, &mut found) else {
        return read(Job { split: Split::Never, ..job }, findings);
    };
    findings.extend(own.into_list());
    Ok(Document {
        syntax: if found.has_old_dialect { Syntax::OldXcal } else { Syntax::Xcal },
        calendars: found.calendars.into_iter().map(|(calendar, _)| calendar).collect(),
        piece_reader: Some(Box::new(Pieces { text, rules, dtd, holes })),
    })
}

#[cfg(test)]
mod tests;
