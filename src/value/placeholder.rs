//! What a program prints where it has no value, or where a template was not filled in.

use crate::base::quote;
use crate::base::scan::{first_of, may_have_no_value_word};

pub(crate) const HELP: &str = "have the program that writes the calendar fill in the value, or leave it out";

/// Placeholders if they are all of a value.
const WORDS: &[&str] = &[
    "undefined",
    "Undefined",
    "UNDEFINED",
    "[]",
    "null",
    "NULL",
    "None",
    "NaN",
    "nan",
    "NaT",
    "nil",
    "<nil>",
    "<null>",
    "(null)",
    "<NA>",
    "<no value>",
    "Array",
    "Invalid Date",
    "Invalid date",
    "Invalid DateTime",
    "#N/A",
    "#REF!",
    "#VALUE!",
    "#NAME?",
    "#ERROR!",
];

/// Those that people hardly write, so that they count in a longer text too.
const STRONG_WORDS: [&str; 3] = ["undefined", "null", "NaN"];

/// How objects start that were printed in place of their text.
const OBJECTS: &[&str] = &[
    "ARRAY(0x",
    "HASH(0x",
    "System.Object",
    "System.String[",
    "System.Collections.",
    "Optional(\"",
    "Optional[",
    "Optional.empty",
    "Some(\"",
    "%!s(",
    "[Ljava.",
];

const LONGEST: usize = 64;

/// For a text's first and its second byte, a bit for each word or object that has it there.
static STARTS: [[u64; 256]; 2] = {
    let mut starts = [[0; 256]; 2];
    let mut index = 0;
    while index < WORDS.len() + OBJECTS.len() {
        let word = if index < WORDS.len() { WORDS[index] } else { OBJECTS[index - WORDS.len()] }.as_bytes();
        starts[0][word[0] as usize] |= 1 << index;
        starts[1][word[1] as usize] |= 1 << index;
        index += 1;
    }
    starts
};

/// The word, if the text is nothing else: `null`, or `None None` for a first and a last name.
#[inline(always)]
pub(crate) fn whole(text: &str) -> Option<&str> {
    let &[first, second] = text.as_bytes().first_chunk()?;
    let may_start = STARTS[0][usize::from(first)] & STARTS[1][usize::from(second)] != 0;
    if (may_start | matches!(first, b'<' | b'#'..=b'%' | b'[' | b'*' | b'_')) && text.len() <= LONGEST {
        whole_word(text)
    } else {
        None
    }
}

fn whole_word(text: &str) -> Option<&str> {
    let word = WORDS.iter().filter(|word| text.starts_with(**word)).max_by_key(|word| word.len());
    let Some(word) = word else {
        // As Python and Ruby print them.
        let has_address = text.ends_with('>') && (text.contains(" at 0x") || text.contains(":0x"));
        let is_model = text.starts_with('<') && text.contains(" object (");
        return (has_address
            || is_model
            || is_marked_field(text)
            || OBJECTS.iter().any(|start| text.starts_with(start)))
        .then_some(text);
    };
    let is_filler = |between: &str| between.bytes().all(|byte| b" \\,-:/()".contains(&byte));
    text.split(word).all(is_filler).then(|| &text[..word.len()])
}

/// `$location`, `%TITLE%`, `[[venue]]` and their like.
fn is_marked_field(text: &str) -> bool {
    const MARKS: [(&str, &str); 7] =
        [("$", ""), ("%", "%"), ("[[", "]]"), ("<<", ">>"), ("*|", "|*"), ("__", "__"), ("##", "##")];
    let name = MARKS.iter().find_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close));
    name.is_some_and(|name| !name.contains(' ') && is_field(name.trim_matches(['%', '#'])))
}

/// Whether a variable is named after what an event has.
fn is_field(name: &str) -> bool {
    const FIELDS: &str = "name title summary description location venue room address date time url link id \
                          speaker organizer firstname lastname eventname";
    let last = name.rsplit(['.', '_']).next().unwrap_or(name);
    FIELDS.split(' ').any(|field| field.eq_ignore_ascii_case(last))
}

/// The length of the `{name}`, `${name}`, `{{ name }}`, `%s` or the like that a text starts with, and its name.
fn variable(text: &str) -> Option<(usize, &str)> {
    const MARKS: [(&str, &str); 9] = [
        ("{{", "}}"),
        ("${", "}"),
        ("#{", "}"),
        ("%{", "}"),
        ("{", "}"),
        ("<%=", "%>"),
        ("%(", ")s"),
        ("%", "$s"),
        ("[object ", "]"),
    ];
    let text = &text[..text.floor_char_boundary(LONGEST)];
    if let [b'%', b's' | b'd' | b'@', rest @ ..] = text.as_bytes()
        && !rest.first().is_some_and(u8::is_ascii_alphanumeric)
    {
        return Some((2, ""));
    }
    MARKS.iter().find_map(|(open, close)| {
        let inner = text.strip_prefix(open)?.split_once(close)?.0;
        let name = inner.trim();
        let is_name = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_.$".contains(&byte));
        // Windows writes a GUID in braces, and no argument has so high a number.
        let is_number = name.len() > 4 && name.bytes().all(|byte| byte.is_ascii_hexdigit());
        (is_name && !is_number).then_some((open.len() + inner.len() + close.len(), name))
    })
}

