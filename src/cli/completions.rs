//! `calint completions`.

use clap::{Args, Command};
use clap_complete::Shell;

use super::console::Console;
use super::outcome::{Failure, Status};

#[derive(Args, Debug)]
pub(super) struct Arguments {
    /// The shell to write a script for
    shell: Shell,
}

pub(super) fn run(arguments: &Arguments, mut command: Command, console: &Console) -> Result<Status, Failure> {
    // The generator panics if it cannot write, as to a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command, "calint", &mut script);
    console.results(|out, _| out.write_all(&script))?;
    Ok(Status::Passed)
}
