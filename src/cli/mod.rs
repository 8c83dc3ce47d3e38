//! The command line. Each subcommand has a module with its `Arguments` and a `run`.

mod atomic;
mod check;
mod completions;
mod console;
mod convert;
mod expand;
mod explain;
mod feed;
mod heap;
mod init;
mod input;
mod man;
mod mapping;
mod options;
mod outcome;
mod rules;
mod schema;

use std::num::NonZeroUsize;
use std::process::ExitCode;

use clap::{ColorChoice, CommandFactory, Parser, Subcommand};
use console::Console;
use outcome::{EXIT_STATUS, Failure, Status};

use crate::report::Failed;

/// A validator and linter for calendar data: iCalendar, xCal and jCal
#[derive(Parser)]
#[command(name = "calint", version = version(), after_help = EXIT_STATUS, max_term_width = 100)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
    /// When to use colours; `auto` respects NO_COLOR and CLICOLOR_FORCE
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", help_heading = "Global options")]
    color: ColorChoice,
    /// How many threads to use [default: one for each core]
    #[arg(long, short = 'j', global = true, value_name = "N", help_heading = "Global options")]
    threads: Option<NonZeroUsize>,
}

#[derive(Subcommand)]
enum Command {
    /// Report the faults in calendars, and fix them on request
    Check(Box<check::Arguments>),
    /// Guard this repository's calendars: write a configuration, a baseline, and a hook or workflow
    Init(init::Arguments),
    /// Write a calendar as iCalendar, xCal or jCal
    Convert(convert::Arguments),
    /// List the rules, with the severities that apply here
    Rules(rules::Arguments),
    /// Show a rule's page
    Explain(explain::Arguments),
    /// Write a completion script for a shell
    Completions(completions::Arguments),
    /// Write the man page
    Man,
    /// Write a grammar for xCal from the active rules
    Schema(schema::Arguments),
    /// Run the language server on standard input and output
    Lsp {
        /// Has no effect; some editors always pass it
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// List the occurrences that a subscriber will see
    Expand(Box<expand::Arguments>),
}

fn version() -> &'static str {
    format!("{} (time zone database {})", env!("CARGO_PKG_VERSION"), crate::time::zone::database::version())
        .leak()
}

/// Runs the `calint` command.
pub fn main() -> ExitCode {
    heap::grow_in_large_steps();
    let line = CommandLine::try_parse().unwrap_or_else(|error| without_secrets(error).exit());
    let console = Console::new(line.color);
    let status = run(line, &console).unwrap_or_else(|failure| {
        console.error(Failed::from(failure));
        Status::Failed
    });
    ExitCode::from(status as u8)
}

/// A usage error quotes the argument at fault, which may be a private feed's URL.
fn without_secrets(mut error: clap::Error) -> clap::Error {
    use clap::error::{ContextKind, ContextValue};
    for kind in [ContextKind::InvalidArg, ContextKind::InvalidValue, ContextKind::InvalidSubcommand] {
        if let Some(ContextValue::String(url)) = error.get(kind)
            && url.contains("://")
        {
            error.insert(kind, ContextValue::String(feed::FeedName::of(url).masked()));
            error.remove(ContextKind::Suggested);
        }
    }
    error
}

fn run(line: CommandLine, console: &Console) -> Result<Status, Failure> {
    if let Some(threads) = line.threads {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads.get().min(crate::base::limits::THREADS))
            .use_current_thread();
        pool.build_global().map_err(|error| Failure::new(format!("cannot start the threads: {error}")))?;
    }
    match line.command {
        Command::Check(arguments) => check::run(&arguments, console),
        Command::Init(arguments) => init::run(&arguments, console),
        Command::Convert(arguments) => convert::run(&arguments, console),
        Command::Rules(arguments) => rules::run(&arguments, console),
        Command::Explain(arguments) => explain::run(&arguments, console),
        Command::Completions(arguments) => completions::run(&arguments, CommandLine::command(), console),
        Command::Man => man::run(CommandLine::command(), console),
        Command::Schema(arguments) => schema::run(&arguments, console),
        // The protocol asks for status 1 if the client leaves without shutting the server down.
        Command::Lsp { stdio: _ } => Ok(if console::unless_unread(crate::lsp::serve())? {
            Status::Passed
        } else {
            Status::FaultsFound
        }),
        Command::Expand(arguments) => expand::run(&arguments, console),
    }
}
