//! A property element: its parameters, then its value elements (RFC 6321 3.4).

use crate::catalog::Rule;
use crate::diagnostic::{Finding, Safety};
use crate::model::{PropertyId, Text, known};
use crate::read::xml::dialect::Dialect;
use crate::read::xml::reader::Reader;
use crate::read::xml::tree::{Element, Node};
use crate::rules::PropertyDefinition;
use crate::value::ValueType;

impl<'a, 't> Reader<'a, 't, '_> {
    #[inline]
    pub(in crate::read::xml) fn nested_property(&mut self, element: Element<'t>, id: Option<PropertyId>) {
        self.is_faulty = false;
        self.check_tag(&element);
        let definition = id.map(|id| self.rules.property(id));
        let mut values = std::mem::take(&mut self.values);
        let mut parameters = None;
        for child in element.children() {
            if self.is_foreign(&child) {
                self.ignore(&child);
            } else if self.is(&child, "parameters") {
                self.check_wrapper(&child, &mut parameters, values.first().map(|value| value.start_tag()));
                self.parameter_list(child, element);
            } else {
                values.push(child);
            }
        }
        let value = match values[..] {
            [] => self.bare_value(element, definition),
            _ => {
                self.check_no_text(&element);
                self.property_value(element, &values, definition)
            }
        };
        values.clear();
        self.values = values;
        self.finish_property(self.decoder.verbatim(element.name), id, element.span, value);
    }

    #[inline(always)]
    fn property_value(
        &mut self,
        property: Element<'t>,
        values: &[Element<'t>],
        definition: Option<&'a PropertyDefinition>,
    ) -> Text<'a> {
        let first = values[0];
        let value_type = self.type_of(&first);
        let mut separator = None;
        if let Some(definition) = definition.filter(|definition| !definition.parts.is_empty()) {
            if definition.has_joined_parts() {
                separator = Some(b';');
            } else if !self.is(&first, "unknown") {
                return self.parts(property, values, definition);
            }
        }
        match value_type {
            Some(value_type) => {
                let is_encoded =
                    value_type != ValueType::Binary && !self.parameters.is_empty() && self.may_stay_encoded();
                self.imply_type(definition, value_type, first.start_tag());
                if is_encoded && values.len() == 1 {
                    return self.typed(first, ValueType::Binary);
                }
            }
            None if self.is(&first, "unknown") => {}
            None => self.imply(known::VALUE, self.decoder.verbatim(first.name), first.start_tag()),
        }
        let is_list = PropertyDefinition::is_list(definition, value_type);
        if values.len() == 1 {
            return self.item(first, value_type, is_list, separator);
        }
        self.check_list(&property, values, is_list);
        let decoder = self.decoder;
        let items = values.iter().map(|&value| self.item(value, self.type_of(&value), is_list, separator));
        decoder.join(items, ",", property.span)
    }

    #[inline(always)]
    fn item(
        &mut self,
        element: Element<'t>,
        value_type: Option<ValueType>,
        is_list: bool,
        separator: Option<u8>,
    ) -> Text<'a> {
        match value_type {
            Some(ValueType::Text | ValueType::Uid) => {
                self.check_leaf(element);
                self.decoder.escaped_content(&element, separator)
            }
            Some(value_type) => {
                let text = self.typed(element, value_type);
                if is_list && value_type.can_form_list() {
                    self.check_single(&element, text, value_type);
                }
                text
            }
            None => self.leaf(element),
        }
    }

    fn check_list(&mut self, property: &Node, values: &[Element<'t>], is_list: bool) {
        let (first, tag) = (values[0], self.tag(property));
        let odd = values.iter().find(|value| !self.is(value, self.name(&first)));
        let (extra, message) = match odd {
            _ if !is_list => (values[1], format!("{tag} takes only one value")),
            Some(odd) => {
                (*odd, format!("the values of {tag} must all be {}, not {}", self.tag(&first), self.tag(odd)))
            }
            None => return,
        };
        let finding = Finding::new(Rule::EXTRA_VALUE_ELEMENT, extra.span, message);
        self.fail(finding.related(first.span, "the first value"));
    }

    /// Whether the value is in base64, as only draft 07 (3.1) keeps it. In RFC 6321, that is reported.
    fn may_stay_encoded(&mut self) -> bool {
        let Some(encoding) = self.parameter(known::ENCODING).filter(|it| it.says_base64()) else {
            return false;
        };
        let is_draft = self.setting.dialect == Dialect::Daboo;
        if !is_draft {
            let message = "in xCal, only a <binary> value may be in base64";
            let help = "decode the value and remove the parameter or, if it is a file, put it in <binary>";
            self.fail(Finding::new(Rule::ENCODED_XCAL_VALUE, encoding.span, message).help(help));
        }
        is_draft
    }

    /// What stands in a property that has no value element.
    #[cold]
    fn bare_value(&mut self, element: Element<'t>, definition: Option<&PropertyDefinition>) -> Text<'a> {
        let wanted = match definition {
            None => "unknown".to_owned(),
            Some(definition) => match definition.parts.first() {
                Some(part) => part.name.clone(),
                None => definition.types[0].name().to_ascii_lowercase(),
            },
        };
        let message = match element.has_text() {
            true => format!(
                "the text of {} must be inside a value element such as <{wanted}>",
                self.tag(&element)
            ),
            false => format!("{} has no value element such as <{wanted}>", self.tag(&element)),
        };
        let is_evident = definition.is_some_and(|it| it.types.len() == 1 && it.parts.is_empty() && !it.list)
            && wanted != "recur";
        let edits = if is_evident { self.wrap_content(&element, &wanted) } else { Vec::new() };
        let finding = Finding::new(Rule::MISSING_VALUE_ELEMENT, element.span, message);
        self.fail(finding.fix(Safety::Safe, format!("put it in <{wanted}>"), edits));
        let mut rest = *element;
        // A child that an entity brings in lies elsewhere in the text.
        let own = element.children().filter(|child| element.content.contains(child.span));
        rest.content.start = own.map(|child| child.span.end).fold(rest.content.start, u32::max);
        self.decoder.escape(self.decoder.content(&rest), None)
    }
}
