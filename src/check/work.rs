//! A series' share of the work on a file, and what is said when it runs out.

use super::context::Context;
use crate::base::limits;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::Finding;
use crate::time::recurrence::Budget;

/// A share of the file's budget by size, which does not depend on the order of the work.
#[inline]
pub(super) fn budget(cx: &Context<'_>, bytes: usize) -> Budget {
    let bytes = bytes as u64;
    let share = limits::RECURRENCE_STEPS_PER_FILE * bytes / cx.file_bytes.max(1) as u64;
    Budget::new(share.max(limits::RECURRENCE_STEPS_PER_BYTE * bytes))
}

#[cold]
pub(super) fn not_verified(span: Span, question: &str) -> Finding {
    Finding::new(
        Rule::RECURRENCE_NOT_VERIFIED,
        span,
        format!("not verified: it takes too long to find out {question}"),
    )
}
