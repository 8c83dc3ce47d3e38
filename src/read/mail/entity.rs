//! The parts of a mail, and their place in the file.

use std::ops::Range;

/// Where bytes lie in the file.
#[derive(Clone, Debug)]
pub(crate) enum Place {
    /// As they are, from this offset.
    At(usize),
    /// Somewhere in this encoded body.
    Encoded(Range<usize>),
}

impl Place {
    /// The stretch of the file that holds this range of the bytes.
    pub fn locate(&self, range: Range<usize>) -> Range<usize> {
        match self {
            Self::At(start) => start + range.start..start + range.end,
            Self::Encoded(body) => body.clone(),
        }
    }

    pub(super) fn skip(&self, length: usize) -> Self {
        match self {
            Self::At(start) => Self::At(start + length),
            encoded => encoded.clone(),
        }
    }
}

/// What keeps a part from being read: a stretch of bytes, and a message.
pub(crate) type Fault = (Range<usize>, String);

/// A message or a part, with its header. A part keeps the line break before the next boundary, as
/// senders count on it to end their last line.
#[derive(Clone)]
pub(super) struct Entity<'a> {
    pub bytes: &'a [u8],
    pub place: Place,
    pub number: String,
    pub depth: usize,
    /// The transfer encodings around it.
    pub encodings: usize,
    pub alternative: Option<usize>,
    pub bundle: Option<usize>,
    pub default_type: &'static str,
}
