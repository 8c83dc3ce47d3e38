//! The concise format: one line for each diagnostic.

use std::io::{self, Write};

use super::each::{message_with_part, write_each};
use super::run::{FileReport, Run};
use super::style::{BOLD, Palette, of_severity};
use crate::base::clean::{clean, clean_name};

pub(super) fn write(out: &mut dyn Write, run: &Run, palette: Palette) -> io::Result<()> {
    write_each(out, run, "", |out, file, index| line(out, file, index, palette))
}

pub(super) fn line(out: &mut Vec<u8>, file: &FileReport, index: usize, palette: Palette) -> io::Result<()> {
    let diagnostic = &file.diagnostics[index];
    let (start, severity) = (diagnostic.location.start, diagnostic.severity);
    writeln!(
        out,
        "{}:{}:{}: {}[{}]: {}",
        palette.paint(BOLD, clean_name(&file.name)),
        start.line,
        start.column,
        palette.paint(of_severity(severity), severity.as_str()),
        diagnostic.rule,
        clean(&message_with_part(diagnostic))
    )
}
