//! The grammar of names and tokens.

/// Whether a name starts with `X-`.
#[inline]
pub(crate) fn is_experimental(name: &str) -> bool {
    matches!(name.as_bytes(), [b'X' | b'x', b'-', ..])
}

/// The name that was likely meant by one with `_` or white space in it.
pub(crate) fn fixed_name(text: &str) -> Option<String> {
    Some(text.replace([' ', '\t'], "").replace('_', "-")).filter(|fixed| is_name(fixed))
}

/// Whether text fits the grammar of names and tokens: letters, digits and `-`.
pub(crate) fn is_name(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
}
