//! What is kept of an event, task or journal entry until all of its file has been read.

use std::borrow::Cow;
use std::sync::Arc;

use crate::base::quote;
use crate::model::{Component, ComponentId, known};
use crate::rules::RuleSet;
use crate::time::Zones;
use crate::time::instances::{Placed, Placement};
use crate::value::text::unescape;

pub(crate) struct CalendarEntries {
    /// With their stand-ins.
    pub zones: Zones,
    /// In file order.
    pub batches: Vec<Entries>,
}

/// Of a run of components.
pub(crate) struct Entries {
    pub(super) entries: Vec<Entry>,
    /// Why some may not be listed as their author meant.
    pub(super) notes: Vec<String>,
}

pub(super) struct Entry {
    /// Where its component starts.
    pub offset: u32,
    kind: Option<ComponentId>,
    /// Escaped, as is the summary.
    uid: Option<Arc<str>>,
    summary: Option<Arc<str>>,
    pub placement: Placement,
}

impl Placed for Entry {
    fn placement(&self) -> &Placement {
        &self.placement
    }

    fn uid(&self) -> Option<&str> {
        self.uid.as_deref()
    }
}

impl Entries {
    pub fn of<'c>(
        components: impl Iterator<Item = &'c Component<'c>>,
        zones: &Zones,
        rules: &RuleSet,
    ) -> Self {
        let (mut entries, mut notes) = (Vec::with_capacity(components.size_hint().0), Vec::new());
        for component in components.filter(|component| component.is_entry()) {
            let (placement, mut doubts) = Placement::read(component, zones, rules.rscale_draft);
            let range =
                component.property(known::RECURRENCE_ID).and_then(|id| id.parameter_value(known::RANGE));
            if range.is_some_and(|range| range.is("THISANDPRIOR")) {
                doubts.push("changes one instance only, as RANGE=THISANDPRIOR is obsolete".to_owned());
            }
            let entry = Entry::new(component, placement);
            notes.extend(doubts.iter().map(|doubt| format!("{} {doubt}", entry.name())));
            entries.push(entry);
        }
        Self { entries, notes }
    }
}

impl Entry {
    fn new(component: &Component<'_>, placement: Placement) -> Self {
        let [uid, summary] =
            [known::UID, known::SUMMARY].map(|id| Some(component.property(id)?.value.as_str().into()));
        Self { offset: component.span.start, kind: component.id, uid, summary, placement }
    }

    /// For a note: "VEVENT `Review` (UID `a@example.com`)".
    pub fn name(&self) -> String {
        let kind = match self.kind {
            Some(known::VTODO) => "VTODO",
            Some(known::VJOURNAL) => "VJOURNAL",
            _ => "VEVENT",
        };
        let shown = |label: &str| quote(&unescape(&label[..label.floor_char_boundary(500)]));
        let summary = self.summary.as_deref().map_or(String::new(), |summary| format!(" {}", shown(summary)));
        let uid = self.uid().map_or(String::new(), |uid| format!(" (UID {})", shown(uid)));
        format!("{kind}{summary}{uid}")
    }

    /// The UID and the summary, unescaped.
    pub fn labels(&self) -> [Option<Arc<str>>; 2] {
        let unescaped = |label: &Arc<str>| match unescape(label) {
            Cow::Borrowed(_) => Arc::clone(label),
            Cow::Owned(plain) => plain.into(),
        };
        [&self.uid, &self.summary].map(|label| label.as_ref().map(unescaped))
    }
}
