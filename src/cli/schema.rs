//! `calint schema`.

use clap::{Args, ValueEnum};

use super::console::Console;
use super::options::RuleOptions;
use super::outcome::{Failure, Status};

#[derive(Args)]
pub(super) struct Arguments {
    /// The schema language
    #[arg(long, default_value = "rnc")]
    format: Format,
    #[command(flatten)]
    rules: RuleOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// RELAX NG's compact syntax
    Rnc,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<Status, Failure> {
    let linter = arguments.rules.linter()?;
    let schema = match arguments.format {
        Format::Rnc => crate::schema::relax_ng(&linter.rules).map_err(Failure::new)?,
    };
    console.results(|out, _| out.write_all(schema.as_bytes()))?;
    Ok(Status::Passed)
}
