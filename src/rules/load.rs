//! Reads the rule files that a recipe asks for, in their order.

use foldhash::HashSet;

use super::embedded::{PROFILES, SPECIFICATIONS};
use super::file::RuleFile;
use super::locate::{self, Step};
use super::mistake::{Mistake, error_at};
use super::profile_names;
use super::recipe::{Recipe, SetupError, UserFile};
use crate::diagnostic::closest;
use crate::limits::{MARKUP_DEPTH, Refusal};

const FORMAT_VERSION: &str = "1";

pub(super) struct Loaded {
    name: String,
    pub file: RuleFile,
    /// The text of a user's file.
    pub yaml: Option<String>,
}

impl Loaded {
    pub fn blame(&self, mistake: Mistake) -> SetupError {
        mistake.into_error(&self.name, self.yaml.as_deref())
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
                .map_err(|error| loaded.blame(Mistake::new(name, error.message).under("extends")))?;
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

/// Reads a rule file or a configuration. Errors start with `name` and the place.
pub(crate) fn parse_yaml<T: serde::de::DeserializeOwned>(name: &str, yaml: &str) -> Result<T, SetupError> {
    // The parser takes quadratic time over brackets inside brackets.
    let mut depths = yaml.bytes().scan(0usize, |depth, byte| {
        *depth = (*depth + usize::from(matches!(byte, b'[' | b'{')))
            .saturating_sub(matches!(byte, b']' | b'}').into());
        Some(*depth)
    });
    if depths.any(|depth| depth > MARKUP_DEPTH) {
        return Err(error_at(
            name,
            None,
            &Refusal::new("levels of nested brackets", MARKUP_DEPTH).to_string(),
        ));
    }
    // The version comes first: another version's keys would be misleading mistakes.
    let is_version = |path: &[Step]| matches!(path, [Step::Key(key)] if key == "version");
    if let Some(place) =
        locate::find(yaml, |at| is_version(at.path) && !at.is_key && at.text != FORMAT_VERSION)
    {
        let message = format!("this version is not supported; calint reads `version: {FORMAT_VERSION}`");
        return Err(error_at(name, Some(place), &message));
    }
    // The parser would let the later of two equal keys win in silence.
    let (mut keys, mut last) = (HashSet::default(), String::new());
    let repeat = locate::find(yaml, |at| {
        at.text.clone_into(&mut last);
        at.is_key && !keys.insert((at.path[..at.path.len() - 1].to_vec(), at.text.to_ascii_uppercase()))
    });
    if repeat.is_some() {
        return Err(error_at(name, repeat, &format!("`{last}` is given twice; merge the two")));
    }
    serde_yaml::from_str(yaml).map_err(|error| {
        let (line, column) = error.location().map_or((1, 1), |place| (place.line(), place.column()));
        let message = error.to_string().replacen(&format!(" at line {line} column {column}"), "", 1);
        error_at(name, Some((line, column)), &reworded(&message))
    })
}

/// An error about the first key or value in a YAML file that is `word`, if there is one.
pub(crate) fn error_at_word(name: &str, yaml: &str, word: &str, message: &str) -> Option<SetupError> {
    locate::find(yaml, |at| at.text == word).map(|place| error_at(name, Some(place), message))
}

/// Serde's message in the words of the manual, with a suggestion in place of a long list.
fn reworded(message: &str) -> String {
    if message == "missing field `version`" {
        return format!("a rule file must say `version: {FORMAT_VERSION}`");
    }
    if message.starts_with("found character that cannot start any token") {
        return "YAML allows no tab for indenting, and needs quotes around a value that starts with `%`, `@` or a backtick".to_owned();
    }
    for (serde_says, kind) in [("unknown field `", "key"), ("unknown variant `", "value")] {
        if let Some((word, expected)) =
            message.split_once(serde_says).and_then(|(_, rest)| rest.split_once('`'))
        {
            return match closest(word, expected.split('`').skip(1).step_by(2)) {
                Some(near) => format!("unknown {kind} `{word}`; did you mean `{near}`?"),
                None => format!("unknown {kind} `{word}`{expected}"),
            };
        }
    }
    let expected_struct =
        message.split_once("expected struct ").map(|(start, _)| format!("{start}expected a map"));
    expected_struct
        .as_deref()
        .unwrap_or(message)
        .replace("missing field", "missing key")
        .replace("sequence", "list")
        .replace("u32", "a number")
}
