//! Integration tests, in one binary so that they link once.

mod convert;
mod jcal;
mod mail;
mod support;
