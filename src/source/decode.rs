//! Finding a file's encoding, and reporting it once if the format forbids it.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use rayon::prelude::*;

use super::{Content, Input, Source, UTF8_MARK, code_page, sniff};
use crate::diagnostic::{Finding, Findings, quote};
use crate::fix::{Action, Remedy, Safety};
use crate::rules::Rule;
use crate::span::Span;

impl<'a> Source<'a> {
    pub fn decode(input: Input<'a>, findings: &mut Findings<'_>) -> Self {
        if let Some(name) = sniff::binary(input.bytes) {
            return Self::borrowed("", Content::Other(name), 0);
        }
        if let Some((encoding, mark)) = utf16(input.bytes) {
            return from_utf16(input.bytes, encoding, mark, findings);
        }
        let bytes = input.bytes.strip_prefix(UTF8_MARK).unwrap_or(input.bytes);
        let mark = input.bytes.len() - bytes.len();
        let content = sniff::content(bytes);
        if mark > 0 && matches!(content, Content::Lines | Content::Json) {
            let finding =
                Finding::new(Rule::BYTE_ORDER_MARK, Span::at(0), "the file starts with a byte-order mark");
            let finding = if content == Content::Json { finding.cite("RFC 8259 8.1") } else { finding };
            findings.add(of_whole_file(
                finding,
                Safety::Safe,
                "remove the byte-order mark",
                Action::DropMark,
            ));
        }
        let stated = stated_encoding(input, bytes, content, findings).filter(|_| mark == 0);
        if let Some(encoding) = stated.filter(|_| !bytes.is_ascii()) {
            return from_code_page(bytes, (encoding, Safety::Safe), content, findings);
        }
        match validate(bytes, input) {
            Some(text) => Self::borrowed(text, content, mark),
            None => match code_page::guess_other_script(bytes)
                .filter(|_| mark == 0 && !matches!(content, Content::Other(_)))
            {
                Some(encoding) if !has_split_character(bytes) => {
                    from_code_page(bytes, (encoding, Safety::Unsafe), content, findings)
                }
                _ => from_broken_utf8(bytes, content, mark, findings),
            },
        }
    }

    fn borrowed(text: &'a str, content: Content, mark: usize) -> Self {
        let anchors = if mark > 0 { vec![(0, mark as u32)] } else { Vec::new() };
        Self { text: Cow::Borrowed(text), content, encoding: None, ascii_width: 1, anchors }
    }
}

fn with_recode(finding: Finding, safety: Safety, title: &str) -> Finding {
    of_whole_file(finding, safety, title, Action::Recode)
}

fn of_whole_file(mut finding: Finding, safety: Safety, title: &str, action: Action) -> Finding {
    finding.remedy = Some(Remedy { safety, title: title.to_owned(), action });
    finding.group = Some(String::new());
    finding
}

/// Checks a large file on all threads.
fn validate<'a>(bytes: &'a [u8], input: Input<'_>) -> Option<&'a str> {
    const CHUNK: usize = 1 << 21;
    if bytes.len() <= CHUNK {
        return simdutf8::basic::from_utf8(bytes).ok();
    }
    let cut = |number: usize| {
        let at = (number * CHUNK).min(bytes.len());
        let continuations = bytes[at..].iter().take(3).take_while(|&&byte| byte & 0xC0 == 0x80).count();
        if number == 0 { 0 } else { at + continuations }
    };
    let is_valid = (0..bytes.len().div_ceil(CHUNK)).into_par_iter().with_max_len(1).all(|number| {
        let chunk = &bytes[cut(number)..cut(number + 1)];
        let is_valid = simdutf8::basic::from_utf8(chunk).is_ok();
        (input.release)(chunk);
        is_valid
    });
    // SAFETY: the chunks cover all the bytes, and valid UTF-8 stays valid when joined.
    is_valid.then(|| unsafe { std::str::from_utf8_unchecked(bytes) })
}

/// The encoding and the length of its mark. Without a mark, the zeros of ASCII text give it away.
pub(crate) fn utf16(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    match bytes {
        [0xFF, 0xFE, ..] => Some((UTF_16LE, 2)),
        [0xFE, 0xFF, ..] => Some((UTF_16BE, 2)),
        [1..=127, 0, 1..=127, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=127, 0, 1..=127, ..] => Some((UTF_16BE, 0)),
        _ => None,
    }
}

