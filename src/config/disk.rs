//! Reading settings from disk, and saying why a file could not be used.

use std::io::Read;
use std::path::Path;

use crate::base::limits::{Refusal, SETTINGS_BYTES};

/// The text of a file that people edit, in UTF-8 or, after a byte-order mark, UTF-16. The error says why not.
pub(crate) fn read_text(path: &Path) -> Result<String, String> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(SETTINGS_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| unreadable(&error))?;
    if bytes.len() > SETTINGS_BYTES {
        return Err(
            Refusal::new("bytes in a configuration, rule file or baseline", SETTINGS_BYTES).to_string()
        );
    }
    match encoding_rs::UTF_8.decode(&bytes) {
        (text, _, false) => Ok(text.into_owned()),
        _ => Err(unreadable(&std::io::Error::other("it is not UTF-8"))),
    }
}

pub(crate) fn unreadable(error: &std::io::Error) -> String {
    format!("cannot read the file: {}", cause(error))
}

/// What went wrong, without the system's error number.
pub(crate) fn cause(error: &std::io::Error) -> String {
    let text = error.to_string();
    let mut words = text.split(" (os error").next().unwrap_or_default().to_owned();
    if let Some(first) = words.get_mut(..1) {
        first.make_ascii_lowercase();
    }
    words
}
