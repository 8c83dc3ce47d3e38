//! Fetching a feed as a calendar service would: no cookies, no `Accept`, no compression asked for.

use std::io::{self, Read};
use std::time::{Duration, Instant};

use base64::Engine;
use ureq::http::header::{AUTHORIZATION, HeaderMap, HeaderName, HeaderValue};
use ureq::http::{Response, Uri};
use ureq::tls::{PemItem, RootCerts, TlsConfig, parse_pem};
use ureq::{Agent, Body, Proxy};

use super::address::Address;
use super::{FeedOptions, Served, errors};
use crate::cli::input::without_secrets;
use crate::config::cause;

const MOST_REDIRECTS: usize = 10;

/// Errors are sentences for the user, and never hold a header, user info or a query string.
impl FeedOptions {
    pub(super) fn fetch(&self, url: &str) -> Result<(Vec<u8>, Served), String> {
        let (mut given, credentials) = Address::parse(url).ok_or(
            "not a valid http, https or webcal URL; in a password, write `/`, `?` and `#` as %2F, %3F and %23",
        )?;
        let headers = self.headers(credentials)?;
        let deadline = Instant::now() + Duration::from_secs(self.timeout);
        let mut served = Served::default();
        let mut answer = request(&given, Some(&headers), deadline)?;
        // Clients differ on what webcal stands for. Credentials never fall back to plain text.
        let is_webcal = crate::scan::starts_with_token(url, "webcal:");
        if is_webcal && answer.as_ref().is_err_and(errors::is_lack_of_tls) {
            if !headers.is_empty() {
                return Err(
                    "the server does not answer over https; to send credentials in plain text, write http://"
                        .to_owned(),
                );
            }
            (given.is_secure, served.lacks_tls) = (false, true);
            answer = request(&given, None, deadline)?;
        }
        let mut at = given.clone();
        for _ in 0..=MOST_REDIRECTS {
            let response = answer.map_err(|error| errors::of_request(&error, self.timeout))?;
            let status = response.status().as_u16();
            if !matches!(status, 301 | 302 | 303 | 307 | 308) {
                served.has_extension = [".ics", ".ifb", ".xcs"]
                    .iter()
                    .any(|end| given.path().to_ascii_lowercase().ends_with(end));
                return self.receive(response, served);
            }
            let location = header(&response, "location")
                .ok_or(format!("the server redirects ({status}) without saying where"))?;
            at = at
                .follow(&location)
                .ok_or("the server redirects to something that is no http or https URL")?;
            served.has_moved |= served.redirected_to.is_none() && matches!(status, 301 | 308);
            served.redirected_to = Some(without_secrets(&at.to_string()));
            answer = request(&at, given.trusts(&at).then_some(&headers), deadline)?;
        }
        Err(format!(
            "refused: beyond the limit of {MOST_REDIRECTS} redirects; they may form a loop, or wait for a cookie"
        ))
    }

    fn headers(&self, credentials: Option<Vec<u8>>) -> Result<HeaderMap, String> {
        let parse = |line: &str| {
            let (name, value) = line.split_once(':')?;
            Some((HeaderName::try_from(name.trim()).ok()?, HeaderValue::try_from(value.trim()).ok()?))
        };
        let mut headers = HeaderMap::new();
        for line in &self.headers {
            let (name, value) = parse(line).ok_or("--header takes one line of the form `Name: value`")?;
            headers.append(name, value);
        }
        let basic =
            credentials.map(|pair| format!("Basic {}", base64::prelude::BASE64_STANDARD.encode(pair)));
        if let Some(value) = basic.and_then(|basic| HeaderValue::try_from(basic).ok()) {
            headers.entry(AUTHORIZATION).or_insert(value);
        }
        Ok(headers)
    }

