//! From a file's bytes to text, and from places in that text back to the bytes.

mod code_page;
mod decode;
mod decoded;
mod input;
mod locate;
mod sniff;

pub(crate) use code_page::named_encoding;
pub(crate) use decode::utf16;
pub(crate) use decoded::Source;
use encoding_rs::Encoding;
pub(crate) use input::{Enclosure, Input, UTF8_MARK};
pub(crate) use locate::Locator;
pub(crate) use sniff::{Content, content, is_mail};

/// What a file is said to be in. Text that passes as UTF-8 is UTF-8 all the same.
#[derive(Clone, Copy)]
pub(crate) enum Charset<'a> {
    /// The `charset` of an HTTP response or a mail part.
    Transport(&'a str),
    /// What the user names, which outranks that.
    User(&'static Encoding),
}
