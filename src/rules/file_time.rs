//! The keys of a rule file that are about time, as written.

use std::fmt;

use serde::Deserialize;
use serde::de::{self, Deserializer, Visitor};

use super::name_list::Names;
use crate::value::Duration;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct LengthEntry {
    pub min: Option<Limit>,
    pub max: Option<Limit>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct InstancesEntry {
    pub weekdays: Option<Names>,
    pub hours: Option<Names>,
    pub zone: Option<String>,
    pub from: Option<String>,
    pub to: Option<String>,
    pub max_count: Option<u32>,
}

/// A `min` or a `max`.
#[derive(Clone, Copy, Debug)]
pub(super) enum Limit {
    Number(f64),
    Duration(Duration),
}

impl Limit {
    /// For a duration, its seconds.
    pub fn number(self) -> f64 {
        match self {
            Self::Number(number) => number,
            Self::Duration(duration) => duration.total_seconds() as f64,
        }
    }
}

impl<'de> Deserialize<'de> for Limit {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct LimitVisitor;
        impl Visitor<'_> for LimitVisitor {
            type Value = Limit;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a number, or a duration such as PT90M")
            }

            fn visit_f64<E: de::Error>(self, number: f64) -> Result<Limit, E> {
                Ok(Limit::Number(number))
            }

            fn visit_i64<E: de::Error>(self, number: i64) -> Result<Limit, E> {
                self.visit_f64(number as f64)
            }

            fn visit_u64<E: de::Error>(self, number: u64) -> Result<Limit, E> {
                self.visit_f64(number as f64)
            }

            fn visit_i128<E: de::Error>(self, number: i128) -> Result<Limit, E> {
                self.visit_f64(number as f64)
            }

            fn visit_u128<E: de::Error>(self, number: u128) -> Result<Limit, E> {
                self.visit_f64(number as f64)
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<Limit, E> {
                let cause = "is neither a number nor a duration such as PT90M, PT2H, P3D or P1W";
                Duration::read(text)
                    .map(Limit::Duration)
                    .ok_or_else(|| E::custom(format!("`{text}` {cause}")))
            }
        }
        deserializer.deserialize_any(LimitVisitor)
    }
}

#[derive(Debug, Default)]
pub(super) enum OverlapEntry {
    #[default]
    Off,
    All,
    By(Vec<String>),
}

impl<'de> Deserialize<'de> for OverlapEntry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct OverlapVisitor;
        impl<'de> Visitor<'de> for OverlapVisitor {
            type Value = OverlapEntry;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("`true`, or a property such as LOCATION, or a list of properties")
            }

            fn visit_bool<E: de::Error>(self, is_on: bool) -> Result<OverlapEntry, E> {
                Ok(if is_on { OverlapEntry::All } else { OverlapEntry::Off })
            }

            fn visit_str<E: de::Error>(self, name: &str) -> Result<OverlapEntry, E> {
                Ok(OverlapEntry::By(vec![name.to_owned()]))
            }

            fn visit_seq<A: de::SeqAccess<'de>>(self, seq: A) -> Result<OverlapEntry, A::Error> {
                let names = Vec::deserialize(de::value::SeqAccessDeserializer::new(seq))?;
                if names.is_empty() {
                    Err(de::Error::invalid_length(0, &self))
                } else {
                    Ok(OverlapEntry::By(names))
                }
            }
        }
        deserializer.deserialize_any(OverlapVisitor)
    }
}
