//! The certificate authorities that calint trusts.

use std::sync::LazyLock;

use ureq::tls::{Certificate, RootCerts};

/// Read once, for the first secure connection.
pub(super) fn trusted() -> Result<RootCerts, String> {
    static TRUSTED: LazyLock<Result<RootCerts, String>> = LazyLock::new(load);
    TRUSTED.clone()
}

/// The system's and the bundled ones, since a bare container has none. A variable replaces both.
fn load() -> Result<RootCerts, String> {
    let setting = |name| std::env::var_os(name).filter(|value| !value.is_empty());
    let (file, folders) = (setting("SSL_CERT_FILE"), setting("SSL_CERT_DIR"));
    let mut authorities = Vec::new();
    if let Some(file) = &file {
        let found = rustls_native_certs::load_certs_from_paths(Some(file.as_ref()), None);
        if found.certs.is_empty() {
            let why = std::fs::read(file).map_or_else(
                |error| crate::config::cause(&error),
                |_| "it holds no PEM certificate".to_owned(),
            );
            return Err(format!("cannot read SSL_CERT_FILE: {why}"));
        }
        authorities = found.certs;
    }
    for folder in folders.iter().flat_map(std::env::split_paths) {
        authorities.extend(rustls_native_certs::load_certs_from_paths(None, Some(&folder)).certs);
    }
    if authorities.is_empty() {
        authorities = rustls_native_certs::load_native_certs().certs;
        authorities.extend_from_slice(webpki_root_certs::TLS_SERVER_ROOT_CERTS);
    }
    Ok(authorities.iter().map(|authority| Certificate::from_der(authority).to_owned()).into())
}
