//! A whole file: its calendars, which may come from several parts of a mail, and what stands around them.

use super::carried::cannot;
use super::writer::{Format, INDENT, Writer};
use super::xcal;
use crate::base::span::Span;
use crate::diagnostic::Finding;
use crate::model::Component;
use crate::read::Calendar;
use crate::rules::RuleSet;

/// A stretch of the output.
pub(crate) enum Chunk {
    Written(String),
    /// The components in this piece of the input, for [`write_components`]. They can all be carried.
    Piece(Span),
}

/// A run of a calendar's components.
pub(crate) struct Components {
    chunk: Chunk,
    /// What the format cannot carry.
    pub obstacles: Vec<Finding>,
}

pub(crate) struct Output<'r> {
    format: Format,
    rules: &'r RuleSet,
    chunks: Vec<Chunk>,
    calendars: usize,
}

fn calendar_level(format: Format) -> usize {
    usize::from(format == Format::Xcal)
}

/// Writes a run of a calendar's components after `out`. `None` if the format cannot carry them.
pub(crate) fn write_components(
    format: Format,
    rules: &RuleSet,
    components: &[Component<'_>],
    out: String,
) -> Option<String> {
    let mut writer = Writer { out, ..Writer::new(format, rules) };
    writer.children(components, calendar_level(format));
    writer.obstacles.is_empty().then_some(writer.out)
}

impl Components {
    /// Those that were read from a piece are left to be written later, as the output of a large file
    /// would take more memory than all the rest.
    pub fn new(format: Format, rules: &RuleSet, components: &[Component<'_>], piece: Option<Span>) -> Self {
        let mut writer = Writer::new(format, rules);
        match piece {
            Some(_) => components.iter().for_each(|component| writer.find_obstacles(component)),
            None => writer.children(components, calendar_level(format)),
        }
        Self { chunk: piece.map_or(Chunk::Written(writer.out), Chunk::Piece), obstacles: writer.obstacles }
    }
}

impl<'r> Output<'r> {
    pub fn new(format: Format, rules: &'r RuleSet) -> Self {
        Self { format, rules, chunks: Vec::new(), calendars: 0 }
    }

    /// Returns what the format cannot carry. If there is any, the output is of no use.
    pub fn add(&mut self, calendar: &Calendar<'_>, runs: Vec<Components>) -> Vec<Finding> {
        let (root, has_children) = (&calendar.root, !runs.is_empty());
        if calendar.implied && !has_children {
            return vec![*cannot(root.name, "these loose properties make no calendar")];
        }
        let (mut writer, level) = (Writer::new(self.format, self.rules), calendar_level(self.format));
        if self.format == Format::Jcal && self.calendars > 0 {
            writer.out.push_str(",\n");
        }
        writer.out.push_str(&INDENT.repeat(level));
        writer.open(root, level, has_children);
        for (index, run) in runs.into_iter().enumerate() {
            writer.separate(index);
            self.chunks.extend([Chunk::Written(std::mem::take(&mut writer.out)), run.chunk]);
            writer.obstacles.extend(run.obstacles);
        }
        writer.close(root, level, has_children);
        if self.format != Format::Jcal {
            writer.new_line(0);
        }
        self.chunks.push(Chunk::Written(writer.out));
        self.calendars += 1;
        writer.obstacles
    }

    /// `None` if there was no calendar.
    pub fn finish(mut self) -> Option<Vec<Chunk>> {
        let (head, tail) = match (self.calendars, self.format) {
            (0, _) => return None,
            (_, Format::Ics) => ("", ""),
            (_, Format::Xcal) => (xcal::HEAD, xcal::TAIL),
            (1, Format::Jcal) => ("", "\n"),
            (_, Format::Jcal) => ("[\n", "\n]\n"),
        };
        self.chunks.insert(0, Chunk::Written(head.to_owned()));
        self.chunks.push(Chunk::Written(tail.to_owned()));
        Some(self.chunks)
    }
}
