//! Components, properties and parameters, compiled.

use std::sync::OnceLock;

use regex::Regex;
use serde::Deserialize;

use super::tokens::Tokens;
use crate::model::{ComponentId, ParameterId, PropertyId};
use crate::value::ValueType;

/// What every definition has.
#[derive(Debug, Default)]
pub(crate) struct About {
    /// In upper case.
    pub name: String,
    pub reference: Option<String>,
    pub text: String,
    pub deprecated: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Cardinality {
    #[default]
    Unlisted,
    Required,
    Optional,
    Repeatable,
}

impl Cardinality {
    #[inline]
    pub fn is_single(self) -> bool {
        matches!(self, Self::Required | Self::Optional)
    }
}

#[derive(Debug, Default)]
pub(crate) struct ComponentDefinition {
    pub about: About,
    /// By property.
    pub cardinality: Vec<Cardinality>,
    /// With the section that requires each.
    pub required: Vec<(PropertyId, Option<String>)>,
    pub components: Vec<ComponentId>,
    pub extensible: bool,
    /// Properties that it does not list are in place too.
    pub any_property: bool,
    pub any_order: bool,
    /// Indexes of the constraints that apply here.
    pub constraints: Vec<usize>,
}

#[derive(Debug, Default)]
pub(crate) struct PropertyDefinition {
    pub about: About,
    /// Never empty. The first is the default.
    pub types: Vec<ValueType>,
    pub explicit_type: bool,
    pub list: bool,
    pub parts: Vec<Part>,
    /// `None` if it takes any.
    pub parameters: Option<Vec<ParameterId>>,
    pub anywhere: bool,
    pub replaced_by: Option<PropertyId>,
    pub placeholder: Option<String>,
    pub value: Option<Box<ValueRules>>,
}

impl PropertyDefinition {
    /// Whether a value of this type needs no VALUE parameter.
    #[inline]
    pub fn implies(&self, value_type: ValueType) -> bool {
        !self.explicit_type && self.types[0] == value_type
    }

    /// Whether a property's value is a list. That of an unknown one may be, if its type can form one.
    #[inline]
    pub fn is_list(definition: Option<&Self>, value_type: Option<ValueType>) -> bool {
        definition
            .map_or_else(|| value_type.is_none_or(ValueType::can_form_list), |definition| definition.list)
    }

    /// Parts that are named after their type share one value in xCal and jCal, as those of VERSION do.
    pub fn has_joined_parts(&self) -> bool {
        self.parts.first().is_some_and(|part| part.name.eq_ignore_ascii_case(self.types[0].name()))
    }

    pub(super) fn names_zone(&self) -> bool {
        let format = self.value.as_ref().and_then(|rules| rules.format);
        format == Some(Format::ZoneReference) && !self.list && self.parts.is_empty()
    }
}

#[derive(Debug)]
pub(crate) struct Part {
    pub name: String,
    pub optional: bool,
    pub value: Option<Box<ValueRules>>,
}

#[derive(Debug, Default)]
pub(crate) struct ParameterDefinition {
    pub about: About,
    pub value_type: ValueType,
    pub list: bool,
    pub repeatable: bool,
    pub anywhere: bool,
    pub value: Option<Box<ValueRules>>,
}

/// The value keys.
#[derive(Debug, Default)]
pub(crate) struct ValueRules {
    pub values: Tokens,
    pub open: bool,
    pub misspellings: Vec<(String, String)>,
    pub not_values: Tokens,
    pub min: Option<f64>,
    pub max: Option<f64>,
    /// `min` or `max` was written as a duration.
    pub has_duration_limit: bool,
    /// In characters.
    pub max_length: Option<usize>,
    pub pattern: Option<Pattern>,
    pub not_pattern: Option<Pattern>,
    pub form: Option<Form>,
    pub format: Option<Format>,
}

impl ValueRules {
    /// The listed tokens that all these rules allow.
    pub fn common_tokens<'r>(all: impl Iterator<Item = &'r Self> + Clone) -> impl Iterator<Item = &'r str> {
        let first = all.clone().find(|rules| !rules.values.is_empty());
        first.into_iter().flat_map(|rules| rules.values.iter()).map(String::as_str).filter(move |token| {
            all.clone().all(|rules| {
                (rules.values.is_empty() || rules.values.has(token)) && !rules.not_values.has(token)
            })
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Form {
    Utc,
    Local,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Format {
    LanguageTag,
    MediaType,
    XmlElement,
    ZoneReference,
}

/// A regular expression for a whole value. Built-in ones compile on first use, to keep start-up short.
#[derive(Debug)]
pub(crate) struct Pattern {
    pub source: String,
    /// `.` matches a line break too.
    pub spans_lines: bool,
    compiled: OnceLock<Result<Regex, regex::Error>>,
}

impl Pattern {
    pub fn new(source: &str) -> Self {
        Self { source: source.to_owned(), spans_lines: false, compiled: OnceLock::new() }
    }

    /// For what must not occur, which a line break elsewhere in the text must not hide.
    pub fn spanning_lines(self) -> Self {
        Self { spans_lines: true, ..Self::new(&self.source) }
    }

    pub fn compile(&self) -> Result<&Regex, &regex::Error> {
        let flags = if self.spans_lines { "s" } else { "" };
        self.compiled.get_or_init(|| Regex::new(&format!(r"\A(?{flags}:{})\z", self.source))).as_ref()
    }

    pub fn matches(&self, text: &str) -> bool {
        self.compile().is_ok_and(|regex| regex.is_match(text))
    }
}
