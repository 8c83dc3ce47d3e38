//! Which configuration applies to each open document.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::document::{Document, file_path};
use crate::config::{FILE_NAMES, Lookup, Resolver};
use crate::engine::Linter;
use crate::rules::Recipe;

#[derive(Default)]
pub(super) struct Workspace {
    /// Those that the editor had open at the start.
    folders: Vec<PathBuf>,
    /// The errors that the user has been shown and has not fixed yet.
    errors: BTreeSet<String>,
}

#[derive(Default)]
pub(super) struct Update {
    /// The URIs of the documents whose rules or line endings have changed.
    pub changed: Vec<String>,
    pub new_errors: Vec<String>,
}

impl Workspace {
    pub fn new(initialize: &Value) -> Self {
        let folders = initialize["workspaceFolders"].as_array().into_iter().flatten();
        let uris = folders.map(|folder| &folder["uri"]).chain([&initialize["rootUri"]]);
        Self { folders: uris.filter_map(|uri| file_path(uri.as_str()?)).collect(), ..Self::default() }
    }

    /// The configuration that applies to a file, or else where to create one: at the top of its
    /// workspace folder, or beside it.
    pub fn configuration_for(&self, file: &Path) -> Option<PathBuf> {
        let above = || file.ancestors().skip(1);
        let mut existing = above().flat_map(|folder| FILE_NAMES.map(|name| folder.join(name)));
        existing.find(|path| path.is_file()).or_else(|| {
            let top = above().find(|folder| self.folders.iter().any(|open| open == folder));
            Some(top.or(file.parent())?.join(FILE_NAMES[0]))
        })
    }

    /// Reads the configuration afresh. While it is broken, a document keeps the rules that it had.
    pub fn configure<'d>(&mut self, documents: impl Iterator<Item = &'d mut Document>) -> Update {
        let resolver = Resolver::new(Lookup::Nearest, Recipe::default());
        let (mut update, mut errors) = (Update::default(), BTreeSet::new());
        for document in documents {
            let path = document.path();
            let has_new_endings = path.as_deref().is_some_and(|path| document.ask_disk(path));
            let linter = match resolver.settings(path.as_deref()) {
                Ok(_) if path.is_some_and(|path| resolver.is_excluded(&path)) => None,
                Ok(settings) => Some(settings.linter),
                Err(error) => {
                    errors.insert(error.to_string());
                    Some(document.linter().cloned().unwrap_or_else(Linter::new))
                }
            };
            if document.set_linter(linter) || has_new_endings {
                update.changed.push(document.uri.0.clone());
            }
        }
        update.new_errors = errors.difference(&self.errors).cloned().collect();
        self.errors = errors;
        update
    }
}
