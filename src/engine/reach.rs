//! Which events a finding touches.

use foldhash::HashMap;

use super::stakes::stakes;
use crate::base::span::Span;
use crate::catalog::{CATALOG, Rule};
use crate::check::Index;
use crate::diagnostic::{Diagnostic, EntryCount, Finding, Reach, Repeat, Stakes};
use crate::model::known;
use crate::rules::RuleSet;
use crate::source::{Locator, Source};

/// More than a report lists.
const LATER_LINES: usize = 8;

pub(super) fn count_entries(indexes: &[Index]) -> EntryCount {
    EntryCount {
        all: indexes.iter().map(|index| index.entry_spans().len()).sum(),
        is_mixed: indexes
            .iter()
            .flat_map(Index::kinds)
            .any(|id| matches!(id, Some(known::VTODO | known::VJOURNAL))),
    }
}

/// The first few, unless there are gaps between those that are known.
fn listed_repeats(finding: &Finding) -> &[Repeat] {
    let are_all_known = finding.count == 1 + finding.repeats.len();
    &finding.repeats[..if are_all_known { finding.repeats.len().min(LATER_LINES) } else { 0 }]
}

/// The places whose lines [`Entries::reach`] asks the locator for.
pub(super) fn later_places(finding: &Finding) -> impl Iterator<Item = Span> {
    let offsets = listed_repeats(finding).iter().map(|repeat| repeat.offset());
    offsets.filter(|&offset| offset > finding.span.start).map(|start| Span { start, end: start })
}

/// Where a file's events, tasks and journal entries are.
pub(super) struct Entries(Vec<Span>);

impl Entries {
    pub fn new(indexes: &[Index]) -> Self {
        Self(indexes.iter().flat_map(Index::entry_spans).copied().collect())
    }

    fn number_at(&self, offset: u32) -> Option<u32> {
        let number = self.0.partition_point(|entry| entry.start <= offset).checked_sub(1)?;
        (offset <= self.0[number].end).then_some(number as u32)
    }

    pub fn reach(&self, finding: &Finding, rules: &RuleSet, source: &Source<'_>, locator: &Locator) -> Reach {
        let stakes = stakes(finding, rules, source);
        let later_lines = later_places(finding).map(|place| locator.locate(place).start.line).collect();
        let are_lines_of_components =
            listed_repeats(finding).iter().any(|it| matches!(it, Repeat::Within(_)));
        let reach = Reach { stakes, later_lines, are_lines_of_components, ..Reach::default() };
        if stakes == Stakes::Layout {
            return reach;
        }
        let later = finding.repeats.iter().map(|repeat| repeat.offset());
        let offsets = [finding.span.start].into_iter().chain(later);
        let mut entries: Vec<u32> = offsets.filter_map(|offset| self.number_at(offset)).collect();
        entries.dedup();
        let may_touch_more = finding.count > 1 + finding.repeats.len() && counts_across_components(finding);
        Reach { entries, may_touch_more, ..reach }
    }
}

/// Other findings count only the occurrences in one value or one component.
fn counts_across_components(finding: &Finding) -> bool {
    let group = CATALOG.get(usize::from(finding.rule.0)).map(|page| page.group);
    finding.group.is_some()
        || matches!(group, Some("file" | "zones"))
        || finding.rule == Rule::OVERRIDE_ORGANIZER_DIFFERS
}

/// Numbers the entries of a mail through all its parts. Alternatives are forms of the same entries.
#[derive(Default)]
pub(super) struct MailEntries {
    pub count: EntryCount,
    /// By group of alternatives, the number of its first entry.
    starts: HashMap<usize, usize>,
}

impl MailEntries {
    pub fn add(&mut self, alternative: Option<usize>, of_part: EntryCount, diagnostics: &mut [Diagnostic]) {
        let next = self.count.all;
        let start = alternative.map_or(next, |group| *self.starts.entry(group).or_insert(next));
        self.count = EntryCount { all: next.max(start + of_part.all), ..self.count.plus(of_part) };
        for number in diagnostics.iter_mut().flat_map(|diagnostic| &mut diagnostic.reach.entries) {
            *number += start as u32;
        }
    }
}
