//! The full format: each diagnostic with its source lines, its event, its help and its reference.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use anstyle::Style;
use codespan_reporting::diagnostic::{self as codespan, Label, LabelStyle};
use codespan_reporting::term::{self, WriteStyle};
use foldhash::HashMap;

use super::excerpt::Excerpt;
use super::run::{FileReport, Run};
use super::spelling::counted;
use super::style::{BOLD, MARGIN, Palette, of_severity};
use crate::base::clean::{brief, clean, clean_name, shorten};
use crate::catalog::Severity;
use crate::diagnostic::{Diagnostic, Safety};

/// A rule with up to so many findings has them all shown.
const ALL_SHOWN: usize = 10;
/// Of more than that, so many are shown.
const FIRST_FEW: usize = 5;
const FILES_NAMED: usize = 3;

type Kind<'d> = (&'d str, Severity);

fn kind(diagnostic: &Diagnostic) -> Kind<'_> {
    (&diagnostic.rule, diagnostic.severity)
}

/// Excerpts for the diagnostics that may be shown, by index, so that the file need not be kept.
pub(super) fn excerpts(text: &str, diagnostics: &[Diagnostic]) -> Vec<(usize, Excerpt)> {
    let mut seen: HashMap<Kind<'_>, usize> = HashMap::default();
    let mut excerpts = Vec::new();
    for (index, diagnostic) in diagnostics.iter().enumerate() {
        let count = seen.entry(kind(diagnostic)).or_default();
        *count += 1;
        if *count <= ALL_SHOWN {
            excerpts.push((index, Excerpt::new(text, diagnostic)));
        }
    }
    excerpts
}

#[derive(Default)]
struct Tally {
    total: usize,
    /// The first findings, each as the indexes of its file and of itself.
    first: Vec<(usize, usize)>,
    /// The indexes of the files with findings beyond the first few.
    files: Vec<usize>,
}

impl Tally {
    fn shown(&self) -> &[(usize, usize)] {
        if self.total <= ALL_SHOWN { &self.first } else { &self.first[..FIRST_FEW] }
    }
}

fn tallies(run: &Run) -> HashMap<Kind<'_>, Tally> {
    let mut tallies: HashMap<Kind<'_>, Tally> = HashMap::default();
    for (file_index, file) in run.files.iter().enumerate() {
        for (index, diagnostic) in file.diagnostics.iter().enumerate() {
            let tally = tallies.entry(kind(diagnostic)).or_default();
            tally.total += 1;
            if tally.total <= ALL_SHOWN {
                tally.first.push((file_index, index));
            }
            if tally.total > FIRST_FEW && tally.files.last() != Some(&file_index) {
                tally.files.push(file_index);
            }
        }
    }
    tallies
}

pub(super) fn write(out: &mut dyn Write, run: &Run, palette: Palette) -> io::Result<()> {
    let tallies = tallies(run);
    for &(file_index, index) in tallies.values().flat_map(Tally::shown).collect::<BTreeSet<_>>() {
        let file = &run.files[file_index];
        if let Ok(found) = file.excerpts.binary_search_by_key(&index, |&(index, _)| index) {
            write_one(&mut Styled { out, palette }, file, &file.diagnostics[index], &file.excerpts[found].1)?;
        }
    }
    let cut: BTreeMap<_, _> = tallies.into_iter().filter(|(_, tally)| tally.total > ALL_SHOWN).collect();
    for ((rule, severity), tally) in &cut {
        let heading = format!("{}[{rule}]", severity.as_str());
        let named = tally.files.iter().take(FILES_NAMED).map(|&index| clean(&run.files[index].name));
        let mut files = named.collect::<Vec<_>>().join(", ");
        if tally.files.len() > FILES_NAMED {
            files += &format!(" and {}", counted(tally.files.len() - FILES_NAMED, "other file"));
        }
        let heading = palette.paint(of_severity(*severity), heading);
        writeln!(out, "{heading}: {} more ({} in all), in {files}", tally.total - FIRST_FEW, tally.total)?;
    }
    if !cut.is_empty() {
        writeln!(out, "`--output-format concise` lists every one.\n")?;
    }
    Ok(())
}

