//! `calint init`: guarding a repository's calendars in one step.

mod attributes;
mod gates;
mod plan;
mod repository;
mod settings;

use clap::Args;
use gates::{Gate, Source};
use plan::Plan;
use repository::Repository;

use super::check::survey;
use super::console::Console;
use super::outcome::{Failure, Status};
use crate::report::counted;

#[derive(Args, Debug)]
pub(super) struct Arguments {
    /// Say what would be written, and write nothing
    #[arg(long)]
    dry_run: bool,
    /// Where the hook and CI get calint: OWNER/calint@REVISION on GitHub, or URL@REVISION
    #[arg(long, value_name = "REPOSITORY@REVISION")]
    from: Option<Source>,
    /// Set up these [default: those that the repository uses]
    #[arg(long, value_name = "GATE", value_delimiter = ',')]
    with: Vec<Gate>,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<Status, Failure> {
    let repository = Repository::enter()?;
    let inputs = survey(&repository.top, repository.tracked_calendars(), console)?;
    let templates = inputs.iter().filter(|input| input.is_template).count();
    if inputs.is_empty() {
        console.warning("no calendar files found, so nothing is written");
        return Ok(Status::Passed);
    }
    let mut plan = Plan::new(&repository.top);
    attributes::plan(&mut plan, &repository, &inputs);
    settings::plan(&mut plan, &repository.top, &inputs)?;
    let gates = if arguments.with.is_empty() { Gate::fitting(&repository) } else { arguments.with.clone() };
    gates.iter().for_each(|gate| gate.plan(&mut plan, &repository, arguments.from.as_ref()));
    if !arguments.dry_run {
        plan.carry_out()?;
    }
    console.results(|out, _| {
        let others =
            if templates > 0 { format!(" and {}", counted(templates, "template")) } else { String::new() };
        writeln!(
            out,
            "Found {}{others}{}.",
            counted(inputs.len() - templates, "calendar"),
            repository.whereabouts()
        )?;
        plan.describe(out, arguments.dry_run)
    })?;
    Ok(Status::Passed)
}
