//! A buffer as its editor will save it. Emacs sends LF whatever the file's lines end in, so only the
//! file on disk can tell.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::time::SystemTime;

/// How much of a file tells its line endings.
const SAMPLE_BYTES: u64 = 1 << 20;

/// What all the lines of a file end in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Endings {
    /// There is no file yet, or it has no line.
    #[default]
    Unknown,
    Crlf,
    CrCrLf,
    Cr,
    /// LF, or a mix.
    Other,
}

impl Endings {
    fn of(bytes: &[u8]) -> Self {
        let count = |ending: &[u8]| memchr::memmem::find_iter(bytes, ending).count();
        match count(b"\n") {
            0 if bytes.contains(&b'\r') => Self::Cr,
            0 => Self::Unknown,
            lines if count(b"\r\r\n") == lines => Self::CrCrLf,
            lines if count(b"\r\n") == lines => Self::Crlf,
            _ => Self::Other,
        }
    }

    /// What the editor must be writing for each LF of this buffer.
    fn written_for_lf(self, buffer: &str) -> &'static str {
        let count = |ending: &str| memchr::memmem::find_iter(buffer.as_bytes(), ending).count();
        match self {
            Self::Crlf if 2 * count("\r\n") < count("\n") => "\r\n",
            // Other editors show that ending as it is, or as two.
            Self::CrCrLf if count("\r\r\n") + count("\n\r\n") == 0 && count("\r\n") > 0 => "\r\n",
            Self::Cr if count("\r") == 0 => "\r",
            _ => "\n",
        }
    }
}

/// The line endings of a document's file, read again whenever that has changed.
#[derive(Default)]
pub(super) struct Disk {
    pub endings: Endings,
    stamp: Option<(u64, Option<SystemTime>)>,
}

impl Disk {
    pub fn refresh(&mut self, path: &Path) {
        let metadata = path.metadata().ok().filter(|it| it.is_file());
        let stamp = metadata.map(|it| (it.len(), it.modified().ok()));
        if std::mem::replace(&mut self.stamp, stamp) == stamp {
            return;
        }
        let mut bytes = Vec::new();
        if stamp.is_some() {
            File::open(path).and_then(|file| file.take(SAMPLE_BYTES).read_to_end(&mut bytes)).ok();
        }
        // UTF-16 has zeros between CR and LF.
        bytes.retain(|&byte| byte != 0);
        self.endings = Endings::of(&bytes);
    }
}

pub(super) struct Saved {
    pub text: String,
    written_for_lf: &'static str,
    /// Where the text has a CR that the buffer lacks.
    added: Vec<usize>,
}

impl Saved {
    pub fn new(buffer: String, endings: Endings) -> Self {
        let written_for_lf = endings.written_for_lf(&buffer);
        let mut added = Vec::new();
        if written_for_lf == "\r\n" {
            added.extend(
                memchr::memchr_iter(b'\n', buffer.as_bytes()).enumerate().map(|(line, at)| at + line),
            );
        }
        let text = if written_for_lf == "\n" { buffer } else { buffer.replace('\n', written_for_lf) };
        Self { text, written_for_lf, added }
    }

    pub fn buffer_offset(&self, offset: usize) -> usize {
        offset - self.added.partition_point(|&added| added < offset)
    }

    pub fn offset(&self, buffer_offset: usize) -> usize {
        let before = self.added.iter().enumerate().take_while(|(line, added)| *added - line < buffer_offset);
        buffer_offset + before.count()
    }

    /// New text with the buffer's own line endings.
    pub fn for_buffer(&self, text: &str) -> String {
        match self.written_for_lf {
            "\n" => text.to_owned(),
            "\r" => text.replace("\r\n", "\n").replace('\r', "\n"),
            crlf => text.replace(crlf, "\n"),
        }
    }
}
