//! Prose that was encoded for a URL or a form, and never decoded.

use std::ops::Range;

use encoding_rs::WINDOWS_1252;

use super::text;
use crate::base::scan::first_of;

/// A range of a text, and the plain text that it stands for.
type Decoded = (Range<usize>, String);

/// What must be decoded, in order, among the first `most` runs of codes. A link or a file's name is rightly
/// encoded, and gives `None`.
pub(crate) fn in_prose(text: &str, most: usize) -> Option<Vec<Decoded>> {
    let mut runs = runs(text, most)?;
    let (before, has_spaces) = (&text[..runs.first()?.0.start], text.contains(' '));
    let is_link = before.contains(['?', '='])
        || text.starts_with("www.")
        || (text.contains('/') && (has_spaces || runs.len() < 3 || before.contains([':', '.'])));
    if is_link || (has_file_type(text) && runs.len() < 4) {
        return None;
    }
    let encodes_spaces = runs.iter().any(|(_, plain)| plain.contains(' '));
    if !has_spaces && !encodes_spaces && text.contains('+') {
        // A form's encoding. In an address or a number, a plus is itself.
        let is_sentence = text.matches('+').count() > 1 && text.starts_with(char::is_alphabetic);
        let is_prose = is_sentence || runs.iter().any(|(range, _)| is_telling(&text[range.clone()]));
        runs.extend(text.match_indices('+').take(most).map(|(at, _)| (at..at + 1, " ".to_owned())));
        runs.sort_by_key(|(range, _)| range.start);
        return is_prose.then_some(runs);
    }
    // Prose may speak of `%0A`, but then as a word of its own.
    let is_in_word = |range: &Range<usize>| !text[..range.start].ends_with([' ', '"', '(', '`']);
    let is_prose = (encodes_spaces && !has_spaces)
        || runs.iter().any(|(range, _)| is_in_word(range) && is_telling(&text[range.clone()]));
    is_prose.then_some(runs)
}

/// `None` if any `%` starts no code, or one of a control character.
fn runs(text: &str, most: usize) -> Option<Vec<Decoded>> {
    let bytes = text.as_bytes();
    let is_code = |at: usize| match bytes[at..] {
        [b'%', high, low, ..] => high.is_ascii_hexdigit() && low.is_ascii_hexdigit(),
        _ => false,
    };
    let (mut runs, mut at) = (Vec::new(), first_of(bytes, b"%"));
    while at < bytes.len() && runs.len() < most {
        let end = (at..).step_by(3).find(|&end| !is_code(end)).filter(|&end| end > at)?;
        let codes = percent_encoding::percent_decode_str(&text[at..end]);
        // JavaScript's `escape` writes Latin-1.
        let plain = codes.clone().decode_utf8().map_or_else(
            |_| WINDOWS_1252.decode_without_bom_handling(&Vec::from_iter(codes)).0.into_owned(),
            String::from,
        );
        if text::escape(&plain).contains(text::is_control) {
            return None;
        }
        runs.push((at..end, plain));
        at = end + first_of(&bytes[end..], b"%");
    }
    Some(runs)
}

/// Whether codes stand for a line break or for UTF-8 beyond ASCII, which they do not by chance.
fn is_telling(codes: &str) -> bool {
    percent_encoding::percent_decode_str(codes)
        .decode_utf8()
        .is_ok_and(|it| it.contains('\n') || !it.is_ascii())
}

fn has_file_type(text: &str) -> bool {
    let is_type =
        |end: &str| (2..=4).contains(&end.len()) && end.bytes().all(|byte| byte.is_ascii_lowercase());
    text.rsplit_once('.').is_some_and(|(_, end)| is_type(end))
}
