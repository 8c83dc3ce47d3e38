//! What the readers that matter to a user do about one finding, and how that is said.

use std::cmp::Reverse;

use super::effect::Effect;
use super::form::Form;
use super::reader::{READERS, ReaderSet};

/// What real calendar readers were measured to do with a fault of this form.
///
/// A reader is harmed, unharmed or neither. It is neither if the form has not been measured, or if the
/// outcome depends on more than calint can tell.
#[derive(Clone, Copy, Debug)]
pub struct Effects {
    form: Option<&'static Form>,
    readers: ReaderSet,
}

/// Orders findings by what subscribers suffer, the least first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Harm {
    /// All readers were measured, and none is harmed.
    None,
    /// No reader is known to be harmed.
    Unknown,
    /// This many readers add or resize events.
    Distorts(usize),
    /// This many lose or move events, or show nothing.
    Hides(usize),
}

impl Effects {
    pub(crate) fn is_same(self, other: Self) -> bool {
        self.form.map(std::ptr::from_ref) == other.form.map(std::ptr::from_ref)
            && self.readers == other.readers
    }

    pub(crate) const UNKNOWN: Self = Self { form: None, readers: ReaderSet::ALL };

    pub(crate) fn new(form: Option<&'static Form>, readers: ReaderSet) -> Self {
        Self { form, readers }
    }

    /// The name of the measured form of the fault. Findings of one rule and form fare alike.
    pub fn form(self) -> Option<&'static str> {
        Some(self.form?.name)
    }

    fn verdicts(self) -> impl Iterator<Item = (usize, &'static [Effect])> {
        self.readers.indexes().filter_map(move |index| Some((index, self.form?.verdicts[index]?)))
    }

    /// The name of each harmed reader, such as `thunderbird`, with each thing that it does wrong.
    pub fn harmed(self) -> impl Iterator<Item = (&'static str, Effect)> {
        self.verdicts().flat_map(|(index, all)| all.iter().map(move |&effect| (READERS[index].name, effect)))
    }

    /// The names of the readers that show every event at the right time.
    pub fn unharmed(self) -> impl Iterator<Item = &'static str> {
        self.verdicts().filter(|(_, all)| all.is_empty()).map(|(index, _)| READERS[index].name)
    }

    pub(crate) fn is_harmful(self) -> bool {
        self.harmed().next().is_some()
    }

    /// Each harmed reader with its worst effect.
    fn worst(self) -> impl Iterator<Item = (Effect, &'static str)> {
        self.verdicts().filter_map(|(index, all)| Some((*all.first()?, READERS[index].title)))
    }

    /// For putting the worst findings first.
    pub fn harm(self) -> Harm {
        let hiding = self.worst().filter(|&(effect, _)| effect >= Effect::Moves).count();
        match (hiding, self.worst().count()) {
            (0, 0) if self.unharmed().count() == self.readers.indexes().count() => Harm::None,
            (0, 0) => Harm::Unknown,
            (0, distorting) => Harm::Distorts(distorting),
            _ => Harm::Hides(hiding),
        }
    }

    /// Such as "Thunderbird and 3 other readers refuse the whole file; 4 show it as meant". `None` if
    /// nothing is known.
    pub fn sentence(self) -> Option<String> {
        let manner = if self.form?.is_literal { "as written" } else { "as meant" };
        let unharmed = self.unharmed().count();
        match self.harm() {
            Harm::Unknown => return None,
            Harm::None => {
                let titles: Vec<_> = self.readers.indexes().map(|index| READERS[index].title).collect();
                return Some(match titles[..] {
                    [only] => format!("none: {only} shows the events' times {manner}"),
                    _ => format!("none: all {unharmed} measured readers show the events' times {manner}"),
                });
            }
            _ => {}
        }
        let mut harmed: Vec<_> = self.worst().collect();
        harmed.sort_by_key(|&(effect, _)| Reverse(effect));
        let mut clauses: Vec<_> = harmed.chunk_by(|a, b| a.0 == b.0).map(clause).collect();
        if unharmed > 0 {
            clauses.push(format!("{unharmed} {} it {manner}", if unharmed == 1 { "shows" } else { "show" }));
        }
        match self.readers.indexes().count() - self.verdicts().count() {
            0 => {}
            others => clauses.push(format!("for {others} it is unclear")),
        }
        Some(clauses.join("; "))
    }
}

/// For readers that have the same effect.
fn clause(readers: &[(Effect, &str)]) -> String {
    let (effect, first) = readers[0];
    let subject = match &readers[1..] {
        [] => first.to_owned(),
        [(_, second)] => format!("{first} and {second}"),
        others => format!("{first} and {} other readers", others.len()),
    };
    format!("{subject} {}", effect.in_words(readers.len() > 1))
}
