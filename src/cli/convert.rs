//! `calint convert`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::atomic;
use super::console::Console;
use super::input::{Loaded, Origin};
use super::options::EncodingOption;
use super::outcome::{Failure, Status};
use crate::engine::{self, Linter};
use crate::write::Format;

#[derive(Args, Debug)]
pub(super) struct Arguments {
    /// The format to write
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    to: Target,
    /// A calendar in any format, a mail, or - for standard input
    #[arg(value_name = "FILE", default_value = "-")]
    input: PathBuf,
    /// Write to this file, whole or not at all, and not to standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reading: EncodingOption,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Target {
    /// iCalendar (RFC 5545)
    Ics,
    /// XML (RFC 6321)
    Xcal,
    /// JSON (RFC 7265)
    Jcal,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<Status, Failure> {
    let format = match arguments.to {
        Target::Ics => Format::Ics,
        Target::Xcal => Format::Xcal,
        Target::Jcal => Format::Jcal,
    };
    let loaded = Loaded { encoding: arguments.reading.encoding, ..Origin::of(&arguments.input).read()? };
    let conversion =
        engine::prepare_conversion(loaded.input(), format).map_err(|refusal| loaded.refused(refusal))?;
    let report = conversion.report;
    let status = if report.has_errors() { Status::FaultsFound } else { Status::Passed };
    console.diagnostics(&loaded.name, report, &Linter::new());
    let output = conversion.output.map_err(|why| Failure::about(&loaded.name, why))?;
    match arguments.output.as_deref().filter(|&path| path != Path::new("-")) {
        Some(path) => atomic::write_with(path, |out| output.write(out))?,
        None => console.results(|out, _| output.write(out))?,
    }
    Ok(status)
}
