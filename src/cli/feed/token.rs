//! Telling a token that a machine drew at random from a name that a person chose.

/// Longer than this, letters without a break are no word.
const LONGEST_WORD: usize = 24;

/// The stretches of `text` that look random. Where it could be either, it counts as random.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphanumeric() && c != '-' && c != '_').filter(|part| is_token(part))
}

fn is_token(text: &str) -> bool {
    let runs = || text.as_bytes().split(|byte| !byte.is_ascii_alphanumeric());
    let (length, odd): (usize, usize) = (runs().map(<[u8]>::len).sum(), runs().map(odd_characters).sum());
    odd >= 8 || (odd >= 6 && length >= 10 && odd * 5 >= length * 2)
}

/// How many of these letters and digits are part of neither a word nor a date.
fn odd_characters(run: &[u8]) -> usize {
    let pieces = pieces(run);
    let is_label = |piece: &&[u8]| piece.len() <= 4 || is_plain(piece);
    let numbers = pieces.iter().filter(|piece| piece[0].is_ascii_digit() && !is_plain(piece)).count();
    let is_one_case = !run.iter().any(u8::is_ascii_uppercase) || !run.iter().any(u8::is_ascii_lowercase);
    match run.len() {
        ..=4 => 0,
        ..12 if pieces.len() == 1 => 0,
        12.. if run.iter().all(u8::is_ascii_hexdigit) => run.len(),
        16.. if pieces
            .iter()
            .any(|piece| piece.len() >= 3 && piece[0].is_ascii_digit() && !is_plain(piece)) =>
        {
            run.len()
        }
        // Such as `rfc5545` and `Week12b`.
        _ if pieces.len() <= 3 && numbers <= 1 && pieces.iter().all(is_label) => 0,
        14.. if pieces.len() * 3 > run.len() || (is_one_case && numbers >= 2) => run.len(),
        _ => pieces.iter().filter(|piece| !is_plain(piece)).map(|piece| piece.len()).sum(),
    }
}

/// `NBA2026HomeGames` is `NBA`, `2026`, `Home` and `Games`.
fn pieces(run: &[u8]) -> Vec<&[u8]> {
    let starts_piece = |&at: &usize| {
        let starts_word =
            run[at - 1].is_ascii_lowercase() || run.get(at + 1).is_some_and(u8::is_ascii_lowercase);
        run[at].is_ascii_digit() != run[at - 1].is_ascii_digit()
            || (run[at].is_ascii_uppercase() && starts_word)
    };
    let mut start = 0;
    let ends = (1..run.len()).filter(starts_piece).chain([run.len()]);
    ends.map(|end| &run[std::mem::replace(&mut start, end)..end]).filter(|piece| !piece.is_empty()).collect()
}

/// Whether it is a year, month or day, or can be pronounced.
fn is_plain(piece: &[u8]) -> bool {
    let length = piece.len();
    if piece[0].is_ascii_digit() {
        return matches!(length, 4 | 6 | 8) && (piece.starts_with(b"19") || piece.starts_with(b"20"));
    }
    let count = |letters: &[u8]| piece.iter().filter(|c| letters.contains(&c.to_ascii_lowercase())).count();
    let (vowels, rare) = (count(b"aeiouy"), count(b"jqxz"));
    match length {
        _ if (4..=LONGEST_WORD).contains(&length)
            && !piece[..4].iter().any(|c| b"aeiouy".contains(&c.to_ascii_lowercase())) =>
        {
            piece[..3].eq_ignore_ascii_case(b"sch") && vowels > 0
        }
        3..12 => vowels * 5 >= length && rare * 5 <= length,
        12..=LONGEST_WORD => vowels * 4 >= length && rare * 12 <= length,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::is_token;
    use crate::base::stable_hash::fnv1a;

    #[test]
    fn names_are_no_tokens() {
        let names = "basic SchoolHolidays2026 veranstaltungskalender Herbstschulferien rfc5545-example6 \
            UniversityOfCambridgeTermDates2026 2026-01-01_2026-12-31 fifa-world-cup-2026 NBA2026Schedule \
            Feiertage_Baden-Wuerttemberg_2026 CS101Fall2026 1234567 u12-boys-vs-fc-b 20260105 US_Holidays";
        assert_eq!(Vec::from_iter(names.split(' ').filter(|name| is_token(name))), [""; 0]);
    }

    #[test]
    fn random_text_is_a_token() {
        const DIGITS: &[u8] = b"0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_";
        for (base, length, most_missed) in [(16, 12, 0), (36, 20, 20), (36, 32, 2), (62, 16, 10), (64, 32, 2)]
        {
            let drawn = |draw: usize| -> String {
                let hash = |at: usize| fnv1a(format!("{draw} {at} and more to mix them").bytes());
                (0..length).map(|at| char::from(DIGITS[(hash(at) >> 100) as usize % base])).collect()
            };
            let missed: Vec<_> = (0..1000).map(drawn).filter(|text| !is_token(text)).collect();
            assert!(missed.len() <= most_missed, "{missed:?}");
        }
    }
}
