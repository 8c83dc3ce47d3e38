//! What the bytes are that keep a file from being UTF-8: damage, or text in a legacy code page.

use std::collections::BTreeSet;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{EUC_JP, EUC_KR, Encoding, SHIFT_JIS, UTF_8, WINDOWS_1252};

use crate::base::quote;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::{Finding, Safety};

/// How much text that is not UTF-8 a guess goes by.
const SAMPLE_BYTES: usize = 1 << 16;
/// With fewer different letters outside ASCII, one code page is often taken for another.
const TELLING_LETTERS: usize = 10;
/// Names from Windows, iconv and Python that the Encoding Standard lacks.
const ALIASES: [(&str, &str); 8] = [
    ("cp874", "windows-874"),
    ("cp932", "shift_jis"),
    ("cp936", "gbk"),
    ("cp949", "euc-kr"),
    ("cp950", "big5"),
    ("latin-1", "latin1"),
    ("latin-2", "latin2"),
    ("macroman", "macintosh"),
];

/// The encoding that a user names with `--encoding`, or in the configuration.
pub(crate) fn named_encoding(name: &str) -> Result<&'static Encoding, String> {
    let label = ALIASES.iter().find(|(alias, _)| alias.eq_ignore_ascii_case(name)).map_or(name, |it| it.1);
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.is_ascii_compatible()).ok_or_else(|| {
        format!(
            "{} is no code page that calint knows, such as windows-1252, iso-8859-2, gbk or shift_jis; \
             UTF-16 needs no naming",
            quote(name)
        )
    })
}

pub(super) fn shown_name(encoding: &'static Encoding) -> String {
    encoding.name().replace("windows", "Windows")
}

