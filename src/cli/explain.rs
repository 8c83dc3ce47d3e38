//! `calint explain`.

use clap::Args;

use super::console::Console;
use super::options::RuleOptions;
use super::outcome::{Failure, Status};
use crate::report::reference;
use crate::rules::SetupError;

#[derive(Args, Debug)]
pub(super) struct Arguments {
    /// A name that `calint rules` lists
    rule: String,
    #[command(flatten)]
    rules: RuleOptions,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<Status, Failure> {
    let rules = arguments.rules.linter()?.rules;
    let names = rules.rule_names();
    let rule = rules
        .rule_named(&arguments.rule)
        .ok_or_else(|| SetupError::unknown("rule", &arguments.rule, names))?;
    console.results(|out, _| reference::write_page(out, &rules, rule, 1))?;
    Ok(Status::Passed)
}
