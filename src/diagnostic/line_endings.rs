//! The fix for line endings, worked out only when it is needed.

use crate::base::scan::lone_cr_ends_lines;
use crate::base::span::Span;

/// The edits that end every line in CRLF.
pub(super) fn line_ending_edits(text: &str) -> impl Iterator<Item = (Span, &str)> {
    let (bytes, lone_cr) = (text.as_bytes(), lone_cr_ends_lines(text));
    memchr::memchr2_iter(b'\r', b'\n', bytes).filter_map(move |at| {
        if bytes[at] == b'\r' {
            let ends_line = if lone_cr { bytes.get(at + 1) != Some(&b'\n') } else { at + 1 == bytes.len() };
            return ends_line.then(|| (Span::at(at + 1), "\n"));
        }
        match bytes[..at].iter().rev().take_while(|&&byte| byte == b'\r').count() {
            0 => Some((Span::at(at), "\r")),
            returns if returns == 1 || lone_cr => None,
            returns => Some((Span::new(at - returns, at - 1), "")),
        }
    })
}
