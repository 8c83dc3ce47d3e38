//! One event under two UIDs. Each event leaves a hash of its short texts, and only those whose
//! hashes meet are looked at again.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::FixedState;
use foldhash::{HashSet, HashSetExt};

use super::repeats::{self, Repeat};
use crate::base::quote;
use crate::catalog::Rule;
use crate::check::context::Context;
use crate::check::index::{Entry, Index, by_shared_likeness};
use crate::check::role::Role;
use crate::check::view::View;
use crate::diagnostic::{Finding, Findings};
use crate::model::known;
use crate::time::{Anchor, Moment};
use crate::value::text::unescape;

/// What subscribers tell entries apart by. The description, which is long, counts only by its length.
/// Zero for an entry that has no twin by its nature.
#[inline]
pub(in crate::check) fn likeness(view: &View<'_>, role: &Role) -> u64 {
    let text = |id| view.get(id).map_or("", |property| property.value.as_str());
    let Some(start) = start(role).filter(|_| !text(known::SUMMARY).is_empty()) else { return 0 };
    // A cancelled event often stands beside the one that replaces it.
    if text(known::STATUS).eq_ignore_ascii_case("CANCELLED") {
        return 0;
    }
    let mut hasher = FixedState::default().build_hasher();
    hasher.write_i64(start.local);
    hasher.write_usize(text(known::DESCRIPTION).len());
    for id in [known::SUMMARY, known::LOCATION, known::RRULE, known::ATTENDEE] {
        hasher.write(text(id).as_bytes());
    }
    hasher.finish() | 1
}

fn start(role: &Role) -> Option<Moment> {
    match role {
        Role::Single(start) => Some(*start),
        _ => role.series().map(|series| series.start),
    }
}

pub(super) fn check(cx: &Context<'_>, indexes: &[Index], findings: &mut Findings<'_>) {
    if !findings.wants(Rule::DUPLICATE_EVENT) {
        return;
    }
    let candidates = Vec::from_iter(by_shared_likeness(indexes));
    let all = || candidates.iter().copied();
    let mut seen = HashSet::with_capacity(candidates.len());
    let shared: HashSet<u64> = all().map(|(likeness, _)| likeness).filter(|&it| !seen.insert(it)).collect();
    if shared.is_empty() {
        return;
    }
    // A UID that is used twice is reported as that.
    let mut uids = HashSet::new();
    let alike = all().filter(|(likeness, entry)| shared.contains(likeness) && uids.insert(entry.uid()));
    let key = |(likeness, entry): (u64, Entry<'_>)| {
        let start = start(&entry.record.role).filter(|start| start.anchor != Anchor::UnknownZone)?;
        let time = (start.anchor == Anchor::Date, start.instant(&cx.zones));
        let description = cx.editor.text.get(entry.record.description.range())?;
        Some((likeness, entry.record.id, time, description))
    };
    for Repeat { first: (_, first), later: (_, later) } in repeats::by_key(alike, key) {
        findings.enter(|| unescape(later.uid()));
        findings.once(Rule::DUPLICATE_EVENT, "", || {
            let message = format!(
                "this has the same title, start, place and description as the entry with the UID {}",
                quote(first.uid())
            );
            Finding::new(Rule::DUPLICATE_EVENT, later.record.begin, message)
                .related(first.record.begin, "the earlier entry")
        });
    }
    findings.leave();
}
