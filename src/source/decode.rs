//! Finding a file's encoding, and reporting it once if the format forbids it.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use rayon::prelude::*;

use super::code_page::{self, Reading, Verdict};
use super::decoded::Source;
use super::input::{Charset, Input, UTF8_MARK};
use super::pieces::{PIECE_BYTES, first_entry};
use super::sniff::{self, Content};
use crate::base::quote;
use crate::base::span::Span;
use crate::catalog::Rule;
use crate::diagnostic::{Action, Finding, Findings, Fix, Safety};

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
        // RFC 7303 3.2: what the transport says outranks the declaration.
        let is_declared = content == Content::Xml && !matches!(input.charset, Some(Charset::Transport(_)));
        let declared = is_declared.then(|| declared_code_page(bytes, findings)).flatten();
        if let Some(encoding) = declared.filter(|_| mark == 0 && !bytes.is_ascii()) {
            let verdict = Verdict { reading: Reading::Named(encoding), is_mixed: false };
            return from_code_page(bytes, verdict, content, true, findings);
        }
        if let Some((text, cuts)) = validate(bytes, content, input) {
            return Self { cuts, ..Self::borrowed(text, content, mark) };
        }
        let named = match input.charset {
            Some(Charset::User(encoding)) => Some(encoding),
            // Servers say UTF-8 of anything.
            Some(Charset::Transport(label)) => Encoding::for_label(label.as_bytes()).filter(is_legacy),
            None => None,
        };
        let is_split = content == Content::Lines && has_split_character(bytes);
        let verdict = if is_split { Verdict::of(&unfolded(bytes), named) } else { Verdict::of(bytes, named) };
        let is_whole = !is_split && mark == 0 && !matches!(content, Content::Other(_));
        match verdict.reading {
            Reading::Damage => {}
            Reading::Likely(guess) | Reading::Possible(guess) if guess == WINDOWS_1252 => {}
            Reading::Named(encoding) if encoding == WINDOWS_1252 && verdict.is_mixed => {}
            _ if is_whole => {
                let is_stated = matches!(input.charset, Some(Charset::Transport(_))) && named.is_some();
                let is_allowed = content == Content::Xml && is_stated && !verdict.is_mixed;
                return from_code_page(bytes, verdict, content, is_allowed, findings);
            }
            _ => {}
        }
        from_broken_utf8(bytes, verdict, content, mark, findings)
    }

    fn borrowed(text: &'a str, content: Content, mark: usize) -> Self {
        let anchors = if mark > 0 { vec![(0, mark as u32)] } else { Vec::new() };
        Self { text: Cow::Borrowed(text), content, encoding: None, cuts: None, ascii_width: 1, anchors }
    }
}

fn with_recode(finding: Finding, safety: Safety, title: &str) -> Finding {
    of_whole_file(finding, safety, title, Action::Recode)
}

fn of_whole_file(mut finding: Finding, safety: Safety, title: &str, action: Action) -> Finding {
    finding.fix = Some(Fix { safety, title: title.to_owned(), action });
    finding.group = Some(String::new());
    finding
}

