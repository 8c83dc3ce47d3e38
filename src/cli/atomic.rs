//! Writing a result to a file, whole or not at all.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::console::unless_unread;
use super::outcome::Failure;
use crate::config::{cause, replace_file_with};

pub(super) fn write(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    write_with(path, |out| out.write_all(bytes))
}

pub(super) fn write_with(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    let written = replace_file_with(path, |file| {
        let mut out = BufWriter::new(file);
        write(&mut out)?;
        out.flush()
    });
    unless_unread(written)
        .map_err(|error| Failure::about(path.display(), format!("cannot write the file: {}", cause(&error))))
}
