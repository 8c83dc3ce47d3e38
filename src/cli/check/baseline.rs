//! Known faults, which a run does not report again. schema/baseline.schema.json describes the file.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use foldhash::{HashMap, HashSet};
use serde::{Deserialize, Serialize};

use crate::catalog::CATALOG;
use crate::cli::atomic;
use crate::cli::feed::FeedName;
use crate::cli::input::Origin;
use crate::cli::outcome::Failure;
use crate::config::paths::{absolute, relative};
use crate::config::read_text;
use crate::diagnostic::Diagnostic;
use crate::report::{Failed, Identity};

const VERSION: u64 = 1;

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    version: u64,
    files: BTreeMap<String, Vec<Entry>>,
    /// Without it, a feed's name stands for that path with any query, as 0.1.0 wrote it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    exact_urls: bool,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    #[serde(flatten)]
    key: Key,
    count: usize,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize, Serialize)]
struct Key {
    rule: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    uid: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    group: Option<String>,
}

impl From<Identity<'_>> for Key {
    fn from(Identity { rule, uid, group }: Identity<'_>) -> Self {
        Self { rule: rule.to_owned(), uid: uid.map(str::to_owned), group: group.map(str::to_owned) }
    }
}

/// What becomes of a known fault that also turns up in a file that is not listed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Copies {
    /// As `--baseline` has always done.
    Covered,
    /// Unless the listed file is gone, and so may have been renamed.
    Reported,
}

/// Where a baseline is, which the paths in it start from.
pub(super) struct Place {
    /// As messages show it.
    path: PathBuf,
    folder: PathBuf,
}

impl Place {
    pub fn new(path: &Path, working_folder: &Path) -> Self {
        let folder = absolute(working_folder, &path.join(".."));
        Self { path: path.strip_prefix(working_folder).unwrap_or(path).to_owned(), folder }
    }

    /// What the baseline calls an input, whatever the working folder. `path` is absolute.
    pub fn name(&self, origin: &Origin, path: Option<&Path>) -> String {
        path.map_or_else(|| origin.name(), |path| relative(&self.folder, path))
    }

    /// Returns how many faults it now holds.
    pub fn write<'d>(
        &self,
        files: impl Iterator<Item = (String, &'d [Diagnostic])>,
    ) -> Result<usize, Failure> {
        // `--write-baseline team.ics` is an easy slip, and must not cost the calendar.
        let holds_data = self.path.metadata().is_ok_and(|old| old.is_file() && old.len() > 0);
        if holds_data && !read_text(&self.path).is_ok_and(|old| looks_like_baseline(&old)) {
            let message = "this file is no baseline, so it is not replaced; name another, or remove it";
            return Err(Failure::about(self.path.display(), message));
        }
        let (text, faults) = text(files)?;
        atomic::write(&self.path, text.as_bytes())?;
        Ok(faults)
    }

    pub fn read(self, copies: Copies) -> Result<Baseline, Failure> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u64,
        }
        let fail = |message: String| Failure::about(self.path.display(), message);
        let malformed = |error| fail(format!("not a baseline that --write-baseline wrote: {error}"));
        let text = read_text(&self.path).map_err(fail)?;
        let Versioned { version } = serde_json::from_str(&text).map_err(malformed)?;
        if version != VERSION {
            return Err(fail(format!(
                "the baseline has version {version}, but this calint reads version {VERSION}"
            )));
        }
        let stored: Stored = serde_json::from_str(&text).map_err(malformed)?;
        let exact_urls = stored.exact_urls;
        let untagged = |name: &String| match name.rsplit_once('#') {
            Some((rest, _)) => Some(rest.to_owned()),
            None => exact_urls.then(|| name.clone()),
        };
        let feeds = stored.files.keys().filter(|name| name.contains("://")).filter_map(untagged).collect();
        let mut baseline = Baseline {
            place: self,
            by_file: HashMap::default(),
            anywhere: Counts::default(),
            feeds,
            exact_urls,
        };
        for (name, entries) in stored.files {
            let may_be_elsewhere = copies == Copies::Covered || !baseline.place.folder.join(&name).exists();
            let counts = baseline.by_file.entry(name).or_default();
            for Entry { key, count } in entries {
                if key.uid.is_some() && may_be_elsewhere {
                    let most = baseline.anywhere.entry(key.clone()).or_default();
                    *most = count.max(*most);
                }
                counts.insert(key, count);
            }
        }
        Ok(baseline)
    }
}

/// A baseline of these files, and how many faults it holds.
pub(super) fn text<'d>(
    files: impl Iterator<Item = (String, &'d [Diagnostic])>,
) -> Result<(String, usize), Failure> {
    let mut stored = Stored { version: VERSION, files: BTreeMap::new(), exact_urls: false };
    for (name, diagnostics) in files.filter(|(_, diagnostics)| !diagnostics.is_empty()) {
        stored.exact_urls |= name.contains("://") && !name.contains('#');
        let entries = stored.files.entry(name).or_default();
        entries.extend(
            tally(diagnostics).into_iter().map(|(identity, count)| Entry { key: identity.into(), count }),
        );
        entries.sort_by(|a, b| a.key.cmp(&b.key));
    }
    let text = serde_json::to_string_pretty(&stored).map_err(Failure::new)? + "\n";
    Ok((text, stored.files.values().flatten().map(|entry| entry.count).sum()))
}

