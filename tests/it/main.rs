//! Integration tests, in one binary so that they link once.

mod convert;
mod corpus;
mod folder;
mod itip;
mod jcal;
mod jcal;
mod mail;
mod mail;
mod reference;
mod rule_files;
mod support;