/// Each variable in a text, with its offset and its name.
fn variables(text: &str) -> impl Iterator<Item = (usize, &str, &str)> {
    let mut from = 0;
    std::iter::from_fn(move || {
        while from < text.len() {
            let mark = from + first_of(&text.as_bytes()[from..], b"{[%");
            from = mark + 1;
            let is_prefixed = mark > 0 && b"$#<".contains(&text.as_bytes()[mark - 1]);
            for at in [mark - usize::from(is_prefixed), mark] {
                if let Some((length, name)) = variable(&text[at..]) {
                    from = from.max(at + length);
                    return Some((at, &text[at..at + length], name));
                }
            }
        }
        None
    })
}

/// A variable that was meant to be filled in. Prose may speak of `{ggplot2}` or `%s`, so there its name
/// or its place must give it away.
pub(crate) fn unfilled(text: &str) -> Option<&str> {
    variables(text).find_map(|(at, found, name)| {
        let (before, after) = (&text[..at], &text[at + found.len()..]);
        let starts_word = before.is_empty() || before.ends_with([' ', '(']) || before.ends_with("\\n");
        let is_unfilled = found.starts_with("[object ")
            || (starts_word && is_field(name))
            || found.len() == text.len()
            || (name.bytes().all(|byte| byte.is_ascii_digit()) && stands_for_a_value(before, found, after));
        is_unfilled.then_some(found)
    })
}

/// Whether `found` fills a field between the two texts, as in `Room: X` and `Meeting with X`.
fn stands_for_a_value(before: &str, found: &str, after: &str) -> bool {
    const LEADS: [&str; 8] = ["room", "at", "by", "with", "for", "from", "in", "to"];
    // A talk may be on the trouble with null.
    let leads = if matches!(found, "null" | "NaN") { &LEADS[..3] } else { &LEADS };
    let (lead, rest) = (before.trim_end_matches(' '), after.trim_start_matches(' '));
    let last_word = || lead[lead.floor_char_boundary(lead.len().saturating_sub(6))..].rsplit(' ').next();
    let is_spaced = lead.len() < before.len();
    let opens = lead.is_empty()
        || lead.ends_with("\\n")
        || is_spaced && lead.ends_with([':', ',', '-', '–', '|', '/', '@'])
        || lead.ends_with(" (")
        || is_spaced && last_word().is_some_and(|word| leads.iter().any(|it| it.eq_ignore_ascii_case(word)));
    let closes = rest.is_empty()
        || rest.starts_with([':', ')', '\\'])
        || after.starts_with(' ') && rest.starts_with(['-', '–', '|', '/', '(', '@'])
        || STRONG_WORDS.iter().any(|word| rest.starts_with(word));
    opens && closes
}

/// `undefined` or the like as one field of a short text, or near the end of a long one.
#[inline]
pub(crate) fn in_prose(text: &str) -> Option<&str> {
    let from = text.len().saturating_sub(LONGEST);
    if !may_have_no_value_word(&text.as_bytes()[from..]) {
        return None;
    }
    let from = text.floor_char_boundary(from);
    STRONG_WORDS.iter().filter(|word| text[from..].contains(**word)).find_map(|word| {
        let is_value = |at: usize| stands_for_a_value(&text[..at], word, &text[at + word.len()..]);
        text[from..].match_indices(word).find(|(at, _)| is_value(from + at)).map(|(_, found)| found)
    })
}

/// In a UID, a host or another name that a program joins from parts.
pub(crate) fn in_identifier(text: &str) -> Option<&str> {
    let is_word = |part: &&str| *part == "None" || STRONG_WORDS.contains(part);
    text.split(['-', '_', '@', ':', '/']).find(is_word).or_else(|| first_variable(text))
}

/// In a value that breaks its grammar, where no such word has an innocent reading.
pub(crate) fn in_malformed(text: &str) -> Option<&str> {
    let part = || {
        let words = ["undefined", "null", "None", "NaN", "Invalid", "%Y", "YYYY", "yyyy"];
        words.iter().find_map(|word| text.matches(word).next())
    };
    let word = WORDS.iter().any(|word| word.eq_ignore_ascii_case(text)).then_some(text);
    word.or_else(|| whole(text)).or_else(|| first_variable(text)).or_else(part)
}

pub(crate) fn first_variable(text: &str) -> Option<&str> {
    variables(text).next().map(|(_, found, _)| found)
}

/// Why a value that holds this placeholder is wrong.
pub(crate) fn cause(found: &str) -> String {
    format!("a program printed the placeholder {} in place of a value", quote(found))
}
