//! `calint.yaml`: finding the one that applies to a file, and the linter that it asks for.
//! Nothing here prints, as the language server uses it too.

pub(crate) mod amend;
mod atomic;
mod disk;
mod file;
mod loaded;
pub(crate) mod paths;
pub(crate) mod supported_rscale;
mod tzdb;
pub(crate) mod waive;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError, RwLock};

pub(crate) use atomic::replace_file_with;
pub(crate) use disk::{cause, read_text, unreadable};
use encoding_rs::Encoding;
use foldhash::HashMap;
pub(crate) use loaded::Config;
pub(crate) use tzdb::read_tzdb;

use crate::engine::Linter;
use crate::rules::{Recipe, SetupError};

/// If a folder has both, the first applies.
pub(crate) const FILE_NAMES: [&str; 2] = ["calint.yaml", ".calint.yaml"];

/// Which configuration applies.
#[derive(Clone, Debug, Default)]
pub(crate) enum Lookup {
    /// The one in a file's folder, or else the nearest above.
    #[default]
    Nearest,
    /// The same, but none above this folder.
    NearestWithin(PathBuf),
    File(PathBuf),
    Isolated,
}

/// What applies to one input.
pub(crate) struct Settings {
    pub linter: Linter,
    pub config: Arc<Config>,
    /// What text that is not UTF-8 is in.
    pub encoding: Option<&'static Encoding>,
}

type Found = Result<Arc<Config>, SetupError>;

/// Reads each configuration once. To pick up changes, make a new one.
pub(crate) struct Resolver {
    lookup: Lookup,
    /// The command line's choices, which outrank every file's.
    flags: Recipe,
    encoding: Option<&'static Encoding>,
    working_folder: PathBuf,
    by_folder: RwLock<HashMap<OsString, Found>>,
}

impl Resolver {
    pub fn new(lookup: Lookup, flags: Recipe) -> Self {
        let working_folder = std::env::current_dir().unwrap_or_default();
        Self { lookup, flags, encoding: None, working_folder, by_folder: RwLock::default() }
    }

    /// Sets the command line's encoding.
    pub fn with_encoding(self, encoding: Option<&'static Encoding>) -> Self {
        Self { encoding, ..self }
    }

    pub fn working_folder(&self) -> &Path {
        &self.working_folder
    }

    pub fn absolute(&self, path: &Path) -> PathBuf {
        paths::absolute(&self.working_folder, path)
    }

    /// The file need not exist. Input with no path gets the configuration of the working folder.
    pub fn settings(&self, path: Option<&Path>) -> Result<Settings, SetupError> {
        let Some(path) = path.map(|path| self.absolute(path)) else {
            let config = self.config_in(&self.working_folder)?;
            return Ok(Settings {
                linter: config.linter(),
                encoding: self.encoding.or(config.encoding),
                config,
            });
        };
        let config = self.config_for(&path)?;
        let encoding = self.encoding.or_else(|| config.encoding_for(&path));
        Ok(Settings { linter: config.linter_for(&path)?, encoding, config })
    }

    /// Whether a walk from above would skip this file or folder.
    pub fn is_excluded(&self, path: &Path) -> bool {
        let path = self.absolute(path);
        let excluded = |at: &Path| {
            self.config_for(at).is_ok_and(|config| config.excludes(at, at != path || path.is_dir()))
        };
        path.ancestors().any(excluded)
    }

    /// `path` is absolute.
    pub fn config_for(&self, path: &Path) -> Found {
        self.config_in(path.parent().unwrap_or(path))
    }

    fn config_in(&self, folder: &Path) -> Found {
        let folder = if matches!(self.lookup, Lookup::Nearest | Lookup::NearestWithin(_)) {
            folder
        } else {
            Path::new("")
        };
        if let Some(found) =
            self.by_folder.read().unwrap_or_else(PoisonError::into_inner).get(folder.as_os_str())
        {
            return found.clone();
        }
        self.search(folder, &mut self.by_folder.write().unwrap_or_else(PoisonError::into_inner))
    }

    fn search(&self, folder: &Path, known: &mut HashMap<OsString, Found>) -> Found {
        if let Some(found) = known.get(folder.as_os_str()) {
            return found.clone();
        }
        let file = match &self.lookup {
            Lookup::NearestWithin(top) if !folder.starts_with(top) => None,
            Lookup::Nearest | Lookup::NearestWithin(_) => {
                FILE_NAMES.iter().map(|name| folder.join(name)).find(|path| path.is_file())
            }
            Lookup::File(path) => Some(self.absolute(path)),
            Lookup::Isolated => None,
        };
        let found = match (file, folder.parent()) {
            (Some(path), _) => Config::read(&path, &self.working_folder, &self.flags).map(Arc::new),
            (None, Some(parent)) => self.search(parent, known),
            (None, None) => Config::without_file(&self.flags).map(Arc::new),
        };
        known.insert(folder.into(), found.clone());
        found
    }
}