/// The legacy encoding that the transport or the XML declaration names.
fn stated_encoding(
    input: Input<'_>,
    bytes: &[u8],
    content: Content,
    findings: &mut Findings<'_>,
) -> Option<&'static Encoding> {
    let is_legacy = |encoding: &&'static Encoding| *encoding != UTF_8 && encoding.is_ascii_compatible();
    // RFC 7303 3.2: what the transport says outranks the declaration.
    if let Some((label, at)) =
        sniff::declared_encoding(bytes).filter(|_| content == Content::Xml && input.charset.is_none())
    {
        let encoding = Encoding::for_label(label);
        if !encoding.is_some_and(Encoding::is_ascii_compatible) && bytes[..at + label.len()].is_ascii() {
            let name = quote(&String::from_utf8_lossy(label));
            let message = format!(
                "the file declares the encoding {name}, but is not saved in one that calint knows by that name"
            );
            let finding = Finding::new(Rule::WRONG_ENCODING, Span::new(at, at + label.len()), message);
            findings.add(finding.help("save it as UTF-8, and declare that").cite("XML 1.0 4.3.3"));
        }
        return encoding.filter(is_legacy);
    }
    // Servers name a legacy charset by default, and text that passes as UTF-8 is UTF-8.
    let stated = Encoding::for_label(input.charset?.as_bytes()).filter(is_legacy);
    stated.filter(|_| simdutf8::basic::from_utf8(bytes).is_err())
}

/// Collects decoded text, and the anchors that lead back to the file.
struct Transcript {
    text: String,
    anchors: Vec<(u32, u32)>,
}

impl Transcript {
    fn new(bytes: usize, mark: usize) -> Self {
        Self { text: String::with_capacity(bytes), anchors: vec![(0, mark as u32)] }
    }

    /// Appends text whose length differs from that of its bytes, which end at `file_end`.
    fn push_anchored(&mut self, text: &str, file_end: usize) -> Span {
        self.text.push_str(text);
        self.anchors.push((self.text.len() as u32, file_end as u32));
        Span::new(self.text.len() - text.len(), self.text.len())
    }

    fn finish<'a>(
        self,
        content: Content,
        encoding: Option<&'static Encoding>,
        ascii_width: u32,
    ) -> Source<'a> {
        Source { text: Cow::Owned(self.text), content, encoding, ascii_width, anchors: self.anchors }
    }
}

fn from_utf16<'a>(
    bytes: &[u8],
    encoding: &'static Encoding,
    mark: usize,
    findings: &mut Findings<'_>,
) -> Source<'a> {
    let order = if encoding == UTF_16LE { u16::from_le_bytes } else { u16::from_be_bytes };
    let (units, odd_byte) = bytes[mark..].as_chunks::<2>();
    let mut transcript = Transcript::new(units.len(), mark);
    let (mut offset, mut is_whole) = (mark, odd_byte.is_empty());
    for decoded in char::decode_utf16(units.iter().map(|&unit| order(unit))) {
        is_whole &= decoded.is_ok();
        let c = decoded.unwrap_or(char::REPLACEMENT_CHARACTER);
        offset += 2 * c.len_utf16();
        if c.is_ascii() {
            transcript.text.push(c);
        } else {
            transcript.push_anchored(c.encode_utf8(&mut [0; 4]), offset);
        }
    }
    let content = sniff::content(transcript.text.as_bytes());
    let first = Span::new(0, transcript.text.ceil_char_boundary(1));
    if !is_whole {
        findings.add(Finding::new(
            Rule::WRONG_ENCODING,
            first,
            "the file is saved as UTF-16, and that is damaged",
        ));
    } else if matches!(content, Content::Lines | Content::Json) {
        let finding = Finding::new(Rule::WRONG_ENCODING, first, "the file is saved as UTF-16, not UTF-8");
        findings.add(with_recode(finding, Safety::Safe, "save the file as UTF-8"));
    } else if let Some((label, at)) = sniff::declared_encoding(transcript.text.as_bytes())
        && !Encoding::for_label(label).is_some_and(|declared| declared == UTF_16LE || declared == UTF_16BE)
    {
        let message =
            format!("the file is saved as UTF-16, but declares {}", quote(&String::from_utf8_lossy(label)));
        let finding = Finding::new(Rule::WRONG_ENCODING, Span::new(at, at + label.len()), message)
            .cite("XML 1.0 4.3.3");
        findings.add(match Encoding::for_label(label) == Some(UTF_8) {
            true => with_recode(finding, Safety::Safe, "save the file as UTF-8"),
            false => finding,
        });
    }
    transcript.finish(content, Some(encoding), 2)
}