/// Also true of one that a merge has left conflict marks in.
fn looks_like_baseline(text: &str) -> bool {
    let start: String = text.chars().filter(|c| !c.is_whitespace() && !c.is_ascii_digit()).take(32).collect();
    text.trim().is_empty()
        || start.starts_with(r#"{"version":,"files":{"#)
        || serde_json::from_str::<Stored>(text).is_ok()
}

type Counts = HashMap<Key, usize>;

/// Reads each baseline once, as every configuration may name its own.
#[derive(Default)]
pub(super) struct Baselines(Mutex<HashMap<PathBuf, Result<Arc<Baseline>, Failed>>>);

impl Baselines {
    pub fn get(&self, path: &Path, working_folder: &Path, copies: Copies) -> Result<Arc<Baseline>, Failure> {
        let read = || Place::new(path, working_folder).read(copies).map(Arc::new).map_err(Failed::from);
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(path.to_owned()).or_insert_with(read).clone().map_err(Failure::Job)
    }
}

pub(super) struct Baseline {
    pub place: Place,
    by_file: HashMap<String, Counts>,
    /// For files that are not listed: an event keeps its known faults when its file is renamed.
    anywhere: Counts,
    /// The feeds that are listed exactly, without their tags.
    feeds: HashSet<String>,
    exact_urls: bool,
}

impl Baseline {
    /// `None` for a feed that differs from a listed one only in its query or its masked part: the two
    /// may well share UIDs, but neither is the other renamed.
    fn known(&self, name: &str, url: Option<&str>) -> Option<&Counts> {
        let feed = url.map(FeedName::of);
        let formerly = || self.by_file.get(&feed.as_ref().filter(|_| !self.exact_urls)?.former());
        if let Some(listed) = self.by_file.get(name).or_else(formerly) {
            return Some(listed);
        }
        let has_sibling = feed.is_some_and(|feed| self.feeds.contains(&feed.masked()));
        (!has_sibling).then_some(&self.anywhere)
    }

    /// Whether it names a feed with the secret in its path, as 0.1.0 did.
    pub fn exposes(&self, url: &str) -> bool {
        let feed = FeedName::of(url);
        feed.former() != feed.masked() && self.by_file.contains_key(&feed.former())
    }

    /// Returns how many were removed. Where faults of one kind have become more, all are kept, as
    /// there is no telling which is new.
    pub fn remove_known(&self, name: &str, url: Option<&str>, diagnostics: &mut Vec<Diagnostic>) -> usize {
        let Some(known) = self.known(name, url) else { return 0 };
        let mut counts = tally(diagnostics);
        let unmatched = Unmatched::of(known, &counts);
        counts.retain(|&identity, count| *count > known.get(&Key::from(identity)).copied().unwrap_or(0));
        let is_new = |found| counts.contains_key(&Identity::of(found)) && !unmatched.cover(found);
        let is_new: Vec<bool> = diagnostics.iter().map(is_new).collect();
        let mut verdicts = is_new.iter();
        diagnostics.retain(|_| verdicts.next() == Some(&true));
        is_new.len() - diagnostics.len()
    }
}

/// The entries that count more faults than are found under their key. An earlier release may have
/// written them for a fault that now has another rule, or is now reported once for the whole file.
struct Unmatched<'b> {
    identities: HashSet<Identity<'b>>,
    /// The rules of those that are not about the whole file.
    ungrouped: HashSet<&'b str>,
    grouped: HashSet<&'b str>,
}

impl<'b> Unmatched<'b> {
    fn of(known: &'b Counts, found: &HashMap<Identity<'_>, usize>) -> Self {
        let entries = known.iter().map(|(Key { rule, uid, group }, &count)| {
            (Identity { rule, uid: uid.as_deref(), group: group.as_deref() }, count)
        });
        let unmatched =
            entries.filter(|(identity, count)| *count > found.get(identity).copied().unwrap_or(0));
        let identities: HashSet<Identity<'b>> = unmatched.map(|(identity, _)| identity).collect();
        let rules = |is_grouped: bool| {
            identities.iter().filter(|it| it.group.is_some() == is_grouped).map(|it| it.rule).collect()
        };
        Self { ungrouped: rules(false), grouped: rules(true), identities }
    }

    fn cover(&self, diagnostic: &Diagnostic) -> bool {
        let own = Identity::of(diagnostic);
        let was = |rule: &str| match own.uid {
            // The fault may have hidden the UID.
            Some(_) => {
                [own.uid, None].iter().any(|&uid| self.identities.contains(&Identity { rule, uid, ..own }))
            }
            None => self.ungrouped.contains(rule) || self.grouped.contains(rule),
        };
        (own.group.is_some() && self.ungrouped.contains(own.rule))
            || diagnostic.formerly.iter().any(|rule| was(CATALOG[usize::from(rule.0)].name))
    }
}

/// A fault of the whole file counts once, so that the file may grow.
fn tally(diagnostics: &[Diagnostic]) -> HashMap<Identity<'_>, usize> {
    let mut counts = HashMap::default();
    for diagnostic in diagnostics {
        *counts.entry(Identity::of(diagnostic)).or_default() +=
            if diagnostic.group.is_some() { 1 } else { diagnostic.count };
    }
    counts
}
