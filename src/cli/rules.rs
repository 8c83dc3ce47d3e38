//! `calint rules`.

use clap::{Args, ValueEnum};

use super::console::Console;
use super::options::RuleOptions;
use super::outcome::{Failure, Status};
use crate::report::reference;

#[derive(Args, Debug)]
pub(super) struct Arguments {
    /// How to list them
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    output_format: Format,
    #[command(flatten)]
    rules: RuleOptions,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Format {
    /// One line for each rule
    Text,
    /// One JSON document
    Json,
    /// Every rule's page
    Markdown,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<Status, Failure> {
    let rules = arguments.rules.linter()?.rules;
    console.results(|out, palette| match arguments.output_format {
        Format::Text => reference::write_list(out, &rules, palette),
        Format::Json => reference::write_json(out, &rules),
        Format::Markdown => reference::write_markdown(out, &rules),
    })?;
    Ok(Status::Passed)
}
