//! The header fields that say what a part is.

use std::ops::Range;

use mail_parser::parsers::MessageStream;

/// Ranges are in the entity that the header starts.
pub(crate) struct Header<'a> {
    bytes: &'a [u8],
    /// With the empty line that ends it.
    pub length: usize,
    /// In lower case.
    pub media_type: String,
    pub type_range: Range<usize>,
    /// Names are in lower case, and the continuations and encodings of RFC 2231 are undone.
    parameters: Vec<(String, String)>,
    file_name: Option<String>,
    /// In lower case; empty if there is none.
    pub encoding: String,
    pub encoding_range: Range<usize>,
}

impl<'a> Header<'a> {
    pub(super) fn read(bytes: &'a [u8], default_type: &str) -> Self {
        const NAMES: [&str; 3] = ["content-type", "content-transfer-encoding", "content-disposition"];
        let (mut values, mut current, mut length) = ([const { None::<Range<usize>> }; 3], None::<usize>, 0);
        for line in bytes.split_inclusive(|&byte| byte == b'\n') {
            let start = length;
            length += line.len();
            if matches!(line, b"\n" | b"\r\n") {
                break;
            } else if !matches!(line, [b' ' | b'\t', ..]) {
                let name = line.split(|&byte| byte == b':').next().unwrap_or_default();
                current = NAMES
                    .iter()
                    .position(|known| name.trim_ascii_end().eq_ignore_ascii_case(known.as_bytes()));
                current = current.filter(|&index| values[index].is_none() && name.len() < line.len());
                if let Some(index) = current {
                    values[index] = Some(start + name.len() + 1..length);
                }
            } else if let Some(value) = current.and_then(|index| values[index].as_mut()) {
                value.end = length;
            }
        }
        let [type_range, encoding_range, disposition] =
            values.map(|range| trimmed(bytes, range.unwrap_or(0..0)));
        let (media_type, parameters) = structured(&bytes[type_range.clone()]);
        let named = structured(&bytes[disposition]).1.into_iter().chain(parameters.iter().cloned());
        let file_name = named.into_iter().find(|(name, _)| name == "filename" || name == "name");
        Self {
            bytes,
            length,
            media_type: if media_type.is_empty() { default_type.to_owned() } else { media_type },
            type_range,
            file_name: file_name.map(|(_, value)| value.to_ascii_lowercase()),
            parameters,
            encoding: structured(&bytes[encoding_range.clone()]).0,
            encoding_range,
        }
    }

    pub fn parameters<'h>(&'h self, name: &'h str) -> impl Iterator<Item = &'h str> {
        self.parameters.iter().filter(move |(own, _)| own == name).map(|(_, value)| value.as_str())
    }

    pub fn parameter<'h>(&'h self, name: &'h str) -> Option<&'h str> {
        self.parameters(name).next()
    }

    /// The text of one occurrence of a parameter of Content-Type, or else the whole value.
    pub fn parameter_range(&self, name: &str, occurrence: usize) -> Range<usize> {
        let (mut start, mut is_quoted) = (self.type_range.start, false);
        let pieces = self.bytes[self.type_range.clone()].split(|&byte| {
            is_quoted ^= byte == b'"';
            byte == b';' && !is_quoted
        });
        let ranges = pieces.map(|piece| {
            start += piece.len() + 1;
            trimmed(self.bytes, start - piece.len() - 1..start - 1)
        });
        let has_name = |range: &Range<usize>| {
            let own = self.bytes[range.clone()].split(|byte| b"=*".contains(byte)).next().unwrap_or_default();
            own.trim_ascii().eq_ignore_ascii_case(name.as_bytes())
        };
        ranges.filter(has_name).nth(occurrence).unwrap_or(self.type_range.clone())
    }

    pub(super) fn has_calendar_file_name(&self) -> bool {
        self.file_name.as_ref().is_some_and(|name| [".ics", ".xcs"].iter().any(|end| name.ends_with(end)))
    }
}

pub(super) fn trimmed(bytes: &[u8], range: Range<usize>) -> Range<usize> {
    let start = range.end - bytes[range.clone()].trim_ascii_start().len();
    start..start + bytes[range].trim_ascii().len()
}

/// A field's leading token or media type, and its parameters.
fn structured(value: &[u8]) -> (String, Vec<(String, String)>) {
    // No real field is longer, and joining the pieces of RFC 2231 takes more than linear time.
    const LONGEST: usize = 16 * 1024;
    let line = [&value[..value.len().min(LONGEST)], b"\n"].concat();
    let parsed = MessageStream::new(&line).parse_content_type();
    let Some(field) = parsed.as_content_type() else { return Default::default() };
    let token =
        field.subtype().map_or(field.ctype().to_owned(), |subtype| format!("{}/{subtype}", field.ctype()));
    let attributes = field.attributes().unwrap_or_default().iter();
    let parameters =
        attributes.map(|attribute| (attribute.name.to_ascii_lowercase(), attribute.value.to_string()));
    (token.to_ascii_lowercase(), parameters.collect())
}
