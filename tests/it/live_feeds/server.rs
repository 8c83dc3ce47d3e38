//! A server, or a proxy, that gives scripted answers.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivatePkcs8KeyDer};
use rustls::{ServerConfig, ServerConnection, StreamOwned};

use crate::folder::faultless;

pub const CALENDAR: &str = "Content-Type: text/calendar; charset=utf-8\r\n";
pub const CERTIFICATE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/it/live_feeds/loopback.pem");
/// In place of an answer.
pub const HANG_UP: &[u8] = b"hang up";

pub struct Server {
    /// Its address and port.
    pub host: String,
    /// In lower case.
    pub requests: Receiver<String>,
}

/// Gives each request the next answer. After an empty one, it keeps the connection open in silence.
pub fn serve(answers: Vec<Vec<u8>>) -> Server {
    start(answers, false)
}

/// The same over TLS, with [`CERTIFICATE`].
pub fn serve_securely(answers: Vec<Vec<u8>>) -> Server {
    start(answers, true)
}

fn start(answers: Vec<Vec<u8>>, has_tls: bool) -> Server {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let (host, (log, requests)) = (listener.local_addr().unwrap().to_string(), channel());
    std::thread::spawn(move || {
        let mut answers = answers.into_iter();
        while answers.len() > 0 {
            let mut stream = listener.accept().unwrap().0;
            if starts_with(&stream, b'C') {
                read_request(&mut stream, &log);
                stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n").unwrap();
            }
            if has_tls {
                exchange(StreamOwned::new(ServerConnection::new(tls()).unwrap(), stream), &mut answers, &log);
            } else if starts_with(&stream, b'G') {
                exchange(stream, &mut answers, &log);
            } else {
                // What a web server says to a handshake on its plain port.
                let _ = stream.read(&mut [0; 1 << 14]);
                let _ = stream.write_all(&answer(400, "", ""));
            }
        }
    });
    Server { host, requests }
}

fn starts_with(stream: &TcpStream, byte: u8) -> bool {
    let mut first = [0];
    stream.peek(&mut first).is_ok() && first == [byte]
}

fn read_request(stream: impl Read, log: &Sender<String>) -> Option<()> {
    let (mut reader, mut request) = (BufReader::new(stream), String::new());
    while reader.read_line(&mut request).ok()? > 2 {}
    let _ = log.send(request.to_lowercase());
    Some(())
}

fn exchange(
    mut stream: impl Read + Write,
    answers: &mut impl Iterator<Item = Vec<u8>>,
    log: &Sender<String>,
) {
    let _ = match read_request(&mut stream, log).and_then(|()| answers.next()).as_deref() {
        None | Some(HANG_UP) => Ok(()),
        Some([]) => stream.read(&mut [0]).map(drop),
        Some(answer) => stream.write_all(answer).and_then(|()| stream.flush()),
    };
}

#[allow(deprecated, reason = "it is the provider that calint is built with")]
fn tls() -> Arc<ServerConfig> {
    const ED25519: &[u8] = b"\x30\x2e\x02\x01\x00\x30\x05\x06\x03\x2b\x65\x70\x04\x22\x04\x20";
    let key = PrivatePkcs8KeyDer::from([ED25519, &[0; 32]].concat());
    let chain = vec![CertificateDer::from_pem_file(CERTIFICATE).unwrap()];
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let config = ServerConfig::builder_with_provider(provider).with_safe_default_protocol_versions().unwrap();
    Arc::new(config.with_no_client_auth().with_single_cert(chain, key.into()).unwrap())
}

pub fn answer(status: u16, headers: &str, body: impl AsRef<[u8]>) -> Vec<u8> {
    let head = format!("HTTP/1.1 {status} X\r\n{headers}Content-Length: {}\r\n\r\n", body.as_ref().len());
    [head.as_bytes(), body.as_ref()].concat()
}

pub fn redirect(status: u16, to: &str) -> Vec<u8> {
    answer(status, &format!("Location: {to}\r\n"), "")
}

pub fn good() -> Vec<u8> {
    answer(200, CALENDAR, faultless())
}
