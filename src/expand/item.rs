//! One event, task or journal entry, with its times and its texts.

use std::ops::Deref;

use crate::base::quote;
use crate::model::{Component, PropertyId, known};
use crate::time::Zones;
use crate::time::instances::{Placed, Placement};
use crate::value::text;

pub(crate) struct Item<'a> {
    pub component: &'a Component<'a>,
    pub zones: &'a Zones,
    /// Escaped.
    pub uid: Option<&'a str>,
    summary: Option<&'a str>,
    pub placement: Placement,
    /// Why it may not be listed as its author meant.
    pub(super) doubts: Vec<String>,
}

impl Deref for Item<'_> {
    type Target = Placement;

    fn deref(&self) -> &Placement {
        &self.placement
    }
}

impl Placed for Item<'_> {
    fn placement(&self) -> &Placement {
        &self.placement
    }

    fn uid(&self) -> Option<&str> {
        self.uid
    }
}

impl<'a> Item<'a> {
    pub fn new(component: &'a Component<'a>, zones: &'a Zones, rscale_draft: bool) -> Self {
        let (placement, doubts) = Placement::read(component, zones, rscale_draft);
        let value = |id| component.property(id).map(|property| property.value.as_str());
        Self { component, zones, uid: value(known::UID), summary: value(known::SUMMARY), placement, doubts }
    }

    pub fn text(&self, id: PropertyId) -> Option<String> {
        self.component.property(id).map(|property| text::unescape(&property.value).into_owned())
    }

    /// For a note: "VEVENT `Review` (UID `a@example.com`)".
    pub(super) fn name(&self) -> String {
        let shown = |label: &str| quote(&text::unescape(&label[..label.floor_char_boundary(500)]));
        let summary = self.summary.map_or(String::new(), |summary| format!(" {}", shown(summary)));
        let uid = self.uid.map_or(String::new(), |uid| format!(" (UID {})", shown(uid)));
        format!("{}{summary}{uid}", self.component.name.to_ascii_uppercase())
    }

    /// The UID and the summary, unescaped.
    pub(super) fn labels(&self) -> [Option<String>; 2] {
        [self.uid, self.summary].map(|label| Some(text::unescape(label?).into_owned()))
    }

    pub(super) fn has_range(&self, range: &str) -> bool {
        let id = self.component.property(known::RECURRENCE_ID);
        id.and_then(|id| id.parameter_value(known::RANGE)).is_some_and(|own| own.is(range))
    }
}
