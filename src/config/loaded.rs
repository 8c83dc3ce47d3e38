//! One configuration, read and joined with the command line's choices.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use encoding_rs::Encoding;
use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::disk::read_text;
use super::file::{ConfigFile, Override};
use super::paths::{absolute, relative};
use super::supported_rscale::calendar_name;
use super::tzdb::read_tzdb;
use crate::base::limits::{OVERRIDES, Refusal};
use crate::engine::Linter;
use crate::rules::{DatabaseId, Recipe, SetupError, UserFile, error_at_word, parse_yaml};
use crate::source::named_encoding;

#[derive(Debug)]
pub(crate) struct Config {
    /// Absolute. `None` where no file applies.
    pub path: Option<PathBuf>,
    pub deny_warnings: bool,
    /// Absolute.
    pub baseline: Option<PathBuf>,
    /// For the files that no override gives another.
    pub(super) encoding: Option<&'static Encoding>,
    include: Option<Globs>,
    exclude: Option<Globs>,
    base: Recipe,
    overrides: Vec<Layer>,
    flags: Recipe,
    /// For the files that no override matches.
    linter: Linter,
    /// By the overrides that match.
    overridden: Mutex<HashMap<Vec<usize>, Linter>>,
}

/// An override, read.
#[derive(Debug)]
struct Layer {
    files: Option<Globs>,
    encoding: Option<&'static Encoding>,
    recipe: Recipe,
}

impl Config {
    pub(super) fn without_file(flags: &Recipe) -> Result<Self, SetupError> {
        Self::new(Recipe::default(), flags)
    }

    fn new(base: Recipe, flags: &Recipe) -> Result<Self, SetupError> {
        Ok(Self {
            path: None,
            deny_warnings: false,
            baseline: None,
            encoding: None,
            include: None,
            exclude: None,
            linter: compile([&base], flags)?,
            base,
            overrides: Vec::new(),
            flags: flags.clone(),
            overridden: Mutex::default(),
        })
    }

    /// `path` is absolute. Messages name files as seen from `working_folder`.
    pub(super) fn read(path: &Path, working_folder: &Path, flags: &Recipe) -> Result<Self, SetupError> {
        let name = relative(working_folder, path);
        let yaml = read_text(path).map_err(|why| SetupError::new(format!("{name}: {why}")))?;
        let reader =
            Reader { name: &name, yaml: &yaml, folder: path.parent().unwrap_or(path), working_folder };
        let file: ConfigFile = parse_yaml::<Option<_>>(&name, &yaml)?.unwrap_or_default();
        let ConfigFile { profiles, rules, ignore, severity, waivers, .. } = file;
        if file.overrides.len() > OVERRIDES {
            return Err(reader.error_at("overrides", &Refusal::new("overrides", OVERRIDES).to_string()));
        } else if file.overrides.iter().any(|entry| entry.files.is_empty()) {
            return Err(reader.error_at("overrides", "an override has no `files`, and so can never apply"));
        }
        for name in file.supported_rscale.iter().flatten() {
            calendar_name(name).map_err(|why| reader.error_at(name, &why))?;
        }
        let top = Override { files: Vec::new(), encoding: None, profiles, rules, ignore, severity, waivers };
        // Under the flag, a folder that this machine lacks is no fault.
        let tzdb = file.tzdb.filter(|_| flags.tzdb.is_none()).map(|given| reader.tzdb(&given)).transpose()?;
        let base = Recipe {
            tzdb,
            select: file.select,
            supported_rscale: file.supported_rscale,
            readers: file.readers,
            ..reader.recipe(top)?
        };
        let overrides = file.overrides.into_iter().map(|entry| {
            let (files, encoding) =
                (reader.globs(&entry.files)?, reader.encoding(entry.encoding.as_deref())?);
            Ok(Layer { files, encoding, recipe: reader.recipe(entry)? })
        });
        let config = Self {
            path: Some(path.to_owned()),
            deny_warnings: file.deny_warnings,
            baseline: file.baseline.map(|given| absolute(reader.folder, Path::new(&given))),
            encoding: reader.encoding(file.encoding.as_deref())?,
            include: reader.globs(&file.include)?,
            exclude: reader.globs(&file.exclude)?,
            overrides: overrides.collect::<Result<_, SetupError>>()?,
            ..Self::new(base, flags).map_err(|error| reader.place(error))?
        };
        config.check_overrides().map_err(|error| reader.place(error))?;
        Ok(config)
    }

    /// A mistake in an override shows at once, not when a file first matches it. Those that add no
    /// rules cannot get in each other's way, and are tried together.
    fn check_overrides(&self) -> Result<(), SetupError> {
        let base = Recipe { waivers: Vec::new(), ..self.base.clone() };
        let (plain, others): (Vec<_>, Vec<_>) = (self.overrides.iter().map(|layer| &layer.recipe))
            .partition(|recipe| recipe.files.is_empty() && recipe.profiles.is_empty());
        let mut trials = others.chunks(1).chain(plain.chunks(OVERRIDES));
        trials.try_for_each(|layers| compile([&base].iter().chain(layers).copied(), &self.flags).map(drop))
    }

    /// `path` is absolute, here and below.
    pub(super) fn linter_for(&self, path: &Path) -> Result<Linter, SetupError> {
        let matching = self.overrides_for(path);
        if matching.is_empty() { Ok(self.linter.clone()) } else { self.linter_with(matching) }
    }

