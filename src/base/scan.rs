//! Finding bytes in short texts, 16 at a time. memchr is built for long ones: on a name or a line,
//! its set-up costs more than the search.

use wide::u8x16;

const LANES: usize = 16;

/// Up to 16 bytes as one number, padded with zeros.
#[inline(always)]
pub(crate) fn packed(bytes: &[u8]) -> u128 {
    // The two ends overlap, and agree where they do.
    if let (Some(head), Some(tail)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let tail = u64::from_le_bytes(*tail).unbounded_shr(8 * LANES.saturating_sub(bytes.len()) as u32);
        u128::from(u64::from_le_bytes(*head)) | u128::from(tail) << 64
    } else if let (Some(head), Some(tail)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let tail = u64::from(u32::from_le_bytes(*tail)) << (8 * (bytes.len() - 4));
        (u64::from(u32::from_le_bytes(*head)) | tail).into()
    } else {
        bytes.iter().rev().fold(0u32, |word, &byte| word << 8 | u32::from(byte)).into()
    }
}

/// The same with ASCII letters in upper case.
#[inline(always)]
pub(crate) fn packed_upper_case(bytes: &[u8]) -> u128 {
    let chunk = u8x16::from_array(packed(bytes).to_le_bytes());
    u128::from_le_bytes((chunk ^ (within(chunk, b'a', b'z') & u8x16::splat(0x20))).to_array())
}

/// The offset of the first byte that fits, or the length.
#[inline(always)]
fn first(bytes: &[u8], fit: impl Fn(u8x16) -> u8x16) -> usize {
    let hits = |chunk: [u8; LANES]| fit(u8x16::from_array(chunk)).to_bitmask();
    let Some(last) = bytes.last_chunk::<LANES>() else {
        return (hits(packed(bytes).to_le_bytes()) | 1 << bytes.len()).trailing_zeros() as usize;
    };
    let mut at = 0;
    while let Some(chunk) = bytes[at..].first_chunk() {
        let hits = hits(*chunk);
        if hits != 0 {
            return at + hits.trailing_zeros() as usize;
        }
        at += LANES;
    }
    // The last chunk overlaps bytes that are known not to fit.
    bytes.len() - LANES + (hits(*last) | 1 << LANES).trailing_zeros() as usize
}

#[inline(always)]
fn among<const N: usize>(chunk: u8x16, wanted: &[u8; N]) -> u8x16 {
    wanted.iter().fold(u8x16::splat(0), |any, &one| any | chunk.simd_eq(u8x16::splat(one)))
}

#[inline(always)]
fn within(chunk: u8x16, low: u8, high: u8) -> u8x16 {
    let above_low = chunk - u8x16::splat(low);
    above_low.min(u8x16::splat(high - low)).simd_eq(above_low)
}

#[inline(always)]
fn controls(chunk: u8x16) -> u8x16 {
    within(chunk, 0, 0x1F) | among(chunk, b"\x7F")
}

/// The offset of the first of the `wanted` bytes, or the length.
#[inline(always)]
pub(crate) fn first_of<const N: usize>(bytes: &[u8], wanted: &[u8; N]) -> usize {
    first(bytes, |chunk| among(chunk, wanted))
}

/// The offset of the first ASCII control character, tabs and line ends included, or the length.
#[inline(always)]
pub(crate) fn first_control(bytes: &[u8]) -> usize {
    first(bytes, controls)
}

/// The same without a branch, since the length of a line cannot be foreseen.
#[inline(always)]
pub(crate) fn first_control_of_line(bytes: &[u8; 5 * LANES]) -> usize {
    let hits =
        |number: usize| u64::from(controls(u8x16::from_array(bytes.as_chunks().0[number])).to_bitmask());
    let (head, tail) = (hits(0) | hits(1) << 16 | hits(2) << 32 | hits(3) << 48, hits(4) | 1 << LANES);
    std::hint::select_unpredictable(head != 0, head.trailing_zeros(), 64 + tail.trailing_zeros()) as usize
}

/// Whether any byte fits, together with the next. The last byte may be left out, or be paired with 0.
#[inline(always)]
fn any_pair(bytes: &[u8], fit: impl Fn(u8x16, u8x16) -> u8x16) -> bool {
    let mut any = match bytes.last_chunk() {
        Some(last) => fit_in(last, &fit),
        None => {
            let word = packed(bytes);
            fit(u8x16::from_array(word.to_le_bytes()), u8x16::from_array((word >> 8).to_le_bytes()))
        }
    };
    let mut rest = bytes;
    while let Some(window) = rest.first_chunk() {
        any |= fit_in(window, &fit);
        rest = &rest[LANES..];
    }
    any.to_bitmask() != 0
}

