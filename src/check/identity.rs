//! Components that share a UID: one series with its overrides, or a clash.

use rayon::prelude::*;

use super::context::Context;
use super::duplicates::{duplicate_uid, with_copy_removal};
use super::index::{Entry, Index, by_shared_uid};
use super::series;
use crate::catalog::Rule;
use crate::diagnostic::{Finding, Findings};
use crate::value::text::unescape;

/// Fixed, so that the work is divided in the same way for any number of threads.
const SHARDS: usize = 16;

pub(super) fn check(cx: &Context<'_>, indexes: &[Index], findings: &mut Findings<'_>) {
    check_shard(cx, by_shared_uid(indexes).collect(), findings);
}

pub(super) fn check_in_parallel(cx: &Context<'_>, indexes: &[Index]) -> Vec<Finding> {
    let mut shards = vec![Vec::new(); SHARDS];
    by_shared_uid(indexes)
        .for_each(|(hash, entry)| shards[(hash >> 32) as usize % SHARDS].push((hash, entry)));
    let check = |shard| {
        let mut findings = Findings::new(&cx.rules.severities);
        check_shard(cx, shard, &mut findings);
        findings.into_list()
    };
    shards.into_par_iter().with_max_len(1).flat_map_iter(check).collect()
}

fn check_shard(cx: &Context<'_>, mut shard: Vec<(u64, Entry<'_>)>, findings: &mut Findings<'_>) {
    shard.sort_unstable_by(|(a_hash, a), (b_hash, b)| {
        a_hash.cmp(b_hash).then_with(|| (a.uid(), a.record.span).cmp(&(b.uid(), b.record.span)))
    });
    let mut members = Vec::new();
    for group in shard.chunk_by(|(a_hash, a), (b_hash, b)| a_hash == b_hash && a.uid() == b.uid()) {
        if let [(_, only)] = group
            && !only.record.is_override
        {
            continue;
        }
        members.clear();
        members.extend(group.iter().map(|&(_, entry)| entry));
        findings.enter(|| unescape(members[0].uid()));
        let mut masters = members.iter().filter(|entry| !entry.record.is_override);
        if let Some(&first) = masters.next() {
            masters.for_each(|&later| findings.add(duplicate(cx, first, later)));
        }
        series::family(cx, &members, findings);
        super::portable::family(cx, &members, findings);
        check_organizers(&members, findings);
    }
    findings.leave();
}

/// Holds each override against its series or, if that names no organizer, the first override that does.
fn check_organizers(members: &[Entry<'_>], findings: &mut Findings<'_>) {
    let organizers = |of_overrides: bool| {
        let chosen = members.iter().filter(move |entry| entry.record.is_override == of_overrides);
        chosen.filter_map(|entry| entry.record.organizer)
    };
    let Some(first) = organizers(false).chain(organizers(true)).next() else { return };
    let mut others = organizers(true).filter(|own| own.address != first.address);
    if let Some(other) = others.next() {
        let message = "this instance has another organizer than the rest of its series";
        let finding = Finding::new(Rule::OVERRIDE_ORGANIZER_DIFFERS, other.span, message)
            .related(first.span, "the organizer of the series");
        findings.add(Finding { count: 1 + others.count(), ..finding });
    }
}

#[cold]
fn duplicate(cx: &Context<'_>, first: Entry<'_>, later: Entry<'_>) -> Finding {
    let finding = duplicate_uid(later.uid(), first.record.uid_span, later.record.uid_span);
    with_copy_removal(cx, finding, first.record.span, later.record.span)
}
