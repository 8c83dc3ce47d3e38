//! Integration tests, in one binary so that they link once.

mod convert;
mod corpus;
mod expand;
mod fixes;
mod folder;
mod ics;
mod itip;
mod jcal;
mod large_files;
mod lsp;
mod mail;
mod previous;
mod recurrence;
mod reference;
mod rule_files;
mod support;
mod values;
