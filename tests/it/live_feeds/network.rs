//! Retries, proxies and certificates.

use std::io::{Read, Write};
use std::net::TcpListener;

use super::server::{CERTIFICATE, HANG_UP, Server, answer, good, redirect, serve, serve_securely};
use crate::folder::{Folder, Ran};

fn check(arguments: &str, variables: &[(&str, &str)]) -> Ran {
    let folder = Folder::new();
    Ran::of(folder.command(&format!("check {arguments}")).envs(variables.iter().copied()))
}

fn requests(server: &Server) -> usize {
    server.requests.try_iter().count()
}

/// With how many requests it took.
fn tries(flags: &str, answers: Vec<Vec<u8>>) -> (Ran, usize) {
    let server = serve(answers);
    (check(&format!("{flags} http://{}/a.ics", server.host), &[]), requests(&server))
}

#[test]
fn a_passing_failure_is_retried() {
    let chunk = b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n5\r\nBEGIN\r\n".to_vec();
    let statuses = [429, 502, 503, 504].map(|status| answer(status, "Retry-After: 0\r\n", ""));
    for first in statuses.into_iter().chain([HANG_UP.to_vec(), good()[..150].to_vec(), chunk]) {
        let (ran, requests) = tries("", vec![first, good()]);
        assert_eq!((ran.expect(0).stderr.as_str(), requests), ("", 2));
    }
}

#[test]
fn retries_come_to_an_end() {
    let (ran, requests) = tries("", vec![good()[..150].to_vec(); 5]);
    ran.expect(2).complains("cut short").complains("tried 4 times");
    assert_eq!(requests, 4);
}

#[test]
fn a_lasting_failure_is_not_retried() {
    let dated = "Date: Mon, 05 Jan 2026 10:00:00 GMT\r\nRetry-After: Mon, 05 Jan 2026 10:02:00 GMT\r\n";
    for (first, why) in [
        (answer(404, "Retry-After: 0\r\n", ""), "404 Not Found"),
        (answer(500, "", ""), "500 Internal"),
        (answer(503, "", "Checking your browser"), "bot challenge"),
        (answer(429, "Retry-After: 3600\r\n", ""), "asks for 3600 s, more than --timeout"),
        (answer(503, dated, ""), "asks for 120 s, more than --timeout"),
    ] {
        let (ran, requests) = tries("", vec![first, good()]);
        ran.expect(2).complains(why);
        assert_eq!(requests, 1);
    }
}

#[test]
fn webcal_falls_back_neither_with_a_secret_nor_after_silence() {
    let server = serve(vec![good()]);
    for target in ["a.ics?team=1", "x7Kq2LmZ9pWv4RtB/a.ics"] {
        check(&format!("webcal://{}/{target}", server.host), &[]).expect(2).complains("write http://");
    }
    assert_eq!(requests(&server), 0);
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("webcal://{}/a.ics", silent.local_addr().unwrap());
    check(&format!("--timeout 1 {url}"), &[]).expect(2).complains("timed out");
    silent.set_nonblocking(true).unwrap();
    assert_eq!(silent.incoming().map_while(Result::ok).count(), 1);
}

#[test]
fn a_certificate_needs_a_trusted_authority() {
    let server = serve_securely(vec![HANG_UP.to_vec(), good(), good()]);
    let url = format!("webcal://{}/a.ics", server.host);
    check(&url, &[]).expect(2).complains("no trusted authority");
    check(&url, &[("SSL_CERT_FILE", "gone.pem")]).expect(2).complains("cannot read SSL_CERT_FILE");
    check(&url, &[("SSL_CERT_FILE", CERTIFICATE)]).expect(0).omits("feed-without-tls");
    let store = Folder::new().with("0a1b2c3d.0", std::fs::read(CERTIFICATE).unwrap());
    check(&url, &[("SSL_CERT_DIR", store.path("").to_str().unwrap())]).expect(0);
}

#[test]
fn a_redirect_does_not_take_the_secret_to_plain_http() {
    for target in ["x7Kq2LmZ9pWv4RtB", "x7Kq2LmZ9/a.ics", "token/opensesameplease", "a.ics?k=hunter2"] {
        let plain = serve(vec![good()]);
        let secure = serve_securely(vec![redirect(302, &format!("http://{}/{target}", plain.host))]);
        let url = format!("https://{}/{target}", secure.host);
        check(&url, &[("SSL_CERT_FILE", CERTIFICATE)]).expect(2).complains("in plain text");
        assert_eq!(requests(&plain), 0);
    }
}

#[test]
fn proxy_variables_apply_as_in_curl() {
    for (scheme, variables, is_proxied) in [
        ("http", "http_proxy", true),
        ("http", "HTTP_PROXY", cfg!(windows)),
        ("http", "https_proxy", false),
        ("http", "ALL_PROXY", true),
        ("http", "all_proxy NO_PROXY", false),
        ("https", "HTTPS_PROXY", true),
        ("https", "http_proxy", false),
        ("https", "https_proxy no_proxy", false),
    ] {
        let start = if scheme == "https" { serve_securely } else { serve };
        let (origin, proxy) = (start(vec![good()]), start(vec![good()]));
        let value =
            |name: &str| if name.eq_ignore_ascii_case("no_proxy") { "127.0.0.0/8" } else { &proxy.host };
        let variables: Vec<_> = variables
            .split(' ')
            .map(|name| (name, value(name)))
            .chain([("SSL_CERT_FILE", CERTIFICATE)])
            .collect();
        check(&format!("{scheme}://{}/a.ics", origin.host), &variables).expect(0);
        assert_eq!([requests(&proxy) > 0, requests(&origin) > 0], [is_proxied, !is_proxied], "{variables:?}");
    }
}

#[test]
fn a_proxy_gets_the_whole_url_with_its_host_in_ascii() {
    let proxy = serve(vec![good()]);
    check("http://Bücher.test/a.ics", &[("http_proxy", &format!("http://me:p%40ss@{}", proxy.host))])
        .expect(0);
    let request = proxy.requests.try_recv().unwrap();
    assert!(request.starts_with("get http://xn--bcher-kva.test/a.ics http/1.1\r\n"), "{request}");
    assert!(request.contains("\nhost: xn--bcher-kva.test\r") && request.matches("host:").count() == 1);
    assert!(request.contains("proxy-authorization: basic bwu6cebzcw=="), "{request}");
}

#[test]
fn a_socks_proxy_is_used() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let proxy = format!("socks5h://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        let mut stream = listener.accept().unwrap().0;
        for reply in [&[5, 0][..], &[5, 0, 0, 1, 0, 0, 0, 0, 0, 0], &good()] {
            assert!(stream.read(&mut [0; 1024]).unwrap() > 0);
            stream.write_all(reply).unwrap();
        }
    });
    check("http://feeds.test/a.ics", &[("all_proxy", &proxy)]).expect(0);
}
