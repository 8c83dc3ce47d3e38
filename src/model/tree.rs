//! Components, properties and parameters.

use std::alloc::Layout;
use std::sync::atomic::{AtomicBool, Ordering};

use bumpalo::Bump;

use super::names::{ComponentId, ParameterId, PropertyId, known};
use super::text::Text;
use crate::base::span::Span;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Component<'a> {
    /// As written, in any case.
    pub name: Text<'a>,
    /// `None` if no rule file defines the name.
    pub id: Option<ComponentId>,
    /// The BEGIN line, start tag or name.
    pub begin: Span,
    /// From BEGIN to END, without the last line ending.
    pub span: Span,
    pub properties: &'a [Property<'a>],
    pub components: &'a [Component<'a>],
    /// The file ends inside it, so what it lacks is no fault of its own.
    pub cut_off: bool,
}

impl<'a> Component<'a> {
    pub fn is(&self, id: ComponentId) -> bool {
        self.id == Some(id)
    }

    /// Whether it is an event, a task or a journal entry.
    pub fn is_entry(&self) -> bool {
        matches!(self.id, Some(known::VEVENT | known::VTODO | known::VJOURNAL))
    }

    pub fn is_observance(&self) -> bool {
        matches!(self.id, Some(known::STANDARD | known::DAYLIGHT))
    }

    /// The first occurrence of a property.
    pub fn property(&self, id: PropertyId) -> Option<&'a Property<'a>> {
        self.properties.iter().find(|property| property.is(id))
    }

    pub fn all(&self, id: PropertyId) -> impl Iterator<Item = &'a Property<'a>> + use<'a> {
        self.properties.iter().filter(move |property| property.is(id))
    }
}

#[derive(Debug)]
pub(crate) struct Property<'a> {
    /// As written, in any case.
    pub name: Text<'a>,
    pub id: Option<PropertyId>,
    /// The content line without its ending, or the whole element or array.
    pub span: Span,
    pub parameters: &'a [Parameter<'a>],
    /// In iCalendar's spelling: escaped, with `,` between items and `;` between parts.
    pub value: Text<'a>,
    /// Atomic only so that a tree can be shared between threads.
    faulty: AtomicBool,
}

impl<'a> Property<'a> {
    pub fn new(
        name: Text<'a>,
        id: Option<PropertyId>,
        span: Span,
        parameters: &'a [Parameter<'a>],
        value: Text<'a>,
    ) -> Self {
        Self { name, id, span, parameters, value, faulty: AtomicBool::new(false) }
    }

    /// Moves the properties from `start` on into the arena. Cloning each one took 6% of a check's time.
    #[inline]
    pub fn move_tail(properties: &mut Vec<Self>, start: usize, arena: &'a Bump) -> &'a [Self] {
        let tail = properties.drain(start..);
        let moved = tail.as_slice();
        let target = arena.alloc_layout(Layout::for_value(moved)).cast::<Self>().as_ptr();
        const { assert!(!std::mem::needs_drop::<Self>()) };
        // SAFETY: the target is new, has the layout of the slice, and lives as long as the arena. Nobody else
        // can reach the drained properties, and dropping them does nothing.
        unsafe {
            target.copy_from_nonoverlapping(moved.as_ptr(), moved.len());
            std::slice::from_raw_parts(target, moved.len())
        }
    }

    pub fn is(&self, id: PropertyId) -> bool {
        self.id == Some(id)
    }

    pub fn parameter(&self, id: ParameterId) -> Option<&'a Parameter<'a>> {
        self.parameters.iter().find(|parameter| parameter.id == Some(id))
    }

    /// The first value of a parameter.
    pub fn parameter_value(&self, id: ParameterId) -> Option<Text<'a>> {
        Some(self.parameter(id)?.values.first()?.text)
    }

    #[inline]
    pub fn is_base64(&self) -> bool {
        self.parameter(known::ENCODING).is_some_and(Parameter::says_base64)
    }

    /// Whether an error has been reported here. It still counts as present, but later checks leave
    /// its value alone: one fault, one diagnostic.
    pub fn is_faulty(&self) -> bool {
        self.faulty.load(Ordering::Relaxed)
    }

    pub fn mark_faulty(&self) {
        self.faulty.store(true, Ordering::Relaxed);
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameter<'a> {
    pub name: Text<'a>,
    pub id: Option<ParameterId>,
    /// `NAME=value`, without the `;` before it; or the element or member.
    pub span: Span,
    pub values: &'a [ParameterValue<'a>],
}

impl Parameter<'_> {
    pub fn says_base64(&self) -> bool {
        self.values.first().is_some_and(|value| value.text.is("BASE64"))
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ParameterValue<'a> {
    /// Without quotes, and with RFC 6868's carets decoded.
    pub text: Text<'a>,
    /// Whether iCalendar quotes stood around it. Always false in other formats.
    pub quoted: bool,
}
