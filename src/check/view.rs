//! A component with its place in the tree, and its properties found in constant time.

use super::index::{Child, Entry, Index};
use crate::base::memo::Memo;
use crate::model::{Component, ComponentId, Property, PropertyId, Text};
use crate::rules::RuleSet;

pub(super) struct View<'v> {
    pub component: &'v Component<'v>,
    pub parent: Option<&'v View<'v>>,
    /// By property, its first occurrence counted from 1. Then, by component, whether there is one.
    slots: Vec<u32>,
    component_slots: usize,
    /// For a calendar, whose components are gone by the time it is checked.
    listed_children: Option<&'v [Index]>,
    /// Whether conditions on its lists hold, by their address. Each of many properties may ask.
    pub list_verdicts: Memo<usize, bool>,
}

/// Spare tables, so that a view costs no allocation.
#[derive(Default)]
pub(super) struct Slots(Vec<Vec<u32>>);

impl<'v> View<'v> {
    #[inline]
    pub fn new(
        component: &'v Component<'v>,
        parent: Option<&'v View<'v>>,
        rules: &RuleSet,
        spare: &mut Slots,
    ) -> Self {
        let mut slots = spare.0.pop().unwrap_or_default();
        let component_slots = rules.properties.len();
        slots.clear();
        slots.resize(component_slots + rules.components.len(), 0);
        for (index, property) in component.properties.iter().enumerate().rev() {
            if let Some(id) = property.id {
                slots[id.index()] = index as u32 + 1;
            }
        }
        for id in component.components.iter().filter_map(|child| child.id) {
            slots[component_slots + id.index()] = 1;
        }
        Self { component, parent, slots, component_slots, listed_children: None, list_verdicts: Memo::new() }
    }

    pub fn of_calendar(root: &'v Component<'v>, children: &'v [Index], rules: &RuleSet) -> Self {
        let mut view =
            Self { listed_children: Some(children), ..Self::new(root, None, rules, &mut Slots::default()) };
        for id in children.iter().flat_map(Index::kinds).flatten() {
            view.slots[view.component_slots + id.index()] = 1;
        }
        view
    }

    pub fn recycle(self, spare: &mut Slots) {
        spare.0.push(self.slots);
    }

    /// The first occurrence of a property.
    #[inline]
    pub fn get(&self, id: PropertyId) -> Option<&'v Property<'v>> {
        self.component.properties.get((self.slots[id.index()] as usize).wrapping_sub(1))
    }

    /// The first occurrence, unless an error has been reported in it.
    #[inline]
    pub fn sound(&self, id: PropertyId) -> Option<&'v Property<'v>> {
        self.get(id).filter(|property| !property.is_faulty())
    }

    /// Every occurrence. Free if there is none.
    #[inline]
    pub fn all(&self, id: PropertyId) -> impl Iterator<Item = &'v Property<'v>> + use<'v> {
        let from = (self.slots[id.index()] as usize).wrapping_sub(1);
        self.component
            .properties
            .get(from..)
            .unwrap_or_default()
            .iter()
            .filter(move |property| property.is(id))
    }

    #[inline]
    pub fn has_child(&self, id: ComponentId) -> bool {
        self.slots[self.component_slots + id.index()] != 0
    }

    pub fn children(&self) -> impl Iterator<Item = Child<'v>> + use<'v> {
        self.children_among(|_| true)
    }

    /// The children whose id is `wanted`.
    pub fn children_among<F>(&self, wanted: F) -> impl Iterator<Item = Child<'v>> + use<'v, F>
    where
        F: Fn(Option<ComponentId>) -> bool + Copy,
    {
        let own = if self.listed_children.is_some() { &[] } else { self.component.components };
        let own = own.iter().map(|child| {
            let Component { id, name, begin, span, .. } = *child;
            Child { id, name: Text::as_str(&name), begin, span, uid: None }
        });
        let listed = self.listed_children.unwrap_or_default().iter();
        let listed = listed.filter(move |index| index.kinds().any(wanted)).flat_map(Index::entries);
        own.chain(listed.map(Entry::as_child)).filter(move |child| wanted(child.id))
    }

    /// The name in upper case, for messages.
    pub fn name(&self) -> String {
        crate::base::clean::shown_name(&self.component.name)
    }
}
