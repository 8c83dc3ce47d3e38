//! A small client that talks to the real binary.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;

pub struct Client {
    pub folder: TempDir,
    pub uri: String,
    pub capabilities: Value,
    server: Child,
    input: ChildStdin,
    messages: Receiver<Value>,
    version: i32,
}

pub fn framed(body: impl ToString) -> String {
    let body = body.to_string();
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

/// The UTF-16 position at the start of `needle`.
pub fn position(text: &str, needle: &str) -> Value {
    let before = &text[..text.find(needle).unwrap()];
    json!({"line": before.matches('\n').count(), "character": before.rsplit('\n').next().unwrap().encode_utf16().count()})
}

pub fn codes(diagnostics: &Value) -> Vec<&str> {
    diagnostics.as_array().unwrap().iter().map(|diagnostic| diagnostic["code"].as_str().unwrap()).collect()
}

/// Applies edits with UTF-16 positions.
pub fn apply(text: &str, edits: &Value) -> String {
    let mut units: Vec<u16> = text.encode_utf16().collect();
    let offset = |at: &Value| {
        let lines = text.split_inclusive('\n').take(at["line"].as_u64().unwrap() as usize);
        lines.map(|line| line.encode_utf16().count()).sum::<usize>()
            + at["character"].as_u64().unwrap() as usize
    };
    let mut edits = Vec::from_iter(edits.as_array().unwrap());
    edits.sort_by_key(|edit| offset(&edit["range"]["start"]));
    for edit in edits.into_iter().rev() {
        let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        units.splice(range, edit["newText"].as_str().unwrap().encode_utf16());
    }
    String::from_utf16(&units).unwrap()
}

impl Client {
    /// The workspace is `folder`, and the document is `team.ics` in it.
    pub fn start(capabilities: Value) -> Self {
        let folder = tempfile::Builder::new().prefix("calint é ").tempdir().unwrap();
        let path = folder.path().join("team.ics").display().to_string();
        let uri = format!("file://{}", path.replace(' ', "%20").replace('é', "%C3%A9"));
        let mut command = Command::new(env!("CARGO_BIN_EXE_calint"));
        let mut server = command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (input, mut output) =
            (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()));
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() > 0 {
                let mut body =
                    vec![0; header["Content-Length:".len()..].trim().parse::<usize>().unwrap() + 2];
                output.read_exact(&mut body).unwrap();
                sender.send(serde_json::from_slice(&body).unwrap()).ok();
                header.clear();
            }
        });
        let mut client = Self { folder, uri, capabilities: Value::Null, server, input, messages, version: 0 };
        let params = json!({"capabilities": capabilities, "rootUri": client.uri.strip_suffix("/team.ics")});
        client.capabilities = client.call("initialize", params)["result"]["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn with(text: &str) -> Self {
        let mut client = Self::start(json!({}));
        client.open(text);
        client
    }

    pub fn write(&mut self, bytes: &str) {
        self.input.write_all(bytes.as_bytes()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.write(&framed(json!({"jsonrpc": "2.0", "method": method, "params": params})));
    }

    /// The next message that fits. The time limit only keeps a failing test from hanging.
    pub fn wait(&self, fits: impl Fn(&Value) -> bool) -> Value {
        std::iter::repeat_with(|| self.messages.recv_timeout(Duration::from_secs(120)).unwrap())
            .find(fits)
            .unwrap()
    }

    pub fn call(&mut self, method: &str, params: Value) -> Value {
        self.write(&framed(json!({"jsonrpc": "2.0", "id": method, "method": method, "params": params})));
        self.wait(|message| message["id"] == method)
    }

    /// A request about the document.
    pub fn ask(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": self.uri});
        let mut response = self.call(&format!("textDocument/{method}"), params);
        assert!(response["error"].is_null(), "{response}");
        response["result"].take()
    }

    pub fn open(&mut self, text: &str) {
        self.notify(
            "textDocument/didOpen",
            json!({"textDocument": {"uri": self.uri, "languageId": "ics", "version": 0, "text": text}}),
        );
    }

    /// The framed notification of one change.
    pub fn change(&mut self, change: Value) -> String {
        self.version += 1;
        let params =
            json!({"textDocument": {"uri": self.uri, "version": self.version}, "contentChanges": [change]});
        framed(json!({"jsonrpc": "2.0", "method": "textDocument/didChange", "params": params}))
    }

    pub fn published(&self) -> Value {
        self.wait(|message| message["method"] == "textDocument/publishDiagnostics")["params"].take()
    }

    /// The rules of the document's findings.
    pub fn findings(&mut self) -> Vec<String> {
        codes(&self.ask("diagnostic", json!({}))["items"]).into_iter().map(str::to_owned).collect()
    }

    pub fn exit_code(&mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.server.kill().ok();
        self.server.wait().ok();
    }
}
