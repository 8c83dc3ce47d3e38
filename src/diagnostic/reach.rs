//! How far a fault reaches: what it puts at stake, and which events it is in.

/// What a fault plainly puts at stake, whether or not a reader has been measured on it. The least first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Stakes {
    /// How the text is cut into lines or served, which is no matter of any one event.
    Layout,
    /// Anything but whether and when events are shown.
    #[default]
    Details,
    /// Events are lost or moved.
    Events,
    /// The file cannot be read, or not to its end.
    File,
}

/// One of the later occurrences that a finding stands for.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Repeat {
    At(u32),
    /// Somewhere in the component that starts at this offset.
    Within(u32),
}

impl Repeat {
    pub fn offset(self) -> u32 {
        let (Self::At(offset) | Self::Within(offset)) = self;
        offset
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Reach {
    pub stakes: Stakes,
    /// The events, tasks and journal entries that it is in, numbered from 0 in file order.
    pub entries: Vec<u32>,
    /// It has occurrences that may be in other entries than these.
    pub may_touch_more: bool,
    /// The lines of the first few later occurrences, where they are known.
    pub later_lines: Vec<usize>,
    /// Those lines only tell which components the occurrences are in.
    pub are_lines_of_components: bool,
}

/// How many entries a file has.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct EntryCount {
    pub all: usize,
    /// Some are tasks or journal entries.
    pub is_mixed: bool,
}

impl EntryCount {
    pub fn plus(self, other: Self) -> Self {
        Self { all: self.all + other.all, is_mixed: self.is_mixed || other.is_mixed }
    }
}