fn write_one(
    out: &mut Styled<'_>,
    file: &FileReport,
    diagnostic: &Diagnostic,
    excerpt: &Excerpt,
) -> io::Result<()> {
    let (palette, mut name) = (out.palette, clean_name(&file.name).into_owned());
    let heading = format!("{}[{}]", diagnostic.severity.as_str(), diagnostic.rule);
    let message = format!(": {}", clean(&diagnostic.message));
    writeln!(
        out,
        "{}{}",
        palette.paint(of_severity(diagnostic.severity), heading),
        palette.paint(BOLD, message)
    )?;
    if diagnostic.is_about_transport() {
        writeln!(out, "  {} {name}", palette.paint(MARGIN, "┌─"))?;
        for note in notes(diagnostic) {
            writeln!(out, "  {} {note}", palette.paint(MARGIN, "="))?;
        }
        return writeln!(out);
    }
    let mut related = &diagnostic.related;
    if let Some(part) = &diagnostic.part {
        (name, related) = (format!("{name}, decoded {}", clean(&part.name)), &part.related);
    }
    let own = (LabelStyle::Primary, diagnostic.label.as_deref().unwrap_or_default());
    let texts =
        [own].into_iter().chain(related.iter().map(|related| (LabelStyle::Secondary, &*related.message)));
    let labels = texts
        .zip(&excerpt.marks)
        .map(|((style, text), mark)| Label::new(style, (), mark.clone()).with_message(clean(text)));
    let severity = match diagnostic.severity {
        Severity::Error => codespan::Severity::Error,
        Severity::Warning => codespan::Severity::Warning,
        Severity::Info => codespan::Severity::Note,
    };
    let snippet = codespan::Diagnostic::new(severity).with_labels_iter(labels).with_notes(notes(diagnostic));
    let config = term::Config { start_context_lines: 0, end_context_lines: 0, ..term::Config::default() };
    let mut rendered = Vec::new();
    term::emit_to_write_style(
        &mut Styled { out: &mut rendered, palette },
        &config,
        &excerpt.named(&name),
        &snippet,
    )
    .map_err(io::Error::other)?;
    // The renderer's own heading has no word for info.
    out.write_all(&rendered[memchr::memchr(b'\n', &rendered).map_or(0, |end| end + 1)..])
}

/// The event, the help and the fix, cleaned.
pub(super) fn notes(diagnostic: &Diagnostic) -> Vec<String> {
    let fix = diagnostic.fix.as_ref().map(|fix| match fix.safety {
        Safety::Safe => format!("--fix will {}", fix.title),
        Safety::Unsafe => format!("--fix --unsafe-fixes will {}", fix.title),
    });
    [whereabouts(diagnostic), diagnostic.effect(), diagnostic.advice(), fix]
        .iter()
        .flatten()
        .map(|note| clean(note).into_owned())
        .collect()
}

/// `in VEVENT "Stand-up" (UID a@example.com)`
fn whereabouts(diagnostic: &Diagnostic) -> Option<String> {
    let (name, summary) = diagnostic.component.as_ref()?;
    let summary = summary.as_ref().map(|text| format!(" \"{}\"", brief(text).replace('\n', " ")));
    let uid = diagnostic.uid.as_ref().map(|uid| format!(" (UID {})", shorten(uid, 200)));
    Some(format!("in {}{}{}", name, summary.unwrap_or_default(), uid.unwrap_or_default()))
}

struct Styled<'o> {
    out: &'o mut dyn Write,
    palette: Palette,
}

impl Styled<'_> {
    fn set(&mut self, style: Style) -> io::Result<()> {
        if self.palette.0 { write!(self.out, "{}{style}", anstyle::Reset) } else { Ok(()) }
    }
}

impl Write for Styled<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

impl WriteStyle for Styled<'_> {
    fn set_header(&mut self, _: codespan::Severity) -> io::Result<()> {
        Ok(())
    }

    fn set_header_message(&mut self) -> io::Result<()> {
        Ok(())
    }

    fn set_line_number(&mut self) -> io::Result<()> {
        self.set(MARGIN)
    }

    fn set_note_bullet(&mut self) -> io::Result<()> {
        self.set(MARGIN)
    }

    fn set_source_border(&mut self) -> io::Result<()> {
        self.set(MARGIN)
    }

    fn set_label(&mut self, severity: codespan::Severity, style: LabelStyle) -> io::Result<()> {
        self.set(match (style, severity) {
            (LabelStyle::Secondary, _) => MARGIN,
            (_, codespan::Severity::Error) => of_severity(Severity::Error),
            (_, codespan::Severity::Warning) => of_severity(Severity::Warning),
            _ => of_severity(Severity::Info),
        })
    }

    fn reset(&mut self) -> io::Result<()> {
        self.set(Style::new())
    }
}
