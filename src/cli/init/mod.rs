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

use super::check::{Surveyed, survey};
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
    tell_of_gaps(&mut plan, &repository, &inputs);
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

/// What Git would leave out of a clone, and what `calint check` would not find there.
fn tell_of_gaps(plan: &mut Plan, repository: &Repository, inputs: &[Surveyed]) {
    let ignored = repository.ignored(&plan.new_files());
    if !ignored.is_empty() {
        plan.leave(format!(
            "Git ignores what a clone needs. Add it with:\ngit add --force {}",
            ignored.join(" ")
        ));
    }
    let tracked_but_ignored = repository.tracked_but_ignored();
    let names = inputs.iter().filter(|input| !input.is_template).map(|input| plan.name(&input.path));
    let is_skipped = |name: &String| {
        name.split('/').any(|part| part.starts_with('.')) || tracked_but_ignored.contains(name)
    };
    if let [first, others @ ..] = &Vec::from_iter(names.filter(is_skipped))[..] {
        let others = if others.is_empty() { String::new() } else { format!(" and {} more", others.len()) };
        plan.leave(format!(
            "`calint check` skips what is hidden or ignored: {first}{others}. The hook checks such files;\n\
             in CI, name them on the command line or in the action's `paths`."
        ));
    }
}