    fn receive(&self, mut response: Response<Body>, mut served: Served) -> Result<(Vec<u8>, Served), String> {
        if !matches!(response.status().as_u16(), 200 | 203) {
            return Err(errors::of_status(response, served.redirected_to.as_deref()));
        }
        served.set_content_type(header(&response, "content-type"));
        served.has_validator =
            ["etag", "last-modified"].iter().any(|name| response.headers().contains_key(*name));
        served.compression = header(&response, "content-encoding")
            .map(|name| name.to_ascii_lowercase())
            .filter(|name| name != "identity" && !name.is_empty());
        let promised = response.body().content_length();
        let cut_short = |error: io::Error, got| errors::of_body(&error, got, promised, self.timeout);
        if promised.is_some_and(|length| length > self.max_feed_size << 20) {
            return Err(self.too_large());
        }
        let sent = self.read_to_cap(response.body_mut().as_reader(), cut_short)?;
        let damaged =
            |error: io::Error, _| format!("the compressed answer is cut short or damaged: {}", cause(&error));
        let body = match served.compression.as_deref() {
            None => sent,
            Some("gzip" | "x-gzip") => {
                self.read_to_cap(flate2::read::MultiGzDecoder::new(&sent[..]), damaged)?
            }
            Some("deflate") => self.read_to_cap(flate2::read::ZlibDecoder::new(&sent[..]), damaged)?,
            Some(other) => {
                return Err(format!(
                    "the answer has the content encoding {}, which was not asked for",
                    crate::diagnostic::quote(other)
                ));
            }
        };
        Ok((body, served))
    }

    fn read_to_cap(
        &self,
        reader: impl Read,
        explain: impl Fn(io::Error, usize) -> String,
    ) -> Result<Vec<u8>, String> {
        let (cap, mut bytes) = (self.max_feed_size << 20, Vec::new());
        reader.take(cap + 1).read_to_end(&mut bytes).map_err(|error| explain(error, bytes.len()))?;
        if bytes.len() as u64 > cap { Err(self.too_large()) } else { Ok(bytes) }
    }

    fn too_large(&self) -> String {
        format!(
            "refused: beyond the limit of {} MiB in one feed; --max-feed-size raises it",
            self.max_feed_size
        )
    }
}

pub(super) fn header(response: &Response<Body>, name: &str) -> Option<String> {
    response.headers().get(name).map(|value| String::from_utf8_lossy(value.as_bytes()).trim().to_owned())
}

/// The outer error is one of the set-up, the inner one of the exchange.
fn request(
    address: &Address,
    headers: Option<&HeaderMap>,
    deadline: Instant,
) -> Result<Result<Response<Body>, ureq::Error>, String> {
    let uri = address.uri().ok_or("the server redirects to a malformed URL")?;
    let left = deadline.saturating_duration_since(Instant::now());
    let config = Agent::config_builder()
        .http_status_as_error(false)
        .max_redirects(0)
        .user_agent(concat!("calint/", env!("CARGO_PKG_VERSION")))
        .accept("")
        .accept_encoding("identity")
        .proxy(proxy_for(&uri, address.is_secure)?)
        .tls_config(
            TlsConfig::builder()
                .root_certs(if address.is_secure { trusted_roots()? } else { RootCerts::WebPki })
                .build(),
        )
        // Half, so that a port which never answers leaves time for webcal's other scheme.
        .timeout_connect(Some(left / 2))
        .timeout_global(Some(left));
    let request = config.build().new_agent().get(uri);
    Ok(headers
        .into_iter()
        .flatten()
        .fold(request, |request, (name, value)| request.header(name, value))
        .call())
}

/// The client's own choice would send https through `http_proxy`, and the other way round.
fn proxy_for(uri: &Uri, is_secure: bool) -> Result<Option<Proxy>, String> {
    let own = if is_secure { ["https_proxy", "HTTPS_PROXY"] } else { ["http_proxy", "HTTP_PROXY"] };
    let setting = |name| Some((name, std::env::var(name).ok().filter(|url| !url.is_empty())?));
    let Some((name, url)) = own.into_iter().chain(["all_proxy", "ALL_PROXY"]).find_map(setting) else {
        return Ok(None);
    };
    if Proxy::try_from_env().is_some_and(|proxy| proxy.is_no_proxy(uri)) {
        return Ok(None);
    }
    let proxy = Proxy::new(&url).ok().filter(|_| !url.to_ascii_lowercase().starts_with("socks"));
    proxy.map(Some).ok_or(format!("{name} is not the URL of an http or https proxy"))
}

fn trusted_roots() -> Result<RootCerts, String> {
    let Some(path) = std::env::var_os("SSL_CERT_FILE").filter(|path| !path.is_empty()) else {
        return Ok(RootCerts::WebPki);
    };
    let pem = std::fs::read(path).map_err(|error| format!("cannot read SSL_CERT_FILE: {}", cause(&error)))?;
    let certificates = parse_pem(&pem).filter_map(|item| match item {
        Ok(PemItem::Certificate(certificate)) => Some(certificate),
        _ => None,
    });
    Ok(certificates.into())
}