    pub(super) fn encoding_for(&self, path: &Path) -> Option<&'static Encoding> {
        let applies = |layer: &&Layer| {
            layer.encoding.is_some() && layer.files.as_ref().is_some_and(|globs| globs.cover(path))
        };
        self.overrides.iter().rfind(applies).map_or(self.encoding, |layer| layer.encoding)
    }

    /// The linter for input that has no path.
    pub(super) fn linter(&self) -> Linter {
        self.linter.clone()
    }

    /// The positions, from 0, of the overrides that match.
    pub fn overrides_for(&self, path: &Path) -> Vec<usize> {
        let matches =
            |&index: &usize| self.overrides[index].files.as_ref().is_some_and(|globs| globs.cover(path));
        (0..self.overrides.len()).filter(matches).collect()
    }

    pub fn includes(&self, path: &Path) -> bool {
        self.include.as_ref().is_some_and(|globs| globs.cover(path))
    }

    /// Whether `exclude` names this very file or folder, whatever it says of those above.
    pub fn excludes(&self, path: &Path, is_folder: bool) -> bool {
        self.exclude.as_ref().is_some_and(|globs| globs.name(path, is_folder))
    }

    fn linter_with(&self, matching: Vec<usize>) -> Result<Linter, SetupError> {
        let mut known = self.overridden.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(linter) = known.get(&matching) {
            return Ok(linter.clone());
        }
        let layers = matching.iter().map(|&index| &self.overrides[index].recipe);
        let linter = compile([&self.base].into_iter().chain(layers), &self.flags)?;
        known.insert(matching, linter.clone());
        Ok(linter)
    }
}

/// Each layer outranks those before it, and the flags outrank all.
fn compile<'r>(
    layers: impl IntoIterator<Item = &'r Recipe>,
    flags: &'r Recipe,
) -> Result<Linter, SetupError> {
    let mut whole = Recipe::default();
    for layer in layers.into_iter().chain([flags]).cloned() {
        if let Some(selected) = &layer.select {
            whole.severities.retain(|(rule, severity)| severity.is_some() || !selected.contains(rule));
        }
        whole.profiles.extend(layer.profiles);
        whole.files.extend(layer.files);
        whole.severities.extend(layer.severities);
        whole.waivers.extend(layer.waivers);
        whole.tzdb = layer.tzdb.or(whole.tzdb);
        whole.select = layer.select.or(whole.select);
        whole.readers = layer.readers.or(whole.readers);
        whole.supported_rscale = layer.supported_rscale.or(whole.supported_rscale);
    }
    Linter::from_recipe(whole)
}

struct Reader<'r> {
    name: &'r str,
    yaml: &'r str,
    folder: &'r Path,
    working_folder: &'r Path,
}

impl Reader<'_> {
    fn recipe(&self, entry: Override) -> Result<Recipe, SetupError> {
        let rule_file = |given: &String| {
            let path = absolute(self.folder, Path::new(given));
            let yaml = read_text(&path).map_err(|why| self.error_at(given, &format!("`{given}`: {why}")))?;
            Ok(UserFile { name: relative(self.working_folder, &path), yaml })
        };
        let levels = entry.severity.into_iter().map(|(rule, level)| (rule, level.severity()));
        Ok(Recipe {
            profiles: entry.profiles,
            files: entry.rules.iter().map(rule_file).collect::<Result<_, _>>()?,
            severities: levels.chain(entry.ignore.into_iter().map(|rule| (rule, None))).collect(),
            waivers: entry.waivers.into_iter().map(|waiver| (waiver.rule, waiver.uid)).collect(),
            ..Recipe::default()
        })
    }

    fn encoding(&self, name: Option<&str>) -> Result<Option<&'static Encoding>, SetupError> {
        name.map(|name| named_encoding(name).map_err(|why| self.error_at(name, &why))).transpose()
    }

    fn tzdb(&self, given: &str) -> Result<DatabaseId, SetupError> {
        read_tzdb(&absolute(self.folder, Path::new(given)))
            .map_err(|why| self.error_at("tzdb", &format!("`{given}`: {why}")))
    }

    fn globs(&self, patterns: &[String]) -> Result<Option<Globs>, SetupError> {
        let Some(first) = patterns.first() else { return Ok(None) };
        let mut builder = GitignoreBuilder::new("");
        builder.allow_unclosed_class(false);
        for pattern in patterns {
            // `./feeds` is how many would write `/feeds`, and would match nothing.
            let line = if pattern.starts_with("./") { &pattern[1..] } else { pattern };
            builder.add_line(None, line).map_err(|error| self.error_at(pattern, &error.to_string()))?;
        }
        let matcher = builder.build().map_err(|error| self.error_at(first, &error.to_string()))?;
        Ok(Some(Globs { folder: self.folder.to_owned(), matcher }))
    }

    fn error_at(&self, word: &str, message: &str) -> SetupError {
        error_at_word(self.name, self.yaml, word, message)
            .unwrap_or_else(|| SetupError::new(format!("{}: {message}", self.name)))
    }

    /// Gives an unknown name its line, unless it came from the command line.
    fn place(&self, error: SetupError) -> SetupError {
        let word = error.unknown_name.as_deref();
        word.and_then(|word| error_at_word(self.name, self.yaml, word, &error.message)).unwrap_or(error)
    }
}

/// Patterns as in `.gitignore`.
#[derive(Debug)]
struct Globs {
    folder: PathBuf,
    matcher: Gitignore,
}

impl Globs {
    /// Outside the folder, which only `--config` allows, patterns without a `/` still match.
    fn inside(&self, path: &Path) -> PathBuf {
        path.strip_prefix(&self.folder).map_or_else(|_| relative(&self.folder, path).into(), Path::to_owned)
    }

    fn name(&self, path: &Path, is_folder: bool) -> bool {
        self.matcher.matched(self.inside(path), is_folder).is_ignore()
    }

    /// Whether they name the file or a folder that it is in.
    fn cover(&self, path: &Path) -> bool {
        self.matcher.matched_path_or_any_parents(self.inside(path), false).is_ignore()
    }
}
