//! Integration tests, in one binary so that they link once.

mod check;
mod check_fix;
mod configuration;
mod convert;
mod corpus;
mod expand;
mod field;
mod fixes;
mod folder;
mod ics;
mod itip;
mod jcal;
mod large_files;
mod live_feeds;
mod lsp;
mod mail;
mod previous;
mod recurrence;
mod reference;
mod reports;
mod rule_files;
mod support;
mod values;
mod xcal;
mod xcal_drafts;
mod zones;
