//! A file that is open in the editor.

use std::cell::OnceCell;

use gen_lsp_types::{Position, Range, TextDocumentContentChangeEvent as ChangeEvent, Uri};

use super::positions::{Encoding, LineIndex};
use crate::diagnostic::{Diagnostic, Location};
use crate::engine::Linter;
use crate::fix::Editor;
use crate::limits::Refusal;
use crate::model::Component;
use crate::read::Calendar;
use crate::source::{Input, is_mail};
use crate::span::Span;

pub(super) struct Document {
    pub uri: Uri,
    pub version: i32,
    text: String,
    /// `None` if the configuration excludes the file.
    linter: Option<Linter>,
    encoding: Encoding,
    lines: OnceCell<LineIndex>,
    diagnostics: OnceCell<Result<Vec<Diagnostic>, Refusal>>,
}

/// The model at one place in a document.
pub(super) struct Spot<'s> {
    pub editor: Editor<'s>,
    pub calendar: &'s Calendar<'s>,
    /// From the VCALENDAR to the innermost component. Never empty.
    pub path: Vec<&'s Component<'s>>,
    /// In the model's terms, which leave out a byte-order mark.
    pub at: Span,
}

impl<'s> Spot<'s> {
    pub fn component(&self) -> &'s Component<'s> {
        self.path[self.path.len() - 1]
    }
}

/// The editor has decoded the text, whatever an XML declaration in it says.
pub(super) fn input(text: &str) -> Input<'_> {
    Input { charset: Some("utf-8"), ..Input::new(text.as_bytes()) }
}

impl Document {
    pub fn new(uri: Uri, version: i32, text: String, encoding: Encoding) -> Self {
        Self {
            uri,
            version,
            text,
            linter: None,
            encoding,
            lines: OnceCell::new(),
            diagnostics: OnceCell::new(),
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn linter(&self) -> Option<&Linter> {
        self.linter.as_ref()
    }

    /// Returns whether that is a change.
    pub fn set_linter(&mut self, linter: Option<Linter>) -> bool {
        let is_change =
            self.linter.as_ref().map(|old| &old.rules.recipe) != linter.as_ref().map(|new| &new.rules.recipe);
        if is_change {
            (self.linter, self.diagnostics) = (linter, OnceCell::new());
        }
        is_change
    }

    /// A replace-all sends thousands of changes, from the end backwards. Such a run is spliced at once.
    pub fn change(&mut self, events: Vec<ChangeEvent>) {
        let mut run: Vec<(std::ops::Range<usize>, String)> = Vec::new();
        for event in events {
            match event {
                ChangeEvent::TextDocumentContentChangeWholeDocument(whole) => {
                    (self.text, self.lines, run) = (whole.text, OnceCell::new(), Vec::new());
                }
                ChangeEvent::TextDocumentContentChangePartial(part) => {
                    let bytes = |document: &Self| {
                        let (start, end) =
                            (document.offset(part.range.start), document.offset(part.range.end));
                        start.min(end)..start.max(end)
                    };
                    // Before the last change, the text and its positions are as they were.
                    if run.last().is_some_and(|(last, _)| bytes(self).end >= last.start) {
                        self.splice(std::mem::take(&mut run));
                    }
                    run.push((bytes(self), part.text));
                }
            }
        }
        self.splice(run);
        self.diagnostics = OnceCell::new();
    }

    fn splice(&mut self, backwards: Vec<(std::ops::Range<usize>, String)>) {
        let (mut new, mut copied) = (String::with_capacity(self.text.len()), 0);
        for (range, text) in backwards.iter().rev() {
            new.extend([&self.text[copied..range.start], text]);
            copied = range.end;
        }
        (self.text, self.lines) = (new + &self.text[copied..], OnceCell::new());
    }

    pub fn diagnostics(&self) -> Result<&[Diagnostic], &Refusal> {
        let check = || match &self.linter {
            Some(linter) => linter.check_input(input(&self.text)).map(|report| report.diagnostics),
            None => Ok(Vec::new()),
        };
        self.diagnostics.get_or_init(check).as_deref()
    }

    fn lines(&self) -> &LineIndex {
        self.lines.get_or_init(|| LineIndex::new(&self.text, self.encoding))
    }

    pub fn offset(&self, position: Position) -> usize {
        self.lines().offset(&self.text, position)
    }

    pub fn range(&self, bytes: std::ops::Range<usize>) -> Range {
        let position = |offset| self.lines().position(&self.text, offset);
        Range { start: position(bytes.start), end: position(bytes.end) }
    }

    pub fn range_of(&self, location: Location) -> Range {
        self.range(location.start.offset..location.end.offset)
    }

    /// The range of a span of the model.
    pub fn span_range(&self, span: Span) -> Range {
        self.range(span.start() + self.mark()..span.end() + self.mark())
    }

    /// The length of the byte-order mark.
    fn mark(&self) -> usize {
        self.text.len() - self.text.strip_prefix('\u{FEFF}').unwrap_or(&self.text).len()
    }

    /// Reads `text`, which is this document's or a mended copy that keeps its offsets.
    pub fn with_model<T>(
        &self,
        text: &str,
        mut look: impl FnMut(&[Calendar<'_>], Editor<'_>) -> Option<T>,
    ) -> Option<T> {
        // The spans of a mail part are not the file's.
        let linter = self.linter.as_ref().filter(|_| !is_mail(text.as_bytes()))?;
        let mut result = None;
        let mut visit = |model: &crate::read::Document<'_>, text: &str| {
            result = look(&model.calendars, Editor { text, syntax: model.syntax, rules: &linter.rules });
        };
        linter.inspect(input(text), &mut visit).ok()?;
        result
    }

    pub fn with_spot<T>(
        &self,
        text: &str,
        offset: usize,
        mut look: impl FnMut(Spot<'_>) -> Option<T>,
    ) -> Option<T> {
        let at = Span::at(offset.saturating_sub(self.mark()));
        let holds = |component: &Component<'_>| {
            component.span.contains(at) || (component.cut_off && component.span.start <= at.start)
        };
        self.with_model(text, |calendars, editor| {
            let calendar = calendars.iter().rfind(|calendar| calendar.root.span.start <= at.start)?;
            let path = std::iter::successors(Some(&calendar.root), |parent| {
                parent.components.iter().find(|child| holds(child))
            });
            look(Spot { editor, calendar, path: path.collect(), at })
        })
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn changes_apply_one_after_another_in_any_order() {
        let change = |(line, from, to, text): (u32, u32, u32, &str)| {
            let at = |character| json!({"line": line, "character": character});
            serde_json::from_value(json!({"range": {"start": at(from), "end": at(to)}, "text": text}))
                .unwrap()
        };
        let uri = serde_json::from_value(json!("file:///a.ics")).unwrap();
        let mut document = Document::new(uri, 1, "ab\ncd\nef".to_owned(), Encoding::Utf16);
        document
            .change([(2, 0, 1, "E"), (0, 1, 2, "B\n"), (2, 0, 1, "C"), (0, 0, 1, "A")].map(change).into());
        assert_eq!(document.text(), "AB\n\nCd\nEf");
    }
}
