//! A rule file as written.

use std::fmt;
use std::marker::PhantomData;

use serde::Deserialize;
use serde::de::{self, Deserializer, MapAccess, Visitor};

use super::definitions::{Form, Format};
use super::error::RuleFileError;
use super::file_time::{InstancesEntry, LengthEntry, Limit, OverlapEntry};
use super::name_list::Names;
use crate::catalog::Severity;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct RuleFile {
    /// Checked before the rest is read.
    #[serde(rename = "version")]
    pub _version: u32,
    #[serde(rename = "about")]
    pub _about: Option<String>,
    pub spec: Option<String>,
    #[serde(default)]
    pub extends: Names,
    #[serde(default)]
    pub rules: Entries<RuleEntry>,
    #[serde(default)]
    pub severity: Entries<Level>,
    #[serde(default)]
    pub options: Vec<EngineOption>,
    #[serde(default)]
    pub types: Entries<TypeEntry>,
    #[serde(default)]
    pub parameters: Entries<ParameterEntry>,
    #[serde(default)]
    pub properties: Entries<PropertyEntry>,
    #[serde(default)]
    pub components: Entries<ComponentEntry>,
    #[serde(default)]
    pub constraints: Vec<ConstraintEntry>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Level {
    Error,
    Warning,
    Info,
    Off,
}

impl Level {
    pub fn severity(self) -> Option<Severity> {
        match self {
            Self::Error => Some(Severity::Error),
            Self::Warning => Some(Severity::Warning),
            Self::Info => Some(Severity::Info),
            Self::Off => None,
        }
    }
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum EngineOption {
    RscaleDraft,
    Portable,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Removal {
    Safe,
    Unsafe,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct RuleEntry {
    pub severity: Level,
    pub finds: String,
    pub why: Option<String>,
    pub help: Option<String>,
    pub reference: Option<String>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct TypeEntry {
    pub section: Option<String>,
    pub about: Option<String>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct ComponentEntry {
    pub section: Option<String>,
    pub about: Option<String>,
    pub deprecated: Option<String>,
    pub required: Names,
    pub optional: Names,
    pub repeatable: Names,
    pub components: Names,
    pub extensible: Option<bool>,
    pub any_property: Option<bool>,
    pub any_order: Option<bool>,
}

pub(super) struct ValueKeys<'f> {
    pub values: &'f [String],
    pub open: Option<bool>,
    pub misspellings: &'f Entries<String>,
    pub not_values: &'f [String],
    pub min: Option<Limit>,
    pub max: Option<Limit>,
    pub max_length: Option<u32>,
    pub pattern: Option<&'f str>,
    pub not_pattern: Option<&'f str>,
    pub form: Option<Form>,
    pub format: Option<Format>,
}

/// Serde's `flatten` would let unknown keys through, so the value keys are spliced in.
macro_rules! with_value_keys {
    ($(struct $name:ident { $($(#[$meta:meta])* $field:ident: $type:ty,)* })*) => {$(
        #[derive(Debug, Default, Deserialize)]
        #[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
        pub(super) struct $name {
            $($(#[$meta])* pub $field: $type,)*
            values: Vec<String>,
            open: Option<bool>,
            misspellings: Entries<String>,
            not_values: Vec<String>,
            min: Option<Limit>,
            max: Option<Limit>,
            max_length: Option<u32>,
            pattern: Option<String>,
            not_pattern: Option<String>,
            form: Option<Form>,
            format: Option<Format>,
        }

        impl $name {
            pub fn value_keys(&self) -> ValueKeys<'_> {
                ValueKeys {
                    values: &self.values,
                    open: self.open,
                    misspellings: &self.misspellings,
                    not_values: &self.not_values,
                    min: self.min,
                    max: self.max,
                    max_length: self.max_length,
                    pattern: self.pattern.as_deref(),
                    not_pattern: self.not_pattern.as_deref(),
                    form: self.form,
                    format: self.format,
                }
            }
        }
    )*};
}

with_value_keys! {
    struct ParameterEntry {
        section: Option<String>,
        about: Option<String>,
        deprecated: Option<String>,
        #[serde(rename = "type")]
        value_type: Option<String>,
        list: Option<bool>,
        repeatable: Option<bool>,
        anywhere: Option<bool>,
    }
    struct PropertyEntry {
        section: Option<String>,
        about: Option<String>,
        deprecated: Option<String>,
        types: Names,
        explicit_type: Option<bool>,
        list: Option<bool>,
        parts: Option<Vec<PartEntry>>,
        parameters: Option<Names>,
        anywhere: Option<bool>,
        replaced_by: Option<String>,
        placeholder: Option<String>,
    }
    struct PartEntry {
        name: String,
        optional: bool,
    }
    struct ConstraintEntry {
        #[serde(rename = "in", deserialize_with = "some_names")]
        components: Names,
        #[serde(deserialize_with = "some_names")]
        property: Names,
        parameter: Option<String>,
        when: Entries<TestEntry>,
        when_any: Option<Vec<Entries<TestEntry>>>,
        unless: Entries<TestEntry>,
        rule: Option<String>,
        message: Option<String>,
        help: Option<String>,
        section: Option<String>,
        context: Option<String>,
        removal: Option<Removal>,
        placeholder: Option<String>,
        require: Names,
        require_any: Names,
        at_most_once: Names,
        forbid: Names,
        exclusive: Names,
        reject: bool,
        once: bool,
        same: Option<String>,
        unique_by: Option<String>,
        types: Names,
        length: Option<LengthEntry>,
        instances: Option<InstancesEntry>,
        no_overlap: OverlapEntry,
        zone: Option<String>,
    }
}

#[derive(Debug)]
pub(super) enum TestEntry {
    Present,
    Absent,
    OneOf(Vec<String>),
    Not(Vec<String>),
    Type(String),
    Matches(String),
}

/// An untagged enum would refuse `[1, 2]` and `[TRUE]`, and could not say what is wrong.
impl<'de> Deserialize<'de> for TestEntry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct TestVisitor;
        impl<'de> Visitor<'de> for TestVisitor {
            type Value = TestEntry;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(
                    "`present`, `absent`, [TOKEN], {not: [TOKEN]}, {type: TYPE} or {matches: PATTERN}",
                )
            }

            fn visit_str<E: de::Error>(self, word: &str) -> Result<TestEntry, E> {
                match word {
                    "present" => Ok(TestEntry::Present),
                    "absent" => Ok(TestEntry::Absent),
                    _ => Err(E::custom(format!(
                        "`{word}` is no test; write `present`, `absent` or a list: [{word}]"
                    ))),
                }
            }

            fn visit_seq<A: de::SeqAccess<'de>>(self, seq: A) -> Result<TestEntry, A::Error> {
                let tokens = Vec::deserialize(de::value::SeqAccessDeserializer::new(seq))?;
                if tokens.is_empty() {
                    Err(de::Error::invalid_length(0, &self))
                } else {
                    Ok(TestEntry::OneOf(tokens))
                }
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<TestEntry, A::Error> {
                let test = match map.next_key::<String>()?.as_deref() {
                    Some("not") => TestEntry::Not(map.next_value()?),
                    Some("type") => TestEntry::Type(map.next_value()?),
                    Some("matches") => TestEntry::Matches(map.next_value()?),
                    Some(key) => return Err(de::Error::unknown_field(key, &["not", "type", "matches"])),
                    None => return Err(de::Error::invalid_length(0, &self)),
                };
                match map.next_key::<String>()? {
                    Some(_) => Err(de::Error::custom("a test has one key: `not`, `type` or `matches`")),
                    None => Ok(test),
                }
            }
        }
        deserializer.deserialize_any(TestVisitor)
    }
}

/// For a key whose absence means "any", which an empty list would be taken for.
fn some_names<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Names, D::Error> {
    let names = Names::deserialize(deserializer)?;
    if names.is_empty() {
        Err(de::Error::custom("an empty list matches nothing; leave the key out to match all"))
    } else {
        Ok(names)
    }
}

/// A map that keeps its order.
#[derive(Debug)]
pub(super) struct Entries<T>(pub Vec<(String, T)>);

impl<T> Entries<T> {
    /// Tells a mistake which entry of `section` it is in.
    pub fn each(
        &self,
        section: &str,
        mut take: impl FnMut(&str, &T) -> Result<(), RuleFileError>,
    ) -> Result<(), RuleFileError> {
        self.0
            .iter()
            .try_for_each(|(name, entry)| take(name, entry).map_err(|error| error.under(name).under(section)))
    }
}

impl<T> Default for Entries<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Entries<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct EntriesVisitor<T>(PhantomData<T>);
        impl<'de, T: Deserialize<'de>> Visitor<'de> for EntriesVisitor<T> {
            type Value = Entries<T>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a map")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Entries<T>, A::Error> {
                let mut entries = Vec::new();
                while let Some(entry) = map.next_entry()? {
                    entries.push(entry);
                }
                Ok(Entries(entries))
            }
        }
        deserializer.deserialize_map(EntriesVisitor(PhantomData))
    }
}
