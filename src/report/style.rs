//! Colours.

use std::fmt;

use anstyle::{AnsiColor, Style};

use crate::catalog::Severity;

pub(crate) const BOLD: Style = Style::new().bold();
pub(super) const MARGIN: Style = AnsiColor::Blue.on_default();

pub(crate) fn of_severity(severity: Severity) -> Style {
    let color = match severity {
        Severity::Error => AnsiColor::Red,
        Severity::Warning => AnsiColor::Yellow,
        Severity::Info => AnsiColor::Cyan,
    };
    color.on_default().bold()
}

/// Whether a stream takes colours.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Palette(pub bool);

impl Palette {
    pub fn paint(self, style: Style, text: impl fmt::Display) -> impl fmt::Display {
        fmt::from_fn(move |f| if self.0 { write!(f, "{style}{text}{style:#}") } else { text.fmt(f) })
    }
}
