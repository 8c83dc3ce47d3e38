//! A file as it was saved.

use encoding_rs::Encoding;

pub(crate) const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

/// A file, and what its transport says of it.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub bytes: &'a [u8],
    pub charset: Option<Charset<'a>>,
    pub enclosure: Enclosure,
    /// If not, it is read into one tree however large it is.
    pub in_pieces: bool,
    /// Told of each stretch of bytes that will not be needed again soon, so that the pages of a
    /// mapped file can be given back.
    pub release: &'a (dyn Fn(&[u8]) + Sync),
}

impl<'a> Input<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, charset: None, enclosure: Enclosure::NONE, in_pieces: true, release: &|_| {} }
    }
}

/// The mail or stream that a calendar is a part of. The parts share the limits of one file.
#[derive(Clone, Copy)]
pub(crate) struct Enclosure {
    pub bytes: usize,
    pub parts: usize,
}

impl Enclosure {
    pub const NONE: Self = Self { bytes: 0, parts: 1 };
}

/// What a file is said to be in. Text that passes as UTF-8 is UTF-8 all the same.
#[derive(Clone, Copy)]
pub(crate) enum Charset<'a> {
    /// The `charset` of an HTTP response or a mail part.
    Transport(&'a str),
    /// What the user names, which outranks that.
    User(&'static Encoding),
}
