//! A rule whose words are sound, and whose one fault is what stands between them.

use super::parse::Reading;
use super::part::Part;
use super::rule::Recur;
use crate::base::limits::REPUNCTUATED_RULE_BYTES;
use crate::base::scan::starts_with_token;
use crate::catalog::Rule;
use crate::diagnostic::Safety;
use crate::value::fault::Fault;

const QUOTES: [char; 6] = ['"', '\'', '“', '”', '‘', '’'];
const BRACKETS: [char; 6] = ['[', ']', '(', ')', '{', '}'];
/// What the escapes of URLs and HTML stand for.
const ESCAPES: [(&str, &str); 9] = [
    ("%3B", ";"),
    ("%3b", ";"),
    ("%2C", ","),
    ("%2c", ","),
    ("%3D", "="),
    ("%3d", "="),
    ("&quot;", ""),
    ("&#39;", ""),
    ("&#x27;", ""),
];
const LONGEST_RULE_IN_HELP: usize = 200;

impl Reading {
    /// With `draft`, RSCALE is that of draft-ietf-calext-rscale-03.
    #[inline]
    pub fn new(text: &str, draft: bool) -> Self {
        let reading = Self::literally(text, draft);
        if reading.faults.is_empty() { reading } else { corrected(text, draft, &reading).unwrap_or(reading) }
    }
}

/// `literal` is the faulty reading of the text as it is.
#[cold]
fn corrected(text: &str, draft: bool, literal: &Reading) -> Option<Reading> {
    let rule = literal.faults.first().filter(|_| text.len() <= REPUNCTUATED_RULE_BYTES)?.rule;
    without_debris(text, draft, rule)
        .or_else(|| unescaped(text, draft, rule))
        .or_else(|| literal.is_partial.then(|| with_separators(text, draft, rule))?)
}

fn is_debris(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\\') || QUOTES.contains(&c) || BRACKETS.contains(&c)
}

fn rewriting(fault: Box<Fault>, safety: Safety, text: &str, new: String) -> Vec<Fault> {
    let help = if new.len() <= LONGEST_RULE_IN_HELP {
        format!("write {new}")
    } else {
        "correct each one".to_owned()
    };
    vec![*fault.help(help).fix(safety, 0..text.len(), new)]
}

/// Spaces, text escapes, a programming language's quotes and brackets, or a second property name.
fn without_debris(text: &str, draft: bool, rule: Rule) -> Option<Reading> {
    let name = if starts_with_token(text, "RRULE:") { "RRULE:".len() } else { 0 };
    let (rule, range, message) = match text.match_indices(is_debris).next() {
        _ if name > 0 => (Rule::INVALID_RULE_PART, 0..name, "the value repeats the property's name"),
        Some((at, "\\")) => (Rule::INVALID_RULE_PART, at..at + 1, "a rule takes no backslash escapes"),
        Some((at, " " | "\t")) => (Rule::INVALID_RULE_PART, at..at + 1, "a rule takes no white space"),
        Some((at, mark)) if mark.contains(QUOTES) => (rule, at..at + mark.len(), "a rule takes no quotes"),
        Some((at, _)) => (rule, at..at + 1, "a rule takes no brackets"),
        None => return None,
    };
    let splits_word = |(before, after): (&str, &str)| {
        before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric)
    };
    let words = || text[name..].split(is_debris).filter(|word| !word.is_empty());
    let clean: String = words().collect();
    let reading = Reading::literally(&clean, draft);
    if reading.is_partial || reading.rule.is_none() || words().zip(words().skip(1)).any(splits_word) {
        return None;
    }
    Some(Reading {
        faults: rewriting(Fault::new(rule, range, message), Safety::Safe, text, clean),
        ..reading
    })
}

/// The escapes of a URL or a web page that the rule was taken from.
fn unescaped(text: &str, draft: bool, rule: Rule) -> Option<Reading> {
    let places = ESCAPES.iter().filter_map(|&(escape, _)| Some((text.find(escape)?, escape)));
    let (at, escape) = places.min()?;
    let new = ESCAPES.iter().fold(text.to_owned(), |text, (escape, plain)| text.replace(escape, plain));
    let kind = if escape.starts_with('%') { "percent-encoding" } else { "HTML escapes for quotes" };
    let fault = Fault::new(rule, at..at + escape.len(), format!("a rule takes no {kind}"));
    guessed(text, draft, fault, new)
}

/// Until the guess is accepted, the rule is read as it stands.
fn guessed(text: &str, draft: bool, fault: Box<Fault>, new: String) -> Option<Reading> {
    Reading::literally(&new, draft).faults.is_empty().then(|| Reading {
        faults: rewriting(fault, Safety::Unsafe, text, new),
        ..Reading::literally(text, draft)
    })
}

/// One separator in place of another, as in `FREQ:WEEKLY,BYDAY=MO;WE`.
fn with_separators(text: &str, draft: bool, rule: Rule) -> Option<Reading> {
    let (mut new, mut follows_name, mut end) = (String::new(), false, 0);
    let mut first_wrong = None;
    for word in text.split([';', ',', ':', '=', '&', '|', '/', ' ']) {
        let start = end;
        end = start + word.len() + 1;
        let is_name = Part::named(word).is_some();
        if start > 0 {
            let (found, wanted) = (&text[start - 1..start], separator(follows_name, is_name));
            // 9:30 is a time of day, not a list.
            if (found, wanted) == (":", ",") {
                return None;
            }
            first_wrong = first_wrong.or((found != wanted).then_some((start - 1, wanted)));
            new.push_str(wanted);
        }
        new.push_str(word);
        follows_name = is_name;
    }
    let (at, wanted) = first_wrong?;
    let role = match wanted {
        "=" => "a part's name and value",
        ";" => "the parts of a rule",
        _ => "the items of a list",
    };
    let fault = Fault::new(rule, at..at + 1, format!("{role} are separated by `{wanted}`"));
    guessed(text, draft, fault, new)
}

fn separator(follows_name: bool, precedes_name: bool) -> &'static str {
    match (follows_name, precedes_name) {
        (true, _) => "=",
        (false, true) => ";",
        (false, false) => ",",
    }
}

impl Recur {
    /// Whatever can be used of a rule, without saying what is wrong. `draft` is `RuleSet::rscale_draft`.
    pub fn read(text: &str, draft: bool) -> Option<Self> {
        Reading::new(text, draft).rule
    }
}
