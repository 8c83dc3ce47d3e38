//! Calendar text and file names, made safe to show.

use std::borrow::Cow;

/// A visible stand-in for a character that would steer a terminal, break a line or reorder it.
pub(crate) fn stand_in(character: char) -> Option<char> {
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
pub(crate) const WORKFLOW_COMMAND: (&str, &str) = ("##[", "#＃[");

/// The text on one line, with nothing in it that a terminal or a CI runner would act on.
pub(crate) fn clean(text: &str) -> Cow<'_, str> {
    // The first bytes of all that is replaced. Without an early exit the loop is vectorised.
    let is_suspect = |byte: u8| (byte < b' ') | matches!(byte, b'#' | 0x7F | 0xC2 | 0xE2 | 0xEF);
    if !text.bytes().fold(false, |any, byte| any | is_suspect(byte)) {
        return text.into();
    }
    let visible: String = text.chars().map(|character| stand_in(character).unwrap_or(character)).collect();
    visible.replace(WORKFLOW_COMMAND.0, WORKFLOW_COMMAND.1).into()
}

/// For a name that starts a line, where GitHub's runner would obey `::`.
pub(crate) fn clean_name(name: &str) -> Cow<'_, str> {
    if name.trim_start().starts_with("::") { format!("./{}", clean(name)).into() } else { clean(name) }
}

/// At most `most` characters, and `…` for the rest.
pub(crate) fn shorten(text: &str, most: usize) -> Cow<'_, str> {
    match (text.len() > most).then(|| text.char_indices().nth(most)).flatten() {
        Some((cut, _)) => format!("{}…", &text[..cut]).into(),
        None => text.into(),
    }
}

/// As much of a name or value as a message shows.
pub(crate) fn brief(text: &str) -> Cow<'_, str> {
    shorten(text, 60)
}

/// The name of a component, as a message shows it.
pub(crate) fn shown_name(name: &str) -> String {
    brief(name).to_ascii_uppercase()
}
