//! The little that is remembered of each top-level component, for the checks that span components
//! and to name the event in a diagnostic.

use std::hash::BuildHasher;

use super::role::{Organizer, Role};
use crate::base::sieve::Sieve;
use crate::base::span::Span;
use crate::model::{Component, ComponentId, Property, PropertyId, known};

/// What is asked of every component is kept apart from the records, which are too large for the cache.
#[derive(Default)]
pub(crate) struct Index {
    records: Vec<Record>,
    /// Each [`Record::id`], once.
    kinds: Vec<Option<ComponentId>>,
    /// Of the events, tasks and journal entries.
    entry_spans: Vec<Span>,
    /// By record, and zero if it has no UID to compare.
    uid_hashes: Vec<u64>,
    /// Those of the overrides, again.
    override_hashes: Vec<u64>,
    /// By record, a hash of what subscribers tell entries apart by.
    likenesses: Vec<u64>,
    /// Each record's name, UID and summary, one after another.
    strings: String,
}

pub(crate) struct Record {
    pub id: Option<ComponentId>,
    pub begin: Span,
    pub span: Span,
    pub(super) is_override: bool,
    pub(super) uid_span: Span,
    has_uid: bool,
    pub(super) role: Role,
    /// Only for a series or an override.
    pub(super) organizer: Option<Organizer>,
    /// Empty if there is none.
    pub(super) description: Span,
    /// Where its name, UID and summary start in the index's strings, and where they end.
    cuts: [u32; 4],
}

#[derive(Clone, Copy)]
pub(crate) struct Entry<'i> {
    pub record: &'i Record,
    strings: &'i str,
}

impl Index {
    pub(super) fn with_capacity(components: usize) -> Self {
        Self {
            records: Vec::with_capacity(components),
            entry_spans: Vec::with_capacity(components),
            uid_hashes: Vec::with_capacity(components),
            likenesses: Vec::with_capacity(components),
            strings: String::with_capacity(components * 80),
            ..Self::default()
        }
    }

    /// `first` finds a property of the component.
    pub(super) fn push<'c>(
        &mut self,
        component: &Component<'c>,
        first: impl Fn(PropertyId) -> Option<&'c Property<'c>>,
        role: Role,
        likeness: u64,
    ) {
        const LONGEST_SUMMARY: usize = 200;
        let uid = first(known::UID);
        let summary =
            first(known::SUMMARY).or(first(known::TZID)).map_or("", |summary| summary.value.as_str());
        let summary = &summary[..summary.floor_char_boundary(LONGEST_SUMMARY)];
        let mut cuts = [self.strings.len() as u32; 4];
        for (cut, text) in
            cuts[1..].iter_mut().zip([component.name.as_str(), uid.map_or("", |uid| &uid.value), summary])
        {
            self.strings.push_str(text);
            *cut = self.strings.len() as u32;
        }
        let comparable = uid.filter(|uid| component.id.is_some() && !component.cut_off && !uid.is_faulty());
        let hash =
            comparable.map_or(0, |uid| foldhash::fast::FixedState::default().hash_one(&*uid.value) | 1);
        let is_override = first(known::RECURRENCE_ID).is_some();
        self.uid_hashes.push(hash);
        self.override_hashes.extend(is_override.then_some(hash));
        self.entry_spans.extend(component.is_entry().then_some(component.span));
        if !self.kinds.contains(&component.id) {
            self.kinds.push(component.id);
        }
        self.likenesses.push(comparable.map_or(0, |_| likeness));
        let recurs = matches!(role, Role::Master(_) | Role::Override(_));
        self.records.push(Record {
            id: component.id,
            begin: component.begin,
            span: component.span,
            is_override,
            uid_span: uid.map_or(component.begin, |uid| uid.value.span()),
            has_uid: comparable.is_some(),
            role,
            organizer: first(known::ORGANIZER).filter(|it| recurs && !it.is_faulty()).map(Organizer::of),
            description: first(known::DESCRIPTION).map_or(Span::default(), |it| it.value.span()),
            cuts,
        });
    }

    pub fn kinds(&self) -> impl Iterator<Item = Option<ComponentId>> {
        self.kinds.iter().copied()
    }

    pub fn entry_spans(&self) -> &[Span] {
        &self.entry_spans
    }

    /// In file order.
    pub fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        self.records.iter().map(|record| Entry { record, strings: &self.strings })
    }
}

/// The overrides, the components that share their UID and a few more, each with a hash of its UID.
pub(super) fn by_shared_uid(indexes: &[Index]) -> impl Iterator<Item = (u64, Entry<'_>)> {
    let overrides = indexes.iter().flat_map(|index| &index.override_hashes);
    sifted(indexes, |index| &index.uid_hashes, overrides)
}

/// The components that share their likeness, and a few more.
pub(super) fn by_shared_likeness(indexes: &[Index]) -> impl Iterator<Item = (u64, Entry<'_>)> {
    sifted(indexes, |index| &index.likenesses, [].iter())
}

/// In file order, those whose hash is not zero and may occur twice, counting the `further` ones.
fn sifted<'i>(
    indexes: &'i [Index],
    hashes: fn(&Index) -> &[u64],
    further: impl Iterator<Item = &'i u64>,
) -> impl Iterator<Item = (u64, Entry<'i>)> {
    let count = indexes.iter().map(|index| index.records.len()).sum();
    let sieve = Sieve::of(indexes.iter().flat_map(hashes).chain(further).copied(), count);
    let all = indexes.iter().flat_map(move |index| hashes(index).iter().copied().zip(index.entries()));
    all.filter(move |&(hash, _)| sieve.may_repeat(hash) && hash != 0)
}

/// The top-level component that an offset is in. The indexes are in file order, and none is empty.
pub(crate) fn entry_at(indexes: &[Index], offset: u32) -> Option<Entry<'_>> {
    let starts_before = |record: &Record| record.span.start <= offset;
    let index = &indexes
        [indexes.partition_point(|index| index.records.first().is_some_and(starts_before)).checked_sub(1)?];
    let record = &index.records[index.records.partition_point(starts_before).checked_sub(1)?];
    (offset <= record.span.end).then_some(Entry { record, strings: &index.strings })
}

impl<'i> Entry<'i> {
    fn string(self, number: usize) -> &'i str {
        &self.strings[self.record.cuts[number] as usize..self.record.cuts[number + 1] as usize]
    }

    /// As written.
    pub fn name(self) -> &'i str {
        self.string(0)
    }

    /// Escaped, and empty if there is none.
    pub fn uid(self) -> &'i str {
        self.string(1)
    }

    /// The SUMMARY or a zone's TZID: escaped, maybe cut short, and empty if there is none.
    pub fn summary(self) -> &'i str {
        self.string(2)
    }

    #[inline]
    pub(super) fn as_child(self) -> Child<'i> {
        let &Record { id, begin, span, uid_span, has_uid, .. } = self.record;
        Child { id, name: self.name(), begin, span, uid: has_uid.then(|| (self.uid(), uid_span)) }
    }
}

/// What a parent's checks need of a subcomponent.
#[derive(Clone, Copy)]
pub(super) struct Child<'v> {
    pub id: Option<ComponentId>,
    pub name: &'v str,
    pub begin: Span,
    pub span: Span,
    /// Set only in a calendar's list.
    pub uid: Option<(&'v str, Span)>,
}
