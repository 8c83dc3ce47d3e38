//! From a file's bytes to text, and from places in that text back to the bytes.

mod code_page;
mod decode;
mod decoded;
mod input;
mod locate;
mod pieces;
mod sniff;

pub(crate) use code_page::named_encoding;
pub(crate) use decode::utf16;
pub(crate) use decoded::Source;
pub(crate) use input::{Charset, Enclosure, Input, UTF8_MARK};
pub(crate) use locate::Locator;
pub(crate) use pieces::{PIECE_BYTES, first_entry};
pub(crate) use sniff::{Content, content, is_mail};
