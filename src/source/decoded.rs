//! A file's text, and the way back to its bytes.

use std::borrow::Cow;

use encoding_rs::Encoding;

use super::sniff::Content;
use crate::base::splice::concatenated;

/// A file's text. Every span is an offset into it.
#[derive(Debug)]
pub(crate) struct Source<'a> {
    /// Without a byte-order mark.
    pub text: Cow<'a, str>,
    pub content: Content,
    /// What it was read as, if not UTF-8 throughout.
    pub encoding: Option<&'static Encoding>,
    /// Where large iCalendar text may be cut, if that was seen while its encoding was checked. A pass of
    /// its own has to map every page of the file once more.
    pub cuts: Option<Vec<usize>>,
    /// The bytes that one ASCII character takes in the file.
    pub(super) ascii_width: u32,
    /// Pairs of an offset in the text and in the file, wherever `ascii_width` does not lead from the
    /// pair before.
    pub(super) anchors: Vec<(u32, u32)>,
}

impl Source<'_> {
    pub fn into_owned(self) -> Source<'static> {
        let text = match self.text {
            // SAFETY: these are the bytes of a `str`.
            Cow::Borrowed(text) => unsafe { String::from_utf8_unchecked(concatenated(&[text.as_bytes()])) },
            Cow::Owned(text) => text,
        };
        Source { text: text.into(), ..self }
    }

    /// The offset in the file as saved.
    pub fn file_offset(&self, offset: usize) -> usize {
        let before = self.anchors.partition_point(|&(text, _)| text as usize <= offset);
        let (text, file) = before.checked_sub(1).map_or((0, 0), |index| self.anchors[index]);
        let next = self.anchors.get(before).map_or(usize::MAX, |&(_, file)| file as usize);
        (file as usize + (offset - text as usize) * self.ascii_width as usize).min(next)
    }

    /// The offset in the text of the character that starts at or after an offset in the file.
    pub fn text_offset(&self, in_file: usize) -> usize {
        let (mut low, mut high) = (0, self.text.len());
        while low < high {
            let middle = self.text.floor_char_boundary(low.midpoint(high));
            match self.file_offset(middle) < in_file {
                true => low = self.text.ceil_char_boundary(middle + 1),
                false => high = middle,
            }
        }
        low
    }

    /// New text in the file's encoding, if it has a way to write it.
    pub fn encode<'t>(&self, text: &'t str) -> Option<Cow<'t, [u8]>> {
        let utf16 = |order: fn(u16) -> [u8; 2]| Some(text.encode_utf16().flat_map(order).collect());
        match self.encoding {
            None => Some(text.as_bytes().into()),
            Some(encoding) if encoding == encoding_rs::UTF_16LE => utf16(u16::to_le_bytes),
            Some(encoding) if encoding == encoding_rs::UTF_16BE => utf16(u16::to_be_bytes),
            // A legacy code page may be only a guess.
            Some(_) => text.is_ascii().then(|| text.as_bytes().into()),
        }
    }
}
