//! Calendar text and file names, made safe to show.

use std::borrow::Cow;

/// A visible stand-in for a character that would steer a terminal, break a line or reorder it.
pub(super) fn stand_in(character: char) -> Option<char> {
    match character {
        '\0'..='\x1F' => char::from_u32(0x2400 + u32::from(character)),
        '\x7F' => Some('␡'),
        '\u{80}'..='\u{9F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}' => {
            Some(char::REPLACEMENT_CHARACTER)
        }
        _ => None,
    }
}

/// GitHub's runner obeys `##[` anywhere in a line of any step's output.
pub(super) const WORKFLOW_COMMAND: (&str, &str) = ("##[", "#＃[");

/// The text on one line, with nothing in it that a terminal or a CI runner would act on.
pub(crate) fn clean(text: &str) -> Cow<'_, str> {
    // Without an early exit the loop is vectorised.
    if text.bytes().fold(true, |plain, byte| plain & (b' '..=b'~').contains(&byte) & (byte != b'#')) {
        return text.into();
    }
    let visible: String = text.chars().map(|character| stand_in(character).unwrap_or(character)).collect();
    visible.replace(WORKFLOW_COMMAND.0, WORKFLOW_COMMAND.1).into()
}

/// For a name that starts a line, where GitHub's runner would obey `::`.
pub(super) fn clean_name(name: &str) -> Cow<'_, str> {
    if name.trim_start().starts_with("::") { format!("./{}", clean(name)).into() } else { clean(name) }
}

/// At most `most` characters, and `…` for the rest.
pub(super) fn shorten(text: &str, most: usize) -> Cow<'_, str> {
    match text.char_indices().nth(most) {
        Some((cut, _)) => format!("{}…", &text[..cut]).into(),
        None => text.into(),
    }
}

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
