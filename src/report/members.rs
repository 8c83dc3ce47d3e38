//! Writing JSON. Diagnostics are written member by member: there may be half a million, and serde
//! would escape every key of each.

use std::io::{self, Write};

use serde::Serialize;

use crate::base::clean::{WORKFLOW_COMMAND, stand_in};

pub(super) fn write_value(out: &mut (impl Write + ?Sized), value: &impl Serialize) -> io::Result<()> {
    Ok(value.serialize(&mut serde_json::Serializer::with_formatter(out, Inert))?)
}

/// Also escapes what JSON allows in a string but a terminal or a CI runner would act on.
struct Inert;

impl serde_json::ser::Formatter for Inert {
    fn write_string_fragment<W: Write + ?Sized>(&mut self, out: &mut W, text: &str) -> io::Result<()> {
        let mut written = 0;
        if !is_plain(text) {
            for (at, character) in text.char_indices() {
                if stand_in(character).is_some() || text[at..].starts_with(WORKFLOW_COMMAND.0) {
                    write!(out, "{}\\u{:04x}", &text[written..at], u32::from(character))?;
                    written = at + character.len_utf8();
                }
            }
        }
        out.write_all(&text.as_bytes()[written..])
    }
}

/// Whether the text stands in a JSON string as it is.
fn is_plain(text: &str) -> bool {
    let is_plain =
        |byte: u8| (b' '..=b'~').contains(&byte) & (byte != b'"') & (byte != b'\\') & (byte != b'#');
    text.bytes().fold(true, |all, byte| all & is_plain(byte))
}

/// Each method writes `lead`, which holds the punctuation and the key, and then a value.
pub(super) trait Members {
    fn raw(&mut self, text: &str);
    fn text(&mut self, lead: &str, text: Option<&str>);
    fn number(&mut self, lead: &str, number: usize);
    fn list<T>(&mut self, lead: &str, items: &[T], item: impl Fn(&mut Self, &T));
}

impl Members for Vec<u8> {
    #[inline]
    fn raw(&mut self, text: &str) {
        self.extend_from_slice(text.as_bytes());
    }

    #[inline]
    fn text(&mut self, lead: &str, text: Option<&str>) {
        self.raw(lead);
        match text {
            Some(text) if is_plain(text) => ["\"", text, "\""].iter().for_each(|piece| self.raw(piece)),
            _ => write_value(self, &text).expect("writing to memory cannot fail"),
        }
    }

    #[inline]
    fn number(&mut self, lead: &str, number: usize) {
        self.raw(lead);
        self.raw(itoa::Buffer::new().format(number));
    }

    fn list<T>(&mut self, lead: &str, items: &[T], item: impl Fn(&mut Self, &T)) {
        self.raw(lead);
        self.raw("[");
        for (index, each) in items.iter().enumerate() {
            self.raw(if index == 0 { "{" } else { ",{" });
            item(self, each);
            self.raw("}");
        }
        self.raw("]");
    }
}
