//! Findings about a component that is there twice.

use super::context::Context;
use crate::base::quote;
use crate::base::scan::starts_with_token;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::{Finding, Safety};

pub(super) fn duplicate_uid(uid: &str, first: Span, later: Span) -> Finding {
    let message = format!("the UID {} is already used by another component", quote(uid));
    Finding::new(Rule::DUPLICATE_UID, later, message).related(first, "first used here")
}

/// Offers to remove the later component if it is the earlier one over again.
pub(super) fn with_copy_removal(cx: &Context<'_>, finding: Finding, first: Span, later: Span) -> Finding {
    let text = |span: Span| &cx.editor.text[span.range()];
    if text(first) != text(later) {
        return finding;
    }
    let is_event = starts_with_token(text(later), "BEGIN:VEVENT") && !text(later).contains("RECURRENCE-ID");
    let finding = if is_event { finding.form("exact-copy") } else { finding };
    finding.help("remove this exact copy").fix(Safety::Safe, "remove the copy", cx.editor.remove(later))
}
