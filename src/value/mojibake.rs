//! Text that was encoded twice: its UTF-8 was read as Windows-1252 or Latin-1, and saved as UTF-8 again.

use std::ops::Range;

use encoding_rs::WINDOWS_1252;

/// The stretches that were garbled, each with what it stood for.
pub(crate) struct Garbled {
    pub stretches: Vec<(Range<usize>, String)>,
    /// Some bytes were lost on the way, so not all of the text can be restored.
    pub is_lossy: bool,
}

/// Looks at no more than `most` runs of characters beyond ASCII.
pub(crate) fn find(text: &str, most: usize) -> Option<Garbled> {
    let runs = || {
        let runs = text.split(|c: char| c.is_ascii()).filter(|run| !run.is_empty()).take(most);
        runs.map(|run| (crate::base::span::Span::of(text, run).range(), run))
    };
    let is_evident = |(range, run): &(Range<usize>, &str)| {
        decoded(run).is_some_and(|meant| is_no_accident(&text[..range.start], run, &meant))
    };
    runs().find(is_evident)?;
    // Beside sound text, a run may decode by accident.
    let is_mixed = runs().any(|(_, run)| decoded(run).is_none());
    let garbled = runs().filter(|run| !is_mixed || is_evident(run));
    let restored =
        |(range, run)| Some((range, std::iter::successors(decoded(run), |it| decoded(it)).last()?));
    Some(Garbled {
        stretches: garbled.filter_map(restored).collect(),
        is_lossy: runs().any(|(_, run)| (run.contains('Ã') || run.contains("â€")) && decoded(run).is_none()),
    })
}

/// `run` has no ASCII, so the result is shorter.
fn decoded(run: &str) -> Option<String> {
    if !run.starts_with(|lead| ('Â'..='ô').contains(&lead)) || run.len() < 4 {
        return None;
    }
    let byte = |character: char| {
        u8::try_from(character).ok().or_else(|| {
            match *WINDOWS_1252.encode(character.encode_utf8(&mut [0; 4])).0 {
                [byte] => Some(byte),
                _ => None,
            }
        })
    };
    String::from_utf8(run.chars().map(byte).collect::<Option<_>>()?).ok()
}

/// `CAFÉ»`, `groß“` and `váš…` are sound, and yet their bytes are UTF-8.
fn is_no_accident(before: &str, run: &str, meant: &str) -> bool {
    let mut characters = meant.chars();
    let ends_word_in_capitals = before.ends_with(|c: char| c.is_ascii_uppercase())
        && run.ends_with(['”', '“', '’', '»', '…', '®', '™', '–', '—', '\u{A0}']);
    match (characters.next(), characters.next()) {
        (_, Some(_)) => true,
        (Some('\u{A0}'..='\u{17F}'), _) => !ends_word_in_capitals,
        (only, _) => matches!(only, Some('\u{1E00}'..='\u{27BF}' | '\u{FE00}'..)),
    }
}
