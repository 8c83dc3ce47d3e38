//! The measured readers.

pub(crate) struct Reader {
    /// For flags and JSON, such as `thunderbird`.
    pub name: &'static str,
    /// For sentences.
    pub title: &'static str,
}

// READERS, and VIEWER_ZONE, in which they were run.
include!(concat!(env!("OUT_DIR"), "/readers.rs"));

/// A bit for each of [`READERS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ReaderSet(u32);

impl ReaderSet {
    pub const ALL: Self = Self((1 << READERS.len()) - 1);

    /// Names may be in any letter case. The error is the first that is unknown.
    pub fn named(names: &[String]) -> Result<Self, &str> {
        names.iter().try_fold(Self(0), |set, name| {
            let index = READERS.iter().position(|reader| reader.name.eq_ignore_ascii_case(name));
            Ok(Self(set.0 | 1 << index.ok_or(name.as_str())?))
        })
    }

    /// Their places in [`READERS`].
    pub fn indexes(self) -> impl Iterator<Item = usize> {
        (0..READERS.len()).filter(move |index| self.0 >> index & 1 == 1)
    }
}
