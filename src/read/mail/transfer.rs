//! Transfer encodings (RFC 2045 6).

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use bumpalo::Bump;

use super::entity::{Entity, Fault, Place};
use super::header::{Header, trimmed};
use crate::base::quote;

/// The body and where it lies. The range of a fault is in the entity.
pub(super) fn decode<'a>(
    entity: &Entity<'a>,
    header: &Header<'_>,
    arena: &'a Bump,
) -> Result<(&'a [u8], Place), Fault> {
    let raw = &entity.bytes[header.length..];
    let range = trimmed(entity.bytes, header.length..entity.bytes.len());
    let hidden = Place::Encoded(entity.place.locate(range.clone()));
    match header.encoding.as_str() {
        "base64" => match base64(raw) {
            Some(decoded) => Ok((arena.alloc_slice_copy(&decoded), hidden)),
            None => Err((range, "this part is not valid base64; it may have been cut short".to_owned())),
        },
        "quoted-printable" => {
            let decoded = quoted_printable(raw);
            Ok(match decoded == raw {
                true => (without_last_blank_lines(raw), entity.place.skip(header.length)),
                false => (arena.alloc_slice_copy(without_last_blank_lines(&decoded)), hidden),
            })
        }
        "" | "7bit" | "8bit" | "binary" => {
            Ok((without_last_blank_lines(raw), entity.place.skip(header.length)))
        }
        other => Err((
            header.encoding_range.clone(),
            format!(
                "{} is not a transfer encoding: use 7bit, 8bit, quoted-printable or base64",
                quote(other)
            ),
        )),
    }
}

/// Mail programs add them freely.
fn without_last_blank_lines(mut body: &[u8]) -> &[u8] {
    while let Some(rest) =
        body.strip_suffix(b"\r\n").or(body.strip_suffix(b"\n")).filter(|rest| rest.ends_with(b"\n"))
    {
        body = rest;
    }
    body
}

/// Characters outside the alphabet are to be ignored, and the first `=` ends the data.
fn base64(raw: &[u8]) -> Option<Vec<u8>> {
    let config = GeneralPurposeConfig::new()
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true);
    let engine = GeneralPurpose::new(&base64::alphabet::STANDARD, config);
    let data = raw.iter().copied().take_while(|&byte| byte != b'=');
    engine
        .decode(data.filter(|byte| byte.is_ascii_alphanumeric() || b"+/".contains(byte)).collect::<Vec<_>>())
        .ok()
}

/// An `=` that starts no escape stands for itself, as RFC 2045 advises.
fn quoted_printable(raw: &[u8]) -> Vec<u8> {
    let mut decoded = Vec::with_capacity(raw.len());
    for line in raw.split_inclusive(|&byte| byte == b'\n') {
        let ending = line.iter().rev().take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
        let content = line.trim_ascii_end();
        let (mut rest, ending) = match content.strip_suffix(b"=") {
            Some(soft) => (soft, &[][..]),
            None => (content, &line[line.len() - ending..]),
        };
        while let Some((&byte, after)) = rest.split_first() {
            let escaped = after.first_chunk().filter(|_| byte == b'=').and_then(|&[high, low]| {
                mail_parser::decoders::quoted_printable::quoted_printable_decode_char(high, low)
            });
            decoded.push(escaped.unwrap_or(byte));
            rest = &after[if escaped.is_some() { 2 } else { 0 }..];
        }
        decoded.extend_from_slice(ending);
    }
    decoded
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quoted_printable_keeps_bad_bytes_and_stray_signs() {
        assert_eq!(quoted_printable(b"A=3Db=e9 =\r\nc;X=Y \r\n=\n"), b"A=b\xE9 c;X=Y\r\n");
    }
}
