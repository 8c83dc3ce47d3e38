//! Plain words for why a feed could not be fetched, and whether that may pass.

use std::io::{self, ErrorKind, Read};

use ureq::http::Response;
use ureq::{Body, Error};

use super::address::Address;
use super::proxy;
use super::request::header;
use super::retry::{Setback, asked_pause};
use super::review::is_bot_challenge;
use crate::config::cause;

/// Whether https is not on offer. Neither a bad certificate nor silence shows that.
pub(super) fn is_lack_of_tls(error: &Error) -> bool {
    let Error::Io(inner) = error else { return matches!(error, Error::ConnectionFailed) };
    match inner.kind() {
        // After the handshake, such an error has a cause attached.
        ErrorKind::UnexpectedEof => inner.get_ref().is_none(),
        ErrorKind::InvalidData => !inner.to_string().contains("certificate"),
        kind => kind == ErrorKind::ConnectionRefused || is_dropped(kind),
    }
}

fn is_dropped(kind: ErrorKind) -> bool {
    matches!(
        kind,
        ErrorKind::UnexpectedEof
            | ErrorKind::ConnectionReset
            | ErrorKind::ConnectionAborted
            | ErrorKind::BrokenPipe
    )
}

fn is_passing(status: u16) -> bool {
    matches!(status, 429 | 502 | 503 | 504)
}

pub(super) fn of_request(error: &Error, address: &Address, timeout: u64) -> Setback {
    let may_pass = match error {
        Error::Io(error) => is_dropped(error.kind()),
        // The client gives the proxy's status only in words.
        Error::ConnectProxyFailed(why) => why.split([' ', '/']).flat_map(str::parse).any(is_passing),
        _ => false,
    };
    let route = proxy::setting(address).map(|(name, _)| format!(" (through the proxy in {name})"));
    Setback::new(describe(error, timeout) + &route.unwrap_or_default(), may_pass)
}

/// Some of the client's own messages quote the URL, so only those known not to are passed on.
fn describe(error: &Error, timeout: u64) -> String {
    match error {
        Error::Timeout(_) => {
            format!("timed out: no whole answer within {timeout} s; --timeout gives the server longer")
        }
        Error::HostNotFound => "cannot find the host".to_owned(),
        Error::Io(error) if is_dropped(error.kind()) => {
            "the server closed the connection without an answer".to_owned()
        }
        Error::Io(error) if error.to_string().contains("UnknownIssuer") => {
            "no secure connection: the certificate is from no trusted authority; add yours to the system's, or name it in SSL_CERT_FILE".to_owned()
        }
        Error::Io(error) if error.kind() == ErrorKind::InvalidData => {
            format!("no secure connection: {error}")
        }
        Error::Io(error) => format!("cannot connect: {}", cause(error)),
        Error::Rustls(error) => format!("no secure connection: {error}"),
        Error::ConnectionFailed => "cannot connect".to_owned(),
        Error::ConnectProxyFailed(why) => format!("the proxy refuses: {why}"),
        Error::LargeResponseHeader(_, most) => {
            format!("refused: beyond the limit of {most} bytes of response headers")
        }
        _ => "the server's answer is not valid HTTP".to_owned(),
    }
}

pub(super) fn of_body(error: &io::Error, got: usize, promised: Option<u64>, timeout: u64) -> Setback {
    match error.get_ref().and_then(|inner| inner.downcast_ref()) {
        Some(error @ Error::Timeout(_)) => describe(error, timeout).into(),
        _ => {
            let promised = promised.map(|length| format!(" of {length}")).unwrap_or_default();
            Setback::new(
                format!("the answer is cut short: the connection ended after {got}{promised} bytes"),
                true,
            )
        }
    }
}

pub(super) fn of_status(mut response: Response<Body>, redirected_to: Option<&str>) -> Setback {
    const TELLING_BYTES: u64 = 1 << 16;
    let (status, mut page) = (response.status(), Vec::new());
    if matches!(status.as_u16(), 403 | 429 | 503) {
        let _ = response.body_mut().as_reader().take(TELLING_BYTES).read_to_end(&mut page);
    }
    let is_challenge = header(&response, "cf-mitigated").is_some() || is_bot_challenge(&page);
    let hint = match status.as_u16() {
        _ if is_challenge => {
            "; this is a bot challenge, which no calendar client can pass: exempt the feed from it"
        }
        401 => "; the feed needs a sign-in: give credentials in the URL or with --header",
        403 => "; if the feed opens in a browser, it needs a sign-in, or the server turns other clients away",
        204 | 404 | 410 => {
            "; if the feed only has no events, answer 200 with a calendar, or subscriptions fail"
        }
        406 => "; like Google Calendar, calint sends no Accept header, and a feed must not depend on one",
        407 => "; the proxy needs a sign-in: give `user:password@` in its variable",
        _ => "",
    };
    let place = redirected_to.map(|url| format!(" at {url}")).unwrap_or_default();
    let asked = header(&response, "retry-after")
        .and_then(|value| asked_pause(&value, header(&response, "date").as_deref()));
    Setback {
        message: format!("the server answers with the status {status}{place}, not with a calendar{hint}"),
        retry_after: (is_passing(status.as_u16()) && !is_challenge).then(|| asked.unwrap_or_default()),
    }
}
