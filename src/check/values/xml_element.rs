//! The value of the XML property: one element, in a foreign namespace (RFC 6321 4.2).

use base64::Engine;
use base64::engine::general_purpose::{GeneralPurpose, PAD};
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use crate::read::xml;

/// What is wrong with it, if anything.
pub(in crate::check) fn check(text: &str) -> Option<String> {
    if let Err(refusal) = xml::within_limits(text) {
        return Some(format!("was {refusal}"));
    }
    match roxmltree::Document::parse(text) {
        Err(error) => Some(format!("is not one well-formed XML element: {error}")),
        Ok(document) => match document.root_element().tag_name().namespace() {
            None | Some("") => Some("is an element without a namespace".to_owned()),
            Some(xml::XCAL_NAMESPACE) => Some("is an element of xCal's own namespace".to_owned()),
            Some(_) => None,
        },
    }
}

/// The same for a BINARY value, which is known to be base64.
pub(in crate::check) fn check_encoded(encoded: &str) -> Option<String> {
    // The grammar of BINARY says nothing of the unused bits.
    let base64 = GeneralPurpose::new(&base64::alphabet::STANDARD, PAD.with_decode_allow_trailing_bits(true));
    let bytes = base64.decode(encoded).ok()?;
    // Whichever encoding a declaration names, the markup can be judged in one that takes all bytes.
    let is_declared = bytes.starts_with(b"<?xml") && str::from_utf8(&bytes).is_err();
    let assumed: &Encoding = if is_declared { WINDOWS_1252 } else { UTF_8 };
    match assumed.decode(&bytes) {
        (_, _, true) => Some("decodes to bytes that are no XML text".to_owned()),
        (text, ..) => check(&text).map(|cause| format!("decodes to text that {cause}")),
    }
}
