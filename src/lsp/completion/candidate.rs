//! One thing that completion offers, and its form in the protocol.

use std::ops::Range;

use gen_lsp_types::{
    CompletionItem, CompletionItemKind, CompletionItemTextEdit, Documentation, InsertTextFormat,
    InsertTextMode, TextEdit,
};

use crate::diagnostic::Edit;
use crate::lsp::document::Document;
use crate::rules::About;

/// The order of the list.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Lacking,
    Likely,
    Allowed,
    Rare,
}

#[derive(Clone)]
pub(super) struct Candidate {
    pub label: String,
    pub kind: CompletionItemKind,
    pub rank: Rank,
    pub detail: Option<String>,
    pub documentation: Option<String>,
    /// Another word by which to find it.
    pub alias: Option<&'static str>,
    /// What to insert, if that is not the label.
    pub insertion: Option<Insertion>,
    /// Changes elsewhere, in the model's offsets.
    pub edits: Vec<Edit>,
}

#[derive(Clone, Default)]
pub(super) struct Insertion {
    /// Its lines end in LF.
    pub text: String,
    /// The values that the user will want to change, in order.
    pub fields: Vec<Range<usize>>,
    /// The end of what it replaces, if that is after the cursor.
    pub end: Option<usize>,
}

impl Candidate {
    pub fn word(label: impl Into<String>, kind: CompletionItemKind) -> Self {
        Self {
            label: label.into(),
            kind,
            rank: Rank::Allowed,
            detail: None,
            documentation: None,
            alias: None,
            insertion: None,
            edits: Vec::new(),
        }
    }

    pub fn words<'w>(words: impl IntoIterator<Item = &'w str>) -> Vec<Self> {
        words.into_iter().map(|word| Self::word(word, CompletionItemKind::EnumMember)).collect()
    }

    pub fn name(about: &About, kind: CompletionItemKind) -> Self {
        let documentation = Some(about.text.clone());
        Self { detail: about.reference.clone(), documentation, ..Self::word(&about.name, kind) }
    }

    fn into_item(self, document: &Document, word: Range<usize>, place: usize) -> CompletionItem {
        let insertion =
            self.insertion.unwrap_or_else(|| Insertion { text: self.label.clone(), ..Insertion::default() });
        let range = document.range(word.start..insertion.end.unwrap_or(word.end));
        let is_snippet = document.client.expands_snippets && !insertion.fields.is_empty();
        let text = if is_snippet { insertion.snippet() } else { insertion.text };
        let edit = |Edit { span, text, .. }: &Edit| {
            document.edit(span.start() + document.mark()..span.end() + document.mark(), text)
        };
        CompletionItem {
            kind: Some(self.kind),
            detail: self.detail,
            documentation: self.documentation.map(Documentation::String),
            sort_text: Some(format!("{place:04}")),
            filter_text: self.alias.map(|alias| format!("{} {alias}", self.label)),
            insert_text_format: is_snippet.then_some(InsertTextFormat::Snippet),
            insert_text_mode: text.contains('\n').then_some(InsertTextMode::AsIs),
            text_edit: Some(CompletionItemTextEdit::TextEdit(TextEdit {
                range,
                new_text: document.lines(&text),
            })),
            additional_text_edits: (!self.edits.is_empty())
                .then(|| self.edits.iter().filter_map(edit).collect()),
            label: self.label,
            ..CompletionItem::default()
        }
    }
}

impl Insertion {
    fn snippet(&self) -> String {
        let literal = |text: &str| text.replace('\\', "\\\\").replace('$', "\\$").replace('}', "\\}");
        let (mut snippet, mut end) = (String::new(), 0);
        for (field, number) in self.fields.iter().zip(1..) {
            snippet += &literal(&self.text[end..field.start]);
            snippet += &format!("${{{number}:{}}}", literal(&self.text[field.clone()]));
            end = field.end;
        }
        snippet + &literal(&self.text[end..])
    }
}

/// By rank, and within a rank as given. Each replaces `word`.
pub(super) fn items(
    document: &Document,
    word: Range<usize>,
    mut candidates: Vec<Candidate>,
) -> Vec<CompletionItem> {
    candidates.sort_by_key(|candidate| candidate.rank);
    let places = candidates.into_iter().enumerate();
    places.map(|(place, candidate)| candidate.into_item(document, word.clone(), place)).collect()
}
