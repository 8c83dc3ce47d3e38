//! What is wrong with how a feed is served.

use encoding_rs::{Encoding, UTF_8};

use crate::base::quote;
use crate::catalog::Rule;
use crate::diagnostic::{Diagnostic, Location, Position, Reach, Stakes};
use crate::engine::Report;
use crate::report::TRANSPORT;
use crate::rules::RuleSet;
use crate::source::{Content, content};

/// Some services are reported to drop events beyond about this size.
const LARGE_FEED_BYTES: usize = 1_000_000;

/// What a server said and did.
#[derive(Debug, Default)]
pub(in crate::cli) struct Served {
    /// In lower case.
    pub media_type: Option<String>,
    /// The whole URLs, which are never shown.
    pub redirects: Vec<String>,
    pub charset: Option<String>,
    pub compression: Option<String>,
    /// The last URL, without secrets.
    pub redirected_to: Option<String>,
    /// Whether the first redirect was permanent.
    pub has_moved: bool,
    /// A webcal URL that only plain http answers.
    pub lacks_tls: bool,
    pub has_validator: bool,
    pub has_extension: bool,
}

impl Served {
    #[cfg(feature = "http")]
    pub(super) fn set_content_type(&mut self, header: Option<String>) {
        let mut parts = header.iter().flat_map(|header| header.split(';'));
        self.media_type =
            parts.next().map(|name| name.trim().to_ascii_lowercase()).filter(|name| !name.is_empty());
        let charset = parts
            .filter_map(|part| part.split_once('='))
            .find(|(name, _)| name.trim().eq_ignore_ascii_case("charset"));
        self.charset = charset.map(|(_, value)| value.trim().trim_matches('"').to_owned());
    }

    /// Adds to the report on the feed's `bytes`.
    pub fn review(&self, bytes: &[u8], report: &mut Report<'_>, rules: &RuleSet) {
        let no_calendar = rules.info(Rule::NOT_A_CALENDAR).name;
        // The headers of a page that is no calendar are beside the point.
        if let Some(diagnostic) = report.diagnostics.iter_mut().find(|found| *found.rule == *no_calendar) {
            return self.explain_page(bytes, diagnostic);
        }
        let faults = self.faults(bytes, &report.text).into_iter();
        let described = faults.filter_map(|(rule, message)| {
            let mut diagnostic = diagnostic(rules, rule, message?)?;
            if rule == Rule::WRONG_CHARSET && simdutf8::basic::from_utf8(bytes).is_err() {
                // The new label alone would garble what readers now get right.
                diagnostic.help =
                    Some("convert the text to UTF-8, and only then say `charset=utf-8`".to_owned());
            }
            Some(diagnostic)
        });
        report.diagnostics.splice(..0, described);
    }

    fn explain_page(&self, bytes: &[u8], diagnostic: &mut Diagnostic) {
        if !mentions(bytes, &["<html", "<!doctype html", "<body", "<form"]) {
            return;
        }
        let sign_in = ["password", "sign in", "sign-in", "signin", "log in", "login"];
        let place = self.redirected_to.as_ref().map(|url| format!(" at {url}")).unwrap_or_default();
        let (what, help) = if is_bot_challenge(bytes) {
            ("a bot challenge (HTML)", "exempt the feed from it, as no calendar client can pass it")
        } else if mentions(bytes, &sign_in) || mentions(place.as_bytes(), &sign_in) {
            (
                "a sign-in page (HTML)",
                "use the feed's public or private address, or give credentials with --header",
            )
        } else {
            ("an HTML page", "use the address of the feed itself, not of a page that links to it")
        };
        diagnostic.message = format!("the server answers with {what}{place}, not with a calendar");
        diagnostic.help = Some(help.to_owned());
    }

