//! Which kinds of fault get a snippet, so that the full report keeps to its number of lines.

/// How much of a snippet is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Detail {
    /// As `Tight`, but without the notes on the event and the fix.
    Terse,
    /// Without the empty lines around the source.
    Tight,
    Roomy,
}

/// The kinds, in the order of the report.
pub(super) struct Demand<H> {
    pub kinds: usize,
    /// So many of the first are errors.
    pub errors: usize,
    /// So many of the first are errors, or warnings that harm subscribers.
    pub pressing: usize,
    /// The lines of a kind's snippet. `None` if it has none.
    pub height: H,
}

/// The first kinds get snippets, the next a line each, and the rest share one line.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Layout {
    pub snippets: Vec<Detail>,
    pub listed: usize,
}

impl<H: Fn(usize, Detail) -> Option<usize>> Demand<H> {
    /// Every kind gets a line before a second one gets a snippet.
    pub fn fit(&self, room: usize) -> Layout {
        let pressing = if self.errors == 0 { self.kinds } else { self.pressing };
        let counts = [self.kinds].into_iter().chain((self.errors.max(1)..=pressing.min(room)).rev());
        let mut for_all_errors = counts.flat_map(|count| [(count, Detail::Roomy), (count, Detail::Tight)]);
        let uniform = |(count, detail)| self.fitting(vec![detail; count], room);
        for_all_errors
            .find_map(uniform)
            .or_else(|| self.with_terse_errors(room))
            .or_else(|| (1..self.errors.min(room)).rev().find_map(|count| uniform((count, Detail::Tight))))
            .unwrap_or_else(|| self.overflowing(room))
    }

    /// A snippet for each error, as many of them whole as there is room for.
    fn with_terse_errors(&self, room: usize) -> Option<Layout> {
        (1..self.errors.min(room)).rev().find_map(|whole| {
            let mut snippets = vec![Detail::Terse; self.errors];
            snippets[..whole].fill(Detail::Tight);
            self.fitting(snippets, room)
        })
    }

    fn fitting(&self, snippets: Vec<Detail>, room: usize) -> Option<Layout> {
        let heights = snippets.iter().enumerate().map(|(kind, &detail)| (self.height)(kind, detail));
        let listed = self.kinds - snippets.len();
        let list = if listed > 0 { listed + 1 } else { 0 };
        (heights.sum::<Option<usize>>()? + list <= room).then_some(Layout { snippets, listed })
    }

    fn overflowing(&self, room: usize) -> Layout {
        // The rest take a line, and an empty one follows.
        let room = room.saturating_sub(2);
        match (self.height)(0, Detail::Tight).filter(|&height| height <= room) {
            Some(height) => {
                Layout { snippets: vec![Detail::Tight], listed: (room - height).min(self.kinds - 1) }
            }
            None => Layout { snippets: Vec::new(), listed: room.min(self.kinds) },
        }
    }
}
