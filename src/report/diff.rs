//! What `--fix` would change, as a unified diff.

use std::borrow::Cow;
use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use similar::udiff::UnifiedHunkHeader;
use similar::{Algorithm, DiffOp, capture_diff_slices, group_diff_ops};

use super::style::{BOLD, Palette};
use crate::diagnostic::clean::clean;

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
    old: &[u8],
    new: &[u8],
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
    for hunk in group_diff_ops(changes(&old, &new), CONTEXT_LINES) {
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

/// Long files are compared a window at a time, which keeps the work linear however much has changed.
fn changes(old: &[&[u8]], new: &[&[u8]]) -> Vec<DiffOp> {
    const WINDOW: usize = 2048;
    let (mut all, mut old_at, mut new_at) = (Vec::new(), 0, 0);
    while old_at < old.len() || new_at < new.len() {
        let (old_end, new_end) = (old.len().min(old_at + WINDOW), new.len().min(new_at + WINDOW));
        let (old_window, new_window) = (&old[old_at..old_end], &new[new_at..new_end]);
        let mut found = capture_diff_slices(Algorithm::Myers, old_window, new_window);
        // The end of a window is no true end, so what follows its last long match is compared again.
        let is_anchor =
            |change: &DiffOp| matches!(change, DiffOp::Equal { len, .. } if *len >= CONTEXT_LINES);
        let anchor = found.iter().rposition(is_anchor).filter(|&last| {
            (old_end, new_end) != (old.len(), new.len())
                && found[last].old_range().end.max(found[last].new_range().end) > WINDOW / 4
        });
        found.truncate(anchor.map_or(found.len(), |last| last + 1));
        for change in found {
            let (old_len, new_len) = (change.old_range().len(), change.new_range().len());
            match (change, all.last_mut()) {
                (DiffOp::Equal { .. }, Some(DiffOp::Equal { len, .. })) => *len += old_len,
                (DiffOp::Equal { len, .. }, _) => {
                    all.push(DiffOp::Equal { old_index: old_at, new_index: new_at, len })
                }
                _ => all.push(DiffOp::Replace { old_index: old_at, old_len, new_index: new_at, new_len }),
            }
            (old_at, new_at) = (old_at + old_len, new_at + new_len);
        }
    }
    all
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn changes_across_many_windows_are_the_fewest_and_rebuild_the_new_file() {
        let old: String = (0..20_000).map(|n| format!("line {n}\n")).collect();
        let edited = |n| match n % 50 {
            0 => String::new(),
            10 | 30 => format!("added\nline {n}\n"),
            _ => format!("line {n}\n"),
        };
        let new: String = (0..20_000).map(edited).collect();
        let (old, new) = (lines(old.as_bytes()), lines(new.as_bytes()));
        let (mut rebuilt, mut touched) = (Vec::<&[u8]>::new(), 0);
        for change in changes(&old, &new) {
            if let DiffOp::Equal { .. } = change {
                rebuilt.extend(&old[change.old_range()]);
            } else {
                rebuilt.extend(&new[change.new_range()]);
                touched += change.old_range().len() + change.new_range().len();
            }
        }
        assert!(rebuilt == new);
        assert_eq!(touched, 3 * 20_000 / 50);
    }
}
