//! Adding to a YAML file, and leaving its comments and layout as they are.
//!
//! The addition is inserted as text. YAML has many layouts, so a few places are tried, and one is taken
//! only if the file then reads as the old content plus the addition.

use serde_json::{Value, json};

/// How many of the file's last `]` are tried as the end of a list.
const MOST_BRACKETS: usize = 100;

/// An offset, and the text that goes there.
type Insertion = (usize, String);

/// With one more item in the list that a top-level key has. `item` is YAML, without its `- `.
pub(crate) fn with_item(yaml: &str, list: &str, item: &str) -> Option<String> {
    let (value, mut wanted) = (read(item)?, read_map(yaml)?);
    let flow = inline(&value);
    match &mut wanted[list] {
        Value::Array(items) if items.last() == Some(&value) => return Some(yaml.to_owned()),
        Value::Array(items) => items.push(value),
        none => *none = json!([value]),
    }
    let ends = yaml.rmatch_indices(']').take(MOST_BRACKETS);
    let in_brackets = ends.flat_map(|(at, _)| [(at, flow.clone()), (at, format!(", {flow}"))]);
    let insertions = [in_block(yaml, list, item)].into_iter().chain(in_brackets);
    first_to_give(&wanted, yaml, insertions.chain(in_braces(yaml, &format!("{list}: [{flow}]"))))
}

/// With one more top-level key, unless it has that one. `entry` is the YAML of the key and its value.
pub(crate) fn with_key(yaml: &str, entry: &str) -> Option<String> {
    let ((key, value), mut wanted) = (read(entry)?.as_object()?.clone().into_iter().next()?, read_map(yaml)?);
    let braced = in_braces(yaml, &format!("{key}: {}", inline(&value)));
    if wanted.get(&key).is_some() {
        return None;
    }
    wanted[key] = value;
    let top = yaml.lines().find(|line| is_setting(line)).map_or("", indent_of);
    let lines =
        entry.lines().map(|line| if line.is_empty() { "\n".to_owned() } else { format!("{top}{line}\n") });
    first_to_give(&wanted, yaml, [as_lines(yaml, end_of(yaml), lines.collect())].into_iter().chain(braced))
}

/// On one line, and quoted unless YAML plainly needs no quotes.
pub(crate) fn inline(value: &Value) -> String {
    let is_plain = |text: &str| {
        text.chars().all(|c| c.is_alphanumeric() || "/@._-".contains(c))
            && read(text).is_some_and(|read| read == text)
    };
    match value {
        Value::Array(items) => format!("[{}]", Vec::from_iter(items.iter().map(inline)).join(", ")),
        Value::Object(map) => {
            let fields = map.iter().map(|(key, value)| format!("{key}: {}", inline(value)));
            format!("{{{}}}", Vec::from_iter(fields).join(", "))
        }
        Value::String(text) if is_plain(text) => text.clone(),
        other => other.to_string(),
    }
}

/// A pattern of `.gitignore` that matches this file alone.
pub(crate) fn pattern(path: &str) -> String {
    let escape = |c: char| "\\*?[]{}".contains(c).then_some('\\').into_iter().chain([c]);
    ['/'].into_iter().chain(path.chars().flat_map(escape)).collect()
}

/// Tags, such as GitLab's `!reference`, become maps of one key.
pub(crate) fn read(yaml: &str) -> Option<Value> {
    serde_json::to_value(serde_yaml::from_str::<serde_yaml::Value>(yaml).ok()?).ok()
}

fn read_map(yaml: &str) -> Option<Value> {
    read(yaml).filter(|value| value.is_object() || value.is_null())
}

fn first_to_give(wanted: &Value, yaml: &str, insertions: impl Iterator<Item = Insertion>) -> Option<String> {
    let mut results = insertions.map(|(at, text)| [&yaml[..at], &text, &yaml[at..]].concat());
    results.find(|result| read(result).as_ref() == Some(wanted))
}

fn is_setting(line: &str) -> bool {
    let is_marker = line.starts_with("---") || line.starts_with("...");
    !line.trim().is_empty() && !line.trim_start().starts_with(['#', '%']) && !is_marker
}

fn indent_of(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches(' ').len()]
}

fn end_of(yaml: &str) -> usize {
    yaml.find("\n...").map_or(yaml.len(), |marker| marker + 1)
}

/// Starts on a line of its own, and has the file's line endings.
fn as_lines(yaml: &str, at: usize, lines: String) -> Insertion {
    let text = if at == 0 || yaml[..at].ends_with('\n') { lines } else { format!("\n{lines}") };
    (at, if yaml.contains("\r\n") { text.replace('\n', "\r\n") } else { text })
}

/// Adds a `- ` item: at the end of the list, or in a new one at the end.
fn in_block(yaml: &str, list: &str, item: &str) -> Insertion {
    let mut end = 0;
    let lines = yaml.split_inclusive('\n').map(|line| {
        end += line.len();
        (line, end)
    });
    let lines: Vec<(&str, usize)> = lines.filter(|(line, _)| is_setting(line)).collect();
    let top = lines.first().map_or("", |(line, _)| indent_of(line));
    let is_key = |line: &str| indent_of(line) == top && !line.trim_start().starts_with('-');
    let names_list =
        |line: &str| line.split(':').next().unwrap_or_default().trim_matches([' ', '"', '\'']) == list;
    let key = lines.iter().position(|(line, _)| is_key(line) && names_list(line));
    let items = key.map_or(&[][..], |key| &lines[key + 1..]);
    let items = &items[..items.iter().take_while(|(line, _)| !is_key(line)).count()];
    let at = key.map_or_else(|| end_of(yaml), |key| lines[key + items.len()].1);
    let indent = items.first().map_or(format!("{top}  "), |(line, _)| indent_of(line).to_owned());
    let heading = if key.is_some() { String::new() } else { format!("{top}{list}:\n") };
    as_lines(yaml, at, format!("{heading}{indent}- {}\n", item.replace('\n', &format!("\n{indent}  "))))
}

/// For a file that is all in `{}`.
fn in_braces(yaml: &str, entry: &str) -> Option<Insertion> {
    yaml.find('{').map(|at| (at + 1, format!("{entry}, ")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_entry_is_added_in_any_layout_and_nothing_else_changes() {
        let added_to = |yaml: &str| with_item(yaml, "waivers", "rule: a\nuid: \"12\"");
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
            let new = added_to(&[pieces[0], pieces[2]].concat());
            assert_eq!(new, Some(pieces.concat()));
            assert_eq!(added_to(&pieces.concat()), new);
        }
        assert_eq!(added_to("waivers: null\n"), None);
    }
}
