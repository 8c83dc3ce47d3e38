//! Making a finding that names its form, if that form is to be shown.

use crate::base::span::Span;
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::diagnostic::{Finding, Findings};

/// A rule, and the name of one of its forms.
pub(super) type Kind = (Rule, &'static str);

pub(super) fn finding(
    cx: &Context<'_>,
    (rule, form): Kind,
    span: Span,
    message: impl Into<String>,
    help: impl Into<String>,
) -> Option<Finding> {
    cx.rules.shows(rule, form).then(|| Finding::new(rule, span, message).form(form).help(help))
}

/// For a habit of the program that wrote the file, which is reported once.
pub(super) fn add_habit(finding: Option<Finding>, findings: &mut Findings<'_>) {
    if let Some(finding) = finding {
        findings.add_to_group(finding.form.map_or("", |form| form.name), finding);
    }
}

pub(super) fn add(finding: Option<Finding>, findings: &mut Findings<'_>) {
    finding.into_iter().for_each(|finding| findings.add(finding));
}
