//! The occurrences of one kind of fault in a run, and how their number and places are said.

use std::ptr;

use super::excerpt::Excerpt;
use super::kinds::{by_kind, own_message};
use super::run::{FileReport, Run};
use super::spelling::{counted, listed};
use crate::base::clean::{clean, clean_name};
use crate::diagnostic::Diagnostic;

const LINES_NAMED: usize = 8;
const FILES_NAMED: usize = 3;
/// So many later occurrences may have their own messages shown.
const MOST_VARIANTS: usize = 4;

/// Those of one file, by their indexes there.
#[derive(Clone, Copy)]
struct InFile<'r> {
    file: &'r FileReport,
    indexes: &'r [usize],
}

impl<'r> InFile<'r> {
    fn first(self) -> &'r Diagnostic {
        &self.file.diagnostics[self.indexes[0]]
    }

    fn all(self) -> impl Iterator<Item = &'r Diagnostic> {
        self.indexes.iter().map(|&index| &self.file.diagnostics[index])
    }

    fn place(self) -> String {
        let (name, first) = (clean(&self.file.name), self.first());
        if first.is_about_transport() { name.into() } else { format!("{name}:{}", first.location.start.line) }
    }
}

/// Never empty.
pub(super) struct Occurrences<'r>(Vec<InFile<'r>>);

impl<'r> Occurrences<'r> {
    /// In the order of the report.
    pub fn of_each_kind(run: &'r Run) -> Vec<Self> {
        let in_files = run
            .faulty_files()
            .flat_map(|file| file.kinds.iter().map(move |indexes| InFile { file, indexes }));
        by_kind(in_files, |in_file| in_file.first()).into_iter().map(Self).collect()
    }

    /// Each diagnostic by itself.
    pub fn singly(&self) -> impl Iterator<Item = Self> {
        let split = |&InFile { file, indexes }: &InFile<'r>| {
            indexes.chunks(1).map(move |indexes| InFile { file, indexes })
        };
        self.0.iter().flat_map(split).map(|only| Self(vec![only]))
    }

    pub fn first(&self) -> &'r Diagnostic {
        self.0[0].first()
    }

    pub fn diagnostics(&self) -> usize {
        self.0.iter().map(|in_file| in_file.indexes.len()).sum()
    }

    /// That of the first.
    pub fn excerpt(&self) -> Option<&'r Excerpt> {
        self.0[0].file.excerpts.get(&self.0[0].indexes[0])
    }

    /// The file or mail part that the first is in.
    pub fn source_name(&self) -> String {
        let name = clean_name(&self.0[0].file.name);
        match &self.first().part {
            Some(part) => format!("{name}, decoded {}", clean(&part.name)),
            None => name.into(),
        }
    }

    /// That of the first, with a count of the others.
    pub fn message(&self) -> String {
        let all: usize = self.0.iter().flat_map(|in_file| in_file.all()).map(|it| it.count.max(1)).sum();
        let own = clean(own_message(self.first()));
        if all > 1 { format!("{own} (and {} more like it)", all - 1) } else { own.into() }
    }

    /// A note for each later one, if they are few, near, and say something else than the first.
    pub fn variants(&self) -> Option<Vec<String>> {
        let [only] = self.0[..] else { return None };
        let (first, later) = (only.first(), || only.all().skip(1));
        let are_worth_it = only.indexes.len() <= 1 + MOST_VARIANTS
            && only.all().all(|it| is_in_same_text(it, first) && it.reach.later_lines.is_empty())
            && later().any(|it| own_message(it) != own_message(first));
        are_worth_it.then(|| later().map(|it| format!("also at line {}: {}", line(it), it.message)).collect())
    }

    /// Such as "at lines 9, 14, … and in b.ics:3". `None` if no place but the first one's is known.
    pub fn later_places(&self) -> Option<String> {
        let (here, first) = (self.0[0], self.first());
        let in_other_parts = here.all().any(|it| !is_in_same_text(it, first));
        let places = [
            self.lines(1),
            in_other_parts.then(|| "in other parts of the mail".to_owned()),
            (self.0.len() > 1).then(|| files(&self.0[1..])),
        ];
        let places: Vec<_> = places.into_iter().flatten().collect();
        (!places.is_empty()).then(|| places.join(" and "))
    }

    /// The first one's too. Files are named only if `among_files`.
    pub fn all_places(&self, among_files: bool) -> Option<String> {
        if among_files {
            return Some(files(&self.0));
        }
        let lines = self.lines(0)?;
        Some(match &self.first().part {
            Some(part) => format!("{lines} of decoded {}", clean(&part.name)),
            None => lines,
        })
    }

    /// Those in the same text as the first, after the first `skipped`.
    fn lines(&self, skipped: usize) -> Option<String> {
        let (here, first) = (self.0[0], self.first());
        if first.is_about_transport() {
            return None;
        }
        let most = if self.0.len() > 1 || skipped == 0 { LINES_NAMED / 2 } else { LINES_NAMED };
        let (mut lines, mut has_more) = (Vec::new(), false);
        for diagnostic in here.all().filter(|it| is_in_same_text(it, first)) {
            if lines.len() > skipped + most {
                has_more = true;
                break;
            }
            let later = &diagnostic.reach.later_lines;
            lines.extend([line(diagnostic)].iter().chain(later));
            lines.sort_unstable();
            lines.dedup();
            has_more |= diagnostic.count > 1 + later.len();
        }
        has_more |= lines.len() > skipped + most;
        let named: Vec<_> = lines.iter().skip(skipped).take(most).map(usize::to_string).collect();
        let is_vague = first.reach.are_lines_of_components;
        Some(match (&named[..], has_more) {
            ([], _) => return None,
            ([only], true) if skipped == 0 => format!("first at line {only}"),
            ([only], false) if is_vague && skipped > 0 => format!("in the component at line {only}"),
            ([only], false) => format!("at line {only}"),
            _ => {
                let place = if is_vague { "in the components at" } else { "at" };
                format!("{place} lines {}{}", named.join(", "), if has_more { ", …" } else { "" })
            }
        })
    }
}

/// "in a.ics:3, b.ics:7 and 2 other files"
fn files(all: &[InFile<'_>]) -> String {
    let (named, others) = all.split_at(all.len().min(FILES_NAMED));
    let others = (!others.is_empty()).then(|| counted(others.len(), "other file"));
    format!("in {}", listed(named.iter().map(|in_file| in_file.place()).chain(others)))
}

/// In the text that its snippet shows.
fn line(diagnostic: &Diagnostic) -> usize {
    diagnostic.part.as_ref().map_or(diagnostic.location, |part| part.location).start.line
}

fn is_in_same_text(one: &Diagnostic, other: &Diagnostic) -> bool {
    let text =
        |diagnostic: &Diagnostic| diagnostic.part.as_ref().map_or(ptr::null(), |part| part.text.as_ptr());
    text(one) == text(other)
}
