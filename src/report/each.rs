//! What the formats share in writing each diagnostic.

use std::borrow::Cow;
use std::io;
use std::io::Write;

use rayon::prelude::*;

use super::run::{FileReport, Run};
use crate::base::clean::{brief, clean, shorten};
use crate::diagnostic::{Diagnostic, Safety};

/// For formats whose location can only be the encoded body of a mail part.
pub(super) fn message_with_part(diagnostic: &Diagnostic) -> Cow<'_, str> {
    match &diagnostic.part {
        Some(part) => {
            format!("{} (line {} of decoded {})", diagnostic.message, part.location.start.line, part.name)
                .into()
        }
        None => diagnostic.message.as_str().into(),
    }
}

/// The message and the notes, a line each and not yet cleaned.
pub(super) fn details(diagnostic: &Diagnostic) -> impl Iterator<Item = String> {
    std::iter::once(message_with_part(diagnostic).into_owned()).chain(notes(diagnostic))
}

/// The event, the effect, the help and the fix, cleaned.
pub(super) fn notes(diagnostic: &Diagnostic) -> Vec<String> {
    let notes =
        whereabouts(diagnostic).into_iter().chain(explanation(diagnostic)).chain(fix_note(diagnostic));
    notes.map(|note| clean(&note).into_owned()).collect()
}

/// The notes that even the shortest snippet has.
pub(super) fn explanation(diagnostic: &Diagnostic) -> impl Iterator<Item = String> {
    [diagnostic.effect(), diagnostic.advice()].into_iter().flatten()
}

pub(super) fn fix_note(diagnostic: &Diagnostic) -> Option<String> {
    diagnostic.fix.as_ref().map(|fix| match fix.safety {
        Safety::Safe => format!("--fix will {}", fix.title),
        Safety::Unsafe => format!("--fix --unsafe-fixes will {}", fix.title),
    })
}

/// `in VEVENT "Stand-up" (UID a@example.com)`
pub(super) fn whereabouts(diagnostic: &Diagnostic) -> Option<String> {
    let (name, summary) = diagnostic.component.as_ref()?;
    let summary = summary.as_ref().map(|text| format!(" \"{}\"", brief(text).replace('\n', " ")));
    let uid = diagnostic.uid.as_ref().map(|uid| format!(" (UID {})", shorten(uid, 200)));
    Some(format!("in {}{}{}", name, summary.unwrap_or_default(), uid.unwrap_or_default()))
}

pub(super) fn write_each(
    out: &mut dyn Write,
    run: &Run,
    separator: &str,
    render: impl Fn(&mut Vec<u8>, &FileReport, usize) -> io::Result<()> + Sync,
) -> io::Result<()> {
    write_entries(out, &Vec::from_iter(run.entries()), separator, |out, &(file, index)| {
        render(out, file, index)
    })
}

/// How many entries a thread renders at a time.
pub(super) const BATCH: usize = 512;

/// Writes entries with `separator` between two. Many are rendered on all threads, a window at a
/// time, so that the output is never in memory whole.
pub(super) fn write_entries<T: Sync>(
    out: &mut dyn Write,
    all: &[T],
    separator: &str,
    render: impl Fn(&mut Vec<u8>, &T) -> io::Result<()> + Sync,
) -> io::Result<()> {
    const BATCHES_IN_WINDOW: usize = 8;
    let fill = |(buffer, batch): (&mut Vec<u8>, &[T])| {
        buffer.clear();
        batch.iter().try_for_each(|entry| {
            buffer.extend_from_slice(separator.as_bytes());
            render(buffer, entry)
        })
    };
    let mut buffers = vec![Vec::new(); BATCHES_IN_WINDOW];
    let mut skip = separator.len();
    for window in all.chunks(BATCH * BATCHES_IN_WINDOW) {
        if window.len() > BATCH {
            buffers.par_iter_mut().zip(window.par_chunks(BATCH)).try_for_each(fill)?;
        } else {
            fill((&mut buffers[0], window))?;
        }
        for buffer in &buffers[..window.len().div_ceil(BATCH)] {
            out.write_all(&buffer[std::mem::take(&mut skip)..])?;
        }
    }
    Ok(())
}
