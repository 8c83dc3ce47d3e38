//! From the arguments to the inputs that they stand for.

use std::collections::HashSet;
use std::path::{Path, PathBuf, is_separator};
use std::sync::Arc;

use ignore::{DirEntry, WalkBuilder};

use super::arguments::Arguments;
use crate::cli::input::Origin;
use crate::cli::outcome::Failure;
use crate::config::{Resolver, cause};

const EXTENSIONS: [&str; 9] = ["ics", "ical", "icalendar", "ifb", "vcs", "xcs", "xcal", "jcal", "eml"];

pub(super) struct Target {
    /// The position of the argument that led to it.
    pub argument: usize,
    pub origin: Origin,
    /// Found in a folder, not named.
    pub is_found: bool,
    /// Why a folder could not be read.
    pub failure: Option<Failure>,
}

impl Target {
    /// Sorts as the arguments are, and within a folder by path. With separators as the least byte, bytes
    /// sort as the path's components do, and far quicker.
    pub fn order(&self) -> (usize, Vec<u8>) {
        let path = self.origin.path().map_or(&[][..], |path| path.as_os_str().as_encoded_bytes());
        let ranked = path.iter().map(|&byte| if is_separator(byte.into()) { 0 } else { byte });
        (self.argument, ranked.collect())
    }
}

pub(super) fn nothing_found() -> String {
    format!(
        "no calendar files found; in folders, calint takes the .{} files that are not hidden, ignored or excluded",
        EXTENSIONS.join(", .")
    )
}

/// Each input once, those of a folder in no fixed order. Folders are read as the iterator advances.
pub(super) fn targets(
    origins: Vec<Origin>,
    arguments: &Arguments,
    resolver: &Arc<Resolver>,
) -> impl Iterator<Item = Target> + Send {
    let mut seen = (origins.len() > 1).then(HashSet::new);
    let of_argument = move |(argument, origin): (usize, Origin)| -> Box<dyn Iterator<Item = Target> + Send> {
        match origin.path() {
            _ if arguments.is_forced_out(&origin, resolver) => Box::new(std::iter::empty()),
            Some(folder) if folder.is_dir() => {
                Box::new(walk(argument, folder, !arguments.no_ignore, Arc::clone(resolver)))
            }
            _ => Box::new(std::iter::once(Target { argument, origin, is_found: false, failure: None })),
        }
    };
    origins.into_iter().enumerate().flat_map(of_argument).filter(move |target| {
        seen.as_mut().is_none_or(|seen| {
            seen.insert(match &target.origin {
                Origin::File(path) => resolver.absolute(path),
                Origin::Url(url) => url.into(),
                Origin::Stdin => PathBuf::new(),
            })
        })
    })
}

fn walk(
    argument: usize,
    folder: &Path,
    respect_ignores: bool,
    resolver: Arc<Resolver>,
) -> impl Iterator<Item = Target> + Send + use<> {
    // Inside a repository, Git's own rule holds: ignore files above its top do not count.
    let in_repository = resolver.absolute(folder).ancestors().any(|above| above.join(".git").exists());
    let root = folder.to_owned();
    let walk = WalkBuilder::new(folder)
        .standard_filters(respect_ignores)
        .git_global(false)
        .require_git(in_repository)
        .filter_entry(move |entry| is_wanted(entry, &resolver))
        .build();
    walk.filter_map(move |entry| {
        let (path, failure) = match entry {
            Ok(entry) if is_folder(&entry) => return None,
            Ok(entry) => (entry.into_path(), None),
            // Not every pattern that Git takes is understood; that must not stop the run.
            Err(error) if error.io_error().is_none() => return None,
            Err(error) => {
                let path = if let ignore::Error::WithPath { path, .. } = &error { path } else { &root };
                let why = error.io_error().map(|error| cause(&error.kind().into())).unwrap_or_default();
                (path.clone(), Some(Failure::about(path.display(), format!("cannot read the folder: {why}"))))
            }
        };
        Some(Target { argument, origin: Origin::File(path), is_found: true, failure })
    })
}

pub(in crate::cli) fn has_calendar_extension(path: &Path) -> bool {
    path.extension().is_some_and(|given| EXTENSIONS.iter().any(|known| given.eq_ignore_ascii_case(known)))
}

fn is_folder(entry: &DirEntry) -> bool {
    entry.file_type().is_some_and(|kind| kind.is_dir())
}

/// A broken configuration lets calendars through, so that checking them reports it.
fn is_wanted(entry: &DirEntry, resolver: &Resolver) -> bool {
    let path = resolver.absolute(entry.path());
    let config = resolver.config_for(&path).ok();
    if config.as_ref().is_some_and(|config| config.excludes(&path, is_folder(entry))) {
        return false;
    }
    if is_folder(entry) {
        return entry.file_name() != ".git";
    }
    // A pipe would hang the run. A dangling link is let through to be reported.
    let is_file = || {
        entry.file_type().is_some_and(|kind| kind.is_file())
            || path.metadata().map_or(true, |target| target.is_file())
    };
    (has_calendar_extension(&path) || config.is_some_and(|config| config.includes(&path))) && is_file()
}
