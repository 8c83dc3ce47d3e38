//! The message loop.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Duration;

use gen_lsp_types::{
    DidChangeTextDocumentParams, DidOpenTextDocumentParams, MessageType, PublishDiagnosticsParams,
    ShowMessageParams,
};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use super::client::Client;
use super::diagnostics;
use super::document::Document;
use super::requests::{self, Answer, failed, parse};
use super::transport::Incoming;
use super::waivers::{self, Waiver};
use super::workspace::Workspace;

/// How often an idle server looks at its configuration. Not every editor reports changed files.
const POLL: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    New,
    Serving,
    ShutDown,
}

pub(super) struct Server<W> {
    output: W,
    phase: Phase,
    client: Client,
    workspace: Workspace,
    /// By URI.
    documents: BTreeMap<String, Document>,
    /// The documents whose diagnostics the client does not have yet.
    stale: BTreeSet<String>,
    queue: VecDeque<Incoming>,
    requests_sent: i32,
}

fn uri_of(params: &Value) -> &str {
    params["textDocument"]["uri"].as_str().unwrap_or_default()
}

/// A bug that one message runs into must not end the server.
fn shielded<T>(work: impl FnOnce() -> Result<T, (ErrorCode, String)>) -> Result<T, (ErrorCode, String)> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let cause =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err((ErrorCode::InternalError, format!("a bug in calint: {}", cause.unwrap_or("unknown cause"))))
    })
}

impl<W: Write> Server<W> {
    pub fn new(output: W) -> Self {
        Self {
            output,
            phase: Phase::New,
            client: Client::default(),
            workspace: Workspace::default(),
            documents: BTreeMap::new(),
            stale: BTreeSet::new(),
            queue: VecDeque::new(),
            requests_sent: 0,
        }
    }

