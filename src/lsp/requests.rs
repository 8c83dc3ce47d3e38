//! What the server offers, and the answer to each request about a document.

use gen_lsp_types::{CodeActionParams, InlayHintParams, TextDocumentPositionParams};
use lsp_server::ErrorCode;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::client::Client;
use super::document::Document;
use super::{actions, completion, diagnostics, hints, hover, navigation, pages, waivers};

pub(super) type Answer = Result<Value, (ErrorCode, String)>;

pub(super) fn initialize_result(client: Client) -> Value {
    const INCREMENTAL: u8 = 2;
    json!({
        "serverInfo": {"name": "calint", "version": env!("CARGO_PKG_VERSION")},
        "capabilities": {
            "positionEncoding": client.encoding.name(),
            "textDocumentSync": {"openClose": true, "change": INCREMENTAL, "save": true},
            "diagnosticProvider": {"identifier": "calint", "interFileDependencies": false, "workspaceDiagnostics": false},
            "codeActionProvider": {"codeActionKinds": ["quickfix", "source.fixAll", actions::FIX_ALL]},
            "executeCommandProvider": {"commands": [waivers::COMMAND]},
            "completionProvider": {"triggerCharacters": [";", ":", "=", ",", "<", "\""]},
            "hoverProvider": true,
            "inlayHintProvider": true,
            "definitionProvider": true,
            "documentSymbolProvider": true,
            "foldingRangeProvider": true,
        },
    })
}

pub(super) fn parse<T: DeserializeOwned>(params: Value) -> Result<T, (ErrorCode, String)> {
    serde_json::from_value(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}

pub(super) fn failed(cause: String) -> (ErrorCode, String) {
    (ErrorCode::RequestFailed, cause)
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
        "textDocument/inlayHint" => {
            let InlayHintParams { range, .. } = parse(params)?;
            json!(document.map(|document| hints::in_range(document, range)))
        }
        "textDocument/definition" => {
            json!(at(params)?.and_then(|(document, offset)| navigation::definition(document, offset)))
        }
        "textDocument/documentSymbol" if client.nests_symbols => json!(document.map(navigation::outline)),
        "textDocument/documentSymbol" => json!(document.map(navigation::flat_outline)),
        "textDocument/foldingRange" => json!(document.map(navigation::folding_ranges)),
        "calint/rulePage" => json!(pages::rule(document, &parse(params)?).map_err(failed)?),
        "calint/occurrences" => json!(pages::occurrences(document, &parse(params)?).map_err(failed)?),
        _ => return Err((ErrorCode::MethodNotFound, format!("calint does not offer {method}"))),
    })
}
