//! Occurrences as a table and as JSON.

use std::io::{self, Write};

use serde_json::json;

use super::members::write_value;
use crate::base::clean::clean;
use crate::expand::{Expansion, Occurrence};

/// One occurrence a line, so that the output can be read and compared as text too.
pub(crate) fn write_json(expansion: &Expansion, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{{\"version\":1,\"truncated\":{},\"occurrences\":[", expansion.has_more())?;
    for (index, Occurrence { uid, start, end, summary, is_cancelled, .. }) in
        expansion.occurrences.iter().enumerate()
    {
        let mut object = json!({"uid": uid, "start": start.to_string(), "end": end.map(|end| end.to_string()), "summary": summary});
        if *is_cancelled {
            object["cancelled"] = true.into();
        }
        writeln!(out, "{}", if index == 0 { "" } else { "," })?;
        write_value(out, &object)?;
    }
    writeln!(out, "\n]}}")
}

pub(crate) fn write_table(expansion: &Expansion, out: &mut dyn Write) -> io::Result<()> {
    const WIDEST_PADDING: usize = 40;
    if expansion.occurrences.is_empty() {
        return Ok(());
    }
    let cells = |occurrence: &Occurrence| {
        let Occurrence { uid, start, end, summary, is_cancelled, .. } = occurrence;
        let mark = if *is_cancelled { "(cancelled) " } else { "" };
        [
            format!("{} {start}", &start.weekday()[..3]),
            end.map_or(String::new(), |end| end.to_string()),
            format!("{mark}{}", clean(summary.as_deref().unwrap_or_default())),
            clean(uid.as_deref().unwrap_or_default()).into_owned(),
        ]
    };
    let rows = || {
        std::iter::once(["START", "END", "SUMMARY", "UID"].map(String::from))
            .chain(expansion.occurrences.iter().map(cells))
    };
    let widen = |widths: [usize; 3], row: [String; 4]| {
        std::array::from_fn(|column| widths[column].max(row[column].chars().count().min(WIDEST_PADDING)))
    };
    let [first, second, third] = rows().fold([0; 3], widen);
    for [start, end, summary, uid] in rows() {
        writeln!(out, "{}", format!("{start:first$}  {end:second$}  {summary:third$}  {uid}").trim_end())?;
    }
    Ok(())
}
