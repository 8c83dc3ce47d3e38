//! The closing lines of the full format: what is touched, who is harmed, and what `--fix` would do.

use std::cmp::Reverse;

use super::format::Format;
use super::kinds::urgency;
use super::run::{FileReport, Run};
use super::spelling::{counted, listed, some_of};
use super::style::{BOLD, Palette};
use super::summary::tally;
use crate::base::capitalised;
use crate::base::clean::clean_name;
use crate::catalog::Severity;
use crate::diagnostic::{Diagnostic, EntryCount, Safety, Stakes};
use crate::readers::{Effect, Harm, READERS};

const FILES_LISTED: usize = 20;

pub(super) fn lines(run: &Run, format: Format, palette: Palette) -> Vec<String> {
    let files: Vec<&FileReport> = run.faulty_files().collect();
    let most = if format == Format::Unabridged { usize::MAX } else { FILES_LISTED };
    let mut lines = if files.len() > 1 { file_list(&files, most, palette) } else { Vec::new() };
    lines.extend(touched(&files));
    if let [only] = files[..] {
        lines.extend(effect(only).map(|effect| format!("Effect: {effect}.")));
    }
    let mut counts = Vec::new();
    run.write_summary(&mut counts, false).expect("writing to memory cannot fail");
    lines.extend(String::from_utf8_lossy(&counts).lines().map(str::to_owned));
    lines.extend(fixes(run));
    lines
}

/// Errors, warnings and infos.
fn counts(file: &FileReport) -> [usize; 3] {
    let count = |severity| file.diagnostics.iter().filter(|it| it.severity == severity).count();
    [Severity::Error, Severity::Warning, Severity::Info].map(count)
}

/// A line for each file, the worst first, and an empty one.
fn file_list(files: &[&FileReport], most: usize, palette: Palette) -> Vec<String> {
    let mut files = files.to_vec();
    files.sort_by_cached_key(|file| Reverse((file.firsts_of_kinds().next().map(urgency), counts(file))));
    let (named, others) = files.split_at(files.len().min(most));
    let row = |file: &&FileReport| {
        let harm = harm(file).map(|harm| format!("; {harm}")).unwrap_or_default();
        format!("{}: {}{harm}", palette.paint(BOLD, clean_name(&file.name)), tally(counts(file)))
    };
    let mut lines: Vec<String> = named.iter().map(row).collect();
    if !others.is_empty() {
        let failing = others.iter().filter(|file| counts(file)[0] > 0).count();
        lines.push(format!("… and {}, {failing} with errors", counted(others.len(), "more file")));
    }
    lines.push(String::new());
    lines
}

/// The entries that the diagnostics of one severity are in.
#[derive(Default)]
struct Touched {
    entries: usize,
    may_be_more: bool,
    /// There is a fault in a VTIMEZONE, which may move any event that uses it.
    has_zone: bool,
    /// A file cannot be read, or not to its end.
    has_whole_file: bool,
}

impl Touched {
    /// `None` if there is no such diagnostic.
    fn by(severity: Severity, files: &[&FileReport]) -> Option<Self> {
        let mut touched: Option<Self> = None;
        for file in files {
            let mut is_touched = vec![false; file.entries.all];
            for diagnostic in file.diagnostics.iter().filter(|it| it.severity == severity) {
                touched.get_or_insert_default().add(diagnostic, &mut is_touched);
            }
        }
        touched
    }

    fn add(&mut self, diagnostic: &Diagnostic, is_touched: &mut [bool]) {
        let reach = &diagnostic.reach;
        for &number in &reach.entries {
            let is_new = is_touched.get_mut(number as usize).is_some_and(|was| !std::mem::replace(was, true));
            self.entries += usize::from(is_new);
        }
        let is_in_zone = diagnostic.component.as_ref().is_some_and(|(name, _)| name == "VTIMEZONE");
        self.has_zone |= is_in_zone && reach.stakes == Stakes::Events;
        let is_refused = || diagnostic.effects.harmed().any(|(_, effect)| effect >= Effect::Hangs);
        self.has_whole_file |= reach.stakes == Stakes::File || (reach.entries.is_empty() && is_refused());
        self.may_be_more |= reach.may_touch_more && !is_in_zone;
    }

