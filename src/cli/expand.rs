//! `calint expand`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::console::Console;
use super::input::Loaded;
use super::options::RuleOptions;
use super::outcome::{Failure, Status};
use crate::base::limits::{DEFAULT_OCCURRENCES, MOST_PAGE_OCCURRENCES, OCCURRENCES, PAGE_OCCURRENCES};
use crate::catalog::Severity;
use crate::engine::Linter;
use crate::report::counted;
use crate::report::html::{Preview, Request, write_calendar};
use crate::report::occurrences::{write_json, write_table};
use crate::source::Input;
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
    /// Stop after this many occurrences [default: 1000, unless --to is given; 20000 for html]
    #[arg(long, value_name = "N")]
    limit: Option<NonZeroUsize>,
    /// Also list what has STATUS:CANCELLED
    #[arg(long)]
    cancelled: bool,
    /// With html, mark what is added, removed and moved since this version of the file
    #[arg(long, value_name = "OLD")]
    previous: Option<PathBuf>,
    /// How to list them
    #[arg(long, value_name = "FORMAT", default_value = "table")]
    output_format: Format,
    /// Read a large file in place of mapping it, if another program may rewrite it meanwhile
    #[arg(long, help_heading = "Files")]
    no_mmap: bool,
    #[command(flatten)]
    rules: RuleOptions,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Format {
    Table,
    Json,
    Html,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<Status, Failure> {
    const MOST_NOTES: usize = 20;
    let (from, to) = (arguments.from, arguments.to.map(Bound::as_end));
    if from.zip(to).is_some_and(|(from, to)| from.leaves_nothing_before(to)) {
        return Err(Failure::new("--to must be later than --from"));
    }
    if arguments.output_format == Format::Html {
        return write_page(arguments, from, to, console);
    }
    if arguments.previous.is_some() {
        return Err(Failure::new(
            "--previous goes with --output-format html only; `calint check --previous` reports harmful changes",
        ));
    }
    let default = if to.is_some() { OCCURRENCES } else { DEFAULT_OCCURRENCES };
    let wanted = arguments.limit.map_or(default, NonZeroUsize::get);
    let limit = wanted.min(OCCURRENCES);
    let (loaded, linter) = arguments.rules.open(&arguments.file, !arguments.no_mmap)?;
    let window = Window { from, to, limit, with_cancelled: arguments.cancelled };
    let release = |stretch: &[u8]| loaded.release(stretch);
    let input = Input { release: &release, ..loaded.input() };
    let (expansion, report) = linter.expand(input, window).map_err(|refusal| loaded.refused(refusal))?;
    if let Some(refusal) = &expansion.refusal {
        return Err(Failure::about(&loaded.name, format!("{refusal}; ask for fewer with --limit or --to")));
    }
    if !expansion.has_calendar {
        console.diagnostics(&loaded.name, report, &linter);
        return Err(Failure::about(&loaded.name, "there is no calendar to expand"));
    }
    console.results(|out, _| match arguments.output_format {
        Format::Json => write_json(&expansion, out),
        _ => write_table(&expansion, out),
    })?;

    let warn = |message: &str| console.warning(format!("{}: {message}", loaded.name));
    let errors =
        report.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error).count();
    if errors > 0 {
        warn(&has_errors(errors));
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

fn has_errors(errors: usize) -> String {
    format!(
        "the file has {}, so clients may show something else; see `calint check`",
        counted(errors, "error")
    )
}

fn write_page(
    arguments: &Arguments,
    from: Option<Bound>,
    to: Option<Bound>,
    console: &Console,
) -> Result<Status, Failure> {
    if arguments.previous.as_deref().is_some_and(|old| old == "-" && arguments.file == old) {
        return Err(Failure::new("standard input cannot be both the previous version and the new one"));
    }
    let (loaded, linter) = arguments.rules.open(&arguments.file, !arguments.no_mmap)?;
    let old = arguments
        .previous
        .as_deref()
        .map(|old| arguments.rules.open(old, !arguments.no_mmap))
        .transpose()?
        .map(|(old, _)| old);
    old.iter().try_for_each(|old| require_calendar(old, &linter, console))?;
    let request = Request {
        name: &loaded.name,
        input: loaded.input(),
        previous: old.as_ref().map(Loaded::input),
        faults: Vec::new(),
        from,
        to,
        limit: arguments.limit.map_or(PAGE_OCCURRENCES, NonZeroUsize::get).min(MOST_PAGE_OCCURRENCES),
    };
    let Some(preview) = Preview::new(&linter, &request).map_err(|refusal| loaded.refused(refusal))? else {
        return require_calendar(&loaded, &linter, console).map(|()| Status::Failed);
    };
    console.results(|out, _| write_calendar(out, &preview, old.as_ref().map(|old| old.name.as_str())))?;
    let warn = |message: &str| console.warning(format!("{}: {message}", loaded.name));
    if preview.is_cut && arguments.limit.is_none() {
        warn(&format!(
            "the page lists {PAGE_OCCURRENCES} occurrences at most; see others with --from or --to"
        ));
    }
    if preview.errors > 0 {
        warn(&has_errors(preview.errors));
    }
    Ok(if preview.errors > 0 { Status::FaultsFound } else { Status::Passed })
}

/// Fails, and says why, if there is no calendar in the file.
fn require_calendar(loaded: &Loaded, linter: &Linter, console: &Console) -> Result<(), Failure> {
    let mut has_calendar = false;
    let report =
        linter.inspect(loaded.input(), &mut |document, _| has_calendar |= !document.calendars.is_empty());
    let report = report.map_err(|refusal| loaded.refused(refusal))?;
    if has_calendar {
        return Ok(());
    }
    console.diagnostics(&loaded.name, report, linter);
    Err(Failure::about(&loaded.name, "there is no calendar to expand"))
}
