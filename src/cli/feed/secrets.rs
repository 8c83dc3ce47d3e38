//! Masking a feed's secrets where its server repeats them: in the calendar, in an error page or in a
//! redirect.

use std::borrow::Cow;

use foldhash::HashSet;
use percent_encoding::percent_decode_str;

use super::name::{FeedName, without_extension};
use super::options::FeedOptions;
use super::token::tokens;
use crate::diagnostic::Diagnostic;
use crate::engine::Report;

/// Any so many characters of a secret are masked, since messages quote text cut short.
const PIECE: usize = 10;

const BASE64_MARKS: [char; 3] = ['+', '/', '='];

/// In lower case, a character in each byte.
type Piece = u128;

#[derive(Default)]
pub(in crate::cli) struct Secrets(HashSet<Piece>);

impl Secrets {
    /// The tokens in these URLs, and in the headers that go with them.
    pub fn of<'u>(urls: impl IntoIterator<Item = &'u str>, options: &FeedOptions) -> Self {
        let mut secrets = Self::default();
        for name in urls.into_iter().map(FeedName::of) {
            name.secret_segments().for_each(|segment| secrets.add(without_extension(segment), true));
            name.query_items().for_each(|(key, value)| secrets.add(value, announces_secret(key)));
            secrets.add(name.user, false);
            options.header_lines().for_each(|line| secrets.add(line, false));
        }
        secrets
    }

    /// Adds the tokens in `text` or, if it has none but is a secret for another reason, all of it.
    fn add(&mut self, text: &str, is_secret: bool) {
        let decoded = percent_decode_str(text).decode_utf8_lossy();
        let mut found = Vec::from_iter(tokens(&decoded));
        let is_base64 = !decoded.contains([' ', ':', '.'])
            && decoded.contains(['+', '='])
            && tokens(&decoded.replace(BASE64_MARKS, "")).next().is_some();
        if is_base64 || (is_secret && found.is_empty()) {
            found.extend([text, &decoded]);
        }
        for token in found {
            for_each_piece(token.as_bytes(), |piece, _| _ = self.0.insert(piece));
        }
    }

    pub fn are_in(&self, text: &str) -> bool {
        matches!(self.masked(text.as_bytes()), Cow::Owned(_))
    }

    /// With a `*` for each character of a secret, so that positions hold.
    pub fn masked<'t>(&self, text: &'t [u8]) -> Cow<'t, [u8]> {
        let mut masked = Cow::Borrowed(text);
        if !self.0.is_empty() {
            for_each_piece(text, |piece, places| {
                if self.0.contains(&piece) {
                    places.iter().for_each(|&at| masked.to_mut()[at] = b'*');
                }
            });
        }
        masked
    }

    fn masked_text(&self, text: &str) -> Option<String> {
        match self.masked(text.as_bytes()) {
            Cow::Borrowed(_) => None,
            Cow::Owned(bytes) => Some(String::from_utf8_lossy(&bytes).into_owned()),
        }
    }

    pub fn mask(&self, text: &mut String) {
        if let Some(masked) = self.masked_text(text) {
            *text = masked;
        }
    }

    /// Returns whether there are any secrets to look for.
    pub fn mask_report(&self, report: &mut Report<'_>) -> bool {
        if self.0.is_empty() || report.diagnostics.is_empty() {
            return false;
        }
        if let Some(masked) = self.masked_text(&report.text) {
            report.text = masked.into();
        }
        report.diagnostics.iter_mut().for_each(|diagnostic| self.mask_diagnostic(diagnostic));
        true
    }

    fn mask_diagnostic(&self, diagnostic: &mut Diagnostic) {
        let Diagnostic { message, related, uid, help, label, component, group, fix, .. } = diagnostic;
        // With a mask in it, the fix would do harm.
        fix.take_if(|fix| self.are_in(&fix.title) || fix.edits.iter().any(|(_, text)| self.are_in(text)));
        let component = component.iter_mut().flat_map(|(name, summary)| summary.iter_mut().chain([name]));
        let related = related.iter_mut().map(|related| &mut related.message);
        let optional = [uid, help, label, group].into_iter().flatten();
        optional.chain(component).chain(related).chain([message]).for_each(|text| self.mask(text));
    }
}

/// Of an item in a query.
fn announces_secret(key: &str) -> bool {
    let key = key.to_ascii_lowercase();
    ["key", "token", "secret", "auth", "pass", "pwd", "sig", "hash"].iter().any(|word| key.contains(word))
}

/// Visits each stretch that could be of a token, with the positions of its bytes, through line folds.
fn for_each_piece(text: &[u8], mut visit: impl FnMut(Piece, &[usize; PIECE])) {
    let (mut piece, mut places, mut length): (Piece, _, _) = (0, [0; PIECE], 0);
    for (at, &byte) in text.iter().enumerate() {
        let is_break = |byte| matches!(byte, b'\r' | b'\n');
        if byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_' | b'+' | b'/' | b'=' | b'%') {
            piece = (piece << 8 | Piece::from(byte.to_ascii_lowercase())) & ((1 << (8 * PIECE)) - 1);
            places[length % PIECE] = at;
            length += 1;
            if length >= PIECE {
                visit(piece, &places);
            }
        } else if !(is_break(byte) || (matches!(byte, b' ' | b'\t') && at > 0 && is_break(text[at - 1]))) {
            length = 0;
        }
    }
}
