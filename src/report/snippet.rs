//! One diagnostic of the full format, with its source lines and its notes.

use std::io::{self, Write};

use anstyle::Style;
use codespan_reporting::diagnostic::{self as codespan, Label, LabelStyle};
use codespan_reporting::term::{self, WriteStyle};

use super::each::{explanation, fix_note, whereabouts};
use super::excerpt::Excerpt;
use super::layout::Detail;
use super::occurrence_list::Occurrences;
use super::style::{BOLD, MARGIN, Palette, of_severity};
use crate::base::clean::clean;
use crate::catalog::Severity;
use crate::diagnostic::Diagnostic;

pub(super) struct Snippet<'o> {
    occurrences: &'o Occurrences<'o>,
    palette: Palette,
    /// The place, an empty margin, and the source lines with their marks.
    frame: Vec<String>,
    /// The width of the line numbers.
    margin: usize,
}

impl<'o> Snippet<'o> {
    /// `None` if no excerpt was kept for the first occurrence.
    pub fn new(occurrences: &'o Occurrences<'o>, palette: Palette) -> Option<io::Result<Self>> {
        let (diagnostic, name) = (occurrences.first(), occurrences.source_name());
        if diagnostic.is_about_transport() {
            let frame = vec![format!("  {} {name}", palette.paint(MARGIN, "┌─"))];
            return Some(Ok(Self { occurrences, palette, frame, margin: 1 }));
        }
        let excerpt = occurrences.excerpt()?;
        let margin = excerpt.last_line().to_string().len();
        Some(frame(diagnostic, excerpt, &name, palette).map(|frame| Self {
            occurrences,
            palette,
            frame,
            margin,
        }))
    }

    /// The last one is empty.
    pub fn lines(&self, detail: Detail) -> Vec<String> {
        let (diagnostic, palette, margin) = (self.occurrences.first(), self.palette, self.margin);
        let message = format!(": {}", self.occurrences.message());
        let mut lines = vec![format!("{}{}", heading(diagnostic, palette), palette.paint(BOLD, message))];
        let notes = self.notes(detail);
        match &self.frame[..] {
            [place, _, source @ ..] if detail != Detail::Roomy => {
                lines.extend([place].into_iter().chain(source).cloned())
            }
            [_, empty, ..] if !notes.is_empty() => lines.extend(self.frame.iter().chain([empty]).cloned()),
            whole => lines.extend_from_slice(whole),
        }
        let bullet = palette.paint(MARGIN, "=");
        lines.extend(notes.iter().map(|note| format!("{:margin$} {bullet} {}", "", clean(note))));
        lines.push(String::new());
        lines
    }

    fn notes(&self, detail: Detail) -> Vec<String> {
        let diagnostic = self.occurrences.first();
        let unless_terse = |note: Option<String>| note.filter(|_| detail != Detail::Terse);
        let mut notes = Vec::from_iter(unless_terse(whereabouts(diagnostic)));
        match self.occurrences.variants().filter(|_| detail == Detail::Roomy) {
            Some(variants) => notes.extend(variants),
            None => notes.extend(self.occurrences.later_places().map(|places| format!("also {places}"))),
        }
        notes.extend(explanation(diagnostic).chain(unless_terse(fix_note(diagnostic))));
        notes
    }
}

/// `error[rule]`
pub(super) fn heading(diagnostic: &Diagnostic, palette: Palette) -> impl std::fmt::Display {
    let severity = diagnostic.severity;
    palette.paint(of_severity(severity), format!("{}[{}]", severity.as_str(), diagnostic.rule))
}

fn frame(
    diagnostic: &Diagnostic,
    excerpt: &Excerpt,
    name: &str,
    palette: Palette,
) -> io::Result<Vec<String>> {
    let related = diagnostic.part.as_ref().map_or(&diagnostic.related, |part| &part.related);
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
    let snippet = codespan::Diagnostic::new(severity).with_labels_iter(labels);
    let config = term::Config { start_context_lines: 0, end_context_lines: 0, ..term::Config::default() };
    let mut rendered = Vec::new();
    let mut styled = Styled { out: &mut rendered, palette };
    term::emit_to_write_style(&mut styled, &config, &excerpt.named(name), &snippet)
        .map_err(io::Error::other)?;
    // The renderer's own heading has no word for info.
    let rendered = String::from_utf8_lossy(&rendered);
    Ok(rendered.lines().skip(1).filter(|line| !line.is_empty()).map(str::to_owned).collect())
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
