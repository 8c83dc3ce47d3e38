//! Reading messages. lsp-server's own reader stops at the first malformed one, and this must not.

use std::io::{self, BufRead, Read};
use std::sync::mpsc::{self, Receiver};

use lsp_server::{ErrorCode, Message};
use serde_json::Value;

pub(super) enum Incoming {
    Message(Message),
    /// With the ID of the request, if it has one, for the error that answers it.
    Malformed {
        id: Value,
        code: ErrorCode,
        cause: String,
    },
}

/// Reads standard input on its own thread, so that the server can see what is queued.
pub(super) fn listen() -> Receiver<Incoming> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Ok(Some(incoming)) = read(&mut input) {
            if sender.send(incoming).is_err() {
                break;
            }
        }
    });
    receiver
}

fn read(input: &mut impl BufRead) -> io::Result<Option<Incoming>> {
    let (mut length, mut line) = (None, Vec::new());
    let length = loop {
        line.clear();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        // The header is looked for anywhere in the line, as the rest of a bad message may precede it.
        let header = String::from_utf8_lossy(&line).to_ascii_lowercase();
        match (header.rsplit_once("content-length:"), length) {
            (Some((_, value)), _) => {
                length = value
                    .trim()
                    .parse::<usize>()
                    .ok()
                    .filter(|&bytes| bytes <= crate::base::limits::FILE_BYTES)
            }
            (None, Some(length)) if header.trim().is_empty() => break length,
            (None, _) => {}
        }
    };
    let mut body = Vec::new();
    if input.take(length as u64).read_to_end(&mut body)? < length {
        return Ok(None);
    }
    Ok(Some(match serde_json::from_slice::<Value>(&body) {
        Err(error) => {
            Incoming::Malformed { id: Value::Null, code: ErrorCode::ParseError, cause: error.to_string() }
        }
        Ok(json) => {
            let id = json.get("id").cloned().unwrap_or_default();
            let is_message = ["method", "result", "error"].iter().any(|key| json.get(key).is_some());
            match serde_json::from_value(json) {
                Ok(message) if is_message => Incoming::Message(message),
                _ => Incoming::Malformed {
                    id,
                    code: ErrorCode::InvalidRequest,
                    cause: "not a JSON-RPC message".to_owned(),
                },
            }
        }
    }))
}
