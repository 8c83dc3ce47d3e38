//! Numbers as a locale formats them: in another script's digits, with its signs and invisible marks.

/// The zero of each script's ten digits, which follow it in order.
const ZEROS: [u32; 23] = [
    0x660, 0x6F0, 0x7C0, 0x966, 0x9E6, 0xA66, 0xAE6, 0xB66, 0xBE6, 0xC66, 0xCE6, 0xD66, 0xDE6, 0xE50, 0xED0,
    0xF20, 0x1040, 0x1090, 0x17E0, 0x1810, 0x1C50, 0xABF0, 0x1E950,
];

fn in_ascii(character: char) -> Option<char> {
    let code = u32::from(character);
    match character {
        '\0'..='\x7F' => Some(character),
        '\u{2212}' | '\u{2010}'..='\u{2013}' => Some('-'),
        '\u{66B}' => Some('.'),
        // The full-width forms.
        '\u{FF01}'..='\u{FF5E}' => char::from_u32(code - 0xFEE0),
        _ => ZEROS.iter().find_map(|&zero| char::from_digit(code.checked_sub(zero)?, 10)),
    }
}

fn is_invisible(character: char) -> bool {
    matches!(character, '\u{61C}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FEFF}')
}

/// The text in ASCII, if it is not and all its characters have a counterpart there.
pub(crate) fn transliterated(text: &str) -> Option<String> {
    if text.is_ascii() {
        return None;
    }
    text.chars().filter(|&character| !is_invisible(character)).map(in_ascii).collect()
}

/// What is wrong with a text that can be [`transliterated`].
pub(crate) fn cause(text: &str) -> String {
    match text.chars().find(|character| !character.is_ascii()) {
        Some(other) if !text.contains(|c: char| !c.is_ascii() && c.is_numeric()) => {
            format!("it holds U+{:04X}, but its digits and signs must be ASCII", u32::from(other))
        }
        _ => "its digits must be the ASCII ones, 0 to 9".to_owned(),
    }
}
