//! Writing a result to a file, whole or not at all.

use std::path::Path;

use super::console::unless_unread;
use super::outcome::Failure;
use crate::config::{cause, replace_file};

pub(super) fn write(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    unless_unread(replace_file(path, bytes))
        .map_err(|error| Failure::about(path.display(), format!("cannot write the file: {}", cause(&error))))
}