    pub fn run(mut self, incoming: &Receiver<Incoming>) -> io::Result<bool> {
        loop {
            self.queue.extend(incoming.try_iter());
            let Some(next) = self.queue.pop_front() else {
                // Checking waits until nothing is queued, so superseded edits are never checked.
                self.configure()?;
                self.publish()?;
                match incoming.recv_timeout(POLL) {
                    Ok(next) => self.queue.push_back(next),
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => return Ok(self.phase == Phase::ShutDown),
                }
                continue;
            };
            match next {
                Incoming::Message(Message::Notification(exit)) if exit.method == "exit" => {
                    return Ok(self.phase == Phase::ShutDown);
                }
                Incoming::Message(Message::Notification(notification)) => self.notification(notification)?,
                Incoming::Message(Message::Request(request)) => self.request(request)?,
                Incoming::Message(Message::Response(_)) => {}
                Incoming::Malformed { id, code, cause } => {
                    let body =
                        json!({"jsonrpc": "2.0", "id": id, "error": {"code": code as i32, "message": cause}})
                            .to_string();
                    write!(self.output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
                    self.output.flush()?;
                }
            }
        }
    }

    fn notify(&mut self, method: &str, params: impl serde::Serialize) -> io::Result<()> {
        Message::from(Notification::new(method.to_owned(), params)).write(&mut self.output)
    }

    fn complain(&mut self, method: &str, message: String) -> io::Result<()> {
        self.notify(method, ShowMessageParams { kind: MessageType::Error, message })
    }

    fn request(&mut self, request: Request) -> io::Result<()> {
        let id = request.id.clone();
        let response = match self.answer(request)? {
            Ok(result) => Response::new_ok(id, result),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        };
        Message::from(response).write(&mut self.output)
    }

    fn answer(&mut self, Request { id, method, params }: Request) -> io::Result<Answer> {
        let is_cancelled = self.queue.iter().any(|queued| {
            matches!(queued, Incoming::Message(Message::Notification(cancel))
                if cancel.method == "$/cancelRequest" && cancel.params["id"] == json!(id))
        });
        Ok(match (self.phase, method.as_str()) {
            (Phase::New, "initialize") => {
                (self.phase, self.client) = (Phase::Serving, Client::new(&params));
                self.workspace = Workspace::new(&params);
                Ok(requests::initialize_result(self.client))
            }
            (Phase::New, _) => {
                Err((ErrorCode::ServerNotInitialized, "initialize must come first".to_owned()))
            }
            (Phase::ShutDown, _) | (_, "initialize") => {
                Err((ErrorCode::InvalidRequest, format!("it is too late for {method}")))
            }
            (_, "shutdown") => {
                self.configure()?;
                self.publish()?;
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            _ if is_cancelled => Err((ErrorCode::RequestCanceled, "cancelled".to_owned())),
            (_, "workspace/executeCommand") => self.execute(params)?,
            _ => {
                self.configure()?;
                let document = self.documents.get(uri_of(&params));
                shielded(|| requests::answer(self.client, &method, document, params))
            }
        })
    }

    fn execute(&mut self, mut params: Value) -> io::Result<Answer> {
        if params["command"] != waivers::COMMAND {
            return Ok(Err((
                ErrorCode::InvalidParams,
                format!("calint has no command {}", params["command"]),
            )));
        }
        let outcome = shielded(|| {
            let [waiver]: [Waiver; 1] = parse(params["arguments"].take())?;
            waivers::write(&self.workspace, self.documents.get(&waiver.uri), &waiver).map_err(failed)
        });
        // The change is not in any buffer, so say where it is.
        if let Ok(message) = outcome.clone() {
            self.notify("window/showMessage", ShowMessageParams { kind: MessageType::Info, message })?;
        }
        Ok(outcome.map(|_| Value::Null))
    }

    fn notification(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        let uri = uri_of(&params).to_owned();
        let outcome = match method.as_str() {
            _ if self.phase != Phase::Serving => Ok(()),
            "textDocument/didOpen" => {
                parse(params).map(|DidOpenTextDocumentParams { text_document: item }| {
                    self.documents.insert(uri.clone(), Document::new(item, self.client));
                    self.stale.insert(uri);
                })
            }
            "textDocument/didChange" => shielded(|| {
                let DidChangeTextDocumentParams { text_document, content_changes } = parse(params)?;
                if let Some(document) = self.documents.get_mut(&uri) {
                    document.version = text_document.version;
                    document.change(content_changes);
                    self.stale.insert(uri);
                }
                Ok(())
            }),
            "textDocument/didClose" => {
                if let Some(Document { uri, .. }) = self.documents.remove(&uri) {
                    self.notify(
                        "textDocument/publishDiagnostics",
                        PublishDiagnosticsParams { uri, version: None, diagnostics: Vec::new() },
                    )?;
                }
                Ok(())
            }
            _ => Ok(()),
        };
        outcome.or_else(|(_, cause)| self.complain("window/logMessage", format!("{method}: {cause}")))
    }

    /// Gives each document the configuration and the line endings that are on disk now.
    fn configure(&mut self) -> io::Result<()> {
        if self.phase != Phase::Serving {
            return Ok(());
        }
        let update = self.workspace.configure(self.documents.values_mut());
        for error in update.new_errors {
            self.complain("window/showMessage", format!("calint: {error}"))?;
        }
        // A document that is stale anyway has just been opened or edited, and the client will ask.
        let is_news = update.changed.into_iter().fold(false, |is_news, uri| self.stale.insert(uri) | is_news);
        if is_news && self.client.pulls_diagnostics && self.client.refreshes_diagnostics {
            self.requests_sent += 1;
            let refresh = Request::new(
                self.requests_sent.into(),
                "workspace/diagnostic/refresh".to_owned(),
                Value::Null,
            );
            Message::from(refresh).write(&mut self.output)?;
        }
        Ok(())
    }

    fn publish(&mut self) -> io::Result<()> {
        for uri in std::mem::take(&mut self.stale) {
            let Some(document) = self.documents.get(&uri).filter(|_| !self.client.pulls_diagnostics) else {
                continue;
            };
            let (uri, version) = (document.uri.clone(), Some(document.version));
            match shielded(|| Ok(diagnostics::of_document(document))) {
                Ok(diagnostics) => self.notify(
                    "textDocument/publishDiagnostics",
                    PublishDiagnosticsParams { uri, version, diagnostics },
                )?,
                Err((_, cause)) => self.complain("window/logMessage", cause)?,
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error_that_names_it() {
        let (code, message) = shielded::<()>(|| panic!("index {} is out of range", 3)).unwrap_err();
        assert_eq!((code as i32, message.as_str()), (-32603, "a bug in calint: index 3 is out of range"));
    }
}
