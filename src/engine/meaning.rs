//! What a subscriber can read in a calendar, as facts that do not depend on how it is spelt.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::quality::FixedState;

use super::review::{Batch, Digested, Digester};
use crate::base::limits::{COMPARED_INSTANCES, COMPARED_RULE_STEPS};
use crate::base::scan::packed_upper_case;
use crate::base::span::Span;
use crate::civil::DAY;
use crate::expand::Item;
use crate::model::{Component, Parameter, Property, PropertyId, known};
use crate::read::Calendar;
use crate::rules::{PropertyDefinition, RuleSet};
use crate::time::recurrence::{Budget, LAST_TIME};
use crate::time::{Anchor, Length, Moment, Series, SeriesRule, Zones};
use crate::value::{Duration, ValueType, text};

/// The facts of one top-level component with its alarms, or of a calendar's own properties.
#[derive(Debug)]
pub(crate) struct Meaning {
    /// Where the component starts.
    pub start: u32,
    pub facts: Vec<Fact>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Fact {
    pub hash: u64,
    /// The text that must be free of errors for the fact to be trusted.
    pub span: Span,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Property,
    /// The first occurrence.
    Start,
    /// An end, an exception or further occurrences, all of which depend on the start.
    Schedule,
    Unreadable,
}

/// These are read as `calint expand` reads them, in spite of faults in their values.
const SCHEDULE: [PropertyId; 9] = [
    known::DTSTART,
    known::DTEND,
    known::DUE,
    known::DURATION,
    known::RECURRENCE_ID,
    known::RRULE,
    known::EXRULE,
    known::RDATE,
    known::EXDATE,
];

pub(super) struct Meanings<'r>(pub &'r RuleSet);

impl Digester for Meanings<'_> {
    type Shared = ();
    type Digest = Vec<Meaning>;

    fn share(&self, _: &Calendar<'_>) {}

    /// A time zone has no facts of its own: it shows in the times that use it.
    fn digest(&self, (): &(), batch: Batch<'_>) -> Vec<Meaning> {
        let shown = batch.components.iter().filter(|component| !component.is(known::VTIMEZONE));
        shown.map(|component| Meaning::of(component, batch.zones, self.0)).collect()
    }
}

impl Meanings<'_> {
    /// Each calendar's own comes after those of its components.
    pub fn in_order(&self, digested: Digested<'_, Self>) -> Vec<Meaning> {
        let mut meanings = Vec::new();
        for (calendar, batches) in digested.document.calendars.iter().zip(digested.calendars) {
            meanings.extend(batches.digests.into_iter().flatten());
            let properties = Component { components: &[], ..calendar.root };
            meanings.push(Meaning::of(&properties, &Zones::new(&calendar.root, self.0), self.0));
        }
        meanings
    }
}

impl Meaning {
    pub fn has_facts_of(&self, other: &Self) -> bool {
        self.facts.iter().map(|fact| fact.hash).eq(other.facts.iter().map(|fact| fact.hash))
    }

    fn of(component: &Component<'_>, zones: &Zones, rules: &RuleSet) -> Self {
        let children = component.components.iter().map(|child| child.properties.len());
        let facts = Vec::with_capacity(component.properties.len() + children.sum::<usize>());
        let (mut reader, is_scheduled) = (Reader { zones, rules, facts }, component.is_entry());
        reader.tree(component, 0, is_scheduled);
        if is_scheduled {
            reader.schedule(&Item::new(component, zones, rules.rscale_draft));
        }
        Self { start: component.span.start, facts: reader.facts }
    }
}

/// A place in time as subscribers see it, in whichever zone it is written.
#[derive(Clone, Copy, Hash)]
enum Point {
    Date(i64),
    Floating(i64),
    Instant(i64),
}

struct Reader<'a> {
    zones: &'a Zones,
    rules: &'a RuleSet,
    facts: Vec<Fact>,
}

