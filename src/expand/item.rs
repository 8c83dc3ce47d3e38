//! One event, task or journal entry, with its times.

use std::ops::Deref;

use crate::model::{Component, PropertyId, known};
use crate::time::Zones;
use crate::time::instances::Placement;
use crate::value::text::unescape;

pub(crate) struct Item<'a> {
    pub component: &'a Component<'a>,
    pub zones: &'a Zones,
    /// Escaped.
    pub uid: Option<&'a str>,
    pub placement: Placement,
}

impl Deref for Item<'_> {
    type Target = Placement;

    fn deref(&self) -> &Placement {
        &self.placement
    }
}

impl<'a> Item<'a> {
    pub fn new(component: &'a Component<'a>, zones: &'a Zones, rscale_draft: bool) -> Self {
        let (placement, _) = Placement::read(component, zones, rscale_draft);
        Self {
            component,
            zones,
            uid: component.property(known::UID).map(|uid| uid.value.as_str()),
            placement,
        }
    }

    pub fn text(&self, id: PropertyId) -> Option<String> {
        self.component.property(id).map(|property| unescape(&property.value).into_owned())
    }
}
