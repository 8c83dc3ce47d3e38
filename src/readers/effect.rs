//! The kinds of harm.

/// What a reader does wrong. They are ordered by harm, the least first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Effect {
    /// An event starts at the right time, but ends at another.
    Resizes,
    /// It shows occurrences that are not in the calendar.
    Adds,
    /// An event starts at another time.
    Moves,
    /// Occurrences are missing.
    Loses,
    /// It never finishes reading the file.
    Hangs,
    /// It shows nothing of the file.
    Refuses,
}

impl Effect {
    /// `resizes`, `adds`, `moves`, `loses`, `hangs` or `refuses`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Resizes => "resizes",
            Self::Adds => "adds",
            Self::Moves => "moves",
            Self::Loses => "loses",
            Self::Hangs => "hangs",
            Self::Refuses => "refuses",
        }
    }

    /// What one reader does, or several.
    pub(crate) fn in_words(self, is_plural: bool) -> String {
        let verb = self.as_str();
        let object = match self {
            Self::Refuses => " the whole file",
            Self::Hangs => "",
            _ => " events",
        };
        format!("{}{object}", &verb[..verb.len() - usize::from(is_plural)])
    }
}