#[inline(always)]
fn fit_in(window: &[u8; LANES + 1], fit: impl Fn(u8x16, u8x16) -> u8x16) -> u8x16 {
    let ([own @ .., _], [_, next @ ..]) = (window, window);
    fit(u8x16::from_array(*own), u8x16::from_array(*next))
}

/// What one pass over a text shows.
pub(crate) struct Signs {
    /// Each `,` and `;` is escaped, and nothing else is but a backslash or `n`.
    pub has_sound_escapes: bool,
    /// As by [`may_have_damage`].
    pub may_have_damage: bool,
}

impl Signs {
    #[inline(always)]
    pub fn of(text: &[u8]) -> Self {
        let (mut damage, mut faults, mut carried) = (u8x16::splat(0), 0, 0);
        let mut look = |chunk: [u8; LANES], already_seen: usize| {
            let chunk = u8x16::from_array(chunk);
            let bits = |hits: u8x16| hits.to_bitmask() >> already_seen;
            let (backslashes, delimiters) = (bits(among(chunk, b"\\")), bits(among(chunk, b",;")));
            let escaped = escaped_by(backslashes & !carried) | carried;
            faults |= (escaped ^ delimiters) & !(backslashes | bits(among(chunk, b"n")));
            damage |= signs_of_damage(chunk);
            carried = escaped >> LANES;
        };
        let (chunks, rest) = text.as_chunks();
        chunks.iter().for_each(|&chunk| look(chunk, 0));
        match text.last_chunk() {
            Some(&last) => look(last, LANES - rest.len()),
            None => look(packed(text).to_le_bytes(), 0),
        }
        Self { has_sound_escapes: faults as u16 == 0, may_have_damage: damage.to_bitmask() != 0 }
    }
}

/// The bytes that come after a run of backslashes of odd length. Each bit stands for one byte.
#[inline(always)]
fn escaped_by(backslashes: u32) -> u32 {
    const EVEN: u32 = 0x5555_5555;
    let starts = backslashes & !(backslashes << 1);
    // Adding the first bit of a run of ones sets the bit after the run.
    let after_runs_from = |places: u32| (backslashes + (starts & places)) & !backslashes;
    (after_runs_from(EVEN) & !EVEN) | (after_runs_from(!EVEN) & EVEN)
}

#[inline(always)]
fn signs_of_damage(chunk: u8x16) -> u8x16 {
    // Setting a bit turns 0xC2 into 0xE2, and `[` into `{`.
    among(chunk | u8x16::splat(0x20), b"\xE2{") | among(chunk, b"%\xC5\xCB\xEF")
}

/// Whether there are two backslashes in a row, or a `&` or `<` before anything but a space.
#[inline(always)]
pub(crate) fn may_have_leftovers(text: &[u8]) -> bool {
    any_pair(text, signs_of_leftovers)
}

/// How many bytes at the start are surely before the first of those.
#[inline]
pub(crate) fn length_without_leftovers(text: &[u8]) -> usize {
    let mut at = 0;
    while let Some(window) = text[at..].first_chunk() {
        let hits = fit_in(window, signs_of_leftovers).to_bitmask();
        if hits != 0 {
            return at + hits.trailing_zeros() as usize;
        }
        at += LANES;
    }
    at + first_of(&text[at..], b"\\&<")
}

#[inline(always)]
fn signs_of_leftovers(own: u8x16, next: u8x16) -> u8x16 {
    (among(own, b"\\") & among(next, b"\\")) | (among(own, b"&<") & !among(next, b" "))
}

/// Whether there is a `%`, `{` or `[`, or a byte that starts U+FFFD or what UTF-8's later bytes are in
/// Windows-1252.
#[inline(always)]
pub(crate) fn may_have_damage(text: &[u8]) -> bool {
    any_pair(text, |own, _| signs_of_damage(own))
}

/// Whether a character beyond ASCII is followed by one that may be a later byte of UTF-8, misread.
#[inline]
pub(crate) fn may_have_mojibake(text: &[u8]) -> bool {
    // Only the high bit of each lane counts.
    any_pair(text, |own, next| own & among(next, b"\xC2\xC5\xC6\xCB\xE2"))
}

/// Whether there are two letters of `undefined`, `null`, `NaN` or `None` that are rare in other words.
#[inline(always)]
pub(crate) fn may_have_no_value_word(text: &[u8]) -> bool {
    any_pair(text, |own, next| {
        let pair = |[first, second]: [u8; 2]| among(own, &[first]) & among(next, &[second]);
        pair(*b"ef") | pair(*b"ul") | pair(*b"aN") | pair(*b"No")
    })
}

/// How many of the bytes at the start may stand anywhere in a URI after its scheme.
#[inline(always)]
pub(crate) fn plain_uri_length(bytes: &[u8]) -> usize {
    first(bytes, |chunk| {
        let ranges = within(chunk, b'&', b';') | within(chunk, b'?', b'Z') | within(chunk, b'a', b'z');
        !(ranges | among(chunk, b"!$=_~"))
    })
}

