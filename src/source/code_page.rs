//! Guessing the legacy code page of a file that is not UTF-8.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;

/// The code page, if it is one for another script than Latin. A little text cannot tell the Latin
/// ones apart, so those are all read as Windows-1252.
pub(super) fn guess_other_script(bytes: &[u8]) -> Option<&'static Encoding> {
    const SAMPLE_BYTES: usize = 1 << 16;
    let mut sample = Vec::new();
    for line in bytes.split_inclusive(|byte| matches!(byte, b'\r' | b'\n')).filter(|line| !line.is_ascii()) {
        sample.extend(line.iter().take(SAMPLE_BYTES - sample.len()));
        if sample.len() == SAMPLE_BYTES {
            break;
        }
    }
    let stray: usize = sample.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let high = sample.iter().filter(|byte| !byte.is_ascii()).count();
    // A file that is mostly UTF-8 is damaged, and not in a code page.
    if stray < 3 || stray * 4 < high {
        return None;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, sample.len() < SAMPLE_BYTES);
    let encoding = detector.guess(None, Utf8Detection::Deny);
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
    // Greek is the first block past the Latin ones. A letter or two are too little to go by.
    let letters = text.chars().take(1 << 24).filter(|&c| c >= '\u{370}' && c.is_alphabetic());
    (letters.take(3).count() == 3).then_some(encoding)
}

/// What the bytes from 0x80 on stand for in a code page of single bytes.
pub(super) fn high_half(encoding: &'static Encoding) -> Vec<char> {
    encoding.decode_without_bom_handling(&Vec::from_iter(0x80..=0xFF)).0.chars().collect()
}
