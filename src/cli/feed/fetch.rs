//! Fetching a feed: webcal's two schemes, redirects, and the body within its limits.

use std::io::{self, Read};
use std::time::{Duration, Instant};

use ureq::Body;
use ureq::http::Response;
use ureq::http::header::{AUTHORIZATION, HeaderMap, HeaderName, HeaderValue};

use super::address::Address;
use super::errors;
use super::name::FeedName;
use super::options::FeedOptions;
use super::request::{self, Answer, header};
use super::retry::{self, Setback};
use super::review::Served;
use super::secrets::Secrets;
use crate::config::cause;

const MOST_REDIRECTS: usize = 10;

/// What every try at one feed shares.
struct Order<'o> {
    url: &'o str,
    address: Address,
    headers: HeaderMap,
    secrets: Secrets,
    deadline: Instant,
}

impl FeedOptions {
    /// The error is a sentence for the user.
    pub fn fetch(&self, url: &str) -> Result<(Vec<u8>, Served), String> {
        let (address, credentials) = Address::parse(url).ok_or(
            "not a valid http, https or webcal URL; in a password, write `/`, `?` and `#` as %2F, %3F and %23",
        )?;
        let (headers, secrets) = (self.headers(credentials)?, Secrets::of([url], self));
        let deadline = Instant::now() + Duration::from_secs(self.timeout);
        let order = Order { url, address, headers, secrets, deadline };
        retry::until(deadline, || self.attempt(&order)).map_err(|mut why| {
            order.secrets.mask(&mut why);
            why
        })
    }

    fn attempt(&self, order: &Order<'_>) -> Result<(Vec<u8>, Served), Setback> {
        let (given, mut answer) = self.first_answer(order)?;
        let path = given.path().to_ascii_lowercase();
        let mut served = Served {
            lacks_tls: given != order.address,
            has_extension: [".ics", ".ifb", ".xcs"].iter().any(|end| path.ends_with(end)),
            ..Served::default()
        };
        let mut at = given.clone();
        for _ in 0..=MOST_REDIRECTS {
            let response = answer.map_err(|error| errors::of_request(&error, &at, self.timeout))?;
            let status = response.status().as_u16();
            if !matches!(status, 301 | 302 | 303 | 307 | 308) {
                return self.receive(response, served);
            }
            let location = header(&response, "location")
                .ok_or(format!("the server redirects ({status}) without saying where"))?;
            at = at
                .follow(&location)
                .ok_or("the server redirects to something that is no http or https URL")?;
            let has_secret =
                || order.secrets.are_in(at.target()) || FeedName::of(order.url).is_repeated_in(at.target());
            if given.is_secure && !at.is_secure && has_secret() {
                return Err(
                    "refused: the server redirects to http, which would send the feed's secret in plain text"
                        .into(),
                );
            }
            served.has_moved |= served.redirected_to.is_none() && matches!(status, 301 | 308);
            served.redirects.push(at.to_string());
            served.redirected_to = Some(FeedName::of(&at.to_string()).masked());
            answer = request::get(&at, given.trusts(&at).then_some(&order.headers), order.deadline)?;
        }
        Err(format!(
            "refused: beyond the limit of {MOST_REDIRECTS} redirects; they may form a loop, or wait for a cookie"
        )
        .into())
    }

    /// Clients differ on what webcal stands for, so http is tried too, if there is no secret to send.
    fn first_answer(&self, order: &Order<'_>) -> Result<(Address, Answer), Setback> {
        let mut address = order.address.clone();
        let is_webcal = crate::base::scan::starts_with_token(order.url, "webcal:");
        let error = match request::get(&address, Some(&order.headers), order.deadline)? {
            Err(error) if is_webcal && errors::is_lack_of_tls(&error) => error,
            answer => return Ok((address, answer)),
        };
        let mut secure = errors::of_request(&error, &address, self.timeout);
        if !order.headers.is_empty() || FeedName::of(order.url).is_private() {
            secure.message = format!(
                "the server does not answer over https ({}); to send credentials or a private URL in plain text, write http://",
                secure.message
            );
            return Err(secure);
        }
        address.is_secure = false;
        match request::get(&address, None, order.deadline)? {
            // The secure connection may only have been dropped.
            Err(_) if secure.retry_after.is_some() => Err(secure),
            answer => Ok((address, answer)),
        }
    }

    fn headers(&self, credentials: Option<Vec<u8>>) -> Result<HeaderMap, String> {
        let parse = |line: &str| {
            let (name, value) = line.split_once(':')?;
            Some((HeaderName::try_from(name.trim()).ok()?, HeaderValue::try_from(value.trim()).ok()?))
        };
        let mut headers = HeaderMap::new();
        for line in self.header_lines() {
            let (name, value) = parse(line).ok_or("--header takes lines of the form `Name: value`")?;
            headers.append(name, value);
        }
        if let Some(pair) = credentials {
            headers.entry(AUTHORIZATION).or_insert(request::basic(&pair));
        }
        Ok(headers)
    }

    fn receive(
        &self,
        mut response: Response<Body>,
        mut served: Served,
    ) -> Result<(Vec<u8>, Served), Setback> {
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
        let damaged = |error: io::Error, _| {
            format!("the compressed answer is cut short or damaged: {}", cause(&error)).into()
        };
        let body = match served.compression.as_deref() {
            None => sent,
            Some("gzip" | "x-gzip") => {
                self.read_to_cap(flate2::read::MultiGzDecoder::new(&sent[..]), damaged)?
            }
            Some("deflate") => self.read_to_cap(flate2::read::ZlibDecoder::new(&sent[..]), damaged)?,
            Some(other) => {
                return Err(format!(
                    "the answer has the content encoding {}, which was not asked for",
                    crate::base::quote(other)
                )
                .into());
            }
        };
        Ok((body, served))
    }

    fn read_to_cap(
        &self,
        reader: impl Read,
        explain: impl Fn(io::Error, usize) -> Setback,
    ) -> Result<Vec<u8>, Setback> {
        let (cap, mut bytes) = (self.max_feed_size << 20, Vec::new());
        reader.take(cap + 1).read_to_end(&mut bytes).map_err(|error| explain(error, bytes.len()))?;
        if bytes.len() as u64 > cap { Err(self.too_large()) } else { Ok(bytes) }
    }

    fn too_large(&self) -> Setback {
        format!(
            "refused: beyond the limit of {} MiB in one feed; --max-feed-size raises it",
            self.max_feed_size
        )
        .into()
    }
}
