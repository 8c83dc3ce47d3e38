//! Adding a waiver to a configuration, and leaving its comments and layout as they are.
//!
//! The entry is inserted as text. YAML has many layouts, so a few places are tried, and one is taken
//! only if the file then reads as the old settings plus that entry.

use std::path::Path;

use serde_json::{Value, json};

use super::atomic::replace_file;
use super::disk::{cause, read_text};
use super::file::ConfigFile;
use super::paths::relative;
use crate::base::limits::{OVERRIDES, Refusal};
use crate::rules::parse_yaml;

/// How many of the file's last `]` are tried as the end of a list.
const MOST_BRACKETS: usize = 100;

pub(crate) enum Scope<'s> {
    Uid(&'s str),
    /// Absolute, and under the configuration's folder.
    File(&'s Path),
}

/// An item for one of the configuration's lists.
struct Entry {
    list: &'static str,
    fields: [(&'static str, Value); 2],
}

/// Creates the configuration if it does not exist. The error is for the user.
pub(crate) fn waive(configuration: &Path, rule: &str, scope: Scope<'_>) -> Result<(), String> {
    let name = configuration.display().to_string();
    let entry = match scope {
        Scope::Uid(uid) => Entry { list: "waivers", fields: [("rule", json!(rule)), ("uid", json!(uid))] },
        Scope::File(file) => {
            let pattern = pattern(&relative(configuration.parent().unwrap_or(configuration), file));
            Entry { list: "overrides", fields: [("files", json!([pattern])), ("ignore", json!([rule]))] }
        }
    };
    let old = match configuration.exists() {
        true => read_text(configuration).map_err(|why| format!("{name}: {why}"))?,
        false => "version: 1\n".to_owned(),
    };
    let file: Option<ConfigFile> = parse_yaml(&name, &old).map_err(|error| error.to_string())?;
    if entry.list == "overrides" && file.is_some_and(|file| file.overrides.len() >= OVERRIDES) {
        return Err(format!("{name}: {}", Refusal::new("overrides", OVERRIDES)));
    }
    let new = entry.added_to(&old).ok_or_else(|| {
        format!("{name}: found no place for the waiver; add {} to `{}` by hand", entry.inline(), entry.list)
    })?;
    replace_file(configuration, new.as_bytes())
        .map_err(|error| format!("{name}: cannot write the file: {}", cause(&error)))
}

/// Matches this file alone.
fn pattern(path: &str) -> String {
    let escape = |c: char| "\\*?[]{}".contains(c).then_some('\\').into_iter().chain([c]);
    ['/'].into_iter().chain(path.chars().flat_map(escape)).collect()
}

/// Quoted, unless YAML plainly needs no quotes.
fn spell(value: &Value) -> String {
    let is_plain = |text: &str| {
        text.chars().all(|c| c.is_alphanumeric() || "/@._-".contains(c))
            && serde_yaml::from_str::<Value>(text).is_ok_and(|read| read == text)
    };
    match value {
        Value::Array(items) => format!("[{}]", Vec::from_iter(items.iter().map(spell)).join(", ")),
        Value::String(text) if is_plain(text) => text.clone(),
        other => other.to_string(),
    }
}

fn is_setting(line: &str) -> bool {
    !line.trim().is_empty() && !line.trim_start().starts_with(['#', '%']) && !is_marker(line)
}

fn is_marker(line: &str) -> bool {
    line.starts_with("---") || line.starts_with("...")
}

fn indent_of(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches(' ').len()]
}

impl Entry {
    fn spelled(&self, separator: &str) -> String {
        self.fields.each_ref().map(|(key, value)| format!("{key}: {}", spell(value))).join(separator)
    }

    fn inline(&self) -> String {
        format!("{{{}}}", self.spelled(", "))
    }

    fn added_to(&self, yaml: &str) -> Option<String> {
        let read = |yaml: &str| serde_yaml::from_str::<Value>(yaml).ok();
        let item = Value::from_iter(self.fields.clone());
        let mut wanted = read(yaml)?;
        match &mut wanted[self.list] {
            Value::Array(items) if items.last() == Some(&item) => return Some(yaml.to_owned()),
            Value::Array(items) => items.push(item),
            none => *none = json!([item]),
        }
        let insertions = [self.in_block(yaml)].into_iter().chain(self.in_brackets(yaml));
        let mut results = insertions.map(|(at, text)| [&yaml[..at], &text, &yaml[at..]].concat());
        results.find(|result| read(result).as_ref() == Some(&wanted))
    }

    /// The offset and text that add a `- ` item: at the end of the list, or in a new one at the end.
    fn in_block(&self, yaml: &str) -> (usize, String) {
        let mut end = 0;
        let lines = yaml.split_inclusive('\n').map(|line| {
            end += line.len();
            (line, end)
        });
        let lines: Vec<(&str, usize)> = lines.filter(|(line, _)| is_setting(line)).collect();
        let top = lines.first().map_or("", |(line, _)| indent_of(line));
        let is_key = |line: &str| indent_of(line) == top && !line.trim_start().starts_with('-');
        let names_list = |line: &str| {
            line.split(':').next().unwrap_or_default().trim_matches([' ', '"', '\'']) == self.list
        };
        let key = lines.iter().position(|(line, _)| is_key(line) && names_list(line));
        let items = key.map_or(&[][..], |key| &lines[key + 1..]);
        let items = &items[..items.iter().take_while(|(line, _)| !is_key(line)).count()];
        let at = match key {
            Some(key) => lines[key + items.len()].1,
            None => yaml.find("\n...").map_or(yaml.len(), |marker| marker + 1),
        };
        let indent = items.first().map_or(format!("{top}  "), |(line, _)| indent_of(line).to_owned());
        let line_break = if at == 0 || yaml[..at].ends_with('\n') { "" } else { "\n" };
        let heading = if key.is_some() { String::new() } else { format!("{top}{}:\n", self.list) };
        let text = format!("{line_break}{heading}{indent}- {}\n", self.spelled(&format!("\n{indent}  ")));
        (at, if yaml.contains("\r\n") { text.replace('\n', "\r\n") } else { text })
    }

    /// The same for a list in `[]`, and for a file that is all in `{}`.
    fn in_brackets(&self, yaml: &str) -> Vec<(usize, String)> {
        let item = self.inline();
        let ends = yaml.rmatch_indices(']').take(MOST_BRACKETS);
        let in_list = ends.flat_map(|(at, _)| [(at, item.clone()), (at, format!(", {item}"))]);
        let in_map = yaml.find('{').map(|at| (at + 1, format!("{}: [{item}], ", self.list)));
        in_list.chain(in_map).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_entry_is_added_in_any_layout_and_nothing_else_changes() {
        let entry = Entry { list: "waivers", fields: [("rule", json!("a")), ("uid", json!("12"))] };
        // The new text is between « and ».
        for marked in [
            "«waivers:\n  - rule: a\n    uid: \"12\"\n»",
            "# Ours\n«waivers:\n  - rule: a\n    uid: \"12\"\n»",
            "ignore: [b] # why«\nwaivers:\n  - rule: a\n    uid: \"12\"\n»",
            "waivers: # none yet\r\n«  - rule: a\r\n    uid: \"12\"\r\n»ignore: [b]\r\n",
            "waivers:\n# first\n- rule: b\n\n  uid: c\n«- rule: a\n  uid: \"12\"\n»\n# Next\nignore: [b]\n",
            "---\n  ignore: [b]\n«  waivers:\n    - rule: a\n      uid: \"12\"\n»...\n",
            "overrides:\n  - files: [a]\n    waivers: []\n«waivers:\n  - rule: a\n    uid: \"12\"\n»",
            "waivers: [«{rule: a, uid: \"12\"}»] # [x]\nignore: [b]\n",
            "waivers: [{rule: b, uid: ']'}«, {rule: a, uid: \"12\"}»]\n",
            "{«waivers: [{rule: a, uid: \"12\"}], »\"ignore\": [\"b\"]}",
        ] {
            let pieces: Vec<&str> = marked.split(['«', '»']).collect();
            let new = entry.added_to(&[pieces[0], pieces[2]].concat());
            assert_eq!(new, Some(pieces.concat()));
            assert_eq!(entry.added_to(&pieces.concat()), new);
        }
        assert_eq!(entry.added_to("waivers: null\n"), None);
    }
}
