//! What a file says of each event, before any series is expanded.

use std::cmp::Reverse;
use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::quality::FixedState;
use serde::Serialize;

use crate::base::limits::{PAGE_LABEL_CHARACTERS, PAGE_NOTES_CHARACTERS, Refusal};
use crate::catalog::Severity;
use crate::engine::Linter;
use crate::expand::{Item, rule_in_words};
use crate::model::{Component, known};
use crate::read::Document;
use crate::report::html::text::{one_line, paragraphs};
use crate::rules::RuleSet;
use crate::source::Input;
use crate::time::instances::Time;
use crate::time::{Anchor, ZoneId, Zones};
use crate::value::{DateTime, text};

/// What is shown of an event, task or journal entry.
#[derive(Clone, Serialize)]
pub(in crate::report::html) struct Event {
    kind: &'static str,
    pub title: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    uid: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    location: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    url: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    repeats: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub status: Option<&'static str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub faults: Vec<usize>,
}

pub(super) struct Described {
    pub event: Event,
    /// Whole and unescaped.
    pub uid: Option<String>,
    /// Those of its first occurrence.
    pub times: Option<(Time, Option<Time>)>,
    /// Its RECURRENCE-ID.
    pub instance: Option<Time>,
    pub recurs: bool,
    /// Hashes of its whole texts, and of all that says when it is.
    pub wording: u64,
    pub schedule: u64,
}

#[derive(Default)]
pub(super) struct Outline {
    pub name: Option<String>,
    /// In file order, which is how diagnostics number them.
    pub items: Vec<Described>,
    /// For each item: the number of its document, and where it starts there.
    places: Vec<(usize, u32)>,
    pub has_calendar: bool,
    pub errors: usize,
    pub latest_stamp: Option<i64>,
    zone_uses: HashMap<&'static str, usize>,
    documents: usize,
}

impl Outline {
    pub fn of(linter: &Linter, input: Input<'_>) -> Result<Self, Refusal> {
        let mut outline = Self::default();
        let report = linter.inspect(input, &mut |document, _| outline.add(document, &linter.rules))?;
        outline.errors = report.diagnostics().iter().filter(|it| it.severity == Severity::Error).count();
        Ok(outline)
    }

    fn add(&mut self, document: &Document<'_>, rules: &RuleSet) {
        let rscale_draft = rules.rscale_draft;
        for calendar in &document.calendars {
            let root = &calendar.root;
            self.has_calendar = true;
            self.name =
                self.name.take().or_else(|| label(root, "NAME")).or_else(|| label(root, "X-WR-CALNAME"));
            let zones = Zones::new(root, rules).with_stand_ins();
            self.count_zone(zones.hinted(), &zones);
            let is_cancellation =
                root.property(known::METHOD).is_some_and(|method| method.value.is("CANCEL"));
            for component in root.components.iter().filter(|component| component.is_entry()) {
                let mut item = Item::new(component, &zones, rscale_draft);
                item.placement.is_cancelled |= is_cancellation;
                self.add_item(&item, rscale_draft);
            }
        }
        self.documents += 1;
    }

    fn add_item(&mut self, item: &Item<'_>, rscale_draft: bool) {
        if let Some(Anchor::Zone(zone)) = item.series.as_ref().map(|series| series.start.anchor) {
            self.count_zone(Some(zone), item.zones);
        }
        let stamp = item.component.property(known::DTSTAMP).and_then(|stamp| DateTime::read(&stamp.value));
        self.latest_stamp = self.latest_stamp.max(stamp.map(|stamp| stamp.local));
        self.places.push((self.documents, item.component.span.start));
        self.items.push(Described::of(item, rscale_draft));
    }

    fn count_zone(&mut self, zone: Option<ZoneId>, zones: &Zones) {
        let known = zone.and_then(|zone| match zone {
            ZoneId::Database(known) => Some(known),
            ZoneId::Own(index) => zones.database().meant_by(&zones.own()[index as usize].name),
        });
        if let Some(known) = known {
            *self.zone_uses.entry(known.name()).or_default() += 1;
        }
    }

    /// The most used first.
    pub fn zones(&self) -> Vec<&'static str> {
        let mut zones: Vec<_> = self.zone_uses.keys().copied().collect();
        zones.sort_by_key(|&zone| (Reverse(self.zone_uses[zone]), zone));
        zones
    }

    pub fn item_at(&self, document: usize, offset: u32) -> Option<usize> {
        self.places.partition_point(|&place| place <= (document, offset)).checked_sub(1)
    }

    pub fn starts(&self) -> impl Iterator<Item = i64> {
        self.items.iter().filter_map(Described::start)
    }
}

impl Described {
    fn of(item: &Item<'_>, rscale_draft: bool) -> Self {
        let component = item.component;
        let times = item.series.as_ref().map(|series| item.times(series.start, item.zones));
        let instance = item.recurrence_id.map(|id| item.times(id, item.zones).0);
        let is_tentative =
            component.property(known::STATUS).is_some_and(|status| status.value.is("TENTATIVE"));
        let status = if item.is_cancelled { Some("cancelled") } else { is_tentative.then_some("tentative") };
        let texts = ["SUMMARY", "LOCATION", "DESCRIPTION", "URL"].map(|name| unescaped(component, name));
        let rule = component.property(known::RRULE).and_then(|rule| rule_in_words(&rule.value, rscale_draft));
        let event = Event {
            kind: match component.id {
                Some(known::VTODO) => "task",
                Some(known::VJOURNAL) => "journal",
                _ => "event",
            },
            title: label(component, "SUMMARY").unwrap_or_default(),
            uid: label(component, "UID"),
            location: label(component, "LOCATION"),
            description: unescaped(component, "DESCRIPTION")
                .map(|text| paragraphs(&text, PAGE_NOTES_CHARACTERS)),
            // An address that is cut short would lead elsewhere.
            url: value(component, "URL")
                .map(|url| one_line(url, PAGE_NOTES_CHARACTERS))
                .filter(|url| !url.ends_with('…')),
            repeats: rule.map(|words| one_line(&words, PAGE_LABEL_CHARACTERS)),
            status,
            faults: Vec::new(),
        };
        let series = [known::RRULE, known::RDATE, known::EXDATE]
            .map(|id| component.all(id).map(|it| it.value.as_str()));
        let written: Vec<_> = series.into_iter().flatten().collect();
        let first = times.map(|(start, end)| (start.order(), end.map(Time::order)));
        Self {
            event,
            uid: item.text(known::UID),
            times,
            instance,
            recurs: item.recurs(),
            wording: FixedState::default().hash_one((texts, status)),
            schedule: FixedState::default().hash_one((first, written)),
        }
    }

    pub fn start(&self) -> Option<i64> {
        self.times.map(|(start, _)| start.order())
    }

    /// Whether it has one occurrence, which belongs to no series.
    pub fn is_lone(&self) -> bool {
        !self.recurs && self.instance.is_none()
    }
}

fn value<'a>(component: &Component<'a>, name: &str) -> Option<&'a str> {
    let property = component.properties.iter().find(|property| property.name.is(name))?;
    Some(property.value.as_str().trim()).filter(|value| !value.is_empty())
}

fn unescaped<'a>(component: &Component<'a>, name: &str) -> Option<std::borrow::Cow<'a, str>> {
    value(component, name).map(text::unescape)
}

fn label(component: &Component<'_>, name: &str) -> Option<String> {
    unescaped(component, name).map(|text| one_line(&text, PAGE_LABEL_CHARACTERS))
}