/// The text and its [`Source::cuts`], if it is UTF-8. A large file is checked on all threads.
fn validate<'a>(
    bytes: &'a [u8],
    content: Content,
    input: Input<'_>,
) -> Option<(&'a str, Option<Vec<usize>>)> {
    const CELLS_PER_TASK: usize = 32;
    if bytes.len() < 2 * PIECE_BYTES {
        return Some((simdutf8::basic::from_utf8(bytes).ok()?, None));
    }
    let character_from = |at: usize| {
        let at = at.min(bytes.len());
        let continuations = bytes[at..].iter().take(3).take_while(|&&byte| byte & 0xC0 == 0x80).count();
        if at == 0 { 0 } else { at + continuations }
    };
    let is_cut = content == Content::Lines;
    let check = |start: usize| {
        let end = bytes.len().min(start + PIECE_BYTES);
        simdutf8::basic::from_utf8(&bytes[character_from(start)..character_from(end)]).ok()?;
        let cut = is_cut.then(|| first_entry(bytes, start..end)).flatten();
        (input.release)(&bytes[start..end]);
        Some(cut)
    };
    let cells = (0..bytes.len()).into_par_iter().step_by(PIECE_BYTES).with_max_len(CELLS_PER_TASK);
    let cuts = cells.map(check).collect::<Option<Vec<_>>>()?.into_iter().flatten();
    // SAFETY: the cells cover all the bytes, and valid UTF-8 stays valid when joined.
    Some((unsafe { std::str::from_utf8_unchecked(bytes) }, is_cut.then(|| cuts.collect())))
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

fn is_legacy(encoding: &&'static Encoding) -> bool {
    *encoding != UTF_8 && encoding.is_ascii_compatible()
}

/// The legacy encoding that the XML declaration names.
fn declared_code_page(bytes: &[u8], findings: &mut Findings<'_>) -> Option<&'static Encoding> {
    let (label, at) = sniff::declared_encoding(bytes)?;
    let encoding = Encoding::for_label(label);
    if !encoding.is_some_and(Encoding::is_ascii_compatible) && bytes[..at + label.len()].is_ascii() {
        let name = quote(&String::from_utf8_lossy(label));
        let message = format!(
            "the file declares the encoding {name}, but is not saved in one that calint knows by that name"
        );
        let finding = Finding::new(Rule::WRONG_ENCODING, Span::new(at, at + label.len()), message);
        findings.add(finding.help("save it as UTF-8, and declare that").cite("XML 1.0 4.3.3"));
    }
    encoding.filter(is_legacy)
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
        Source {
            text: Cow::Owned(self.text),
            content,
            encoding,
            cuts: None,
            ascii_width,
            anchors: self.anchors,
        }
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

/// The finding for text that is not UTF-8, with a fix if the verdict is sure enough.
fn not_utf8(verdict: Verdict, (span, byte): (Span, u8), count: usize) -> Finding {
    let finding = Finding { count, group: Some(String::new()), ..verdict.finding(span, byte) };
    let Some((safety, encoding)) = verdict.safety().zip(verdict.encoding()) else { return finding };
    let what = if verdict.is_mixed { "what is not UTF-8" } else { "it" };
    with_recode(
        finding,
        safety,
        &format!("read {what} as {} and save it as UTF-8", code_page::shown_name(encoding)),
    )
}

/// `is_allowed` says that the format lets a file state this code page.
fn from_code_page<'a>(
    bytes: &[u8],
    mut verdict: Verdict,
    content: Content,
    is_allowed: bool,
    findings: &mut Findings<'_>,
) -> Source<'a> {
    let encoding = verdict.encoding().unwrap_or(WINDOWS_1252);
    let mut transcript = Transcript::new(bytes.len(), 0);
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (mut decoded, mut first, mut first_bad) = (String::with_capacity(32), None, None);
    let (mut end, mut lead) = (0, None);
    let high_half = encoding.is_single_byte().then(|| code_page::high_half(encoding));
    for word in code_page::words(bytes) {
        if let Some(text) = verdict.keeps(word) {
            transcript.text.push_str(text);
            end += word.len();
            continue;
        }
        for &byte in word {
            end += 1;
            if byte.is_ascii() && lead.is_none() {
                transcript.text.push(char::from(byte));
                continue;
            }
            let first_byte = *lead.get_or_insert(byte);
            decoded.clear();
            let is_bad = match high_half.as_ref().map(|half| half[usize::from(byte & 0x7F)]) {
                Some(character) => {
                    decoded.push(character);
                    character == char::REPLACEMENT_CHARACTER
                }
                None => decoder.decode_to_string(&[byte], &mut decoded, end == bytes.len()).2,
            };
            if !decoded.is_empty() {
                // After a first byte that nothing fits, the next is read by itself.
                let (character, ascii) =
                    decoded.split_at(decoded.trim_end_matches(|c: char| c.is_ascii()).len());
                let span = transcript.push_anchored(character, end - ascii.len());
                transcript.text.push_str(ascii);
                (first, first_bad) =
                    (first.or(Some((span, first_byte))), first_bad.or(is_bad.then_some(span)));
                lead = None;
            }
        }
    }
    if let (Some(span), Reading::Named(_)) = (first_bad, verdict.reading) {
        let message = format!("these bytes are not {}, the stated encoding", code_page::shown_name(encoding));
        let help = "name the encoding that the file is in or, if that is the one, restore this character";
        findings.add(Finding::new(Rule::WRONG_ENCODING, span, message).help(help));
    } else if let Some(first) = first.filter(|_| !is_allowed) {
        if first_bad.is_some() {
            verdict.reading = Reading::Possible(encoding);
        }
        findings.add(not_utf8(verdict, first, 1));
    }
    transcript.finish(content, Some(encoding), 1)
}

/// Keeps what is UTF-8, rejoins characters that a fold splits, and reads the rest byte by byte.
fn from_broken_utf8<'a>(
    bytes: &[u8],
    mut verdict: Verdict,
    content: Content,
    mark: usize,
    findings: &mut Findings<'_>,
) -> Source<'a> {
    let mut transcript = Transcript::new(bytes.len(), mark);
    let (mut split, mut legacy) = (None::<(Span, usize)>, None::<((Span, u8), usize)>);
    let high_half = verdict.encoding().filter(|encoding| encoding.is_single_byte()).map(code_page::high_half);
    let mut at = 0;
    while let Some(chunk) = bytes[at..].utf8_chunks().next() {
        transcript.text.push_str(chunk.valid());
        at += chunk.valid().len();
        let Some(&byte) = chunk.invalid().first() else { break };
        if let Some((c, fold, length)) = rejoin(&bytes[at..]).filter(|_| content == Content::Lines) {
            // The character moves behind the fold, where it cannot make the line too long.
            transcript.text.push_str(&fold);
            at += length;
            let character = transcript.push_anchored(c.encode_utf8(&mut [0; 4]), mark + at);
            split.get_or_insert((Span::new(character.start() - fold.len(), character.end()), 0)).1 += 1;
            continue;
        }
        let (decoded, length) = match &high_half {
            Some(half) => (half[usize::from(byte & 0x7F)], 1),
            None => (char::REPLACEMENT_CHARACTER, chunk.invalid().len()),
        };
        if decoded == char::REPLACEMENT_CHARACTER {
            verdict.reading = Reading::Damage;
        }
        at += length;
        let span = transcript.push_anchored(decoded.encode_utf8(&mut [0; 4]), mark + at);
        legacy.get_or_insert(((span, byte), 0)).1 += 1;
    }
    if let Some((span, count)) = split {
        let finding = Finding::new(Rule::SPLIT_CHARACTER, span, "a fold splits the bytes of one character");
        let finding = Finding { count, group: Some(String::new()), ..finding };
        // Saving the decoded text would also settle what the other bytes are.
        findings.add(match if legacy.is_some() { verdict.safety() } else { Some(Safety::Safe) } {
            Some(safety) => with_recode(finding, safety, "fold between characters"),
            None => finding,
        });
    }
    if let Some((first, count)) = legacy.filter(|_| !matches!(content, Content::Other(_))) {
        findings.add(not_utf8(verdict, first, count));
    }
    transcript.finish(content, Some(WINDOWS_1252), 1)
}

