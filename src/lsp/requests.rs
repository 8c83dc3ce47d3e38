//! What the server offers, and the answer to each request about a document.

use gen_lsp_types::{CodeActionParams, TextDocumentPositionParams};
use lsp_server::ErrorCode;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::buffer::Encoding;
use super::document::Document;
use super::{actions, completion, diagnostics, hover, navigation};

pub(super) type Answer = Result<Value, (ErrorCode, String)>;

/// What the client can do. Read leniently, as clients differ in the rest of what they send.
#[derive(Clone, Copy, Default)]
pub(super) struct Client {
    pub encoding: Encoding,
    /// Such a client would show pushed diagnostics a second time.
    pub pulls_diagnostics: bool,
    pub refreshes_diagnostics: bool,
    /// It is known to send LF, whatever it will save.
    pub hides_line_endings: bool,
    nests_symbols: bool,
}

impl Client {
    pub fn new(initialize: &Value) -> Self {
        let can = &initialize["capabilities"];
        let encodings = can["general"]["positionEncodings"].as_array().into_iter().flatten();
        let name = initialize["clientInfo"]["name"].as_str().unwrap_or_default().to_ascii_lowercase();
        Self {
            hides_line_endings: name.contains("eglot") || name.contains("emacs"),
            encoding: Encoding::negotiate(encodings.filter_map(Value::as_str)),
            pulls_diagnostics: can["textDocument"]["diagnostic"].is_object(),
            refreshes_diagnostics: can["workspace"]["diagnostics"]["refreshSupport"] == true,
            nests_symbols: can["textDocument"]["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
        }
    }

    pub fn initialize_result(self) -> Value {
        const INCREMENTAL: u8 = 2;
        json!({
            "serverInfo": {"name": "calint", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": self.encoding.name(),
                "textDocumentSync": {"openClose": true, "change": INCREMENTAL, "save": true},
                "diagnosticProvider": {"identifier": "calint", "interFileDependencies": false, "workspaceDiagnostics": false},
                "codeActionProvider": {"codeActionKinds": ["quickfix", "source.fixAll", actions::FIX_ALL]},
                "completionProvider": {"triggerCharacters": [";", ":", "=", ",", "<", "\""]},
                "hoverProvider": true,
                "definitionProvider": true,
                "documentSymbolProvider": true,
                "foldingRangeProvider": true,
            },
        })
    }
}

pub(super) fn parse<T: DeserializeOwned>(params: Value) -> Result<T, (ErrorCode, String)> {
    serde_json::from_value(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}

/// `document` is `None` if the request names none that is open.
pub(super) fn answer(client: Client, method: &str, document: Option<&Document>, params: Value) -> Answer {
    let at = |params| {
        let TextDocumentPositionParams { position, .. } = parse(params)?;
        Ok(document.map(|document| (document, document.offset(position))))
    };
    Ok(match method {
        "textDocument/diagnostic" => {
            json!({"kind": "full", "items": document.map(diagnostics::of_document).unwrap_or_default()})
        }
        "textDocument/codeAction" => {
            let params: CodeActionParams = parse(params)?;
            json!(document.map(|document| actions::code_actions(document, &params)))
        }
        "textDocument/hover" => {
            json!(at(params)?.and_then(|(document, offset)| hover::hover(document, offset)))
        }
        "textDocument/completion" => {
            json!(at(params)?.map(|(document, offset)| completion::complete(document, offset)))
        }
        "textDocument/definition" => {
            json!(at(params)?.and_then(|(document, offset)| navigation::definition(document, offset)))
        }
        "textDocument/documentSymbol" if client.nests_symbols => json!(document.map(navigation::outline)),
        "textDocument/documentSymbol" => json!(document.map(navigation::flat_outline)),
        "textDocument/foldingRange" => json!(document.map(navigation::folding_ranges)),
        _ => return Err((ErrorCode::MethodNotFound, format!("calint does not offer {method}"))),
    })
}
