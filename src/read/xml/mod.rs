//! xCal: RFC 6321, the three drafts before it, and calendars inside other XML.

mod content;
mod dialect;
mod document;
mod dtd;
mod flat;
mod foreign;
mod guard;
mod ill_formed;
mod markup;
mod nested;
mod parse;
mod reader;
mod tree;

use super::{Document, Job};
use crate::diagnostic::Findings;
use crate::limits::Refusal;
use crate::model::Syntax;
use content::Decoder;
use dialect::Dialect;
use dtd::Dtd;
pub(crate) use guard::within_limits;
use reader::{Reader, Setting};
pub(crate) use tree::XCAL_NAMESPACE;
use tree::{Element, Namespace};

pub(crate) fn read<'a>(job: Job<'a>, findings: &mut Findings<'_>) -> Result<Document<'a>, Refusal> {
    let Job { text, rules, arena, .. } = job;
    let dtd = Dtd::read(text);
    let nodes = match parse::parse(text, &dtd)? {
        Ok(nodes) => nodes,
        Err(ill_formed) => {
            findings.add(ill_formed.finding(text, &dtd));
            return Ok(Document::empty(Syntax::Xcal));
        }
    };
    let setting =
        Setting { dialect: Dialect::Rfc, namespace: Namespace::Xcal, language: None, is_embedded: false };
    let mut reader = Reader::new(Decoder { text, dtd: &dtd, arena }, rules, findings, setting, text.len());
    let found = Element::all(&nodes).next().map(|root| reader.document(root)).unwrap_or_default();
    if let Some(refusal) = reader.refusal {
        return Err(refusal);
    }
    let syntax = if found.has_old_dialect { Syntax::OldXcal } else { Syntax::Xcal };
    Ok(Document {
        syntax,
        calendars: found.calendars.into_iter().map(|(calendar, _)| calendar).collect(),
        piece_reader: None,
    })
}
