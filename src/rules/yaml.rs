//! Reading the YAML of a rule file or a configuration, with errors in the manual's words.

use foldhash::HashSet;

use super::error::error_at;
use super::locate::{self, Step};
use super::recipe::SetupError;
use crate::base::closest;
use crate::base::limits::{MARKUP_DEPTH, Refusal};

const FORMAT_VERSION: &str = "1";

/// Errors start with `name` and the place.
pub(crate) fn parse_yaml<T: serde::de::DeserializeOwned>(name: &str, yaml: &str) -> Result<T, SetupError> {
    if let Some(place) = too_deep(yaml) {
        let refusal = Refusal::new("levels of nested brackets", MARKUP_DEPTH);
        return Err(error_at(name, Some(place), &refusal.to_string()));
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

/// The line and column where brackets nest too deeply for the parser, which takes quadratic time
/// over them. One after a backslash belongs to a pattern.
fn too_deep(yaml: &str) -> Option<(usize, usize)> {
    let mut depth = 0_usize;
    yaml.lines().zip(1..).find_map(|(line, number)| {
        let pairs = line.chars().zip([' '].into_iter().chain(line.chars()));
        let mut depths = pairs.map(|pair| {
            match pair {
                (_, '\\') => {}
                ('[' | '{', _) => depth += 1,
                (']' | '}', _) => depth = depth.saturating_sub(1),
                _ => {}
            }
            depth
        });
        Some((number, depths.position(|depth| depth > MARKUP_DEPTH)? + 1))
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
        .replace("type: sequence", "type: list")
        .replace("expected a sequence", "expected a list")
        .replace("expected u32", "expected a whole number, not below 0")
        .replace("expected a YAML tag starting with '!'", "expected one word")
}
