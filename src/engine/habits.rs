//! Reporting a habit of the program that wrote a conference schedule once, with a count. Only the flat
//! xCal drafts are treated so: nobody writes them by hand, and they have no fixes.

use foldhash::{HashMap, HashSet};
use memchr::memmem;

use crate::diagnostic::Diagnostic;
use crate::read::xml::XCAL_NAMESPACE;
use crate::source::{Content, content};

/// A habit shows in this many components at least, and in a quarter of all.
const FEWEST_COMPONENTS: usize = 5;

/// This comes last, so that waivers and baselines still deal with each occurrence.
pub(super) fn merge(diagnostics: &mut Vec<Diagnostic>, text: &str) {
    if diagnostics.len() < FEWEST_COMPONENTS || !is_flat_xcal(text) {
        return;
    }
    let mut alike: HashMap<String, Vec<usize>> = HashMap::default();
    for (index, found) in diagnostics.iter().enumerate() {
        if found.component.is_some() && found.group.is_none() && found.count == 1 && found.fix.is_none() {
            alike.entry(likeness(found, text)).or_default().push(index);
        }
    }
    let fewest = FEWEST_COMPONENTS.max(component_count(text).div_ceil(4));
    let mut is_kept = vec![true; diagnostics.len()];
    for (likeness, indexes) in alike {
        let owners = indexes.iter().map(|&index| (&diagnostics[index].uid, &diagnostics[index].component));
        if owners.collect::<HashSet<_>>().len() >= fewest {
            let later = || indexes[1..].iter().map(|&index| &diagnostics[index]);
            let entries: Vec<u32> = later().flat_map(|found| &found.reach.entries).copied().collect();
            let later_lines = later().map(|found| found.location.start.line).collect();
            let first = &mut diagnostics[indexes[0]];
            first.reach.entries.extend(entries);
            first.reach.later_lines = later_lines;
            first.message = format!("{} (and {} more like it)", first.message, indexes.len() - 1);
            (first.count, first.group) = (indexes.len(), Some(likeness));
            indexes[1..].iter().for_each(|&index| is_kept[index] = false);
        }
    }
    let mut is_kept = is_kept.into_iter();
    diagnostics.retain(|_| is_kept.next() == Some(true));
}

fn is_flat_xcal(text: &str) -> bool {
    content(text.as_bytes()) == Content::Xml
        && memmem::find(text.as_bytes(), XCAL_NAMESPACE.as_bytes()).is_none()
}

/// How many events, tasks and journal entries there are, going by their two tags.
fn component_count(text: &str) -> usize {
    let tags = ["vevent>", "vtodo>", "vjournal>"].map(|end| memmem::find_iter(text.as_bytes(), end).count());
    tags.iter().sum::<usize>() / 2
}

/// What the occurrences of one habit share: the rule, the element, and the message but for the text
/// that it quotes from the element's content.
fn likeness(found: &Diagnostic, text: &str) -> String {
    const REACH: usize = 256;
    let offset = found.location.span.start();
    let from = text.floor_char_boundary(offset.saturating_sub(REACH));
    let near = &text[from..text.ceil_char_boundary(offset + REACH)];
    let before = &near.as_bytes()[..near.len().min(offset - from + 1)];
    let opening = memchr::memrchr(b'<', before);
    let element = opening.and_then(|at| near[at + 1..].split(['>', '/', ' ', '\t', '\r', '\n']).next());
    let is_in_tag = opening > memchr::memrchr(b'>', before);
    let message: String = found.message.split('`').step_by(if is_in_tag { 1 } else { 2 }).collect();
    format!("{} {} {message}", found.rule, element.unwrap_or_default())
}
