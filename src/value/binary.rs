//! BINARY (RFC 5545 3.3.1).

use super::fault::{Fault, Parsed};
use crate::base::quote;
use crate::catalog::Rule;
use crate::diagnostic::Safety;

/// Checks the grammar without decoding, as attachments can be large.
pub(crate) fn check(text: &str) -> Parsed<()> {
    let data = text.strip_suffix("==").or(text.strip_suffix('=')).unwrap_or(text);
    if let Some(at) =
        data.bytes().position(|byte| !(byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'/')))
    {
        let end = data.ceil_char_boundary(at + 1);
        let message = format!("{} cannot stand here in base64 data", quote(&data[at..end]));
        return Err(Fault::new(Rule::INVALID_BINARY, at..end, message));
    }
    if text.len().is_multiple_of(4) {
        return Ok(());
    }
    let tail = data.len().saturating_sub(4)..text.len();
    let fault =
        Fault::new(Rule::INVALID_BINARY, tail, "the base64 data does not end on a group of four characters");
    Err(match data.len() % 4 {
        1 => fault.help("the data is cut short; encode it again"),
        // Data that was cut short looks the same, so padding it is a guess.
        used => fault.fix(Safety::Unsafe, data.len()..text.len(), "=".repeat((4 - used) % 4)),
    })
}
