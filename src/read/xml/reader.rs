//! What reading any dialect needs: the setting, and the model under construction.

use super::content::Decoder;
use super::dialect::Dialect;
use super::guard;
use super::markup::{self, Attribute};
use super::tree::{Element, Namespace, Node};
use crate::base::limits::{self, Refusal};
use crate::base::span::Span;
use crate::diagnostic::{Finding, Findings};
use crate::model::{Component, Parameter, ParameterId, Property, PropertyId, Text};
use crate::read::implied::{implied_by_type, implied_parameter};
use crate::rules::{PropertyDefinition, RuleSet};
use crate::value::ValueType;

/// How the elements of one calendar are read.
#[derive(Clone, Copy, Debug)]
pub(super) struct Setting {
    pub dialect: Dialect,
    /// That of the `vcalendar` element, even if it is the wrong one.
    pub namespace: Namespace,
    /// The value of the attribute that gives a default language.
    pub language: Option<Span>,
    /// The calendar is inside a document of another kind.
    pub is_embedded: bool,
}

pub(super) struct Reader<'a, 't, 'r> {
    pub decoder: Decoder<'a, 't>,
    pub rules: &'a RuleSet,
    pub findings: &'t mut Findings<'r>,
    pub setting: Setting,
    /// The namespace declarations of the elements around.
    pub scope: Vec<Attribute<'a>>,
    /// Of the components that are open, outermost first.
    pub properties: Vec<Property<'a>>,
    pub components: Vec<Component<'a>>,
    /// Of the property being read.
    pub parameters: Vec<Parameter<'a>>,
    pub values: Vec<Element<'t>>,
    pub is_faulty: bool,
    /// Components that are open.
    pub depth: usize,
    /// Bytes that may still be added to the model from declarations elsewhere in the document.
    pub budget: usize,
    pub refusal: Option<Refusal>,
}

impl<'a, 't, 'r> Reader<'a, 't, 'r> {
    /// `size` is that of the text to be read, which gets its share of the budget.
    pub fn new(
        decoder: Decoder<'a, 't>,
        rules: &'a RuleSet,
        findings: &'t mut Findings<'r>,
        setting: Setting,
        size: usize,
    ) -> Self {
        Self {
            decoder,
            rules,
            findings,
            setting,
            scope: Vec::new(),
            properties: Vec::new(),
            components: Vec::new(),
            parameters: Vec::new(),
            values: Vec::new(),
            is_faulty: false,
            depth: 0,
            budget: size
                + (limits::XML_EXPANSION_BYTES as u64 * size as u64 / decoder.text.len().max(1) as u64)
                    as usize,
            refusal: None,
        }
    }

    #[inline(always)]
    pub fn name(&self, node: &Node) -> &'a str {
        &self.decoder.text[node.name.range()]
    }

    /// A name in the wrong case is reported, and otherwise understood.
    #[inline(always)]
    pub fn is(&self, node: &Node, name: &str) -> bool {
        node.name.len() == name.len()
            && (&self.decoder.text.as_bytes()[node.name.range()] == name.as_bytes()
                || (!node.is_plain && self.name(node).eq_ignore_ascii_case(name)))
    }

    /// `<name>`, for a message.
    pub fn tag(&self, node: &Node) -> String {
        let name = self.name(node);
        format!("<{}>", &name[..name.floor_char_boundary(60)])
    }

    #[inline(always)]
    pub fn is_foreign(&self, node: &Node) -> bool {
        node.namespace != self.setting.namespace
            && match node.namespace {
                Namespace::None => false,
                Namespace::Many | Namespace::Royer => !self.setting.dialect.is_flat(),
                Namespace::Xcal => self.setting.dialect.is_flat(),
                Namespace::Other => true,
            }
    }

    pub fn is_done(&self) -> bool {
        self.refusal.is_some() || self.findings.is_full()
    }

    /// Takes bytes from the budget, and tells whether they were there.
    pub fn spend(&mut self, bytes: usize) -> bool {
        match self.budget.checked_sub(bytes) {
            Some(rest) => self.budget = rest,
            None => self.refusal = Some(guard::too_much_expansion()),
        }
        self.refusal.is_none()
    }

    /// Reports an error that leaves the meaning of the property being read in doubt.
    #[cold]
    pub fn fail(&mut self, finding: Finding) {
        self.is_faulty = true;
        self.findings.add(finding);
    }

    /// Runs `read` with the element's namespace declarations in scope.
    #[inline]
    pub fn inside<T>(&mut self, node: &Node, read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.len();
        if !node.is_plain {
            self.scope.extend(markup::declarations(self.decoder.text, node.start_tag()));
        }
        let result = read(self);
        self.scope.truncate(outer);
        result
    }

    /// Reads a component. `contents` adds its properties and subcomponents.
    #[inline]
    pub fn component_with(&mut self, node: &Node, contents: impl FnOnce(&mut Self)) -> Component<'a> {
        let (properties, components) = (self.properties.len(), self.components.len());
        if self.depth >= limits::COMPONENT_DEPTH {
            self.refusal = Some(Refusal::too_deep());
        } else {
            self.depth += 1;
            self.inside(node, contents);
            self.depth -= 1;
        }
        let (name, arena) = (self.decoder.verbatim(node.name), self.decoder.arena);
        Component {
            name,
            id: self.rules.component_id(&name),
            begin: node.start_tag(),
            span: node.span,
            properties: Property::move_tail(&mut self.properties, properties, arena),
            components: arena.alloc_slice_copy(self.components.drain(components..).as_slice()),
            cut_off: false,
        }
    }

    /// Ends the property being read, with the parameters that have been gathered.
    #[inline(always)]
    pub fn finish_property(&mut self, name: Text<'a>, id: Option<PropertyId>, span: Span, value: Text<'a>) {
        if self.parameters.len() > limits::PARAMETERS_PER_PROPERTY {
            self.refusal = Some(Refusal::too_many_parameters());
        }
        if self.properties.len() > limits::PROPERTIES_PER_COMPONENT {
            self.refusal = Some(Refusal::too_many_properties());
        }
        let parameters = match self.parameters.is_empty() {
            true => &[][..],
            false => self.decoder.arena.alloc_slice_copy(&self.parameters),
        };
        let property = Property::new(name, id, span, parameters, value);
        if std::mem::take(&mut self.is_faulty) {
            property.mark_faulty();
        }
        self.parameters.clear();
        self.properties.push(property);
    }

    pub fn parameter(&self, id: ParameterId) -> Option<&Parameter<'a>> {
        self.parameters.iter().find(|parameter| parameter.id == Some(id))
    }

    /// Adds a parameter that the XML implies at `span`.
    pub fn imply(&mut self, id: ParameterId, value: Text<'a>, span: Span) {
        self.parameters.push(implied_parameter(self.rules, id, value, span, self.decoder.arena));
    }

    /// Adds the parameters that iCalendar needs for a value of this type.
    #[inline(always)]
    pub fn imply_type(&mut self, definition: Option<&PropertyDefinition>, value_type: ValueType, span: Span) {
        for (id, value) in implied_by_type(definition, value_type, &self.parameters).into_iter().flatten() {
            self.imply(id, Text::new(value, span), span);
        }
    }

    pub fn names_component(&self, node: &Node) -> bool {
        self.rules.component_id(self.name(node)).is_some()
    }

    pub fn names_property(&self, node: &Node) -> bool {
        self.rules.property_id(self.name(node)).is_some()
    }
}
