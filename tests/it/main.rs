//! Integration tests, in one binary so that they link once.

mod convert;
mod folder;
mod jcal;
mod mail;
mod reference;
mod support;
