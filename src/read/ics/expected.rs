//! What may follow a name, so that the parts of a damaged line can be told apart by their looks.

use crate::base::names::{is_experimental, is_name};
use crate::base::scan::{same_token, starts_with_token};
use crate::model::{PropertyId, known};
use crate::rules::{PropertyDefinition, RuleSet, Tokens};
use crate::value::recur::Part;
use crate::value::{ValueType, parse};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// After BEGIN or END.
    Component,
    /// A date, a number, a rule or the like, which has no colon.
    Strict,
    /// A word from a list.
    Token,
    /// A URI or an address.
    Link,
    Text,
}

#[derive(Clone, Copy)]
pub(crate) struct Expected<'r> {
    rules: &'r RuleSet,
    pub id: Option<PropertyId>,
    pub kind: Kind,
}

impl<'r> Expected<'r> {
    /// For BEGIN, END, and known and `X-` properties.
    pub fn of(rules: &'r RuleSet, name: &str) -> Option<Self> {
        let mut expected = Self { rules, id: rules.property_id(name), kind: Kind::Text };
        expected.kind = match expected.definition() {
            None if same_token(name, "BEGIN") || same_token(name, "END") => Kind::Component,
            None => (is_experimental(name) && is_name(name)).then_some(Kind::Text)?,
            Some(own) if own.types.iter().any(|it| it.is_escaped()) => match expected.tokens().next() {
                Some(_) => Kind::Token,
                None => Kind::Text,
            },
            Some(own) if own.types.iter().any(|it| it.is_uri()) => Kind::Link,
            Some(_) => Kind::Strict,
        };
        Some(expected)
    }

    /// For the longest name in upper case that a line starts with, and with that name's length.
    pub fn at_start(rules: &'r RuleSet, line: &str) -> Option<(Self, usize)> {
        let length = line.bytes().take(LONGEST_NAME).take_while(|&byte| is_in_upper_case_name(byte)).count();
        (3..=length).rev().find_map(|length| Some((Self::of(rules, &line[..length])?, length)))
    }

    pub fn definition(&self) -> Option<&'r PropertyDefinition> {
        self.id.map(|id| self.rules.property(id))
    }

    fn tokens(&self) -> impl Iterator<Item = &'r Tokens> {
        let own = self.definition().into_iter().flat_map(|definition| {
            definition.value.iter().chain(definition.parts.iter().flat_map(|part| &part.value))
        });
        // Each component has its own list of statuses.
        let constraints = if self.id == Some(known::STATUS) { &self.rules.constraints[..] } else { &[] };
        let statuses = constraints.iter().filter(|it| it.properties.contains(&known::STATUS));
        own.chain(statuses.flat_map(|it| &it.value)).map(|it| &it.values).filter(|list| !list.is_empty())
    }

    pub fn is_rule(&self) -> bool {
        self.definition().is_some_and(|definition| definition.types.contains(&ValueType::Recur))
    }

    /// Whether the grammar of one of its types takes the value.
    pub fn allows(&self, value: &str) -> bool {
        let takes = |&value_type: &ValueType| match value_type {
            ValueType::Recur => is_rule(value) && !value.contains(':'),
            _ if self.kind == Kind::Strict => value.split([',', ';']).all(|it| parse(value_type, it).is_ok()),
            _ => parse(value_type, value).is_ok(),
        };
        self.definition().is_none_or(|definition| definition.types.iter().any(takes))
    }

    /// Whether the text is plainly such a value, and not just allowed as one.
    pub fn fits(&self, value: &str) -> bool {
        match self.kind {
            Kind::Component => self.rules.component_id(value).is_some(),
            Kind::Strict => self.allows(value),
            Kind::Token => self.tokens().any(|list| list.has(value)),
            Kind::Link => is_link(value),
            Kind::Text => value.starts_with(|first: char| !first.is_whitespace()),
        }
    }
}

pub(super) const LONGEST_NAME: usize = 48;

pub(super) fn is_in_upper_case_name(byte: u8) -> bool {
    byte.is_ascii_uppercase() || byte.is_ascii_digit() || byte == b'-'
}

/// Whether the text starts with a part of a recurrence rule.
pub(super) fn is_rule(text: &str) -> bool {
    let head = &text[..text.floor_char_boundary(LONGEST_NAME)];
    head.split_once('=').is_some_and(|(name, _)| Part::named(name).is_some())
}

/// One URI, with a scheme that is in use.
pub(super) fn is_link(text: &str) -> bool {
    const STARTS: [&str; 10] =
        ["mailto:", "https://", "http://", "webcal://", "ftp://", "ldap://", "urn:", "cid:", "tel:", "data:"];
    let is_whole = |start: &&str| starts_with_token(text, start) && text.len() > start.len();
    let is_one = |start: &str| start != "mailto:" || !text[start.len()..].contains(':');
    STARTS.into_iter().find(is_whole).is_some_and(is_one) && parse(ValueType::Uri, text).is_ok()
}

/// What stands before the first `:` or `;`.
pub(crate) fn name_of(line: &str) -> &str {
    &line[..crate::base::scan::first_of(line.as_bytes(), b":;")]
}

/// The offset after the first colon that is not in quotes.
pub(super) fn value_start(line: &str) -> Option<usize> {
    let mut is_quoted = false;
    let colon = line.bytes().position(|byte| {
        is_quoted ^= byte == b'"';
        byte == b':' && !is_quoted
    });
    colon.map(|at| at + 1)
}
