//! The value keys that a grammar can express.

use super::text::distinct;
use super::work::steps_for;
use crate::catalog::Rule;
use crate::rules::{Form, Tokens, ValueRules};

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Facets {
    /// In upper case, as are the refused ones.
    pub only: Option<Vec<String>>,
    pub refused: Vec<String>,
    /// The value must at least be a name.
    pub is_name: bool,
    pub min: Option<f64>,
    pub max: Option<f64>,
    pub form: Option<Form>,
    /// In XML Schema's syntax.
    pub patterns: Vec<String>,
    pub refused_patterns: Vec<String>,
}

impl Facets {
    pub fn keep_only(&mut self, tokens: &[String]) {
        let refused: Tokens = std::mem::take(&mut self.refused).into_iter().collect();
        let only: Option<Tokens> = self.only.take().map(Tokens::from_iter);
        let is_kept =
            |token: &&String| !refused.has(token) && only.as_ref().is_none_or(|only| only.has(token));
        self.only = Some(tokens.iter().filter(is_kept).map(|token| token.to_ascii_uppercase()).collect());
    }

    pub fn refuse(&mut self, tokens: &[String]) {
        let tokens = tokens.iter().map(|token| token.to_ascii_uppercase());
        match &mut self.only {
            Some(only) => {
                let refused: Tokens = tokens.collect();
                only.retain(|token| !refused.has(token));
            }
            None => self.refused = distinct(std::mem::take(&mut self.refused).into_iter().chain(tokens)),
        }
    }

    /// The steps that its tokens and patterns take.
    pub fn size(&self) -> usize {
        self.only
            .iter()
            .chain([&self.refused, &self.patterns, &self.refused_patterns])
            .flatten()
            .map(|text| steps_for(text))
            .sum()
    }

    pub fn allows_nothing(&self) -> bool {
        self.only.as_ref().is_some_and(Vec::is_empty)
    }

    /// Adds those of the keys whose fault is an error.
    pub fn narrow(&mut self, rules: &ValueRules, is_error: impl Fn(Rule) -> bool) {
        if is_error(Rule::INVALID_TOKEN) {
            match (rules.values.is_empty(), rules.open) {
                (true, _) => {}
                (false, true) => self.is_name = true,
                (false, false) => self.keep_only(&rules.values),
            }
            self.refuse(&rules.not_values);
        }
        if is_error(Rule::VALUE_OUT_OF_RANGE) {
            self.min = [self.min, rules.min].into_iter().flatten().reduce(f64::max);
            self.max = [self.max, rules.max].into_iter().flatten().reduce(f64::min);
        }
        if is_error(if rules.form == Some(Form::Utc) { Rule::TIME_NOT_UTC } else { Rule::TIME_NOT_LOCAL }) {
            self.form = rules.form.or(self.form);
        }
        if is_error(Rule::VALUE_TOO_LONG) {
            self.patterns.extend(rules.max_length.map(|most| format!(r"[\s\S]{{0,{most}}}")));
        }
        if is_error(Rule::PATTERN_MISMATCH) {
            self.patterns.extend(rules.pattern.as_ref().and_then(|pattern| translate(&pattern.source)));
            self.refused_patterns
                .extend(rules.not_pattern.as_ref().and_then(|pattern| translate(&pattern.source)));
        }
    }
}

/// A pattern for a token in any case.
pub(super) fn any_case(token: &str) -> String {
    let mut pattern = String::new();
    for c in token.chars() {
        match c {
            _ if c.is_ascii_alphabetic() => push_both_cases(&mut pattern, c),
            _ if r"\|.?*+(){}[]^".contains(c) => pattern.extend(['\\', c]),
            _ => pattern.push(c),
        }
    }
    pattern
}

fn push_both_cases(pattern: &mut String, letter: char) {
    pattern.extend(['[', letter.to_ascii_uppercase(), letter.to_ascii_lowercase(), ']']);
}

/// The same expression in XML Schema's syntax, if it keeps to what both have.
fn translate(source: &str) -> Option<String> {
    let (flags, body) = match source.strip_prefix("(?").and_then(|rest| rest.split_once(')')) {
        Some((flags, body)) if flags.chars().all(|flag| "is".contains(flag)) => (flags, body),
        _ => ("", source),
    };

    let (mut out, mut in_class, mut previous) = (String::new(), false, '\0');
    let mut chars = body.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            '\\' => out.extend([c, chars.next().filter(|&next| r"\|.?*+(){}[]^-dDsSnrt".contains(next))?]),
            '[' | '&' | '~' if in_class => return None,
            ']' if previous == '[' || previous == '^' || !in_class => return None,
            '-' if in_class && (matches!(previous, '[' | '^') || chars.peek() == Some(&']')) => {
                out.push_str(r"\-")
            }
            '-' if in_class && chars.peek() == Some(&'-') => return None,
            '[' | ']' => {
                in_class = c == '[';
                out.push(c);
            }
            _ if flags.contains('i') && c.is_alphabetic() => match in_class || !c.is_ascii() {
                true => return None,
                false => push_both_cases(&mut out, c),
            },
            _ if in_class => out.push(c),
            '(' if chars.clone().take(2).eq(['?', ':']) => {
                chars.nth(1);
                out.push(c);
            }
            '^' | '$' => return None,
            '?' | '*' | '+' if "(?*+}".contains(previous) => return None,
            '.' if flags.contains('s') => out.push_str(r"[\s\S]"),
            _ => out.push(c),
        }
        previous = c;
    }
    Some(out)
}

#[cfg(test)]
mod tests {
    use super::translate;

    #[test]
    fn translates_the_common_subset_and_refuses_the_rest() {
        assert_eq!(translate(r"[A-Z.-]-(?:\d{3})?").unwrap(), r"[A-Z.\-]-(\d{3})?");
        assert_eq!(translate(r"a[(?:]\(?:b").unwrap(), r"a[(?:]\(?:b");
        assert_eq!(translate("(?is)to:.*").unwrap(), r"[Tt][Oo]:[\s\S]*");
        for source in [r"\bword", "^a$", "a+?", "(?x) a", "[[:alpha:]]", "(?i)[a-z]", "(?P<n>a)", r"\w+"] {
            assert_eq!(translate(source), None, "{source}");
        }
    }
}
