//! Counts and addresses, as reports spell them.

use std::borrow::Cow;

/// "1 error", "2 errors".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    let ending = match (count, noun.ends_with('x')) {
        (1, _) => "",
        (_, true) => "es",
        (_, false) => "s",
    };
    format!("{count} {noun}{ending}")
}

/// For a URI: every byte but letters, digits, `-._~` and `kept` becomes `%XX`.
pub(crate) fn percent_encode<'t>(text: &'t str, kept: &[u8]) -> Cow<'t, str> {
    let is_kept = |byte: u8| byte.is_ascii_alphanumeric() || b"-._~".contains(&byte) || kept.contains(&byte);
    if text.bytes().all(is_kept) {
        return text.into();
    }
    text.bytes()
        .map(|byte| if is_kept(byte) { char::from(byte).to_string() } else { format!("%{byte:02X}") })
        .collect()
}
