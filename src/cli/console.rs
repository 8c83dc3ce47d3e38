//! Standard output and standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use anstream::AutoStream;
use anstream::stream::RawStream;
use clap::ColorChoice;

use crate::base::clean::clean;
use crate::catalog::Severity;
use crate::engine::{Linter, Report};
use crate::report::style::{Palette, of_severity};
use crate::report::{FileReport, Format, Run};

pub(super) struct Console {
    color: ColorChoice,
}

impl Console {
    pub fn new(color: ColorChoice) -> Self {
        Self { color }
    }

    fn palette(&self, stream: &impl RawStream) -> Palette {
        let wanted = match self.color {
            ColorChoice::Auto => AutoStream::choice(stream) != anstream::ColorChoice::Never,
            choice => choice == ColorChoice::Always,
        };
        if wanted && cfg!(windows) {
            // Making such a stream switches the console to escape codes.
            let _ = AutoStream::always_ansi(io::stdout());
        }
        Palette(wanted)
    }

    pub fn results_palette(&self) -> Palette {
        self.palette(&io::stdout())
    }

    /// Writes to standard output through a buffer, and flushes it.
    pub fn results(&self, write: impl FnOnce(&mut dyn Write, Palette) -> io::Result<()>) -> io::Result<()> {
        unless_unread(buffered(io::stdout().lock(), self.results_palette(), write))
    }

    /// The same for standard error, whose failures there is nowhere to tell of.
    pub fn remarks(&self, write: impl FnOnce(&mut dyn Write, Palette) -> io::Result<()>) {
        let _ = buffered(io::stderr().lock(), self.palette(&io::stderr()), write);
    }

    pub fn error(&self, message: impl Display) {
        self.remark(Severity::Error, &message);
    }

    pub fn warning(&self, message: impl Display) {
        self.remark(Severity::Warning, &message);
    }

    fn remark(&self, severity: Severity, message: &dyn Display) {
        self.remarks(|out, palette| {
            writeln!(
                out,
                "{}: {}",
                palette.paint(of_severity(severity), severity.as_str()),
                clean(&message.to_string())
            )
        });
    }

    /// Shows a file's diagnostics on standard error, for subcommands whose result is something else.
    pub fn diagnostics(&self, name: &str, mut report: Report<'_>, linter: &Linter) {
        report.merge_habits();
        let file = FileReport::new(name.to_owned(), report, linter.clone(), Format::Full);
        let run = Run { files: vec![file], ..Run::default() };
        self.remarks(|out, palette| run.write(out, Format::Full, palette));
    }
}

/// A reader who has closed the pipe has seen enough, which is no failure.
pub(super) fn unless_unread<T: Default>(written: io::Result<T>) -> io::Result<T> {
    written.or_else(
        |error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(T::default()) } else { Err(error) },
    )
}

fn buffered(
    stream: impl Write,
    palette: Palette,
    write: impl FnOnce(&mut dyn Write, Palette) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, stream);
    write(&mut out, palette)?;
    out.flush()
}