/// What to make of the bytes that are not UTF-8.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reading {
    /// They are what is left of characters.
    Damage,
    /// By the user, the transport or an XML declaration.
    Named(&'static Encoding),
    Likely(&'static Encoding),
    /// Good enough to check the file by, but not to convert it.
    Possible(&'static Encoding),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Verdict {
    pub reading: Reading,
    /// The file also has text in UTF-8, which stays as it is.
    pub is_mixed: bool,
}

impl Verdict {
    /// `bytes` is not UTF-8.
    pub fn of(bytes: &[u8], named: Option<&'static Encoding>) -> Self {
        let census = Census::of(bytes);
        let reading = match named {
            Some(encoding) if encoding == UTF_8 => Reading::Damage,
            // A word in a code page of several bytes looks damaged now and then.
            _ if census.has_utf8 && 4 * census.damaged_words > census.legacy_words => Reading::Damage,
            Some(encoding) => Reading::Named(encoding),
            None if census.legacy_words == 0 && census.faults < 2 * census.damaged_words => Reading::Damage,
            None if census.has_utf8 => match guess(&census.sample) {
                Reading::Possible(_) if census.faults == census.legacy_words => Reading::Damage,
                reading => reading,
            },
            None => guess(&lines_outside_ascii(bytes)),
        };
        let mut verdict = Self { reading, is_mixed: census.has_utf8 };
        // Read in that code page, the UTF-8 of `°` is `Â°`, which nobody writes.
        verdict.is_mixed |= verdict.encoding() == Some(WINDOWS_1252) && has_latin_1_in_utf8(bytes);
        verdict
    }

    pub fn encoding(self) -> Option<&'static Encoding> {
        match self.reading {
            Reading::Damage => None,
            Reading::Named(encoding) | Reading::Likely(encoding) | Reading::Possible(encoding) => {
                Some(encoding)
            }
        }
    }

    /// Whether a word is UTF-8 among text in the code page.
    pub fn keeps(self, word: &[u8]) -> Option<&str> {
        let is_rarely_chance = self.encoding().is_some_and(Encoding::is_single_byte);
        str::from_utf8(word).ok().filter(|word| self.is_mixed && (is_rarely_chance || is_surely_utf8(word)))
    }

    /// How safe it is to save the text as it was read, if that may be done at all.
    pub fn safety(self) -> Option<Safety> {
        match self.reading {
            Reading::Named(_) if !self.is_mixed => Some(Safety::Safe),
            Reading::Named(_) | Reading::Likely(_) => Some(Safety::Unsafe),
            Reading::Possible(_) | Reading::Damage => None,
        }
    }

    /// For the first byte that is not UTF-8.
    pub fn finding(self, span: Span, byte: u8) -> Finding {
        let subject = if self.is_mixed { "this text, unlike other text in the file," } else { "the file" };
        let (cause, help) = match self.reading {
            Reading::Named(encoding) if !self.is_mixed => {
                let message = format!("the calendar is encoded as {}, not UTF-8", shown_name(encoding));
                return Finding::new(Rule::WRONG_ENCODING, span, message);
            }
            Reading::Named(encoding) => (
                format!("{subject} is encoded as {}", shown_name(encoding)),
                "convert this text to UTF-8, and not the whole file",
            ),
            Reading::Damage => (
                "a character has been cut short or damaged".to_owned(),
                "restore the character; a program that shortens text must cut between characters, not bytes",
            ),
            Reading::Likely(encoding) => (
                format!("{subject} seems to be saved in a legacy code page such as {}", shown_name(encoding)),
                "convert the text to UTF-8; if the guess is wrong, name the code page with --encoding",
            ),
            Reading::Possible(_) => (
                format!("{subject} is in a legacy code page, but there is too little to tell which"),
                "name the code page with --encoding NAME or `encoding` in calint.yaml, and calint can convert it",
            ),
        };
        Finding::new(Rule::WRONG_ENCODING, span, format!("the byte 0x{byte:02X} is not UTF-8; {cause}"))
            .help(help)
    }
}

/// The words outside ASCII of a file that is not UTF-8.
#[derive(Default)]
struct Census {
    has_utf8: bool,
    damaged_words: usize,
    legacy_words: usize,
    /// Stretches of bytes that are no character of UTF-8.
    faults: usize,
    /// The first words that are not UTF-8.
    sample: Vec<u8>,
}

impl Census {
    fn of(bytes: &[u8]) -> Self {
        let mut census = Self::default();
        for word in words(bytes).filter(|word| !word.is_ascii()) {
            if let Ok(word) = str::from_utf8(word) {
                census.has_utf8 |= is_surely_utf8(word);
                continue;
            }
            *if is_damaged_utf8(word) { &mut census.damaged_words } else { &mut census.legacy_words } += 1;
            census.faults += invalid_sequences(word);
            if census.sample.len() < SAMPLE_BYTES {
                census.sample.extend(word.iter().take(SAMPLE_BYTES));
            }
        }
        census.has_utf8 |= is_mostly_sound(bytes);
        census
    }
}

fn invalid_sequences(bytes: &[u8]) -> usize {
    bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

/// Whether three in four of the bytes outside ASCII are UTF-8.
fn is_mostly_sound(bytes: &[u8]) -> bool {
    let stray: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    4 * stray < bytes.iter().filter(|byte| !byte.is_ascii()).count()
}

fn has_latin_1_in_utf8(bytes: &[u8]) -> bool {
    bytes.windows(2).any(|pair| matches!(pair, [0xC2 | 0xC3, 0x80..=0xBF]))
}

/// No code page has such a byte inside a character.
fn ends_word(byte: &u8) -> bool {
    *byte < b'0' || (b':'..b'@').contains(byte)
}

/// Each with the byte that ends it.
pub(super) fn words(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split_inclusive(ends_word)
}

fn lines_outside_ascii(bytes: &[u8]) -> Vec<u8> {
    let lines = bytes.split_inclusive(|byte| matches!(byte, b'\r' | b'\n')).filter(|line| !line.is_ascii());
    lines.flatten().copied().take(SAMPLE_BYTES).collect()
}

/// A short word in a code page may pass as UTF-8, but then as a jumble of two-byte characters.
fn is_surely_utf8(word: &str) -> bool {
    let is_accented = |c: char| ('À'..='ſ').contains(&c) && c.is_alphabetic();
    let (mut previous, mut run) = (' ', 0);
    word.chars().any(|c| {
        let before = std::mem::replace(&mut previous, c);
        run = if !c.is_ascii() && c as u32 >> 7 == before as u32 >> 7 { run + 1 } else { 1 };
        c.len_utf8() > 2
            || run > 2
            || c == 'à'
            || (is_accented(c) && before.is_ascii_alphabetic())
            || (is_accented(before) && c.is_ascii_alphabetic())
    })
}

/// Whether a word is mostly sound, or ends in the first bytes of a character.
fn is_damaged_utf8(word: &[u8]) -> bool {
    let high = word.iter().filter(|byte| !byte.is_ascii()).count();
    let is_cut = word.utf8_chunks().next().is_some_and(|start| !start.valid().is_ascii())
        && invalid_sequences(word) == 1;
    match word.split_last().filter(|(last, _)| ends_word(last)).map_or(word, |(_, rest)| rest) {
        _ if is_cut || is_mostly_sound(word) => true,
        // These are letters too, as in AMANHÃ.
        [.., b'A'..=b'Z', b'A'..=b'Z', 0xC2 | 0xC3] => false,
        [.., 0xC2 | 0xC3] => high == 1,
        [.., 0xE2, 0x80] | [.., 0xF0, 0x9F] | [.., 0xF0, 0x9F, 0x80..=0xBF] => high <= 3,
        _ => false,
    }
}

fn guess(sample: &[u8]) -> Reading {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, sample.len() < SAMPLE_BYTES);
    let encoding = detector.guess(None, Utf8Detection::Deny);
    let [text, western] = [encoding, WINDOWS_1252].map(|it| it.decode_without_bom_handling(sample).0);
    match text == western {
        true if looks_western(&text) => Reading::Likely(WINDOWS_1252),
        true => Reading::Possible(WINDOWS_1252),
        false if is_telling(&text, encoding) => Reading::Likely(encoding),
        false => Reading::Possible(encoding),
    }
}

/// Most accents stand in words of ASCII letters, and hardly any is out of place.
fn looks_western(text: &str) -> bool {
    let characters: Vec<char> = format!(" {text} ").replace('\u{A0}', " ").chars().collect();
    let misplaced = characters.array_windows().filter(|&&around| is_out_of_place(around)).count();
    let (mut high, mut apart) = (0, 0);
    for word in characters.split(|c| c.is_ascii() && !c.is_ascii_alphabetic()) {
        for run in word.split(char::is_ascii) {
            high += run.len();
            apart += if run.len() > 3 || (run.len() > 1 && run.len() == word.len()) { run.len() } else { 0 };
        }
    }
    10 * misplaced < high && 2 * apart <= high
}

/// Whether no Western language has the middle character there. `Poznań` in Windows-1250 reads as `Poznañ`.
fn is_out_of_place([before, c, after]: [char; 3]) -> bool {
    let is_before_vowel = "aeiouáéíóú".contains(after.to_lowercase().next().unwrap_or(after));
    match c {
        _ if c.is_ascii() => false,
        _ if c.is_control() || (c.is_uppercase() && before.is_lowercase()) => true,
        '£' | '¥' | '¦' | '§' | '¨' | '¬' | '¯' | '±' | '³' | '¶' | '¸' | '¹' | '¼' | '½' | '¾' | '¿' => {
            before.is_alphabetic() && after.is_alphabetic()
        }
        '‚' | 'ƒ' | '„' | '‡' | 'ˆ' | '‰' => before.is_alphabetic(),
        // Nobody writes it, and ISO 8859-15 has the euro sign there.
        '¤' => true,
        'ß' => !before.is_alphabetic(),
        'ñ' => !is_before_vowel,
        'è' | 'È' => is_before_vowel,
        'õ' => after != 'e',
        'Ã' => after.is_lowercase() || !before.is_alphabetic(),
        'ì' | 'ù' => after.is_alphabetic(),
        // Few letters are words.
        _ if c.is_alphabetic() && !before.is_alphabetic() && !after.is_alphabetic() => {
            !"àáåéíóôøÀÁÉÍÓºªµØ".contains(c)
        }
        _ => false,
    }
}

/// Chinese also reads as Korean or Japanese, but then lacks their own scripts.
fn is_telling(text: &str, encoding: &'static Encoding) -> bool {
    let letters: BTreeSet<char> = text.chars().filter(|c| !c.is_ascii() && c.is_alphabetic()).collect();
    let has_own_script = if encoding == EUC_KR {
        10 * letters.range('가'..='힣').count() >= 9 * letters.len()
    } else if encoding == EUC_JP || encoding == SHIFT_JIS {
        letters.range('ぁ'..='ヶ').next().is_some()
    } else {
        true
    };
    has_own_script && letters.len() >= TELLING_LETTERS
}

/// What the bytes from 0x80 on stand for in a code page of single bytes.
pub(super) fn high_half(encoding: &'static Encoding) -> Vec<char> {
    encoding.decode_without_bom_handling(&Vec::from_iter(0x80..=0xFF)).0.chars().collect()
}
