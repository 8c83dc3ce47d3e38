//! The few lines that a diagnostic points at, cut to a readable width and cleaned.

use std::collections::BTreeMap;
use std::ops::Range;

use codespan_reporting::files::{self, Error, Files};

use crate::base::clean::{WORKFLOW_COMMAND, stand_in};
use crate::base::scan::lone_cr_ends_lines;
use crate::diagnostic::{Diagnostic, Location, Position};

/// Lines of up to so many bytes are shown whole.
const WHOLE_LINE: usize = 110;
/// Of a longer line, so many bytes are shown on each side of a mark's start and end.
const AROUND_MARK: usize = 36;
const MOST_RELATED: usize = 4;

#[derive(Debug)]
pub(super) struct Excerpt {
    pub text: String,
    /// The number of each line, and where it starts in `text`. An empty line stands where numbers are
    /// skipped, so that the renderer shows a break.
    lines: Vec<(usize, usize)>,
    /// The diagnostic's own span first, then its related ones.
    pub marks: Vec<Range<usize>>,
    start: Position,
}

/// A line of the file, and the offsets at which marks start or end in it.
type Points = BTreeMap<usize, Vec<usize>>;

impl Excerpt {
    pub fn new(file_text: &str, diagnostic: &Diagnostic) -> Self {
        let (text, location, related) = match &diagnostic.part {
            Some(part) => (&*part.text, part.location, &part.related),
            None => (file_text, diagnostic.location, &diagnostic.related),
        };
        let related = related.iter().take(MOST_RELATED).map(|related| related.location);
        let ends: Vec<_> = [location].into_iter().chain(related).map(|at| ends_of(text, at)).collect();
        let mut points = Points::new();
        for &(line, offset) in ends.iter().flatten() {
            points.entry(line).or_default().push(offset);
        }
        let mut excerpt =
            Self { text: String::new(), lines: Vec::new(), marks: Vec::new(), start: location.start };
        let mut moved = BTreeMap::new();
        let lone_cr = lone_cr_ends_lines(text);
        for (line, mut offsets) in points {
            if excerpt.lines.last().is_some_and(|&(last, _)| last + 1 < line) {
                for _ in 0..GAP_LINES {
                    excerpt.lines.push((line, excerpt.text.len()));
                    excerpt.text.push('\n');
                }
            }
            excerpt.lines.push((line, excerpt.text.len()));
            offsets.sort_unstable();
            excerpt.push_line(text, &offsets, lone_cr, &mut moved);
        }
        excerpt.marks = ends.iter().map(|[start, end]| moved[&start.1]..moved[&end.1]).collect();
        excerpt
    }

    /// Copies the stretches of one line that lie around the offsets, and notes where each has `moved`.
    fn push_line(
        &mut self,
        text: &str,
        offsets: &[usize],
        lone_cr: bool,
        moved: &mut BTreeMap<usize, usize>,
    ) {
        let line = line_around(text, offsets[0]..offsets[offsets.len() - 1], lone_cr);
        let reach = if line.len() <= WHOLE_LINE { WHOLE_LINE } else { AROUND_MARK };
        let mut at = line.start;
        for (index, &point) in offsets.iter().enumerate() {
            let offset = point.clamp(line.start, line.end);
            let from = text.ceil_char_boundary(offset.saturating_sub(reach));
            if index > 0 {
                let end = text.floor_char_boundary(offset.min(at + reach));
                self.copy(text, &mut at, end);
            }
            if from > at + 1 {
                self.text.push('…');
                at = from;
            }
            self.copy(text, &mut at, offset);
            moved.insert(point, self.text.len());
        }
        let end = text.floor_char_boundary(line.end.min(at + reach));
        self.copy(text, &mut at, end);
        self.text.push_str(if end < line.end { "…\n" } else { "\n" });
    }

    fn copy(&mut self, text: &str, at: &mut usize, end: usize) {
        for (offset, character) in text[*at..end].char_indices() {
            let starts_command = text[*at + offset..].starts_with(WORKFLOW_COMMAND.0);
            self.text.push(match character {
                '\t' => '\t',
                '#' if starts_command => '＃',
                _ => stand_in(character).unwrap_or(character),
            });
        }
        *at = end;
    }

    /// The number of each line of the file, and its place in `text` without the line ending.
    pub fn source_lines(&self) -> impl Iterator<Item = (usize, Range<usize>)> {
        self.lines.chunk_by(|one, next| one.0 == next.0).map(|with_gap| {
            let (number, start) = with_gap[with_gap.len() - 1];
            (number, start..self.text[start..].find('\n').map_or(start, |length| start + length))
        })
    }

    pub fn last_line(&self) -> usize {
        self.lines.last().map_or(1, |&(line, _)| line)
    }

    pub fn named<'e>(&'e self, name: &'e str) -> NamedExcerpt<'e> {
        NamedExcerpt { name, excerpt: self }
    }
}

/// The renderer fills a gap of one line with that line, and shows a break for two.
const GAP_LINES: usize = 2;

/// The line and offset of a location's start and end. One that takes in a line ending ends before it.
fn ends_of(text: &str, location: Location) -> [(usize, usize); 2] {
    let [start, end] = [location.span.start(), location.span.end()].map(|at| text.floor_char_boundary(at));
    let first = (location.start.line, start);
    if location.end.column > 1 || location.end.line == location.start.line {
        return [first, (location.end.line, end)];
    }
    let last = (location.end.line - 1, text.floor_char_boundary(end.saturating_sub(1)));
    [first, last.max(first)]
}

/// The line that holds `inner`, without its ending, but no more of it than could be shown.
fn line_around(text: &str, inner: Range<usize>, lone_cr: bool) -> Range<usize> {
    let from = text.floor_char_boundary(inner.start.saturating_sub(2 * WHOLE_LINE));
    let to = text.ceil_char_boundary(inner.end + 2 * WHOLE_LINE);
    let is_break = |character| character == '\n' || (lone_cr && character == '\r');
    let start = text[from..inner.start].rfind(is_break).map_or(from, |at| from + at + 1);
    let end = text[inner.end..to].find(is_break).map_or(to, |at| inner.end + at);
    start..start + text[start..end].trim_end_matches('\r').len()
}

pub(super) struct NamedExcerpt<'e> {
    name: &'e str,
    excerpt: &'e Excerpt,
}

impl<'a> Files<'a> for NamedExcerpt<'_> {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(self.name)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(&self.excerpt.text)
    }

    fn line_index(&'a self, (): (), offset: usize) -> Result<usize, Error> {
        Ok(self.excerpt.lines.partition_point(|&(_, start)| start <= offset) - 1)
    }

    fn line_number(&'a self, (): (), index: usize) -> Result<usize, Error> {
        let lines = &self.excerpt.lines;
        lines.get(index).map(|line| line.0).ok_or(Error::LineTooLarge { given: index, max: lines.len() - 1 })
    }

    /// Only the heading asks, and it names the diagnostic's own start.
    fn location(&'a self, (): (), _: usize) -> Result<files::Location, Error> {
        Ok(files::Location { line_number: self.excerpt.start.line, column_number: self.excerpt.start.column })
    }

    fn line_range(&'a self, (): (), index: usize) -> Result<Range<usize>, Error> {
        let start_of =
            |index: usize| self.excerpt.lines.get(index).map_or(self.excerpt.text.len(), |line| line.1);
        Ok(start_of(index)..start_of(index + 1))
    }
}
