//! Finds the line of a word in a YAML file. The parser tells places only in its errors, so the
//! search walks the file and fails on purpose where it finds what it is looking for.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Step {
    Key(String),
    Index(usize),
}

/// A key or a value. The path of a key ends in that key.
pub(super) struct Scalar<'s> {
    pub path: &'s [Step],
    pub text: &'s str,
    pub is_key: bool,
}

/// The line and column of the first scalar that is wanted.
pub(super) fn find(yaml: &str, mut is_wanted: impl FnMut(Scalar<'_>) -> bool) -> Option<(usize, usize)> {
    let mut walk = Walk { path: Vec::new(), is_wanted: &mut is_wanted, is_key: false, found: false };
    let error = (&mut walk).deserialize(serde_yaml::Deserializer::from_str(yaml)).err()?;
    error.location().filter(|_| walk.found).map(|place| (place.line(), place.column()))
}

struct Walk<'w> {
    path: Vec<Step>,
    is_wanted: &'w mut dyn FnMut(Scalar<'_>) -> bool,
    is_key: bool,
    found: bool,
}

impl<'de> DeserializeSeed<'de> for &mut Walk<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        if self.is_key { deserializer.deserialize_str(self) } else { deserializer.deserialize_any(self) }
    }
}

impl<'de> Visitor<'de> for &mut Walk<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("plain YAML")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<(), E> {
        if self.is_key {
            self.path.push(Step::Key(text.to_owned()));
        }
        self.found = (self.is_wanted)(Scalar { path: &self.path, text, is_key: self.is_key });
        if self.found { Err(E::custom("found")) } else { Ok(()) }
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<(), E> {
        self.visit_str(&value.to_string())
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<(), E> {
        self.visit_str(&value.to_string())
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<(), E> {
        self.visit_str(&value.to_string())
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<(), E> {
        self.visit_str(&value.to_string())
    }

    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        self.visit_str("")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        for index in 0.. {
            self.path.push(Step::Index(index));
            let item = items.next_element_seed(&mut *self)?;
            self.path.pop();
            if item.is_none() {
                break;
            }
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        loop {
            self.is_key = true;
            let key = map.next_key_seed(&mut *self)?;
            self.is_key = false;
            if key.is_none() {
                return Ok(());
            }
            map.next_value_seed(&mut *self)?;
            self.path.pop();
        }
    }
}