impl Reader<'_> {
    fn add(&mut self, kind: Kind, span: Span, reading: Option<impl Hash>) {
        let kind = if reading.is_some() { kind } else { Kind::Unreadable };
        self.facts.push(Fact { hash: FixedState::default().hash_one(reading), span, kind });
    }

    /// `path` tells a subcomponent from its parent and its siblings.
    fn tree(&mut self, component: &Component<'_>, path: u64, is_scheduled: bool) {
        let mut named = FixedState::default().build_hasher();
        named.write_u64(path);
        hash_token(&component.name, &mut named);
        let path = named.finish();
        for property in component.properties {
            let in_schedule = is_scheduled && property.id.is_some_and(|id| SCHEDULE.contains(&id));
            let says_nothing = in_schedule || trimmed(&property.value).is_empty();
            if property.is_faulty() || !says_nothing || property.parameters.iter().any(is_shown) {
                let reading = self.property(property, path, in_schedule);
                self.add(Kind::Property, property.span, reading);
            }
        }
        for (index, child) in (1..).zip(component.components) {
            self.tree(child, path.wrapping_add(index), false);
        }
    }

    fn property(&self, property: &Property<'_>, path: u64, without_value: bool) -> Option<u64> {
        if property.is_faulty() {
            return None;
        }
        let mut hasher = FixedState::default().build_hasher();
        hasher.write_u64(path);
        hash_name(
            property.id.map(|id| id.0),
            &property.name,
            |name| Some(self.rules.property_id(name)?.0),
            &mut hasher,
        );
        for parameter in property.parameters.iter().filter(|parameter| is_shown(parameter)) {
            let find = |name: &str| Some(self.rules.parameter_id(name)?.0);
            hash_name(parameter.id.map(|id| id.0), &parameter.name, find, &mut hasher);
            parameter.values.iter().for_each(|value| trimmed(&value.text).hash(&mut hasher));
        }
        if !without_value {
            self.value(property, &mut hasher)?;
        }
        Some(hasher.finish())
    }

    fn value(&self, property: &Property<'_>, hasher: &mut impl Hasher) -> Option<()> {
        let definition = property.id.map(|id| self.rules.property(id));
        let value_type = self.rules.value_type(property);
        let is_token =
            property.is(known::STATUS) || definition.is_some_and(|definition| definition.value.is_some());
        let mut place = Moment::placing(property, self.zones);
        let items = text::items(property.value.as_str(), PropertyDefinition::is_list(definition, value_type));
        for item in items.map(trimmed).filter(|item| !item.is_empty()) {
            match value_type {
                Some(ValueType::Date | ValueType::DateTime) => {
                    self.point(place(crate::value::DateTime::read(item)?))?.hash(hasher);
                }
                Some(ValueType::Duration) => seconds(Duration::read(item)?).hash(hasher),
                Some(ValueType::Period | ValueType::Time | ValueType::Recur) => hash_token(item, hasher),
                Some(escaped) if escaped.is_escaped() && is_token => {
                    hash_token(&text::unescape(item), hasher)
                }
                Some(escaped) if escaped.is_escaped() => text::unescape(item).hash(hasher),
                _ => item.hash(hasher),
            }
        }
        Some(())
    }

    /// `None` in a zone that cannot be evaluated.
    fn point(&self, moment: Moment) -> Option<Point> {
        match moment.anchor {
            Anchor::Date => Some(Point::Date(moment.local)),
            Anchor::Floating => Some(Point::Floating(moment.local)),
            _ => moment.instant(self.zones).map(Point::Instant),
        }
    }

    fn schedule(&mut self, item: &Item<'_>) {
        let heads = Heads::of(item.component);
        if let Some(id) = item.recurrence_id {
            let span = heads.covering(&[known::RECURRENCE_ID]);
            self.add(Kind::Schedule, span, self.point(id).map(|point| ("instance", point)));
        }
        let Some(series) = &item.series else { return };
        let start = self.point(series.start);
        let first =
            if item.component.property(known::DTSTART).is_some() { known::DTSTART } else { known::DUE };
        self.add(Kind::Start, heads.covering(&[first]), start.map(|point| ("start", point)));
        if start.is_none() {
            return;
        }
        if let Some(length) = item.length {
            let is_placed = !matches!(length, Length::Until(end) if self.point(end).is_none());
            let end =
                item.times(series.start, item.zones).1.filter(|_| is_placed).map(|end| ("end", end.order()));
            self.add(Kind::Schedule, heads.covering(&[known::DTEND, known::DUE, known::DURATION]), end);
        }
        self.series(series, &heads);
    }

    fn series(&mut self, series: &Series, heads: &Heads) {
        for listed in &series.excluded {
            let point = self.point(listed.moment).map(|point| ("excluded", point));
            self.add(Kind::Schedule, heads.before(listed.span), point);
        }
        for &(listed, length) in &series.added {
            let length = length.map(|length| match length {
                Length::Until(end) => end.local - listed.moment.local,
                Length::Lasting(duration) => seconds(duration),
            });
            let point = self.point(listed.moment).map(|point| ("added", point, length));
            self.add(Kind::Schedule, heads.before(listed.span), point);
        }
        let span = heads.covering(&[known::RRULE, known::EXRULE]);
        for rule in &series.rules {
            let instances = self.instances(series, rule).filter(|_| !series.is_partial);
            self.add(Kind::Schedule, span, instances.map(|instances| (rule.excludes, instances)));
        }
    }

    /// The first few and, for a rule that ends, the last. `None` if that is too much work.
    fn instances(&self, series: &Series, rule: &SeriesRule) -> Option<Vec<i64>> {
        let (mut recurrence, timeline) = (rule.recurrence(series.start)?, series.timeline(self.zones));
        let mut budget = Budget::new(COMPARED_RULE_STEPS);
        let first = recurrence.iter_from(series.start.local, &mut budget).take(COMPARED_INSTANCES);
        let mut locals: Vec<i64> = first.collect::<Result<_, _>>().ok()?;
        if locals.len() == COMPARED_INSTANCES && (rule.until.is_some() || rule.recur.count.is_some()) {
            locals.extend(recurrence.previous(LAST_TIME, &mut budget).ok()?);
        }
        Some(locals.into_iter().map(|local| timeline.key(local)).collect())
    }
}

