//! INTEGER, FLOAT and BOOLEAN (RFC 5545 3.3.8, 3.3.7, 3.3.2).

use super::fault::{Fault, Parsed};
use crate::base::quote;
use crate::catalog::Rule;
use crate::diagnostic::Safety;

pub(crate) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

/// A value that would be valid but for white space around it gets a safe fix.
fn fault<T>(rule: Rule, text: &str, verdict: &str, read: fn(&str) -> Option<T>) -> Box<Fault> {
    let fault = || Fault::new(rule, 0..text.len(), format!("{} {verdict}", quote(text)));
    let with_cause = |cause: &str| Fault::new(rule, 0..text.len(), format!("{}: {cause}", fault().message));
    Fault::of_any_type(text, with_cause, |text| read(text).ok_or_else(fault)).unwrap_or_else(|| {
        match read(text.trim()) {
            Some(_) => fault().help("remove the white space").fix(Safety::Safe, 0..text.len(), text.trim()),
            None => fault(),
        }
    })
}

pub(crate) fn parse_integer(text: &str) -> Parsed<i32> {
    text.parse().map_err(|_| {
        let verdict = match is_digits(unsigned(text)) {
            true => "is outside an integer's range, -2147483648 to 2147483647",
            false => "is not an integer",
        };
        fault(Rule::INVALID_INTEGER, text, verdict, |text| text.parse::<i32>().ok())
    })
}

pub(crate) fn parse_float(text: &str) -> Parsed<f64> {
    fn read(text: &str) -> Option<f64> {
        let (whole, fraction) = unsigned(text).split_once('.').unwrap_or((unsigned(text), "0"));
        (is_digits(whole) && is_digits(fraction)).then(|| text.parse().ok())?
    }
    read(text)
        .ok_or_else(|| fault(Rule::INVALID_FLOAT, text, "is not a decimal number such as 48 or -0.25", read))
}

pub(crate) fn parse_boolean(text: &str) -> Parsed<bool> {
    fn read(text: &str) -> Option<bool> {
        text.eq_ignore_ascii_case("TRUE")
            .then_some(true)
            .or(text.eq_ignore_ascii_case("FALSE").then_some(false))
    }
    read(text).ok_or_else(|| fault(Rule::INVALID_BOOLEAN, text, "is neither TRUE nor FALSE", read))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_follow_the_grammar_and_not_rusts() {
        assert_eq!(parse_integer("+007").unwrap(), 7);
        assert_eq!(parse_integer("-2147483648").unwrap(), i32::MIN);
        assert!(parse_integer("2147483648").unwrap_err().message.contains("range"));
        assert_eq!(parse_float("-3.25").unwrap(), -3.25);
        for text in ["1e3", ".5", "5.", "inf", "", "--1"] {
            assert!(parse_float(text).is_err(), "{text}");
        }
    }
}
