//! Counts and addresses, as reports spell them.

use std::borrow::Cow;

use foldhash::HashSet;

/// "1 error", "2 errors".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    let ending = match (count, noun.ends_with('x')) {
        (1, _) => "",
        (_, true) => "es",
        (_, false) => "s",
    };
    format!("{count} {noun}{ending}")
}

/// "a", "a and b", "a, b and c".
pub(super) fn listed(items: impl Iterator<Item = String>) -> String {
    let items: Vec<String> = items.collect();
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// The first few different names, and how many others there are.
pub(super) fn some_of<'n>(names: impl Iterator<Item = &'n str>, other: &str) -> String {
    const NAMED: usize = 4;
    let mut seen = HashSet::default();
    let names: Vec<&str> = names.filter(|&name| seen.insert(name)).collect();
    let (named, others) = names.split_at(names.len().min(NAMED));
    let others = (!others.is_empty()).then(|| counted(others.len(), other));
    listed(named.iter().map(|&name| name.to_owned()).chain(others))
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
