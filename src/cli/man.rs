//! `calint man`.

use std::io::{self, Write};

use clap::Command;
use clap_mangen::Man;

use super::console::Console;
use super::outcome::{Failure, Status};

pub(super) fn run(command: Command, console: &Console) -> Result<Status, Failure> {
    console.results(|out, _| write_page(out, command))?;
    Ok(Status::Passed)
}

/// One page for everything, so that there is one file to install.
fn write_page(out: &mut dyn Write, command: Command) -> io::Result<()> {
    let mut command = command.disable_help_subcommand(true);
    let mut subcommands: Vec<_> = command.get_subcommands().cloned().collect();
    command.build();
    let page = Man::new(command).source(concat!("calint ", env!("CARGO_PKG_VERSION")));
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_options_section(out)?;
    for subcommand in subcommands.drain(..) {
        let name = format!("calint {}", subcommand.get_name());
        writeln!(out, ".SH \"{}\"", name.to_uppercase())?;
        let page = Man::new(subcommand.bin_name(name).disable_help_flag(true));
        let mut sections = Vec::new();
        page.render_synopsis_section(&mut sections)?;
        page.render_description_section(&mut sections)?;
        page.render_options_section(&mut sections)?;
        out.write_all(String::from_utf8_lossy(&sections).replace("\n.SH ", "\n.SS ").as_bytes())?;
    }
    writeln!(out, ".SH \"EXIT STATUS\"\n{}", super::outcome::EXIT_STATUS.trim_start_matches("Exit status: "))
}