fn unfolded(bytes: &[u8]) -> Vec<u8> {
    let mut joined = Vec::with_capacity(bytes.len());
    for &byte in bytes {
        match joined.iter().rev().take(3).take_while(|byte| matches!(byte, b'\r' | b'\n')).count() {
            ending @ 1.. if matches!(byte, b' ' | b'\t') => joined.truncate(joined.len() - ending),
            _ => joined.push(byte),
        }
    }
    joined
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn large_text_is_judged_as_a_whole_wherever_its_cells_end() {
        for shift in 0..4 {
            let text = "a".repeat(shift) + &"😀".repeat(PIECE_BYTES);
            let is_valid = |bytes: &[u8]| validate(bytes, Content::Lines, Input::new(bytes)).is_some();
            assert!(is_valid(text.as_bytes()));
            for at in (PIECE_BYTES - 4..PIECE_BYTES + 4).chain([text.len() - 1]) {
                let mut bytes = text.clone().into_bytes();
                bytes.remove(at);
                assert!(!is_valid(&bytes), "{shift}, {at}");
            }
        }
    }

    #[test]
    fn each_cell_of_icalendar_is_cut_before_an_entry() {
        let text = "BEGIN:VTODO\nBEGIN:VALARM\nEND:VALARM\nEND:VTODO\n".repeat(PIECE_BYTES);
        let (_, cuts) = validate(text.as_bytes(), Content::Lines, Input::new(text.as_bytes())).unwrap();
        let cuts = cuts.unwrap();
        assert_eq!(cuts.len(), text.len().div_ceil(PIECE_BYTES));
        assert!(cuts.iter().all(|&cut| text[cut..].starts_with("BEGIN:VTODO")));
    }
}
