//! Turns of phrase that many messages share.

use super::clean::brief;

/// Calendar text for a message: in backticks, and cut short if long.
pub(crate) fn quote(text: &str) -> String {
    format!("`{}`", brief(text))
}

/// "A", "A or B", "A, B or C".
pub(crate) fn alternatives<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    const MOST: usize = 12;
    let mut rest = names.into_iter();
    let names: Vec<String> = rest.by_ref().take(MOST).map(|name| name.as_ref().to_owned()).collect();
    match (names.split_last(), rest.count()) {
        (_, more @ 1..) => format!("one of {} values, such as {}", MOST + more, names[..3].join(", ")),
        (Some((last, others)), _) if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => names.concat(),
    }
}

pub(crate) fn capitalised(phrase: &str) -> String {
    let (first, rest) = phrase.split_at(phrase.ceil_char_boundary(1));
    first.to_uppercase() + rest
}
