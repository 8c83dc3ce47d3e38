//! Reads the rule files that a recipe asks for, in their order.

use foldhash::HashSet;

use super::embedded::{PROFILES, SPECIFICATIONS};
use super::error::{RuleFileError, error_at};
use super::file::RuleFile;
use super::profile_names;
use super::recipe::{Recipe, SetupError, UserFile};
use super::yaml::parse_yaml;

pub(super) struct Loaded {
    name: String,
    pub file: RuleFile,
    /// The text of a user's file.
    pub yaml: Option<String>,
}

impl Loaded {
    pub fn error_at(&self, error: RuleFileError) -> SetupError {
        error.into_error(&self.name, self.yaml.as_deref())
    }
}

pub(super) fn load(recipe: &Recipe) -> Result<Vec<Loaded>, SetupError> {
    let mut specifications = SPECIFICATIONS.to_vec();
    specifications.sort_by_key(|&(name, _)| (name != "rfc5545", name.starts_with("draft")));
    let mut files = specifications.into_iter().map(load_built_in).collect::<Result<Vec<_>, _>>()?;
    for name in &recipe.profiles {
        load_profile(name, &mut files)?;
    }
    let mut own = Vec::new();
    // A file that both the configuration and the command line name counts once.
    let mut seen = HashSet::default();
    for user in recipe.files.iter().filter(|user| seen.insert(&user.yaml)) {
        let loaded = load_user_file(user)?;
        for name in loaded.file.extends.iter() {
            load_profile(name, &mut files)
                .map_err(|error| loaded.error_at(RuleFileError::new(name, error.message).under("extends")))?;
        }
        own.push(loaded);
    }
    files.extend(own);
    Ok(files)
}

fn load_built_in((name, json): (&str, &str)) -> Result<Loaded, SetupError> {
    let file = serde_json::from_str(json).map_err(|error| error_at(name, None, &error.to_string()))?;
    Ok(Loaded { name: name.to_owned(), file, yaml: None })
}

fn load_profile(name: &str, files: &mut Vec<Loaded>) -> Result<(), SetupError> {
    let Some(&profile) = PROFILES.iter().find(|&&(known, _)| known == name) else {
        let mut error = SetupError::unknown("profile", name, profile_names());
        if !error.message.ends_with('?') {
            error.message +=
                &format!("; the profiles are {}", profile_names().collect::<Vec<_>>().join(", "));
        }
        return Err(error);
    };
    if !files[SPECIFICATIONS.len()..].iter().any(|loaded| loaded.name == name) {
        let loaded = load_built_in(profile)?;
        loaded.file.extends.iter().try_for_each(|base| load_profile(base, files))?;
        files.push(loaded);
    }
    Ok(())
}

fn load_user_file(user: &UserFile) -> Result<Loaded, SetupError> {
    let yaml = user.yaml.trim_start_matches('\u{FEFF}');
    Ok(Loaded { name: user.name.clone(), file: parse_yaml(&user.name, yaml)?, yaml: Some(yaml.to_owned()) })
}