/// Recoding is safe if the code page is stated, and unsafe if it is a guess.
fn from_code_page<'a>(
    bytes: &[u8],
    (encoding, safety): (&'static Encoding, Safety),
    content: Content,
    findings: &mut Findings<'_>,
) -> Source<'a> {
    let mut transcript = Transcript::new(bytes.len(), 0);
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (mut decoded, mut first, mut first_bad) = (String::with_capacity(32), None, None);
    let mut is_mid_character = false;
    let high_half = encoding.is_single_byte().then(|| code_page::high_half(encoding));
    for (at, &byte) in bytes.iter().enumerate() {
        if byte.is_ascii() && !is_mid_character {
            transcript.text.push(char::from(byte));
            continue;
        }
        decoded.clear();
        let is_bad = match high_half.as_ref().map(|half| half[usize::from(byte & 0x7F)]) {
            Some(character) => {
                decoded.push(character);
                character == char::REPLACEMENT_CHARACTER
            }
            None => decoder.decode_to_string(&[byte], &mut decoded, at + 1 == bytes.len()).2,
        };
        is_mid_character = decoded.is_empty();
        if !is_mid_character {
            let span = transcript.push_anchored(&decoded, at + 1);
            (first, first_bad) = (first.or(Some(span)), first_bad.or(is_bad.then_some(span)));
        }
    }
    let name = encoding.name();
    if let Some(span) = first_bad {
        findings.add(Finding::new(
            Rule::WRONG_ENCODING,
            span,
            format!("these bytes are not {name}, the stated encoding"),
        ));
    } else if let Some(span) = first.filter(|_| content != Content::Xml || safety == Safety::Unsafe) {
        let message = match safety {
            Safety::Safe => format!("the calendar is encoded as {name}, not UTF-8"),
            Safety::Unsafe => {
                format!("this is not UTF-8; the file seems to be saved in a legacy code page such as {name}")
            }
        };
        let title = format!("read it as {name} and save it as UTF-8");
        findings.add(with_recode(Finding::new(Rule::WRONG_ENCODING, span, message), safety, &title));
    }
    transcript.finish(content, Some(encoding), 1)
}

/// Keeps what is UTF-8, rejoins characters that a fold splits, and reads the rest as Windows-1252.
fn from_broken_utf8<'a>(
    bytes: &[u8],
    content: Content,
    mark: usize,
    findings: &mut Findings<'_>,
) -> Source<'a> {
    let mut transcript = Transcript::new(bytes.len(), mark);
    let (mut split, mut legacy) = (None::<(Span, usize)>, None::<(Span, usize)>);
    let count = |tally: &mut Option<(Span, usize)>, span| tally.get_or_insert((span, 0)).1 += 1;
    let (mut at, mut first_byte) = (0, None);
    let high_half = code_page::high_half(WINDOWS_1252);
    while let Some(chunk) = bytes[at..].utf8_chunks().next() {
        transcript.text.push_str(chunk.valid());
        at += chunk.valid().len();
        if chunk.invalid().is_empty() {
            break;
        }
        if let Some((c, fold, length)) = rejoin(&bytes[at..]).filter(|_| content == Content::Lines) {
            // The character moves behind the fold, where it cannot make the line too long.
            transcript.text.push_str(&fold);
            at += length;
            let character = transcript.push_anchored(c.encode_utf8(&mut [0; 4]), mark + at);
            count(&mut split, Span::new(character.start() - fold.len(), character.end()));
        } else {
            first_byte.get_or_insert(bytes[at]);
            let decoded = high_half[usize::from(bytes[at] & 0x7F)];
            at += 1;
            count(&mut legacy, transcript.push_anchored(decoded.encode_utf8(&mut [0; 4]), mark + at));
        }
    }
    if let Some((span, count)) = split {
        let finding = Finding::new(Rule::SPLIT_CHARACTER, span, "a fold splits the bytes of one character");
        // Saving the decoded text would also settle the guess at a code page.
        let safety = if legacy.is_some() { Safety::Unsafe } else { Safety::Safe };
        findings.add(with_recode(Finding { count, ..finding }, safety, "fold between characters"));
    }
    if let (Some((span, count)), Some(byte), false) =
        (legacy, first_byte, matches!(content, Content::Other(_)))
    {
        let message = format!(
            "the byte 0x{byte:02X} is not UTF-8; the file seems to be saved in a legacy code page such as Windows-1252"
        );
        let finding = Finding { count, ..Finding::new(Rule::WRONG_ENCODING, span, message) };
        findings.add(with_recode(finding, Safety::Unsafe, "read it as Windows-1252 and save it as UTF-8"));
    }
    transcript.finish(content, Some(WINDOWS_1252), 1)
}

/// Whether the first fault of the UTF-8 is a fold inside a character.
fn has_split_character(bytes: &[u8]) -> bool {
    std::str::from_utf8(bytes).is_err_and(|fault| rejoin(&bytes[fault.valid_up_to()..]).is_some())
}

/// A character with folds inside it: the character, the folds, and the bytes that they take together.
fn rejoin(bytes: &[u8]) -> Option<(char, String, usize)> {
    bytes.iter().take(4).find(|byte| matches!(byte, b'\r' | b'\n'))?;
    let wanted = bytes[0].leading_ones() as usize;
    let (mut character, mut folds, mut at) = (vec![bytes[0]], String::new(), 1);
    while character.len() < wanted.min(4) {
        let ending = bytes[at..].iter().take(3).take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
        if ending > 0 && matches!(bytes.get(at + ending), Some(b' ' | b'\t')) {
            folds.extend(bytes[at..=at + ending].iter().map(|&byte| char::from(byte)));
            at += ending + 1;
        }
        character.push(*bytes.get(at)?);
        at += 1;
    }
    Some((std::str::from_utf8(&character).ok()?.chars().next()?, folds, at))
}