    fn faults(&self, bytes: &[u8], text: &str) -> [(Rule, Option<String>); 8] {
        let expected = match content(text.as_bytes()) {
            Content::Xml if mentions(text.as_bytes(), &["<vcalendar", ":vcalendar", "<icalendar"]) => {
                "application/calendar+xml"
            }
            Content::Json if text.trim_start().starts_with('[') => "application/calendar+json",
            _ => "text/calendar",
        };
        let wrong_type = match self.media_type.as_deref() {
            None => Some(format!("the feed is served without a media type; it should be {expected}")),
            Some(given) => (given != expected)
                .then(|| format!("the feed is served as {}, not as {expected}", quote(given))),
        };
        let needs_charset = wrong_type.is_none() && expected == "text/calendar";
        let moved_to = self.redirected_to.as_ref().filter(|_| self.has_moved);
        let megabytes = bytes.len() as f64 / 1e6;
        [
            (Rule::WRONG_MEDIA_TYPE, wrong_type),
            (Rule::WRONG_CHARSET, self.charset_fault(bytes, needs_charset)),
            (Rule::FEED_MOVED, moved_to.map(|url| format!("the feed has moved for good, to {url}"))),
            (
                Rule::FEED_WITHOUT_TLS,
                self.lacks_tls.then(|| "the webcal address answers over http, but not over https".to_owned()),
            ),
            (
                Rule::UNREQUESTED_COMPRESSION,
                self.compression
                    .as_ref()
                    .map(|name| format!("the feed is compressed with {name}, which was not asked for")),
            ),
            (
                Rule::LARGE_FEED,
                (bytes.len() > LARGE_FEED_BYTES)
                    .then(|| format!("the feed is {megabytes:.1} MB, and some services take about 1 MB")),
            ),
            (
                Rule::NO_CACHE_VALIDATOR,
                (!self.has_validator)
                    .then(|| "the feed is served with neither ETag nor Last-Modified".to_owned()),
            ),
            (
                Rule::URL_WITHOUT_EXTENSION,
                (!self.has_extension).then(|| "the path of the feed's URL does not end in .ics".to_owned()),
            ),
        ]
    }

    fn charset_fault(&self, bytes: &[u8], is_needed: bool) -> Option<String> {
        let Some(charset) = &self.charset else {
            return is_needed.then(|| "the feed is served without a charset".to_owned());
        };
        let is_utf8 = simdutf8::basic::from_utf8(bytes).is_ok();
        let problem = match Encoding::for_label(charset.as_bytes()) {
            _ if charset.eq_ignore_ascii_case("utf-8") => return None,
            _ if charset.eq_ignore_ascii_case("us-ascii") && bytes.is_ascii() => return None,
            Some(encoding) if encoding == UTF_8 => "which is not how utf-8 is spelt",
            None => "which is not a known one",
            Some(_) if is_utf8 && !bytes.is_ascii() => "but its text is UTF-8",
            Some(_) => "not utf-8",
        };
        Some(format!("the feed is served with the charset {}, {problem}", quote(charset)))
    }
}

fn mentions(page: &[u8], words: &[&str]) -> bool {
    const TELLING_BYTES: usize = 1 << 18;
    let start = page[..page.len().min(TELLING_BYTES)].to_ascii_lowercase();
    words.iter().any(|word| memchr::memmem::find(&start, word.as_bytes()).is_some())
}

pub(super) fn is_bot_challenge(page: &[u8]) -> bool {
    mentions(
        page,
        &[
            "just a moment...",
            "checking your browser",
            "enable javascript and cookies",
            "you are human",
            "not a bot",
        ],
    )
}

/// `None` if the rule is off.
fn diagnostic(rules: &RuleSet, rule: Rule, message: String) -> Option<Diagnostic> {
    let (info, start) = (rules.info(rule), Position { line: 1, column: 1, offset: 0 });
    Some(Diagnostic {
        rule: info.name.into(),
        severity: rules.severity(rule)?,
        message,
        location: Location { start, end: start, ..Location::default() },
        related: Vec::new(),
        uid: None,
        help: Some(info.help.to_owned()),
        reference: (!info.reference.is_empty()).then(|| info.reference.to_owned()),
        count: 1,
        effects: crate::readers::Effects::UNKNOWN,
        label: None,
        component: None,
        group: Some(TRANSPORT.to_owned()),
        formerly: &[],
        fix: None,
        fixable: None,
        part: None,
        reach: Reach { stakes: Stakes::Layout, ..Reach::default() },
    })
}
