//! Adding a waiver to a configuration.

use std::path::Path;

use serde_json::{Value, json};

use super::amend::{inline, pattern, with_item};
use super::atomic::replace_file;
use super::disk::{cause, read_text};
use super::file::ConfigFile;
use super::paths::relative;
use crate::base::limits::{OVERRIDES, Refusal};
use crate::rules::parse_yaml;

pub(crate) enum Scope<'s> {
    Uid(&'s str),
    /// Absolute, and under the configuration's folder.
    File(&'s Path),
}

/// Creates the configuration if it does not exist. The error is for the user.
pub(crate) fn waive(configuration: &Path, rule: &str, scope: Scope<'_>) -> Result<(), String> {
    let name = configuration.display().to_string();
    let (list, fields) = match scope {
        Scope::Uid(uid) => ("waivers", [("rule", json!(rule)), ("uid", json!(uid))]),
        Scope::File(file) => {
            let pattern = pattern(&relative(configuration.parent().unwrap_or(configuration), file));
            ("overrides", [("files", json!([pattern])), ("ignore", json!([rule]))])
        }
    };
    let item = fields.each_ref().map(|(key, value)| format!("{key}: {}", inline(value))).join("\n");
    let old = match configuration.exists() {
        true => read_text(configuration).map_err(|why| format!("{name}: {why}"))?,
        false => "version: 1\n".to_owned(),
    };
    let file: Option<ConfigFile> = parse_yaml(&name, &old).map_err(|error| error.to_string())?;
    if list == "overrides" && file.is_some_and(|file| file.overrides.len() >= OVERRIDES) {
        return Err(format!("{name}: {}", Refusal::new("overrides", OVERRIDES)));
    }
    let new = with_item(&old, list, &item).ok_or_else(|| {
        format!(
            "{name}: found no place for the waiver; add {} to `{list}` by hand",
            inline(&Value::from_iter(fields))
        )
    })?;
    replace_file(configuration, new.as_bytes())
        .map_err(|error| format!("{name}: cannot write the file: {}", cause(&error)))
}
