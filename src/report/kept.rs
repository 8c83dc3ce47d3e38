//! What the HTML report keeps of an input. Its calendar is worked out last, and only if there is room.

use crate::diagnostic::{Diagnostic, Findings};
use crate::engine::Linter;
use crate::source::{Charset, Input, Source, is_mail};
use crate::value::DateTime;

pub(crate) struct Kept {
    pub current: Version,
    pub previous: Option<Version>,
}

pub(crate) struct Version {
    /// Decoded, as the spans of diagnostics refer to it.
    pub text: String,
    /// The parts of a mail have their own encodings.
    mail: Option<Vec<u8>>,
}

impl Version {
    pub fn of(input: Input<'_>, linter: &Linter) -> Self {
        let mail = is_mail(input.bytes).then(|| input.bytes.to_vec());
        let input = if mail.is_some() { Input::new(input.bytes) } else { input };
        Self {
            text: Source::decode(input, &mut Findings::new(&linter.rules.severities)).text.into_owned(),
            mail,
        }
    }

    /// `mask` must keep the length of what it is given.
    pub fn masked(self, mask: impl Fn(&[u8]) -> Vec<u8>) -> Self {
        let text = String::from_utf8_lossy(&mask(self.text.as_bytes())).into_owned();
        Self { text, mail: self.mail.as_deref().map(mask) }
    }

    pub(super) fn input(&self) -> Input<'_> {
        match &self.mail {
            Some(bytes) => Input::new(bytes),
            None => Input { charset: Some(Charset::Transport("utf-8")), ..Input::new(self.text.as_bytes()) },
        }
    }

    /// The date that a diagnostic points at, as `2026-01-05`.
    pub(super) fn date_at(&self, diagnostic: &Diagnostic) -> Option<String> {
        let marked = self.text.get(diagnostic.location.span.range())?;
        let digits: String = marked.chars().take(32).filter(char::is_ascii_digit).take(8).collect();
        DateTime::read(&digits).map(|date| crate::civil::Date::of(date.local).to_string())
    }
}
