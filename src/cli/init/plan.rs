//! What `init` is going to write. All of it is worked out before any is written.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::base::clean::clean;
use crate::cli::atomic;
use crate::cli::outcome::Failure;
use crate::config::cause;
use crate::config::paths::relative;

pub(super) struct Plan {
    top: PathBuf,
    changes: Vec<Change>,
    /// What is left for the user to do.
    tasks: Vec<String>,
}

struct Change {
    path: PathBuf,
    is_new: bool,
    text: String,
    purposes: Vec<String>,
}

impl Plan {
    pub fn new(top: &Path) -> Self {
        Self { top: top.to_owned(), changes: Vec::new(), tasks: Vec::new() }
    }

    pub fn name(&self, path: &Path) -> String {
        relative(&self.top, path)
    }

    /// The file as the plan leaves it: empty if there is none, and `None` if it cannot be read as UTF-8.
    pub fn text(&self, path: &Path) -> Option<String> {
        match self.changes.iter().find(|change| change.path == path) {
            Some(change) => Some(change.text.clone()),
            None if path.symlink_metadata().is_err() => Some(String::new()),
            None => std::fs::read_to_string(Some(path).filter(|path| path.is_file())?).ok(),
        }
    }

    /// `add` gives the file's text with `addition` in it. Where that fails, it becomes the user's task.
    /// Returns whether it is planned.
    pub fn add(
        &mut self,
        path: &Path,
        purpose: &str,
        addition: &str,
        add: impl FnOnce(&str) -> Option<String>,
    ) -> bool {
        let Some(text) = self.text(path).and_then(|old| add(&old)) else {
            self.leave(format!(
                "Add this to {} by hand, as calint found no place for it:\n{addition}",
                self.name(path)
            ));
            return false;
        };
        let index = self.changes.iter().position(|change| change.path == path).unwrap_or_else(|| {
            let change = Change {
                path: path.to_owned(),
                is_new: !path.exists(),
                text: String::new(),
                purposes: Vec::new(),
            };
            self.changes.push(change);
            self.changes.len() - 1
        });
        self.changes[index].text = text;
        self.changes[index].purposes.push(purpose.to_owned());
        true
    }

    pub fn new_files(&self) -> Vec<String> {
        self.changes.iter().filter(|change| change.is_new).map(|change| self.name(&change.path)).collect()
    }

    pub fn leave(&mut self, task: String) {
        self.tasks.push(task);
    }

    pub fn carry_out(&self) -> Result<(), Failure> {
        self.changes.iter().try_for_each(|Change { path, text, .. }| {
            std::fs::create_dir_all(path.parent().unwrap_or(path)).map_err(|error| {
                Failure::about(self.name(path), format!("cannot make its folder: {}", cause(&error)))
            })?;
            atomic::write(path, text.as_bytes())
        })
    }

    pub fn describe(&self, out: &mut dyn Write, is_dry_run: bool) -> io::Result<()> {
        for Change { path, is_new, purposes, .. } in &self.changes {
            let verb = match (is_dry_run, is_new) {
                (true, true) => "Would write",
                (true, false) => "Would add to",
                (false, true) => "Wrote",
                (false, false) => "Added to",
            };
            writeln!(out, "{verb} {}: {}.", clean(&self.name(path)), clean(&purposes.join("; ")))?;
        }
        if self.changes.is_empty() {
            writeln!(out, "There is nothing to write.")?;
        }
        if !self.tasks.is_empty() {
            writeln!(out, "\nNext:")?;
        }
        for task in &self.tasks {
            writeln!(out, "- {}", Vec::from_iter(task.lines().map(clean)).join("\n    "))?;
        }
        Ok(())
    }
}
