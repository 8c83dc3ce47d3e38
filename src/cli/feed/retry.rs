//! Trying again after a failure that may pass.

use std::time::{Duration, Instant, SystemTime};

const MOST_TRIES: u32 = 4;
/// Doubles with each try.
const FIRST_PAUSE: Duration = Duration::from_millis(500);

/// Why one try failed.
pub(super) struct Setback {
    /// A sentence for the user, which never holds a header, user info or a query.
    pub message: String,
    /// The least pause before another try. `None` if that would fail in the same way.
    pub retry_after: Option<Duration>,
}

impl Setback {
    pub fn new(message: String, may_pass: bool) -> Self {
        Self { message, retry_after: may_pass.then_some(Duration::ZERO) }
    }
}

impl<Message: Into<String>> From<Message> for Setback {
    fn from(message: Message) -> Self {
        Self::new(message.into(), false)
    }
}

/// Never sleeps past the deadline.
pub(super) fn until<T>(
    deadline: Instant,
    mut attempt: impl FnMut() -> Result<T, Setback>,
) -> Result<T, String> {
    let mut tries = 0;
    loop {
        tries += 1;
        let Setback { message, retry_after } = match attempt() {
            Ok(done) => return Ok(done),
            Err(setback) => setback,
        };
        let Some(asked) = retry_after else { return Err(message) };
        let message = if tries > 1 { format!("{message} (tried {tries} times)") } else { message };
        let (pause, left) =
            (asked.max(FIRST_PAUSE * (1 << (tries - 1))), deadline.saturating_duration_since(Instant::now()));
        if asked > left {
            return Err(format!(
                "{message}; its Retry-After asks for {} s, more than --timeout leaves",
                asked.as_secs()
            ));
        } else if tries == MOST_TRIES || pause >= left {
            return Err(message);
        }
        std::thread::sleep(pause);
    }
}

/// What a `Retry-After` header asks for (RFC 9110 10.2.3). A date counts from the answer's own `Date`,
/// as the two clocks may differ.
pub(super) fn asked_pause(retry_after: &str, date: Option<&str>) -> Option<Duration> {
    if !retry_after.is_empty() && retry_after.bytes().all(|byte| byte.is_ascii_digit()) {
        return Some(Duration::from_secs(retry_after.parse().unwrap_or(u64::MAX)));
    }
    let now = date.and_then(|date| httpdate::parse_http_date(date).ok()).unwrap_or_else(SystemTime::now);
    httpdate::parse_http_date(retry_after).ok()?.duration_since(now).ok()
}

#[cfg(test)]
mod tests {
    #[test]
    fn retry_after_is_seconds_or_a_date() {
        for (header, seconds) in [
            ("120", Some(120)),
            ("99999999999999999999999", Some(u64::MAX)),
            ("Mon, 05 Jan 2026 10:00:07 GMT", Some(7)),
            ("Monday, 05-Jan-26 10:01:00 GMT", Some(60)),
            ("Mon, 05 Jan 2026 09:00:00 GMT", None),
            ("-1", None),
        ] {
            let pause = super::asked_pause(header, Some("Mon, 05 Jan 2026 10:00:00 GMT"));
            assert_eq!(pause.map(|pause| pause.as_secs()), seconds, "{header}");
        }
    }
}
