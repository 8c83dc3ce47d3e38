//! One request, as a calendar service would make it: no cookies, no `Accept`, no compression asked for.

use std::time::Instant;

use base64::Engine;
use rustls::crypto::CryptoProvider;
use ureq::http::Response;
use ureq::http::header::{HOST, HeaderMap, HeaderValue, PROXY_AUTHORIZATION};
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Body, Error, Proxy, ProxyProtocol};

use super::address::Address;
use super::{certificates, forward, proxy};

pub(super) type Answer = Result<Response<Body>, Error>;

#[cfg(feature = "post-quantum")]
fn cryptography() -> CryptoProvider {
    rustls::crypto::aws_lc_rs::default_provider()
}

#[cfg(not(feature = "post-quantum"))]
#[allow(deprecated, reason = "ring lacks post-quantum key exchange, but builds in seconds")]
fn cryptography() -> CryptoProvider {
    rustls::crypto::ring::default_provider()
}

/// The outer error is one of the set-up.
pub(super) fn get(
    address: &Address,
    headers: Option<&HeaderMap>,
    deadline: Instant,
) -> Result<Answer, String> {
    let (proxy, mut headers) = (proxy::for_address(address)?, headers.cloned().unwrap_or_default());
    let protocol = proxy.as_ref().map(Proxy::protocol);
    let needs_tls = address.is_secure || protocol == Some(ProxyProtocol::Https);
    let authorities = if needs_tls { certificates::trusted()? } else { RootCerts::WebPki };
    let config = Agent::config_builder()
        .http_status_as_error(false)
        .max_redirects(0)
        .user_agent(concat!("calint/", env!("CARGO_PKG_VERSION")))
        .accept("")
        .accept_encoding("identity")
        .tls_config(
            TlsConfig::builder()
                .unversioned_rustls_crypto_provider(cryptography().into())
                .root_certs(authorities)
                .build(),
        )
        .timeout_global(Some(deadline.saturating_duration_since(Instant::now())));
    let is_forwarded =
        !address.is_secure && matches!(protocol, Some(ProxyProtocol::Http | ProxyProtocol::Https));
    let request = match proxy {
        Some(proxy) if is_forwarded => {
            let scheme = if needs_tls { "https" } else { "http" };
            add_proxy_headers(&mut headers, address, &proxy);
            forward::agent(config.proxy(None).build(), address.origin()).get(format!(
                "{scheme}://{}:{}{}",
                proxy.host(),
                proxy.port(),
                address.target()
            ))
        }
        proxy => config.proxy(proxy).build().new_agent().get(address.to_string()),
    };
    Ok(headers.iter().fold(request, |request, (name, value)| request.header(name, value)).call())
}

fn add_proxy_headers(headers: &mut HeaderMap, address: &Address, proxy: &Proxy) {
    if let Ok(host) = HeaderValue::try_from(address.authority()) {
        headers.entry(HOST).or_insert(host);
    }
    if let Some(user) = proxy.username() {
        let pair = format!("{user}:{}", proxy.password().unwrap_or_default());
        headers.insert(PROXY_AUTHORIZATION, basic(pair.as_bytes()));
    }
}

/// From `user:password`.
pub(super) fn basic(pair: &[u8]) -> HeaderValue {
    let value = format!("Basic {}", base64::prelude::BASE64_STANDARD.encode(pair));
    HeaderValue::try_from(value).expect("base64 is fit for a header")
}

pub(super) fn header(response: &Response<Body>, name: &str) -> Option<String> {
    response.headers().get(name).map(|value| String::from_utf8_lossy(value.as_bytes()).trim().to_owned())
}
