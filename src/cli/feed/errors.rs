//! Plain words for why a feed could not be fetched.

use std::io::{self, Read};

use ureq::http::Response;
use ureq::{Body, Error, Timeout};

use super::fetch::header;
use super::review::is_bot_challenge;
use crate::config::cause;

/// Whether https is not on offer. A bad certificate is not that: it must not lead to plain text.
pub(super) fn is_lack_of_tls(error: &Error) -> bool {
    let is_transport = matches!(
        error,
        Error::Io(_) | Error::Rustls(_) | Error::ConnectionFailed | Error::Timeout(Timeout::Connect)
    );
    is_transport && !error.to_string().contains("certificate")
}

/// Some of the client's own messages quote the URL, so only those known not to are passed on.
pub(super) fn of_request(error: &Error, timeout: u64) -> String {
    match error {
        Error::Timeout(Timeout::Connect) => {
            "timed out while connecting; --timeout gives the server longer".to_owned()
        }
        Error::Timeout(_) => {
            format!("timed out: no whole answer within {timeout} s; --timeout gives the server longer")
        }
        Error::HostNotFound => "cannot find the host".to_owned(),
        Error::Io(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
            "the server closed the connection without an answer".to_owned()
        }
        Error::Io(error) if error.kind() == io::ErrorKind::InvalidData => {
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

pub(super) fn of_body(error: &io::Error, got: usize, promised: Option<u64>, timeout: u64) -> String {
    match error.get_ref().and_then(|inner| inner.downcast_ref()) {
        Some(error @ Error::Timeout(_)) => of_request(error, timeout),
        _ => {
            let promised = promised.map(|length| format!(" of {length}")).unwrap_or_default();
            format!("the answer is cut short: the connection ended after {got}{promised} bytes")
        }
    }
}

pub(super) fn of_status(mut response: Response<Body>, redirected_to: Option<&str>) -> String {
    const TELLING_BYTES: u64 = 1 << 16;
    let (status, mut page) = (response.status(), Vec::new());
    if matches!(status.as_u16(), 403 | 429 | 503) {
        let _ = response.body_mut().as_reader().take(TELLING_BYTES).read_to_end(&mut page);
    }
    let hint = match status.as_u16() {
        _ if header(&response, "cf-mitigated").is_some() || is_bot_challenge(&page) => {
            "; this is a bot challenge, which no calendar client can pass: exempt the feed from it"
        }
        401 => "; the feed needs a sign-in: give credentials in the URL or with --header",
        403 => "; if the feed opens in a browser, it needs a sign-in, or the server turns other clients away",
        204 | 404 | 410 => {
            "; if the feed only has no events, answer 200 with a calendar, or subscriptions fail"
        }
        406 => "; like Google Calendar, calint sends no Accept header, and a feed must not depend on one",
        _ => "",
    };
    let place = redirected_to.map(|url| format!(" at {url}")).unwrap_or_default();
    format!("the server answers with the status {status}{place}, not with a calendar{hint}")
}
