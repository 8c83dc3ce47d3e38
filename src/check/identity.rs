//! Components that share a UID: one series with its overrides, or a clash.

use rayon::prelude::*;

use super::{Context, Digest, Entry, series};
use crate::diagnostic::{Finding, Findings, quote};
use crate::fix::Safety;
use crate::model::Property;
use crate::rules::Rule;
use crate::span::Span;

/// Fixed, so that the work is divided in the same way for any number of threads.
const SHARDS: u64 = 16;

/// What is remembered of an ORGANIZER.
#[derive(Clone, Copy)]
pub(super) struct Organizer {
    address: u32,
    span: Span,
}

impl Organizer {
    pub fn of(property: &Property<'_>) -> Self {
        Self { address: (address_key(&property.value) >> 32) as u32, span: property.value.span() }
    }
}

/// A quick hash of an address, the same in any letter case.
#[inline]
pub(super) fn address_key(address: &str) -> u64 {
    let mix = |hash: u64, word: [u8; 8]| {
        let lower_case = u64::from_le_bytes(word) | u64::from_le_bytes([0x20; 8]);
        (hash.rotate_left(29) ^ lower_case).wrapping_mul(0x9E37_79B9_7F4A_7C15)
    };
    let bytes = address.as_bytes();
    let words = bytes.as_chunks().0.iter().chain(bytes.last_chunk());
    words.copied().fold(bytes.len() as u64, mix)
}

/// The entries whose UID has a hash that is `wanted`.
fn shard(digests: &[Digest], wanted: impl Fn(u64) -> bool + Copy) -> Vec<(u64, Entry<'_>)> {
    let mut shard = Vec::new();
    digests.iter().flat_map(|digest| digest.index.by_uid_hash(wanted)).for_each(|entry| shard.push(entry));
    shard
}

pub(super) fn check(cx: &Context<'_>, digests: &[Digest], findings: &mut Findings<'_>) {
    check_shard(cx, shard(digests, |_| true), findings);
}

pub(super) fn check_in_parallel(cx: &Context<'_>, digests: &[Digest]) -> Vec<Finding> {
    let check = |number| {
        let mut findings = Findings::new(cx.rules);
        check_shard(cx, shard(digests, |hash| (hash >> 32) % SHARDS == number), &mut findings);
        findings.into_list()
    };
    (0..SHARDS as u32).into_par_iter().with_max_len(1).map(u64::from).flat_map_iter(check).collect()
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
        findings.enter(Some(members[0].uid()));
        let mut masters = members.iter().filter(|entry| !entry.record.is_override);
        if let Some(&first) = masters.next() {
            masters.for_each(|&later| findings.add(duplicate(cx, first, later)));
        }
        series::family(cx, &members, findings);
        check_organizers(&members, findings);
    }
    findings.enter(None);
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

pub(super) fn duplicate_uid(uid: &str, first: Span, later: Span) -> Finding {
    let message = format!("the UID {} is already used by another component", quote(uid));
    Finding::new(Rule::DUPLICATE_UID, later, message).related(first, "first used here")
}

/// Offers to remove the later component if it is the earlier one over again.
pub(super) fn with_copy_removal(cx: &Context<'_>, finding: Finding, first: Span, later: Span) -> Finding {
    let text = |span: Span| &cx.editor.text[span.range()];
    if text(first) != text(later) {
        return finding;
    }
    finding.help("remove this exact copy").fix(Safety::Safe, "remove the copy", cx.editor.remove(later))
}
