//! Readers: from the text of each format to the one model. They recover from every fault and go on.

mod document;
mod encoded;
mod faults;
pub(crate) mod ics;
mod implied;
pub(crate) mod jcal;
mod losses;
pub(crate) mod mail;
mod template;
pub(crate) mod xml;

pub(crate) use document::{Calendar, Document, Job, PieceReader, Split};
pub(crate) use faults::not_a_calendar;
pub(crate) use losses::LOSSES;
pub(crate) use template::{template_mark, unbuilt_template};

use crate::base::limits::Refusal;
use crate::diagnostic::Findings;
use crate::model::Syntax;
use crate::source::Content;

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