/// How many lower-case letters, digits and `-` the bytes start with.
#[inline(always)]
pub(crate) fn lower_name_length(bytes: &[u8]) -> usize {
    first(bytes, |chunk| !(within(chunk, b'a', b'z') | within(chunk, b'0', b'9') | among(chunk, b"-")))
}

/// How many letters, digits, `-`, `_` and `.` the bytes start with.
#[inline(always)]
pub(crate) fn loose_name_length(bytes: &[u8]) -> usize {
    first(bytes, |chunk| {
        !(within(chunk | u8x16::splat(0x20), b'a', b'z') | within(chunk, b'0', b'9') | among(chunk, b"-_."))
    })
}

/// Whether there is a control character, or this byte.
#[inline(always)]
pub(crate) fn has_control_or(bytes: &[u8], byte: u8) -> bool {
    first(bytes, |chunk| controls(chunk) | among(chunk, &[byte])) < bytes.len()
}

/// How many of the bytes at the start stand for themselves in a JSON string.
#[inline(always)]
pub(crate) fn plain_string_length(bytes: &[u8]) -> usize {
    first(bytes, |chunk| within(chunk, 0, 0x1F) | among(chunk, b"\"\\"))
}

/// How many spaces the bytes start with.
#[inline(always)]
pub(crate) fn indent_length(bytes: &[u8]) -> usize {
    first(bytes, |chunk| !among(chunk, b" "))
}

/// How many spaces and control characters the bytes start with.
#[inline(always)]
pub(crate) fn space_length(bytes: &[u8]) -> usize {
    first(bytes, |chunk| chunk.max(u8x16::splat(b'!')).simd_eq(chunk))
}

/// How many bytes two chunks start with that are the same.
#[inline(always)]
pub(crate) fn shared_length(a: &[u8; LANES], b: &[u8; LANES]) -> usize {
    u8x16::from_array(*a).simd_eq(u8x16::from_array(*b)).to_bitmask().trailing_ones() as usize
}

/// Equality without regard to case, for names and tokens.
#[inline(always)]
pub(crate) fn same_token(a: &str, b: &str) -> bool {
    let initial = |text: &str| text.bytes().next().map(|byte| byte | 0x20);
    a.len() == b.len() && initial(a) == initial(b) && (a == b || a.eq_ignore_ascii_case(b))
}

#[inline]
pub(crate) fn starts_with_token(text: impl AsRef<[u8]>, prefix: &str) -> bool {
    text.as_ref().get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
}

#[inline]
pub(crate) fn is_among(token: &str, tokens: &[String]) -> bool {
    tokens.iter().any(|other| same_token(other, token))
}

/// Whether the file was saved with CR alone as its line ending. Elsewhere a lone CR is a stray byte.
pub(crate) fn lone_cr_ends_lines(text: &str) -> bool {
    let bytes = text.as_bytes();
    memchr::memchr2(b'\r', b'\n', bytes)
        .is_some_and(|at| bytes[at..].iter().find(|&&b| b != b'\r') != Some(&b'\n'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pairs_are_found_at_every_place() {
        for (length, at) in (2..40).flat_map(|length| (0..length - 1).map(move |at| (length, at))) {
            let with = |pair: &str| format!("{}{pair}{}", "a".repeat(at), "a".repeat(length - at - 2));
            for (pair, is_sound) in
                [(r"\,", true), (r"\n", true), ("a;", false), (",a", false), (r"a\", false)]
            {
                assert_eq!(Signs::of(with(pair).as_bytes()).has_sound_escapes, is_sound, "{}", with(pair));
            }
            for (pair, is_suspect) in [(r"\\", true), ("&a", true), ("& ", false), (r"\,", false)] {
                assert_eq!(may_have_leftovers(with(pair).as_bytes()), is_suspect, "{}", with(pair));
                assert!(
                    !is_suspect || length_without_leftovers(with(pair).as_bytes()) == at,
                    "{}",
                    with(pair)
                );
            }
        }
    }

    #[test]
    fn every_byte_is_found_at_every_place() {
        for (length, byte) in [1, 3, 4, 7, 8, 15, 16, 21, 80]
            .into_iter()
            .flat_map(|length| (0..=u8::MAX).map(move |byte| (length, byte)))
        {
            for at in 0..length {
                let mut bytes = vec![0xA0; length];
                bytes[at] = byte;
                assert_eq!(first_control(&bytes), if byte.is_ascii_control() { at } else { length });
                if let Some(line) = bytes.first_chunk() {
                    assert_eq!(first_control_of_line(line), first_control(&bytes));
                }
                assert_eq!(first_of(&bytes, b":;"), if b":;".contains(&byte) { at } else { length });
            }
        }
    }
}