/// The names and parameters of a component's schedule, in file order.
struct Heads(Vec<(PropertyId, Span)>);

impl Heads {
    fn of(component: &Component<'_>) -> Self {
        let head = |property: &Property<'_>| {
            let id = property.id.filter(|id| SCHEDULE.contains(id))?;
            let end = property.parameters.iter().map(|it| it.span.end).max().unwrap_or(0);
            Some((id, Span { start: property.span.start, end: end.max(property.name.span().end) }))
        };
        Self(component.properties.iter().filter_map(head).collect())
    }

    fn covering(&self, ids: &[PropertyId]) -> Span {
        let spans = self.0.iter().filter(|(id, _)| ids.contains(id)).map(|&(_, span)| span);
        spans.reduce(Span::to).unwrap_or_default()
    }

    fn before(&self, item: Span) -> Span {
        let following = self.0.partition_point(|(_, span)| span.start <= item.start);
        following.checked_sub(1).map_or(item, |index| self.0[index].1)
    }
}

/// The others say how to read the value.
fn is_shown(parameter: &Parameter<'_>) -> bool {
    !matches!(parameter.id, Some(known::VALUE | known::ENCODING | known::TZID_PARAMETER))
}

fn seconds(duration: Duration) -> i64 {
    duration.days.saturating_mul(DAY).saturating_add(duration.seconds)
}

#[inline(always)]
fn trimmed(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] => text,
        _ => text.trim(),
    }
}

/// By its number if it is known, even with space around it.
#[inline(always)]
fn hash_name(id: Option<u16>, name: &str, find: impl Fn(&str) -> Option<u16>, hasher: &mut impl Hasher) {
    match id.or_else(|| find(name.trim())) {
        Some(id) => hasher.write_u16(id),
        None => hash_token(name, hasher),
    }
}

fn hash_token(token: &str, hasher: &mut impl Hasher) {
    let token = trimmed(token).as_bytes();
    token.chunks(16).for_each(|chunk| hasher.write_u128(packed_upper_case(chunk)));
    hasher.write_usize(token.len());
}
