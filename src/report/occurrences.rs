//! Occurrences as a table and as JSON.

use std::io::{self, Write};

use rayon::prelude::*;

use super::each::{BATCH, write_entries};
use super::members::Members;
use crate::base::clean::clean;
use crate::expand::{Expansion, Occurrence};
use crate::time::instances::Time;

/// One occurrence a line, so that the output can be read and compared as text too.
pub(crate) fn write_json(expansion: &Expansion, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{{\"version\":1,\"truncated\":{},\"occurrences\":[", expansion.has_more())?;
    write_entries(out, &expansion.occurrences, ",", |out, occurrence| {
        let Occurrence { uid, start, end, summary, is_cancelled, .. } = occurrence;
        out.text("\n{\"uid\":", uid.as_deref());
        out.text(",\"start\":", Some(&start.spelled()));
        out.text(",\"end\":", end.map(Time::spelled).as_deref());
        out.text(",\"summary\":", summary.as_deref());
        out.raw(if *is_cancelled { ",\"cancelled\":true}" } else { "}" });
        Ok(())
    })?;
    writeln!(out, "\n]}}")
}

type Row<'r> = [&'r str; 4];
type Widths = [usize; 4];

pub(crate) fn write_table(expansion: &Expansion, out: &mut dyn Write) -> io::Result<()> {
    const HEADS: Row<'_> = ["START", "END", "SUMMARY", "UID"];
    const WIDEST_PADDING: usize = 40;
    let all = &expansion.occurrences;
    let widths_of = |row: Row<'_>| row.map(|cell| cell.chars().count().min(WIDEST_PADDING));
    let wider = |one: Widths, other: Widths| std::array::from_fn(|at| one[at].max(other[at]));
    let widest =
        |batch: &[Occurrence]| batch.iter().map(|it| with_row(it, widths_of)).fold(widths_of(HEADS), wider);
    let widths = match all.len() {
        0 => return Ok(()),
        1..=BATCH => widest(all),
        _ => all.par_chunks(BATCH).map(widest).reduce(Widths::default, wider),
    };
    let mut heads = Vec::new();
    write_row(&mut heads, HEADS, widths);
    out.write_all(&heads)?;
    write_entries(out, all, "", |out, occurrence| {
        with_row(occurrence, |row| write_row(out, row, widths));
        Ok(())
    })
}

fn with_row<T>(occurrence: &Occurrence, take: impl FnOnce(Row<'_>) -> T) -> T {
    let Occurrence { uid, start, end, summary, is_cancelled, .. } = occurrence;
    let [summary, uid] = [summary, uid].map(|label| clean(label.as_deref().unwrap_or_default()));
    let summary = if *is_cancelled { format!("(cancelled) {summary}").into() } else { summary };
    let (start, end) = ([&start.weekday()[..3], " ", &start.spelled()].concat(), end.map(Time::spelled));
    take([&start, end.as_deref().unwrap_or_default(), &summary, &uid])
}

fn write_row(out: &mut Vec<u8>, row: Row<'_>, widths: Widths) {
    let last = row.iter().rposition(|cell| !cell.trim_end().is_empty()).unwrap_or(0);
    for (cell, width) in row[..last].iter().zip(widths) {
        out.raw(cell);
        out.resize(out.len() + width.saturating_sub(cell.chars().count()) + 2, b' ');
    }
    out.raw(row[last].trim_end());
    out.raw("\n");
}
