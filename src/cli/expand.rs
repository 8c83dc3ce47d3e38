//! `calint expand`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::console::Console;
use super::options::RuleOptions;
use super::outcome::{Failure, Status};
use crate::base::limits::{DEFAULT_OCCURRENCES, OCCURRENCES};
use crate::catalog::Severity;
use crate::report::counted;
use crate::report::occurrences::{write_json, write_table};
use crate::time::instances::{Bound, Window};

#[derive(Args, Debug)]
pub(super) struct Arguments {
    /// A calendar in any format, or `-` for standard input
    file: PathBuf,
    /// Leave out what is over by this date or time, such as 2026-01-05 or 2026-01-05T10:00:00Z
    #[arg(long, value_name = "DATE", value_parser = Bound::parse)]
    from: Option<Bound>,
    /// Stop after this date, or before this time
    #[arg(long, value_name = "DATE", value_parser = Bound::parse)]
    to: Option<Bound>,
    /// Stop after this many occurrences [default: 1000, unless --to is given]
    #[arg(long, value_name = "N")]
    limit: Option<NonZeroUsize>,
    /// Also list what has STATUS:CANCELLED
    #[arg(long)]
    cancelled: bool,
    /// How to list them
    #[arg(long, value_name = "FORMAT", default_value = "table")]
    output_format: Format,
    #[command(flatten)]
    rules: RuleOptions,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Format {
    Table,
    Json,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<Status, Failure> {
    const MOST_NOTES: usize = 20;
    let (from, to) = (arguments.from, arguments.to.map(Bound::as_end));
    if from.zip(to).is_some_and(|(from, to)| from.leaves_nothing_before(to)) {
        return Err(Failure::new("--to must be later than --from"));
    }
    let default = if to.is_some() { OCCURRENCES } else { DEFAULT_OCCURRENCES };
    let wanted = arguments.limit.map_or(default, NonZeroUsize::get);
    let limit = wanted.min(OCCURRENCES);
    let (loaded, linter) = arguments.rules.open(&arguments.file)?;
    let window = Window { from, to, limit, with_cancelled: arguments.cancelled };
    let (expansion, report) =
        linter.expand(loaded.input(), window).map_err(|refusal| loaded.refused(refusal))?;
    if let Some(refusal) = &expansion.refusal {
        return Err(Failure::about(&loaded.name, format!("{refusal}; ask for fewer with --limit or --to")));
    }
    if !expansion.has_calendar {
        console.diagnostics(&loaded.name, report, &linter);
        return Err(Failure::about(&loaded.name, "there is no calendar to expand"));
    }
    console.results(|out, _| match arguments.output_format {
        Format::Table => write_table(&expansion, out),
        Format::Json => write_json(&expansion, out),
    })?;

    let warn = |message: &str| console.warning(format!("{}: {message}", loaded.name));
    let errors =
        report.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error).count();
    if errors > 0 {
        warn(&format!(
            "the file has {}, so clients may show something else; see `calint check`",
            counted(errors, "error")
        ));
    }
    expansion.notes.iter().take(MOST_NOTES).for_each(|note| warn(note));
    if expansion.notes.len() > MOST_NOTES {
        warn(&format!("and {} more like these", expansion.notes.len() - MOST_NOTES));
    }
    if expansion.occurrences.is_empty() {
        warn(if from.or(to).is_some() {
            "no occurrence was found within the bounds"
        } else {
            "no occurrence was found"
        });
    } else if expansion.has_more() && limit == OCCURRENCES && arguments.limit != NonZeroUsize::new(limit) {
        warn(&format!("stopped at the limit of {OCCURRENCES} occurrences; go on with --from"));
        return Ok(Status::Failed);
    } else if expansion.has_more() && arguments.limit.is_none() {
        warn(&format!(
            "stopped after {limit} occurrences, the default; see more with --from, --to or --limit"
        ));
    }
    Ok(if errors > 0 { Status::FaultsFound } else { Status::Passed })
}
