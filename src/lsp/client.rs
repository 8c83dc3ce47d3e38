//! What the client can do. Read leniently, as clients differ in the rest of what they send.

use serde_json::{Value, json};

use super::buffer::Encoding;

#[derive(Clone, Copy, Default)]
pub(super) struct Client {
    pub encoding: Encoding,
    /// Such a client would show pushed diagnostics a second time.
    pub pulls_diagnostics: bool,
    pub refreshes_diagnostics: bool,
    pub shows_links: bool,
    /// It is known to send LF, whatever it will save.
    pub hides_line_endings: bool,
    pub nests_symbols: bool,
    pub expands_snippets: bool,
    pub refuses_markdown: bool,
}

impl Client {
    pub fn new(initialize: &Value) -> Self {
        let can = &initialize["capabilities"];
        let in_text = &can["textDocument"];
        let encodings = can["general"]["positionEncodings"].as_array().into_iter().flatten();
        let hover_formats = in_text["hover"]["contentFormat"].as_array();
        let name = initialize["clientInfo"]["name"].as_str().unwrap_or_default().to_ascii_lowercase();
        Self {
            encoding: Encoding::negotiate(encodings.filter_map(Value::as_str)),
            pulls_diagnostics: in_text["diagnostic"].is_object(),
            refreshes_diagnostics: can["workspace"]["diagnostics"]["refreshSupport"] == true,
            shows_links: in_text["publishDiagnostics"]["codeDescriptionSupport"] == true,
            // Eglot 1.9 does not give its name, so its set-up passes the option.
            hides_line_endings: name.contains("eglot")
                || name.contains("emacs")
                || initialize["initializationOptions"]["hidesLineEndings"] == true,
            nests_symbols: in_text["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            expands_snippets: in_text["completion"]["completionItem"]["snippetSupport"] == true,
            refuses_markdown: hover_formats.is_some_and(|formats| !formats.contains(&json!("markdown"))),
        }
    }
}
