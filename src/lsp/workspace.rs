//! Which configuration applies to each open document.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::document::Document;
use crate::config::{Lookup, Resolver};
use crate::engine::Linter;
use crate::rules::Recipe;

#[derive(Default)]
pub(super) struct Workspace {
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
    /// Reads the configuration afresh. While it is broken, a document keeps the rules that it had.
    pub fn configure<'d>(&mut self, documents: impl Iterator<Item = &'d mut Document>) -> Update {
        let resolver = Resolver::new(Lookup::Nearest, Recipe::default());
        let (mut update, mut errors) = (Update::default(), BTreeSet::new());
        for document in documents {
            let path = file_path(&document.uri.0);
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

/// `None` for a document that is not a local file, such as an unsaved one.
fn file_path(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file://")?;
    let path = percent_encoding::percent_decode_str(rest.strip_prefix("localhost").unwrap_or(rest))
        .decode_utf8()
        .ok()?;
    let from_root = path.strip_prefix('/')?;
    // On Windows, `/C:/a` is `C:/a`.
    Some(PathBuf::from(if cfg!(windows) { from_root } else { &*path }))
}
