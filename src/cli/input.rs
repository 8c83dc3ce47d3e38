//! Getting an input's bytes.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use super::feed::{FeedName, Served};
use super::mapping::Mapping;
use super::outcome::Failure;
use crate::base::limits::{FILE_BYTES, Refusal};
use crate::config::unreadable;
use crate::source::{Charset, Input};

/// Below this size, reading is quicker than mapping.
const MAPPED_FROM: u64 = 1 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    Stdin,
    File(PathBuf),
    Url(String),
}

impl Origin {
    pub fn of(argument: &Path) -> Self {
        // One letter would be a drive.
        let is_scheme =
            |scheme: &str| scheme.len() > 1 && scheme.bytes().all(|byte| byte.is_ascii_alphabetic());
        match argument.to_str() {
            Some("-") => Self::Stdin,
            Some(url) if url.split_once("://").is_some_and(|(scheme, _)| is_scheme(scheme.trim_start())) => {
                Self::Url(url.trim().to_owned())
            }
            _ => Self::File(argument.to_owned()),
        }
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path) => Some(path),
            Self::Stdin | Self::Url(_) => None,
        }
    }

    pub fn url(&self) -> Option<&str> {
        if let Self::Url(url) = self { Some(url) } else { None }
    }

    /// What reports call it.
    pub fn name(&self) -> String {
        match self {
            Self::Stdin => "-".to_owned(),
            Self::File(path) => path.strip_prefix(".").unwrap_or(path).to_string_lossy().into_owned(),
            Self::Url(url) => FeedName::of(url).to_string(),
        }
    }

    /// Reads a file or standard input into memory.
    pub fn read(&self) -> Result<Loaded, Failure> {
        self.load(false)
    }

    /// With `may_map`, a large file is mapped, and must not be written while it is loaded.
    pub fn load(&self, may_map: bool) -> Result<Loaded, Failure> {
        let bytes = match self {
            Self::Stdin => read_to_limit(io::stdin().lock(), 0),
            Self::File(path) => load_file(path, may_map),
            Self::Url(_) => return Err(Failure::about(self.name(), "only `calint check` fetches URLs")),
        };
        match bytes {
            Ok(bytes) => Ok(Loaded { name: self.name(), bytes, served: None, encoding: None }),
            Err(error) if error.kind() == io::ErrorKind::FileTooLarge => {
                Err(Failure::about(self.name(), Refusal::too_large()))
            }
            Err(error) => Err(Failure::about(self.name(), unreadable(&error))),
        }
    }
}

pub(super) enum Bytes {
    Read(Vec<u8>),
    Mapped(Mapping),
}

pub(super) struct Loaded {
    pub name: String,
    pub bytes: Bytes,
    /// For a live feed.
    pub served: Option<Box<Served>>,
    /// What the user says it is in, unless it is UTF-8.
    pub encoding: Option<&'static Encoding>,
}

impl Loaded {
    pub fn bytes(&self) -> &[u8] {
        match &self.bytes {
            Bytes::Read(bytes) => bytes,
            Bytes::Mapped(mapping) => mapping.bytes(),
        }
    }

    pub fn input(&self) -> Input<'_> {
        let served = || self.served.as_ref()?.charset.as_deref().map(Charset::Transport);
        Input { charset: self.encoding.map(Charset::User).or_else(served), ..Input::new(self.bytes()) }
    }

    /// For [`Input::release`].
    pub fn release(&self, stretch: &[u8]) {
        if let Bytes::Mapped(mapping) = &self.bytes {
            mapping.release(stretch);
        }
    }

    pub fn refused(&self, refusal: Refusal) -> Failure {
        Failure::about(&self.name, refusal)
    }
}

fn load_file(path: &Path, may_map: bool) -> io::Result<Bytes> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    if metadata.len() > FILE_BYTES as u64 {
        return Err(io::ErrorKind::FileTooLarge.into());
    }
    if may_map
        && metadata.is_file()
        && metadata.len() >= MAPPED_FROM
        && let Ok(mapping) = Mapping::new(&file)
    {
        return Ok(Bytes::Mapped(mapping));
    }
    #[cfg(unix)]
    if metadata.is_file()
        && metadata.len() >= 8 * MAPPED_FROM
        && let Some(bytes) = read_in_parallel(&file, metadata.len() as usize)
    {
        return Ok(Bytes::Read(bytes));
    }
    read_to_limit(file, metadata.len() as usize)
}

/// Touching new memory takes most of the time. `None` unless the file has just that length.
#[cfg(unix)]
fn read_in_parallel(file: &File, length: usize) -> Option<Vec<u8>> {
    use std::os::unix::fs::FileExt;

    use rayon::prelude::*;
    const CHUNK: usize = 1 << 21;
    let mut bytes = vec![0; length];
    let read = |(number, chunk): (usize, &mut [u8])| file.read_exact_at(chunk, (number * CHUNK) as u64);
    bytes.par_chunks_mut(CHUNK).enumerate().try_for_each(read).ok()?;
    (file.read_at(&mut [0], length as u64).ok()? == 0).then_some(bytes)
}

fn read_to_limit(reader: impl Read, expected: usize) -> io::Result<Bytes> {
    // The spare byte lets the read that finds the end do so without growing the buffer.
    let mut bytes = Vec::with_capacity(expected + 1);
    reader.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > FILE_BYTES { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(Bytes::Read(bytes)) }
}
