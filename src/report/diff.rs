//! What `--fix` would change, as a unified diff.

use std::borrow::Cow;
use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use similar::udiff::UnifiedHunkHeader;
use similar::{DiffOp, group_diff_ops};

use super::changed_lines::changes;
use super::style::{BOLD, Palette};
use crate::base::clean::clean;
use crate::engine::fix::Kept;

const CONTEXT_LINES: usize = 3;

/// Who reads the diff.
#[derive(Clone, Copy)]
pub(crate) enum Reader {
    /// `patch` or `git apply`, which need every byte as it is.
    Program,
    /// Control characters are made visible.
    Person(Palette),
}

pub(crate) fn write(
    out: &mut dyn Write,
    name: &str,
    [old, new]: [&[u8]; 2],
    kept: &[Kept],
    reader: Reader,
) -> io::Result<()> {
    let mut printer = Printer { out, reader, shows_returns: returns_differ(old, new) };
    let name = match reader {
        Reader::Program if name.contains(|c: char| c.is_ascii_control()) => quoted_for_git(name).into(),
        _ => clean(name),
    };
    // After a name with spaces, `patch` wants a tab.
    let end = if name.contains(' ') && matches!(reader, Reader::Program) { "\t" } else { "" };
    printer.heading(BOLD, &format!("--- {name}{end}"))?;
    printer.heading(BOLD, &format!("+++ {name}{end}"))?;
    let (old_text, new_text) = (printer.decoded(old), printer.decoded(new));
    if matches!((&old_text, &new_text), (Cow::Owned(_), Cow::Borrowed(_))) {
        printer.heading(Style::new(), "The encoding changes from UTF-16 to UTF-8.")?;
    }
    let (old, new) = (lines(&old_text), lines(&new_text));
    for hunk in group_diff_ops(changes(&old, &new, kept), CONTEXT_LINES) {
        printer.heading(AnsiColor::Cyan.on_default(), &UnifiedHunkHeader::new(&hunk).to_string())?;
        for change in hunk {
            if let DiffOp::Equal { .. } = change {
                printer.lines(' ', Style::new(), &old[change.old_range()])?;
            } else {
                printer.lines('-', AnsiColor::Red.on_default(), &old[change.old_range()])?;
                printer.lines('+', AnsiColor::Green.on_default(), &new[change.new_range()])?;
            }
        }
    }
    Ok(())
}

fn quoted_for_git(name: &str) -> String {
    let escape = |byte: u8| match byte {
        b' '..=b'~' if !b"\"\\#".contains(&byte) => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", name.bytes().map(escape).collect::<String>())
}

fn lines(bytes: &[u8]) -> Vec<&[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n').collect()
}

/// Whether line endings are among the changes.
fn returns_differ(old: &[u8], new: &[u8]) -> bool {
    let has_odd_ending = |bytes: &[u8]| {
        let pairs = memchr::memmem::find_iter(bytes, b"\r\n").count();
        memchr::memchr2_iter(b'\r', b'\n', bytes).count() != 2 * pairs
    };
    has_odd_ending(old) != has_odd_ending(new)
}

struct Printer<'o> {
    out: &'o mut dyn Write,
    reader: Reader,
    shows_returns: bool,
}

impl Printer<'_> {
    /// A person cannot read UTF-16 as bytes.
    fn decoded<'b>(&self, bytes: &'b [u8]) -> Cow<'b, [u8]> {
        let Some((encoding, _)) = crate::source::utf16(bytes) else { return bytes.into() };
        match self.reader {
            Reader::Person(_) => encoding.decode(bytes).0.into_owned().into_bytes().into(),
            Reader::Program => bytes.into(),
        }
    }

    fn heading(&mut self, style: Style, text: &str) -> io::Result<()> {
        match self.reader {
            Reader::Person(palette) => writeln!(self.out, "{}", palette.paint(style, text)),
            Reader::Program => writeln!(self.out, "{text}"),
        }
    }

    fn lines(&mut self, sign: char, style: Style, lines: &[&[u8]]) -> io::Result<()> {
        for line in lines {
            let content = line.strip_suffix(b"\n").unwrap_or(line);
            if let Reader::Person(_) = self.reader {
                let content = content.strip_suffix(b"\r").filter(|_| !self.shows_returns).unwrap_or(content);
                let text = String::from_utf8_lossy(content).replace('\u{FEFF}', "‹byte-order mark›");
                self.heading(style, &format!("{sign}{}", clean(&text)))?;
            } else {
                [&[sign as u8], content, b"\n"].iter().try_for_each(|bytes| self.out.write_all(bytes))?;
            }
            if !line.ends_with(b"\n") {
                writeln!(self.out, "\\ No newline at end of file")?;
            }
        }
        Ok(())
    }
}
