//! A rule file's list of values, which may be thousands long.

use std::ops::Deref;
use std::sync::OnceLock;

use foldhash::HashMap;

use crate::base::scan::same_token;

/// Up to this many are compared faster than one is hashed.
const FEW: usize = 16;

/// In the order given. Case does not matter.
#[derive(Debug, Default)]
pub(crate) struct Tokens {
    list: Vec<String>,
    by_upper_case: OnceLock<HashMap<String, usize>>,
}

impl Tokens {
    /// The token as the list spells it.
    #[inline]
    pub fn find(&self, word: &str) -> Option<&String> {
        if self.list.len() <= FEW {
            return self.list.iter().find(|token| same_token(token, word));
        }
        let index =
            || self.list.iter().enumerate().rev().map(|(at, it)| (it.to_ascii_uppercase(), at)).collect();
        self.by_upper_case.get_or_init(index).get(&word.to_ascii_uppercase()).map(|&at| &self.list[at])
    }

    #[inline]
    pub fn has(&self, word: &str) -> bool {
        self.find(word).is_some()
    }

    /// Adds those that it lacks.
    pub(super) fn add(&mut self, more: &[String]) {
        *self = self.list.iter().chain(more.iter().filter(|word| !self.has(word))).cloned().collect();
    }
}

impl FromIterator<String> for Tokens {
    fn from_iter<I: IntoIterator<Item = String>>(tokens: I) -> Self {
        Self { list: tokens.into_iter().collect(), by_upper_case: OnceLock::new() }
    }
}

impl Deref for Tokens {
    type Target = [String];

    fn deref(&self) -> &[String] {
        &self.list
    }
}
