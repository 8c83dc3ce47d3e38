//! Finding bytes in short texts, 16 at a time. memchr is built for long ones: on a name or a line,
//! its set-up costs more than the search.

use wide::u8x16;

const LANES: usize = 16;

/// The offset of the first byte that fits, or the length. The two tests must agree.
#[inline(always)]
fn first(bytes: &[u8], fit: impl Fn(u8x16) -> u8x16, fits: impl Fn(u8) -> bool) -> usize {
    let Some(last) = bytes.last_chunk::<LANES>() else {
        return bytes.iter().position(|&byte| fits(byte)).unwrap_or(bytes.len());
    };
    let hits = |chunk: &[u8; LANES]| fit(u8x16::from_array(*chunk)).to_bitmask();
    for (number, chunk) in bytes.as_chunks::<LANES>().0.iter().enumerate() {
        let hits = hits(chunk);
        if hits != 0 {
            return number * LANES + hits.trailing_zeros() as usize;
        }
    }
    // The last chunk overlaps bytes that are known not to fit.
    bytes.len() - LANES + (hits(last) | 1 << LANES).trailing_zeros() as usize
}

/// The offset of the first of the `wanted` bytes, or the length.
#[inline(always)]
pub(crate) fn first_of<const N: usize>(bytes: &[u8], wanted: &[u8; N]) -> usize {
    let fit = |chunk: u8x16| {
        wanted.iter().fold(u8x16::splat(0), |any, &one| any | chunk.simd_eq(u8x16::splat(one)))
    };
    first(bytes, fit, |byte| wanted.iter().fold(false, |any, &one| any | (one == byte)))
}

/// The offset of the first ASCII control character, tabs and line ends included, or the length.
#[inline(always)]
pub(crate) fn first_control(bytes: &[u8]) -> usize {
    let fit = |chunk: u8x16| chunk.min(u8x16::splat(0x1F)).simd_eq(chunk) | chunk.simd_eq(u8x16::splat(0x7F));
    first(bytes, fit, |byte| byte.is_ascii_control())
}

/// How many lower-case letters, digits and `-` the bytes start with.
#[inline(always)]
pub(crate) fn lower_name_length(bytes: &[u8]) -> usize {
    let within =
        |chunk: u8x16, low, high| chunk.max(u8x16::splat(low)).min(u8x16::splat(high)).simd_eq(chunk);
    let fit = |chunk| !(within(chunk, b'a', b'z') | within(chunk, b'0', b'9') | within(chunk, b'-', b'-'));
    first(bytes, fit, |byte| !matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-'))
}

/// How many spaces and control characters the bytes start with.
#[inline(always)]
pub(crate) fn space_length(bytes: &[u8]) -> usize {
    first(bytes, |chunk| chunk.max(u8x16::splat(b'!')).simd_eq(chunk), |byte| byte > b' ')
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_is_found_at_every_place() {
        for (length, byte) in
            [3, 16, 21, 40].into_iter().flat_map(|length| (0..=u8::MAX).map(move |byte| (length, byte)))
        {
            for at in 0..length {
                let mut bytes = vec![0xA0; length];
                bytes[at] = byte;
                assert_eq!(first_control(&bytes), if byte.is_ascii_control() { at } else { length });
                assert_eq!(first_of(&bytes, b":;"), if b":;".contains(&byte) { at } else { length });
            }
        }
    }
}