    /// `of` follows the number.
    fn in_words(&self, all: usize, of: &str, files: usize) -> String {
        let number = match (self.entries, self.may_be_more && self.entries < all) {
            (0, true) => "some".to_owned(),
            (entries, true) => format!("at least {entries}"),
            (entries, false) => entries.to_string(),
        };
        match self {
            Self { has_whole_file: true, .. } if files > 1 => format!("{number}{of}, and a file as a whole"),
            Self { has_whole_file: true, .. } => format!("{number}{of} and the file as a whole"),
            Self { has_zone: true, .. } => format!("{number}{of} and a time zone"),
            _ => format!("{number}{of}"),
        }
    }
}

/// "Errors touch 3 of 40 events; warnings touch 12."
fn touched(files: &[&FileReport]) -> Option<String> {
    let count = files.iter().map(|file| file.entries).fold(EntryCount::default(), EntryCount::plus);
    let noun = match count {
        EntryCount { all: 0, .. } => return None,
        EntryCount { is_mixed: false, .. } => "event",
        EntryCount { all: 1, .. } => "entry",
        _ => "entries",
    };
    let all = if count.is_mixed { format!("{} {noun}", count.all) } else { counted(count.all, noun) };
    let place = if files.len() > 1 { format!(" in these {} files", files.len()) } else { String::new() };
    let mut of = format!(" of {all}{place}");
    let mut clauses = Vec::new();
    for severity in [Severity::Error, Severity::Warning, Severity::Info] {
        let Some(touched) = Touched::by(severity, files) else { continue };
        if clauses.is_empty() || (severity == Severity::Warning && touched.entries > 0) {
            let entries = touched.in_words(count.all, &std::mem::take(&mut of), files.len());
            clauses.push(format!("{}s touch {entries}", severity.as_str()));
        }
    }
    Some(format!("{}.", capitalised(&clauses.join("; "))))
}

/// Each reader that some fault harms, with the worst that it does.
fn harm(file: &FileReport) -> Option<String> {
    let worst = |name: &str| {
        let harmed = file.firsts_of_kinds().flat_map(|first| first.effects.harmed());
        harmed.filter(|&(reader, _)| reader == name).map(|(_, effect)| effect).max()
    };
    let mut harmed: Vec<(Effect, &str)> =
        READERS.iter().filter_map(|reader| Some((worst(reader.name)?, reader.title))).collect();
    harmed.sort_by_key(|&(effect, _)| Reverse(effect));
    let clause = |alike: &[(Effect, &str)]| {
        let readers = match alike.len() == READERS.len() {
            true => format!("all {} measured readers", alike.len()),
            false => listed(alike.iter().map(|&(_, title)| title.to_owned())),
        };
        format!("{readers} {}", alike[0].0.in_words(alike.len() > 1))
    };
    let clauses: Vec<String> = harmed.chunk_by(|one, other| one.0 == other.0).map(clause).collect();
    (!clauses.is_empty()).then(|| clauses.join("; "))
}

/// The harm, without giving the idea that errors which no probe stands for do none.
fn effect(file: &FileReport) -> Option<String> {
    let errors = || file.diagnostics.iter().filter(|it| it.severity == Severity::Error);
    let has_unknown = errors().any(|error| error.effects.harm() == Harm::Unknown);
    match (harm(file), has_unknown) {
        (Some(harm), true) => Some(format!("{harm}; not every error has been measured")),
        (None, false) => errors().next().map(|_| "no measured reader trips on these errors".to_owned()),
        (harm, _) => harm,
    }
}

/// "--fix would fix line-ending and long-line."
fn fixes(run: &Run) -> Option<String> {
    let mut diagnostics: Vec<&Diagnostic> = run.diagnostics().map(|(_, diagnostic)| diagnostic).collect();
    diagnostics.sort_by_key(|diagnostic| Reverse(diagnostic.severity));
    let safety = |diagnostic: &Diagnostic| diagnostic.fix.as_ref().map(|fix| fix.safety);
    let rules = |wanted| {
        let mut rules =
            diagnostics.iter().filter(|it| safety(it) == Some(wanted)).map(|it| &*it.rule).peekable();
        rules.peek().is_some().then(|| some_of(rules, "other rule"))
    };
    match (rules(Safety::Safe), rules(Safety::Unsafe)) {
        (None, None) => None,
        (Some(safe), None) => Some(format!("--fix would fix {safe}.")),
        (None, Some(guessed)) => Some(format!("--unsafe-fixes would guess a fix for {guessed}.")),
        (Some(safe), Some(guessed)) => {
            Some(format!("--fix would fix {safe}; --unsafe-fixes would guess a fix for {guessed}."))
        }
    }
}
