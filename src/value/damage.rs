//! A quick test for text that a program has damaged.

use super::placeholder;
use crate::base::scan::{first_of, may_have_damage, may_have_mojibake};

/// False for most texts, and for none that has a fault of these kinds.
#[inline(always)]
pub(crate) fn is_suspect(text: &str) -> bool {
    (may_have_damage(text.as_bytes()) && has_sign_of_damage(text)) || placeholder::whole(text).is_some()
}

/// A second look, which clears dashes, quotes and accents.
pub(crate) fn has_sign_of_damage(text: &str) -> bool {
    let bytes = text.as_bytes();
    may_have_mojibake(bytes)
        || (first_of(bytes, b"%{[\xEF") < bytes.len()
            && (first_of(bytes, b"%{") < bytes.len()
                || text.contains("[object ")
                || text.contains('\u{FFFD}')))
}
