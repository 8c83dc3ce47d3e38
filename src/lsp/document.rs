//! A file that is open in the editor.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use gen_lsp_types::{
    Position, Range, TextDocumentContentChangeEvent as ChangeEvent, TextDocumentItem, TextEdit, Uri,
};

use super::buffer::Buffer;
use super::client::Client;
use super::saved::{Disk, Endings, Saved};
use crate::base::limits::Refusal;
use crate::base::span::Span;
use crate::diagnostic::{Diagnostic, Location};
use crate::edit::Editor;
use crate::engine::Linter;
use crate::model::Component;
use crate::read::Calendar;
use crate::read::ics::line_ending;
use crate::source::{Charset, Input, UTF8_MARK, is_mail};

pub(super) struct Document {
    pub uri: Uri,
    pub version: i32,
    /// The editor's name for its format.
    pub language: String,
    pub client: Client,
    buffer: Buffer,
    disk: Disk,
    saved: OnceCell<Saved>,
    /// `None` if the configuration excludes the file.
    linter: Option<Linter>,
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
    Input { charset: Some(Charset::Transport("utf-8")), ..Input::new(text.as_bytes()) }
}

/// `None` for a document that is not a local file, such as an unsaved one.
pub(super) fn file_path(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file://")?;
    let path = percent_encoding::percent_decode_str(rest.strip_prefix("localhost").unwrap_or(rest))
        .decode_utf8()
        .ok()?;
    let from_root = path.strip_prefix('/')?;
    // On Windows, `/C:/a` is `C:/a`.
    Some(PathBuf::from(if cfg!(windows) { from_root } else { &*path }))
}

impl Document {
    pub fn new(item: TextDocumentItem, client: Client) -> Self {
        Self {
            uri: item.uri,
            version: item.version,
            language: serde_json::json!(item.language_id).as_str().unwrap_or_default().to_owned(),
            client,
            buffer: Buffer::new(&item.text, client.encoding),
            disk: Disk::default(),
            saved: OnceCell::new(),
            linter: None,
            diagnostics: OnceCell::new(),
        }
    }

    fn saved(&self) -> &Saved {
        let endings = match self.disk.endings {
            Endings::Unknown if self.client.hides_line_endings => Endings::Crlf,
            known => known,
        };
        self.saved.get_or_init(|| Saved::new(self.buffer.text(), endings))
    }

    /// As the editor will save it. All offsets refer to this text.
    pub fn text(&self) -> &str {
        &self.saved().text
    }

    /// Looks at the file's line endings, and returns whether they have changed.
    pub fn ask_disk(&mut self, path: &Path) -> bool {
        let before = self.disk.endings;
        self.disk.refresh(path);
        let is_change = self.disk.endings != before;
        if is_change {
            (self.saved, self.diagnostics) = (OnceCell::new(), OnceCell::new());
        }
        is_change
    }

    /// An edit in the buffer's own line endings, unless it changes nothing there.
    pub fn edit(&self, bytes: std::ops::Range<usize>, new: &str) -> Option<TextEdit> {
        let (saved, new_text) = (self.saved(), self.saved().for_buffer(new));
        let is_change = saved.for_buffer(&saved.text[bytes.clone()]) != new_text;
        is_change.then(|| TextEdit { range: self.range(bytes), new_text })
    }

    /// New text whose lines end in LF, with the buffer's own endings. CRLF if it has none yet.
    pub fn lines(&self, text: &str) -> String {
        if !text.contains('\n') || self.client.hides_line_endings {
            return text.to_owned();
        }
        self.saved().for_buffer(&text.replace('\n', line_ending(self.text())))
    }

    pub fn path(&self) -> Option<PathBuf> {
        file_path(&self.uri.0)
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

    pub fn change(&mut self, events: Vec<ChangeEvent>) {
        for event in events {
            match event {
                ChangeEvent::TextDocumentContentChangeWholeDocument(whole) => {
                    self.buffer.replace(None, &whole.text)
                }
                ChangeEvent::TextDocumentContentChangePartial(part) => {
                    self.buffer.replace(Some(part.range), &part.text)
                }
            }
        }
        (self.saved, self.diagnostics) = (OnceCell::new(), OnceCell::new());
    }

    pub fn diagnostics(&self) -> Result<&[Diagnostic], &Refusal> {
        let check = || match &self.linter {
            Some(linter) => linter.check_input(input(self.text())).map(|report| report.diagnostics),
            None => Ok(Vec::new()),
        };
        self.diagnostics.get_or_init(check).as_deref()
    }

    pub fn offset(&self, position: Position) -> usize {
        self.saved().offset(self.buffer.offset(position))
    }

    pub fn range(&self, bytes: std::ops::Range<usize>) -> Range {
        let position = |offset| self.buffer.position(self.saved().buffer_offset(offset));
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
    pub fn mark(&self) -> usize {
        if self.text().as_bytes().starts_with(UTF8_MARK) { UTF8_MARK.len() } else { 0 }
    }

    /// Reads `text`, which is this document's or a fixed copy that keeps its offsets.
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
