//! The JSON format. schema/output.schema.json describes it.

use std::io::{self, Write};

use serde::Serialize;

use super::{Run, write_each};
use crate::diagnostic::{Diagnostic, Fix, Location, Position, Related};
use crate::fix::{Action, Safety};

pub(super) fn write(out: &mut dyn Write, run: &Run) -> io::Result<()> {
    out.write_all(br#"{"version":1,"diagnostics":["#)?;
    write_each(out, run, ",", |out, file, index| {
        out.push(b'\n');
        diagnostic(out, &file.name, &file.diagnostics[index]);
        Ok(())
    })?;
    out.write_all(b"],\n\"failures\":")?;
    write_value(out, &run.failures)?;
    out.write_all(b",\n\"summary\":")?;
    write_value(out, &run.summary())?;
    out.write_all(b"}\n")
}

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
                if super::clean::stand_in(character).is_some()
                    || text[at..].starts_with(super::clean::WORKFLOW_COMMAND.0)
                {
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

// Diagnostics are written directly: there may be half a million, and serde would escape every key of each.

/// Each method writes `lead`, which holds the punctuation and the key, and then a value.
trait Members {
    fn raw(&mut self, text: &str);
    fn text(&mut self, lead: &str, text: Option<&str>);
    fn number(&mut self, lead: &str, number: usize);
    fn position(&mut self, lead: &str, position: Position);
    fn location(&mut self, location: Location);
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

    fn position(&mut self, lead: &str, position: Position) {
        self.raw(lead);
        self.number(r#"{"line":"#, position.line);
        self.number(r#","column":"#, position.column);
        self.number(r#","offset":"#, position.offset);
        self.raw("}");
    }

    fn location(&mut self, location: Location) {
        self.position(r#","start":"#, location.start);
        self.position(r#","end":"#, location.end);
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

fn diagnostic(out: &mut Vec<u8>, path: &str, diagnostic: &Diagnostic) {
    out.text(r#"{"path":"#, Some(path));
    out.text(r#","rule":"#, Some(&diagnostic.rule));
    out.text(r#","severity":"#, Some(diagnostic.severity.as_str()));
    out.text(r#","message":"#, Some(&diagnostic.message));
    places(out, diagnostic.location, &diagnostic.related);
    out.text(r#","uid":"#, diagnostic.uid.as_deref());
    out.text(r#","help":"#, diagnostic.help.as_deref());
    out.text(r#","reference":"#, diagnostic.reference.as_deref());
    out.number(r#","count":"#, diagnostic.count);
    if let Some(part) = &diagnostic.part {
        out.text(r#","part":{"name":"#, Some(&part.name));
        places(out, part.location, &part.related);
        out.raw("}");
    }
    match &diagnostic.fix {
        Some(offered) => fix(out, offered),
        None => out.raw(r#","fix":null"#),
    }
    out.raw("}");
}

fn places(out: &mut Vec<u8>, location: Location, related: &[Related]) {
    out.location(location);
    out.list(r#","related":"#, related, |out, related| {
        out.text(r#""message":"#, Some(&related.message));
        out.location(related.location);
    });
}

fn fix(out: &mut Vec<u8>, fix: &Fix) {
    out.text(r#","fix":{"title":"#, Some(&fix.title));
    out.text(r#","safety":"#, Some(if fix.safety == Safety::Safe { "safe" } else { "unsafe" }));
    if let Some(rewrite) = &fix.rewrite {
        out.text(
            r#","rewrite":"#,
            Some(if matches!(rewrite, Action::LineEndings) { "line-endings" } else { "encoding" }),
        );
    }
    out.list(r#","edits":"#, &fix.edits, |out, (location, text)| {
        out.text(r#""text":"#, Some(text));
        out.location(*location);
    });
    out.raw("}");
}
