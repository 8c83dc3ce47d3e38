//! A file in the page's editor, which holds Unicode text with LF alone and counts in UTF-16 units.

use serde::{Deserialize, Serialize};

use crate::base::scan::lone_cr_ends_lines;
use crate::diagnostic::Findings;
use crate::engine::Linter;
use crate::source::{Input, Source};

/// In the editor's offsets and line endings.
#[derive(Deserialize, Serialize)]
pub(super) struct Edit {
    pub from: usize,
    pub to: usize,
    pub text: String,
}

pub(super) struct Buffer<'a> {
    bytes: &'a [u8],
    source: Source<'a>,
    lone_cr_ends_lines: bool,
    /// An offset in the decoded text and in the editor, after each character that differs in length.
    anchors: Vec<(usize, usize)>,
}

impl<'a> Buffer<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let source = Source::decode(Input::new(bytes), &mut Findings::new(&Linter::new().rules.severities));
        let (mut anchors, mut units) = (vec![(0, 0)], 0);
        for (at, character) in source.text.char_indices() {
            let is_second_of_two = character == '\n' && source.text[..at].ends_with('\r');
            units += if is_second_of_two { 0 } else { character.len_utf16() };
            if is_second_of_two || !character.is_ascii() {
                anchors.push((at + character.len_utf8(), units));
            }
        }
        Self { bytes, lone_cr_ends_lines: lone_cr_ends_lines(&source.text), source, anchors }
    }

    pub fn editor_text(&self) -> String {
        self.for_editor(&self.source.text)
    }

    pub fn for_editor(&self, text: &str) -> String {
        let text = text.replace("\r\n", "\n");
        if self.lone_cr_ends_lines { text.replace('\r', "\n") } else { text }
    }

    pub fn editor_offset(&self, offset: usize) -> usize {
        let (text, editor) = self.anchors[self.anchors.partition_point(|anchor| anchor.0 <= offset) - 1];
        editor + offset - text
    }

    fn file_offset(&self, in_editor: usize) -> usize {
        let (text, editor) = self.anchors[self.anchors.partition_point(|anchor| anchor.1 <= in_editor) - 1];
        let offset = self.source.text.floor_char_boundary(text.saturating_add(in_editor - editor));
        self.source.file_offset(offset).min(self.bytes.len())
    }

    /// What most lines end in, with its name.
    fn ending(&self) -> (&'static str, &'static str) {
        let text = &self.source.text;
        match 2 * text.matches("\r\n").count() >= text.matches('\n').count() {
            _ if self.lone_cr_ends_lines => ("\r", "CR"),
            true => ("\r\n", "CRLF"),
            false => ("\n", "LF"),
        }
    }

    /// "UTF-8 · CRLF"
    pub fn facts(&self) -> String {
        let is_utf8 = self.source.encoding.is_none() && str::from_utf8(self.bytes).is_ok();
        let name = self.source.encoding.map_or(if is_utf8 { "UTF-8" } else { "not UTF-8" }, |it| it.name());
        format!("{name} · {}", self.ending().1)
    }

    /// The file after edits that are in order. Every other byte stays as it is.
    pub fn edited(&self, edits: &[Edit]) -> Result<Vec<u8>, String> {
        if self.source.text.is_empty() && !self.bytes.is_empty() && !edits.is_empty() {
            // What is no text at all looks empty in the editor.
            return Buffer::new(&[]).edited(edits);
        }
        let (mut bytes, mut copied, ending) = (Vec::with_capacity(self.bytes.len()), 0, self.ending().0);
        for edit in edits {
            let from = self.file_offset(edit.from).max(copied);
            bytes.extend_from_slice(&self.bytes[copied..from]);
            bytes.extend(self.encoded(&edit.text.replace('\n', ending))?);
            copied = self.file_offset(edit.to).max(from);
        }
        bytes.extend_from_slice(&self.bytes[copied..]);
        Ok(bytes)
    }

    fn encoded(&self, text: &str) -> Result<Vec<u8>, String> {
        if let Some(bytes) = self.source.encode(text) {
            return Ok(bytes.into_owned());
        }
        let encoding = self.source.encoding.unwrap_or(encoding_rs::UTF_8);
        match encoding.encode(text) {
            (bytes, _, false) => Ok(bytes.into_owned()),
            _ => Err(format!(
                "the file is saved as {}, which lacks a character that you typed; undo that, and fix or \
                 convert the file to make it UTF-8",
                encoding.name()
            )),
        }
    }
}
