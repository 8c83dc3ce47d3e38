//! Findings that the readers of all formats share.

use crate::base::names::fixed_name;
use crate::base::quote;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::{Edit, Finding, Safety};
use crate::model::Text;

/// Names what the file is, at its first line.
pub(crate) fn not_a_calendar(text: &str, what: &str) -> Finding {
    let rest = text.trim_start();
    let start = if rest.is_empty() { 0 } else { text.len() - rest.len() };
    let line = rest[..rest.floor_char_boundary(80)].split(['\r', '\n']).next().unwrap_or_default();
    Finding::new(
        Rule::NOT_A_CALENDAR,
        Span::new(start, start + line.len()),
        format!("this is {what}, not a calendar"),
    )
}

/// `is_known` says whether dropping its white space makes it a known name.
#[cold]
pub(super) fn invalid_name(name: Text<'_>, is_known: bool) -> Finding {
    let message = format!("{} is not a name: only letters, digits and `-` are allowed", quote(&name));
    let finding = Finding::new(Rule::INVALID_NAME, name.span(), message);
    let Some(fixed) = fixed_name(&name) else { return finding };
    let safety = if is_known { Safety::Safe } else { Safety::Unsafe };
    let title = format!("write {fixed}");
    finding.help(&title).fix(safety, title, vec![Edit::replace(name.span(), fixed)])
}
